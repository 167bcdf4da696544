from pathlib import Path

import pandas as pd
from support import cli, write

import xtreme

PRICES = "obligor_id,date,close\na,2020-01-02,10\na,2020-01-03,{}\n"
BOOK = "date,exposure_id,obligor_id,amount,coupon,maturity\n"


def rows(db, query):
    return xtreme.query(query, db=db).to_numpy().tolist()


def test_twenty_faults_are_named_and_nothing_is_stored(db):
    cli("import", write("in/obligors.csv", "obligor_id\na\n"), "--db", db)
    write("in/obligors.csv", "obligor_id\nb\n")
    negative_prices = "".join(f"c{number},2020-01-02,-{number}\n" for number in range(1, 26))
    write("in/prices.csv", PRICES.format(1) + negative_prices)
    refusal = cli("import", "in", "--db", db, code=2).err
    assert "in/prices.csv, row 4, column close: '-1' must be above 0" in refusal
    assert refusal.count("must be above") == 20
    assert "and 5 more" in refusal
    assert rows(db, "select obligor_id from v_input_obligors") == [["a"]]
    for _ in range(2):
        cli("import", "in", "--skip-bad", "--db", db)
    assert rows(db, "select count(*), min(file_row), min(content) from v_rejected_rows") == [
        [25, 4, "c1 | 2020-01-02 | -1"]
    ]
    assert rows(db, "select count(*) from v_input_prices") == [[2]]


def test_both_rows_of_a_contradiction_are_set_aside():
    cli("import", write("prices.csv", PRICES.format(1) + "a,2020-01-03,2\n"), "--skip-bad")
    assert rows(None, "select file_row from v_rejected_rows order by 1") == [[3], [4]]
    assert rows(None, "select close from v_input_prices") == [[10]]


def test_a_dry_run_makes_no_database():
    assert "2020-01-03" in cli("import", write("prices.csv", PRICES.format(1)), "--dry-run").out
    assert not list(Path().glob("xtreme*"))


def test_of_two_actions_on_a_day_the_other_is_kept_aside(db):
    actions = pd.DataFrame(
        {"obligor_id": ["a", "a", "b", "b"], "date": "2020-01-02", "rating": ["A", "BBB", "D", "NR"]}
    )
    xtreme.import_data(actions, "ratings", db=db)
    assert rows(db, "select rating from v_input_ratings order by obligor_id") == [["BBB"], ["D"]]
    assert rows(db, "select value from v_rejected_rows order by 1") == [["A"], ["NR"]]
