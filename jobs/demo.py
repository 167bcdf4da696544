"""The demo: a synthetic book through the whole product, in a database of its own."""

import io
from datetime import date
from pathlib import Path

import pandas as pd

from ..errors import InputError
from ..seeds.demo import demo_book
from ..settings import Settings
from ..sources import ReadOptions
from ..store import Database, open_database
from ..store.revisions import revision_of
from .backtest import run_backtest
from .importing import Request, import_sources
from .reporting import SYNTHETIC, write_report
from .running import Progress, chosen_run, quiet
from .study import run_study

FIRST_YEAR, LAST_YEAR = 2000, 2012


def demo_settings(folder: Path) -> Settings:
    """Never the user's own: neither xtreme.toml nor XTREME_DB is read. Fewer draws make it quick."""
    return Settings(db=str(folder / "demo.db"), scenarios=25_000, draws=5000)


def run_demo(folder: Path, firms: int = 380, progress: Progress = quiet) -> tuple[Database, list[Path], pd.DataFrame]:
    """The database, the report's files, and a table of the years."""
    settings = demo_settings(folder)
    folder.mkdir(parents=True, exist_ok=True)
    progress("inventing the firms")
    requests: list[Request] = []
    for kind, frame in demo_book(0, firms, FIRST_YEAR, LAST_YEAR).items():
        frame.to_parquet(data := io.BytesIO(), index=False)
        requests.append(((f"{SYNTHETIC}{firms}-firms/{kind}", data.getvalue()), kind, ReadOptions()))
    with Database(settings.db) as db:
        if db.path and db.path.exists() and db.path.stat().st_size:
            files = set(db.frame("SELECT file FROM load_files")["file"]) if revision_of(db) else {""}
            if not all(name.startswith(f"{SYNTHETIC}{firms}-firms/") for name in files):
                raise InputError(
                    f"{db} holds other data than this demo's, so it was left alone; give --folder another place"
                )
    progress("importing")
    import_sources(settings, requests)
    db = open_database(settings.db)
    series = run_study(db, settings, FIRST_YEAR, LAST_YEAR, progress=progress).tables["study_series"]
    run_backtest(db, settings, FIRST_YEAR + 1, LAST_YEAR, progress=lambda year: progress(f"backtest {year}"))
    run = chosen_run(db, date(LAST_YEAR, 12, 31), None)
    return db, write_report(db, settings, run, folder / "report.html", lambda _: progress("report")), _cycle(series)


def _cycle(series: pd.DataFrame) -> pd.DataFrame:
    table = series.pivot(index="as_of", columns=["model", "basis", "method", "measure"], values="value")
    shown = {
        "cvar_95_ttc_pct": ("xtreme_t", "ttc", "copula", "cvar"),
        "cvar_95_pit_pct": ("xtreme_t", "pit", "copula", "cvar"),
        "dd": ("xtreme_s", "", "historical", "book_dd"),
        "cdd": ("xtreme_s", "", "historical", "book_cdd"),
        "cds_spread_pct": ("indicator", "", "", "cds_spread"),
        "charge_off_pct": ("indicator", "", "", "charge_off"),
    }
    return pd.DataFrame({name: table[key] for name, key in shown.items()}).round({"dd": 1, "cdd": 1}).reset_index()
