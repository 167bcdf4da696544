"""Named queries. Each reads only views, and gives the same answer on both databases."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from ..errors import InputError
from ..headline import headline_level
from .database import Database

_RUN = "as_of = :as_of AND label = :label"
# A known run_id lets PostgreSQL read just that run's exposures by key, where a view joins to them.
_RUN_ID = f"run_id = (SELECT run_id FROM v_latest_runs WHERE {_RUN})"
_LEAD = "model = :model AND basis = :basis AND confidence = :confidence"
_NAMES = "LEFT JOIN v_input_obligors o ON o.obligor_id = t.obligor_id"
DEFAULTS: dict[str, Any] = {
    "label": "official",
    "as_of": "the label's latest date",
    "since": "the latest date a month or more before as_of",
    "model": "xtreme_t",
    "basis": "ttc",
    "confidence": 0.99,
    "top": 20,
    "measure": "cdd",
}


@dataclass(frozen=True)
class Query:
    meaning: str
    sql: str

    @property
    def parameters(self) -> list[str]:
        return [name for name in DEFAULTS if f":{name}" in self.sql]


QUERIES = {
    "headline": Query(
        "The copula's risk on a date",
        f"SELECT model, basis, confidence, exposure, expected_loss, var, cvar, cvar_se, economic_capital "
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
        (
            f"SELECT horizon AS year_ending, var, cvar, realised_loss, breach FROM v_var_backtest WHERE {_LEAD} "
            "ORDER BY as_of"
        ),
    ),
    "as_first_reported": Query(
        "Everything that was ever reported for a date, oldest first",
        "SELECT run_id, finished_at, last_load_id, exposure, expected_loss, var, cvar FROM v_portfolio_risk_history "
        f"WHERE {_RUN} AND {_LEAD} AND method = 'copula' ORDER BY run_id",
    ),
    "risk_over_time": Query(
        "CVaR on every date of a label",
        "SELECT as_of, exposure, expected_loss, var, cvar, cvar / exposure AS cvar_share FROM v_portfolio_risk "
        f"WHERE label = :label AND {_LEAD} AND method = 'copula' ORDER BY as_of",
    ),
    "lowest_distance": Query(
        "The firms nearest default, with their grades",
        "SELECT t.obligor_id, o.name, t.sector, g.grade, t.dd, t.cdd, t.pd FROM (SELECT * FROM v_obligor_distance "
        f"WHERE {_RUN} AND model = 'xtreme_s' AND method = 'historical' ORDER BY dd, obligor_id LIMIT :top) t {_NAMES} "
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
        "WHERE light <> 'green' ORDER BY year, basis, grade",
    ),
}


def prepared(db: Database, name: str, given: Mapping[str, str]) -> tuple[str, dict[str, Any]]:
    """A named query's text, and a value for each of its parameters."""
    query = QUERIES[name]
    for stranger in set(given) - set(query.parameters):
        raise InputError(f"{name} has no parameter {stranger}; it has: {', '.join(query.parameters) or 'none'}")
    values = DEFAULTS.copy()
    for key, text in given.items():
        try:
            values[key] = (
                date.fromisoformat(text).isoformat() if key in ("as_of", "since") else type(DEFAULTS[key])(text)
            )
        except ValueError:
            raise InputError(
                f"--param {key}={text} is not a valid {'date' if key in ('as_of', 'since') else 'number'}"
            ) from None

    def latest(until: str, **equal: str) -> Any:
        rules = "".join(f" AND {column} = :{column}" for column in equal)
        order = "ORDER BY label = 'official' DESC, label LIKE 'stress%', as_of DESC, run_id DESC"
        sql = f"SELECT as_of, label FROM v_latest_runs WHERE as_of <= :until{rules} {order} LIMIT 1"
        found = db.frame(sql, until=date.fromisoformat(until), **equal)
        if found.empty:
            raise InputError(
                f"there is no run for {name} to read{f' on or before {until}' * (until < '9999')}; see v_latest_runs"
            )
        return found.iloc[0]

    if "label" in query.parameters:
        run = latest(given.get("as_of", "9999-12-31"), **({"label": given["label"]} if "label" in given else {}))
        if "as_of" in given and run["as_of"] != values["as_of"]:
            raise InputError(
                f"there is no run of {given['as_of']} labelled {run['label']}; the one before is {run['as_of']}"
            )
        values |= dict(run)
        if "confidence" in query.parameters and "confidence" not in given:
            levels = db.frame(
                f"SELECT confidence FROM v_portfolio_risk WHERE {_RUN}",
                as_of=date.fromisoformat(run["as_of"]),
                label=run["label"],
            )
            values["confidence"] = headline_level(levels["confidence"])
    if "since" in query.parameters:
        month_before = pd.Timestamp(values["as_of"]) + pd.Timedelta(days=1) - pd.DateOffset(months=1, days=1)
        values["since"] = latest(given.get("since", f"{month_before:%Y-%m-%d}"), label=values["label"])["as_of"]
    sql = query.sql
    if "{grades}" in sql:  # SQL has no pivot, so the columns are made from the run's own scale
        keys = {"as_of": date.fromisoformat(values["as_of"]), "label": values["label"]}
        grades = db.frame(f"SELECT DISTINCT to_rank, to_rating FROM v_run_matrices WHERE {_RUN} ORDER BY 1", **keys)
        quoted = [(rank, grade.replace('"', '""')) for rank, grade in grades.itertuples(index=False)]
        sql = sql.format(
            grades=", ".join(f'sum(CASE WHEN to_rank = {r} THEN probability END) AS "{g}"' for r, g in quoted) or "1"
        )
    return sql, {key: values[key] for key in query.parameters}
