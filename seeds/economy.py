"""The synthetic book's inputs that belong to no firm: invented curves and spreads, and published rates."""

import numpy as np
import pandas as pd

from . import published
from .cycle import market_stress
from .published import GRADES

AVERAGE_SPREADS = np.array([55, 70, 100, 160, 310, 480, 1000]) / 1e4
"""Each grade's spread in an average year, as a fraction."""

_SPREAD_SENSITIVITY = 1.5  # the change in a log spread for one stdev of stress
_CDS_SHARE = 0.85  # a CDS spread over its grade's bond spread
_CDS_NOISE = 0.12  # the stdev of its logarithm

_TENORS = np.array([1.0, 2, 3, 5, 7, 10])
# The one-year rate at the end of these years. It is linear between them.
_SHORT_RATE = {1995: 0.058, 2000: 0.055, 2003: 0.013, 2006: 0.05, 2007: 0.034, 2008: 0.005, 2014: 0.003, 2024: 0.04}
_LONG_RATE = 0.05
_CONVERGENCE_YEARS = 8  # of tenor, in which a rate's gap to the long rate shrinks by a factor of e


def draw_economy(random: np.random.Generator, days: pd.DatetimeIndex) -> dict[str, pd.DataFrame]:
    """Frames by input kind: monthly ones over these days, and yearly ones from the first published year."""
    last_year = days[-1].year
    month_ends = pd.date_range(days[0], f"{last_year}-12-31", freq="ME")
    years = range(min(published.DEFAULT_RATES), last_year + 1)

    spreads = _spreads(month_ends)
    cds_spreads = _CDS_SHARE * spreads * random.lognormal(0, _CDS_NOISE, spreads.shape)
    cds_rows = _as_rows(cds_spreads, "date", "rating", "value").assign(indicator="cds_spread")
    matrix = pd.DataFrame.from_dict(published.MATRIX, orient="index", columns=[*GRADES, "D"])
    default_rates = pd.DataFrame.from_dict(published.DEFAULT_RATES, orient="index", columns=GRADES)
    return {
        "matrices": _as_rows(matrix, "from_rating", "to_rating", "probability").assign(basis="ttc"),
        "default_rates": _as_rows(default_rates.loc[years], "year", "rating", "default_rate"),
        "curves": _as_rows(_curves(month_ends), "date", "tenor", "rate"),
        "spreads": _as_rows(spreads, "date", "rating", "spread"),
        "indicators": pd.concat([cds_rows, _bank_rates(years)], ignore_index=True),
    }


def _curves(month_ends: pd.DatetimeIndex) -> pd.DataFrame:
    """Zero rates by month and tenor, which run from the short rate towards the long one."""
    time = month_ends.year + month_ends.month / 12 - 1  # 2008.0 is the end of 2008
    short_rate = np.interp(time, list(_SHORT_RATE), list(_SHORT_RATE.values()))[:, None]
    long_weight = 1 - np.exp(-(_TENORS - 1) / _CONVERGENCE_YEARS)
    rates = short_rate + (_LONG_RATE - short_rate) * long_weight
    return pd.DataFrame(rates, index=month_ends, columns=_TENORS)


def _spreads(month_ends: pd.DatetimeIndex) -> pd.DataFrame:
    """Spreads by month and grade, which widen together under stress."""
    multiple = np.exp(_SPREAD_SENSITIVITY * market_stress(month_ends))
    return pd.DataFrame(multiple[:, None] * AVERAGE_SPREADS, index=month_ends, columns=GRADES)


def _bank_rates(years: range) -> pd.DataFrame:
    """The published delinquency and charge-off rates, as indicators dated at each year's end."""
    rows = []
    for indicator, rates in (("delinquency", published.DELINQUENCY), ("charge_off", published.CHARGE_OFF)):
        for year in years:
            rows.append({"indicator": indicator, "date": pd.Timestamp(year, 12, 31), "value": rates[year]})
    return pd.DataFrame(rows)


def _as_rows(table: pd.DataFrame, index_name: str, column_name: str, value_name: str) -> pd.DataFrame:
    """One row for each cell of a table, to six decimals."""
    cells = table.stack().round(6)
    return cells.rename_axis([index_name, column_name]).reset_index(name=value_name)
