"""Regulatory capital through the whole night, against a plain form of Basel's formula."""

import numpy as np
import pandas as pd
import pytest
from bank_book import DAY, GRADES, MATRIX, PDS, findings, market, rates, run, tape, view
from plain_basel import risk_weight
from scipy.stats import norm
from support import QUICK, QUICKLY, cli, load

import xtreme

IN_THREE_YEARS = {"maturity": "2018-12-31", "coupon": 0.0}


def test_each_kind_of_loan_under_each_approach(db):
    loans = tape(
        {"rating": "BBB", "lgd": 0.1, "repayment": "linear"},
        {"rating": "BB", "turnover": 22e6, "product": "commitment", "undrawn": 50, "ccf": 0.75, "coupon": 0.06},
        {"rating": "A", "obligor_type": "large_financial"},
        {"rating": "AA", "obligor_type": "sovereign", "lgd": 0.1},
        {"rating": "B", "guarantor_id": "C3", "guaranteed_share": 0.25, "seniority": "subordinated"},
        {"rating": "B", "days_past_due": 100},
        {"rating": "BB", "product": "retail"},
        {"rating": None},
        currency="USD",
        **IN_THREE_YEARS,
    )
    load(db, {"tape": loans, "fx_rates": rates(USD=1.1), **market()})
    xtreme.run(DAY, db=db, **QUICK)
    rows = xtreme.query("select * from v_regulatory_capital order by exposure_id", db=db)
    rwa = rows.pivot(index="exposure_id", columns="approach", values="rwa")

    bank = 100 * risk_weight(PDS["A"], 0.45, large_financial=True)
    expected = {
        "L0": (75, 100 * risk_weight(PDS["BBB"], 0.4), 100 * risk_weight(PDS["BBB"], 0.25, 2)),
        "L1": (120, 120 * risk_weight(PDS["BB"], 0.4, sales=20), 137.5 * risk_weight(PDS["BB"], 0.45, 3, sales=20)),
        "L2": (30, bank, bank),
        "L3": (0, 100 * risk_weight(PDS["AA"], 0.45), 100 * risk_weight(PDS["AA"], 0.1, 3)),
        "L4": (
            75 * 1.5,
            75 * risk_weight(PDS["B"], 0.75) + 25 * risk_weight(PDS["AA"], 0.45),
            75 * risk_weight(PDS["B"], 0.45, 3) + 25 * risk_weight(PDS["AA"], 0.45, 3),
        ),
        "L5": (55, 0, 0),
        "L7": (100, 100, 100),
    }
    approaches = ["standardised", "foundation", "advanced"]
    assert list(rwa.index) == list(expected)
    assert rwa[approaches].to_numpy() == pytest.approx(np.array(list(expected.values())))

    totals = xtreme.query("select * from v_capital_totals", db=db).set_index("approach").loc[approaches]
    assert list(totals["rwa"]) == pytest.approx(np.sum(list(expected.values()), axis=0))
    performing = 40 * PDS["BBB"] + 48 * PDS["BB"] + 45 * PDS["A"] + 56.25 * PDS["AA"] + 56.25 * PDS["B"]
    allowance = xtreme.query("select sum(allowance) a from v_allowances where exposure_id < 'L6'", db=db)["a"].item()
    assert totals.at["foundation", "shortfall"] == pytest.approx(performing + 40 - allowance)
    left_out = xtreme.query("select * from v_exclusions where step = 'regulatory_capital'", db=db)
    assert left_out[["obligor_id", "reason"]].to_numpy().tolist() == [["C6", "no risk weight for retail"]]


def test_stage_3_puts_the_obligor_in_default_and_an_sme_needs_its_whole_groups_turnover():
    loans = tape(
        {"stage": 3, "rating": "A"},
        {"obligor_id": "C0", "rating": "A"},
        {"guarantor_id": "C0"},
        {"group_id": "G", "turnover": 1},
        {"group_id": "G"},
        {"turnover": 2},
        rating="BB",
        currency="EUR",
    )
    run(tape=loans, **market())
    rows = view("regulatory_capital").query("approach == 'foundation'").sort_index()
    usual = risk_weight(PDS["BB"], 0.4)
    assert list(rows["risk_weight"]) == pytest.approx([0, 0, usual, usual, usual, risk_weight(PDS["BB"], 0.4, sales=5)])
    assert "thousands or millions" in findings()["small_turnover"]

    in_dollars = loans.assign(currency="USD").rename(columns={"turnover": "Turnover (EUR m)"})
    in_dollars.to_csv("tape.csv", index=False)
    assert "If you do not report in EUR, convert it" in cli("import", "tape.csv").err


def test_the_output_floor_binds_the_book_and_a_bank_may_have_its_own_rules():
    loans = tape({}, {"amount": 300}, rating="2", pd=0.0005)
    run("2026-06-30", tape=loans.assign(date="2026-06-30", maturity="2030-06-30"))
    totals = view("capital_totals", "approach").loc["foundation"]
    assert tuple(totals[["rwa", "floored_rwa", "capital", "fully_floored_rwa"]]) == pytest.approx(
        (400 * risk_weight(0.0005, 0.4), 0.65 * 400, 0.08 * 0.65 * 400, 0.725 * 400)
    )
    shown = cli("run", "--as-of", "2026-06-30", "--set", "basel.corporate_unrated=0.65", *QUICKLY).out
    assert view("capital_totals", "approach").at["foundation", "floored_rwa"] == pytest.approx(0.65 * 0.65 * 400)
    assert "output floor of 65" in shown
    assert list(view("capital_rules", "rule").query("value != basel_value").index) == ["corporate_unrated"]
    assert "did you mean pd_floor" in cli("run", "--set", "basel.pd_flor=0.001", code=2).err


def test_large_exposures_by_group_warn_or_block():
    loans = tape(
        {"group_id": "G", "amount": 150},
        {"group_id": "G", "amount": 90, "undrawn": 50},
        {"amount": 900, "obligor_type": "sovereign"},
        {"amount": 300, "collateral_type": "financial", "collateral_value": 100, "guarantor_id": "C4"},
        {"amount": 30, "rating": "AA"},
        {"amount": 99},
        rating="BB",
    )
    loans.loc[3, "guaranteed_share"] = 0.4
    run(tape=loans, **market(), tier1_capital=1000)
    found = view("large_exposures", "group_id")[["gross_ead", "ead", "breach"]].sort_index()
    assert list(found.index) == ["C3", "C4", "G"]
    assert found.to_numpy() == pytest.approx(np.array([[300, 120, 0], [30, 110, 0], [260, 260, 1]]))
    assert "26.0% of Tier 1" in findings()["large_exposure"]

    blocking = ["run", "--as-of", DAY, "--set", "checks.block=large_exposure", *QUICKLY]
    assert "26.0% of Tier 1" in cli(*blocking, "--set", "tier1_capital=1000", code=1).err
    assert "tier1_capital" in cli(*blocking, code=2).err
    assert xtreme.query("select distinct run_id from v_capital_totals")["run_id"].tolist() == [1]


def test_a_large_name_shows_as_uncharged_and_creditriskplus_challenges():
    small = [{"sector": "Many", "amount": 10}] * 100
    run(tape=tape({"sector": "One", "amount": 1000}, *small, rating="2", pd=0.02), confidence=[0.99, 0.999])
    groups = view("capital_groups", "dimension").loc["sector"].set_index("name")
    assert list(groups["regulatory_capital"]) == pytest.approx([80 * risk_weight(0.02, 0.4)] * 2)
    risk = view("portfolio_risk", "confidence").query("model == 'xtreme_t' and method == 'copula'").loc[0.999]
    assert groups["economic_capital"].sum() == pytest.approx(risk["var"] - risk["expected_loss"])
    assert groups.at["One", "economic_capital"] > 4 * groups.at["One", "regulatory_capital"]

    challenger = view("model_risk", ["approach", "confidence"]).loc["creditriskplus"]
    assert list(challenger["expected_loss"]) == pytest.approx([2000 * 0.02 * 0.45] * 2)
    assert 450 < challenger.at[0.99, "var"] < 500  # the large name, and a few of the others


def test_projected_rwa_follows_the_grades_and_the_run_off():
    scenario = pd.DataFrame({"scenario": "slump", "year": [2016, 2017], "cycle_shift": [0.5, 0.0]})
    loans = tape({"rating": "BB", "repayment": "linear", "maturity": "2019-12-31"})
    run(tape=loans, **market(), scenarios=scenario)

    def shifted(shift):
        at_or_below = norm.cdf(norm.ppf(np.cumsum(MATRIX[:, ::-1], axis=1).clip(max=1)) + shift)
        return np.diff(at_or_below, prepend=0)[:, ::-1][:, :-1]

    weights = np.array([risk_weight(max(PDS[grade], 0.0005), 0.4) for grade in GRADES])
    after_one_year = shifted(0.5)[GRADES.index("BB")]
    expected = [75 * after_one_year @ weights, 50 * after_one_year @ shifted(0) @ weights]
    assert list(view("projections", "year")["rwa"].sort_index()) == pytest.approx(expected, rel=1e-6)
    assert "RWA" in cli("project", *QUICKLY).out

    cli("stress", "--cycle-shift", 0.5)  # moves the first year further, and no grade's weight
    after_one_year = shifted(1.0)[GRADES.index("BB")]
    expected = [75 * after_one_year @ weights, 50 * after_one_year @ shifted(0) @ weights]
    assert list(view("projections", "year")["rwa"].sort_index()) == pytest.approx(expected, rel=1e-6)
