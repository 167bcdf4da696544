"""Gathers what a run's summary and report show."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from ... import headline
from ...errors import InputError
from ...reports.content import Report
from ...seeds.samples import BOOK_FOLDER
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, find_runs, read_result, read_runs, reporting_currency_of, stored_settings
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


def summary(db: Database, run: Run) -> Report:
    """The few tables that the terminal shows."""
    inputs = Inputs(db, run.last_load_id)
    tables = {name: read_result(db, name, run.run_id) for name in _IN_SUMMARY}
    tables["obligors"] = inputs.read("obligors")
    return Report(
        run_id=run.run_id,
        as_of=run.as_of,
        label=run.label,
        version=run.version,
        confidence=headline.headline_level(stored_settings(db, run.run_id)["confidence"]),
        book=whole_book(db, run),
        currency=reporting_currency_of(db, run.run_id),
        synthetic=is_synthetic(db),
        tables=tables,
        build=run.build,
        libraries=run.libraries,
    )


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
    notes = []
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
    """Write the page and the workbook of ``report_paths``. Returns their paths."""
    from ...reports.files import replacing
    from ...reports.html import page
    from ...reports.sections import sections
    from ...reports.workbook import write_report_workbook

    page_path, workbook_path = report_paths(out, named)
    report = full_report(db, settings, run, progress)
    parts = sections(report)
    with replacing(page_path) as partial:
        partial.write_text(page(report, parts), encoding="utf-8")
    write_report_workbook(workbook_path, report, parts)
    return [page_path, workbook_path]


def _run_tables(db: Database, run: Run, level: float) -> dict[str, pd.DataFrame]:
    tables = {name: read_result(db, name, run.run_id) for name in _IN_REPORT}
    shares = read_result(
        db, "risk_contributions", run.run_id, model=headline.MODEL, basis=headline.BASIS, confidence=level
    )
    tables["book"] = read_result(db, "book", run.run_id)
    tables["contributions"] = shares.merge(read_result(db, "exposures", run.run_id), on="exposure_id")
    loads = db.frame(
        "SELECT load_id, created_at, file, kind, rows_read, sha256 FROM v_run_loads WHERE run_id = :run "
        "ORDER BY load_id DESC, file",
        run=run.run_id,
    )
    tables["loads"] = loads.astype({"created_at": "datetime64[us]", "rows_read": float})
    return tables


def _history_tables(db: Database, run: Run, earlier: list[Run]) -> dict[str, pd.DataFrame]:
    stride = len(earlier) // _MOST_DATES + 1
    run_ids = {each.as_of: each.run_id for each in (run, *earlier[::stride])}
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
