"""The tests that sum up a backtest's tables: the rows of v_backtest_tests.

They follow the ECB's Instructions for reporting validation results (2019) and the Basel Committee's Working Paper 14.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...ratings import Scale
from .. import validation
from ..validation import Verdict, power
from ..validation.calibration import errors_differ
from .lights import INCONCLUSIVE, earned_light
from .migration import FORECAST_COLUMNS, move_counts

_DOUBLED_PD = "a doubled PD"
_DOUBLED_BREACHES = "a doubled breach rate"
_PART_YEAR = "for part of the year"
_FEW_EXPECTED = "a grade expects under one default, so p is too small"
_INDEPENDENT = "takes obligors as independent, so it rejects in a year far from the forecast's"


class _Power(NamedTuple):
    """The chance that a test catches a wrong model, and how that model is wrong."""

    chance: float
    against: str


class SummaryTest(NamedTuple):
    """One test's outcome."""

    test: str
    subject: str
    year: float
    """NaN for a test over all years."""
    statistic: float
    p_value: float
    n: int
    light: str | None
    note: str | None
    power: float
    """NaN for a statistic that is not tested."""


def pd_tests(pd_backtest: pd.DataFrame, look_ahead_note: str | None) -> Iterator[SummaryTest]:
    """Hosmer and Lemeshow's test of each year's grades, and the normal test of each grade's whole years.

    The normal test's rows carry the note, if the forecasts may have looked ahead.
    """
    by_grade = pd_backtest[pd_backtest["grade"] != "all"]
    for (year, basis), rows in by_grade.groupby(["year", "basis"]):
        verdict = validation.hosmer_lemeshow(rows["obligors"], rows["defaults"], rows["pd"])
        strength = _Power(power.hosmer_lemeshow_power(rows["obligors"], rows["pd"]), _DOUBLED_PD)
        expected_defaults = rows["obligors"] * rows["pd"]
        notes = []
        if (rows["year_share"] < 1).any():
            notes.append(_PART_YEAR)
        if ((expected_defaults > 0) & (expected_defaults <= 1)).any():
            notes.append(_FEW_EXPECTED)
        yield _test("hosmer_lemeshow", basis, verdict, rows["obligors"].sum(), strength, year=year, notes=notes)

    whole_years = pd_backtest[pd_backtest["year_share"] == 1]
    notes = [look_ahead_note] if look_ahead_note else []
    for (basis, grade), rows in whole_years.groupby(["basis", "grade"]):
        if errors_differ(rows["default_rate"] - rows["pd"]):
            verdict = validation.normal_test(rows["default_rate"], rows["pd"])
            chance = power.normal_test_power(rows["obligors"], rows["pd"], rows["correlation"])
            strength = _Power(chance, _DOUBLED_PD)
            yield _test("normal_test", f"{basis} {grade}", verdict, len(rows), strength, notes=notes)


def stability_tests(cohorts: pd.DataFrame, migration_backtest: pd.DataFrame, scale: Scale) -> Iterator[SummaryTest]:
    """For each year: the bandwidths of migration, concentration against the first year's, and each matrix's fit."""
    first_year = cohorts["year"].min()
    initial_by_grade = move_counts(cohorts[cohorts["year"] == first_year], scale).sum(axis=1)
    for year, cohort in cohorts.groupby("year"):
        counts = move_counts(cohort, scale)
        upper, lower = validation.migration_bandwidth(counts)
        yield untested("bandwidth", "upper", upper, len(cohort), year)
        yield untested("bandwidth", "lower", lower, len(cohort), year)
        if scale.default > 1:
            verdict = validation.concentration_test(counts.sum(axis=1), initial_by_grade)
            # The first year is held against itself, and cannot fail.
            chance = 0.0 if year == first_year else power.concentration_power(len(cohort), initial_by_grade)
            strength = _Power(chance, "a doubled share in the fullest grade")
            yield _test("concentration", "obligors", verdict, len(cohort), strength, year=year)
        yield from _matrix_tests(migration_backtest[migration_backtest["year"] == year], scale, year)


def _matrix_tests(cells: pd.DataFrame, scale: Scale, year: int) -> Iterator[SummaryTest]:
    for basis, column in FORECAST_COLUMNS.items():
        if column not in cells or cells[column].isna().all():
            continue
        forecast_cells = cells.dropna(subset=column)
        # The cells come row by row, each start grade with every end grade.
        seen = forecast_cells["obligors"].to_numpy().reshape(-1, len(scale.grades))
        forecast = forecast_cells[column].to_numpy().reshape(-1, len(scale.grades))
        verdict = validation.matrix_test(seen, forecast)
        chance = power.matrix_test_power(seen.sum(axis=1), forecast, forecast_cells["from_rank"].unique())
        strength = _Power(chance, "a doubled rate of downgrades")
        yield _test("matrix_chi_square", basis, verdict, int(seen.sum()), strength, year=year, notes=[_INDEPENDENT])


def tail_tests(var_backtest: pd.DataFrame) -> Iterator[SummaryTest]:
    """For each model, basis and level: Basel's light, and Kupiec's, Christoffersen's and Acerbi and Szekely's tests."""
    for (model, basis, level), rows in var_backtest.groupby(["model", "basis", "confidence"]):
        subject = f"{model} {basis} {level:g}"
        breaches = rows["breach"]
        years = len(rows)

        strength = _Power(power.basel_light_power(years, level), _DOUBLED_BREACHES)
        zone = validation.basel_light(breaches, level)
        yield _test("basel_light", subject, Verdict(breaches.sum(), np.nan), years, strength, zone=zone)

        strength = _Power(power.kupiec_power(years, level), _DOUBLED_BREACHES)
        yield _test("kupiec", subject, validation.kupiec(breaches, level), years, strength)

        strength = _Power(power.christoffersen_power(years, level), "a tendency of breaches to come in runs")
        yield _test("christoffersen", subject, validation.christoffersen(breaches), years, strength)

        if (rows["cvar"] > 0).all():
            # A loss that passed VaR by rounding alone was no breach, and must not count as one here.
            losses = rows["realised_loss"].where(breaches == 1, rows[["realised_loss", "var"]].min(axis=1))
            verdict = validation.acerbi_szekely(losses, rows["var"], rows["cvar"], level)
            strength = _Power(power.acerbi_szekely_power(rows["var"], rows["cvar"], level), _DOUBLED_BREACHES)
            yield _test("acerbi_szekely", subject, verdict, years, strength)


def _test(
    test: str,
    subject: str,
    verdict: Verdict,
    n: int,
    strength: _Power,
    *,
    year: float = np.nan,
    notes: Sequence[str] = (),
    zone: str | None = None,
) -> SummaryTest:
    """A row whose light comes from its p-value, or else is ``zone``, for a test that has zones of its own."""
    statistic = verdict.statistic if np.isfinite(verdict.statistic) else np.nan
    light = zone if np.isnan(verdict.p_value) else validation.traffic_light(verdict.p_value)
    if light is not None:
        light = earned_light(light, strength.chance)
    if light == INCONCLUSIVE:
        too_few = "too few periods for power" if np.isnan(year) else "too little power"
        notes = [f"{too_few}: {strength.against} is caught {strength.chance:.0%} of the time", *notes]
    note = "; ".join(notes) or None
    return SummaryTest(test, subject, year, statistic, verdict.p_value, n, light, note, strength.chance)


def untested(test: str, subject: str, statistic: float, n: int, year: float) -> SummaryTest:
    """A row that gives a statistic alone."""
    return SummaryTest(test, subject, year, statistic, np.nan, n, light=None, note=None, power=np.nan)
