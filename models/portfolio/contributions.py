"""Each exposure's mean loss in the tail, and its standard error."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import Floats, Integers
from ..cluster import Mapper
from .events import MUCH_RARER, Events
from .families import has_relatives
from .groups import summed_by
from .layout import Layout
from .sample import Sample
from .sampling import Plan, piece_starts, weighted_losses_by_piece


@dataclass(frozen=True, eq=False)
class ContributionNoise:
    """What the standard errors of contributions rest on. Exposures' errors are correlated, so they do not add up."""

    residuals: np.ndarray
    """(pieces, levels, exposures): how far each independent piece of the sample moved each contribution."""
    unseen: Floats
    """(levels, exposures): what one more loss in the tail would add. A loss that never came up is not impossible."""

    def errors(self, groups: ArrayLike | None = None) -> Floats:
        """(levels, groups): the errors of the sums by label, in the labels' sorted order; or else by exposure."""
        pieces, levels, exposures = self.residuals.shape
        labels = np.arange(exposures) if groups is None else np.asarray(groups)
        if labels.shape != (exposures,):
            raise InputError(f"groups has shape {labels.shape}; it needs one label for each of {exposures} exposures")
        group_of, names = pd.factorize(labels, sort=True, use_na_sentinel=False)
        variance = np.zeros((len(names), levels))
        for residual in self.residuals:
            variance += summed_by(group_of, residual.T, len(names)) ** 2 * pieces / (pieces - 1)
        unseen = np.zeros((len(names), levels))
        np.maximum.at(unseen, group_of, self.unseen.T)
        return np.sqrt(variance + unseen**2).T


def tail_contributions(
    run: Mapper, plan: Plan, layout: Layout, sample: Sample, levels: Sequence[float]
) -> tuple[Floats, ContributionNoise]:
    """The contributions (levels, exposures) to each CVaR, and their noise.

    A piece with too many scenarios in the tail pushes others out of it at VaR. So its residual is its own sum, less
    its share of the tail times the exposure's mean loss at VaR.
    """
    in_tail = np.array([sample.tail_weights(level) for level in levels])
    at_var = np.array([sample.boundary_weights(level) for level in levels])
    starts = piece_starts(len(sample.losses), sample.block)
    shape = (len(levels), layout.book.exposures)
    contributions = np.zeros(shape)
    loss_at_var = np.zeros(shape)
    residuals = np.empty((len(starts), *shape), dtype=np.float32)
    for piece, sums in enumerate(weighted_losses_by_piece(run, plan, layout, np.vstack([in_tail, at_var]))):
        residuals[piece] = sums[: len(levels)]
        contributions += sums[: len(levels)]
        loss_at_var += sums[len(levels) :]

    tail_shares = np.add.reduceat(in_tail, starts, axis=1).T
    sample_shares = np.diff(starts, append=len(sample.losses)) / len(sample.losses)
    for residual, tail_share, sample_share in zip(residuals, tail_shares, sample_shares, strict=True):
        residual -= tail_share[:, None] * loss_at_var + sample_share * (contributions - loss_at_var)

    cvar = (in_tail * sample.losses).sum(axis=1)
    scenario_share = (in_tail**2).sum(axis=1)  # a typical one's: the shares' mean, weighted by themselves
    unseen = _unseen(layout, plan, levels, scenario_share)
    return _adding_up_to(cvar, contributions), ContributionNoise(residuals, unseen)


def _unseen(layout: Layout, plan: Plan, levels: Sequence[float], scenario_share: Floats) -> Floats:
    """The exposure's worst loss in one typical scenario of the tail, but no more than all its losses could add there.

    An exposure whose losses are forced has none, since they do come up.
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
    return unseen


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


def _adding_up_to(cvar: Floats, contributions: Floats) -> Floats:
    """The contributions (levels, exposures), with each level's gap to its CVaR shared among them by size.

    The kernel sums them in single precision, so the gap is about 1 part in 10 million.
    """
    gap = cvar - contributions.sum(axis=1)
    total_size = abs(contributions).sum(axis=1, keepdims=True)
    return contributions + gap[:, None] * abs(contributions) / np.where(total_size > 0, total_size, 1)
