"""What proposed exposures add to a book's CVaR, on the same scenarios with and without them.

A small loan defaults in few of the tail's scenarios, so one draw of its fate in each would be noisy. Given a scenario's
factors, its family is independent of all others. So the family is taken out of the book, and drawn many times over in
each scenario. A family that is large enough for the engine to force its losses stays as it was drawn.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..cluster import Mapper
from .book import Portfolio
from .families import leaders
from .kernels import KernelInputs, Rows, rounding_of
from .layout import lay_out
from .pooling.pool import Pool
from .sample import Measures, Sample
from .scenarios import Block, block_losses, inputs_of
from .simulation import Request, Simulation, simulated_accurately, simulated_once
from .sobol import noise_bits
from .split import Split, families_part

_WANTED_ERROR = 0.005
"""As a share of what is added. A family is drawn again until that is reached, or it has been drawn the most times."""
_DRAWS_AT_ONCE = 8
_MOST_DRAWS = 64
_FIRST_SPARE_BLOCK = 2**40
"""The further draws take the noise of blocks that no simulation reaches."""


class Trade(NamedTuple):
    """Some of the proposed exposures."""

    exposures: np.ndarray
    """(exposures,): a mask."""
    book: Portfolio
    """The whole book again, but with the leaders that its families would have after the trade."""


class Added(NamedTuple):
    """What one trade adds."""

    cvar: float
    cvar_se: float


@dataclass(frozen=True, eq=False)
class _Base:
    """The book's scenarios, and its losses in them with nothing that is proposed."""

    simulation: Simulation
    request: Request
    blocks: list[Block]
    proposed: np.ndarray

    @property
    def sample(self) -> Sample:
        assert self.simulation.without_trade is not None
        return self.simulation.without_trade

    def losses_of(self, held: np.ndarray) -> Floats:
        """Of the exposures that the mask keeps, and of the pool."""
        if np.array_equal(held, ~self.proposed):
            return self.sample.losses
        split = self.simulation.split
        rows = split.layout.rows(held=held[split.unpooled]).rows
        return np.concatenate([block_losses(rows, block) for block in self.blocks])

    def var_of(self, losses: Floats) -> float:
        sample = Sample(losses, self.sample.weights, self.sample.block, rounding_of(self.simulation.plan.rows))
        return sample.loss_at(1 - self.request.levels[0])


class _Side(NamedTuple):
    """The book before a trade, or after it."""

    others: Floats
    """(scenarios,): the losses of all but the families that are drawn again."""
    redrawn: Rows | None
    """Those families, if they hold anything."""
    reach: float
    """They cannot lose more."""


def added_cvar(
    run: Mapper, book: Portfolio, trades: Sequence[Trade], request: Request, pool: Pool | None = None
) -> tuple[Measures, list[Added]]:
    """The book's measures without any of the trades, and what each adds by itself, at the request's one level.

    ``book`` holds every trade's exposures. With a ``pool``, that stands for further small names.
    """
    proposed = np.any([trade.exposures for trade in trades], axis=0)
    if pool is None:
        simulation = simulated_accurately(run, book, request, proposed)
    else:
        split = Split(book, lay_out(book, request.law, pool), np.arange(book.exposures), pooled=None)
        simulation = simulated_once(run, split, request, proposed)
    base = _Base(simulation, request, simulation.plan.scenarios.blocks(request.scenarios), proposed)
    return base.sample.measures(request.levels[0]), list(run(_added_by, base, trades))


def _added_by(base: _Base, trade: Trade) -> Added:
    """CVaR is VaR plus the mean excess over it. An error in either side's VaR changes that only to second order."""
    book = base.simulation.split.book
    is_redrawn = _redrawn_obligors(base, trade)[book.obligor_index]
    before = _side(base, book, ~base.proposed, is_redrawn)
    after = _side(base, trade.book, ~base.proposed | trade.exposures, is_redrawn)
    inputs = inputs_of(base.blocks)
    first_noise = _with_new_noise(inputs, base.request.seed, draw=0)
    var_before = base.var_of(before.others + _losses(before.redrawn, first_noise))
    var_after = base.var_of(after.others + _losses(after.redrawn, first_noise))

    matters = np.flatnonzero((before.others + before.reach > var_before) | (after.others + after.reach > var_after))
    inputs = KernelInputs(*[array.take(matters, axis=-1) for array in inputs])
    short_before, short_after = before.others[matters] - var_before, after.others[matters] - var_after
    tail_size = 1 - base.request.levels[0]
    more_excess = np.zeros(len(before.others))
    draws = 0
    while True:
        for draw in range(draws + 1, draws + _DRAWS_AT_ONCE + 1):
            noise = _with_new_noise(inputs, base.request.seed, draw)
            excess_before = np.maximum(short_before + _losses(before.redrawn, noise), 0)
            excess_after = np.maximum(short_after + _losses(after.redrawn, noise), 0)
            more_excess[matters] += excess_after - excess_before
        draws += _DRAWS_AT_ONCE
        influence = more_excess / (draws * tail_size)
        added = Added(var_after - var_before + (base.sample.mass * influence).sum(), base.sample.error(influence))
        if added.cvar_se <= _WANTED_ERROR * abs(added.cvar) or draws >= _MOST_DRAWS or not is_redrawn.any():
            return added


def _redrawn_obligors(base: _Base, trade: Trade) -> np.ndarray:
    """(obligors,): the members of the trade's families, unless their losses are forced and their leader stays."""
    split = base.simulation.split
    book, layout = split.book, split.layout
    leader = leaders(book)
    is_touched = np.isin(leader, leader[book.obligor_index[trade.exposures]])
    events = base.simulation.plan.scenarios.proposal.events
    if events is not None:
        is_forced = np.isin(layout.families(layout.obligor_order()), events.family)[layout.book.obligor_index]
        is_touched &= ~np.isin(leader, leader[book.obligor_index[split.unpooled[is_forced]]])
    return is_touched | (leaders(trade.book) != leader)


def _side(base: _Base, book: Portfolio, held: np.ndarray, is_redrawn: np.ndarray) -> _Side:
    others = base.losses_of(held & ~is_redrawn)
    exposures = np.flatnonzero(held & is_redrawn)
    if len(exposures) == 0:
        return _Side(others, None, 0.0)
    families = families_part(book, exposures)
    with_no_recovery = 0.0 if families.lgd_sd is None else abs(families.amount[families.lgd_sd > 0]).sum()
    reach = families.losses.max(axis=1).sum() + with_no_recovery
    return _Side(others, lay_out(families, base.request.law).rows().rows, float(reach))


def _with_new_noise(inputs: KernelInputs, seed: int, draw: int) -> KernelInputs:
    counter, multiplier = noise_bits(len(inputs.counter), np.uint64(seed), np.uint64(_FIRST_SPARE_BLOCK + draw))
    return inputs._replace(counter=counter, multiplier=multiplier)


def _losses(rows: Rows | None, inputs: KernelInputs) -> Floats:
    scenarios = len(inputs.counter)
    if rows is None or scenarios == 0:
        return np.zeros(scenarios)
    return block_losses(rows, Block(np.zeros((0, scenarios)), inputs, forced=None, pooled=None))
