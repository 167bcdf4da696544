"""Scenarios of the factors, of w and of the forced events: quasi-random, and drawn from a proposal.

Every block is the same Sobol set under its own Owen scramble. So blocks are independent and unbiased, their spread
gives honest standard errors, and any thread or machine can make any block.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtri, ndtri_exp

from ..arrays import Floats, Integers
from ..compiled import kernel
from .events import Hits
from .forcing import Forced, Picks, add_to_losses, add_to_sums, all_hits, forced_by
from .kernels import LANES, KernelInputs, Rows, noise_scale, run_lanes
from .laws import Law
from .pooling.pool import Pool, PoolDraw
from .proposal import Outcomes, Proposal, matrix_product
from .sobol import noise_bits, scrambled, sobol_points

_NEAREST_END = 1e-15
"""A uniform number is kept this far from 0 and 1, whose normal quantiles are infinite."""
_FEW_ROWS = 64
"""With no more than these, starting a pass costs more than missing the cache does, so passes are longer."""
_NO_HITS = Hits(np.zeros(0, np.int64), np.zeros(0, np.int64))


class Block(NamedTuple):
    """One block's scenarios."""

    normals: Floats
    """(dimensions, scenarios)"""
    inputs: KernelInputs
    forced: Forced | None
    pooled: PoolDraw | None


class Scenarios:
    """Makes block after block of ``size`` scenarios, a power of 2.

    ``root`` (factors, normals) turns independent normal variables into the factors. One more dimension, the last,
    drives w, unless w is constant. With a ``pool``, the root's last column is zero, and that variable draws its loss.
    """

    def __init__(
        self, root: Floats, law: Law, seed: int, size: int, proposal: Proposal, pool: Pool | None = None
    ) -> None:
        self.law = law
        self.seed = seed
        self.size = size
        self.proposal = proposal
        self.pool = pool
        self._pool_dimension = root.shape[1] - 1
        self.root = np.pad(root, ((0, 0), (0, 1))) if law.w_varies else root
        dimensions = self.root.shape[1]
        self.points = sobol_points(1 + dimensions, size)

        # The parts in the order of their shares, with the singles one by one. The plain one is a route that stays put.
        shares = proposal.shares
        if proposal.singles is not None:
            shares = np.append(shares[:-1], shares[-1] * proposal.singles.shares)
        self.edges = np.append(0.0, np.cumsum(shares)) / shares.sum()
        routes = proposal.routes
        first_direction = routes[0].direction if routes else np.eye(dimensions)[0]
        self.directions = np.array([first_direction, *(route.direction for route in routes)])
        self.means = np.array([0.0, *(route.mean for route in routes)])
        self.spreads = np.array([1.0, *(route.spread for route in routes)])

    def block(self, number: int, count: int) -> Block:
        """The first ``count`` scenarios of a block. Negative numbers are kept for tuning."""
        seed = np.uint64(self.seed)
        block = np.uint64(number % 2**64)
        uniforms = scrambled(self.points, count, seed, block)
        # The first dimension, in which Sobol points are most even, chooses the part and then the depth within it.
        part = np.minimum(np.searchsorted(self.edges, uniforms[0], side="right"), len(self.edges) - 1) - 1
        depth = (uniforms[0] - self.edges[part]) / (self.edges[part + 1] - self.edges[part])
        depth = np.clip(depth, _NEAREST_END, 1 - _NEAREST_END)
        normals = ndtri(uniforms[1:])
        self._follow_routes(normals, part, depth)

        events = self.proposal.events
        if events is None:
            inputs = self._kernel_inputs(normals, seed, block)
            return Block(normals, inputs, None, self._draw_pool(normals, inputs))
        singles = self._draw_singles(normals, part, depth)
        inputs = self._kernel_inputs(normals, seed, block)
        crowds = self._draw_crowds(inputs, part, np.random.default_rng([seed, block]))
        forced = forced_by(_joined([singles, *crowds]), events, inputs)
        return Block(normals, inputs, forced, self._draw_pool(normals, inputs))

    def blocks(self, scenarios: int) -> list[Block]:
        """Those of a sample of this size."""
        starts = range(0, scenarios, self.size)
        return [self.block(start // self.size, min(self.size, scenarios - start)) for start in starts]

    def outcomes(self, block: Block) -> Outcomes:
        """What happened in the block, from which the proposal gives each scenario's weight."""
        events = self.proposal.events
        if events is None or block.forced is None:
            return Outcomes(block.normals, block.inputs, _NO_HITS)
        return Outcomes(block.normals, block.inputs, all_hits(block.forced, events, block.inputs))

    def _follow_routes(self, normals: Floats, part: Integers, depth: Floats) -> None:
        """Set each scenario's position along its route. The singles' scenarios stay as they are."""
        _set_positions(normals, part, ndtri(depth), self.directions, self.means, self.spreads)

    def _draw_singles(self, normals: Floats, part: Integers, depth: Floats) -> Picks:
        """Draw w, then the family's index below the event's threshold, and then its factor given that index."""
        events, singles = self.proposal.events, self.proposal.singles
        assert events is not None and singles is not None
        scenario = np.flatnonzero(part >= len(self.means))
        event = part[scenario] - len(self.means)
        if self.law.w_varies:
            normals[-1, scenario] = singles.w_mean[event] + singles.w_spread[event] * normals[-1, scenario]
        limit = events.threshold[event] * self._inverse_scale(normals[:, scenario])
        index = _normal_below(log_ndtr(limit), depth[scenario])

        # The index and one free normal variable, turned through the angle whose cosine is the loading.
        loading = events.loading[event]
        direction = self.root[events.factor[event]].T
        free = (direction * normals[:, scenario]).sum(axis=0)
        factor = loading * index + noise_scale(loading) * free
        normals[:, scenario] += direction * (factor - free)
        return Picks(scenario, event, noise=noise_scale(loading) * index - loading * free)

    def _draw_crowds(self, inputs: KernelInputs, part: Integers, random: np.random.Generator) -> list[Picks]:
        """For each crowd: a Poisson number of events in each of its scenarios, and noise that makes them happen."""
        events = self.proposal.events
        assert events is not None
        crowds = []
        for number, route in enumerate(self.proposal.routes, start=1):
            if route.rates is None:
                continue
            members = np.flatnonzero(part == number)
            total_rate = route.rates.sum()
            scenario = np.repeat(members, random.poisson(total_rate, len(members)))
            event = random.choice(len(events), len(scenario), p=route.rates / total_rate)
            family_and_scenario = events.family[event] * len(part) + scenario
            _, first_picks = np.unique(family_and_scenario, return_index=True)
            scenario, event = scenario[first_picks], event[first_picks]
            depth = np.maximum(random.random(len(event)), _NEAREST_END)
            noise = _normal_below(events.log_chance_given(inputs, scenario, event), depth)
            crowds.append(Picks(scenario, event, noise))
        return crowds

    def _draw_pool(self, normals: Floats, inputs: KernelInputs) -> PoolDraw | None:
        return None if self.pool is None else self.pool.draw(inputs, normals[self._pool_dimension])

    def _inverse_scale(self, normals: Floats) -> np.ndarray:
        w = self.law.mixing_quantile(normals[-1]) if self.law.w_varies else self.law.nodes.w.repeat(normals.shape[1])
        return (1 / np.sqrt(w)).astype(np.float32)

    def _kernel_inputs(self, normals: Floats, seed: np.uint64, block: np.uint64) -> KernelInputs:
        counter, multiplier = noise_bits(normals.shape[1], seed, block)
        factors = matrix_product(self.root, normals).astype(np.float32)
        return KernelInputs(factors, self._inverse_scale(normals), counter, multiplier)


@kernel()
def _set_positions(
    normals: Floats, part: Integers, score: Floats, directions: Floats, means: Floats, spreads: Floats
) -> None:
    for scenario in range(len(part)):
        route = part[scenario]
        if route < len(means):
            position = 0.0
            for dimension in range(len(normals)):
                position += directions[route, dimension] * normals[dimension, scenario]
            move = means[route] + spreads[route] * score[scenario] - position
            for dimension in range(len(normals)):
                normals[dimension, scenario] += directions[route, dimension] * move


def _joined(parts: list[Picks]) -> Picks:
    return Picks(
        scenario=np.concatenate([picks.scenario for picks in parts]),
        event=np.concatenate([picks.event for picks in parts]),
        noise=np.concatenate([picks.noise for picks in parts]),
    )


def _normal_below(log_chance: Floats, depth: Floats) -> Floats:
    """A standard normal variable, given that it is among the lowest exp(log_chance). ``depth`` is uniform."""
    return ndtri_exp(log_chance + np.log(depth))


def inputs_of(blocks: list[Block]) -> KernelInputs:
    """Of all their scenarios, one after another."""
    by_field = zip(*(block.inputs for block in blocks), strict=True)
    return KernelInputs._make(np.concatenate(arrays, axis=-1) for arrays in by_field)


def block_losses(rows: Rows, block: Block) -> Floats:
    """The book's loss in each of the block's scenarios: shape (scenarios,)."""
    no_weights = np.zeros((0, block.normals.shape[1]), dtype=np.float32)
    no_sums = np.zeros((0, 0))
    losses = np.concatenate(_run_in_passes(rows, block.inputs, no_weights, no_sums))
    if block.forced is not None:
        add_to_losses(losses, rows, block.forced, block.inputs)
    if block.pooled is not None:
        losses = np.maximum(losses + block.pooled.loss, block.pooled.least_loss)
    return losses


def block_sums(rows: Rows, block: Block, weights: Floats) -> Floats:
    """Each row's losses summed under each set of ``weights`` (sets, scenarios): shape (sets, rows).

    Scenarios with no weight in any set are skipped.
    """
    used = np.flatnonzero(weights.any(axis=0))
    inputs = KernelInputs(*[array.take(used, axis=-1) for array in block.inputs])
    sums = np.zeros((len(weights), len(rows.keys)))
    _run_in_passes(rows, inputs, weights.astype(np.float32).take(used, axis=-1), sums)
    if block.forced is not None:
        add_to_sums(sums, np.ascontiguousarray(weights), rows, block.forced, block.inputs)
    return sums


def _run_in_passes(rows: Rows, inputs: KernelInputs, weights: np.ndarray, sums: Floats) -> list[Floats]:
    """Call ``run_lanes`` on LANES scenarios at a time, and return what each pass gave."""
    passes = []
    width = LANES if len(rows.keys) > _FEW_ROWS else 8 * LANES
    for start in range(0, len(inputs.counter), width):
        lanes = slice(start, start + width)
        lane_inputs = KernelInputs(*[np.ascontiguousarray(array[..., lanes]) for array in inputs])
        passes.append(run_lanes(rows, lane_inputs, np.ascontiguousarray(weights[:, lanes]), sums))
    return passes
