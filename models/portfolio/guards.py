"""Routes to the tails that pilots are apt to miss, found from each sector's mean loss given its factor.

A sector of small names with tiny PDs and high loadings loses nothing until its factor is far out, and then everything.
A pilot holds few such scenarios or none, so its routes can pass the sector by, and the errors would not show it.
Here the variance that each sector would leave is worked out along its own direction. The worst are given a route.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats, Integers
from .fitting import spread_over
from .groups import summed_by
from .kernels import noise_scale
from .laws import Law
from .layout import Layout
from .pilots import Pilot, Target
from .proposal import PLAIN_SHARE, Proposal, Route

_STEP = 0.5
_DEPTHS = np.arange(2, 8 + _STEP, _STEP)
"""Stdevs along a direction. The plain scenarios cover what is nearer."""
_W_PARTS = (0.0, 0.5, 0.85)
"""Where w varies, a direction is tried with each of these as its component along w's normal score."""
_TOLERATED_VARIANCE = 0.3
"""Of one scenario, in squares of the mean loss beyond VaR. At 100,000 scenarios it is an error of 0.2% of that mean."""
_MOST_GUARDS = 64
_LEAST_SHARE = 0.002
_MOST_SHARE = 0.05
"""Of the scenarios, for one guard."""
_MOST_IN_ALL = 0.5
"""Of the scenarios that are not plain."""
_LOSS_POINTS = 24
_LEAST_EXCESS = 0.01
"""As a share of VaR: the least that CVaR is taken to lie beyond it."""


class _Rays(NamedTuple):
    """Lines from the usual scenario towards each sector's losses."""

    directions: Floats
    """(rays, dimensions), each of length 1."""
    extra_loss: Floats
    """(rays, depths): the sector's mean loss at that point, less its loss at the line's start."""


def guarded(proposal: Proposal, pilot: Pilot, layout: Layout, law: Law) -> Proposal:
    """The proposal with a further route for each sector whose far tail it would seldom draw."""
    rays = _rays(layout, law)
    if not (rays.extra_loss > 0).any():
        return proposal
    excess = np.max([_relative_excess(rays.extra_loss, target) for target in pilot.targets], axis=0)
    density = _normal_density(_DEPTHS, 0.0, 1.0)
    drawn = np.tile(proposal.shares[0] * density, (len(excess), 1))  # the proposal's density along each ray
    for route, share in zip(proposal.routes, proposal.shares[1:], strict=False):  # the singles' share comes last
        drawn += share * _density_along(rays.directions, route)

    # No route helps where a tail is drawn about as often as a guard would draw it.
    often_enough = _MOST_SHARE * _normal_density(0.0, 0.0, 1.0) / 2
    tails = density * excess  # (rays, depths): what each point adds to the mean loss beyond VaR
    guards: list[Route] = []
    shares: list[float] = []
    for _ in range(_MOST_GUARDS):
        variance = _STEP * tails**2 / drawn
        variance[drawn > often_enough] = 0
        worst = variance.sum(axis=1).argmax()
        if variance[worst].sum() <= _TOLERATED_VARIANCE:
            break
        is_seldom_drawn = variance[worst] > 0
        missed_tail = np.where(is_seldom_drawn, tails[worst], 0.0)
        guard = _route_over(rays.directions[worst], np.sqrt(missed_tail * variance[worst]))
        share = float(np.clip(_STEP * missed_tail.sum(), _LEAST_SHARE, _MOST_SHARE))
        drawn += share * _density_along(rays.directions, guard)
        guards.append(guard)
        shares.append(share)
    return _with_routes(proposal, guards, np.array(shares)) if guards else proposal


def _rays(layout: Layout, law: Law) -> _Rays:
    """Down each factor for its names with positive loadings, and up it for those with negative ones."""
    groups = layout.groups
    book = layout.book
    losses = summed_by(groups.of_obligor[book.obligor_index], book.losses, len(groups.loading))
    group, step = np.nonzero((np.diff(losses, axis=1) != 0) & (groups.loading != 0)[:, None])
    added_loss = losses[group, step + 1] - losses[group, step]  # by falling below that threshold
    threshold = groups.thresholds[group, step, None]
    loading = groups.loading[group, None]
    pool = layout.pool
    side_of_fall = _sides(groups.factor[group], loses_on_a_rise=groups.loading[group] < 0)
    pooled_factors = np.zeros(0, dtype=np.int64) if pool is None else pool.factors
    pooled_sides = _sides(pooled_factors, loses_on_a_rise=False)  # no pooled loading is negative
    sides = np.unique(np.append(side_of_fall, pooled_sides))
    side_of = np.searchsorted(sides, side_of_fall)
    factor, goes_up = np.divmod(sides, 2)
    towards_loss = np.where(goes_up, 1, -1)[:, None] * layout.root[factor]

    depths = np.append(0.0, _DEPTHS)
    directions, extra_loss = [], []
    for w_part in _W_PARTS if law.w_varies else _W_PARTS[:1]:
        factor_part = np.sqrt(1 - w_part**2)
        w = law.mixing_quantile(w_part * depths) if law.w_varies else law.nodes.w
        chance = ndtr((threshold / np.sqrt(w) + abs(loading) * factor_part * depths) / noise_scale(loading))
        mean_loss = summed_by(side_of, added_loss[:, None] * chance, len(sides))
        if pool is not None:
            mean_loss[np.searchsorted(sides, pooled_sides)] += pool.mean_losses(-factor_part * depths, w)
        extra_loss.append(mean_loss[:, 1:] - mean_loss[:, :1])
        along_w = np.full((len(sides), int(law.w_varies)), w_part)
        directions.append(np.hstack([factor_part * towards_loss, along_w]))
    return _Rays(np.vstack(directions), np.vstack(extra_loss))


def _sides(factor: Integers, loses_on_a_rise: np.ndarray | bool) -> Integers:
    """A factor and a direction along it, as one number."""
    return 2 * factor + loses_on_a_rise


def _relative_excess(extra_loss: Floats, target: Target) -> Floats:
    """What each extra loss would add to the mean loss beyond VaR, as a multiple of that mean.

    The rest of the book is taken to be independent of it.
    """
    sample = target.sample
    largest = extra_loss.max()
    sizes = np.append(0.0, np.geomspace(largest / 1000, largest, _LOSS_POINTS))
    excess = np.array([(sample.mass * np.maximum(sample.losses + size - target.var, 0)).sum() for size in sizes])
    usual = max(excess[0], _LEAST_EXCESS * target.size * abs(target.var))
    if usual == 0:  # the pilot saw no loss, so the measure is the largest extra one, at the furthest depth's chance
        usual = excess[-1] * ndtr(-_DEPTHS[-1])
    if usual == 0:  # nor does any extra loss reach the tail
        usual = 1.0
    return (np.interp(extra_loss, sizes, excess) - excess[0]) / usual


def _density_along(directions: Floats, route: Route) -> Floats:
    """(rays, depths): the density of the route's scenarios along each direction."""
    cosine = (directions * route.direction).sum(axis=1, keepdims=True)
    return _normal_density(_DEPTHS, route.mean * cosine, np.sqrt(1 + (route.spread**2 - 1) * cosine**2))


def _normal_density(value: Floats | float, mean: Floats | float, stdev: Floats | float) -> Floats:
    return np.exp(-(((value - mean) / stdev) ** 2) / 2) / (stdev * np.sqrt(2 * np.pi))


def _route_over(direction: Floats, weights: Floats) -> Route:
    """The route that covers the depths under these weights."""
    mean = np.average(_DEPTHS, weights=weights)
    stdev = np.sqrt(np.average((_DEPTHS - mean) ** 2, weights=weights))
    return Route(direction, float(mean), float(spread_over(stdev)))


def _with_routes(proposal: Proposal, routes: list[Route], shares: Floats) -> Proposal:
    """The new routes' shares are taken from all the other parts but the plain one."""
    plain, others = proposal.shares[0], proposal.shares[1:]
    shares = shares * min(1.0, _MOST_IN_ALL * (1 - PLAIN_SHARE) / shares.sum())
    if len(others):
        others = others * (1 - shares.sum() / others.sum())
    else:
        plain -= shares.sum()
    return replace(proposal, routes=(*routes, *proposal.routes), shares=np.concatenate([[plain], shares, others]))
