"""The demo: a synthetic book through the whole product, in a database of its own."""

import io
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ..dates import year_end
from ..errors import InputError
from ..reports.content import Report
from ..reports.reviews import shifts_table
from ..seeds.demo import demo_book
from ..seeds.samples import write_samples
from ..settings import Settings
from ..sources import NamedBytes, ReadOptions
from ..store import Database, open_database
from ..store.revisions import LATEST, revision_of, upgrade
from .intake.importing import import_sources
from .intake.requests import Request
from .logs import log
from .progress import Progress, quiet
from .review.backtest import BacktestPlan, run_backtest
from .review.reporting import SYNTHETIC_PREFIX, report_paths, summary, write_report
from .review.stored import chosen_run
from .review.study import StudyPlan, run_study

FIRST_YEAR = 2000
LAST_YEAR = 2012
_SCENARIOS = 25_000  # fewer than usual, to be quick
_DRAWS = 5000
_TIER1_CAPITAL = 400_000_000
_SETTINGS_FILE = f"""# Commands run in this folder use the demo's synthetic database, with the demo's settings.
db = "demo.db"
scenarios = {_SCENARIOS}
draws = {_DRAWS}
tier1_capital = {_TIER1_CAPITAL}
"""
_CYCLE_COLUMNS = {
    # Each is a model, a basis, a method and a measure of v_study_series.
    "cvar_95_ttc_pct": ("xtreme_t", "ttc", "copula", "cvar"),
    "cvar_95_pit_pct": ("xtreme_t", "pit", "copula", "cvar"),
    "dd": ("xtreme_s", "", "historical", "book_dd"),
    "cdd": ("xtreme_s", "", "historical", "book_cdd"),
    "cds_spread_pct": ("indicator", "", "", "cds_spread"),
    "charge_off_pct": ("indicator", "", "", "charge_off"),
}


class Demo(NamedTuple):
    """What the demo has to show."""

    last_run: Report
    cycle: pd.DataFrame
    """A row for each year end."""
    forecasts: pd.DataFrame
    """A row for each year that was backtested."""
    database: Path
    page: Path


def run_demo(folder: Path, firms: int = 380, progress: Progress = quiet) -> Demo:
    """Invent a book, import it, study and backtest its years, and report on the last."""
    database = folder / "demo.db"
    # Never the user's own settings: neither xtreme.toml nor XTREME_DB is read.
    settings = Settings(db=str(database), scenarios=_SCENARIOS, draws=_DRAWS, tier1_capital=_TIER1_CAPITAL)
    prefix = f"{SYNTHETIC_PREFIX}{firms}-firms/"
    folder.mkdir(parents=True, exist_ok=True)
    _take_over(database, prefix)
    page, _ = report_paths(folder / "report.html")
    _write_settings_file(folder)

    progress("inventing the firms")
    book = demo_book(0, firms, FIRST_YEAR, LAST_YEAR, bank_terms=True)
    for path in write_samples(folder, book):
        log.warning("Warning: %s differs from the demo's own, and was left as it is", path)
    requests = [
        Request(NamedBytes(f"{prefix}{kind}", _parquet(rows)), kind, ReadOptions()) for kind, rows in book.items()
    ]
    progress("importing")
    import_sources(settings, requests)
    with open_database(settings.db) as db:
        study = run_study(db, settings, StudyPlan(FIRST_YEAR, LAST_YEAR), progress)
        plan = BacktestPlan(FIRST_YEAR + 1, LAST_YEAR)
        backtest = run_backtest(db, settings, plan, lambda year: progress(f"backtest {year}"))
        run = chosen_run(db, year_end(LAST_YEAR), None)
        write_report(db, settings, run, page, lambda _: progress("report"))
        forecasts = shifts_table(backtest.tables["cycle_backtest"])
        return Demo(summary(db, run), _cycle(study.tables["study_series"]), forecasts, database, page)


def _take_over(database: Path, prefix: str) -> None:
    """Refuse a database that holds anything but this demo's inputs. One left by an earlier release is upgraded."""
    if not database.exists() or database.stat().st_size == 0:
        return
    with Database(str(database)) as db:
        revision = revision_of(db)
        if revision is None or not _holds_only(db, prefix):
            raise InputError(
                f"{db} holds other data than this demo's, so it was left alone; give --folder another place"
            )
        if revision != LATEST:
            upgrade(db)


def _holds_only(db: Database, prefix: str) -> bool:
    files = db.frame("SELECT file FROM load_files")["file"]
    return all(name.startswith(prefix) for name in files)


def _write_settings_file(folder: Path) -> None:
    """Only in a folder of the demo's own, so that it never turns the user's commands away from their database."""
    others = [path for path in folder.iterdir() if not path.name.startswith(("demo.db", "report.", "synthetic-"))]
    if not others and folder.resolve() != Path.cwd().resolve():
        (folder / "xtreme.toml").write_text(_SETTINGS_FILE, encoding="utf-8")


def _parquet(rows: pd.DataFrame) -> bytes:
    data = io.BytesIO()
    rows.to_parquet(data, index=False)
    return data.getvalue()


def _cycle(series: pd.DataFrame) -> pd.DataFrame:
    by_date = series.pivot(index="as_of", columns=["model", "basis", "method", "measure"], values="value")
    table = pd.DataFrame({name: by_date[key] for name, key in _CYCLE_COLUMNS.items()})
    return table.round({"dd": 1, "cdd": 1}).reset_index()
