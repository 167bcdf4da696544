"""A deal's price, against closed forms and against running the night again with the deal in the book."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from bank_book import DAY, GRADES, market, rates, run, tape
from plain_basel import risk_weight
from support import QUICK, QUICKLY, cli, load, write

import xtreme
from xtreme.store import open_database
from xtreme.store.runs import stored_pool

HEADING = "Facility,Customer,Grade,Drawn,Margin bp,Maturity,LGD %,Currency\n"


def priced(deals, *options):
    deals.to_csv("deals.csv", index=False)
    return cli("price", "deals.csv", "--format", "csv", "--set", "threads=1", *options).rows.set_index("exposure_id")


def headline(db):
    rows = xtreme.query("headline", db=db)
    return rows.query("model == 'xtreme_t' and basis == 'ttc' and confidence == 0.99").iloc[0]


def test_a_deal_that_is_independent_of_the_book_has_a_closed_form():
    """The book loses 450 in its worst 1%, and with a chance of 0.02 x 0.01 the deal's 50 as well."""
    run(tape=tape({"amount": 1000}, rating="2", pd=0.02), asset_correlation=0, scenarios=50_000)
    stored = Path("xtreme.db").read_bytes()
    deal = tape({"exposure_id": "D", "obligor_id": "NEW", "coupon": None, "margin": 0.03}, rating="2", pd=0.01, lgd=0.5)
    found = priced(deal, "--set", "pricing.cost=0.004", "--set", "pricing.hurdle=0.15").loc["D"]
    assert found["expected_loss"] == pytest.approx(0.5)
    assert found["cvar_change"] == pytest.approx(1.0, abs=4 * found["economic_capital_se"])
    capital = found["cvar_change"] - 0.5
    assert found["economic_capital"] == pytest.approx(capital) and found["economic_capital_se"] < 0.05
    assert found["return_on_capital"] == pytest.approx((3 - 0.5 - 0.4) / capital)
    assert found["break_even_margin"] == pytest.approx((0.5 + 0.4 + 0.15 * capital) / 100)
    assert found["regulatory_capital"] == pytest.approx(8 * risk_weight(0.01, 0.4))
    assert Path("xtreme.db").read_bytes() == stored


@pytest.mark.parametrize(("obligors", "backend"), [(40, "sqlite"), (2600, "sqlite"), (2600, "postgres")])
def test_prices_agree_with_running_the_night_again(obligors, backend, new_database):
    """To a new borrower; to one in the book; one that makes its borrower the group's largest; and a guaranteed one."""
    random = np.random.default_rng(obligors)
    book = tape(*[{}] * obligors).assign(
        amount=random.lognormal(4, 0.5, obligors),
        rating=random.choice(GRADES[3:6], obligors),
        sector=np.resize(["Mines", "Shops"], obligors),
        group_id=[*"GG", *[None] * (obligors - 2)],
    )
    book.loc[[0, 1, 2], ["amount", "rating"]] = [[200, "BB"], [100, "B"], [50, "BBB"]]
    deals = tape(
        {"obligor_id": "NEW", "rating": "BB", "sector": "Mines", "amount": 400, "repayment": "linear"},
        {"obligor_id": "C5", "amount": 200, "undrawn": 100},
        {"obligor_id": "C1", "amount": 500},
        {"obligor_id": "NEWER", "rating": "B", "guarantor_id": "C2", "guaranteed_share": 0.5, "amount": 300},
    ).assign(exposure_id=["D0", "D1", "D2", "D3"])
    settings = QUICK | {"scenarios": 30_000, "confidence": 0.99, "sector_correlation": {"Mines": 0.3, "Shops": 0.1}}

    def night(db, *added):
        load(db, {"tape": pd.concat([book, *added]), **market()})
        xtreme.run(DAY, db=db, **settings)
        totals = xtreme.query("select capital from v_capital_totals where approach = 'foundation'", db=db)
        allowance = xtreme.query("select sum(allowance) a from v_allowances", db=db)
        return pd.Series({**headline(db), "regulatory_capital": totals.iat[0, 0], "allowance": allowance.iat[0, 0]})

    db = new_database(backend)
    before = night(db)
    with open_database(db) as opened:
        assert (stored_pool(opened, 1) is not None) == (obligors > 2000)
    prices = priced(deals, "--db", db)
    cases = {"(all together)": deals} | ({"D2": deals[2:3]} if backend == "sqlite" else {})
    for name, added in cases.items():
        after, found = night(new_database("sqlite"), added), prices.loc[name]
        for figure in ("expected_loss", "allowance", "regulatory_capital"):
            assert found[figure] == pytest.approx(after[figure] - before[figure], rel=1e-6), figure
        error = np.sqrt(after["cvar_se"] ** 2 + before["cvar_se"] ** 2 + found["economic_capital_se"] ** 2)
        assert found["cvar_change"] == pytest.approx(after["cvar"] - before["cvar"], abs=3.5 * error)
        assert error < 0.12 * found["cvar_change"]


def test_limits_are_checked_for_each_deal_and_for_all_together():
    run(tape=tape({"group_id": "G", "amount": 200}, *[{}] * 10, rating="BB"), **market())
    deals = tape({"obligor_id": "C0", "amount": 30}, {"obligor_id": "NEW", "group_id": "G", "amount": 30}, rating="BB")
    assert priced(deals, "--set", "tier1_capital=1000")["limits"].fillna("").tolist() == ["", "", "large_exposure"]
    shown = cli("price", "deals.csv", "--set", "checks.obligor_limit=0.18", *QUICKLY, "--set", "seed=5")
    assert "from 16.7% to 18.7% of exposure" in shown.out and "lack of the setting tier1_capital" in shown.err
    assert "as the run had them, and not as they are now: seed" in shown.err
    cvar = headline("xtreme.db")["cvar"]
    assert set(priced(deals, "--set", f"checks.cvar_limit={cvar}")["limits"]) == {"cvar_limit"}
    ships = deals[1:].assign(sector="Ships", amount=400)
    for limit, broken in ((0.24, ["sector_limit"]), (0.26, [])):
        assert priced(ships, "--set", f"checks.sector_limit={limit}")["limits"].dropna().tolist() == broken


def test_fees_a_fixed_rate_and_a_floor_that_binds():
    """The first deal has the id of a loan in the book. The curve is flat, and the floor is 50%."""
    curve = pd.DataFrame({"date": [DAY], "tenor": 1, "rate": 0.02})
    run(tape=tape({"amount": 1e5}, rating="2", pd=0.0005), curves=curve)
    guarantee = {"amount": 0, "undrawn": 200, "product": "guarantee", "coupon": 0.01}
    deals = tape({"undrawn": 50}, guarantee, rating="2", pd=0.02).assign(obligor_id=["A", "B"])
    found = priced(deals, "--set", "pricing.undrawn_fee=0.005")
    assert list(found["income"]) == pytest.approx([100 * 0.04 + 50 * 0.005, 2, 6.25])
    assert list(found["regulatory_capital"]) == pytest.approx([0.08 * 0.5 * ead for ead in (120, 200, 320)])


def test_new_names_and_open_terms_are_pointed_out():
    loans = tape({"group_id": "G"}, rating="BB", sector="Mines", currency="USD")
    run(tape=loans, fx_rates=rates(USD=1.1), **market())
    tape(
        {"obligor_id": "c0", "group_id": "g", "sector": "mines", "currency": "EUR"},
        {"obligor_id": "C0", "repayment": "schedule", "origination_rating": "A"},
        {"obligor_id": "C0", "amount": 0, "undrawn": 100},
        rating="BB",
        currency="USD",
    ).assign(exposure_id=["D0", "D1", "D2"]).to_csv("deals.csv", index=False)
    notes = cli("price", "deals.csv", "--set", "threads=1").err
    for note in (
        "no borrower c0\n",
        "no group g\n",
        "no sector mines",
        "D0: priced on another currency's curve",
        "D1: taken as a bullet",
        "D1: origination_rating is not used",
        "D2: nothing drawn, so it earns only",
    ):
        assert note in notes


def test_what_cannot_be_priced_is_named():
    loans = tape({}, {"days_past_due": 200}, rating="BB", currency="USD")
    run(tape=loans, fx_rates=rates(USD=1.1), **market())
    for row, message in (
        ("D1,NEW,BB,100,200,2020-12-31,45,CHF", "row 2, column Currency: 'CHF' has no exchange rate"),
        ("D1,NEW,7b,100,200,2020-12-31,45,USD", "row 2, column Grade: '7b' is no grade of this book"),
        ("D1,NEW,,100,200,2020-12-31,45,USD", "'NEW' has no grade"),
        ("D1,C1,,100,200,2020-12-31,45,USD", "'C1' is in default"),
        ("D1,NEW,BB,100,200,2015-06-30,45,USD", "is not after the run's date"),
    ):
        assert message in cli("price", write("deals.csv", HEADING + row), code=2).err

    write("deals.csv", HEADING + "=1+1,C0,AAA,110,200,2020-12-31,45,EUR")
    done = cli("price", "deals.csv", "--format", "csv")
    assert done.rows[["exposure_id", "grade", "ead"]].to_numpy().tolist() == [["'=1+1", "BB", pytest.approx(121)]]
    assert "gives C0 another grade" in done.err
    cli("db", "prune", "--before", "2016-01-01")
    assert "run 1 was pruned" in cli("price", "deals.csv", code=2).err
