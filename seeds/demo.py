"""A synthetic book. Its firms, prices, ratings, curves and spreads are invented, and follow the real default cycle.

Grades move by the CreditMetrics matrix, shifted each year to the published default rates. A firm's assets drift towards
the distance from its debt that suits the grade it will soon have, so the market moves before the rating does.
"""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..errors import InputError
from ..models.arrays import Floats
from ..ratings import TransitionMatrix
from ..ratings.cycle import fitted_shift
from . import published
from .published import GRADES

# GICS sectors: share of firms, and yearly asset volatility in an average year.
_SECTORS = {
    "Communication Services": (5, 0.22),
    "Consumer Discretionary": (13, 0.24),
    "Consumer Staples": (8, 0.15),
    "Energy": (8, 0.25),
    "Financials": (13, 0.07),
    "Health Care": (11, 0.21),
    "Industrials": (14, 0.19),
    "Information Technology": (11, 0.31),
    "Materials": (6, 0.21),
    "Real Estate": (5, 0.13),
    "Utilities": (6, 0.10),
}
_FIRST_GRADES = np.array([2, 9, 25, 29, 18, 14, 3]) / 100
_DISTANCE = np.array([9.5, 8.0, 6.5, 5.0, 3.7, 2.6, 1.6, -0.5])
_SPREAD = np.array([55, 70, 100, 160, 310, 480, 1000]) / 1e4
_SHORT_RATE = {1995: 0.058, 2000: 0.055, 2003: 0.013, 2006: 0.05, 2007: 0.034, 2008: 0.005, 2014: 0.003, 2024: 0.04}
_TROUBLED = dict.fromkeys((2000, 2001, 2002), ("Information Technology", "Communication Services"))
_TROUBLED |= dict.fromkeys((2007, 2008, 2009), ("Financials", "Real Estate"))
_LEAD_DAYS = 150


def _average_matrix() -> TransitionMatrix:
    return TransitionMatrix.from_rows(list(published.MATRIX.values()))


def _shift(year: int) -> float:
    rates = pd.DataFrame({"rating": GRADES, "default_rate": published.DEFAULT_RATES[min(year, 2024)]})
    return fitted_shift(_average_matrix(), rates) or 0.0


def _stress(days: pd.DatetimeIndex) -> Floats:
    """The cycle as markets see it, half a year before the defaults that it brings. 0 is an average year."""
    years = np.arange(days[0].year, days[-1].year + 2)
    return np.interp(days.year + days.day_of_year / 366, years, [_shift(year) + 0.1 for year in years])


def demo_book(
    seed: int = 0, firms: int = 380, first_year: int = 2000, last_year: int = 2012
) -> dict[str, pd.DataFrame]:
    """A frame for each input kind. The matrix, the default rates, delinquency and charge-offs are published figures."""
    if not 1996 <= first_year <= last_year <= 2024:
        raise InputError("the published default rates allow a synthetic book from 1996 to 2024")
    random, eve = np.random.default_rng(seed), pd.offsets.BDay().rollback(pd.Timestamp(first_year - 1, 12, 31))
    days = pd.bdate_range(eve, f"{last_year}-12-31")
    shares, volatilities = np.array(list(_SECTORS.values())).T
    sector = random.choice(len(_SECTORS), firms, p=shares / shares.sum())
    ids = pd.array([f"SYN{number:0{len(str(firms))}}" for number in range(1, firms + 1)], dtype="str")
    sectors = np.array(list(_SECTORS))[sector]
    rank = _grades(random, days, sector)
    sigma = volatilities[sector] * random.lognormal(0, 0.2, firms)
    prices, sheets = _market(random, days, ids, sector, sigma, rank)
    day, firm = np.nonzero(np.diff(rank, axis=0, prepend=-1))
    ratings = {
        "obligor_id": ids[firm],
        "date": days[day],
        "agency": "synthetic",
        "rating": np.append(GRADES, "D")[rank[day, firm]],
    }
    names = [f"Synthetic {name} {number}" for number, name in enumerate(sectors, 1)]
    return {
        "obligors": pd.DataFrame({"obligor_id": ids, "name": names, "sector": sectors}),
        "ratings": pd.DataFrame(ratings),
        "exposures": _exposures(random, days, ids, rank),
        "prices": prices,
        "balance_sheets": sheets,
    } | _economy(random, days)


def _grades(random: np.random.Generator, days: pd.DatetimeIndex, sector: np.ndarray) -> np.ndarray:
    """Ranks of shape (days, firms)."""
    rank = np.tile(random.choice(len(GRADES), len(sector), p=_FIRST_GRADES).astype(np.int8), (len(days), 1))
    for year in days.year[1:].unique():
        within = np.flatnonzero((days.year == year) & (np.arange(len(days)) > 0))
        rows = _average_matrix().shifted(_shift(year)).probabilities[rank[within[0] - 1]]
        draw = ndtr(0.2 * random.standard_normal(len(_SECTORS))[sector] + 0.98 * random.standard_normal(len(sector)))
        end = (draw[:, None] > np.cumsum(rows, axis=1)[:, :-1]).sum(axis=1).astype(np.int8)
        rank = np.where(np.arange(len(days))[:, None] >= random.choice(within, len(sector)), end, rank)
    return rank


def _market(
    random: np.random.Generator, days: pd.DatetimeIndex, ids: pd.api.extensions.ExtensionArray, sector: np.ndarray,
    sigma: Floats, rank: np.ndarray,
) -> tuple[pd.DataFrame, pd.DataFrame]:  # fmt: skip
    """Equity is a call on the assets. Each quarter debt moves a little towards what the grade allows."""
    firms, stress = len(sector), _stress(days)
    # The cycle alone decides whether a year is good or bad for all, so the common shocks add up to nothing in each.
    shocks = pd.DataFrame(
        0.42 * random.standard_t(6, (len(days), 1)) + 0.3 * random.standard_t(5, (len(days), len(_SECTORS)))
    )
    common = (shocks - shocks.groupby(days.year).transform("mean")).to_numpy()
    troubled = {year: np.where(np.isin(list(_SECTORS), _TROUBLED.get(year, ())), 1.7, 1.0) for year in set(days.year)}
    target = sigma * (_DISTANCE[rank[0]] + random.normal(0, 0.4, firms))
    debt = random.lognormal(21, 1.0, firms)
    assets = np.log(debt) + target - sigma * stress[0]
    count = np.round(debt * np.expm1(target) / random.uniform(20, 90, firms))
    close, sheets = np.empty((len(days), firms)), []

    def report(period_end: pd.Timestamp, alive: np.ndarray) -> None:
        figures = {"shares_outstanding": count, "current_liabilities": 0.6 * debt, "long_term_debt": 0.8 * debt}
        figures |= {"total_liabilities": 1.4 * debt, "total_assets": 1.4 * debt + 0.6 * debt * np.expm1(target)}
        sheet = pd.DataFrame(figures).round().assign(obligor_id=ids, period_end=period_end)
        sheets.append(sheet[alive].assign(filed_on=period_end + pd.Timedelta(days=45)))

    report(days[0] - pd.offsets.QuarterEnd(), rank[0] >= 0)
    for day in range(len(days)):
        soon, before = (_DISTANCE[rank[min(day + _LEAD_DAYS, len(days) - 1) - lag]] for lag in (0, 1))
        target += sigma * (soon - before)
        shock = (common[day, sector] * np.exp(0.5 * stress[day]) + 0.85 * random.standard_t(5, firms)) * np.sqrt(
            0.6 / 250
        )
        gap = target - sigma * stress[day] - (assets - np.log(debt))
        assets += sigma * shock * np.exp(stress[day]) * troubled[days[day].year][sector] + gap / 400 + 0.03 / 250
        d1 = (assets - np.log(debt)) / sigma + sigma / 2
        close[day] = np.maximum((np.exp(assets) * ndtr(d1) - debt * ndtr(d1 - sigma)) / count, 0.01)
        if day + 1 == len(days) or days[day + 1].quarter != days[day].quarter:
            growth = np.clip(0.0075 - 0.08 * gap, -0.05, 0.05)  # new debt buys new assets, so equity does not jump
            assets += np.log1p(np.maximum(debt * growth / np.exp(assets), -0.5))
            debt = debt * (1 + growth)
            report(days[day] + pd.offsets.QuarterEnd(0), rank[day] < len(GRADES))
    firm, day_of = np.nonzero(len(GRADES) > rank.T)
    prices = pd.DataFrame({"obligor_id": ids[firm], "date": days[day_of], "close": close[day_of, firm].round(4)})
    return prices, pd.concat(sheets, ignore_index=True)


def _exposures(
    random: np.random.Generator, days: pd.DatetimeIndex, ids: pd.api.extensions.ExtensionArray, rank: np.ndarray
) -> pd.DataFrame:
    """The book on each 31 December: three loans for the average firm, each renewed when it matures."""
    firm = np.repeat(np.arange(len(ids)), random.integers(1, 6, len(ids)))
    size, term = random.lognormal(15, 0.8, len(firm)), random.integers(3, 8, len(firm))
    phase, month = random.integers(0, 8, len(firm)), random.integers(0, 12, len(firm))
    seniority = random.choice(["senior secured", "senior unsecured", "subordinated"], len(firm), p=[0.3, 0.6, 0.1])
    coupon = 0.04 + _SPREAD[rank[0, firm]] * random.uniform(0.8, 1.2, len(firm))
    loans = pd.DataFrame({"exposure_id": [f"SYN-L{number:06}" for number in range(len(firm))], "obligor_id": ids[firm]})
    books = []
    for year in range(days[-1].year - days[0].year):
        end = pd.Timestamp(days[0].year + year + 1, 12, 31)
        maturity = np.datetime64(end, "M") + 12 * ((phase - year) % term) + month + 2
        book = loans.assign(date=end, amount=(size * 1.03**year).round(-3), coupon=coupon.round(4), seniority=seniority)
        book["maturity"] = maturity.astype("datetime64[D]") - 1
        books.append(book[rank[days.searchsorted(end, "right") - 1, firm] < len(GRADES)])
    return pd.concat(books, ignore_index=True)


def _economy(random: np.random.Generator, days: pd.DatetimeIndex) -> dict[str, pd.DataFrame]:
    months, years = pd.date_range(days[0], f"{days[-1].year}-12-31", freq="ME"), range(1995, days[-1].year + 1)
    short = np.interp(months.year + months.month / 12 - 1, list(_SHORT_RATE), list(_SHORT_RATE.values()))
    tenors = np.array([1.0, 2, 3, 5, 7, 10])
    curves = pd.DataFrame(short[:, None] + (0.05 - short[:, None]) * (1 - np.exp(-(tenors - 1) / 8)), months, tenors)
    spreads = pd.DataFrame(np.exp(1.5 * _stress(months))[:, None] * _SPREAD, months, GRADES)
    cds = 0.85 * spreads * random.lognormal(0, 0.12, spreads.shape)

    def long(table: pd.DataFrame, *names: str) -> pd.DataFrame:
        return table.stack().round(6).rename_axis(names[:2]).rename(names[2]).reset_index()

    bank_rates = {"delinquency": published.DELINQUENCY, "charge_off": published.CHARGE_OFF}
    indicators = [
        (name, pd.Timestamp(year, 12, 31), rates[year]) for name, rates in bank_rates.items() for year in years
    ]
    matrix = pd.DataFrame(published.MATRIX, [*GRADES, "D"]).T
    return {
        "matrices": long(matrix, "from_rating", "to_rating", "probability").assign(basis="ttc"),
        "default_rates": long(
            pd.DataFrame(published.DEFAULT_RATES, GRADES).T.loc[years], "year", "rating", "default_rate"
        ),
        "curves": long(curves, "date", "tenor", "rate"),
        "spreads": long(spreads, "date", "rating", "spread"),
        "indicators": pd.concat(
            [
                long(cds, "date", "rating", "value").assign(indicator="cds_spread"),
                pd.DataFrame(indicators, columns=["indicator", "date", "value"]),
            ],
            ignore_index=True,
        ),
    }
