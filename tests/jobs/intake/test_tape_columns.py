"""Columns of a tape that may not mean what they seem to, and files of release 0.1.0 that look like tapes."""

import pandas as pd
import pytest
from bank_book import DAY, tape
from support import cli, write

import xtreme


def imported(rows, *options, name="tape.csv", code=0):
    rows.to_csv(name, index=False)
    return cli("import", name, *options, code=code)


def book(column):
    return list(xtreme.query("select * from v_input_exposures order by exposure_id")[column])


@pytest.mark.parametrize(
    ("column", "values", "warning"),
    [
        ("Default Flag", ["N", "Y"], "no loan is in default by it"),
        ("Loan Status", ["Open", "Written off"], "no loan is in default by it"),
        ("Months in Arrears", [0, 4], "no loan is past due"),
        ("Guarantee %", [0, 50], "covers all of its loan"),
        ("Collateral Currency", ["JPY", "JPY"], "in its loan's currency"),
        ("Balloon %", [0, 30], "no loan has a balloon"),
        ("Undrawn %", [0, 30], "nothing is undrawn"),
        ("IFRS9 Stage", [1, 3], "is no default to VaR"),
        ("Repayment Frequency", [3, 6], "looks like months"),
    ],
)
def test_a_column_that_would_change_the_risk_is_a_warning(column, values, warning):
    assert warning in imported(tape({}, {}, pd=0.01).assign(**{column: values})).err
    assert warning not in imported(tape({}, {}, pd=0.01).assign(**{column: None})).err


def test_a_frequency_in_months():
    imported(tape({}, {}, {}, {}, pd=0.01).assign(**{"Payment Frequency (months)": [1, 3, 12, "Monthly"]}))
    assert book("frequency") == [12, 4, 1, 12]


@pytest.mark.parametrize(("ccfs", "is_suggested"), [([0.75, 1.2, 0.4], False), ([75, 100, 40], True)])
def test_one_slip_suggests_no_unit(ccfs, is_suggested):
    command = imported(tape({}, {}, {}, pd=0.01).assign(ccf=ccfs), code=2).err.splitlines()[-1]
    assert ("--unit ccf=percent" in command) == is_suggested


def test_a_title_that_contradicts_the_column_of_currencies_is_refused():
    rows = tape({"currency": "EUR"}, {"currency": "JPY"}, pd=0.01).to_csv(index=False)
    assert "--value currency=EUR" in cli("import", write("tape.csv", f"All amounts in EUR\n{rows}"), code=2).err
    cli("import", "tape.csv", "--value", "currency=EUR")
    assert book("currency") == ["EUR", "EUR"]


def test_a_rate_for_a_hundred_is_refused():
    rates = pd.DataFrame({"Date": DAY, "Currency": ["USD", "KZT"], "Per": [1, 100], "Rate to EUR": [0.92, 0.27]})
    assert "row 3, column Per: '100' makes the rate one for" in imported(rates, name="fx_rates.csv", code=2).err


def test_a_rows_first_fault_hides_no_other():
    loans = tape(
        {"rating": "1", "pd": 0.01}, {"rating": "2", "pd": 0.005, "guarantor_id": "ZZ"}, repayment="Amortising"
    )
    error = imported(loans, code=2).err
    assert all(doubt in error for doubt in ("'Amortising'", "'ZZ'", "is the PD of grade 2"))


def test_grades_that_may_be_a_banks_own_are_told_of():
    assert "taken for an agency's" in imported(tape({"rating": "A", "pd": 0.001}, {"rating": "B", "pd": 0.01})).err


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("portfolio.csv", {"pd": 1.5}),
        ("loan_tape.csv", {"Product": "KK"}),
        ("red_tape_exposures.csv", {"rating": "BBB", "Product": "KK"}),
        ("fx_rates_desk.csv", {}),
        ("repayments_2025.csv", {}),
    ],
)
def test_a_book_of_0_1_0_loads_under_any_name(name, more):
    imported(tape({}, {}, **more), name=name)
    assert book("amount") == [100, 100]


def test_ratings_named_tape_load():
    cli("import", write("tape.csv", "obligor_id,date,rating\nA,2025-01-01,BBB\n"))
    assert len(xtreme.query("select * from v_input_ratings")) == 1
