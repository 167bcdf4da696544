"""Economic series by quarter, as the yearly figures that a link is fitted on.

A term of a link is ``name`` for the year's mean, ``change(name)`` for the change from the last quarter of the year
before to the year's own, or ``growth(name)`` for that change as a share of where it began.
"""

import re
import unicodedata
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arguments import as_numbers
from ...errors import InputError

STATED_SHIFT = "cycle_shift"
_SYNONYMS = {
    "unemployment": "unemployment_rate",
    "bbb_yield": "bbb_corporate_yield",
    "bbb_corporate_spread": "bbb_spread",
    "10_year_treasury": "10_year_treasury_yield",
    "10_year_treasury_rate": "10_year_treasury_yield",
    "10y_treasury_yield": "10_year_treasury_yield",
}
_SPREAD_PARTS = ["bbb_corporate_yield", "10_year_treasury_yield"]
_QUARTERS = 4


class Term(NamedTuple):
    """One of a link's explanatory figures."""

    function: str
    """mean, change or growth."""
    variable: str

    def __str__(self) -> str:
        return self.variable if self.function == "mean" else f"{self.function}({self.variable})"


def plain_name(name: str) -> str:
    """In lower case with underscores, less a unit in brackets: House Price Index (Level) is house_price_index."""
    without_unit = re.sub(r"\((level|%|percent|pct|bps?|fraction)\)", " ", unicodedata.normalize("NFKC", name).lower())
    return "_".join(re.findall(r"[^\W_]+", without_unit))


def variable_name(name: str) -> str:
    """The name by which a variable is known, however it is spelt."""
    plain = plain_name(name)
    return _SYNONYMS.get(plain, plain)


def parse_term(text: str) -> Term:
    """From text such as change(unemployment_rate)."""
    call = re.fullmatch(r"\s*(mean|change|growth)\((.+)\)\s*", text, re.IGNORECASE)
    return Term(call[1].lower(), variable_name(call[2])) if call else Term("mean", variable_name(text))


def by_quarter(table: pd.DataFrame, what: str) -> pd.DataFrame:
    """A row for each quarter that has a value, and a column for each variable. A quarter's months are averaged.

    ``table`` has the columns date, variable and value; or else date, and one for each variable. Where the BBB and the
    10-year Treasury yields are given and their spread is not, that is added as bbb_spread.
    """
    if not isinstance(table, pd.DataFrame) or "date" not in table or table.empty:
        raise InputError(f"{what} must be a DataFrame with a column date, and a row or more")
    if "variable" not in table:
        table = table.melt("date", var_name="variable")
    if pd.api.types.is_numeric_dtype(table["date"]):
        raise InputError(f"the dates of {what} are numbers; write them as 2025-12-31 or 2025 Q4")
    days = table["date"].map({day: _day(day, what) for day in table["date"].unique()})
    rows = pd.DataFrame(
        {
            "date": days.to_numpy(),
            "variable": table["variable"].map(variable_name).to_numpy(),
            "value": as_numbers(f"the values of {what}", table["value"]),
        }
    ).dropna(subset="value")
    rows = rows.drop_duplicates()
    twice = rows[rows.duplicated(["date", "variable"])]
    if len(twice):
        first = twice.iloc[0]
        raise InputError(f"{what} gives two values of {first['variable']} for {first['date']:%Y-%m-%d}")
    quarters = rows.groupby([rows["date"].dt.to_period("Q"), "variable"])["value"].mean().unstack()
    if "bbb_spread" not in quarters and set(_SPREAD_PARTS) <= set(quarters):
        quarters["bbb_spread"] = quarters[_SPREAD_PARTS[0]] - quarters[_SPREAD_PARTS[1]]
    return quarters


def _day(written: object, what: str) -> pd.Timestamp:
    """A quarter counts as its last day."""
    text = str(written).replace(" Q", "Q")
    try:
        day = pd.Period(text, "Q").end_time.normalize() if "Q" in text else pd.Timestamp(text)
    except ValueError:
        day = pd.NaT
    if pd.isna(day):
        raise InputError(f"{what} has the date {written!r}; write it as 2025-12-31 or 2025 Q4")
    return day


def calendar_years(history: pd.DataFrame, terms: list[Term]) -> pd.DataFrame:
    """By year, a column for each term, from ``by_quarter``. A year needs its last quarter, and takes those it has."""
    columns = {}
    for term in terms:
        series = _series(history, term.variable, "the history")
        year_ends = series[series.index.quarter == _QUARTERS]
        at_end = year_ends.set_axis(year_ends.index.year)
        at_start = at_end.set_axis(at_end.index + 1).reindex(at_end.index)
        mean = series.groupby(series.index.year).mean().reindex(at_end.index)
        columns[str(term)] = _figure(term, at_start, at_end, mean)
    return pd.DataFrame(columns).replace([np.inf, -np.inf], np.nan).dropna()


def scenario_years(scenario: pd.DataFrame, history: pd.DataFrame, terms: list[Term], what: str) -> pd.DataFrame:
    """The same for a scenario's own successive four quarters, from year 1. A last part of a year is dropped.

    A scenario whose dates are a year apart gives one value for each year. Its first change starts from the history.
    """
    step = quarters_apart(scenario)
    periods = pd.period_range(scenario.index[0], scenario.index[-1], freq="Q")[::step]
    per_year = _QUARTERS // step
    years = len(periods) // per_year
    if years == 0:
        raise InputError(f"{what} covers less than a year: {periods[0]} to {periods[-1]}")
    periods = periods[: years * per_year]

    columns = {}
    for term in terms:
        series = _series(scenario, term.variable, what).reindex(periods)
        if series.isna().any():
            raise InputError(f"{what} lacks {term.variable} for {series.index[series.isna()][0]}")
        values = series.to_numpy().reshape(years, per_year)
        start = np.nan if term.function == "mean" else _starting_value(history, term.variable, periods[0] - step, what)
        at_end = pd.Series(values[:, -1])
        columns[str(term)] = _figure(term, at_end.shift(fill_value=start), at_end, pd.Series(values.mean(axis=1)))
    return pd.DataFrame(columns).set_axis(pd.RangeIndex(1, years + 1, name="year"))


def quarters_apart(scenario: pd.DataFrame) -> int:
    """4 for a scenario by year, and else 1. A single date stands for a year if it states the shift."""
    gaps = np.diff(scenario.index.asi8)
    is_yearly = (gaps % _QUARTERS == 0).all() if len(gaps) else STATED_SHIFT in scenario
    return _QUARTERS if is_yearly else 1


def first_day(scenario: pd.DataFrame) -> date:
    """That of a scenario's first quarter, or first year."""
    return (scenario.index[0] - quarters_apart(scenario) + 1).start_time.date()


def _figure(term: Term, at_start: pd.Series, at_end: pd.Series, mean: pd.Series) -> pd.Series:
    if term.function == "change":
        return at_end - at_start
    if term.function == "growth":
        return at_end / at_start - 1
    return mean


def _series(quarters: pd.DataFrame, variable: str, what: str) -> pd.Series:
    if variable not in quarters:
        parts = f" (or else {' and '.join(_SPREAD_PARTS)})" if variable == "bbb_spread" else ""
        raise InputError(f"{what} lacks the variable {variable}{parts}; it has {', '.join(quarters)}")
    return quarters[variable].dropna()


def _starting_value(history: pd.DataFrame, variable: str, quarter: pd.Period, what: str) -> float:
    series = _series(history, variable, "the history")
    if quarter not in series.index:
        raise InputError(f"the history lacks {variable} for {quarter}, from which {what} starts")
    return float(series[quarter])
