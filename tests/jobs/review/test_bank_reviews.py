"""Explain, the backtest and the report on a bank's kinds of loan."""

from pathlib import Path

import pytest
from bank_book import DAY, market, rates, run, tape
from support import QUICKLY, cli, load

import xtreme

NEXT = "2016-12-31"


def test_exchange_rates_are_a_part_of_their_own():
    loans = tape({"currency": "USD"}, {"currency": "USD", "amount": 40}, pd=0.03)
    first = run(tape=loans, fx_rates=rates(USD=1.1), currency="EUR")
    second = run(fx_rates=rates(USD=1.0), currency="EUR")
    parts = cli("explain", first, second, "--format", "csv").rows.set_index("part")["cvar"]
    assert parts["exchange_rates"] == pytest.approx(0.1 * parts.iloc[0], rel=1e-4)
    assert parts.drop("exchange_rates").iloc[1:-1].to_numpy() == pytest.approx(0, abs=1e-6)


def test_a_default_by_arrears_is_a_change_of_rating_that_takes_value():
    first = run(tape=tape({}, {}, pd=0.03))
    second = run(tape=tape({"days_past_due": 95}, {}, pd=0.03))
    parts = cli("explain", first, second, "--format", "csv").rows.set_index("part")
    assert parts.at["book", "cvar"] == 0 and parts.at["ratings", "repricing"] == pytest.approx(45)
    assert "exchange_rates" not in parts.index


def test_the_realised_loss_is_of_what_was_owed_and_by_whom():
    amortising = {"repayment": "linear", "frequency": 4, "maturity": "2016-12-31"}
    loans = [
        {"rating": "2", **amortising},
        {"rating": "2", "amount": 0, "undrawn": 200, "currency": "USD"},
        {"rating": "2", "guarantor_id": "C3", "guaranteed_share": 0.7},
        {"rating": "1", "pd": 0.01},
    ]
    load("xtreme.db", {"tape": tape(*loans, pd=0.05, currency="EUR"), "fx_rates": rates(USD=1.1)})
    midyear = [{"days_past_due": 100}, {"rating": "D", "pd": 1}, {"rating": "D", "pd": 1}, {"rating": "1", "pd": 0.01}]
    for day in ("2016-07-31", NEXT):
        load("xtreme.db", {"tape": tape(*midyear, rating="2", pd=0.05, day=day, currency="EUR")})
    cli("backtest", "--from", 2016, "--to", 2016, *QUICKLY)
    realised = xtreme.query("select realised_loss from v_var_backtest")["realised_loss"]
    assert realised.to_numpy() == pytest.approx(0.45 * (50 + 80 / 1.1 + 30))
    counts = xtreme.query("select grade, obligors, defaults, pd from v_pd_backtest where grade <> 'all' order by grade")
    assert counts.to_numpy().tolist() == [["1", 1, 0, pytest.approx(0.01)], ["2", 3, 3, pytest.approx(0.05)]]


def test_the_report_shows_the_books_totals_and_its_defaults():
    loans = tape(
        {"currency": "USD", "amount": 1234.56}, {"days_past_due": 120}, {"days_past_due": 30}, currency="EUR", pd=0.02
    )
    run_id = run(tape=loans, fx_rates=rates(USD=1.2))
    cli("report", "--as-of", DAY)
    page = Path("xtreme-report.html").read_text(encoding="utf-8")
    for text in ("1,234.56", "1,028.80", "1,228.80", "In default", "Past due but performing", "defaults alone"):
        assert text in page
    assert cli("replay", run_id).out == "identical\n"


def test_the_risk_free_rate_does_not_reprice_a_floating_loan():
    first = run(tape=tape({"coupon": None, "margin": 0.03}, rating="BB"), **market())
    second = run(curves=market()["curves"].assign(rate=0.06))
    parts = cli("explain", first, second, "--format", "csv").rows.set_index("part")
    assert parts.at["curves", "cvar"] != 0 and parts.at["curves", "repricing"] == 0


def test_a_bullet_that_is_not_repaid_at_maturity_is_a_realised_loss():
    due, graded = {"maturity": "2016-06-30"}, {"rating": "2", "pd": 0.05}
    load("xtreme.db", {"tape": tape(due, due, due, **graded)})
    renewed = {"maturity": "2017-06-30", "rating": "D", "pd": 1}
    load("xtreme.db", {"tape": tape(due, due | {"amount": 40}, renewed, day=NEXT, **graded)})
    cli("backtest", "--from", 2016, "--to", 2016, *QUICKLY)
    realised = xtreme.query("select realised_loss from v_var_backtest")["realised_loss"]
    assert realised.to_numpy() == pytest.approx(0.45 * (100 + 40))


@pytest.mark.parametrize("cause", ["ratings", "curves"])
def test_a_new_assumed_margin_is_no_change_of_the_book(cause):
    first = run(tape=tape({"coupon": None}, rating="BB"), **market())
    if cause == "ratings":
        second = run(tape=tape({"coupon": None}, rating="B"))
    else:
        second = run(spreads=market()["spreads"].eval("spread = 2 * spread"))
    parts = cli("explain", first, second, "--format", "csv").rows.set_index("part")["cvar"]
    assert parts["book"] == 0 and parts[cause] == pytest.approx(parts.iloc[-1] - parts.iloc[0]) != 0
