"""Named queries. Each reads only views, and gives the same answer on both databases."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, NamedTuple

from ..errors import InputError
from ..headline import BASIS, DISTANCE_METHOD, DISTANCE_MODEL, LEVEL, MODEL, OFFICIAL, headline_level
from .database import Database

_RUN = "as_of = :as_of AND label = :label"
# A known run_id lets PostgreSQL read just that run's exposures by key, where a view joins to them.
_RUN_ID = f"run_id = (SELECT run_id FROM v_latest_runs WHERE {_RUN})"
_LEAD = "model = :model AND basis = :basis AND confidence = :confidence"
_NAMES = "LEFT JOIN v_input_obligors o ON o.obligor_id = t.obligor_id"
_NO_LIMIT = "9999-12-31"  # later than every run

DEFAULTS: dict[str, Any] = {
    "label": OFFICIAL,
    "as_of": "the label's latest date",
    "since": "the latest date a month or more before as_of",
    "model": MODEL,
    "basis": BASIS,
    "confidence": LEVEL,
    "top": 20,
    "measure": "cdd",
}
"""Every parameter, with its default. The two dates' defaults depend on the stored runs, so they are put in words."""


@dataclass(frozen=True)
class Query:
    """What a named query answers, and its text, in which ``:name`` marks a parameter."""

    meaning: str
    sql: str

    @property
    def parameters(self) -> list[str]:
        """The names in ``DEFAULTS`` that the text uses."""
        return [name for name in DEFAULTS if f":{name}" in self.sql]


QUERIES = {
    "headline": Query(
        "The copula's risk on a date",
        "SELECT model, basis, confidence, exposure, expected_loss, var, cvar, cvar_se, economic_capital "
        f"FROM v_portfolio_risk WHERE {_RUN} AND method = 'copula' ORDER BY model DESC, basis DESC, confidence",
    ),
    "largest_contributors": Query(
        "The obligors that add most to CVaR",
        "SELECT t.obligor_id, o.name, t.sector, t.grade, t.exposure, t.expected_loss, t.cvar_contribution FROM "
        "(SELECT obligor_id, sector, grade, sum(exposure) AS exposure, sum(expected_loss) AS expected_loss, "
        f"sum(cvar_contribution) AS cvar_contribution FROM v_risk_contributions WHERE {_RUN_ID} AND {_LEAD} "
        f"GROUP BY obligor_id, sector, grade) t {_NAMES} ORDER BY t.cvar_contribution DESC, t.obligor_id LIMIT :top",
    ),
    "risk_by_sector": Query(
        "Exposure, expected loss and CVaR by sector",
        "SELECT name AS sector, exposure, expected_loss, cvar_contribution FROM v_group_contributions "
        f"WHERE {_RUN} AND {_LEAD} AND dimension = 'sector' ORDER BY cvar_contribution DESC, name",
    ),
    "against_last_month": Query(
        "Today's risk beside an earlier date's",
        "SELECT a.model, a.basis, b.as_of AS earlier, a.as_of, b.exposure AS exposure_then, a.exposure, "
        "b.cvar AS cvar_then, a.cvar, a.cvar / NULLIF(b.cvar, 0) - 1 AS cvar_change "
        f"FROM (SELECT * FROM v_portfolio_risk WHERE {_RUN} AND method = 'copula' AND confidence = :confidence) a "
        "JOIN v_portfolio_risk b ON b.as_of = :since AND b.label = :label AND b.model = a.model AND b.basis = a.basis "
        "AND b.method = a.method AND b.confidence = a.confidence ORDER BY a.model DESC, a.basis DESC",
    ),
    "downgrades": Query(
        "Obligors whose grade is worse than on an earlier date",
        "SELECT t.obligor_id, o.name, b.grade AS grade_then, t.grade, t.grade_rank - b.grade_rank AS grades_down "
        f"FROM v_ratings t JOIN v_ratings b ON b.obligor_id = t.obligor_id {_NAMES} "
        "WHERE t.as_of = :as_of AND t.label = :label AND b.as_of = :since AND b.label = :label "
        "AND t.grade_rank > b.grade_rank ORDER BY grades_down DESC, t.obligor_id",
    ),
    "matrix": Query(
        "The matrix that a run used, as a square table",
        f"SELECT from_rating, {{grades}} FROM v_run_matrices WHERE {_RUN} AND basis = :basis "
        "GROUP BY from_rank, from_rating ORDER BY from_rank",
    ),
    "pit_against_ttc": Query(
        "Each year's PIT default probabilities beside the TTC ones",
        "SELECT p.year, p.from_rating AS grade, p.source, p.probability AS pit_pd, t.probability AS ttc_pd, "
        "p.probability / NULLIF(t.probability, 0) AS ratio FROM v_transition_matrices p JOIN v_transition_matrices t "
        "ON t.basis = 'ttc' AND t.from_rating = p.from_rating AND t.to_rating = p.to_rating WHERE p.basis = 'pit' "
        "AND p.to_rank = (SELECT max(to_rank) FROM v_transition_matrices) AND p.from_rank < p.to_rank "
        "ORDER BY p.year, p.from_rank",
    ),
    "sector_rank_movements": Query(
        "The latest study's sector ranks, and their movement since its first period",
        "SELECT period, sector, value, risk_rank, movement FROM v_study_sectors WHERE measure = :measure "
        "ORDER BY period, risk_rank, sector",
    ),
    "breaches_by_year": Query(
        "The latest backtest's VaR against the loss that followed",
        "SELECT horizon AS year_ending, var, cvar, realised_loss, breach FROM v_var_backtest "
        f"WHERE {_LEAD} ORDER BY as_of",
    ),
    "as_first_reported": Query(
        "Everything that was ever reported for a date, oldest first",
        "SELECT run_id, finished_at, last_load_id, exposure, expected_loss, var, cvar FROM v_portfolio_risk_history "
        f"WHERE {_RUN} AND {_LEAD} AND method = 'copula' ORDER BY run_id",
    ),
    "risk_over_time": Query(
        "CVaR on every date of a label",
        "SELECT as_of, exposure, expected_loss, var, cvar, cvar / NULLIF(exposure, 0) AS cvar_share "
        f"FROM v_portfolio_risk WHERE label = :label AND {_LEAD} AND method = 'copula' ORDER BY as_of",
    ),
    "lowest_distance": Query(
        "The firms nearest default, with their grades",
        "SELECT t.obligor_id, o.name, t.sector, g.grade, t.dd, t.cdd, t.pd FROM (SELECT * FROM v_obligor_distance "
        f"WHERE {_RUN} AND model = '{DISTANCE_MODEL}' AND method = '{DISTANCE_METHOD}' "
        f"ORDER BY dd, obligor_id LIMIT :top) t {_NAMES} "
        f"LEFT JOIN (SELECT obligor_id, grade FROM v_ratings WHERE {_RUN}) g ON g.obligor_id = t.obligor_id "
        "ORDER BY t.dd, t.obligor_id",
    ),
    "left_out": Query(
        "What each step excluded, and why",
        "SELECT step, reason, count(*) AS obligors, sum(exposure) AS exposure FROM v_exclusions "
        f"WHERE {_RUN} GROUP BY step, reason ORDER BY step, reason",
    ),
    "model_risk": Query(
        "The book under each law and formula",
        "SELECT confidence, losses, approach, var, cvar, capital FROM v_model_risk "
        f"WHERE {_RUN} ORDER BY confidence, losses DESC, var",
    ),
    "strongest_correlations": Query(
        "The measures that track each indicator best",
        "SELECT indicator, model, basis, method, measure, lag, r, stars, n FROM v_correlations WHERE r IS NOT NULL "
        "ORDER BY round(abs(r), 9) DESC, indicator, model, coalesce(basis, ''), method, measure, lag LIMIT :top",
    ),
    "failed_pd_tests": Query(
        "Grades and years in which PD was too low",
        "SELECT year, basis, grade, obligors, defaults, pd, jeffreys_p, correlated_p, light FROM v_pd_backtest "
        "WHERE light IN ('amber', 'red') ORDER BY year, basis, grade",
    ),
}


class _Run(NamedTuple):
    """A run as the views identify it, with its date as ISO text."""

    as_of: str
    label: str


def prepared(db: Database, name: str, given: Mapping[str, str]) -> tuple[str, dict[str, Any]]:
    """A named query's text, and a value for each of its parameters. ``given`` holds those that the user wrote."""
    query = QUERIES[name]
    unknown = [key for key in given if key not in query.parameters]
    if unknown:
        raise InputError(f"{name} has no parameter {unknown[0]}; it has: {', '.join(query.parameters) or 'none'}")
    values = DEFAULTS | {key: _parsed(key, text) for key, text in given.items()}
    sql = query.sql

    if "label" in query.parameters:  # it reads runs, so the remaining defaults come from the run that is meant
        run = _latest_run(db, name, given.get("as_of", _NO_LIMIT), given.get("label"))
        if "as_of" in given and run.as_of != values["as_of"]:
            raise InputError(f"there is no run of {given['as_of']} labelled {run.label}; the one before is {run.as_of}")
        values["as_of"] = run.as_of
        values["label"] = run.label
        if "confidence" in query.parameters and "confidence" not in given:
            levels = _rows_of_run(db, f"SELECT confidence FROM v_portfolio_risk WHERE {_RUN}", run)
            values["confidence"] = headline_level(level for (level,) in levels)
        if "since" in query.parameters:
            until = given.get("since", _month_before(run.as_of))
            values["since"] = _latest_run(db, name, until, run.label).as_of
        if "{grades}" in sql:
            sql = sql.format(grades=_grade_columns(db, run))
    elif "confidence" in query.parameters and "confidence" not in given:  # it reads the latest backtest
        levels = db.rows("SELECT DISTINCT confidence FROM v_var_backtest ORDER BY confidence")
        values["confidence"] = headline_level(level for (level,) in levels)
    return sql, {key: values[key] for key in query.parameters}


def _parsed(key: str, text: str) -> Any:
    """A parameter's value: a date as ISO text, and anything else in the type of its default."""
    if key in ("as_of", "since"):
        try:
            return date.fromisoformat(text).isoformat()
        except ValueError:
            raise InputError(f"--param {key}={text} is not a valid date") from None
    convert = type(DEFAULTS[key])
    try:
        return convert(text)
    except ValueError:
        raise InputError(f"--param {key}={text} is not a valid number") from None


def _latest_run(db: Database, query_name: str, until: str, label: str | None) -> _Run:
    """The last run on or before a date. With no label, official runs are preferred, and stresses come last."""
    where = "as_of <= :until"
    if label is not None:
        where += " AND label = :label"
    preference = f"label = '{OFFICIAL}' DESC, label LIKE 'stress%', as_of DESC, run_id DESC"
    sql = f"SELECT as_of, label FROM v_latest_runs WHERE {where} ORDER BY {preference} LIMIT 1"
    last_day = date.fromisoformat(until)
    found = db.rows(sql, until=last_day, label=label)
    if not found:
        limit = "" if last_day.year == date.max.year else f" on or before {until}"
        raise InputError(f"there is no run for {query_name} to read{limit}; see v_latest_runs")
    return _Run(*found[0])


def _rows_of_run(db: Database, sql: str, run: _Run) -> list[tuple[Any, ...]]:
    return db.rows(sql, as_of=date.fromisoformat(run.as_of), label=run.label)


def _month_before(day: str) -> str:
    """Counted back from the next day, so that a month's end gives the end of the month before."""
    next_day = date.fromisoformat(day) + timedelta(days=1)
    end_of_month_before = next_day.replace(day=1) - timedelta(days=1)
    month_earlier = end_of_month_before.replace(day=min(next_day.day, end_of_month_before.day))
    return str(month_earlier - timedelta(days=1))


def _grade_columns(db: Database, run: _Run) -> str:
    """SQL has no pivot, so a square matrix needs a column written out for each grade of the run's own scale."""
    grades = _rows_of_run(db, f"SELECT DISTINCT to_rank, to_rating FROM v_run_matrices WHERE {_RUN} ORDER BY 1", run)
    if not grades:
        return "1"  # the run used no matrix; any column makes a valid query with no rows
    columns = []
    for rank, grade in grades:
        escaped = grade.replace('"', '""')
        columns.append(f'sum(CASE WHEN to_rank = {rank} THEN probability END) AS "{escaped}"')
    return ", ".join(columns)
