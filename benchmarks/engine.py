"""The portfolio engine on books that are ever more like a bank's, and against CCruncher if its binary is given.

python benchmarks/engine.py [--ccruncher PATH] [--skip-large]
"""

import argparse
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from ccruncher import CCruncher
from scipy.special import ndtri
from timing import best_seconds, in_fresh_process, verdict
from variations import (
    BOOK_FILE,
    FACTOR_CORRELATION,
    LOADING,
    bank_book,
    default_book,
    own_terms_book,
    random_recovery_book,
)

from xtreme.models.portfolio import Portfolio, simulate
from xtreme.models.tail import tail

SCENARIOS = 100_000
NUMPY_SCENARIOS = 5000  # it is too slow for them all, so its time is scaled up
NUMPY_BLOCK = 100  # scenarios at a time
LEVEL = 0.999  # at which CVaR is compared
SEEDS = 30
TURNS = 21  # of one core and two, whose median ratio is given


class Copula(NamedTuple):
    """A copula by our name and by CCruncher's, and how many times less seconds x variance ours must need."""

    law: str
    ccruncher_name: str
    target: int


COPULAS = (Copula("normal", "gaussian", target=100_000), Copula("t:5", "t(5)", target=1_000_000))


class Size(NamedTuple):
    """The size of one simulation."""

    obligors: int
    scenarios: int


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


def our_seconds(book: Portfolio) -> float:
    """The time of the whole call on one core, with its tuning, exact moments and errors."""
    return best_seconds(partial(simulate, book, scenarios=SCENARIOS, threads=1), repeats=5)


def against_itself(frame: pd.DataFrame) -> float:
    """Print each variation's time against that of the plain book, which is returned."""
    plain = our_seconds(default_book(frame))
    numpy = best_seconds(lambda: plain_numpy(frame, NUMPY_SCENARIOS)) * SCENARIOS / NUMPY_SCENARIOS
    print(f"Default mode: {plain:.3f} s, {numpy / plain:.0f} times faster than float32 NumPy")
    verdict("Random recovery / fixed", our_seconds(random_recovery_book(frame)) / plain, at_most=2)
    verdict("Own PD, loading, lgd and lgd_sd / plain", our_seconds(own_terms_book(frame)) / plain, at_most=4)
    verdict("The same migrating, amortising and in groups / plain", our_seconds(bank_book(frame)) / plain, at_most=6)
    tied = simulate(random_recovery_book(frame, recovery_correlation=0.2), threads=1).seconds
    print(f"Recoveries that move with the factor, for which every name is drawn: {tied / plain:.0f} times the time")
    return plain


def seconds_of_one_call(book: Portfolio, scenarios: int, threads: int = 1) -> float:
    """As the simulation gives them, which leaves out sending the book to another process."""
    return simulate(book, scenarios=scenarios, threads=threads).seconds


def on_two_cores(frame: pd.DataFrame) -> None:
    """Print how much a second thread gains, where the scenarios are most of the work and where the names are.

    Two cores of a shared machine seldom do twice the work of one. Two separate simulations at once show what they do.
    """
    large = frame.sample(100_000, replace=True, random_state=0).assign(obligor_id=range(100_000))
    cases = {
        "the plain book, 500,000 scenarios": (default_book(frame), 500_000),
        "100,000 names like a bank's": (bank_book(large), SCENARIOS),
    }
    for name, (book, scenarios) in cases.items():
        gains, machines_gains = [], []
        with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as processes:
            for _ in range(TURNS):
                two_at_once = max(processes.map(seconds_of_one_call, [book] * 2, [scenarios] * 2))
                one_thread = seconds_of_one_call(book, scenarios)
                gains.append(one_thread / seconds_of_one_call(book, scenarios, threads=2))
                machines_gains.append(2 * one_thread / two_at_once)
        verdict(f"One core / two, {name}", float(np.median(gains)), at_least=1.85)
        print(f"  from {min(gains):.2f} to {max(gains):.2f}; two processes gain {np.median(machines_gains):.2f}")


def against_ccruncher(peer: CCruncher, copula: Copula, our_plain_seconds: float) -> None:
    """Print both programs' CVaR, and what each pays for its precision: seconds times the variance across seeds."""
    reading_seconds = min(peer.run(copula.ccruncher_name, scenarios=2).seconds for _ in range(3))
    theirs = [peer.run(copula.ccruncher_name, SCENARIOS, seed) for seed in range(1, SEEDS + 1)]
    their_seconds = min(run.seconds for run in theirs) - reading_seconds
    their_cvars = [tail(run.losses, LEVEL).cvar for run in theirs]

    ours = [simulate(default_book(peer.frame), law=copula.law, seed=seed, threads=1) for seed in range(SEEDS)]
    seconds = float(np.median([run.seconds for run in ours]))
    cvars = [run.cvar[run.confidence.index(LEVEL)] for run in ours]

    print(f"{copula.law}: CCruncher {_summary(their_seconds, their_cvars)}; ours {_summary(seconds, cvars)}")
    if copula.law == "normal":
        verdict("Time per scenario, CCruncher / ours", their_seconds / our_plain_seconds, at_least=50)
    cost_ratio = their_seconds * np.var(their_cvars) / (seconds * np.var(cvars))
    verdict(f"Seconds x variance of 99.9% CVaR, {copula.law}, CCruncher / ours", cost_ratio, at_least=copula.target)


def _summary(seconds: float, cvars: list[float]) -> str:
    return f"{seconds:.3f} s, CVaR {np.mean(cvars) / 1e6:.2f} m with a stdev of {np.std(cvars, ddof=1) / 1e6:.2f} m"


def seconds_at_size(size: Size) -> float:
    """Our time for a book of obligors drawn from the benchmark's, after a small one has loaded the kernels."""
    frame = pd.read_csv(BOOK_FILE).sample(size.obligors, replace=True, random_state=0)
    frame = frame.assign(obligor_id=range(size.obligors))
    simulate(default_book(frame.head(5000)))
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
    plain_seconds = against_itself(frame)
    on_two_cores(frame)
    if options.ccruncher:
        peer = CCruncher(options.ccruncher, frame, LOADING, FACTOR_CORRELATION)
        for copula in COPULAS:
            against_ccruncher(peer, copula, plain_seconds)
    if not options.skip_large:
        at_scale("1,000,000 obligors", tenth=Size(100_000, SCENARIOS), whole=Size(1_000_000, SCENARIOS))
        at_scale("10,000,000 scenarios", tenth=Size(1000, 1_000_000), whole=Size(1000, 10_000_000))


if __name__ == "__main__":
    main()
