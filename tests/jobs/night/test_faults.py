"""Real processes are killed, cut off and starved of disk while an analyst reads. Nobody may see half a result."""

import json
import resource
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest
import sqlalchemy as sa
from support import QUICK, as_options, assert_same_results, cli, load, results_of, small_book, spawn, wait_for

import xtreme
from xtreme.errors import TransientError
from xtreme.store import Database

DAY = "2008-12-31"
SETTINGS = QUICK | {"confidence": 0.99, "threads": 2}
RUN = ["run", "--as-of", DAY, *as_options(SETTINGS)]
# The real command, in a process that dies or pauses just before its n-th write, commit or reading of spreads.
# In a run the third of these lies in the middle of the calculation, outside any transaction.
# A pause waits for input: a process stopped by a signal can bring a hang-up on its whole process group.
INTERRUPTED = """
import itertools, os, signal, sys
import sqlalchemy as sa
from xtreme.cli import main
from xtreme.store import Inputs, bulk

fault, at, *arguments = sys.argv[1:]
count, read = itertools.count(1), Inputs.read
def step(*_):
    if next(count) != int(at):
        return
    if fault == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    print("paused", flush=True)
    sys.stdin.readline()
def after_a_step(write):
    return lambda *arguments, **options: step() or write(*arguments, **options)
def step_and_read(self, kind, *arguments, **options):
    if kind == "spreads":
        step()
    return read(self, kind, *arguments, **options)
bulk.write, bulk.write_compactly = after_a_step(bulk.write), after_a_step(bulk.write_compactly)
Inputs.read = step_and_read
sa.event.listen(sa.Engine, "commit", step)
main(arguments)
"""
# A whole night; one for each step, killed as that step begins; and a whole night again. To save time those between
# are forks, which are given the first night's inputs and its steps' outcomes.
KILLED_AT_EACH_STEP = """
import functools, json, os, signal, sys
from datetime import date
from unittest.mock import patch
from xtreme.jobs.night import journal, recipe, running
from xtreme.settings import Settings
from xtreme.store import open_database

settings, steps, known = Settings(**json.loads(sys.argv[1])), [], {}
def night(progress):
    with open_database(settings.db) as db:
        running.run_and_refresh(db, recipe.Recipe(settings, date.fromisoformat(sys.argv[2])), None, progress)
def once(function):
    @functools.wraps(function)
    def recalled(*values, **named):
        if function not in known:
            known[function] = function(*values, **named)
        return known[function]
    return recalled
take = journal.Journal.take
def take_once(self, step, *values, **named):
    return take(self, once(step), *values, **named)
with patch.object(journal.Journal, "take", take_once), patch.object(running, "read_night", once(running.read_night)):
    night(steps.append)
    for fatal in steps:
        if not os.fork():
            night(lambda step: step == fatal and os.kill(os.getpid(), signal.SIGKILL))
            os._exit(0)
        print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
night(steps.append)
"""


def interrupted(fault, at, *arguments):
    command = [sys.executable, "-c", INTERRUPTED, fault, *map(str, (at, *arguments))]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def kill(at, *arguments):
    process = interrupted("die", at, *arguments)
    output = process.communicate(timeout=120)
    assert process.returncode == -signal.SIGKILL, output


@contextmanager
def paused(at, *arguments):
    process = interrupted("pause", at, *arguments)
    assert process.stdout.readline() == "paused\n", process.communicate()
    try:
        yield process
    finally:
        process.output = process.communicate("go on\n", timeout=120)


@contextmanager
def analyst(db, query):
    """Every distinct answer that the query gives meanwhile."""
    answers, stop = set(), threading.Event()

    def read():
        while not stop.wait(0.08):
            try:
                answers.add(tuple(xtreme.query(query, db=db).iloc[0]))
            except TransientError:  # the analyst's own connection may be cut too
                continue
            except Exception as error:
                answers.add(repr(error))

    (thread := threading.Thread(target=read)).start()
    try:
        yield answers
    finally:
        stop.set()
        thread.join()


@pytest.fixture
def undisturbed(db):
    """A first run. Afterwards: readers saw whole results, nothing is left running, and a new run equals the first."""
    load(db)
    first = results_of(db, xtreme.run(DAY, db=db, **SETTINGS))
    views = ("capital_buffers", "portfolio_risk", "revaluations", "obligor_distance")
    with analyst(db, "select " + ", ".join(f"(select count(*) from v_{view}) as {view}" for view in views)) as answers:
        yield first
        assert_same_results(first, results_of(db, xtreme.run(DAY, db=db, **SETTINGS)))
    assert answers == {tuple(len(first[view]) for view in views)}
    assert "running" not in statuses(db)


def statuses(db):
    return list(xtreme.query("select status from v_runs order by run_id", db=db)["status"])


def test_an_import_killed_at_any_point_leaves_nothing(db, tmp_path):
    load(db, {"obligors": small_book()["obligors"].head(3)})
    for kind, frame in small_book().items():
        frame.to_parquet(tmp_path / f"{kind}.parquet")
    with analyst(
        db, "select (select count(*) from v_input_obligors) as a, (select count(*) from v_input_prices) as b"
    ) as answers:
        for at in (1, 5, 9, 13, 14):
            kill(at, "import", tmp_path, "--db", db)
        assert answers == {(3, 0)}
        assert "Stored as load 2" in cli("import", tmp_path, "--db", db).out
    assert answers <= {(3, 0), (60, len(small_book()["prices"]))}


def test_a_run_killed_at_any_point_shows_as_failed(db, undisturbed):
    for at in (2, 3, 5, 14, 27):
        kill(at, *RUN, "--db", db)
        cli("status", "--db", db, code=int(at > 2))
    assert statuses(db) == ["succeeded", *["failed"] * 4]


def test_a_night_killed_at_any_step_leaves_no_result(db):
    load(db, small_book(2008, 2008, firms=12))
    settings = json.dumps(SETTINGS | {"db": db, "threads": 1})
    exits = subprocess.check_output([sys.executable, "-c", KILLED_AT_EACH_STEP, settings, DAY], text=True).split()
    steps = len(xtreme.query("select step from v_run_steps where run_id = 1", db=db)) + 1  # and the storing
    assert exits == [str(-signal.SIGKILL)] * steps
    assert statuses(db) == ["succeeded", *["failed"] * steps, "succeeded"]
    assert_same_results(results_of(db, 1), results_of(db, steps + 2))
    with Database(db) as database, database.reading() as connection:
        schema = sa.inspect(connection)
        for table in set(schema.get_table_names()) - {"runs", "run_settings"}:
            if "run_id" in [column["name"] for column in schema.get_columns(table)]:
                assert set(connection.scalars(sa.text(f"select run_id from {table}"))) <= {1, steps + 2}, table


def test_an_import_during_a_run_is_not_seen_by_it(db, undisturbed):
    with paused(3, *RUN, "--db", db) as process:
        assert "running" in cli("status", "--db", db).out
        number = load(db, {"spreads": small_book()["spreads"].assign(spread=0.2)})
    assert process.returncode == 0
    assert_same_results(undisturbed, results_of(db, 2))
    cli("revert", number, "--db", db)


def test_two_runs_of_one_date_take_turns(db, undisturbed):
    with paused(3, *RUN, "--db", db):
        second = spawn(*RUN, "--db", db)
        assert "Waiting for another process" in second.stderr.readline()
        assert statuses(db) == ["succeeded", "running"]
    second.communicate()
    assert statuses(db) == ["succeeded"] * 3


@pytest.mark.parametrize("db", ["postgres"], indirect=True)
@pytest.mark.parametrize("at", [3, 12])
def test_a_cut_connection(db, undisturbed, at):
    """SQLite has no connection to cut."""
    with paused(at, *RUN, "--db", f"{db}?application_name=victim") as process, Database(db) as database:
        victims = "FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'victim'"
        assert len(database.frame(f"SELECT pg_terminate_backend(pid) {victims}")) >= 2
        wait_for(lambda: database.frame(f"SELECT 1 {victims}").empty)
    assert process.returncode == 1 and "Traceback" not in process.output[1]
    assert statuses(db) == ["succeeded", "failed"]


def test_a_full_disk(db, undisturbed):
    """SQLite meets a real limit on file size. PostgreSQL's disk is not ours to fill, so a trigger gives its error."""
    with Database(db) as database:
        if database.path:
            with database.engine.connect() as connection:
                connection.connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")
            process = spawn(
                *RUN, "--db", db, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (250_000,) * 2)
            )
        else:
            with database.writing() as connection:
                connection.exec_driver_sql(
                    "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN RAISE disk_full; END$$; "
                    "CREATE TRIGGER no_room BEFORE INSERT ON run_revaluation_sheets EXECUTE FUNCTION no_room()"
                )
            process = spawn(*RUN, "--db", db)
        _, error = process.communicate()
        assert process.returncode == 1 and "disk" in error and "Traceback" not in error
        cli("status", "--db", db, code=1)
        assert statuses(db) == ["succeeded", "failed"]
        if not database.path:
            with database.writing() as connection:
                connection.exec_driver_sql("DROP FUNCTION no_room CASCADE")


def test_a_killed_backfill_resumes(db):
    load(db)
    command = [
        "backfill",
        "--from",
        "2008-12-28",
        "--to",
        DAY,
        "--every",
        "day",
        "--format",
        "csv",
        "--db",
        db,
        *as_options(SETTINGS),
    ]
    kill(90, *command)
    assert list(cli(*command).rows["outcome"]) == ["kept", "kept", "computed", "computed"]
