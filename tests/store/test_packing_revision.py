"""Revision 0012, which moves every run's rows by exposure into other tables."""

import runpy
import shutil
import signal
import subprocess
import sys
import uuid
from datetime import date, datetime
from pathlib import Path

import pytest
import sqlalchemy as sa
from made_up_run import KEYS, assert_gives_back, made_up_run
from support import ROOT, cli

import xtreme
from xtreme.errors import InputError
from xtreme.store import Database, room
from xtreme.store.revisions import LATEST, revision_of, runs_to_pack, upgrade

WHOLE = made_up_run()
RUNS = {
    1: WHOLE,
    2: {
        name: rows
        for name, rows in made_up_run(levels=(0.99,), grades=2, seed=1).items()
        if name not in ("book", "allowances")
    },
    3: {},
    4: {"book": WHOLE["book"]},
}
"""A whole run, one of release 0.1.0, a pruned one, and one that valued nothing."""
DIE_AT = """
import os, signal, sys
import sqlalchemy as sa
from xtreme.store import Database, revisions

address, words, count = sys.argv[1:]
seen = []

@sa.event.listens_for(sa.Engine, "after_cursor_execute")
def die(connection, cursor, statement, *_):
    if statement.startswith("BEGIN"):  # so that SQLite writes to its log what is not yet committed
        cursor.execute("PRAGMA cache_spill = 1")
    if words in statement:
        seen.append(statement)
    if len(seen) == int(count):
        os.kill(os.getpid(), signal.SIGKILL)

revisions.upgrade(Database(address))
"""


def execute(address, *statements):
    with Database(address) as database, database.writing() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)


def old_database(address):
    with Database(address) as database:
        upgrade(database, "0011")
        with database.writing() as connection:

            def insert(name, rows):
                connection.execute(sa.Table(name, sa.MetaData(), autoload_with=connection).insert(), rows)

            insert("loads", [{"load_id": 1, "created_at": datetime(2012, 1, 1), "version": "1"}])
            facts = {"label": "official", "status": "succeeded", "started_at": datetime(2012, 1, 1), "seed": 0}
            facts |= {"last_load_id": 1, "version": "1", "fingerprint": "", "pruned": 0}
            dated = [{"run_id": run_id, "as_of": date(2012, run_id, 1), "label": "official"} for run_id in RUNS]
            insert("runs", [facts | run for run in dated])
            insert("latest_runs", dated)
            for name in KEYS:
                frames = [results[name].assign(run_id=run_id) for run_id, results in RUNS.items() if name in results]
                frames = [rows.astype(object).where(rows.notna(), None) for rows in frames]
                insert(f"run_{name}", [row for rows in frames for row in rows.to_dict("records")])
    return address


def old_rows(address):
    with Database(address) as database, database.reading() as connection:
        assert not sa.inspect(connection).has_table("run_book_rows") and revision_of(database) == "0011"
        return [set(connection.exec_driver_sql(f"SELECT * FROM run_{name}")) for name in KEYS]


def test_a_killed_upgrade_loses_nothing_and_the_next_moves_every_run(db):
    before = old_rows(old_database(db))
    for words, count in [("INSERT INTO run_revaluation_sheets", 3), ("DROP TABLE run_risk_contributions", 1)]:
        killed = subprocess.run([sys.executable, "-c", DIE_AT, db, words, str(count)], capture_output=True)
        assert killed.returncode == -signal.SIGKILL, killed.stderr
        assert old_rows(db) == before

    told = []
    with Database(db) as database:
        assert runs_to_pack(database) == len(RUNS)
        upgrade(database, progress=told.append)
        sheets = database.frame("SELECT DISTINCT sheet FROM run_contribution_sheets WHERE run_id = 1")
    assert told == [f"packing run {run} of 4, of 2012-0{run}-01" for run in RUNS]
    for run_id, results in RUNS.items():
        assert_gives_back(db, run_id, results)
    assert len(sheets) == 3 * 2 + 1  # each basis takes two for its four levels, and Xtreme-i differs in one


def test_what_could_not_be_moved_whole_is_refused_untouched(db):
    old_database(db)
    cases = {
        "disagree about the exposure SYN-L0000003": (
            "UPDATE run_exposures SET lgd = -lgd WHERE run_id = 1 AND exposure_id = 'SYN-L0000003'"
        ),
        "the rows of run_risk_contributions do not fit": (
            "UPDATE run_risk_contributions SET expected_loss = -expected_loss WHERE run_id = 1 AND confidence = 0.95"
        ),
        "the rows of run_revaluations do not fit": "UPDATE run_exposures SET run_id = -run_id WHERE abs(run_id) = 2",
    }
    for message, change_and_change_back in cases.items():
        execute(db, change_and_change_back)
        before = old_rows(db)
        with Database(db) as database, pytest.raises(InputError, match=message):
            upgrade(database)
        assert old_rows(db) == before
        execute(db, change_and_change_back)
    execute(db, "CREATE VIEW mine AS SELECT r.as_of, t.value FROM runs r, run_revaluations t")
    assert "which these views read: mine." in cli("db", "upgrade", "--db", db, code=2).err


def test_an_analysts_views_and_grants_survive(db):
    role = f"xtreme_test_{uuid.uuid4().hex[:12]}"
    runpy.run_path(str(ROOT / "tests/releases/test_promises.py"))["restore"]("0.1.0", db)
    execute(
        db,
        "CREATE VIEW mine AS SELECT c.*, v.value, e.lgd FROM v_risk_contributions c JOIN v_revaluations v "
        "USING (run_id, exposure_id) JOIN v_exposures e USING (run_id, exposure_id)",
    )
    query = (
        "SELECT run_id, exposure_id, model, basis, cvar_contribution, value, lgd FROM mine ORDER BY 1, 2, 3, 4, 5, 6"
    )
    with Database(db) as database:
        before = database.frame(query)
        if not database.path:
            execute(db, f"CREATE ROLE {role}", f"GRANT SELECT ON mine, v_revaluations TO {role}")
        try:
            cli("db", "upgrade", "--db", db)
            assert len(before) and database.frame(query).equals(before)
            if not database.path:
                execute(db, f"SET LOCAL ROLE {role}", "SELECT * FROM mine", "SELECT * FROM v_revaluations")
        finally:
            if not database.path:
                execute(db, f"DROP OWNED BY {role}", f"DROP ROLE {role}")


def leave_free(monkeypatch, size):
    usage = shutil.disk_usage(Path.cwd())
    monkeypatch.setattr(room.shutil, "disk_usage", lambda _: usage._replace(free=size))


def test_a_file_needs_twice_its_size_free(monkeypatch):
    size = Path(old_database("xtreme.db")).stat().st_size
    leave_free(monkeypatch, 1.9 * size)
    refusal = cli("db", "upgrade", code=2).err
    assert f"needs about {2 * size / 1e6:.1f} MB free in {Path.cwd()}, for the backup" in refusal
    assert old_rows("xtreme.db") and not list(Path.cwd().glob("*.backup"))
    assert "VACUUM" in cli("db", "upgrade", "--no-space-check").err
    leave_free(monkeypatch, 0)
    assert f"at revision {LATEST}" in cli("db", "upgrade").out and len(xtreme.query("select * from v_book"))


def test_a_servers_disk_is_checked_if_it_is_here_and_else_the_need_is_told(new_database, monkeypatch, tmp_path):
    address = old_database(new_database("postgres"))
    leave_free(monkeypatch, 1000)
    monkeypatch.setattr(room, "_server_folder", lambda _: tmp_path)
    assert f"free in {tmp_path}, for the new tables" in cli("db", "upgrade", "--db", address, code=2).err
    monkeypatch.undo()
    monkeypatch.setattr(room, "_THIS_MACHINE", ())
    assert "cannot be seen from here. It needs about" in cli("db", "upgrade", "--db", address).err
