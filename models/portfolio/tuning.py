"""Finds the tilt for a book, law and levels by the cross-entropy method: aim at the mean of each tail's scenarios."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..compiled import in_blocks
from ..tail import tail
from .kernels import Rows
from .laws import Law
from .scenarios import Scenarios, Tilt, block_losses

_PILOT_BLOCKS, _PILOT_SIZE = 2, 1024
_ELITE = 150
"""A pilot aims no further into the tail than this many of its scenarios reach."""
_MOST_ROUNDS = 12


def tuned_tilt(
    rows: Rows, root: Floats, law: Law, levels: Sequence[float], seed: int, threads: int | None
) -> Tilt | None:
    """None if the loss never varied."""
    tilt, ready = None, False
    for attempt in range(_MOST_ROUNDS):
        scenarios = Scenarios(root, law, seed, _PILOT_SIZE, tilt)
        losses, weights, normals = _pilot(rows, scenarios, attempt, threads)
        if np.ptp(losses) == 0:
            return tilt
        reach = max(1 - weights[np.argsort(-losses, kind="stable")[:_ELITE]].sum(), 0.5)
        shares = []
        for level in levels:
            worst = tail(losses, min(level, reach, 1 - 1e-15), weights)
            # Scenarios tied at the lowest loss say nothing about where losses come from.
            share = worst.weights * (losses > losses.min())
            shares.append(share / share.sum())
        tilt = _aimed(normals, shares, scenarios.rotation)
        if ready:
            break
        ready = reach >= max(levels) or 1 - reach < 10 * (1 - max(levels))
    return tilt


def _pilot(rows: Rows, scenarios: Scenarios, attempt: int, threads: int | None) -> tuple[Floats, Floats, Floats]:
    def run(number: int, _: int) -> tuple[Floats, Floats, Floats]:
        block = scenarios.block(-1 - attempt * _PILOT_BLOCKS - number, _PILOT_SIZE)
        return block_losses(rows, block), block.weights / (_PILOT_BLOCKS * _PILOT_SIZE), block.normals

    losses, weights, normals = (
        np.concatenate(parts, axis=-1) for parts in zip(*in_blocks(run, _PILOT_BLOCKS, 1, threads), strict=True)
    )
    return losses, weights, normals


def _aimed(normals: Floats, shares: list[Floats], rotation: Floats) -> Tilt:
    centre = (normals * np.mean(shares, axis=0)).sum(axis=1)
    length = np.sqrt((centre**2).sum())
    direction = centre / length
    along = (normals * direction[:, None]).sum(axis=0)
    means = np.array([(share * along).sum() for share in shares])
    spreads = np.sqrt([(share * (along - mean) ** 2).sum() for share, mean in zip(shares, means, strict=True)])
    # With many factors much of the centre's length is the pilot's own noise, which would only scatter the weights.
    noise = (len(normals) - 1) * (np.mean(shares, axis=0) ** 2).sum()
    trust = max(1 - noise / length**2, 0.0)
    spreads = np.sqrt(trust * np.clip(1.3 * spreads, 0.5, 1.0) ** 2 + 1 - trust)
    return Tilt((rotation * direction).sum(axis=1), means * trust, spreads)
