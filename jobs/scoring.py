"""A backtest's tables, from its counts, cohorts and losses."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ..models import validation
from ..models.analytic import basel_correlation
from ..models.validation.tail_tests import breach_power
from ..ratings import Scale, TransitionMatrix

LOOK_AHEAD = "The imported TTC matrix has no date, so it, and the PIT matrices derived from it, may look ahead"
_Test = dict[str, Any]


def calibration(counts: pd.DataFrame, matrix: TransitionMatrix, year: int, basis: str) -> pd.DataFrame:
    """By grade and for all. A grade for which the matrix has no row has no forecast to score."""
    counts = counts[matrix.observed[counts.index]]
    if counts.empty:
        return pd.DataFrame()
    rows = counts.assign(grade=np.array(matrix.scale.grades)[counts.index], pd=matrix.probabilities[counts.index, -1])
    rows["grade_rank"] = counts.index
    rows["correlation"] = basel_correlation(rows["pd"])
    expected = rows["obligors"] * rows["pd"]
    total = {"grade": "all", "source": rows["source"].iloc[0]} | dict(rows[["obligors", "defaults"]].sum())
    total["pd"] = expected.sum() / total["obligors"]
    total["correlation"] = np.average(rows["correlation"], weights=expected if expected.any() else None)
    rows = pd.concat([rows, pd.DataFrame([total])], ignore_index=True).assign(year=year, basis=basis)
    grades = rows["obligors"], rows["defaults"], rows["pd"]
    rows["jeffreys_p"], rows["binomial_p"] = validation.jeffreys_test(*grades), validation.binomial_test(*grades)
    rows["correlated_p"] = validation.binomial_test(*grades, rows["correlation"])
    # Jeffreys's p falls to 0 with PD even where nobody defaulted, which is no evidence that PD is too low.
    rows["light"] = rows["jeffreys_p"].where(rows["defaults"] > 0, 1.0).map(validation.traffic_light)
    return rows.assign(default_rate=rows["defaults"] / rows["obligors"])


def _moves(cohort: pd.DataFrame, scale: Scale) -> np.ndarray:
    """Counts by start grade and end grade, with default and then withdrawal as the last two columns."""
    counts = np.zeros((scale.default, scale.default + 2))
    np.add.at(counts, (cohort["rank"], cohort["outcome"]), 1)
    return counts


def migration(cohort: pd.DataFrame, matrices: dict[str, TransitionMatrix], scale: Scale, year: int) -> pd.DataFrame:
    counts, grades = _moves(cohort, scale), np.array(scale.grades)
    stayed = counts[:, :-1]
    start, end = np.nonzero(np.broadcast_to(stayed.any(axis=1, keepdims=True), stayed.shape))
    rows = {"year": year, "from_rating": grades[start], "to_rating": grades[end], "from_rank": start, "to_rank": end}
    rows |= {"obligors": stayed[start, end], "realised": stayed[start, end] / stayed.sum(axis=1)[start]}
    for name, table in zip(("z", "p_value"), validation.migration_z(counts), strict=True):
        rows[name] = np.pad(table, ((0, 0), (0, 1)), constant_values=np.nan)[start, end]
    for basis, matrix in matrices.items():
        rows[f"forecast_{basis}"] = np.where(matrix.observed[start], matrix.probabilities[start, end], np.nan)
    return pd.DataFrame(rows)


def discrimination_table(cohorts: pd.DataFrame, initial_auc: float | None) -> pd.DataFrame:
    """Each year, and all years pooled by each score's cumulative share within its year."""
    rows, priced = [], cohorts.dropna(subset="dd")
    for score, sample, firms in (
        ("grade", "rated", cohorts),
        *((name, "priced", priced) for name in ("grade", "dd", "cdd")),
    ):
        firms = firms.assign(risk=firms["rank"] if score == "grade" else -firms[score])
        pooled = firms.assign(risk=firms.groupby("year")["risk"].rank(method="max", pct=True))
        initial = initial_auc
        for year, part in (*firms.groupby("year"), *([(np.nan, pooled)] if len(firms) else [])):
            row = {
                "year": year,
                "score": score,
                "sample": sample,
                "obligors": len(part),
                "defaults": part["defaulted"].sum(),
            }
            if part[f"{score}_pd"].notna().all():
                row["brier"] = validation.brier_score(part[f"{score}_pd"], part["defaulted"])
            if 0 < row["defaults"] < len(part):
                found = validation.discrimination(part["risk"], part["defaulted"])
                row |= {"auc": found.auc, "auc_se": np.sqrt(found.variance), "accuracy_ratio": found.accuracy_ratio}
                if initial is not None and found.variance > 0:
                    row |= {
                        "p_value": found.against(initial).p_value,
                        "note": f"tested against an AUC of {initial:.3f}",
                    }
                initial = found.auc if initial is None else initial
            else:
                row["note"] = "no AUC: it needs a defaulter and a survivor"
            rows.append(row)
    return pd.DataFrame(rows)


def _test(
    test: str, subject: str, verdict: tuple[float, float], n: int, year: float = np.nan, note: str | None = None
) -> _Test:
    statistic, p_value = verdict
    row = {"test": test, "subject": subject, "year": year, "n": n, "note": note, "p_value": p_value}
    light = None if np.isnan(p_value) else validation.traffic_light(p_value)
    return row | {"statistic": statistic if np.isfinite(statistic) else np.nan, "light": light}


def _pd_tests(table: pd.DataFrame, note: str | None) -> Iterator[_Test]:
    for (year, basis), rows in table[table["grade"] != "all"].groupby(["year", "basis"]):
        verdict = validation.hosmer_lemeshow(rows["obligors"], rows["defaults"], rows["pd"])
        thin = (
            "a grade expects under one default, so p is too small"
            if (rows["obligors"] * rows["pd"]).between(1e-300, 1).any()
            else None
        )
        yield _test("hosmer_lemeshow", basis, verdict, rows["obligors"].sum(), year, thin)
    for (basis, grade), rows in table.groupby(["basis", "grade"]):
        if np.ptp(rows["default_rate"] - rows["pd"]) > 1e-15:
            yield _test(
                "normal_test",
                f"{basis} {grade}",
                validation.normal_test(rows["default_rate"], rows["pd"]),
                len(rows),
                note=note,
            )


def _stability_tests(cohorts: pd.DataFrame, cells: pd.DataFrame, scale: Scale) -> Iterator[_Test]:
    initial = None
    for year, cohort in cohorts.groupby("year"):
        counts = _moves(cohort, scale)
        initial = counts.sum(axis=1) if initial is None else initial
        for side, width in zip(("upper", "lower"), validation.migration_bandwidth(counts), strict=True):
            yield _test("bandwidth", side, (width, np.nan), len(cohort), year)
        if scale.default > 1:
            yield _test(
                "concentration",
                "obligors",
                validation.concentration_test(counts.sum(axis=1), initial),
                len(cohort),
                year,
            )
        for basis in (basis for basis in ("ttc", "pit") if f"forecast_{basis}" in cells):
            rows = cells[cells["year"] == year].dropna(subset=f"forecast_{basis}")
            if len(rows):
                seen, forecast = (
                    rows[name].to_numpy().reshape(-1, len(scale.grades)) for name in ("obligors", f"forecast_{basis}")
                )
                note = "takes obligors as independent, so it rejects in a year far from the forecast's"
                yield _test(
                    "matrix_chi_square", basis, validation.matrix_test(seen, forecast), int(seen.sum()), year, note
                )


def _tail_tests(table: pd.DataFrame) -> Iterator[_Test]:
    for (model, basis, level), rows in table.groupby(["model", "basis", "confidence"]):
        subject, hits, n = f"{model} {basis} {level:g}", rows["breach"], len(rows)
        power = breach_power(n, level)
        weak = (
            f"too few periods for power: a doubled breach rate is caught {power:.0%} of the time"
            if power < 0.8
            else None
        )
        yield _test("basel_light", subject, (hits.sum(), np.nan), n, note=weak) | {
            "light": validation.basel_light(hits, level)
        }
        yield _test("kupiec", subject, validation.kupiec(hits, level), n, note=weak)
        yield _test("christoffersen", subject, validation.christoffersen(hits), n, note=weak)
        if (rows["cvar"] > 0).all():
            losses = rows["realised_loss"].where(hits == 1, rows[["realised_loss", "var"]].min(axis=1))
            yield _test(
                "acerbi_szekely",
                subject,
                validation.acerbi_szekely(losses, rows["var"], rows["cvar"], level),
                n,
                note=weak,
            )


def summary_tests(
    frames: dict[str, pd.DataFrame], cohorts: pd.DataFrame | None, scale: Scale, looks_ahead: bool
) -> pd.DataFrame:
    tests: list[_Test] = []
    if len(frames.get("pd_backtest", ())):
        tests += _pd_tests(frames["pd_backtest"], LOOK_AHEAD if looks_ahead else None)
    if cohorts is not None:
        tests += _stability_tests(cohorts, frames["migration_backtest"], scale)
    if "var_backtest" in frames:
        tests += _tail_tests(frames["var_backtest"])
    return pd.DataFrame(tests)
