"""The simulation from end to end: tune, run the blocks, read the tail, and revisit it for contributions."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...errors import InputError, XtremeError
from ..arrays import Floats
from ..tail import check_confidence
from .book import Portfolio
from .cluster import Mapper, mapper
from .distribution import LossDistribution, Sample
from .kernels import Rows
from .laws import NORMAL, Law, parse_law
from .layout import Layout, lay_out
from .moments import Moments, has_exact_moments, moments
from .scenarios import Scenarios, block_losses, block_sums
from .tuning import tuned_tilt

LEVELS = (0.95, 0.99, 0.999)
_USUAL, _FEWEST, _MOST = 100_000, 100, 50_000_000
_LEAST_BLOCKS, _LARGEST_BLOCK = 24, 4096


@dataclass(frozen=True, eq=False)
class _Plan:
    """All that a worker needs."""

    rows: Rows
    scenarios: Scenarios


def simulate(
    portfolio: Portfolio,
    *,
    confidence: float | Sequence[float] = LEVELS,
    scenarios: int | None = None,
    precision: float | None = None,
    seed: int = 0,
    law: Law | str = NORMAL,
    contributions: bool = False,
    threads: int | None = None,
    cluster: str | None = None,
) -> LossDistribution:
    """The one-year loss distribution, by importance sampling that tunes itself.

    Give ``scenarios``, or a ``precision``: the largest standard error of any CVaR, as a share of it. One seed gives
    the same bits on any number of ``threads``, and on the Dask scheduler whose address is ``cluster``.
    """
    started, law = time.perf_counter(), parse_law(law)
    levels, count = _checked(confidence, scenarios, precision, seed)
    layout = lay_out(portfolio, law)
    plan = _planned(layout, law, levels, count, seed, threads)
    with mapper(threads, cluster) as run:
        sample = _sampled(run, plan, count)
        measures = np.array([sample.measures(level) for level in levels]).T
        while precision is not None and (short := _shortfall(measures, precision)) > 1:
            count = math.ceil(count * min(1.2 * short**2, 16) / plan.scenarios.size) * plan.scenarios.size
            if count > _MOST:
                raise XtremeError(f"precision {precision:g} would take over {_MOST:,} scenarios; ask for less")
            sample = _sampled(run, plan, count, sample)
            measures = np.array([sample.measures(level) for level in levels]).T
        exact = moments(portfolio, law) if has_exact_moments(portfolio) else _moments(run, plan, layout, sample)
        shares = _contributions(run, plan, layout, sample, levels, measures[1]) if contributions else None
    var, cvar, var_se, cvar_se = measures
    seconds = time.perf_counter() - started
    return LossDistribution(levels, var, cvar, var_se, cvar_se, exact, shares, count, seconds, sample)


def marginal_risk(
    portfolio: Portfolio,
    trade: ArrayLike,
    *,
    confidence: float | Sequence[float] = LEVELS,
    scenarios: int | None = None,
    seed: int = 0,
    law: Law | str = NORMAL,
    threads: int | None = None,
    cluster: str | None = None,
) -> pd.DataFrame:
    """What a proposed trade adds to VaR and CVaR, on the same scenarios with and without it.

    ``portfolio`` includes the proposed exposures, and ``trade`` is true for those.
    """
    proposed, law = np.asarray(trade), parse_law(law)
    if proposed.dtype != bool or proposed.shape != (portfolio.exposures,) or not proposed.any():
        raise InputError("trade must hold true or false for each exposure, and be true for at least one")
    levels, count = _checked(confidence, scenarios, None, seed)
    layout = lay_out(portfolio, law)
    plan = _planned(layout, law, levels, count, seed, threads)
    with mapper(threads, cluster) as run:
        after = _sampled(run, plan, count)
        before = _sampled(run, replace(plan, rows=layout.rows(held=~proposed)[0]), count)
    table = []
    for level in levels:
        (var, cvar, *_), (new_var, new_cvar, *_) = before.measures(level), after.measures(level)
        error = after.error(after.excess(new_var, level) - before.excess(var, level))
        table.append((level, var, new_var, new_var - var, cvar, new_cvar, new_cvar - cvar, error))
    names = "confidence var_before var_after var_change cvar_before cvar_after cvar_change cvar_change_se"
    return pd.DataFrame(table, columns=names.split())


def _checked(
    confidence: float | Sequence[float], scenarios: int | None, precision: float | None, seed: int
) -> tuple[tuple[float, ...], int]:
    levels = tuple(check_confidence(float(level)) for level in np.atleast_1d(confidence))
    if not levels:
        raise InputError("give at least one confidence level")
    if not 0 <= seed < 2**63:
        raise InputError(f"seed is {seed}; it must be a whole number from 0 to 2^63 - 1")
    if precision is not None and (scenarios is not None or not 0 < precision < 1):
        raise InputError("precision must be a fraction such as 0.001, and takes the place of scenarios")
    needed = math.ceil(1 / (1 - max(levels)) - 1e-6)
    if scenarios is None:
        scenarios = min(2 ** max(15, needed.bit_length()) if precision else max(_USUAL, needed), _MOST)
    if not _FEWEST <= scenarios <= _MOST:
        raise InputError(f"scenarios is {scenarios:,}; it must lie from {_FEWEST} to {_MOST:,}")
    if scenarios < needed:
        raise InputError(
            f"confidence {max(levels)} leaves too few of {scenarios:,} scenarios in its tail; it needs {needed:,}"
        )
    return levels, int(scenarios)


def _planned(layout: Layout, law: Law, levels: Sequence[float], count: int, seed: int, threads: int | None) -> _Plan:
    rows = layout.rows()[0]
    tilt = tuned_tilt(rows, layout.root, law, levels, seed, threads)
    size = min(1 << (count // _LEAST_BLOCKS).bit_length() - 1, _LARGEST_BLOCK)
    return _Plan(rows, Scenarios(layout.root, law, seed, size, tilt))


def _shortfall(measures: Floats, precision: float) -> float:
    """The worst ratio of a CVaR's standard error to its target."""
    return max((error / (precision * abs(cvar)) for _, cvar, _, error in measures.T if error and cvar), default=0.0)


def _pieces(start: int, stop: int, size: int) -> list[list[tuple[int, int]]]:
    """Blocks as (number, scenarios), in at most 64 pieces. They depend on neither threads nor workers."""
    blocks = [(at // size, min(size, stop - at)) for at in range(start, stop, size)]
    each = -(-len(blocks) // 64)
    return [blocks[at : at + each] for at in range(0, len(blocks), each)]


def _piece_losses(plan: _Plan, piece: list[tuple[int, int]]) -> Floats:
    blocks = (plan.scenarios.block(*block) for block in piece)
    return np.hstack([[block_losses(plan.rows, block), block.weights] for block in blocks])


def _sampled(run: Mapper, plan: _Plan, count: int, earlier: Sample | None = None) -> Sample:
    done = [] if earlier is None else [np.array([earlier.losses, earlier.mass * len(earlier.mass)])]
    pieces = _pieces(0 if earlier is None else len(earlier.losses), count, plan.scenarios.size)
    losses, weights = np.hstack([*done, *run(_piece_losses, plan, pieces)])
    return Sample(losses, weights, plan.scenarios.size)


def _piece_sums(plan: _Plan, piece: list[tuple[int, Floats]]) -> Floats:
    sums = np.zeros((len(piece[0][1]), len(plan.rows.keys)))
    for number, weights in piece:
        sums += block_sums(plan.rows, plan.scenarios.block(number, weights.shape[1]), weights)
    return sums


def _weighted_losses(run: Mapper, plan: _Plan, layout: Layout, weights: Floats) -> Floats:
    """Make the scenarios again, and sum each exposure's loss under each row of weights."""
    rows, order = layout.rows(by_exposure=True)
    size = plan.scenarios.size
    pieces = [
        [(number, weights[:, number * size : number * size + count]) for number, count in piece]
        for piece in _pieces(0, weights.shape[1], size)
    ]
    sums = np.empty((len(weights), len(order)))
    sums[:, order] = sum(run(_piece_sums, replace(plan, rows=rows), pieces))
    return sums


def _contributions(
    run: Mapper, plan: _Plan, layout: Layout, sample: Sample, levels: Sequence[float], cvar: Floats
) -> Floats:
    weights = np.zeros((len(levels), len(sample.losses)))
    for row, level in zip(weights, levels, strict=True):
        worst, near = sample.tail(level)
        row[near] = worst.weights
    shares = _weighted_losses(run, plan, layout, weights)
    # The kernel sums these in single precision. Share out that rounding, about 1 part in 10 million.
    sizes = abs(shares).sum(axis=1, keepdims=True)
    return shares + (cvar - shares.sum(axis=1))[:, None] * abs(shares) / np.where(sizes > 0, sizes, 1)


def _moments(run: Mapper, plan: _Plan, layout: Layout, sample: Sample) -> Moments:
    mass = sample.mass / sample.mass.sum()
    centred = mass * (sample.losses - (mass * sample.losses).sum())
    expected, covariance = _weighted_losses(run, plan, layout, np.array([mass, centred]))
    stdev = math.sqrt(max(covariance.sum(), 0.0))
    return Moments(float(expected.sum()), stdev, expected, covariance / (stdev or 1.0))
