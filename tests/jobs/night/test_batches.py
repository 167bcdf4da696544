"""Firms and loans are taken a batch at a time, which must change nothing but the memory."""

import tracemalloc
from datetime import date
from functools import cache

import numpy as np
import pandas as pd
import pytest
from support import QUICK, assert_same_results, load, results_of

import xtreme
from xtreme.jobs.night.steps.fitting import fit_batches
from xtreme.models.structural import fit_merton
from xtreme.seeds.demo import demo_book
from xtreme.settings import Settings
from xtreme.store import Inputs, open_database
from xtreme.store.prices import PricePanel

SPAN = (date(2005, 12, 31), date(2008, 12, 31))


@cache
def ragged_book():
    """Firms with holidays of their own, one that was listed late, and one that alone traded on a Saturday."""
    book = demo_book(1, 40, 2006, 2008, bank_terms=True)
    prices = book["prices"]
    firm = pd.factorize(prices["obligor_id"], sort=True)[0]
    is_holiday = (firm < 10) & (prices["date"].dt.day == 14)
    is_before_listing = (firm == 20) & (prices["date"] < "2007-08-01")
    saturday = prices[firm == 30].head(1).assign(date=pd.Timestamp("2006-02-04"))
    return book | {"prices": pd.concat([prices[~is_holiday & ~is_before_listing], saturday])}


def test_the_size_of_a_batch_changes_no_bit(monkeypatch):
    load("xtreme.db", ragged_book())
    assert len(ragged_book()["repayments"])
    in_one = results_of("xtreme.db", xtreme.run("2008-12-31", **QUICK))
    monkeypatch.setattr("xtreme.store.inputs.FIRMS_PER_BATCH", 3)
    monkeypatch.setattr("xtreme.models.valuation.loans._LOANS_PER_BLOCK", 7)
    assert_same_results(in_one, results_of("xtreme.db", xtreme.run("2008-12-31", **QUICK)))


@pytest.mark.parametrize(
    ("db", "most", "is_held"), [("sqlite", 10**6, True), ("postgres", 10**4, False)], indirect=["db"]
)
def test_batches_hold_the_imported_prices_and_only_a_few_are_kept(db, monkeypatch, most, is_held):
    monkeypatch.setattr("xtreme.store.inputs.FIRMS_PER_BATCH", 7)
    monkeypatch.setattr("xtreme.store.prices._MOST_HELD_PRICES", most)
    prices = ragged_book()["prices"]
    load(db, {"obligors": ragged_book()["obligors"], "prices": prices})
    with open_database(db) as database:
        inputs = Inputs(database)
        inputs.hold_prices(*SPAN)
        batches = list(inputs.price_batches(date(2006, 12, 31), date(2007, 6, 30)))
        assert inputs.holds_prices(*SPAN) == is_held
    found = pd.concat([pd.DataFrame(batch.close, batch.obligors, batch.days).stack().dropna() for batch in batches])
    expected = prices[prices["date"].between("2007-01-01", "2007-06-30")].sort_values(["obligor_id", "date"])
    assert max(len(batch.obligors) for batch in batches) == 7
    assert list(found.index) == list(zip(expected["obligor_id"], expected["date"], strict=True))
    assert list(found) == list(expected["close"])


def test_a_long_fit_keeps_little_but_its_returns():
    days = np.arange("2001-01-01", "2004-01-01", dtype="datetime64[D]")
    names = pd.Index([f"F{number:03}" for number in range(600)])
    facts = pd.DataFrame({"default_point": 50.0, "equity_value": 100.0, "last_day": days[-1]}, names)

    def batch(start):
        close = np.exp(np.random.default_rng(start).normal(0, 0.02, (20, len(days))).cumsum(axis=1))
        return PricePanel(names[start : start + 20], days, close, close)

    last = batch(580).close
    expected = fit_merton(last * (100 / last[:, -1:]), [50.0] * 20, 0.03)
    tracemalloc.start()
    try:
        found = fit_batches(map(batch, range(0, 600, 20)), facts, 0.03, Settings(threads=1))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert np.array_equal(found.asset_volatility[580:], expected.asset_volatility)
    assert peak < 11 * len(names) * len(days)  # a return has 8 bytes, and a price 16
