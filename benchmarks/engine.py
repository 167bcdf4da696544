"""The portfolio engine against plain NumPy, and against CCruncher if its binary is given.

python benchmarks/engine.py [--ccruncher PATH] [--skip-large]
"""

import argparse
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from ccruncher import CCruncher
from scipy.special import ndtri
from timing import DATA, best_seconds, in_fresh_process, verdict

from xtreme.models.portfolio import Portfolio, simulate
from xtreme.models.tail import tail
from xtreme.seeds.published import GRADES, MATRIX

BOOK_FILE = DATA / "benchmark_portfolio.csv"
LOADING = 0.45
FACTOR_CORRELATION = 0.5
SCENARIOS = 100_000
NUMPY_SCENARIOS = 5000  # it is too slow for them all, so its time is scaled up
NUMPY_BLOCK = 100  # scenarios at a time
TAIL_SHARE = 0.001  # beyond the level at which CVaR is compared
SEEDS = 30
# What a unit of face is worth at the horizon, in each of GRADES and then in default.
HORIZON_VALUES = np.array([1.02, 1.02, 1.01, 1.0, 0.95, 0.9, 0.78, 0.5])


class Copula(NamedTuple):
    """A copula by our name and by CCruncher's, and how many times less seconds x variance ours must need."""

    law: str
    ccruncher_name: str
    target: int


COPULAS = (Copula("normal", "gaussian", target=20_000), Copula("t:5", "t(5)", target=3_000))


class Timings(NamedTuple):
    """Seconds for ``SCENARIOS`` on one core: plain NumPy's, and ours for each form of the book."""

    numpy: float
    default: float
    migration: float
    own_terms: float


class Size(NamedTuple):
    """The size of one simulation."""

    obligors: int
    scenarios: int


def default_book(frame: pd.DataFrame) -> Portfolio:
    """The book in default mode, with one factor for each sector."""
    return Portfolio.from_frame(frame, loading=LOADING, factor_correlation=FACTOR_CORRELATION)


def migration_book(frame: pd.DataFrame) -> Portfolio:
    """The same obligors, moving between grades by the CreditMetrics matrix."""
    book = default_book(frame)
    matrix = np.array(list(MATRIX.values()))
    rank = frame["rating"].map(GRADES.index).to_numpy()
    return replace(
        book,
        probabilities=matrix / matrix.sum(axis=1, keepdims=True),
        class_index=rank,
        losses=book.amount[:, None] * (HORIZON_VALUES[rank, None] - HORIZON_VALUES),
    )


def own_terms_book(frame: pd.DataFrame) -> Portfolio:
    """The book in default mode, with no two obligors sharing a PD or a loading."""
    random = np.random.default_rng(0)
    own_pd = frame["pd"] * random.uniform(0.5, 1.5, len(frame))
    own_loading = random.uniform(0.3, 0.6, len(frame))
    return default_book(frame.assign(pd=own_pd, loading=own_loading))


def plain_numpy(frame: pd.DataFrame, scenarios: int) -> np.ndarray:
    """Each scenario's loss in default mode, as one would write it in NumPy with single precision."""
    random = np.random.default_rng(0)
    sector, sector_names = pd.factorize(frame["sector"])
    correlation = np.full((len(sector_names), len(sector_names)), FACTOR_CORRELATION)
    np.fill_diagonal(correlation, 1)
    root = np.linalg.cholesky(correlation).astype(np.float32)
    threshold = ndtri(frame["pd"].to_numpy()).astype(np.float32)
    loss_in_default = (frame["exposure"] * frame["lgd"]).to_numpy(np.float32)
    factor_weight = np.float32(LOADING)
    noise_weight = np.float32(np.sqrt(1 - LOADING**2))
    losses = []
    for _ in range(scenarios // NUMPY_BLOCK):
        factors = random.standard_normal((NUMPY_BLOCK, len(sector_names)), np.float32) @ root.T
        noise = random.standard_normal((NUMPY_BLOCK, len(frame)), np.float32)
        asset_returns = factor_weight * factors[:, sector] + noise_weight * noise
        defaulted = asset_returns < threshold
        losses.append(np.einsum("so,o->s", defaulted.astype(np.float32), loss_in_default))  # scenarios, obligors
    return np.concatenate(losses)


def our_seconds(book: Portfolio, scenarios: int = SCENARIOS, threads: int = 1) -> float:
    """The time of the whole call, with its tuning and errors."""
    return best_seconds(lambda: simulate(book, scenarios=scenarios, threads=threads))


def against_numpy(frame: pd.DataFrame) -> Timings:
    """Print the time for an obligor and scenario, and the ratios that have targets."""
    timings = Timings(
        default=our_seconds(default_book(frame)),
        migration=our_seconds(migration_book(frame)),
        own_terms=our_seconds(own_terms_book(frame)),
        numpy=best_seconds(lambda: plain_numpy(frame, NUMPY_SCENARIOS)) * SCENARIOS / NUMPY_SCENARIOS,
    )
    for name, seconds in (
        ("NumPy", timings.numpy),
        ("default", timings.default),
        ("migration", timings.migration),
        ("own PDs", timings.own_terms),
    ):
        print(f"{name}: {seconds / SCENARIOS / len(frame) * 1e9:.3f} ns for an obligor and scenario")
    verdict("Time per scenario, float32 NumPy / ours", timings.numpy / timings.default, at_least=25)
    verdict("Migration mode / default mode", timings.migration / timings.default, at_most=3)
    return timings


def on_two_cores(book: Portfolio) -> None:
    """Print how much a second thread gains."""
    one_core = our_seconds(book, scenarios=500_000, threads=1)
    two_cores = our_seconds(book, scenarios=500_000, threads=2)
    verdict("One core / two cores", one_core / two_cores, at_least=1.8)


def against_ccruncher(peer: CCruncher, copula: Copula, timings: Timings) -> None:
    """Print both programs' CVaR, and what each pays for its precision: seconds times variance."""
    reading_seconds = peer.run(copula.ccruncher_name, scenarios=2).seconds
    doubled = peer.run(copula.ccruncher_name, scenarios=2 * SCENARIOS)
    peer_seconds = (doubled.seconds - reading_seconds) / 2
    peer_tail = tail(doubled.losses, 1 - TAIL_SHARE)
    peer_variance = _antithetic_cvar_variance(doubled.losses, peer_tail.var)

    runs = [simulate(default_book(peer.frame), law=copula.law, seed=seed, threads=1) for seed in range(SEEDS)]
    cvars = [run.cvar[-1] for run in runs]  # the last level is 99.9%
    seconds = np.mean([run.seconds for run in runs])
    variance = np.var(cvars, ddof=1)

    print(
        f"{copula.law}: CCruncher {peer_seconds:.2f} s, "
        f"CVaR {peer_tail.cvar / 1e6:.1f} +- {np.sqrt(peer_variance) / 1e6:.1f} m; "
        f"ours {seconds:.3f} s, {np.mean(cvars) / 1e6:.1f} +- {np.sqrt(variance) / 1e6:.2f} m"
    )
    if copula.law == "normal":
        verdict("Time per scenario, CCruncher / ours", peer_seconds / timings.default, at_least=30)
        own_terms_ratio = peer_seconds / timings.own_terms
        verdict("The same, our obligors each with their own PD and loading", own_terms_ratio, at_least=8)
    cost_ratio = peer_seconds * peer_variance / (seconds * variance)
    verdict(f"Seconds x variance of 99.9% CVaR, {copula.law}, CCruncher / ours", cost_ratio, at_least=copula.target)


def _antithetic_cvar_variance(losses: np.ndarray, value_at_risk: float) -> float:
    """The variance of CVaR from ``SCENARIOS`` scenarios: that of the mean excess over VaR, by antithetic pairs.

    A rerun of CCruncher for each seed would take minutes.
    """
    excess = np.maximum(losses - value_at_risk, 0)
    pair_means = excess.reshape(-1, 2).mean(axis=1) / TAIL_SHARE
    return pair_means.var() / (SCENARIOS / 2)


def seconds_at_size(size: Size) -> float:
    """Our time for a book of obligors drawn from the benchmark's, after a small one has loaded the kernels."""
    frame = pd.read_csv(BOOK_FILE).sample(size.obligors, replace=True, random_state=0)
    frame = frame.assign(obligor_id=range(size.obligors))
    simulate(default_book(frame.head(100)))
    return simulate(default_book(frame), scenarios=size.scenarios).seconds


def at_scale(name: str, tenth: Size, whole: Size) -> None:
    """Print a large simulation's memory, and whether its time grew in proportion."""
    tenth_seconds, _ = in_fresh_process(seconds_at_size, tenth)
    whole_seconds, gigabytes = in_fresh_process(seconds_at_size, whole)
    verdict(f"{name}: GB", gigabytes, at_most=2)
    verdict(f"{name}: time / that of a tenth", whole_seconds / tenth_seconds, at_most=12)


def main() -> None:
    """Run the comparisons that the options ask for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ccruncher", help="the path of ccruncher-cmd")
    parser.add_argument("--skip-large", action="store_true")
    options = parser.parse_args()
    frame = pd.read_csv(BOOK_FILE)
    timings = against_numpy(frame)
    on_two_cores(default_book(frame))
    if options.ccruncher:
        peer = CCruncher(options.ccruncher, frame, LOADING, FACTOR_CORRELATION)
        for copula in COPULAS:
            against_ccruncher(peer, copula, timings)
    if not options.skip_large:
        at_scale("1,000,000 obligors", tenth=Size(100_000, SCENARIOS), whole=Size(1_000_000, SCENARIOS))
        at_scale("10,000,000 scenarios", tenth=Size(1000, 1_000_000), whole=Size(1000, 10_000_000))


if __name__ == "__main__":
    main()
