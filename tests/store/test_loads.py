from datetime import date

import pytest
from support import cli, load, small_book, write

import xtreme
from xtreme.store import Inputs, open_database

PRICES = "obligor_id,date,close\na,2020-01-02,10\na,2020-01-03,{}\n"
BOOK = "date,exposure_id,obligor_id,amount,coupon,maturity\n"


def rows(db, query):
    return xtreme.query(query, db=db).to_numpy().tolist()


def test_every_kind_comes_back_as_it_went_in_and_only_once(db):
    assert load(db) == 1
    assert load(db) is None
    with open_database(db) as database:
        for kind, frame in small_book().items():
            if kind == "matrices":  # two printed rows miss 1, and are rescaled
                frame = frame[~frame["from_rating"].isin(["B", "CCC"])]
            stored = Inputs(database).read(kind)[list(frame)]
            expected = frame.astype(stored.dtypes)
            assert len(stored.merge(expected)) == len(frame)
            assert len(stored) == len(small_book()[kind])
    assert rows(db, "select count(*) from v_loads") == [[1]]


def test_a_correction_supersedes_and_can_be_reverted(db):
    second_firm = "b,2020-01-02,5\n"
    for prices in (PRICES.format(11), PRICES.format(12) + second_firm, PRICES.format(13) + second_firm):
        cli("import", write("prices.csv", prices), "--db", db)
    assert rows(db, "select load_id, row_key, field, old_value, new_value from v_restatements order by 1") == [
        [2, "obligor_id=a date=2020-01-03", "close", 11, 12],
        [3, "obligor_id=a date=2020-01-03", "close", 12, 13],
    ]
    assert "Revert that one first" in cli("revert", 2, "--db", db, code=2).err
    cli("revert", 3, "--db", db)
    cli("revert", 2, "--db", db)
    cli("revert", 2, "--db", db, code=2)
    assert rows(db, "select close from v_input_prices order by date") == [[10], [11]]
    with open_database(db) as database:
        panels = [Inputs(database, load_id).prices(date(2020, 1, 1), date(2020, 1, 3)) for load_id in range(1, 6)]
    assert [panel.close[0, 1] for panel in panels] == [11, 12, 13, 12, 11]


def test_a_book_is_replaced_whole_and_never_in_part(db):
    last_year = "2019-12-31,1,a,100,0.05,2030-01-01\n"
    first_loan = "2020-12-31,1,a,100,0.05,2030-01-01\n"
    second_loan = "2020-12-31,2,a,100,0.05,2030-01-01\n"
    cli("import", write("exposures.csv", BOOK + last_year + first_loan + second_loan), "--db", db)
    replaced = cli("import", write("exposures.csv", BOOK + second_loan), "--db", db)
    assert "has 1 exposure of 100; it replaces 2 exposures of 200" in replaced.out
    write("exposures.csv", BOOK + first_loan + second_loan.replace("100", "x"))
    assert "never loaded in part" in cli("import", "exposures.csv", "--skip-bad", "--db", db, code=2).err
    assert rows(db, "select date, exposure_id from v_input_exposures order by 1") == [
        ["2019-12-31", "1"],
        ["2020-12-31", "2"],
    ]
    cli("revert", 2, "--db", db)
    assert rows(db, "select count(*) from v_input_exposures") == [[3]]


def test_a_matrix_is_replaced_whole(db):
    for square in ("from,A,B,D\nA,0.8,0.1,0.1\nB,0,0.5,0.5\n", "from,A,NR,D\nA,0.72,0.2,0.08\n"):
        cli("import", write("matrix.csv", square), "--db", db)
    query = (
        "select year, to_rating, probability from v_transition_matrices "
        "where from_rating <> 'D' and probability > 0 order by 2"
    )
    assert rows(db, query) == [[None, "A", pytest.approx(0.9)], [None, "D", pytest.approx(0.1)]]
