import io
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pandas as pd
import pytest
from support import QUICKLY, cli, load, small_book, write

import xtreme
from xtreme.store import open_database
from xtreme.store.schema.tables import LOAD_WARNINGS

TODAY = datetime.now(UTC).date()
RATINGS = "obligor_id,date,rating\nC1,2008-12-31,BBB\nC2,2008-12-31,BB\n"
PLAN = ["night=0 0 * * *", "inbox=inbox", "settle_seconds=0", "reports=none"]
SCHEDULED = [*QUICKLY, *(f"--set=schedule.{text}" for text in PLAN)]


def book(day="2008-12-31", amount=100, maturity="2199-12-31", other="C2"):
    rows = [f"L1,C1,{day},{amount},0.05,{maturity}", f"L2,{other},{day},200,0.05,{maturity}"]
    return "\n".join(["exposure_id,obligor_id,date,amount,coupon,maturity", *rows])


def prepare(exposures, db="xtreme.db"):
    load(db, {kind: small_book()[kind] for kind in ("matrices", "curves", "spreads")})
    cli("import", write("ratings.csv", RATINGS), write("exposures.csv", exposures), "--db", db)
    Path("inbox").mkdir()


def status(*options, code):
    return cli("status", "--format", "csv", *options, code=code).rows.set_index(["topic", "item"]).sort_index()


def test_a_failed_night_exits_with_1_and_is_a_problem_until_it_is_run(db):
    prepare(book(), db)
    options = [*SCHEDULED, "--db", db]
    yesterday = TODAY - timedelta(1)
    cli("schedule", "--once", *options, "--set=checks.block=stale_book", f"--set=schedule.start={yesterday}", code=1)
    cli("run", "--as-of", TODAY, *options)
    lines = status(*options, code=1)
    assert list(lines.query("state == 'problem'").index) == [("schedule", "earlier night")]
    cli("run", "--as-of", yesterday, *options)
    inputs = status(*options, code=0).loc["input", "state"]
    assert list(inputs[["ratings", "exposures", "curves", "spreads"]]) == ["ok", "warning", "warning", "warning"]


def test_a_rejected_book_is_a_problem_until_a_good_one_comes():
    prepare(book())
    write("inbox/exposures.csv", book("2009-01-31", amount="ten"))
    write("inbox/older_exposures.csv", book("2008-11-30"))
    cli("schedule", "--once", *SCHEDULED)
    assert status(code=1).loc[("run", "last"), "state"] == "problem"
    cli("run", "--as-of", TODAY, *QUICKLY)  # as the next night would, which finds the inbox empty
    assert "'ten'" in status(*SCHEDULED, code=1).loc[("rejected", "exposures"), "detail"]
    cli("import", write("mended.csv", book("2009-01-31")))
    assert "rejected" not in status(*SCHEDULED, code=0).index


@pytest.mark.parametrize(
    ("exposures", "fault"),
    [(book(maturity="2010-12-31"), "computed no portfolio risk"), (book(other="UNRATED"), "only 33% of the book")],
    ids=["matured", "unrated"],
)
def test_a_run_with_no_risk_for_most_of_the_book_is_a_problem(exposures, fault):
    prepare(exposures)
    cli("run", *QUICKLY)
    assert fault in status(code=1).loc[("run", "last"), "detail"]


def test_distances_alone_are_no_problem_for_one_who_has_no_ratings():
    load("xtreme.db", {kind: small_book()[kind] for kind in ("prices", "balance_sheets", "exposures")})
    cli("run", "--as-of", "2008-12-31", *QUICKLY)
    assert status(code=0).loc[("run", "last"), "state"] == "ok"


def doubted(db, name, text, detail):
    """Import a file, and give its load a warning."""
    load_id = xtreme.import_data(write(name, text), db=db)
    with open_database(db) as database, database.writing() as connection:
        kind = name.partition(".")[0].split("_")[-1]
        connection.execute(
            LOAD_WARNINGS.insert().values(load_id=load_id, position=99, file=name, kind=kind, detail=detail)
        )
    return load_id


def doubts(db):
    rows = pd.read_csv(io.StringIO(cli("status", "--format", "csv", "--db", db, code=None).out))
    return [detail.rpartition(": ")[2] for detail in rows.query("topic == 'load'")["detail"]]


def test_a_books_warning_stands_until_a_later_book_replaces_it(db):
    doubted(db, "exposures.csv", book(), "first")
    corrected = doubted(db, "new_exposures.csv", book(amount=150), "second")  # L2 keeps the first load's number
    assert doubts(db) == ["second"]
    cli("revert", corrected, "--db", db)
    assert doubts(db) == ["first"]
    cli("revert", corrected + 1, "--db", db)
    assert doubts(db) == ["second"]
    next_month = xtreme.import_data(write("exposures.csv", book("2009-01-31")), db=db)
    assert doubts(db) == []
    cli("revert", next_month, "--db", db)
    assert doubts(db) == ["second"]


def test_a_historys_warning_stands_until_its_rows_or_its_file_are_corrected(db):
    doubted(db, "ratings.csv", RATINGS, "first")
    doubted(db, "ratings.csv", RATINGS.replace("2008", "2009"), "second")
    xtreme.import_data(write("one_ratings.csv", "obligor_id,date,rating\nC1,2008-12-31,A\n"), db=db)
    assert doubts(db) == ["second", "first"]
    xtreme.import_data(write("other_ratings.csv", "obligor_id,date,rating\nC2,2008-12-31,A\n"), db=db)
    assert doubts(db) == ["second"]
    xtreme.import_data(write("ratings.csv", RATINGS.replace("2008", "2009").replace("BBB", "A")), db=db)
    assert doubts(db) == []


def test_warnings_do_not_pile_up():
    for year in range(2000, 2015):
        doubted("xtreme.db", "ratings.csv", RATINGS.replace("2008", str(year)), str(max(year, 2002)))
    assert doubts("xtreme.db") == [*map(str, range(2014, 2004, -1)), "and 3 more warnings in v_load_warnings"]


def test_a_warning_on_prices_goes_with_its_load():
    load_id = doubted("xtreme.db", "prices.csv", "obligor_id,date,close\nC1,2008-12-31,10\n", "first")
    assert doubts("xtreme.db") == ["first"]
    cli("revert", load_id)
    assert doubts("xtreme.db") == []


def test_how_far_an_input_goes_follows_a_revert_and_needs_none_of_its_rows(db):
    def reach():
        return status("--db", db, code=1).loc[("input", "ratings"), "detail"]

    xtreme.import_data(write("ratings.csv", RATINGS), db=db)
    later = xtreme.import_data(write("ratings.csv", RATINGS.replace("2008", "2009")), db=db)
    assert "up to 2009-12-31" in reach()
    cli("revert", later, "--db", db)
    with open_database(db) as database, database.writing() as connection:
        connection.exec_driver_sql("DELETE FROM input_ratings")
    assert "up to 2008-12-31" in reach()
