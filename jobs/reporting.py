"""Gathers what a run's summary and report show."""

from pathlib import Path

import pandas as pd

from ..errors import InputError
from ..reports.content import Report
from ..settings import Settings
from ..store import Database, Inputs
from ..store.runs import Run, find_runs, read_result, read_runs, stored_settings
from .audit import explain
from .checks import headline
from .running import Progress, quiet

SYNTHETIC = "synthetic:"
"""How the demo's sources are named, which marks everything made from them."""
_SUMMARY = (
    "portfolio_risk",
    "portfolio_distance",
    "capital_buffers",
    "exclusions",
    "findings",
    "run_steps",
    "watchlist",
)
_FURTHER = ("loss_distribution", "group_contributions", "concentration", "run_matrices", "model_risk", "run_settings")
_MOST_DATES = 160


def is_synthetic(db: Database) -> bool:
    return not db.frame("SELECT 1 FROM load_files WHERE file LIKE :mark LIMIT 1", mark=f"{SYNTHETIC}%").empty


def summary(db: Database, run: Run) -> Report:
    levels = stored_settings(db, run.run_id)["confidence"]
    tables = {name: read_result(db, name, run.run_id) for name in _SUMMARY}
    inputs = Inputs(db, run.last_load_id)
    book = inputs.latest("exposures", run.book_as_of or run.as_of)["amount"].sum()
    tables["obligors"] = inputs.read("obligors")
    level = min(levels, key=lambda level: abs(level - 0.99))
    return Report(run.run_id, run.as_of, run.label, run.version, level, float(book), is_synthetic(db), tables)


def _latest_review(db: Database, owner: str, table: str, run: Run, rule: str) -> int | None:
    """The newest study or backtest that covers no year after the run's."""
    query = f"SELECT max({owner}_id) FROM {table} WHERE last_year <= :year AND {rule}"
    found = db.frame(query, year=run.as_of.year, label=run.label).dropna()
    return int(found.iat[0, 0]) if len(found) else None


def full_report(db: Database, settings: Settings, run: Run, progress: Progress = quiet) -> Report:
    report = summary(db, run)
    tables, level = report.tables, report.confidence
    tables |= {name: read_result(db, name, run.run_id) for name in _FURTHER}
    shares = read_result(db, "risk_contributions", run.run_id, model="xtreme_t", basis="ttc", confidence=level)
    tables["contributions"] = shares.merge(read_result(db, "exposures", run.run_id), on="exposure_id")
    earlier = find_runs(db, label=run.label, before=run.as_of)
    for before in earlier[:1]:
        tables["previous_risk"] = read_runs(db, "portfolio_risk", {before.as_of: before.run_id})
        if all(headline(tables[name], level) is not None for name in ("portfolio_risk", "previous_risk")):
            try:
                tables["change"] = explain(db, settings, [before, run], confidence=level, progress=progress)
            except InputError as error:
                report.notes.append(f"The change since {before.as_of} is not explained: {error}")
    dates = {each.as_of: each.run_id for each in (run, *earlier[:: len(earlier) // _MOST_DATES + 1])}
    tables["sector_history"] = read_runs(db, "sector_distance", dates, model="xtreme_s", method="historical")
    tables["buffers"] = db.frame("SELECT * FROM v_countercyclical_buffers WHERE label = :label", label=run.label)
    tables["buffers"] = tables["buffers"][tables["buffers"]["run_id"] == run.run_id]
    if study := _latest_review(db, "study", "studies", run, "label = :label"):
        tables |= {name: read_result(db, name, study) for name in ("correlations", "study_series")}
    if backtest := _latest_review(db, "backtest", "backtests", run, "1 = 1"):
        tables |= {
            name: read_result(db, name, backtest)
            for name in ("pd_backtest", "var_backtest", "backtest_tests", "discrimination")
        }
    loads = (
        "SELECT load_id, created_at, file, kind, rows_read, sha256 FROM v_run_loads WHERE run_id = :run "
        "ORDER BY 1 DESC, 3"
    )
    tables["loads"] = db.frame(loads, run=run.run_id).astype({"created_at": "datetime64[us]", "rows_read": float})
    return report


def write_report(db: Database, settings: Settings, run: Run, out: Path, progress: Progress = quiet) -> list[Path]:
    """The page, and beside it the workbook."""
    from ..reports.html import page
    from ..reports.sections import sections
    from ..reports.tables import replacing, write_workbook

    if out.suffix.lower() not in (".html", ".htm", ".xlsx") or not out.parent.is_dir():
        raise InputError(f"--out {out}: name a .html or .xlsx file in a folder that exists")
    report = full_report(db, settings, run, progress)
    parts = sections(report)
    paths = [out.with_suffix(".html") if out.suffix.lower() == ".xlsx" else out, out.with_suffix(".xlsx")]
    with replacing(paths[0]) as partial:
        partial.write_text(page(report, parts), encoding="utf-8")
    about = {"as_of": pd.Timestamp(run.as_of), "label": run.label, "run_id": run.run_id, "version": run.version}
    about |= {"data": "SYNTHETIC: the firms are invented"} if report.synthetic else {}
    sheets = {"About": pd.DataFrame([about])} | {table.title: table.rows for part in parts for table in part.tables}
    write_workbook(paths[1], {name: (list(rows), [rows.itertuples(index=False)]) for name, rows in sheets.items()})
    return paths
