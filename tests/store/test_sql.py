import json
import uuid
from datetime import date

import numpy as np
import pandas as pd
import pytest
import sqlalchemy as sa
from support import QUICKLY, QUICKLY_WITH_FORECAST, cli, load, small_book

import xtreme
from xtreme.seeds.scenarios import draw_scenarios
from xtreme.store import Database
from xtreme.store.queries import QUERIES
from xtreme.store.schema.views import VIEWS

CLOCK_COLUMNS = ["seconds", "started_at", "finished_at", "created_at"]


@pytest.fixture(scope="module")
def both(new_database):
    """The same studied and backtested book, with a restatement, on both databases."""
    addresses = [new_database("sqlite"), new_database("postgres")]
    book = small_book(2003, 2009, 100) | {"scenarios": draw_scenarios(np.random.default_rng(0), 2009)}
    corrections = {
        "curves": book["curves"].tail(6).assign(rate=0.07),
        "obligors": book["obligors"].head(1).assign(name="=1+1"),
    }
    periods = ["--period", "a=2003:2007", "--period", "b=2008:2009"]
    for db in addresses:
        load(db, book)
        cli("run", "--as-of", "2009-12-31", "--db", db, *QUICKLY)
        load(db, corrections)
        cli("study", "--from", 2003, "--to", 2009, *periods, "--db", db, *QUICKLY)
        cli("run", "--as-of", "2009-12-31", "--db", db, *QUICKLY_WITH_FORECAST)
        cli("backtest", "--from", 2004, "--to", 2009, "--db", db, *QUICKLY_WITH_FORECAST)
    return addresses


def same_on_both(both, query):
    """The query's rows, without the columns that depend on the clock."""
    on_sqlite = xtreme.query(query, db=both[0]).drop(columns=CLOCK_COLUMNS, errors="ignore")
    on_postgres = xtreme.query(query, db=both[1]).drop(columns=CLOCK_COLUMNS, errors="ignore")
    pd.testing.assert_frame_equal(on_sqlite, on_postgres, rtol=1e-12)
    return on_sqlite


@pytest.mark.parametrize("view", VIEWS)
def test_each_view_gives_the_same_on_both_databases(both, view):
    names = [column.name for column in VIEWS[view].columns if column.name not in CLOCK_COLUMNS]
    order = ", ".join(f"{name} nulls first" for name in names)
    assert list(same_on_both(both, f"select * from {view} order by {order} limit 3000"))


@pytest.mark.parametrize("name", QUERIES)
def test_each_named_query_gives_the_same_rows_on_both(both, name):
    assert len(same_on_both(both, name))


def test_what_the_named_queries_say(both):
    db = both[1]
    lead = "model = 'xtreme_t' and basis = 'ttc' and method = 'copula' and confidence = 0.99"
    headline = f"select round(cvar, 4) from v_portfolio_risk where as_of = '2008-12-31' and {lead}"
    cvar = xtreme.query(headline, db=db).iat[0, 0]
    contributors = xtreme.query("largest_contributors", db=db, as_of="2008-12-31", top=999)
    assert contributors["cvar_contribution"].sum() == pytest.approx(cvar)
    assert xtreme.query("against_last_month", db=db)["cvar_then"][0] == pytest.approx(cvar)
    assert xtreme.query("matrix", db=db).iat[3, 4] == pytest.approx(0.8693)  # BBB stays BBB
    assert xtreme.query("as_first_reported", db=db)["cvar"].nunique() == 2
    assert (xtreme.query("downgrades", db=db, since="2005-06-30")["grades_down"] > 0).all()
    refusal = cli("sql", "headline", "--param", "as_of=2009-01-05", "--db", db, code=2).err
    assert "the one before is 2008-12-31" in refusal
    assert len(cli("sql", "--list", "--format", "csv").rows) >= 15
    assert "money" in cli("sql", "--describe", "v_portfolio_risk").out


@pytest.mark.parametrize(
    "statement",
    [
        "delete from runs",
        "drop view v_runs",
        "create table t (x int)",
        "select 1; delete from latest_runs",
        "commit; delete from latest_runs",
        "with gone as (delete from latest_runs returning *) select * from gone",
        "select * into t from runs",
        "pragma user_version = 5",
        "attach 'other.db' as other",
        "vacuum into 'other.db'",
        "select nextval('runs_run_id_seq')",
        "select set_config('transaction_read_only', 'off', true)",
        "select lo_create(0)",
        "select * from nowhere",
    ],
)
def test_it_cannot_write(both, statement, tmp_path):
    for db in both:
        cli("sql", statement, "--db", db, code=2)
        assert len(xtreme.query("select * from v_latest_runs", db=db)) == 7
    assert not list(tmp_path.iterdir())


def test_exports_keep_types_and_text(both):
    query = (
        "select name, date, close, '10%:x' as plain from v_input_obligors join v_input_prices using (obligor_id) "
        "order by obligor_id, date"
    )
    rows_by_ending = {"csv": 9, "parquet": 45_000, "xlsx": 9, "json": 9}
    for db in both:
        for ending, rows in rows_by_ending.items():
            cli("sql", f"{query} limit {rows}", "--out", f"out.{ending}", "--db", db)
        assert pd.read_csv("out.csv")["name"][0] == "'=1+1"
        parquet = pd.read_parquet("out.parquet")
        assert list(parquet.iloc[0, :2]) == ["=1+1", date(2002, 12, 31)]
        assert len(parquet) == 45_000
        excel = pd.read_excel("out.xlsx", engine="calamine")
        assert list(excel.iloc[0, :2]) == ["=1+1", pd.Timestamp("2002-12-31")]
        printed = cli("sql", "select 1 as a, null as b, :c as c", "--param", "c=x", "--format", "json", "--db", db).out
        assert json.loads(printed) == [{"a": 1, "b": None, "c": "x"}]


def test_a_reader_sees_the_views_and_no_table(both):
    role = f"reader_{uuid.uuid4().hex[:8]}"
    cli("db", "reader", role, "--db", both[1])
    try:
        with Database(both[1]) as database, database.engine.connect() as connection:
            connection.exec_driver_sql(f"SET ROLE {role}")
            assert connection.exec_driver_sql("SELECT count(*) FROM v_portfolio_risk").scalar() > 0
            for statement in ("SELECT * FROM runs", "DELETE FROM v_runs", "CREATE TABLE t (x int)"):
                with pytest.raises(sa.exc.ProgrammingError, match="permission denied"), connection.begin_nested():
                    connection.exec_driver_sql(statement)
    finally:
        with Database(both[1]) as database, database.writing() as connection:
            connection.exec_driver_sql(f"DROP OWNED BY {role}; DROP ROLE {role}")


def test_the_breaches_are_those_of_the_level_that_was_run():
    load("xtreme.db")
    for command in (["run", "--as-of", "2007-12-31"], ["backtest", "--from", 2008, "--to", 2008]):
        cli(*command, *QUICKLY, "--set", "confidence=0.9,0.975")
    var = xtreme.query("headline").query("model == 'xtreme_t' and basis == 'ttc' and confidence == 0.975")["var"]
    assert list(xtreme.query("breaches_by_year")["var"]) == list(var)


def test_no_named_query_divides_by_zero():
    """PostgreSQL would fail, where SQLite gives NULL."""
    assert [name for name, query in QUERIES.items() if query.sql.count(" / ") != query.sql.count(" / NULLIF(")] == []
