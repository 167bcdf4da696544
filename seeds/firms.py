"""The synthetic firms: each one's sector, its asset volatility, and its grade on every day."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..models.arrays import Floats
from .cycle import matrix_of_year
from .published import GRADES


class Sector(NamedTuple):
    """A GICS sector's percentage of the firms, and its yearly asset volatility in an average year."""

    percent: int
    volatility: float


SECTORS = {
    "Communication Services": Sector(5, 0.22),
    "Consumer Discretionary": Sector(13, 0.24),
    "Consumer Staples": Sector(8, 0.15),
    "Energy": Sector(8, 0.25),
    "Financials": Sector(13, 0.07),
    "Health Care": Sector(11, 0.21),
    "Industrials": Sector(14, 0.19),
    "Information Technology": Sector(11, 0.31),
    "Materials": Sector(6, 0.21),
    "Real Estate": Sector(5, 0.13),
    "Utilities": Sector(6, 0.10),
}
_DEFAULT_RANK = len(GRADES)
_FIRST_GRADE_SHARES = np.array([2, 9, 25, 29, 18, 14, 3]) / 100
# Weights of the sector's and the firm's own normal draws in a year's move. Their squares add up to about 1.
_SECTOR_WEIGHT = 0.2
_OWN_WEIGHT = 0.98


@dataclass(frozen=True, eq=False)
class Firms:
    """The firms over ``days``: the last business day before the book's first year, and every one after it."""

    days: pd.DatetimeIndex
    ids: pd.api.extensions.ExtensionArray
    sector: np.ndarray
    """Shape (firms,): the place in ``SECTORS``."""
    volatility: Floats
    """Shape (firms,): of the assets, a fraction a year."""
    rank: np.ndarray
    """Shape (days, firms): the grade's place in ``GRADES``, or one past the last for default."""

    def __len__(self) -> int:
        return len(self.ids)

    def alive(self, day: int | slice = slice(None)) -> np.ndarray:
        """Whether each firm has not defaulted: shape (firms,) for one place in ``days``, else (days, firms)."""
        return self.rank[day] < _DEFAULT_RANK


def draw_firms(random: np.random.Generator, days: pd.DatetimeIndex, count: int) -> Firms:
    """``count`` firms, with ids such as SYN001."""
    percent = np.array([sector.percent for sector in SECTORS.values()])
    sector_volatility = np.array([sector.volatility for sector in SECTORS.values()])
    digits = len(str(count))
    sector = random.choice(len(SECTORS), count, p=percent / percent.sum())
    ids = pd.array([f"SYN{number:0{digits}}" for number in range(1, count + 1)], dtype="str")
    rank = _draw_ranks(random, days, sector)
    volatility = sector_volatility[sector] * random.lognormal(0, 0.2, count)
    return Firms(days, ids, sector, volatility, rank)


def _draw_ranks(random: np.random.Generator, days: pd.DatetimeIndex, sector: np.ndarray) -> np.ndarray:
    """Shape (days, firms). Each year a firm makes one move by that year's matrix, on a day of its own."""
    count = len(sector)
    first_rank = random.choice(len(GRADES), count, p=_FIRST_GRADE_SHARES).astype(np.int8)
    rank = np.tile(first_rank, (len(days), 1))
    every_day = np.arange(len(days))
    for year in days.year[1:].unique():
        days_of_year = np.flatnonzero(days.year == year)
        start_rank = rank[days_of_year[0] - 1]
        cumulative = np.cumsum(matrix_of_year(year).probabilities[start_rank], axis=1)

        sector_draw = random.standard_normal(len(SECTORS))[sector]
        own_draw = random.standard_normal(count)
        uniform = ndtr(_SECTOR_WEIGHT * sector_draw + _OWN_WEIGHT * own_draw)
        end_rank = np.count_nonzero(uniform[:, None] > cumulative[:, :-1], axis=1).astype(np.int8)

        day_of_move = random.choice(days_of_year, count)
        rank = np.where(every_day[:, None] >= day_of_move, end_rank, rank)
    return rank


def obligors(firms: Firms) -> pd.DataFrame:
    """The input of that name: each firm's id, name and sector."""
    sectors = np.array(list(SECTORS))[firms.sector]
    names = [f"Synthetic {sector} {number}" for number, sector in enumerate(sectors, start=1)]
    return pd.DataFrame({"obligor_id": firms.ids, "name": names, "sector": sectors})


def ratings(firms: Firms) -> pd.DataFrame:
    """The input of that name: each firm's first grade, and every change of it."""
    change = np.diff(firms.rank, axis=0, prepend=-1)  # no rank is -1, so the first day counts as a change
    day, firm = np.nonzero(change)
    symbols = np.array([*GRADES, "D"])
    return pd.DataFrame(
        {
            "obligor_id": firms.ids[firm],
            "date": firms.days[day],
            "agency": "synthetic",
            "rating": symbols[firms.rank[day, firm]],
        }
    )
