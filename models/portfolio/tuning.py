"""Finds the tilt for a book, law and levels by the cross-entropy method: aim at the mean of each tail's scenarios."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..compiled import in_blocks
from ..tail import tail
from .kernels import Rows
from .laws import Law
from .scenarios import Scenarios, Tilt, block_losses

_PILOT_BLOCKS = 2
_PILOT_BLOCK_SIZE = 1024
_ELITE = 150
"""A pilot aims no further into the tail than this many of its scenarios reach."""
_MOST_ROUNDS = 12
_HIGHEST_LEVEL = 1 - 1e-15
_NEAR_ENOUGH = 10
"""One more round is enough once the elite's probability is within this multiple of the furthest tail's."""
# A tilt narrower than its tail gives a few scenarios large weights. So a tail's stdev is widened, and has a floor.
_WIDENING = 1.3
_LEAST_SPREAD = 0.5


class _Pilot(NamedTuple):
    """A small simulation under the tilt found so far."""

    losses: Floats
    """(scenarios,)"""
    mass: Floats
    """(scenarios,): the probability that each stands for."""
    normals: Floats
    """(dimensions, scenarios), before the rotation."""


def tuned_tilt(
    rows: Rows, root: Floats, law: Law, levels: Sequence[float], seed: int, threads: int | None
) -> Tilt | None:
    """The tilt towards the tails at these confidence levels, or None if the loss never varied.

    Each round runs a pilot under the last tilt, and aims as far into the tails as that pilot can see.
    """
    tilt = None
    last_round = False
    for round_number in range(_MOST_ROUNDS):
        scenarios = Scenarios(root, law, seed, _PILOT_BLOCK_SIZE, tilt)
        pilot = _pilot(rows, scenarios, round_number, threads)
        if np.ptp(pilot.losses) == 0:
            return tilt
        elite = np.argsort(-pilot.losses, kind="stable")[:_ELITE]
        level_reached = max(1 - pilot.mass[elite].sum(), 0.5)
        shares = [_tail_shares(pilot, min(level, level_reached, _HIGHEST_LEVEL)) for level in levels]
        tilt = _aimed(pilot.normals, shares, scenarios.rotation)
        if last_round:
            break
        last_round = level_reached >= max(levels) or 1 - level_reached < _NEAR_ENOUGH * (1 - max(levels))
    return tilt


def _pilot(rows: Rows, scenarios: Scenarios, round_number: int, threads: int | None) -> _Pilot:
    def run_block(start: int, _stop: int) -> _Pilot:
        # Pilots number their blocks down from -1, so they share none with each other or with the simulation.
        block = scenarios.block(-1 - round_number * _PILOT_BLOCKS - start, _PILOT_BLOCK_SIZE)
        mass = block.weights / (_PILOT_BLOCKS * _PILOT_BLOCK_SIZE)
        return _Pilot(block_losses(rows, block), mass, block.normals)

    blocks = in_blocks(run_block, count=_PILOT_BLOCKS, block=1, threads=threads)
    return _Pilot(
        losses=np.concatenate([block.losses for block in blocks]),
        mass=np.concatenate([block.mass for block in blocks]),
        normals=np.concatenate([block.normals for block in blocks], axis=1),
    )


def _tail_shares(pilot: _Pilot, level: float) -> Floats:
    """(scenarios,): each one's share of the tail at this level. They add up to 1."""
    weights = tail(pilot.losses, level, pilot.mass).weights
    # Scenarios tied at the lowest loss say nothing about where losses come from.
    weights = np.where(pilot.losses > pilot.losses.min(), weights, 0.0)
    return weights / weights.sum()


def _aimed(normals: Floats, shares: list[Floats], rotation: Floats) -> Tilt:
    """The tilt that points at the centre of all the tails, with each tail's mean and stdev along that direction."""
    mean_share = np.mean(shares, axis=0)
    centre = (normals * mean_share).sum(axis=1)
    length = np.sqrt((centre**2).sum())
    direction = centre / length
    along = (normals * direction[:, None]).sum(axis=0)
    means = np.array([(share * along).sum() for share in shares])
    variances = [(share * (along - mean) ** 2).sum() for share, mean in zip(shares, means, strict=True)]
    spreads = np.clip(_WIDENING * np.sqrt(variances), _LEAST_SPREAD, 1.0)

    # With many factors much of the centre's length is the pilot's own noise, which would only scatter the weights.
    # So the tilt is shrunk towards none, a mean of 0 and a variance of 1, by the noise's share of the squared length.
    noise = (len(normals) - 1) * (mean_share**2).sum()
    trust = max(1 - noise / length**2, 0.0)
    return Tilt(
        direction=(rotation * direction).sum(axis=1),
        means=means * trust,
        spreads=np.sqrt(trust * spreads**2 + 1 - trust),
    )
