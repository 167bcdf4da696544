"""Finds the proposal for a book, law and levels: run a pilot, fit the proposal to its tails, and repeat.

A pilot cannot find a way into the tail that it never takes. So the first one tries every sector's factor, and the
second every loss that is large beside the tail, however rare. Guards then serve the sectors that they passed by.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from ..arrays import Floats
from . import fitting
from .events import events_larger_than
from .groups import sums_at
from .guards import guarded
from .kernels import Rows
from .laws import Law
from .layout import Layout
from .pilots import Pilot, Target, run_pilot
from .proposal import Proposal, Route
from .scenarios import Scenarios

_SMALL_PILOT = 1024
_LONG_SIMULATION = 2**15
"""From this many scenarios on, pilots are twice as large, and four times where there are events to judge."""
_TRIAL_SIZE = 64
"""Scenarios in which the events are counted, before a pilot is run with them."""
_FEWEST_PILOTS = 3
_MOST_PILOTS = 8
_MOST_SECTORS = 32
"""Those with the most to lose are tried. The route of the whole book serves the rest."""
_FAR = 5.0
"""Stdevs. Names with tiny PDs and high loadings can all fail together this far out, and matter at any level."""
_WORTH_MORE_ROUTES = 2
"""Sobol points suit one direction best, so more are kept only if they promise this many times less variance."""
_SHARE_OF_DISTANCE = 0.4
"""Of the distance over which a tail's chance falls by a factor of e. A loss that is this large is an event."""
_MOST_HITS = 48
"""In the mean scenario. More events than that at once are a sector's doing, and cost too much time to follow."""
_FEWEST_HITS = 4
"""A loss is always an event if this many like it would lead from the median to VaR."""


def tuned_proposal(
    layout: Layout, books: Sequence[Rows], law: Law, levels: Sequence[float], count: int, seed: int
) -> Proposal:
    """The proposal for ``count`` scenarios of the ``books``: the layout's rows, with some or all exposures held."""

    def pilot_under(proposal: Proposal, number: int) -> Pilot:
        size = _SMALL_PILOT
        if count >= _LONG_SIMULATION:
            size *= 2 if proposal.events is None else 4
        return run_pilot(books, Scenarios(layout.root, law, seed, size, proposal, layout.pool), levels, number)

    proposal = fitting.evenly_shared(_first_routes(layout, law, levels))
    pilot = pilot_under(proposal, 0)
    events = events_larger_than(min(_large_loss(target) for target in pilot.targets), layout)
    if len(events):
        routes = [*proposal.routes, *_routes_to_tails(pilot)]
        proposal = fitting.evenly_shared(routes, events, fitting.first_singles(events, law, pilot))
        proposal = _with_few_hits(proposal, layout, law, seed)
    else:
        proposal = _improved(proposal, pilot)

    for number in range(1, _MOST_PILOTS):
        pilot = pilot_under(proposal, number)
        proposal = _improved(proposal, pilot)
        if number + 1 >= _FEWEST_PILOTS and all(target.reached for target in pilot.targets):
            break
    return guarded(proposal, pilot, layout, law)


def _first_routes(layout: Layout, law: Law, levels: Sequence[float]) -> list[Route]:
    """Along each first direction, as far as the highest level and further; and along the leading one to each level."""
    directions = _first_directions(layout, law)
    if not directions:
        return []
    reach = float(ndtri(max(levels)))
    further = max(_FAR, reach + 1)
    to_far_tails = [Route(direction, mean) for direction in directions for mean in (reach, further)]
    to_each_level = [Route(directions[0], float(ndtri(level))) for level in levels]
    return to_far_tails + to_each_level


def _first_directions(layout: Layout, law: Law) -> list[Floats]:
    """Towards loss in the whole book, in each sector alone, and in w. There is none if nothing moves the losses."""
    book = layout.book
    most_loss = np.bincount(book.obligor_index, book.losses[:, -1] - book.losses[:, 0], book.obligors)
    pull = -most_loss * book.loading
    factors = len(layout.root)
    pull_down = sums_at(book.factor_index, np.minimum(pull, 0), factors)  # what a fall of each factor threatens
    if layout.pool is not None:
        pull_down[layout.pool.factors] -= layout.pool.pulls
    pull_up = sums_at(book.factor_index, np.maximum(pull, 0), factors)
    whole_book = ((pull_down + pull_up)[:, None] * layout.root).sum(axis=0)
    sectors = np.concatenate([pull_down[:, None] * layout.root, pull_up[:, None] * layout.root])
    heaviest = np.argsort(-abs(np.append(pull_down, pull_up)), kind="stable")[:_MOST_SECTORS]
    aims = [aim for aim in (whole_book, *sectors[heaviest]) if aim.any()]
    directions = [_unit(aim) for aim in aims]
    if not law.w_varies:
        return directions

    larger_w = np.eye(layout.root.shape[1] + 1)[-1]
    if not directions:
        return [larger_w]
    with_usual_w = [np.append(direction, 0.0) for direction in directions]
    both_at_once = _unit(with_usual_w[0] + larger_w)
    return [both_at_once, *with_usual_w, larger_w]


def _unit(vector: Floats) -> Floats:
    scaled = vector / abs(vector).max()  # keeps the squares from overflowing
    return scaled / np.sqrt((scaled**2).sum())


def _large_loss(target: Target) -> float:
    """The size from which one family's loss shapes this tail.

    That is a share of the distance over which the tail's chance falls by a factor of e, read from two quantiles so
    that one huge loss cannot move it. A gap between outcomes can, so it is kept within shares of the way to VaR too.
    """
    sample = target.sample
    four_times_rarer = sample.loss_at(target.size / 4)
    distance = (four_times_rarer - target.var) / math.log(4)
    median = sample.loss_at(0.5)
    way_to_var = target.var - median
    return float(np.clip(_SHARE_OF_DISTANCE * distance, way_to_var / _MOST_HITS, way_to_var / _FEWEST_HITS))


def _routes_to_tails(pilot: Pilot) -> list[Route]:
    routes = [fitting.route_to(pilot.outcomes.normals, target.shares) for target in pilot.targets]
    return [route for route in routes if route is not None]


def _improved(proposal: Proposal, pilot: Pilot) -> Proposal:
    """One route to each tail, with the singles and crowds; and the pilot's own routes too, if they are worth it."""
    events = proposal.events
    routes = _routes_to_tails(pilot)
    singles = None
    if events is not None:
        singles = fitting.singles_refitted(proposal, pilot)
        crowds = [fitting.crowd_for(target, events, pilot) for target in pilot.targets]
        routes += [crowd for crowd in crowds if crowd is not None]
    more_routes = routes + fitting.routes_refitted(proposal, pilot)
    few = fitting.best_shared(fitting.evenly_shared(routes, events, singles), pilot)
    many = fitting.best_shared(fitting.evenly_shared(more_routes, events, singles), pilot)
    return many.proposal if few.variance > _WORTH_MORE_ROUTES * many.variance else few.proposal


def _with_few_hits(proposal: Proposal, layout: Layout, law: Law, seed: int) -> Proposal:
    """Without the smallest events, if a few trial scenarios hold too many."""
    events = proposal.events
    assert events is not None
    scenarios = Scenarios(layout.root, law, seed, _TRIAL_SIZE, proposal)
    block_after_pilots = -1 - _MOST_PILOTS
    trial = scenarios.outcomes(scenarios.block(block_after_pilots, _TRIAL_SIZE))
    hits = np.bincount(trial.hits.event, minlength=len(events))
    largest_first = np.argsort(-events.size, kind="stable")
    kept = np.empty(len(events), dtype=bool)
    kept[largest_first] = np.cumsum(hits[largest_first]) <= _MOST_HITS * _TRIAL_SIZE
    return proposal.with_events(kept)
