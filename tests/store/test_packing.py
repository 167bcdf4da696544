"""The results by exposure come back as they were given, from tables that hold them in little room."""

from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from made_up_run import KEYS, as_steps_give, assert_gives_back, cells, made_up_run, store
from support import cli

import xtreme
from xtreme.errors import XtremeError
from xtreme.store import Database, open_database, runs
from xtreme.store.schema.tables import PACKED_TABLES


def only(results, *names):
    return {name: results[name] for name in names}


def test_runs_of_every_shape_come_back_and_are_pruned_apart(db):
    shapes = [
        made_up_run(),
        made_up_run(levels=(0.99,), grades=2, seed=1),
        only(made_up_run(seed=2), "book"),
        only(made_up_run(seed=3), "book", "allowances"),
        only(made_up_run(seed=4), "exposures", "revaluations", "risk_contributions"),
    ]
    days = [date(2012, month, 1) for month in range(1, 6)]
    run_ids = [store(db, results, day) for results, day in zip(shapes, days, strict=True)]
    for run_id, results in zip(run_ids, shapes, strict=True):
        assert_gives_back(db, run_id, results)

    with open_database(db) as database:
        both = runs.read_runs(database, "risk_contributions", {days[1]: 2, days[0]: 1}, basis="pit", confidence=0.99)
    wanted = pd.concat(shapes[run]["risk_contributions"].assign(as_of=days[run]) for run in (0, 1))
    key = ["as_of", *KEYS["risk_contributions"]]
    assert cells(both, key, False) == cells(wanted.query("basis == 'pit' and confidence == 0.99"), key, False)

    removed = sum(map(len, shapes[0].values()))
    assert cli("db", "prune", "--before", days[1], "--db", db).out == f"Removed {removed:,} rows from 1 run\n"
    with Database(db) as database:
        assert all(database.frame(f"SELECT 1 FROM {table} WHERE run_id = 1").empty for table in PACKED_TABLES)
    assert_gives_back(db, 2, shapes[1])


def test_a_figure_compares_as_a_number_with_a_parameter_that_is_text():
    results = made_up_run()
    store("xtreme.db", results)
    found = xtreme.query("select value from v_revaluations where value > :least", least="0.5")
    assert len(found) == (results["revaluations"]["value"] > 0.5).sum() > 0


def test_a_night_takes_under_500_bytes_an_exposure():
    count = 9_000
    store("xtreme.db", {})
    before = Path("xtreme.db").stat().st_size
    store("xtreme.db", made_up_run(count, levels=(0.95, 0.99, 0.999), grades=8, differing=()))
    performing = len(xtreme.query("select 1 from v_exposures"))
    assert (Path("xtreme.db").stat().st_size - before) / performing < 500


def spoilt(name, column, value):
    def spoil(results):
        results[name].loc[results[name].index[-1], column] = value

    return spoil


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (spoilt("exposures", "lgd", 0.5), "v_exposures came out with another lgd than the book's"),
        (spoilt("exposures", "grade", None), "v_exposures.grade came out empty"),
        (spoilt("allowances", "obligor_id", "other"), "v_allowances came out with another obligor_id"),
        (spoilt("allowances", "allowance", np.nan), "v_allowances.allowance came out empty"),
        (spoilt("book", "exposure_id", "SYN-L0000000"), "v_book came out with an exposure twice"),
        (spoilt("revaluations", "value", np.nan), "v_revaluations.value came out empty"),
        (spoilt("revaluations", "exposure_id", "other"), "an exposure that is not in v_exposures"),
        (spoilt("revaluations", "exposure_id", "SYN-L0000005"), "an exposure that is not in v_exposures"),
        (spoilt("risk_contributions", "cvar_contribution", np.inf), "cvar_contribution came out empty or infinite"),
    ],
)
def test_rows_that_could_not_be_given_back_are_refused(empty_store, spoil, message):
    results = made_up_run()
    spoil(results)
    with pytest.raises(XtremeError, match=message):
        store(empty_store, results)
    assert xtreme.query("select * from v_book", db=empty_store).empty


@pytest.fixture(scope="module")
def empty_store(new_database):
    return new_database("sqlite")


def test_the_long_form_has_every_case_of_every_exposure():
    results = made_up_run()
    key = KEYS["risk_contributions"]
    long = as_steps_give(results)["risk_contributions"].long()
    assert cells(long, key, True) == cells(results["risk_contributions"], key, True)


def test_postgres_plans_a_join_of_two_views_for_the_one_run_and_knows_its_size(new_database):
    address = new_database("postgres")
    results = made_up_run(300, levels=(0.99,), grades=2)
    for month in (1, 2, 3):
        store(address, results, date(2012, month, 1))
    join = (
        "SELECT b.product, t.cvar_contribution FROM v_book b JOIN v_risk_contributions t "
        "ON t.run_id = b.run_id AND t.exposure_id = b.exposure_id WHERE b.as_of = '2012-03-01'"
    )

    def rows_read(plan):
        own = plan["Actual Rows"] * plan["Actual Loops"] if plan.get("Relation Name") == "run_book_rows" else 0
        return own + sum(map(rows_read, plan.get("Plans", [])))

    with Database(address) as database:
        plan = database.frame(f"EXPLAIN (ANALYZE, FORMAT JSON) {join}").iat[0, 0][0]["Plan"]
        known = database.frame(
            "SELECT n_distinct FROM pg_stats WHERE tablename = 'run_book_rows' AND attname = 'run_id'"
        )
    assert rows_read(plan) <= 2 * 300
    assert known.iat[0, 0] == 3
