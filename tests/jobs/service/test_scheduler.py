import os
import signal
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest
from support import QUICK, cli, load, loopback, small_book, spawn, wait_for, write

import xtreme
from xtreme.errors import InputError, TransientError
from xtreme.jobs.service.cron import Crontab
from xtreme.jobs.service.scheduler import Scheduler
from xtreme.settings import Settings
from xtreme.store import open_database


@pytest.mark.parametrize(
    ("line", "days"),
    [
        ("0 2 * * 1-5", [1, 2, 3, 4, 5, 8]),
        ("0 2 * * 0", [7]),
        ("0 2 * * 7", [7]),
        ("0 2 * * Fri-Sun", [5, 6, 7]),
        ("0 2 * * */3", [3, 6, 7]),
        ("0 2 4 * 2", [2, 4]),
        ("*/5 * 3 * *", [3]),
    ],
)
def test_days_are_crons(line, days):
    """1 January 2024 was a Monday."""
    assert [
        day.day for day in Crontab(line, "UTC").due(date(2023, 12, 31), datetime(2024, 1, 8, 23, tzinfo=UTC))
    ] == days


@pytest.mark.parametrize(
    ("first", "hours"), [(date(2024, 3, 30), [1.5, 25, 48.5]), (date(2024, 10, 26), [0.5, 24.5, 49.5])]
)
def test_a_day_is_due_once_across_a_clock_change(first, hours):
    crontab, last, fired = Crontab("30 1 * * *", "Europe/London"), first - timedelta(1), []
    for step in range(4 * 70):
        now = datetime(first.year, first.month, first.day, tzinfo=UTC) + timedelta(hours=step / 4)
        fired += [(day, step / 4) for day in crontab.due(fired[-1][0] if fired else last, now)]
    assert fired == [(first + timedelta(days), hour) for days, hour in enumerate(hours)]


@pytest.mark.parametrize(
    ("line", "zone"), [("0 2 * *", "UTC"), ("0 25 * * *", "UTC"), ("0 2 * * 8", "UTC"), ("0 2 * * *", "Mars/Olympus")]
)
def test_bad_lines_are_refused(line, zone):
    with pytest.raises(InputError):
        Crontab(line, zone)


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
    days = [str(today - timedelta(back)) for back in range(11, -1, -1)]
    write(
        "inbox/exposures.csv",
        small_book()["exposures"].query("date.dt.year == 2008").assign(maturity="2199-01-01").to_csv(index=False),
    )
    write(
        "xtreme.toml",
        (
            f'db = "{db}"\nscenarios = 30000\n[schedule]\nnight = "0 0 * * *"\nstart = {days[0]}\ninbox = '
            '"inbox"\nsettle_seconds = 0\npoll_seconds = 0.5\n'
        ),
    )

    def runs(status):
        return list(
            xtreme.query("select as_of from v_runs where status = :status order by run_id", status=status)["as_of"]
        )

    first = spawn("schedule", "--set", "schedule.reports=none")
    wait_for(lambda: len(runs("succeeded")) >= 2 and runs("running"))
    first.kill()
    first.communicate()
    assert len(runs("succeeded")) < len(days) and len(list(Path("inbox/imported").iterdir())) == 1
    others = [spawn("schedule", "--set", "schedule.reports=none") for _ in range(2)]
    try:
        wait_for(lambda: days[-1] in runs("succeeded"))
    finally:
        for other in others:
            other.send_signal(signal.SIGTERM)
    assert all("Stopped" in other.communicate(timeout=60)[1] and other.returncode == 0 for other in others)
    assert runs("succeeded")[: len(days)] == days and not runs("running")
    assert xtreme.query("select count(distinct as_of) from v_portfolio_risk").iat[0, 0] >= len(days)
    assert "next night" in cli("status").out
