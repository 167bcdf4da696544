"""The tests that sum up a backtest's tables: the rows of v_backtest_tests.

They follow the ECB's Instructions for reporting validation results (2019) and the Basel Committee's Working Paper 14.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...ratings import Scale
from .. import validation
from ..validation import Verdict
from ..validation.tail_tests import breach_power
from .migration import move_counts

_ENOUGH_POWER = 0.8
_NO_SPREAD = 1e-15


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


def pd_tests(pd_backtest: pd.DataFrame, look_ahead_note: str | None) -> Iterator[SummaryTest]:
    """Hosmer and Lemeshow's test of each year's grades, and the normal test of each grade's years.

    The normal test's rows carry the note, if the forecasts may have looked ahead.
    """
    by_grade = pd_backtest[pd_backtest["grade"] != "all"]
    for (year, basis), rows in by_grade.groupby(["year", "basis"]):
        verdict = validation.hosmer_lemeshow(rows["obligors"], rows["defaults"], rows["pd"])
        expected_defaults = rows["obligors"] * rows["pd"]
        caution = None
        if ((expected_defaults > 0) & (expected_defaults <= 1)).any():
            caution = "a grade expects under one default, so p is too small"
        yield _test("hosmer_lemeshow", basis, verdict, rows["obligors"].sum(), year=year, note=caution)

    for (basis, grade), rows in pd_backtest.groupby(["basis", "grade"]):
        errors = rows["default_rate"] - rows["pd"]
        if np.ptp(errors) > _NO_SPREAD:
            verdict = validation.normal_test(rows["default_rate"], rows["pd"])
            yield _test("normal_test", f"{basis} {grade}", verdict, len(rows), note=look_ahead_note)


def stability_tests(cohorts: pd.DataFrame, migration_backtest: pd.DataFrame, scale: Scale) -> Iterator[SummaryTest]:
    """For each year: the bandwidths of migration, concentration against the first year's, and each matrix's fit."""
    first_cohort = cohorts[cohorts["year"] == cohorts["year"].min()]
    initial_by_grade = move_counts(first_cohort, scale).sum(axis=1)
    for year, cohort in cohorts.groupby("year"):
        counts = move_counts(cohort, scale)
        upper, lower = validation.migration_bandwidth(counts)
        yield _test("bandwidth", "upper", Verdict(upper, np.nan), len(cohort), year=year)
        yield _test("bandwidth", "lower", Verdict(lower, np.nan), len(cohort), year=year)
        if scale.default > 1:
            verdict = validation.concentration_test(counts.sum(axis=1), initial_by_grade)
            yield _test("concentration", "obligors", verdict, len(cohort), year=year)
        yield from _matrix_tests(migration_backtest[migration_backtest["year"] == year], scale, year)


def _matrix_tests(cells: pd.DataFrame, scale: Scale, year: int) -> Iterator[SummaryTest]:
    note = "takes obligors as independent, so it rejects in a year far from the forecast's"
    for basis in ("ttc", "pit"):
        column = f"forecast_{basis}"
        if column not in cells or cells[column].isna().all():
            continue
        forecast_cells = cells.dropna(subset=column)
        # The cells come row by row, each start grade with every end grade.
        seen = forecast_cells["obligors"].to_numpy().reshape(-1, len(scale.grades))
        forecast = forecast_cells[column].to_numpy().reshape(-1, len(scale.grades))
        verdict = validation.matrix_test(seen, forecast)
        yield _test("matrix_chi_square", basis, verdict, int(seen.sum()), year=year, note=note)


def tail_tests(var_backtest: pd.DataFrame) -> Iterator[SummaryTest]:
    """For each model, basis and level: Basel's light, and Kupiec's, Christoffersen's and Acerbi and Szekely's tests."""
    for (model, basis, level), rows in var_backtest.groupby(["model", "basis", "confidence"]):
        subject = f"{model} {basis} {level:g}"
        breaches = rows["breach"]
        years = len(rows)
        power = breach_power(years, level)
        note = None
        if power < _ENOUGH_POWER:
            note = f"too few periods for power: a doubled breach rate is caught {power:.0%} of the time"

        count = _test("basel_light", subject, Verdict(breaches.sum(), np.nan), years, note=note)
        yield count._replace(light=validation.basel_light(breaches, level))
        yield _test("kupiec", subject, validation.kupiec(breaches, level), years, note=note)
        yield _test("christoffersen", subject, validation.christoffersen(breaches), years, note=note)
        if (rows["cvar"] > 0).all():
            # A loss that passed VaR by rounding alone was no breach, and must not count as one here.
            losses = rows["realised_loss"].where(breaches == 1, rows[["realised_loss", "var"]].min(axis=1))
            verdict = validation.acerbi_szekely(losses, rows["var"], rows["cvar"], level)
            yield _test("acerbi_szekely", subject, verdict, years, note=note)


def _test(
    test: str, subject: str, verdict: Verdict, n: int, *, year: float = np.nan, note: str | None = None
) -> SummaryTest:
    statistic = verdict.statistic if np.isfinite(verdict.statistic) else np.nan
    light = None if np.isnan(verdict.p_value) else validation.traffic_light(verdict.p_value)
    return SummaryTest(test, subject, year, statistic, verdict.p_value, n, light, note)
