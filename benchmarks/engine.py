"""The portfolio engine against plain NumPy, and against CCruncher if its binary is given.

python benchmarks/engine.py [--ccruncher PATH] [--skip-large]
"""

import argparse
import subprocess
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri
from timing import DATA, best_seconds, in_fresh_process, verdict

from xtreme.models.portfolio import Portfolio, simulate
from xtreme.models.tail import tail
from xtreme.seeds.published import GRADES, MATRIX

LOADING, BETWEEN, SCENARIOS = 0.45, 0.5, 100_000


def book_of(frame: pd.DataFrame) -> Portfolio:
    return Portfolio.from_frame(frame, loading=LOADING, factor_correlation=BETWEEN)


def plain_numpy(frame: pd.DataFrame, scenarios: int) -> np.ndarray:
    random, f32 = np.random.default_rng(0), np.float32
    sector, names = pd.factorize(frame["sector"])
    root = np.linalg.cholesky(np.where(np.eye(len(names)), 1, BETWEEN)).astype(f32)
    threshold, loss = ndtri(frame["pd"].to_numpy()).astype(f32), (frame["exposure"] * frame["lgd"]).to_numpy(f32)
    losses = []
    for _ in range(scenarios // 100):
        factors = random.standard_normal((100, len(names)), f32) @ root.T
        noise = random.standard_normal((100, len(frame)), f32)
        index = f32(LOADING) * factors[:, sector] + f32(np.sqrt(1 - LOADING**2)) * noise
        losses.append(np.einsum("so,o->s", (index < threshold).astype(f32), loss))
    return np.concatenate(losses)


def ccruncher_input(frame: pd.DataFrame, copula: str, scenarios: int) -> str:
    parameters = {"time.0": "01/01/2025", "time.T": "01/01/2026", "maxiterations": scenarios, "copula": copula}
    parameters |= {"rng.seed": 1, "antithetic": "true", "blocksize": 1024}
    pds, sectors = frame.groupby("rating")["pd"].first(), sorted(set(frame["sector"]))
    factor = {sector: f"S{index}" for index, sector in enumerate(sectors)}
    moves = [(grade, end, chance) for grade, p in pds.items() for end, chance in ((grade, 1 - p), ("D", p))]
    sections = {
        "parameters": [f'<parameter name="{name}" value="{value}"/>' for name, value in parameters.items()],
        "ratings": [f'<rating name="{grade}" description="grade {grade}"/>' for grade in (*pds.index, "D")],
        'transitions period="12"': [
            f'<transition from="{start}" to="{end}" value="{chance:.12f}"/>'
            for start, end, chance in (*moves, ("D", "D", 1))
        ],
        "factors": [f'<factor name="{name}" loading="{LOADING}" description="{name}"/>' for name in factor.values()],
        "correlations": [
            f'<correlation factor1="{one}" factor2="{other}" value="{BETWEEN}"/>'
            for one in factor.values()
            for other in factor.values()
            if one < other
        ],
        "segmentations": ['<segmentation name="portfolio"/>'],
        "portfolio": [
            f'<obligor rating="{row.rating}" factor="{factor[row.sector]}" id="o{row.Index}">'
            f'<asset date="01/01/2025" id="a{row.Index}"><data>'
            f'<values t="01/01/2026" ead="{row.exposure}" lgd="{row.lgd}"/></data></asset></obligor>'
            for row in frame.itertuples()
        ],
    }
    body = "\n".join(f"<{tag}>{''.join(lines)}</{tag.split()[0]}>" for tag, lines in sections.items())
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<ccruncher>{body}</ccruncher>'


def ccruncher(binary: str, frame: pd.DataFrame, copula: str, scenarios: int) -> tuple[float, np.ndarray]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "book.xml").write_text(ccruncher_input(frame, copula, scenarios))
        started = time.perf_counter()
        subprocess.run([binary, "--threads=1", "-o", folder, f"{folder}/book.xml"], check=True, capture_output=True)
        return time.perf_counter() - started, pd.read_csv(f"{folder}/portfolio.csv", comment="#").iloc[:, 0].to_numpy()


def against_ccruncher(binary: str, frame: pd.DataFrame, ours: float, own: float) -> None:
    for copula, law, target in (("gaussian", "normal", 20_000), ("t(5)", "t:5", 3_000)):
        reading = ccruncher(binary, frame, copula, 2)[0]
        seconds, losses = ccruncher(binary, frame, copula, 2 * SCENARIOS)
        seconds = (seconds - reading) / 2
        # A rerun for each seed would take minutes. CVaR's variance is that of the mean excess over VaR, by pairs.
        worst = tail(losses, 0.999)
        pairs = np.maximum(losses - worst.var, 0).reshape(-1, 2).mean(axis=1) / 0.001
        variance = pairs.var() / (SCENARIOS / 2)
        runs = [simulate(book_of(frame), law=law, seed=seed, threads=1) for seed in range(30)]
        cvars, our_seconds = [run.cvar[-1] for run in runs], np.mean([run.seconds for run in runs])
        print(
            f"{law}: CCruncher {seconds:.2f} s, CVaR {worst.cvar / 1e6:.1f} +- {np.sqrt(variance) / 1e6:.1f} m; "
            f"ours {our_seconds:.3f} s, {np.mean(cvars) / 1e6:.1f} +- {np.std(cvars, ddof=1) / 1e6:.2f} m"
        )
        if law == "normal":
            verdict("Time per scenario, CCruncher / ours", seconds / ours, at_least=30)
            verdict("The same, our obligors each with their own PD and loading", seconds / own, at_least=8)
        cost = seconds * variance / (our_seconds * np.var(cvars, ddof=1))
        verdict(f"Seconds x variance of 99.9% CVaR, {law}, CCruncher / ours", cost, at_least=target)


def sized(obligors: int, scenarios: int) -> float:
    frame = pd.read_csv(DATA / "benchmark_portfolio.csv").sample(obligors, replace=True, random_state=0)
    simulate(book_of(frame.head(100).assign(obligor_id=range(100))))
    return simulate(book_of(frame.assign(obligor_id=range(obligors))), scenarios=scenarios).seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ccruncher", help="the path of ccruncher-cmd")
    parser.add_argument("--skip-large", action="store_true")
    options = parser.parse_args()
    frame, random = pd.read_csv(DATA / "benchmark_portfolio.csv"), np.random.default_rng(0)
    book = book_of(frame)
    rows, rank = np.array(list(MATRIX.values())), frame["rating"].map(GRADES.index).to_numpy()
    value = np.array([1.02, 1.02, 1.01, 1.0, 0.95, 0.9, 0.78, 0.5])
    migration = replace(
        book,
        probabilities=rows / rows.sum(axis=1, keepdims=True),
        class_index=rank,
        losses=book.amount[:, None] * (value[rank, None] - value),
    )
    varied = frame.assign(pd=frame["pd"] * random.uniform(0.5, 1.5, len(frame)))
    own = book_of(varied.assign(loading=random.uniform(0.3, 0.6, len(frame))))
    ours, migrating, own_terms = (best_seconds(lambda b=b: simulate(b, threads=1)) for b in (book, migration, own))
    baseline = best_seconds(lambda: plain_numpy(frame, 5000)) * SCENARIOS / 5000
    for name, seconds in {"NumPy": baseline, "default": ours, "migration": migrating, "own PDs": own_terms}.items():
        print(f"{name}: {seconds / SCENARIOS / len(frame) * 1e9:.3f} ns for an obligor and scenario")
    verdict("Time per scenario, float32 NumPy / ours", baseline / ours, at_least=25)
    verdict("Migration mode / default mode", migrating / ours, at_most=3)
    one, two = (best_seconds(lambda n=n: simulate(book, scenarios=500_000, threads=n)) for n in (1, 2))
    verdict("One core / two cores", one / two, at_least=1.8)
    if options.ccruncher:
        against_ccruncher(options.ccruncher, frame, ours, own_terms)
    if not options.skip_large:
        for name, small, large in (
            ("1,000,000 obligors", (100_000, SCENARIOS), (1_000_000, SCENARIOS)),
            ("10,000,000 scenarios", (1000, 1_000_000), (1000, 10_000_000)),
        ):
            (tenth, _), (whole, gigabytes) = in_fresh_process(sized, *small), in_fresh_process(sized, *large)
            verdict(f"{name}: GB", gigabytes, at_most=2)
            verdict(f"{name}: time / that of a tenth", whole / tenth, at_most=12)


if __name__ == "__main__":
    main()
