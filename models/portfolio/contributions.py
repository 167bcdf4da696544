"""Each exposure's mean loss in the tail, and what its standard error rests on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..cluster import Mapper, blocks
from .events import MUCH_RARER, Events
from .families import has_relatives
from .kernels import SINGLE_ROUNDING
from .layout import Layout
from .noise import ContributionNoise
from .pooling.shares import weighted_shares
from .sample import Sample
from .sampling import Plan, piece_starts, weighted_losses_by_piece
from .split import Split

_EXPOSURES_AT_A_TIME = 4096
"""So that the residuals are never all held in single precision."""


def tail_contributions(
    run: Mapper, plan: Plan, split: Split, sample: Sample, levels: Sequence[float]
) -> tuple[Floats, ContributionNoise]:
    """The contributions (levels, exposures) to each CVaR, and their noise."""
    in_tail = np.array([sample.tail_weights(level) for level in levels])
    at_var = np.array([sample.boundary_weights(level) for level in levels])
    starts = piece_starts(len(sample.losses), sample.block)
    shares = _PieceShares(
        of_tail=np.add.reduceat(in_tail, starts, axis=1).T,
        of_sample=np.diff(starts, append=len(sample.losses)) / len(sample.losses),
    )
    unpooled, at_nodes = _Summed(shares), _Summed(shares)
    for sums in weighted_losses_by_piece(run, plan, split.layout, np.vstack([in_tail, at_var])):
        unpooled.add(sums.unpooled)
        at_nodes.add(sums.pooled)

    contributions = np.empty((len(levels), split.book.exposures))
    noise = ContributionNoise.empty(split.book.exposures, len(levels), len(starts))
    scenario_share = (in_tail**2).sum(axis=1)  # a typical one's: the shares' mean, weighted by themselves
    contributions[:, split.unpooled] = unpooled.in_tail
    noise.unseen[:, split.unpooled] = _unseen(split.layout, plan, levels, scenario_share, unpooled.in_tail)
    for some in blocks(len(split.unpooled), _EXPOSURES_AT_A_TIME):
        by_exposure = np.moveaxis(unpooled.residuals(some), -1, 0)  # (exposures, levels, pieces)
        noise.set_residuals(split.unpooled[some], by_exposure)
    if split.pooled is not None:
        _fill_pooled(contributions, noise, run, split, at_nodes, split.pooled.choice.least_errors(sample, levels))

    _make_add_up(contributions, cvar=np.array([sample.measures(level).cvar for level in levels]))
    return contributions, noise


def _fill_pooled(
    contributions: Floats,
    noise: ContributionNoise,
    run: Mapper,
    split: Split,
    at_nodes: "_Summed",
    least_errors: Floats,
) -> None:
    """Shares are linear in the weights on the grid, so a piece's residual weights give its residual shares."""
    assert split.pooled is not None and split.layout.pool is not None
    _, levels, pieces = noise.ticks.shape
    # The sets of weights: each level's tail, and then each level's pieces.
    weights = np.concatenate([at_nodes.in_tail, *at_nodes.residuals()], dtype=np.float32)
    for exposures, sums in weighted_shares(run, split.pooled.families, split.layout.pool, weights):
        in_tail = sums[:, :levels].T
        contributions[:, exposures] = in_tail
        noise.set_residuals(exposures, sums[:, levels:].reshape(len(exposures), levels, pieces))
        noise.unseen[:, exposures] = least_errors[:, split.book.obligor_index[exposures]] * abs(in_tail)


class _PieceShares(NamedTuple):
    of_tail: Floats
    """(pieces, levels)"""
    of_sample: Floats
    """(pieces,)"""


class _Summed:
    """Sums over the tail and at VaR, as they come piece by piece.

    They are by exposure, or by node of the pool's grid. Either way the first axis has the levels.
    """

    def __init__(self, shares: _PieceShares) -> None:
        self._shares = shares
        self._pieces: list[np.ndarray] = []
        self.in_tail = self._at_var = np.zeros(())

    def add(self, sums: Floats) -> None:
        """The next piece's: each level's over the tail, and then each level's at VaR."""
        in_tail, at_var = np.split(sums, 2)
        self._pieces.append(in_tail.astype(np.float32))
        self.in_tail = self.in_tail + in_tail
        self._at_var = self._at_var + at_var

    def residuals(self, some: slice = slice(None)) -> Floats:
        """(levels, pieces, exposures or nodes): how far each piece moved the sums over the tail.

        A piece with too many scenarios in the tail pushes others out of it at VaR. So its residual is its own sum,
        less its share of the tail times the mean at VaR. ``some`` picks the exposures.
        """
        in_tail, at_var = self.in_tail[:, some], self._at_var[:, some]
        residuals = []
        for own, tail_share, sample_share in zip(self._pieces, *self._shares, strict=True):
            pushed_out = (at_var.T * tail_share).T  # each level by its own share
            residuals.append((own[:, some] - (pushed_out + sample_share * (in_tail - at_var))).astype(np.float32))
        return np.stack(residuals, axis=1)


def _unseen(
    layout: Layout, plan: Plan, levels: Sequence[float], scenario_share: Floats, contributions: Floats
) -> Floats:
    """The exposure's worst loss in one typical scenario of the tail, but no more than all its losses could add there.

    An exposure whose losses are forced has none, since they do come up. But if its worst loss came in every scenario
    of the tail, then what may have gone unseen is a scenario without it.
    """
    book = layout.book
    chances = book.probabilities[book.class_index[book.obligor_index]]
    usual_loss = book.losses[np.arange(book.exposures), chances.argmax(axis=1)]
    departures = abs(book.losses - usual_loss[:, None]) * (chances > 0)
    tail_sizes = 1 - np.array(levels)[:, None]
    worst_loss_once = scenario_share[:, None] * departures.max(axis=1)
    all_losses_in_tail = (chances * departures).sum(axis=1) / tail_sizes
    unseen = np.minimum(worst_loss_once, all_losses_in_tail)
    events = plan.scenarios.proposal.events
    if events is not None:
        reaches_worst_loss = np.arange(chances.shape[1]) >= departures.argmax(axis=1)[:, None]
        unseen[:, _forced_exposures(layout, events, (chances * reaches_worst_loss).sum(axis=1))] = 0.0
    always_loses = np.isclose(abs(contributions - usual_loss), departures.max(axis=1), rtol=SINGLE_ROUNDING, atol=0)
    return np.where(always_loses, worst_loss_once, unseen)


def _forced_exposures(layout: Layout, events: Events, chance_of_worst_loss: Floats) -> Integers:
    """The exposures whose losses the events bring about. Some are listed more than once.

    A family's events may be other members' losses, so one counts only if it is about as likely as the exposure's worst.
    """
    book = layout.book
    exposure, event = events.of_families(layout.families(layout.obligor_order())[book.obligor_index])
    is_alone = ~has_relatives(book)[book.obligor_index[exposure]]
    rarity = chance_of_worst_loss[exposure] / events.chance[event]
    about_as_likely = (rarity >= 1 / MUCH_RARER) & (rarity <= MUCH_RARER)
    return exposure[is_alone | about_as_likely]


def _make_add_up(contributions: Floats, cvar: Floats) -> None:
    """Share each level's gap to its CVaR among the contributions (levels, exposures), by their size.

    The kernel sums them in single precision, so the gap is about 1 part in 10 million.
    """
    for at_level, total in zip(contributions, cvar, strict=True):
        sizes = abs(at_level)
        if sizes.any():
            at_level += (total - at_level.sum()) * sizes / sizes.sum()
