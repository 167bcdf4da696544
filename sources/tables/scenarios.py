"""Economic scenarios: each variable has a unit of its own, and each scenario a vintage."""

import re
from collections.abc import Callable
from datetime import timedelta

import numpy as np
import pandas as pd

from ...kinds import HISTORY
from ...models.arrays import Floats
from ...models.outlook.variables import STATED_SHIFT, first_day, quarters_apart, variable_name
from ..options import UNITS, ReadOptions
from .clues import Clues
from .draft import HEADING, Draft
from .headers import plain, unit_of, without_unit
from .numbers import NARROW, Numbers
from .page import Page
from .units import divided

_WORDS_FOR_HISTORY = ("actual", "actuals", "history", "historic", "historical")
_WORDS_FOR_WEIGHT = ("weight", "weights", "scenarioweight", "probability", "scenarioprobability")
_RATE = re.compile(r"(?i)(?<![a-z])(rates?|yields?|spreads?|growth|inflation|unemployment|yoy|qoq)(?![a-z])")
_LEVEL = re.compile(r"(?i)\(level\)|exchange.rate|fx.rate|index\W*$")
_FEDS_HEADINGS = {"scenarioname", "realgdpgrowth", "nominalgdpgrowth"}
_QUARTERS_A_YEAR = 4
_HIGHEST_TYPICAL_FRACTION = 0.35
_HIGHEST_TYPICAL_PERCENT_SPREAD = 35
_LOWEST_PEAK_PERCENT = 0.1
"""Beside rates in percent, a series that never reaches this is of fractions."""


def leave_out_remarks(page: Page) -> None:
    """In a wide table, a column that has no digit at all is no variable. It is then noted as unused."""
    across = page.layout.across
    numeric = {place: column for place, column in across.items() if page.text(place).str.contains(r"\d").any()}
    if numeric:
        page.layout.across = numeric


def scenario_values(numbers: Numbers, draft: Draft, options: ReadOptions) -> Floats:
    """Rates as fractions, and other variables as they are.

    A cell's own sign or percent format gives its unit; else its variable's heading; else the column unit; else --unit,
    for all but levels and cycle_shift; else, for a variable that is named as a rate, its size.
    """
    variable = draft.cells["variable"].astype("str")
    heading = draft.cells[HEADING] if draft.is_wide and "variable" not in draft.headers else variable
    has_sign = np.broadcast_to(numbers.divisors != 1, numbers.values.shape)
    is_fraction = draft.shown_as_percent.get("value", np.zeros(len(has_sign), dtype=bool))
    is_bare = ~has_sign & ~is_fraction
    is_level = _each(variable, _is_level).to_numpy(bool)

    units = _each(heading, unit_of)
    if "unit" in draft.cells:
        units = units.combine_first(_each(draft.cells["unit"], _stated_unit))
    given = options.unit_for("value") or draft.units.get("value")
    if given:
        units[units.isna() & ~is_level] = given
    is_rate = _each(variable, lambda name: bool(_RATE.search(name))).to_numpy(bool) & ~is_level
    in_doubt = is_bare & is_rate & units.isna().to_numpy()
    if in_doubt.any():
        by_size = _units_by_size(pd.Series(abs(numbers.values[in_doubt]), variable[in_doubt].to_numpy()), draft)
        units = units.mask(in_doubt, _each(variable, by_size.get))
    divisors = np.array([UNITS.get(unit, 1) for unit in units], dtype=np.float64)
    return divided(numbers.values, np.where(is_bare, divisors, numbers.divisors))


def _each(texts: pd.Series, meaning: Callable[[str], object]) -> pd.Series:
    """What each text means, numbered from 0: the rows of an unfolded table share their numbers in the file."""
    return pd.Series([meaning(text) for text in texts.astype("str").fillna("")], dtype=object)


def _is_level(variable: str) -> bool:
    return bool(_LEVEL.search(variable.translate(NARROW))) or variable_name(variable) == STATED_SHIFT


def _stated_unit(text: str) -> str | None:
    """Any other unit, such as USD or index, leaves the values as they are."""
    return unit_of(text) or ("fraction" if text else None)


def _units_by_size(sizes: pd.Series, draft: Draft) -> dict[str, str]:
    """By variable, from the sizes of its values. The Federal Reserve's files need no warning: they are in percent."""
    typical, peak = sizes.groupby(level=0, sort=False).median(), sizes.groupby(level=0, sort=False).max()
    is_too_high = (typical > _HIGHEST_TYPICAL_FRACTION) | (peak > 1)
    if not is_too_high.any():
        return {}
    if set(map(plain, draft.header)) >= _FEDS_HEADINGS:
        draft.notes.append("rates and growth are in percent, as the Federal Reserve gives them")
        return dict.fromkeys(typical.index, "percent")
    units = {
        name: "bp" if "spread" in name.lower() and typical[name] > _HIGHEST_TYPICAL_PERCENT_SPREAD else "percent"
        for name in typical.index[peak >= _LOWEST_PEAK_PERCENT]
    }
    listed = ", ".join(f"{name} is read in {unit}" for name, unit in units.items())
    draft.warnings.append(
        f"no unit is given, and its rates are too high for fractions: {listed}. Settle it with (%) or (bp) after a "
        "name, or with --unit value=percent or --unit value=fraction"
    )
    return units


def year_as_its_end(text: str) -> str:
    """A scenario's date may be a bare year."""
    return re.sub(r"^((?:19|20)\d\d)(?:\.0)?$", r"\1-12-31", text)


def checked_scenarios(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    """With the history under its one name, and a vintage in every row."""
    rows["scenario"] = rows["scenario"].mask(rows["scenario"].str.lower().isin(_WORDS_FOR_HISTORY), HISTORY)
    rows["variable"] = rows["variable"].map(lambda name: without_unit(name).strip(), na_action="ignore")
    draft.refuse(rows["scenario"].str.startswith("(").eq(True), "scenario", "must not begin with a bracket")
    weights = [name for name in rows["variable"].dropna().unique() if plain(name) in _WORDS_FOR_WEIGHT]
    if weights:
        draft.warnings.append(
            f"{weights[0]} is stored as a variable, and weights nothing. Give the setting scenario_weights"
        )
    if "vintage" not in rows:
        rows["vintage"] = pd.Series(pd.NaT, rows.index, rows["date"].dtype)
    for name in rows["scenario"][~draft.bad].unique():
        own = (rows["scenario"] == name).to_numpy() & ~draft.bad
        days = rows["date"][own]
        if days.nunique() > 1 and (days.dt.day_of_year == 1).all():
            rows.loc[own, "date"] = (days + pd.offsets.YearEnd()).to_numpy()
            draft.notes.append(f"{name}: each year is dated by its first day, and is stored under its last")
        undated = own & rows["vintage"].isna().to_numpy()
        if undated.any():
            vintage = _usual_vintage(name, rows[undated])
            rows.loc[undated, "vintage"] = vintage
            draft.notes.append(f"{name} takes the vintage {vintage:%Y-%m-%d}; --value vintage=DATE gives another")
        if name != HISTORY:
            for _, of_vintage in rows[own].groupby("vintage"):
                _warn_of_gaps(name, of_vintage, draft)
    return rows


def _usual_vintage(name: str, rows: pd.DataFrame) -> pd.Timestamp:
    """The end of the history's last quarter, or the day before a scenario's first."""
    quarters = _counts_by_quarter(rows)
    if name == HISTORY:
        return quarters.index[-1].end_time.normalize()
    return pd.Timestamp(first_day(quarters) - timedelta(days=1))


def _warn_of_gaps(name: str, rows: pd.DataFrame, draft: Draft) -> None:
    counts = _counts_by_quarter(rows)
    if len(counts) * quarters_apart(counts) < _QUARTERS_A_YEAR:
        draft.warnings.append(f"scenario {name} has under a year of quarters, and cannot be used")
    expected = pd.period_range(counts.index[0], counts.index[-1], freq="Q")[:: quarters_apart(counts)]
    lacking = counts.reindex(expected).isna().stack()
    if lacking.any():
        quarter, variable = lacking.idxmax()
        draft.warnings.append(f"scenario {name} lacks {variable} for {quarter}, and cannot be used if a run needs that")


def _counts_by_quarter(rows: pd.DataFrame) -> pd.DataFrame:
    quarter, variable = rows["date"].dt.to_period("Q").to_numpy(), rows["variable"].map(variable_name).to_numpy()
    return rows.groupby([quarter, variable]).size().unstack()
