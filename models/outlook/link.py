"""The link from an economic scenario to the credit cycle: a regression of the yearly shift on the economy."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError
from ..book.conventions import USUAL_TERMS
from .forecast import FEWEST_YEARS, ByYear, by_year
from .regression import Regression, can_be_fitted, least_squares
from .variables import STATED_SHIFT, Term, by_quarter, calendar_years, first_day, parse_term, scenario_years

_LARGEST_SHIFT = 3
"""Of a scenario. Beyond it an investment grade defaults more often than not."""
_WORSE_WHEN_HIGHER = re.compile(r"unemploy|jobless|spread|volatility|vix")
_BETTER_WHEN_HIGHER = re.compile(r"gdp|income|house_price|real_estate|stock_market")
_OTHER_UNIT = 20
"""Values that are this many times the history's, or smaller by as much, are in another unit."""
_FAR_BELOW_THE_LOWEST = 5


@dataclass(frozen=True, eq=False)
class Link:
    """shift = intercept + the sum of each term times its coefficient."""

    fitted: pd.DataFrame
    """By year: the terms and the shift that it was fitted on."""
    _terms: list[Term]
    _line: Regression
    _history: pd.DataFrame

    @property
    def intercept(self) -> float:
        """The shift where every term is 0."""
        return self._line.intercept

    @property
    def coefficients(self) -> pd.Series:
        """By term."""
        return pd.Series(self._line.slopes, [str(term) for term in self._terms])

    @property
    def r_squared(self) -> float:
        """The share of the shifts' variance that it explains in the fitted years."""
        return self._line.r_squared

    @property
    def left_out_error(self) -> float:
        """The root mean square error of each year's shift, when that year is left out of the fit."""
        return self._line.left_out_error

    def shifts(self, scenario: pd.DataFrame, name: str = "the scenario") -> pd.DataFrame:
        """By the scenario's year, from 1: shift, shift_se, and extrapolated where no fitted year's shift is as far out.

        The scenario is laid out as the history is. ``name`` is what an error calls it.
        """
        quarters = by_quarter(scenario, name)
        x = scenario_years(quarters, self._history, self._terms, name).to_numpy()
        for term in self._terms:
            _check_unit(quarters[term.variable].dropna(), self._history[term.variable].dropna(), name)
        return _path(self._line.predict(x), self._line.prediction_se(x), self.fitted["shift"], name)


def fit_link(
    history: pd.DataFrame, shifts: ByYear, terms: Sequence[str] = USUAL_TERMS, *, fewest_years: int = FEWEST_YEARS
) -> Link:
    """Least squares of each calendar year's shift on that same year's terms.

    ``history`` has the columns date, variable and value; or else date, and one for each variable. A term is a
    variable's name for its mean over the year, ``change(name)`` over the year, or ``growth(name)``.
    """
    parsed = [parse_term(text) for text in ([terms] if isinstance(terms, str) else terms)]
    if not parsed or len(set(parsed)) < len(parsed):
        raise InputError("a link needs one or more terms, each of them once")
    quarters = by_quarter(history, "the history")
    fitted = calendar_years(quarters, parsed).join(by_year("shifts", shifts).rename("shift"), how="inner")
    needed = max(fewest_years, len(parsed) + 3)
    if len(fitted) < needed:
        raise InputError(
            f"too few years have both a shift and the history of {', '.join(map(str, parsed))}: {len(fitted)}, "
            f"where {needed} are needed"
        )
    x = fitted.drop(columns="shift").to_numpy()
    if not can_be_fitted(x):
        raise InputError(f"one of {', '.join(map(str, parsed))} is constant in the history, or follows from the others")
    line = least_squares(x, fitted["shift"].to_numpy())
    for term, coefficient in zip(parsed, line.slopes, strict=True):
        _check_sign(term, coefficient, len(fitted))
    return Link(fitted.rename_axis("year"), parsed, line, quarters)


def states_shift(scenario: pd.DataFrame, name: str) -> bool:
    """Whether a scenario gives cycle_shift itself, and so needs no link."""
    return STATED_SHIFT in by_quarter(scenario, name)


def stated_shifts(scenario: pd.DataFrame, past_shifts: pd.Series, name: str) -> pd.DataFrame:
    """As ``Link.shifts``, for such a scenario. A stated shift has no error."""
    every_variable = by_quarter(scenario, name)
    quarters = every_variable[[STATED_SHIFT]].dropna()
    if first_day(quarters) > first_day(every_variable):
        raise InputError(f"{name} lacks {STATED_SHIFT} for {every_variable.index[0]}")
    shifts = scenario_years(quarters, pd.DataFrame(), [Term("mean", STATED_SHIFT)], name)[STATED_SHIFT].to_numpy()
    return _path(shifts, np.zeros(len(shifts)), past_shifts, name)


def _path(shifts: np.ndarray, errors: np.ndarray, past_shifts: pd.Series, name: str) -> pd.DataFrame:
    path = pd.DataFrame({"shift": shifts, "shift_se": errors}, pd.RangeIndex(1, len(shifts) + 1, name="year"))
    absurd = path[~(abs(path["shift"]) <= _LARGEST_SHIFT)]
    if len(absurd):
        raise InputError(
            f"{name} gives year {absurd.index[0]} a shift of {absurd['shift'].iloc[0]:.1f}, where the worst year on "
            "record is about 0.5. Are its rates in percent, and taken for fractions?"
        )
    return path.assign(extrapolated=~path["shift"].between(past_shifts.min(), past_shifts.max()))


def _check_sign(term: Term, coefficient: float, years: int) -> None:
    is_absurd = (coefficient < 0 and _WORSE_WHEN_HIGHER.search(term.variable)) or (
        coefficient > 0 and _BETTER_WHEN_HIGHER.search(term.variable) and not _WORSE_WHEN_HIGHER.search(term.variable)
    )
    if is_absurd:
        raise InputError(
            f"the link's sign is absurd: over {years} years, a higher {term} goes with "
            f"{'fewer' if coefficient < 0 else 'more'} defaults (its coefficient is {coefficient:.3g}). "
            "Choose other variables, or fit more years"
        )


def _check_unit(projected: pd.Series, past: pd.Series, name: str) -> None:
    """Refuse a scenario that seems to be in another unit than the history. A rate may fall to nothing, and pass."""
    largest = abs(projected).max()
    is_far_above = abs(projected).median() > _OTHER_UNIT * abs(past).quantile(0.9)
    is_fractions_beside_percent = abs(past).median() > max(1, _OTHER_UNIT * largest)
    is_far_below_every_quarter = past.min() > _FAR_BELOW_THE_LOWEST * largest
    if is_far_above or is_fractions_beside_percent or is_far_below_every_quarter:
        raise InputError(
            f"{name} has {projected.name} at about {projected.median():.3g}, and the history at about "
            f"{past.median():.3g}. One seems to be in percent, and the other in fractions"
        )
