"""Families whose noise is set by the simulation, in place of their own draw, so that an event happens.

The loss kernels know nothing of this. What the new noise changes is worked out here, and added to what they give.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri

from ..arrays import Floats, Integers
from ..compiled import kernel
from .events import Events, Hits, natural_hits
from .kernels import CHUNK, KernelInputs, Rows, draw, recovery_loss, uniform_of


class Picks(NamedTuple):
    """Events to force. A scenario picks a family at most once."""

    scenario: Integers
    event: Integers
    noise: Floats
    """Low enough for the event to happen."""


class Forced(NamedTuple):
    """For each pick, the outcome that it brings and the one that it replaces."""

    scenario: Integers
    family: Integers
    loading: Floats
    factor: Integers
    threshold: Floats
    """The event's. The family counts as below it whatever its index is, so that rounding cannot undo the event."""
    risk_index: Floats
    """Before it is scaled by sqrt(w)."""
    noise: Floats
    own_risk_index: Floats
    own_noise: Floats


def forced_by(picks: Picks, events: Events, inputs: KernelInputs) -> Forced:
    """The picked families' indices under the new noise, and under their own."""
    scenario, event, noise = picks
    own_noise = ndtri(_own_uniforms(events.keys[event], inputs.counter[scenario], inputs.multiplier[scenario]))
    return Forced(
        scenario=scenario,
        family=events.family[event],
        loading=events.loading[event],
        factor=events.factor[event],
        threshold=events.threshold[event],
        risk_index=events.index_given(inputs, scenario, event, noise),
        noise=noise,
        own_risk_index=events.index_given(inputs, scenario, event, own_noise),
        own_noise=own_noise,
    )


def all_hits(forced: Forced, events: Events, inputs: KernelInputs) -> Hits:
    """Every event that happened: by chance among the families that were left alone, and by force among the others."""
    natural = natural_hits(events, inputs)
    scenarios = len(inputs.counter)
    # A pair is a family and a scenario, as one number.
    natural_pairs = events.family[natural.event] * scenarios + natural.scenario
    forced_pairs = forced.family * scenarios + forced.scenario
    left_alone = ~np.isin(natural_pairs, forced_pairs, kind="sort")
    by_force = _forced_hits(forced, events, inputs)
    return Hits(
        scenario=np.append(natural.scenario[left_alone], by_force.scenario),
        event=np.append(natural.event[left_alone], by_force.event),
    )


def _forced_hits(forced: Forced, events: Events, inputs: KernelInputs) -> Hits:
    """Of each picked family's events, those that its new index is below."""
    pick, event = events.of_families(forced.family)
    scenario = forced.scenario[pick]
    threshold = events.threshold[event]
    is_below = forced.risk_index[pick] < threshold * inputs.inverse_scale[scenario]
    happened = is_below | (threshold >= forced.threshold[pick])
    return Hits(scenario[happened], event[happened])


@kernel()
def add_to_losses(losses: Floats, rows: Rows, forced: Forced, inputs: KernelInputs) -> None:
    """Add to each scenario's loss what the forcing changes."""
    for pick in range(len(forced.scenario)):
        family = forced.family[pick]
        for place in range(rows.family_starts[family], rows.family_starts[family + 1]):
            losses[forced.scenario[pick]] += _change(rows, rows.by_family[place], forced, pick, inputs)


@kernel()
def add_to_sums(sums: Floats, weights: Floats, rows: Rows, forced: Forced, inputs: KernelInputs) -> None:
    """The same for each row's losses, summed (sets, rows) under each set of ``weights`` (sets, scenarios)."""
    for pick in range(len(forced.scenario)):
        family = forced.family[pick]
        for place in range(rows.family_starts[family], rows.family_starts[family + 1]):
            row = rows.by_family[place]
            change = _change(rows, row, forced, pick, inputs)
            for index in range(len(weights)):
                sums[index, row] += weights[index, forced.scenario[pick]] * change


@kernel(_nrt=False)  # it allocates nothing, so Numba need not count references to its arrays for every row
def _change(rows: Rows, row: int, forced: Forced, pick: int, inputs: KernelInputs) -> float:
    """The row's loss in the forced outcome, less that in its family's own."""
    scenario = forced.scenario[pick]
    state = 0
    own_state = 0
    for threshold in rows.thresholds[rows.group[row]]:
        limit = threshold * inputs.inverse_scale[scenario]
        if forced.risk_index[pick] < limit or threshold >= forced.threshold[pick]:
            state += 1
        if forced.own_risk_index[pick] < limit:
            own_state += 1

    factor = inputs.factors[forced.factor[pick], scenario]
    counter = inputs.counter[scenario]
    multiplier = inputs.multiplier[scenario]
    loading = forced.loading[pick]
    loss = _state_loss(rows, row, state)
    loss += recovery_loss(rows.recoveries, row, state, loading, factor, forced.noise[pick], counter, multiplier)
    own_loss = _state_loss(rows, row, own_state)
    own_loss += recovery_loss(
        rows.recoveries, row, own_state, loading, factor, forced.own_noise[pick], counter, multiplier
    )
    return loss - own_loss


@kernel(inline="always")
def _state_loss(rows: Rows, row: int, state: int) -> float:
    """At mean recovery, and without the row's base loss."""
    if rows.thresholds.shape[1] == 1:
        return state * rows.default_loss[row]
    loss = 0.0
    for chunk in range(rows.migration_loss.shape[1]):
        loss += rows.migration_loss[row, chunk, min(max(state - chunk * CHUNK, 0), CHUNK)]
    return loss


@kernel()
def _own_uniforms(keys: Any, counter: Any, multiplier: Any) -> Floats:
    uniforms = np.empty(len(keys))
    for pick in range(len(keys)):
        uniforms[pick] = uniform_of(draw(keys[pick, 0], keys[pick, 1], counter[pick], multiplier[pick]))
    return uniforms
