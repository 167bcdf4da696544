import os
import signal
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from support import QUICK, QUICKLY, cli, load, loopback, small_book, spawn, wait_for, write

import xtreme
from xtreme.errors import TransientError
from xtreme.jobs.service.scheduler import Scheduler
from xtreme.settings import Settings
from xtreme.store import open_database


def test_a_night_goes_on_past_a_bad_file_a_fresh_file_and_a_dead_feed():
    load("xtreme.db", small_book(2003, 2009))
    os.utime(write("inbox/prices.csv", "obligor_id,date,close\na,2008-01-01,-1\n"), (0, 0))
    write("inbox/ratings.csv", "obligor_id,date,rat")
    with (
        loopback(lambda path, *_: (200 if path == "/hook" else 500, b"")) as (address, seen),
        open_database("xtreme.db") as db,
    ):
        plan = {
            "night": "0 22 * * 1-5",
            "study": "0 0 3 1 *",
            "backtest": "0 0 3 1 *",
            "years": 2,
            "start": "2009-01-02",
            "inbox": "inbox",
            "feeds": "treasury",
        }
        settings = Settings(
            **QUICK, schedule=plan, feeds={"treasury_url": address, "retries": 0}, webhook=f"{address}/hook"
        )
        for _ in range(2):
            Scheduler(db, settings).catch_up(datetime(2009, 1, 6, 21, tzinfo=UTC))
    jobs = (
        xtreme.query("select job, due from v_scheduled_jobs where status = 'succeeded' order by finished_at")
        .to_numpy()
        .tolist()
    )
    assert jobs == [
        ["night", "2009-01-02"],
        ["study", "2009-01-03"],
        ["backtest", "2009-01-03"],
        ["night", "2009-01-05"],
    ]
    assert {"inbox_rejected", "inbox_waiting", "feed_failed"} <= set(
        xtreme.query("select finding from v_findings where run_id = 1")["finding"]
    )
    assert (
        "must be above 0" in next(Path("inbox/rejected").glob("*.reason.txt")).read_text()
        and Path("inbox/ratings.csv").exists()
    )
    assert any(b"set aside" in request.body for request in seen) and Path("reports/xtreme-2009-01-05.html").exists()
    assert "overdue" in cli("status", "--set", "schedule.night=0 22 * * 1-5", code=1).out


def test_a_passing_fault_is_retried_and_later_dates_wait(new_database):
    address = new_database("postgres")
    load(address, {"ratings": small_book()["ratings"]})
    plan = {"night": "0 0 * * *", "start": "2009-01-01", "retries": 1, "backoff_seconds": 0.01, "reports": None}
    with open_database(address) as db:
        with db.writing() as connection:
            connection.exec_driver_sql(
                "CREATE SEQUENCE tries; CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS "
                "$$BEGIN IF nextval('tries') <= 3 THEN RAISE disk_full; END IF; RETURN NULL; END$$; "
                "CREATE TRIGGER no_room BEFORE INSERT ON run_ratings EXECUTE FUNCTION no_room()"
            )
        service, now = Scheduler(db, Settings(db=address, schedule=plan)), datetime(2009, 1, 2, tzinfo=UTC)
        with pytest.raises(TransientError):
            service.catch_up(now)
        service.catch_up(now)
    runs = xtreme.query("select as_of, status from v_runs order by run_id", db=address).to_numpy().tolist()
    assert runs == [["2009-01-01", "failed"]] * 3 + [["2009-01-01", "succeeded"], ["2009-01-02", "succeeded"]]


def test_the_service_imports_runs_is_killed_and_catches_up(db):
    load(db, {kind: frame for kind, frame in small_book().items() if kind != "exposures"})
    today = datetime.now(UTC).date()
    days = [str(today - timedelta(back)) for back in range(6, -1, -1)]
    write(
        "inbox/exposures.csv",
        small_book()["exposures"].query("date.dt.year == 2008").assign(maturity="2199-01-01").to_csv(index=False),
    )
    write(
        "xtreme.toml",
        f'db = "{db}"\n[schedule]\nnight = "0 0 * * *"\nstart = {days[0]}\ninbox = "inbox"\nreports = "none"\n'
        "settle_seconds = 0\npoll_seconds = 0.5\n",
    )

    def runs(status):
        return list(
            xtreme.query("select as_of from v_runs where status = :status order by run_id", status=status)["as_of"]
        )

    first = spawn("schedule", *QUICKLY)
    wait_for(lambda: len(runs("succeeded")) >= 2 and runs("running"), every=0.2)
    first.kill()
    first.communicate()
    assert len(runs("succeeded")) < len(days) and len(list(Path("inbox/imported").iterdir())) == 1
    others = [spawn("schedule", *QUICKLY) for _ in range(2)]
    try:
        last_night = "select 1 from v_scheduled_jobs where due = :day and status = 'succeeded'"
        wait_for(lambda: len(xtreme.query(last_night, day=days[-1])), every=0.2)
    finally:
        for other in others:
            other.send_signal(signal.SIGTERM)
    assert all("Stopped" in other.communicate(timeout=60)[1] and other.returncode == 0 for other in others)
    assert runs("succeeded")[: len(days)] == days and not runs("running")
    assert xtreme.query("select count(distinct as_of) from v_portfolio_risk").iat[0, 0] >= len(days)
    assert "next night" in cli("status").out


@pytest.mark.parametrize("more", [[], ["--set=schedule.inbox=inbox"]])
def test_a_mistyped_database_is_not_made(more):
    Path("inbox").mkdir()
    refusal = cli("schedule", "--once", "--db", "typo.db", "--set=schedule.night=@daily", *more, code=2).err
    assert "no Xtreme Credit database" in refusal and not list(Path().glob("typo*"))


def test_a_night_with_files_to_import_makes_its_database_and_says_so():
    write("inbox/ratings.csv", "obligor_id,date,rating\nC1,2019-12-31,BBB\n")
    plan = ["night=@daily", "inbox=inbox", "settle_seconds=0", "reports=none"]
    assert "Made a new database" in cli("schedule", "--once", *(f"--set=schedule.{text}" for text in plan)).err
