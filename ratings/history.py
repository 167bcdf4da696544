"""Rating actions as spells: who held which grade from when to when, and how each spell ended."""

from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..errors import InputError
from .matrix import Floats
from .scale import LETTER_SCALE, NOT_RATED, Scale
from .symbols import standard_agency


def year_time(days: ArrayLike | date) -> Floats:
    """The end of each day in calendar years, so that 31 December 2008 is exactly 2009."""
    day = np.asarray(days, dtype="datetime64[D]")
    year = day.astype("datetime64[Y]")
    first, following = year.astype("datetime64[D]"), (year + 1).astype("datetime64[D]")
    return 1970 + year.astype(np.int64) + (day - first + 1) / (following - first)


class RatingHistory:
    """From the columns obligor_id, date, rating and, optionally, agency, in any order. A date may be a number of years.

    An obligor's grade is the worse of two agencies' and the second best of more. Any agency's default is a default,
    and a withdrawal removes that agency's view. Of one agency's actions on a day a default stands, else the last row.
    """

    def __init__(self, actions: pd.DataFrame, scale: Scale = LETTER_SCALE) -> None:
        for name in ("obligor_id", "date", "rating"):
            if name not in actions or actions[name].isna().any():
                raise InputError(f"rating actions need a column {name} with no empty cell")
        self.scale = scale
        obligor, self.obligors = pd.factorize(actions["obligor_id"], sort=True)
        moment, times = _moments(actions["date"])
        when = obligor * len(times) + moment
        rank = scale.ranks(actions["rating"]).astype(np.int16)
        del obligor, moment
        order = np.argsort(2 * when + (rank == scale.default), kind="stable")
        when, rank = when[order], rank[order]
        obligor = (when // max(len(times), 1)).astype(np.int32)
        if "agency" in actions:
            codes, names = pd.factorize(actions["agency"].astype("str").fillna(""))
            agency = pd.factorize(names.map(standard_agency))[0].astype(np.int16)[codes][order]
            rank = _composite(obligor, agency, rank, scale.default) if agency.any() else rank
        closing = np.flatnonzero(np.diff(when, append=-1))
        when, obligor, rank = when[closing], obligor[closing], rank[closing]
        begins = (np.diff(obligor, prepend=-1) != 0) | (np.diff(rank, prepend=-2) != 0)  # an affirmation is no move
        self.obligor, self.rank, self.start = obligor[begins], rank[begins], times[when[begins] % max(len(times), 1)]
        is_last = np.diff(self.obligor, append=-1) != 0
        self.end = np.where(is_last, np.inf, np.roll(self.start, -1))
        self.next_rank = np.where(is_last, NOT_RATED, np.roll(self.rank, -1))
        self.times = times

    def ranks_at(self, time: float | date) -> np.ndarray:
        """Each obligor's rank at the end of a day, or NOT_RATED."""
        time = float(year_time(time)) if isinstance(time, date) else time
        held = (self.start <= time) & (time < self.end)
        ranks = np.full(len(self.obligors), NOT_RATED, dtype=np.int64)
        ranks[self.obligor[held]] = self.rank[held]
        return ranks

    def outcomes(self, start: float | date, end: float | date) -> np.ndarray:
        """Each obligor's rank at the end, or default if it defaulted on the way, whatever came after."""
        first, last = (float(year_time(time)) if isinstance(time, date) else time for time in (start, end))
        ranks = self.ranks_at(last)
        ranks[self.obligor[(self.rank == self.scale.default) & (first < self.start) & (self.start <= last)]] = (
            self.scale.default
        )
        return ranks

    def last_grades(self, day: date) -> np.ndarray:
        """Each obligor's rank at the end of a day, or the last that it held before a withdrawal."""
        held = np.flatnonzero((self.start <= year_time(day)) & (self.rank != NOT_RATED))
        last = held[np.diff(self.obligor[held], append=-1) != 0]
        ranks = np.full(len(self.obligors), NOT_RATED, dtype=np.int64)
        ranks[self.obligor[last]] = self.rank[last]
        return ranks

    def years_with_moves(self) -> list[int]:
        """The calendar years in which any obligor went from one grade to another."""
        moved = (self.rank != NOT_RATED) & (self.rank != self.scale.default) & (self.next_rank != NOT_RATED)
        return [int(year) - 1 for year in np.unique(np.ceil(self.end[moved]))]


def _moments(dates: pd.Series) -> tuple[np.ndarray, Floats]:
    """Each action's place among the distinct times, and those times in rising order."""
    codes, distinct = pd.factorize(dates)
    if pd.api.types.is_numeric_dtype(distinct):
        values = distinct.to_numpy(np.float64)
    else:
        try:
            values = year_time(pd.to_datetime(distinct, format="ISO8601").tz_localize(None).to_numpy())
        except ValueError as error:
            raise InputError(f"dates must be dates, or text such as 2010-03-31: {str(error).split('.')[0]}") from None
    times, place = np.unique(values, return_inverse=True)
    return place[codes], times


def _composite(obligor: np.ndarray, agency: np.ndarray, rank: np.ndarray, default: int) -> np.ndarray:
    """The obligor's rank after each action, from actions in order of obligor and time."""
    none, rows = np.int16(default + 1), np.arange(len(rank), dtype=np.int32)
    best, second, defaulted = np.full(len(rank), none), np.full(len(rank), none), np.zeros(len(rank), dtype=bool)
    for each in range(agency.max() + 1):
        last = np.maximum.accumulate(np.where(agency == each, rows, -1))
        view = np.where((last >= 0) & (obligor[last] == obligor) & (rank[last] != NOT_RATED), rank[last], none)
        best, second = np.minimum(best, view), np.minimum(second, np.maximum(best, view))
        defaulted |= view == default
    found = np.where(second < none, second, np.where(best < none, best, NOT_RATED))
    return np.where(defaulted, default, found).astype(np.int16)
