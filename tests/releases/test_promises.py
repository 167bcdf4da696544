"""What was written against a release keeps working, and what a release wrote keeps opening.

Each folder here is one release, as record.py found it.
"""

import runpy
import shlex
import sqlite3
import subprocess
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy as sa
from support import ROOT, cli

import xtreme
from xtreme.builds import this_build
from xtreme.store import Database
from xtreme.store.revisions import LATEST, revision_of

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/surface.txt"))
SURFACE = runpy.run_path(str(HERE / "surface.py"))
RECORDED_SETTINGS = ["confidence=0.99", "quantile_levels=0.95", "scenarios=2048", "draws=200", "model_risk_laws=t:5"]
AS_RECORDED = [f"--set={text}" for text in (*RECORDED_SETTINGS, "min_returns=20", "min_sector_firms=2")]
SIMULATED = {"var", "cvar", "var_se", "cvar_se", "economic_capital", "capital", "cvar_contribution"}
SIMULATED |= {"loss", "exceedance", "multiple", "required_ratio", "buffer"}


def restore(release, address):
    with Database(address) as database:
        if database.path:
            with closing(sqlite3.connect(database.path)) as connection:
                connection.executescript((HERE / release / "sqlite.sql").read_text(encoding="utf-8"))
        else:
            with database.writing() as connection:
                connection.connection.cursor().execute((HERE / release / "postgres.sql").read_text(encoding="utf-8"))


def columns_of_views(address):
    with Database(address) as database, database.reading() as connection:
        views = sa.inspect(connection).get_view_names()
        return {view: list(connection.exec_driver_sql(f"SELECT * FROM {view} LIMIT 0").keys()) for view in views}


def rows_of_views(address, columns):
    with Database(address) as database, database.reading() as connection:
        return {
            view: Counter(connection.exec_driver_sql(f"SELECT {', '.join(names)} FROM {view}").all())
            for view, names in columns.items()
        }


def alembic(*arguments, succeeds=True):
    done = subprocess.run([sys.executable, "-m", "alembic", *arguments], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done.stdout + done.stderr


@pytest.mark.parametrize("release", RELEASES)
def test_the_released_surface_is_all_there(release):
    _, *released = (HERE / release / "surface.txt").read_text(encoding="utf-8").splitlines()
    assert SURFACE["broken_promises"](released, SURFACE["surface"]()) == []


def test_a_lost_flag_or_a_new_demand_breaks_the_promise_and_an_addition_does_not():
    released = ["f", "f: takes a", "f: takes b", "f: needs a"]
    current = ["f", "f: takes a", "f: takes c", "f: needs c", "g", "g: needs x"]
    assert SURFACE["broken_promises"](released, current) == ["f: needs c", "f: takes b"]
    assert "0.1.0" in RELEASES


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_database_upgrades_whole(release, db):
    restore(release, db)
    with Database(db) as database, database.writing() as connection:
        connection.exec_driver_sql("CREATE VIEW an_analysts_own AS SELECT run_id, status FROM v_runs")
    columns = columns_of_views(db)
    before = rows_of_views(db, columns)
    assert [view for view, rows in before.items() if not rows] == []

    refusal = cli("status", "--db", db, code=2).err
    assert "back it up first: xtreme db backup" in refusal
    assert rows_of_views(db, columns) == before
    program, *the_one_command = shlex.split(refusal.splitlines()[1])
    assert program == "xtreme"
    cli(*the_one_command)
    assert rows_of_views(db, columns) == before
    columns_now = columns_of_views(db)
    assert {view: columns_now[view][: len(names)] for view, names in columns.items()} == columns


@pytest.mark.parametrize("release", RELEASES)
def test_a_releases_runs_are_reported_as_they_stand_and_never_reused(release, db):
    restore(release, db)
    cli("db", "upgrade", "--db", db)
    cli("report", "--as-of", "2020-12-31", "--db", db)
    assert f"Xtreme Credit {release}" in Path("xtreme-report.html").read_text(encoding="utf-8")
    backfill = ["backfill", "--from", "2020-12-31", "--to", "2020-12-31", "--format", "csv", "--db", db, *AS_RECORDED]
    assert [cli(*backfill).rows["outcome"].item() for _ in range(2)] == ["computed", "kept"]
    runs = xtreme.query("select * from v_runs where as_of = '2020-12-31' order by run_id", db=db)
    assert list(runs["version"]) == [release, xtreme.__version__] and runs["build"].iloc[-1] == this_build().id
    settings = xtreme.query("select * from v_run_settings", db=db).pivot(index="name", columns="run_id", values="value")
    then, now = (settings[run_id] for run_id in runs["run_id"])
    assert then.dropna().equals(now[then.notna()])


def test_this_build_computes_what_0_1_0_did_but_for_what_the_upgrade_notes_list():
    restore("0.1.0", "xtreme.db")
    cli("db", "upgrade")
    for run_id in (1, 2, 3):
        done = cli("replay", run_id, "--format", "csv", code=1)
        assert "made by Xtreme Credit 0.1.0 (which recorded no build id)" in done.err
        moved = done.rows[done.rows["kind"].isin(["real", "only stored"]) & (done.rows["view"] != "v_watchlist")]
        assert set(moved["column"]) <= SIMULATED
        risk = done.rows.query("view == 'v_portfolio_risk' and row.str.contains('copula')").set_index("row")
        errors = risk.loc[risk["column"] == "cvar_se", ["stored", "replayed"]].astype(float)
        change = risk.loc[risk["column"] == "cvar", "difference"]
        assert len(change) and (change.abs() < 3.5 * errors.pow(2).sum(axis=1) ** 0.5).all()
        assert not moved["row"].str.contains("historical|monte_carlo").any()


def test_the_plain_alembic_command(db):
    restore("0.1.0", db)
    columns = columns_of_views(db)
    before = rows_of_views(db, columns)
    assert "0004" in alembic("-x", f"db={db}", "current")
    said = alembic("-x", f"db={db}", "upgrade", "head")
    with Database(db) as database:
        assert revision_of(database) == LATEST and ("Backed up" in said) == bool(database.path)
    assert rows_of_views(db, columns) == before
    assert xtreme.query("select build from v_runs", db=db)["build"].isna().all()


def test_alembic_finds_the_database_as_xtreme_does_and_never_goes_back(monkeypatch, tmp_path):
    monkeypatch.setenv("XTREME_DB", str(tmp_path / "new.db"))
    alembic("upgrade", "head")
    assert "restore the backup" in alembic("downgrade", "-1", succeeds=False)
    assert xtreme.query("select * from v_runs").empty
