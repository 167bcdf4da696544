"""A stored run's better book, against the plain programme on a small book's exact outcomes."""

import itertools

import numpy as np
import pandas as pd
import plain_programme
import pytest
from bank_book import run, tape
from scipy.stats import norm
from support import cli

import xtreme

AMOUNT = np.array([300, 200, 150, 100, 100, 80, 50, 20.0])
PD = np.array([0.01, 0.03, 0.002, 0.05, 0.015, 0.08, 0.02, 0.004])
MARGIN = np.array([0.012, 0.03, 0.006, 0.04, 0.02, 0.05, 0.03, 0.01])
INCOME = AMOUNT * MARGIN


@pytest.fixture(autouse=True)
def small_run(isolated):
    loans = tape(*[{}] * 8, rating="2", coupon=None).assign(
        amount=AMOUNT, pd=PD, margin=MARGIN, sector=[*["Mines"] * 2, *["Shops"] * 3, *["Ships"] * 3]
    )
    run(tape=loans, asset_correlation=0.25, factor_correlation=1.0, scenarios=30_000, confidence=0.99)


def exact_outcomes():
    """Each obligor's loss in each of the 256 outcomes, and their probabilities."""
    factor, weight = np.polynomial.hermite_e.hermegauss(80)
    given_factor = norm.cdf((norm.ppf(PD) - 0.5 * factor[:, None]) / np.sqrt(0.75))
    defaults = np.array(list(itertools.product([0, 1], repeat=8)))
    chances = np.where(defaults[:, None], given_factor, 1 - given_factor).prod(axis=2) @ weight / weight.sum()
    return defaults * 0.45 * AMOUNT, chances


def optimised(*options):
    trades = cli("optimise", "--format", "csv", "--set", "threads=1", *options).rows
    books = pd.read_excel("xtreme-optimised.xlsx", sheet_name="Books", engine="calamine")
    return trades, books


def test_the_best_book_is_the_plain_programmes():
    trades, books = optimised("--by", "obligor")
    losses, chances = exact_outcomes()
    _, least = plain_programme.least_cvar(losses, 0.99, [-INCOME, AMOUNT], [-INCOME.sum(), 1000], (0.5, 1.5), chances)
    scale = trades.set_index("obligor_id")["scale"].reindex([f"C{n}" for n in range(8)], fill_value=1)
    exact = exact_cvar(losses @ scale, chances)
    today, best = books.iloc[0], books.iloc[1]
    assert exact == pytest.approx(least, rel=0.005) and best["cvar"] == pytest.approx(exact, abs=4 * best["cvar_se"])
    assert (today["income"], best["income"]) == pytest.approx((INCOME.sum(), INCOME @ scale))
    assert best["income"] >= today["income"] - 1e-6 and best["cvar"] < 0.85 * today["cvar"]
    assert trades["benefit"].is_monotonic_decreasing and trades["obligor_id"][0] == "C0"
    first_trade = exact_cvar(losses @ np.append(0.5, (1 + scale[1:]) / 2), chances) - exact_cvar(
        losses @ np.append(1, (1 + scale[1:]) / 2), chances
    )
    assert trades["cvar_change"][0] == pytest.approx(first_trade, rel=0.15)
    frontier = books[books["book"] == "frontier"]
    assert (np.diff(frontier["income"]) > 0).all() and (np.diff(frontier["cvar"]) > -4 * frontier["cvar_se"][1:]).all()


def exact_cvar(losses, chances):
    return min(t + chances @ np.maximum(losses - t, 0) / 0.01 for t in losses)


def test_bounds_and_limits_hold_and_impossible_ones_are_named():
    trades, books = optimised("--bound", "Mines=1:1", "--set", "checks.sector_limit=0.52", "--income", 20)
    assert "Mines" not in set(trades["sector"]) and books["exposure"][1] == pytest.approx(500 / 0.52)

    refusal = cli("optimise", "--income", 40, code=2).err
    assert "income of at least 40" in refusal and "The most income that all else allows is 23" in refusal
    refusal = cli("optimise", "--set", "tier1_capital=500", code=2).err
    assert "no book within the bounds can meet: C0 at most 25.0% of Tier 1 capital" in refusal
    assert "'Farms'" in cli("optimise", "--bound", "Farms=0:1", code=2).err
    assert "LOW:HIGH" in cli("optimise", "--bounds", "half", code=2).err


def test_income_that_is_mostly_assumed_is_warned_of():
    loans = tape({"margin": 0.02}, {"amount": 300}, rating="2", pd=0.01, coupon=None).assign(date="2016-12-31")
    run("2016-12-31", tape=loans)
    shown = cli("optimise", "--by", "obligor", "--set", "threads=1").err
    assert "Warning: no rate is given for 1 loan, with 75.0% of exposure" in shown


def test_a_group_takes_the_correlation_of_whoever_is_its_largest_after_the_trades():
    loans = tape(*[{}] * 12, rating="2", pd=0.02, coupon=None, margin=0.02).assign(
        sector=["Shops", *["Mines"] * 11], group_id=[*"GG", *[None] * 10], amount=[500, 490, *[200] * 10]
    )
    settings = {
        "sector_correlation": {"Shops": 0.5, "Mines": 0.5},
        "factor_correlation": 0.1,
        "scenarios": 30_000,
        "confidence": 0.99,
    }
    run("2016-12-31", tape=loans.assign(date="2016-12-31"), **settings)
    trades = ("--bounds", "1:1", "--bound", "C0=0.9:0.9", "--bound", "C1=1.1:1.1", "--income", 0)
    assert "the largest of group G" in cli("optimise", "--by", "obligor", *trades).err
    today, best = pd.read_excel("xtreme-optimised.xlsx", sheet_name="Books", engine="calamine")["cvar"][:2]

    run("2016-12-31", tape=loans.assign(date="2016-12-31", amount=[450, 539, *[200] * 10]), **settings)
    rerun = xtreme.query("headline").query("model == 'xtreme_t' and basis == 'ttc'")["cvar"].iloc[-1]
    assert best == pytest.approx(rerun, rel=0.01) and best > 1.1 * today
