"""Gathers the validator's pack: a span of years' runs, what they rest on, and a fresh backtest of them."""

from dataclasses import replace
from itertools import pairwise

import pandas as pd

from ... import headline
from ...dates import year_end
from ...errors import InputError
from ...reports.pack import Pack
from ...settings import Settings
from ...store import Database
from ...store.reach import latest_date, visible
from ...store.run_register import Run, find_runs
from ...store.runs import read_result, reporting_currency_of, stored_settings
from ...store.schema.review_results import BACKTEST_RESULTS
from ..progress import Progress, quiet
from .backtest import BacktestPlan, run_backtest
from .reporting import listed, summary, view_rows

_IN_SPAN = "label = :label AND as_of >= :start AND as_of <= :end"


def gathered_pack(db: Database, settings: Settings, plan: BacktestPlan, progress: Progress = quiet) -> Pack:
    """The span begins on the year end before its first year, whose run is that year's forecast.

    Its figures are those of each year's last run, and of every approved one.
    """
    if plan.first_year > plan.last_year:
        raise InputError(f"--from {plan.first_year} is after --to {plan.last_year}")
    backtest, backtest_notes = _backtest(db, settings, plan, progress)
    span = {"label": plan.label, "start": year_end(plan.first_year - 1), "end": year_end(plan.last_year)}
    every_run = view_rows(db, "v_runs", _IN_SPAN, **span).sort_values(["as_of", "run_id"], ignore_index=True)
    succeeded = every_run[every_run["status"] == "succeeded"]
    if succeeded.empty:
        raise InputError(
            f"there is no successful run labelled {plan.label} from {span['start']} to {span['end']}; see v_runs"
        )
    approvals = view_rows(db, "v_approvals", _IN_SPAN, **span).sort_values(["as_of", "run_id", "approved_at"])
    is_last_of_year = ~succeeded["as_of"].dt.year.duplicated(keep="last")
    shown = succeeded[is_last_of_year | succeeded["run_id"].isin(approvals["run_id"])]
    runs = [find_runs(db, latest=False, run_id=run_id)[0] for run_id in shown["run_id"]]

    progress("gathering")
    last = summary(db, runs[-1])
    last_load = shown["last_load_id"].max()
    if backtest:
        last_load = max(last_load, backtest["backtests"]["last_load_id"].item())
    tables = {
        "runs": every_run,
        "approvals": approvals,
        "restatements": view_rows(db, "v_run_restatements", _IN_SPAN, **span).sort_values(
            ["run_id", "load_id", "kind"]
        ),
        "figures": shown.merge(pd.DataFrame([_figures(db, run, last.confidence) for run in runs]), on="run_id"),
        "book_files": pd.concat([_book_files(db, run) for run in runs], ignore_index=True),
        "setting_changes": _setting_changes(db, succeeded),
        "findings": view_rows(db, "v_findings", listed(succeeded["run_id"])),
        **{name: _of_each(db, name, runs) for name in ("reconciliation", "exclusions", "model_risk")},
        **_load_tables(db, last_load),
        **backtest,
    }
    report = replace(last, tables=last.tables | {"model_risk": read_result(db, "model_risk", last.run_id)})
    return Pack(plan.first_year, plan.last_year, report, tables, backtest_notes, has_roles=db.path is None)


def _backtest(
    db: Database, settings: Settings, plan: BacktestPlan, progress: Progress
) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """Its tables as they are stored, and its notes; or no tables, and why not."""
    try:
        review = run_backtest(db, settings, plan, progress)
    except InputError as error:
        return {}, str(error).splitlines()
    tables = {result.name: read_result(db, result.name, review.review_id) for result in BACKTEST_RESULTS}
    tables["backtests"] = view_rows(db, "v_backtests", "backtest_id = :id", id=review.review_id)
    return tables, review.notes[1:]  # the first only says where it is stored


def _figures(db: Database, run: Run, level: float) -> dict[str, object]:
    """A run that lacks the last run's level shows its own."""
    risk = read_result(db, "portfolio_risk", run.run_id)
    lead = headline.headline_row(
        risk, level if level in set(risk["confidence"]) else headline.headline_level(risk["confidence"])
    )
    figures: dict[str, object] = {"run_id": run.run_id, "currency": reporting_currency_of(db, run.run_id)}
    for name in ("horizon_years", "confidence", "exposure", "expected_loss", "var", "cvar", "cvar_se"):
        figures[name] = float("nan") if lead is None else lead[name]
    allowances = read_result(db, "allowance_groups", run.run_id, dimension="grade")
    totals = read_result(
        db, "capital_totals", run.run_id, approach=stored_settings(db, run.run_id).get("capital_approach", "")
    )
    figures["allowance"] = allowances["allowance"].sum(min_count=1)
    figures["regulatory_capital"] = totals["capital"].sum(min_count=1)
    return figures


def _of_each(db: Database, name: str, runs: list[Run]) -> pd.DataFrame:
    """Exclusions are summed by step and reason."""
    tables = []
    for run in runs:
        rows = read_result(db, name, run.run_id)
        if name == "exclusions":
            groups = rows.groupby(["step", "reason"], as_index=False)
            rows = groups.agg(obligors=("obligor_id", "size"), exposure=("exposure", "sum"))
        tables.append(rows.assign(run_id=run.run_id, as_of=pd.Timestamp(run.as_of))[["run_id", "as_of", *rows]])
    return pd.concat(tables, ignore_index=True)


def _book_files(db: Database, run: Run) -> pd.DataFrame:
    """The files that brought the rows of the run's book. A load that reverts another has none."""
    with db.reading() as connection:
        day = latest_date(connection, "exposures", run.last_load_id, run.book_as_of or run.as_of)
    loads = f"SELECT DISTINCT load_id FROM input_exposures WHERE date = :day AND {visible(run.last_load_id)}"
    condition = f"run_id = :run AND coalesce(kind, 'exposures') = 'exposures' AND load_id IN ({loads})"
    return view_rows(db, "v_run_loads", condition, run=run.run_id, day=day or run.as_of)


def _setting_changes(db: Database, runs: pd.DataFrame) -> pd.DataFrame:
    """Each setting that a run had at another value than the run before it. The values are JSON, or empty if absent."""
    stored = view_rows(db, "v_run_settings", listed(runs["run_id"]))
    values = stored.pivot(index="name", columns="run_id", values="value")
    changes = []
    for earlier, later in pairwise(runs.itertuples()):
        old, new = values[earlier.run_id], values[later.run_id]
        for name in values.index[old.fillna("") != new.fillna("")]:
            changes.append((later.as_of, later.run_id, later.created_by, name, old[name], new[name]))
    return pd.DataFrame(changes, columns=["as_of", "run_id", "created_by", "name", "old_value", "new_value"])


def _load_tables(db: Database, last_load_id: int) -> dict[str, pd.DataFrame]:
    so_far = f"load_id <= {last_load_id}"
    loads = view_rows(db, "v_loads", so_far)
    rejected = db.frame(
        f"SELECT load_id, file, reason, count(*) AS rows FROM v_rejected_rows WHERE {so_far} GROUP BY 1, 2, 3"
    )
    return {
        "files": loads.merge(view_rows(db, "v_load_files", so_far), how="left").sort_values(["load_id", "position"]),
        "corrections": view_rows(db, "v_load_changes", f"{so_far} AND superseded > 0").sort_values(["load_id", "kind"]),
        "load_warnings": view_rows(db, "v_load_warnings", so_far).sort_values(["load_id", "position"]),
        "rejected": rejected.sort_values(["load_id", "file", "reason"]),
    }
