"""Gathers what a run's summary and report show."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ... import headline
from ...errors import InputError
from ...reports.content import Document, Report
from ...seeds.samples import BOOK_FOLDER
from ...settings import Settings
from ...store import Database, Inputs
from ...store.approvals import later_corrections
from ...store.bulk import typed
from ...store.runs import Run, find_runs, read_result, read_runs, reporting_currency_of, stored_settings
from ...store.schema.views import VIEWS
from ..progress import Progress, quiet
from .book_size import whole_book
from .explain import Figure, explain

SYNTHETIC_PREFIX = "synthetic:"
"""How the demo's sources are named, which marks everything made from them."""
_IN_SUMMARY = (
    "reconciliation",
    "exchange_rates",
    "portfolio_risk",
    "portfolio_distance",
    "capital_buffers",
    "exclusions",
    "findings",
    "run_steps",
    "watchlist",
    "run_settings",
    "cycle_forecast",
    "allowance_groups",
    "allowance_outlooks",
    "capital_totals",
)
_OF_OUTLOOK = ("allowance_movements", "scenario_link", "projections", "projected_grades")
_IN_REPORT = (
    "loss_distribution",
    "group_contributions",
    "concentration",
    "run_matrices",
    "model_risk",
    "cycle_history",
    "early_warning",
    "allowances",
    "capital_groups",
    "capital_rules",
    "large_exposures",
    *_OF_OUTLOOK,
)
_OF_STUDY = ("correlations", "study_differences", "study_pairs", "study_influence", "study_series")
_OF_BACKTEST = (
    "pd_backtest",
    "var_backtest",
    "backtest_tests",
    "discrimination",
    "cycle_backtest",
    "downgrade_backtest",
)
_MOST_DATES = 160
"""In a chart over time. A longer history is thinned evenly."""


def is_synthetic(db: Database) -> bool:
    """Whether any of the database's inputs came from the demo."""
    query = "SELECT 1 FROM load_files WHERE file LIKE :source OR file LIKE :sample LIMIT 1"
    return not db.frame(query, source=f"{SYNTHETIC_PREFIX}%", sample=f"%{BOOK_FOLDER}%").empty


def heading(db: Database, run: Run) -> Report:
    """The facts about the run, with no table."""
    return Report(
        run_id=run.run_id,
        as_of=run.as_of,
        label=run.label,
        version=run.version,
        confidence=headline.headline_level(stored_settings(db, run.run_id)["confidence"]),
        book=whole_book(db, run),
        currency=reporting_currency_of(db, run.run_id),
        synthetic=is_synthetic(db),
        tables={},
        build=run.build,
        libraries=run.libraries,
    )


def summary(db: Database, run: Run) -> Report:
    """The few tables that the terminal shows."""
    tables = {name: read_result(db, name, run.run_id) for name in _IN_SUMMARY}
    return replace(heading(db, run), tables=tables | {"obligors": Inputs(db, run.last_load_id).read("obligors")})


def outlook_summary(db: Database, run: Run) -> Report:
    """The summary, with the allowance's movement and the projections."""
    report = summary(db, run)
    return replace(report, tables=report.tables | {name: read_result(db, name, run.run_id) for name in _OF_OUTLOOK})


def full_report(db: Database, settings: Settings, run: Run, progress: Progress = quiet) -> Report:
    """The summary, with the run's detail, its change since the label's previous date, and the latest reviews."""
    report = summary(db, run)
    level = report.confidence
    earlier = find_runs(db, label=run.label, before=run.as_of)
    tables = report.tables | _run_tables(db, run, level) | _history_tables(db, run, earlier) | _review_tables(db, run)
    corrections = later_corrections(db, run.run_id)
    notes = [f"Load {each} has changed this approved run's inputs; see v_run_restatements" for each in corrections]
    [shown] = find_runs(db, label=run.label, as_of=run.as_of)
    if shown.run_id != run.run_id:
        notes.append(f"Run {shown.run_id} has since taken this run's place, so its RWA by borrower is not shown")
    if earlier:
        previous = earlier[0]
        tables["previous_risk"] = read_runs(db, "portfolio_risk", {previous.as_of: previous.run_id})
        now = headline.headline_row(tables["portfolio_risk"], level)
        then = headline.headline_row(tables["previous_risk"], level)
        if now is not None and then is not None:
            try:
                tables["change"] = explain(db, settings, previous, run, Figure(confidence=level), progress)
            except InputError as error:
                notes.append(f"The change since {previous.as_of} is not explained: {error}")
    return replace(report, tables=tables, notes=notes)


def report_paths(out: Path, named: bool = False) -> tuple[Path, Path]:
    """The page and the workbook beside it, of which ``out`` is one.

    Each may replace only an earlier report; but ``out`` may replace any file, if it was ``named`` by the user.
    """
    from ...reports.earlier import is_report

    if out.suffix.lower() not in (".html", ".htm", ".xlsx") or not out.parent.is_dir():
        raise InputError(f"--out {out}: name a .html or .xlsx file in a folder that exists")
    if out.suffix.lower() == ".xlsx":
        page, workbook = out.with_suffix(".html"), out
    else:
        page, workbook = out, out.with_suffix(".xlsx")
    for path in (page, workbook):
        user_named_it = named and path == out
        if path.exists() and not user_named_it and not is_report(path):
            raise InputError(
                f"the report would replace {path}, which is not an earlier report, so nothing was written. "
                "Move that file, or write the report elsewhere"
            )
    return page, workbook


def write_report(
    db: Database, settings: Settings, run: Run, out: Path, progress: Progress = quiet, named: bool = False
) -> list[Path]:
    """Write the run's page and workbook. Returns their paths."""
    from ...reports.sections import run_document

    paths = report_paths(out, named)
    return write_document(run_document(full_report(db, settings, run, progress)), paths)


def write_document(document: Document, paths: tuple[Path, Path]) -> list[Path]:
    """To the page and the workbook that ``report_paths`` gave."""
    from ...reports.files import replacing
    from ...reports.html import page
    from ...reports.workbook import write_report_workbook

    page_path, workbook_path = paths
    with replacing(page_path) as partial:
        partial.write_text(page(document), encoding="utf-8")
    write_report_workbook(workbook_path, document.report, document.sections)
    return [page_path, workbook_path]


def view_rows(db: Database, view: str, condition: str, **parameters: Any) -> pd.DataFrame:
    """The rows of a view that meet an SQL condition, in their declared types."""
    rows = db.frame(f"SELECT * FROM {view} WHERE {condition}", **parameters)
    moments = {
        each.name: pd.to_datetime(rows[each.name], format="ISO8601")
        for each in VIEWS[view].columns
        if each.type == "timestamp"
    }
    return typed(rows, (), [each for each in VIEWS[view].columns if each.name not in moments]).assign(**moments)[
        list(rows)
    ]


def thinned(runs: list[Run], most: int) -> list[Run]:
    """An even choice of no more than so many."""
    return runs[:: len(runs) // most + 1]


def listed(run_ids: Iterable[int]) -> str:
    """An SQL condition for the rows of these runs."""
    return f"run_id IN ({', '.join(map(str, run_ids))})"


def _run_tables(db: Database, run: Run, level: float) -> dict[str, pd.DataFrame]:
    tables = {name: read_result(db, name, run.run_id) for name in _IN_REPORT}
    shares = read_result(
        db, "risk_contributions", run.run_id, model=headline.MODEL, basis=headline.BASIS, confidence=level
    )
    tables["book"] = read_result(db, "book", run.run_id)
    tables["risk_weights"] = _leading_weights(db, run)
    tables["approvals"] = view_rows(db, "v_approvals", listed([run.run_id])).sort_values("approved_at")
    tables["contributions"] = shares.merge(read_result(db, "exposures", run.run_id), on="exposure_id")
    loads = db.frame(
        "SELECT load_id, created_at, created_by, file, kind, rows_read, sha256 FROM v_run_loads WHERE run_id = :run "
        "ORDER BY load_id DESC, file",
        run=run.run_id,
    )
    tables["loads"] = loads.astype({"created_at": "datetime64[us]", "rows_read": float})
    return tables


def _leading_weights(db: Database, run: Run) -> pd.DataFrame:
    """By exposure_id, the rwa under the run's own approach."""
    approach = stored_settings(db, run.run_id).get("capital_approach", "")
    query = "SELECT exposure_id, rwa FROM v_regulatory_capital WHERE run_id = :run AND approach = :approach"
    return db.frame(query, run=run.run_id, approach=approach).astype({"exposure_id": "str", "rwa": float})


def _history_tables(db: Database, run: Run, earlier: list[Run]) -> dict[str, pd.DataFrame]:
    run_ids = {each.as_of: each.run_id for each in (run, *thinned(earlier, _MOST_DATES))}
    buffers = db.frame("SELECT * FROM v_countercyclical_buffers WHERE label = :label", label=run.label)
    return {
        "sector_history": read_runs(
            db, "sector_distance", run_ids, model=headline.DISTANCE_MODEL, method=headline.DISTANCE_METHOD
        ),
        "buffers": buffers[buffers["run_id"] == run.run_id],
    }


def _review_tables(db: Database, run: Run) -> dict[str, pd.DataFrame]:
    """Of the label's newest study, and of the newest backtest, that cover no year after the run's."""
    year = run.as_of.year
    studies = db.frame(
        "SELECT max(study_id) AS id FROM studies WHERE last_year <= :year AND label = :label",
        year=year,
        label=run.label,
    )
    backtests = db.frame("SELECT max(backtest_id) AS id FROM backtests WHERE last_year <= :year", year=year)
    study_id = studies["id"].iloc[0]
    backtest_id = backtests["id"].iloc[0]
    tables = {}
    if pd.notna(study_id):
        tables.update({name: read_result(db, name, int(study_id)) for name in _OF_STUDY})
    if pd.notna(backtest_id):
        tables.update({name: read_result(db, name, int(backtest_id)) for name in _OF_BACKTEST})
    return tables
