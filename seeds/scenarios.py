"""A synthetic economy's history, which follows the published default cycle, and two synthetic scenarios."""

import numpy as np
import pandas as pd

from ..kinds import HISTORY
from . import published
from .cycle import shift_of_year

_QUARTERS = 4
_UNEMPLOYMENT = 0.06
_SPREAD = 0.016
# For one stdev of a year's shift from the mean, and then the stdev of the noise.
_CHANGE_IN_UNEMPLOYMENT = (0.015, 0.004)
_LOG_SPREAD = (0.7, 0.2)
# The change in unemployment, and the BBB spread, of each year ahead.
_SCENARIOS = {
    "synthetic base": ((0.0, 0.0, 0.0), (0.016, 0.016, 0.016)),
    "synthetic slump": ((0.008, 0.005, -0.003), (0.025, 0.021, 0.016)),
}


def draw_scenarios(random: np.random.Generator, last_year: int) -> pd.DataFrame:
    """The input scenarios, as it is known at the end of that year."""
    first_year = min(published.DEFAULT_RATES)
    shifts = np.array([shift_of_year(year) for year in range(first_year, last_year + 1)])
    shifts -= shifts.mean()
    changes = random.normal(_CHANGE_IN_UNEMPLOYMENT[0] * shifts, _CHANGE_IN_UNEMPLOYMENT[1])
    spreads = _SPREAD * random.lognormal(_LOG_SPREAD[0] * shifts, _LOG_SPREAD[1])
    tables = [_quarters(HISTORY, first_year, _UNEMPLOYMENT, changes, spreads)]
    for name, (changes_ahead, spreads_ahead) in _SCENARIOS.items():
        today = _UNEMPLOYMENT + changes.sum()
        tables.append(_quarters(name, last_year + 1, today, np.array(changes_ahead), np.array(spreads_ahead)))
    rows = pd.concat(tables).melt(["scenario", "date"], var_name="variable").round({"value": 4})
    return rows.assign(vintage=pd.Timestamp(last_year, 12, 31))


def _quarters(name: str, first_year: int, start: float, changes: np.ndarray, spreads: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "scenario": name,
            "date": pd.date_range(f"{first_year}-01-01", periods=_QUARTERS * len(changes), freq="QE"),
            "unemployment_rate": start + np.cumsum(np.repeat(changes / _QUARTERS, _QUARTERS)),
            "bbb_spread": np.repeat(spreads, _QUARTERS),
        }
    )
