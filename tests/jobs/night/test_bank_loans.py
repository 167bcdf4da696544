"""A bank's kinds of loan through the whole night, against closed forms and the worked values."""

from datetime import date

import numpy as np
import pandas as pd
import plain_loans
import pytest
from bank_book import CURVE, DAY, MATRIX, PDS, expected_losses, findings, grade_curve, market, rates, run, tape, view
from scipy.stats import norm
from support import cli, load

import xtreme

AS_OF = date.fromisoformat(DAY)
# Terms; then the values if A, BB and CCC, the expected loss, and the 12-month and lifetime expected credit losses.
WORKED = [
    ({}, (116.5853, 107.7044, 85.7143), 0.75522, (0.34749, 2.84434)),
    ({"repayment": "linear"}, (110.9715, 106.8839, 96.2431), 0.55538, (0.33040, 1.39184)),
    (
        {"repayment": "linear", "first_repayment": "2018-12-31"},
        (114.5130, 107.7396, 90.3695),
        0.68553,
        (0.34749, 2.15377),
    ),
    ({"repayment": "annuity"}, (111.3196, 106.9745, 95.6907), 0.56851, (0.33258, 1.46578)),
    ({"repayment": "annuity", "balloon": 40}, (113.4259, 107.2665, 91.7002), 0.64314, (0.33854, 2.01720)),
    ({"rate_type": "floating", "coupon": None, "margin": 0.03}, (110.7805, 102.0315, 80.3924), 0.70465, None),
    ({"undrawn": 50, "ccf": 0.4}, (116.5853, 107.7044, 85.7143), 0.82694, (0.41699, 3.41321)),
    ({"maturity": "2016-03-31", "frequency": 4}, (101.5, 101.5, 101.5), 0.09291, (0.08904, 0.08904)),
]


def test_the_worked_table_of_loans():
    run(tape=tape(*(row[0] for row in WORKED), rating="BB", frequency=2), **market())
    values = view("revaluations", ["exposure_id", "end_grade"])["value"].unstack()
    assert values[["A", "BB", "CCC"]].to_numpy() == pytest.approx(np.array([row[1] for row in WORKED]), abs=5e-5)
    assert values["D"].to_numpy() == pytest.approx(55)
    assert list(expected_losses()) == pytest.approx([row[2] for row in WORKED], abs=5e-6)
    by_method = view("portfolio_risk", "method")["expected_loss"]
    assert by_method[["copula", "historical"]].to_numpy() == pytest.approx(sum(row[2] for row in WORKED), abs=3e-5)

    for number, (_, _, expected_loss, allowances) in enumerate(WORKED):
        assert f"Expected loss {expected_loss:.2f}." in cli("cashflows", f"L{number}").out
        payments = cli("cashflows", f"L{number}", "--format", "csv").rows
        assert payments["value"].sum() == pytest.approx(values.at[f"L{number}", "BB"])
        if allowances:
            stored = view("allowances").loc[f"L{number}", ["ecl_12m", "ecl_lifetime"]]
            assert tuple(stored) == pytest.approx(allowances, abs=5e-6)


def test_pds_alone_give_default_mode_and_each_input_adds_to_it():
    loans = tape(
        {"repayment": "linear", "frequency": 12, "maturity": "2016-12-31"}, {"undrawn": 80}, rating="2", pd=0.04
    )
    run(tape=loans)
    months = np.array([30, 59, *range(90, 361, 30)]) / 360  # 29 February is the 59th day
    assert list(expected_losses()) == pytest.approx([45 * (1 - 0.96**months).mean(), 0.04 * 0.45 * 132])
    assert "--published-matrix" in findings()["default_mode"] and "curves" in findings()["default_mode"]
    assert set(view("portfolio_risk", "basis").index) == {"ttc"}
    in_default_mode = expected_losses()

    cli("import", "--published-matrix")
    run()
    assert list(expected_losses()) == pytest.approx(list(in_default_mode))
    assert "--published-matrix" not in findings()["default_mode"]
    run(**market("curves", "spreads"))
    assert "default_mode" not in findings() and view("revaluations")["value"].nunique() > 2


def test_the_undrawn_is_lost_by_its_products_factor_until_maturity():
    products = ["guarantee", "performance_guarantee", "trade_credit", "cancellable", "Overdraft", None]
    loans = [{"product": product} for product in products] + [{"ccf": 0.75, "maturity": "2016-06-30"}]
    run(tape=tape(*loans, amount=0.0, undrawn=200, rating="B"), **market())
    factors = np.array([1, 0.5, 0.2, 0.1, 0.4, 0.4, 0.75])
    assert list(view("exposures")["exposure"]) == pytest.approx(200 * factors)
    chances = [PDS["B"]] * 6 + [1 - (1 - PDS["B"]) ** 0.5]
    assert list(expected_losses()) == pytest.approx(0.45 * 200 * factors * chances)


def test_collateral_lowers_the_senioritys_lgd_but_not_a_rows_own():
    loans = [
        {"collateral_type": "real_estate", "collateral_value": 60},
        {"collateral_type": "Cash deposit", "collateral_value": 500},
        {"collateral_type": "financial", "collateral_value": 50, "collateral_haircut": 0.2, "undrawn": 250},
        {"collateral_type": "Machinery", "collateral_value": 900, "lgd": 0.6},
    ]
    run(tape=tape(*loans, lgd=None, pd=0.01), random_recovery=True)
    unsecured = 1 - 0.5113
    assert list(view("book")["lgd"]) == pytest.approx([0.64 * unsecured + 0.36 * 0.2, 0, 0.8 * unsecured, 0.6])


def test_the_guaranteed_share_follows_a_better_guarantor_that_is_not_in_default():
    loans = [
        {"rating": "A", "name": "Parent Ltd"},
        {"rating": "B", "guarantor_id": "parent  ltd", "guaranteed_share": 0.6, "undrawn": 50},
        {"rating": "AA", "guarantor_id": "C0"},
        {"rating": "A", "days_past_due": 120},
        {"rating": "B", "guarantor_id": "C3"},
    ]
    run(tape=tape(*loans), **market())
    rows = plain_loans.payments({"amount": 100, "coupon": 0.06, "maturity": date(2020, 12, 31)}, AS_OF, CURVE)
    values = np.array([*(plain_loans.horizon_value(rows, grade_curve(grade)) for grade in PDS), 55])

    def loss(rank, undrawn=0):
        return MATRIX[rank] @ (values[rank] - values) + MATRIX[rank, -1] * 0.45 * 0.4 * undrawn

    assert list(expected_losses()) == pytest.approx([loss(2), 0.6 * loss(2, 50) + 0.4 * loss(5, 50), loss(1), loss(5)])
    book = view("book")
    assert list(book["guaranteed"]) == pytest.approx([0, 72, 0, 0, 0]) and book.at["L1", "guarantor_id"] == "C0"
    assert view("exposures").at["L1", "grade"] == "B"


def test_a_group_shares_one_index_and_counts_as_one_name():
    loans = [{"pd": 0.02, "amount": 300, "group_id": "G"}, {"pd": 0.1, "group_id": "G"}]
    run(tape=tape(*loans, lgd=1.0), checks={"obligor_limit": 0.9})
    risk = view("portfolio_risk", ["method", "model", "confidence"]).sort_index().loc["copula", "xtreme_t"]
    # The stronger defaults only with the weaker: 400 is lost with a chance of 2%, and 100 with 8%.
    assert list(risk["cvar"]) == pytest.approx([(0.02 * 400 + 0.03 * 100) / 0.05, 400, 400], rel=0.03)
    assert risk["stdev"].to_numpy() == pytest.approx(np.sqrt(0.02 * 400**2 + 0.08 * 100**2 - 16**2))
    assert view("concentration", "dimension").at["obligor", "parts"] == 1
    assert view("exposures")["asset_correlation"].nunique() == 1 and "Group G has 100" in findings()["obligor_limit"]


def test_every_row_is_performing_defaulted_or_excluded():
    loans = [
        {"obligor_id": "Late", "days_past_due": 90, "amount": 2},
        {"obligor_id": "Late", "undrawn": 50},
        {"obligor_id": "Cents", "maturity": "2001-01-01", "amount": 0.4},
        {"obligor_id": "Cents", "days_past_due": 89},
        {"amount": 0},
        {"amount": -3, "undrawn": 10},
        {"pd": None},
        {"pd": 1.0},
    ]
    run(tape=tape(*loans, pd=0.01))
    book = view("book")
    assert "".join(book["status"].str[0]) == "ddppeped"
    assert list(book["ead"]) == pytest.approx([2, 120, 0.4, 100, 0, 4, 100, 100])
    lines = view("reconciliation", "line")
    assert lines["drawn"].to_dict() == pytest.approx(
        {"defaulted": 202, "excluded": 100, "negative": -3, "performing": 100.4}
    )
    assert lines.at["defaulted", "default_loss"] == pytest.approx(0.45 * 222)
    assert view("portfolio_risk", "model")["exposure"].to_numpy() == pytest.approx(104.4)
    assert "L2" in findings()["arrears"]


def test_each_currency_is_converted_and_valued_on_its_own_curve():
    dollars = market("curves")["curves"].assign(currency="USD", rate=0.05)
    frames = market() | {"curves": pd.concat([market()["curves"], dollars]), "fx_rates": rates(USD=1.1, GBP=0.75)}
    run(tape=tape({"currency": "EUR"}, {"currency": "USD"}, {"currency": "GBP"}, rating="BB", coupon=0.0), **frames)
    unchanged = view("revaluations").query("end_grade == 'BB'")["value"]
    in_euros = 100 * 1.043529 / 1.053723**5
    assert list(unchanged) == pytest.approx([in_euros, 100 / 1.0856**4 / 1.1, in_euros / 0.75])
    assert (
        "curve of another currency for GBP, and on the spreads of another currency for GBP, USD"
        in findings()["borrowed_curves"]
    )

    run(currency="gbp", curves=market()["curves"].assign(currency="GBP"))
    assert list(view("book")["drawn"]) == pytest.approx([75, 100 * 0.75 / 1.1, 100])
    assert set(view("exchange_rates", "currency")["base"]) == {"GBP"}


def test_a_missing_or_stale_rate_fails_the_run_by_name():
    load("xtreme.db", {"tape": tape({"currency": "EUR"}, {"currency": "JPY"}, pd=0.01)})
    assert "the book is in EUR, JPY" in cli("run", "--as-of", DAY, code=2).err
    load("xtreme.db", {"fx_rates": rates(USD=1.09)})
    assert "no exchange rate from EUR to JPY" in cli("run", "--as-of", DAY, code=2).err
    load("xtreme.db", {"fx_rates": rates("2015-06-30", JPY=137)})
    assert "JPY (2015-06-30) are too old" in cli("run", "--as-of", DAY, code=2).err
    run(fx_rates=rates("2015-12-15", JPY=133))
    assert "2015-12-15" in findings()["stale_rates"]


def test_a_loan_with_no_rate_is_worth_about_par_and_a_stress_reprices_it():
    run(tape=tape({"coupon": None, "frequency": 4, "maturity": "2019-12-31"}, rating="BB"), **market())
    assert view("revaluations").query("end_grade == 'BB'")["value"].item() == pytest.approx(104.35, abs=0.3)
    assert "L0" in findings()["no_rate"]
    assert cli("stress", "--spread-add", 0.01, "--format", "csv").rows["repricing"].iloc[0] == pytest.approx(
        2.7, abs=0.2
    )


def test_a_schedule_of_its_own_is_followed_and_its_lack_is_told():
    schedule = pd.DataFrame(
        {"date": DAY, "exposure_id": "L0", "due": ["2016-03-31", "2020-12-31"], "principal": [70, 30]}
    )
    run(tape=tape({}, pd=0.1), repayments=schedule)
    assert expected_losses().item() == pytest.approx(0.45 * (70 * (1 - 0.9**0.25) + 30 * 0.1))
    run("2016-01-31", tape=tape({}, pd=0.1, day="2016-01-31"))
    assert expected_losses().item() == pytest.approx(4.5) and "L0" in findings()["no_schedule"]


def test_an_own_pd_takes_the_years_shift_and_lapses_with_its_grade():
    default_rates = pd.DataFrame({"year": [2015], "rating": "B", "default_rate": 0.09})
    loans = tape({"rating": "BB", "pd": 0.02}, {"pd": 0.05}, {"rating": "BB"}, lgd=1.0)
    run(tape=loans, default_rates=default_rates, **market("matrices"))
    shift = norm.ppf(0.09) - norm.ppf(PDS["B"])
    pds = np.array([0.02, 0.05, PDS["BB"]])
    assert list(expected_losses()) == pytest.approx(100 * pds)
    assert list(expected_losses(basis="pit")) == pytest.approx(100 * norm.cdf(norm.ppf(pds) + shift), rel=1e-5)
    assert list(view("book")["grade"]) == ["BB", "B", "BB"]

    run("2016-01-31", ratings=pd.DataFrame({"obligor_id": ["C0"], "date": "2016-01-15", "rating": "CCC"}))
    assert view("book").at["L0", "pd"] == pytest.approx(PDS["CCC"])


def test_a_downgrade_moves_an_own_pd_with_its_grade():
    loans = [{"rating": "1", "pd": 0.01}, {"rating": "2", "pd": 0.05}, {"rating": "1", "pd": 0.01}, {"pd": 0.012}]
    run(tape=tape(*loans, sector="Ships", lgd=1.0))
    cli("stress", "--downgrade", "Ships=1")
    moved = norm.cdf(norm.ppf(0.012) + norm.ppf(0.05) - norm.ppf(0.01))
    assert list(expected_losses()) == pytest.approx([5, 5, 5, 100 * moved])


def test_a_book_with_nothing_but_exposures_says_what_it_lacks():
    load("xtreme.db", {"exposures": tape({})})
    assert "ratings or PDs" in cli("run", "--as-of", DAY, code=2).err
    assert "Excluded, unrated" in cli("cashflows", "L0").out
    assert "did you mean L0" in cli("cashflows", "C0", code=2).err
    assert xtreme.query("select * from v_book").empty


def test_loans_with_no_rate_need_not_perform():
    run(tape=tape({"rating": "BB"}, {"coupon": None}, {"coupon": None}, rating="D"), **market())
    assert list(view("book")["status"]) == ["performing", "defaulted", "defaulted"]
    assert "Performing" in cli("cashflows", "L0").out


def test_what_has_ended_is_left_out_unless_it_is_in_default():
    loans = [
        {"amount": 0, "undrawn": 500, "maturity": "2013-06-30"},
        {"undrawn": 500, "maturity": "2015-12-01"},
        {},
        {"maturity": "2016-01-31", "days_past_due": 200},
        {"obligor_id": "Cents", "amount": 0.05, "days_past_due": 200},
        {"obligor_id": "Cents", "amount": 0, "undrawn": 5e6, "product": "guarantee"},
    ]
    schedule = pd.DataFrame({"date": [DAY], "exposure_id": "L2", "due": "2016-02-29", "principal": 100})
    run("2016-03-31", tape=tape(*loans, pd=0.01), repayments=schedule)
    book = view("book")
    assert "".join(book["status"].str[0]) == "epedpp" and list(book["ead"][:2]) == [0, 100]


def test_a_guarantor_with_a_higher_pd_of_its_own_is_not_followed():
    run(tape=tape({"rating": "BB", "pd": 0.01, "guarantor_id": "C1"}, {"rating": "A", "pd": 0.02}))
    assert list(expected_losses()) == pytest.approx([0.45, 0.9])


def test_a_random_recovery_leaves_what_cash_covers():
    run(tape=tape({"collateral_type": "financial", "collateral_value": 99}, lgd=None, pd=0.2), random_recovery=True)
    assert 0.4887 < view("portfolio_risk", "model").query("method == 'copula'")["cvar"].max() < 2
