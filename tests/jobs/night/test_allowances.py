"""Allowances and scenarios through the whole night."""

import sqlite3
from contextlib import closing
from datetime import date

import pandas as pd
import pytest
from bank_book import CURVE, DAY, MATRIX, findings, market, rates, run, tape, view
from support import QUICKLY, cli, load

import xtreme

TTC = xtreme.TransitionMatrix.from_rows(MATRIX)
LATER = "2016-12-31"


def stated(vintage=DAY, **shifts):
    rows = [(name, f"{2016 + year}-12-31", shift) for name, path in shifts.items() for year, shift in enumerate(path)]
    return pd.DataFrame(rows, columns=["scenario", "date", "value"]).assign(variable="cycle_shift", vintage=vintage)


def in_python(loans, outlook=TTC, **options):
    found = xtreme.allowances(
        loans, as_of=date.fromisoformat(DAY), outlook=outlook, risk_free=xtreme.Curve(*CURVE), **options
    )
    return found.by_exposure.set_index("exposure_id")


def test_every_kind_of_row():
    loans = tape(
        {},
        {"coupon": None, "margin": 0.03, "repayment": "annuity", "frequency": 4, "origination_rating": "A"},
        {"pd": 0.02, "days_past_due": 31, "undrawn": 50, "effective_rate": 0.08},
        {"rating": "D"},
        {"days_past_due": 95},
        {"rating": None, "stage": 3},
        {"rating": "B", "guarantor_id": "C0", "guaranteed_share": 0.5},
        {"rating": None},
        rating="BB",
    )
    run(tape=loans, **market())
    found = view("allowances")
    expected = in_python(loans[:-1].assign(guarantor_rating=loans["guarantor_id"].map({"C0": "BB"})))
    pd.testing.assert_frame_equal(found[expected.columns], expected.astype({"reason": "str"}), check_dtype=False)
    assert list(found["stage"]) == [1, 2, 2, 3, 3, 3, 1]
    assert "L7, of 100, is given no allowance" in findings()["unprovided"]
    assert "3 exposures" in findings()["no_origination"] and "TTC matrix" in findings()["ttc_allowances"]
    for _, rows in view("allowance_groups", "name").groupby("dimension"):
        assert list(rows.groupby("stage")["allowance"].sum()) == pytest.approx(
            list(found.groupby("stage")["allowance"].sum())
        )


def test_the_grade_at_origination_is_that_on_the_start_date_even_under_stress():
    ratings = pd.DataFrame({"obligor_id": "C0", "date": ["2010-03-01", "2013-06-01"], "rating": ["BBB", "BB"]})
    starts = ["2009-12-31", "2013-05-31", "2013-06-01"]
    loans = tape(
        *({"start": start} for start in starts), {"start": starts[1], "origination_rating": "BB"}, obligor_id="C0"
    )
    obligors = pd.DataFrame({"obligor_id": ["C0"], "sector": "Steel"})
    run(exposures=loans, ratings=ratings, obligors=obligors, **market())
    assert list(view("allowances")["stage"]) == [1, 2, 1, 1]
    assert view("allowances")["reason"].iloc[0] == "no grade at origination"
    cli("stress", "--downgrade", "Steel=3")
    assert list(view("allowances")["stage"]) == [1, 2, 2, 2]


def test_an_own_pd_is_held_against_that_on_the_start_date():
    pds = pd.DataFrame(
        {"obligor_id": ["C0", "C1"] * 2, "date": ["2014-01-01"] * 2 + [DAY] * 2, "pd": [0.01, 0.02, 0.04, 0.04]}
    )
    run(exposures=tape({}, {}, start="2014-06-30"), obligor_pds=pds, obligors=pds[["obligor_id"]][:2])
    assert list(view("allowances")["stage"]) == [2, 1]


def test_scenarios_are_weighted_and_a_later_vintage_changes_no_old_run():
    loans = tape({}, {"days_past_due": 40}, rating="BB")
    weights = {"Base": 0.75, "bad_times": 0.25}
    load("xtreme.db", {"tape": loans, "scenarios": stated(base=[0, 0], **{"Bad times": [0.8, 0.2]}), **market()})
    first = run(scenario_weights=weights)
    outlooks = {"Base": xtreme.Outlook(TTC, [0, 0]), "bad_times": xtreme.Outlook(TTC, [0.8, 0.2])}
    expected = list(in_python(loans, outlooks, weights=weights)["allowance"])
    assert list(view("allowances")["allowance"]) == pytest.approx(expected)
    alone = view("allowance_outlooks", "outlook").groupby("outlook")["allowance"].sum()
    assert alone["Bad times"] == pytest.approx(in_python(loans, outlooks["bad_times"])["allowance"].sum())

    load("xtreme.db", {"scenarios": stated("2016-02-01", **{"Bad times": [1.5]})})
    run(scenario_weights=weights)
    assert list(view("allowances")["allowance"]) == pytest.approx(expected)
    run("2016-02-01", scenario_weights=weights)
    assert list(view("projections", "scenario").loc["Bad times", "shift"].fillna(9)) == [1.5, 9]
    load("xtreme.db", {"scenarios": stated(base=[-0.5])})
    cli("replay", first)


def test_weights_that_cannot_be_honoured_give_no_allowance():
    load("xtreme.db", {"tape": tape({}, rating="BB"), **market()})
    with pytest.raises(xtreme.InputError, match=r"scenario_weights.*must sum to 1, but sum to 0.9"):
        run(scenario_weights={"a": 0.5, "b": 0.4})
    run(scenario_weights={"base": 1})
    assert view("allowances").empty and "scenarios with a vintage" in findings()["no_allowances"]

    load("xtreme.db", {"scenarios": stated(base=[0, 0, 0], bad=[50])})
    run(scenario_weights={"base": 0.5, "bad": 0.5})
    assert view("allowances").empty and "a shift of 50.0" in findings()["no_allowances"]
    assert len(view("portfolio_risk", "model"))
    with pytest.raises(xtreme.InputError, match="'bsae' names none of the scenarios"):
        run(scenario_weights={"bsae": 1})


def two_books():
    first = tape({}, {"currency": "USD"}, {}, {}, rating="BB", currency="EUR", origination_rating="BB")
    second = first.assign(date=LATER, rating=["BBB", "BB", "D", "BB"], exposure_id=["L0", "L1", "L2", "new"])
    load(
        "xtreme.db",
        {
            "tape": pd.concat([first, second]),
            "fx_rates": pd.concat([rates(USD=1.0), rates(LATER, USD=1.25)]),
            **market(),
        },
    )
    return run(), run(LATER)


def totals():
    rows = xtreme.query("select as_of, stage, allowance from v_allowances")
    return rows.pivot_table("allowance", "stage", "as_of", "sum", fill_value=0.0)


def test_the_night_stores_the_movement_since_the_run_before():
    first, _ = two_books()
    moved = view("allowance_movements", "cause")
    assert set(moved["from_as_of"]) == {DAY} and set(moved["from_run_id"]) == {first}
    assert set(moved.index) == {"new_lending", "repayment", "exchange_rates", "transfers", "grade"}
    assert moved.at["exchange_rates", "amount"] == pytest.approx(-0.2 * 0.34749, abs=1e-5)
    assert list(moved.groupby("stage")["amount"].sum()) == pytest.approx(list(totals()[LATER] - totals()[DAY]))
    printed = cli("allowances").out
    assert "Movement since 2015-12-31" in printed and "Stage transfers" in printed


def test_a_loan_that_loses_or_gains_its_grade_is_no_repayment_and_no_new_lending():
    run(tape=tape({"rating": "BB"}, {"rating": "NR", "days_past_due": 40}), **market())
    run(LATER, tape=tape({"rating": "NR"}, {"rating": "BB", "days_past_due": 40}, day=LATER))
    assert view("allowance_movements", "cause")["stage"].to_dict() == {"grade": 2}
    assert list(view("allowance_movements", "cause")["amount"] > 0) == [False, True]


def test_a_movement_between_any_two_runs_ties_to_what_they_stored():
    first, _ = two_books()
    run("2017-06-30")
    change = totals().sum()["2017-06-30"] - totals().sum()[DAY]
    cli("db", "prune", "--before", "2017-01-01")
    assert cli("allowances", "--since", DAY, "--format", "csv").rows["amount"].sum() == pytest.approx(change)

    with closing(sqlite3.connect("xtreme.db")) as connection, connection:  # as if another build had stored more
        connection.execute(
            "update run_allowance_outlooks set allowance = allowance + 1 where stage = 1 and run_id = ?", [first]
        )
    moved = cli("allowances", "--since", DAY, "--format", "csv").rows.set_index("cause")["amount"]
    assert (moved["method"], moved.sum()) == pytest.approx((-1, change - 1))


def test_project_never_takes_the_official_runs_place():
    load("xtreme.db", {"tape": tape({}, rating="BB"), **market()})
    assert "there are no scenarios" in cli("project", code=2).err
    load("xtreme.db", {"scenarios": stated(base=[0, 0], bad=[0.8, 0.2])})
    assert "the earliest vintage is 2015-12-31" in cli("project", "--as-of", "2015-06-30", code=2).err
    official = run()
    assert f"Run {official}: {DAY}, official" in cli("project", *QUICKLY).out

    rows = cli("project", "--scenario", "BAD", "--years", 7, "--set", "rollover=true", "--format", "csv", *QUICKLY).rows
    pds = xtreme.Outlook(TTC, [0.8, 0.2]).cumulative_pds(7)[4]
    assert set(rows["scenario"]) == {"bad"} and list(rows["credit_loss"].cumsum()) == pytest.approx(45 * pds)
    assert xtreme.query("select label, run_id from v_latest_runs").set_index("label")["run_id"].to_dict() == {
        "official": official,
        "projection": official + 1,
    }
    assert "'worse' names none" in cli("project", "--scenario", "worse", code=2).err


def test_project_names_a_scenario_that_cannot_be_used():
    quarters = pd.DataFrame({"scenario": "own", "date": pd.date_range("2016", periods=4, freq="QE"), "gdp": 1.0})
    load("xtreme.db", {"tape": tape({}, rating="BB"), "scenarios": quarters, **market()})
    assert "own cannot be used: there is no history" in cli("project", *QUICKLY, code=2).err
