"""The simulation from end to end: tune, run the blocks, read the tail, and revisit it for contributions."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...errors import InputError, XtremeError
from ..arrays import Floats
from ..cluster import Mapper, mapper, meanwhile
from ..tail import check_confidence
from .book import Portfolio
from .condensed import Condensed
from .contributions import tail_contributions
from .distribution import LossDistribution, LowEnd
from .laws import NORMAL, Law, parse_law
from .layout import Layout
from .moments import Moments, exact_moments, expected_losses, has_exact_moments, moments_from
from .pooling.choice import families_of
from .sample import LEAST_ERROR, Sample
from .sampling import Plan, sampled, weighted_losses_by_piece
from .scenarios import Scenarios
from .split import Split, split_book
from .tuning import tuned_proposal

LEVELS = (0.95, 0.99, 0.999)
_USUAL_SCENARIOS = 100_000
_FEWEST_SCENARIOS = 100
_MOST_SCENARIOS = 50_000_000
_FEWEST_BLOCKS = 24
"""Enough for their spread to give a standard error."""
_LARGEST_BLOCK = 4096
# To reach a precision, a first sample grows to a little more than its errors call for, but only so much at a time.
_FIRST_SAMPLE = 2**15
_GROWTH_MARGIN = 1.2
_MOST_GROWTH = 16
_HARDLY_EVER = 1e-4


class _MeasuresByLevel(NamedTuple):
    """Each field has shape (levels,)."""

    var: Floats
    cvar: Floats
    var_se: Floats
    cvar_se: Floats


class Request(NamedTuple):
    """What a simulation is asked for, once that is checked."""

    law: Law
    levels: tuple[float, ...]
    scenarios: int
    """With a ``precision``, it is how many there are at first."""
    precision: float | None
    seed: int


class Simulation(NamedTuple):
    """A sample, and how to draw its scenarios again."""

    split: Split
    plan: Plan
    sample: Sample
    without_trade: Sample | None
    """On the same scenarios, if there is a trade."""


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
    the same bits on any number of ``threads``, and on the Dask scheduler whose address is ``cluster``. With
    ``contributions``, a second pass over the tail shares each CVaR among the exposures.
    """
    started = time.perf_counter()
    law = parse_law(law)
    levels = _checked_levels(confidence)
    _check_seed(seed)
    request = Request(law, levels, _first_count(levels, scenarios, precision), precision, seed)
    with (
        mapper(threads, cluster) as run,
        meanwhile(partial(_moments_if_exact, run, portfolio, law), threads, cluster) as wait_for_moments,
    ):
        split, plan, sample, _ = simulated_accurately(run, portfolio, request)
        loss_moments = wait_for_moments()
        if loss_moments is None:
            loss_moments = _simulated_moments(run, plan, split.layout, sample)
        cvar_contributions = noise = None
        if contributions:
            cvar_contributions, noise = tail_contributions(run, plan, split, sample, levels)
    measures = _measured(sample, levels)
    return LossDistribution(
        confidence=levels,
        var=measures.var,
        cvar=measures.cvar,
        var_se=measures.var_se,
        cvar_se=measures.cvar_se,
        moments=loss_moments,
        cvar_contributions=cvar_contributions,
        scenarios=len(sample.losses),
        seconds=time.perf_counter() - started,
        sample=sample,
        contribution_noise=noise,
        low_end=_low_end(split, sample, request, threads),
        condensed=Condensed.of(split),
    )


def _low_end(split: Split, sample: Sample, request: Request, threads: int | None) -> LowEnd | None:
    """None if the book has no pool, or hardly ever loses so little."""
    if split.pooled is None:
        return None
    smooth_from = split.pooled.choice.smooth_from(sample)
    if 1 - sample.exceedance(smooth_from) < _HARDLY_EVER:
        return None
    return LowEnd(smooth_from, partial(_unpooled_sample, split.book, request._replace(precision=None), threads))


def _unpooled_sample(book: Portfolio, request: Request, threads: int | None) -> Sample:
    with mapper(threads, cluster=None) as run:
        return simulated_once(run, split_book(run, book, None, request.law, request.scenarios), request, None).sample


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

    ``portfolio`` includes the proposed exposures, and ``trade`` is true for those. The result has a row for each
    confidence level, with both measures before and after, their changes, and the standard error of CVaR's change.
    """
    proposed = np.asarray(trade)
    law = parse_law(law)
    if proposed.dtype != bool or proposed.shape != (portfolio.exposures,) or not proposed.any():
        raise InputError("trade must hold true or false for each exposure, and be true for at least one")
    levels = _checked_levels(confidence)
    _check_seed(seed)
    count = _first_count(levels, scenarios, precision=None)
    with mapper(threads, cluster) as run:
        _, _, with_trade, without_trade = simulated_accurately(
            run, portfolio, Request(law, levels, count, None, seed), proposed
        )
    assert without_trade is not None
    return pd.DataFrame([_change(without_trade, with_trade, level) for level in levels])


def tail_risk(
    portfolio: Portfolio,
    *,
    confidence: Sequence[float],
    scenarios: int,
    seed: int,
    law: Law | str,
    threads: int | None,
    cluster: str | None,
) -> pd.DataFrame:
    """A row for each level: the confidence, expected_loss, var, cvar, var_se and cvar_se that ``simulate`` gives.

    It spares the stdev, which under a heavy-tailed law can take longer than the simulation.
    """
    levels = _checked_levels(confidence)
    request = Request(parse_law(law), levels, _first_count(levels, scenarios, precision=None), None, seed)
    with mapper(threads, cluster) as run:
        measures = _measured(simulated_accurately(run, portfolio, request).sample, levels)
    return pd.DataFrame({"confidence": levels, "expected_loss": expected_losses(portfolio).sum(), **measures._asdict()})


def simulated_accurately(run: Mapper, book: Portfolio, request: Request, trade: np.ndarray | None = None) -> Simulation:
    """With the small names pooled; and again with fewer of them, or none, until the pool's bias is small enough.

    The exposures that ``trade`` masks are never pooled, and the scenarios suit the book without them too.
    """
    families = families_of(book, kept_apart=trade)
    allows_a_pool = request.precision is None or request.precision > LEAST_ERROR
    limit = families.first_limit() if allows_a_pool else 0.0
    while True:
        split = split_book(run, book, families.pooled_up_to(limit), request.law, request.scenarios)
        simulation = simulated_once(run, split, request, trade)
        if split.pooled is None:
            return simulation
        samples = [sample for sample in (simulation.sample, simulation.without_trade) if sample is not None]
        limits = [split.pooled.choice.limit_for_retry(sample, request.levels) for sample in samples]
        if all(each is None for each in limits):
            return simulation
        limit = min(each for each in limits if each is not None)


def simulated_once(run: Mapper, split: Split, request: Request, trade: np.ndarray | None) -> Simulation:
    """With the pool that the split has."""
    law, levels, count, precision, seed = request
    layout = split.layout
    rows = layout.rows().rows
    books = [rows] if trade is None else [rows, layout.rows(held=~trade[split.unpooled]).rows]
    proposal = tuned_proposal(layout, books, law, levels, count, seed)
    plan = Plan(rows, Scenarios(layout.root, law, seed, _block_size(count), proposal, layout.pool))
    sample = sampled(run, plan, count)
    while precision is not None and _shortfall(_measured(sample, levels), precision) > 1:
        sample = sampled(run, plan, _next_count(sample, _measured(sample, levels), precision), earlier=sample)
    without_trade = None if trade is None else sampled(run, replace(plan, rows=books[-1]), count)
    return Simulation(split, plan, sample, without_trade)


def _change(without_trade: Sample, with_trade: Sample, level: float) -> dict[str, float]:
    """One row of ``marginal_risk``."""
    before = without_trade.measures(level)
    after = with_trade.measures(level)
    influence = with_trade.excess(after.var, level) - without_trade.excess(before.var, level)
    return {
        "confidence": level,
        "var_before": before.var,
        "var_after": after.var,
        "var_change": after.var - before.var,
        "cvar_before": before.cvar,
        "cvar_after": after.cvar,
        "cvar_change": after.cvar - before.cvar,
        "cvar_change_se": with_trade.error(influence),
    }


def _checked_levels(confidence: float | Sequence[float]) -> tuple[float, ...]:
    levels = tuple(check_confidence(float(level)) for level in np.atleast_1d(confidence))
    if not levels:
        raise InputError("give at least one confidence level")
    return levels


def _check_seed(seed: int) -> None:
    if not 0 <= seed < 2**63:
        raise InputError(f"seed is {seed}; it must be a whole number from 0 to 2^63 - 1")


def _first_count(levels: Sequence[float], scenarios: int | None, precision: float | None) -> int:
    """The number of scenarios to draw: those asked for, the usual number, or the first sample for a precision."""
    if precision is not None and (scenarios is not None or not 0 < precision < 1):
        raise InputError("precision must be a fraction such as 0.001, and takes the place of scenarios")
    needed = math.ceil(1 / (1 - max(levels)) - 1e-6)  # to put one scenario in the furthest tail, rounding aside
    if scenarios is None:
        if precision is None:
            wanted = max(_USUAL_SCENARIOS, needed)
        else:
            next_power_of_two = 2 ** needed.bit_length()  # which makes whole blocks, so the sample can be extended
            wanted = max(_FIRST_SAMPLE, next_power_of_two)
        scenarios = min(wanted, _MOST_SCENARIOS)
    if not _FEWEST_SCENARIOS <= scenarios <= _MOST_SCENARIOS:
        raise InputError(f"scenarios is {scenarios:,}; it must lie from {_FEWEST_SCENARIOS} to {_MOST_SCENARIOS:,}")
    if scenarios < needed:
        raise InputError(
            f"confidence {max(levels)} leaves too few of {scenarios:,} scenarios in its tail; it needs {needed:,}"
        )
    return int(scenarios)


def _next_count(sample: Sample, measures: _MeasuresByLevel, precision: float) -> int:
    """The number of scenarios to try next, in whole blocks. A standard error falls with the root of that number."""
    growth = min(_GROWTH_MARGIN * _shortfall(measures, precision) ** 2, _MOST_GROWTH)
    blocks = math.ceil(len(sample.losses) * growth / sample.block)
    count = blocks * sample.block
    if count > _MOST_SCENARIOS:
        raise XtremeError(f"precision {precision:g} would take over {_MOST_SCENARIOS:,} scenarios; ask for less")
    return count


def _shortfall(measures: _MeasuresByLevel, precision: float) -> float:
    """The worst ratio of a CVaR's standard error to its target."""
    ratios = [
        error / (precision * abs(cvar))
        for cvar, error in zip(measures.cvar, measures.cvar_se, strict=True)
        if error != 0 and cvar != 0
    ]
    return max(ratios, default=0.0)


def _block_size(count: int) -> int:
    """The largest power of 2, as Sobol points need, that leaves enough blocks."""
    most = min(count // _FEWEST_BLOCKS, _LARGEST_BLOCK)
    return 2 ** (most.bit_length() - 1)


def _measured(sample: Sample, levels: Sequence[float]) -> _MeasuresByLevel:
    var, cvar, var_se, cvar_se = np.array([sample.measures(level) for level in levels]).T
    return _MeasuresByLevel(var, cvar, var_se, cvar_se)


def _moments_if_exact(run: Mapper, book: Portfolio, law: Law) -> Moments | None:
    return exact_moments(run, book, law) if has_exact_moments(book) else None


def _simulated_moments(run: Mapper, plan: Plan, layout: Layout, sample: Sample) -> Moments:
    """With each exposure's covariance with the book's loss taken over the sample."""
    mass = sample.mass / sample.mass.sum()
    mean_loss = (mass * sample.losses).sum()
    centred = mass * (sample.losses - mean_loss)
    covariances = sum(sums.unpooled[0] for sums in weighted_losses_by_piece(run, plan, layout, centred[None, :]))
    return moments_from(layout.book, np.asarray(covariances))
