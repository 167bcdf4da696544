"""Economic scenarios as paths of the credit cycle."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

import pandas as pd

from ....errors import InputError
from ....kinds import HISTORY
from ....models.outlook.link import Link, fit_link, stated_shifts, states_shift
from ....models.outlook.variables import by_quarter, first_day, plain_name
from ....settings import MethodSettings
from ...findings import Finding
from ..given import Cycle
from ..outcome import Outcome, Skipped

_QUARTER_DAYS = 92


@dataclass(frozen=True, eq=False)
class Scenarios(Outcome):
    """Each scenario's latest vintage."""

    paths: Mapping[str, pd.DataFrame]
    """By name, and then by year from 1: shift, shift_se, extrapolated and vintage."""
    faults: Mapping[str, str]
    """Why each of the others has no path."""
    v_scenario_link: pd.DataFrame


def scenario_paths(rows: pd.DataFrame, cycle: Cycle, as_of: date, settings: MethodSettings) -> Scenarios | Skipped:
    """A scenario states cycle_shift itself, or takes it from the link. Its years are laid from the as-of date."""
    history, projected = rows[rows["scenario"] == HISTORY], rows[rows["scenario"] != HISTORY]
    if projected.empty:
        return Skipped(lacks=f"scenarios with a vintage on or before {as_of}")

    link = _link(history, cycle, as_of, settings)
    paths, faults, findings = {}, {}, []
    for name, scenario in projected.groupby("scenario"):
        try:
            paths[name] = _path(name, scenario, link, cycle).assign(vintage=scenario["vintage"].max())
        except InputError as error:
            faults[name] = str(error)
        else:
            findings += _start_findings(name, scenario, as_of) + _extrapolation(name, paths[name])
    for fault in dict.fromkeys(faults.values()):  # a fault of the link is every scenario's
        names = [name for name in faults if faults[name] == fault]
        findings.append(Finding("warning", "bad_scenario", f"{', '.join(names)} cannot be used: {fault}"))
    link_rows = _link_rows(link) if isinstance(link, Link) else pd.DataFrame()
    return Scenarios(paths, faults, link_rows, findings=tuple(findings))


def scenario_named(name: str, known: Iterable[str]) -> str:
    """The known scenario that a user means. Case, spaces and the Federal Reserve's Supervisory make no difference."""
    known = sorted(known)
    for spelling in (str.strip, plain_name, _without_supervisory):
        matches = [each for each in known if spelling(each) == spelling(name)]
        if len(matches) == 1:
            return matches[0]
    raise InputError(f"{name!r} names none of the scenarios, or several; they are: {', '.join(known)}")


def _without_supervisory(name: str) -> str:
    return plain_name(name).removeprefix("supervisory_")


def _link(history: pd.DataFrame, cycle: Cycle, as_of: date, settings: MethodSettings) -> Link | InputError:
    """Or why there is none, which matters only to a scenario that needs it."""
    if history.empty:
        return InputError(f"there is no history (the scenario {HISTORY}) with a vintage on or before {as_of}")
    try:
        return fit_link(history, cycle.shifts, settings.scenario_variables, fewest_years=settings.min_forecast_years)
    except InputError as error:
        return error


def _path(name: str, scenario: pd.DataFrame, link: Link | InputError, cycle: Cycle) -> pd.DataFrame:
    called = f"scenario {name}"
    if states_shift(scenario, called):
        return stated_shifts(scenario, cycle.shifts, called)
    if isinstance(link, InputError):
        raise link
    return link.shifts(scenario, called)


def _start_findings(name: str, scenario: pd.DataFrame, as_of: date) -> list[Finding]:
    starts = first_day(by_quarter(scenario, name))
    if abs((starts - as_of).days - 1) > _QUARTER_DAYS:
        detail = f"Scenario {name} starts on {starts}, over a quarter from {as_of}. Its years are laid from the latter"
        return [Finding("warning", "scenario_start", detail)]
    if pd.Period(starts, "Q").end_time.date() <= as_of:
        detail = f"Scenario {name} begins with a quarter that has ended. If that is its starting point, take it out"
        return [Finding("note", "ended_quarter", detail)]
    return []


def _extrapolation(name: str, path: pd.DataFrame) -> list[Finding]:
    beyond = [f"{shift:.2f} in year {year}" for year, shift in path.loc[path["extrapolated"], "shift"].items()]
    if not beyond:
        return []
    return [Finding("note", "extrapolated", f"Scenario {name} has a shift that no past year had: {', '.join(beyond)}")]


def _link_rows(link: Link) -> pd.DataFrame:
    coefficients = {"(intercept)": link.intercept, **link.coefficients}
    years, shifts = link.fitted.index, link.fitted["shift"]
    return pd.DataFrame(
        {
            "position": range(len(coefficients)),
            "term": list(coefficients),
            "coefficient": list(coefficients.values()),
            "years": len(years),
            "first_year": years.min(),
            "last_year": years.max(),
            "r_squared": link.r_squared,
            "left_out_error": link.left_out_error,
            "shift_sd": shifts.std(),
            "lowest_shift": shifts.min(),
            "highest_shift": shifts.max(),
        }
    )
