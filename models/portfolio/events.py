"""Large losses of single families, which a simulation forces to happen because chance alone would seldom show them.

An event is one family's index falling below a threshold of one of its members. Most families are one obligor.
"""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Self

import numpy as np
from numpy import float32 as f32
from scipy.special import log_ndtr

from ..arrays import Floats, Integers
from ..compiled import kernel
from .book import Portfolio
from .families import has_relatives, running_sums
from .groups import chances_of_worse, summed_by
from .kernels import LANES, KernelInputs, draw, fill_limits, noise_scale
from .layout import Layout
from .recovery import amounts_in_default, loss_from_bad_recovery

_LEAST_GROWTH = 1.5
"""A family's next event must lose this many times as much as its last."""
MUCH_RARER = 4
"""In a family of several, any larger loss will do if it is this many times rarer, since it may be another member's."""
_HIGHEST_CHANCE = 0.5
"""A loss that is this likely is the rule, and needs no forcing."""


@dataclass(frozen=True, eq=False)
class Events:
    """By family, and for each from the mildest. Every array has one row an event."""

    family: Integers
    """Its leader's position among the kernels' obligors."""
    threshold: Floats
    size: Floats
    """What is lost just below the threshold, beyond the loss in each member's likeliest state, at a bad recovery."""
    chance: Floats
    loading: Floats
    factor: Integers
    keys: np.ndarray

    def __len__(self) -> int:
        return len(self.family)

    def select(self, kept: np.ndarray) -> Self:
        """Those that the mask keeps."""
        return type(self)(**{each.name: getattr(self, each.name)[kept] for each in fields(self)})

    def of_families(self, families: Integers) -> tuple[Integers, Integers]:
        """Every event of each of these families: the family's position in ``families``, and the event."""
        first_event = np.searchsorted(self.family, families, side="left")
        count = np.searchsorted(self.family, families, side="right") - first_event
        position = np.repeat(np.arange(len(families)), count)
        events_before = np.cumsum(count) - count
        place_among_own = np.arange(len(position)) - events_before[position]
        return position, first_event[position] + place_among_own

    def log_chance_given(self, inputs: KernelInputs, scenario: Integers, event: Integers) -> Floats:
        """The log of each event's chance, given the factors and w of the scenario beside it."""
        loading = self.loading[event]
        limit = self.threshold[event] * inputs.inverse_scale[scenario]
        return log_ndtr((limit - loading * inputs.factors[self.factor[event], scenario]) / noise_scale(loading))

    def index_given(self, inputs: KernelInputs, scenario: Integers, event: Integers, noise: Floats) -> Floats:
        """The index of each event's family with this noise, before it is scaled by sqrt(w)."""
        loading = self.loading[event]
        return loading * inputs.factors[self.factor[event], scenario] + noise_scale(loading) * noise


class Hits(NamedTuple):
    """The events that happened, each with its scenario."""

    scenario: Integers
    event: Integers


class _Falls(NamedTuple):
    """Candidates for events, with the same fields."""

    family: Integers
    threshold: Floats
    size: Floats
    chance: Floats

    def select(self, kept: np.ndarray) -> "_Falls":
        """Those that the mask keeps, or those at these positions."""
        return _Falls(self.family[kept], self.threshold[kept], self.size[kept], self.chance[kept])


def events_larger_than(least: float, layout: Layout) -> Events:
    """The book's events that lose more than ``least`` and are not the rule."""
    book = layout.book
    order = layout.obligor_order()
    falls = _large_falls(max(least, 0.0), layout, order)
    falls = falls.select(_far_apart(falls, has_relatives(book)[order]))
    leader = order[falls.family]
    return Events(
        family=falls.family,
        threshold=falls.threshold,
        size=falls.size,
        chance=falls.chance,
        loading=book.loading[leader],
        factor=book.factor_index[leader],
        keys=layout.key_halves(leader),
    )


def _large_falls(least: float, layout: Layout, order: Integers) -> _Falls:
    """By family and from the mildest, all that lose more than ``least`` and are not the rule."""
    book, groups = layout.book, layout.groups
    family = layout.families(order)[order]
    group = groups.of_obligor[order]
    classes = book.class_index[order]
    sizes = _sizes(book)[order]
    chances = chances_of_worse(book.probabilities)[classes]
    related = has_relatives(book)[order]

    can_end_there = book.probabilities[classes, 1:] > 0
    obligor, step = np.nonzero(~related[:, None] & can_end_there & (sizes[:, 1:] > least))
    alone = _Falls(obligor, groups.thresholds[group[obligor], step], sizes[obligor, step + 1], chances[obligor, step])
    together = _merged_falls(family[related], groups.thresholds[group[related]], sizes[related], chances[related])

    falls = _Falls(*[np.concatenate(parts) for parts in zip(alone, together, strict=True)])
    falls = falls.select((falls.size > least) & (falls.chance > 0) & (falls.chance < _HIGHEST_CHANCE))
    return falls.select(np.argsort(falls.family, kind="stable"))


def _sizes(book: Portfolio) -> Floats:
    """(obligors, states): the loss in each state at a bad recovery, beyond that in the obligor's likeliest state."""
    losses = summed_by(book.obligor_index, book.losses, book.obligors)
    usual_loss = losses[np.arange(book.obligors), book.probabilities.argmax(axis=1)[book.class_index]]
    sizes = losses - usual_loss[:, None]
    of_exposures = amounts_in_default(book) * loss_from_bad_recovery(book)[:, None]
    further = summed_by(book.obligor_index, of_exposures, book.obligors)
    sizes[:, -further.shape[1] :] += further
    return sizes


def _merged_falls(family: Integers, thresholds: Floats, sizes: Floats, chances: Floats) -> _Falls:
    """One for each distinct threshold in a family, sized by all its members. Each argument has one row a member."""
    steps = np.diff(sizes, axis=1)
    falls = _Falls(np.repeat(family, steps.shape[1]), thresholds.ravel(), steps.ravel(), chances.ravel())
    falls = falls.select(np.lexsort((-falls.threshold, falls.family)))
    in_best_states = np.bincount(family, sizes[:, 0])
    falls = falls._replace(size=in_best_states[falls.family] + running_sums(falls.family, falls.size))
    # Of the falls that share a threshold, only the last has the steps of all in its size.
    is_last = np.ones(len(falls.family), dtype=bool)
    is_last[:-1] = (falls.family[:-1] != falls.family[1:]) | (falls.threshold[:-1] != falls.threshold[1:])
    return falls.select(is_last)


@kernel()
def _far_apart(falls: _Falls, has_several_members: np.ndarray) -> np.ndarray:
    """A mask of each family's first fall, and of every later one that forcing the last would not serve."""
    family, _, size, chance = falls
    chosen = np.zeros(len(family), dtype=np.bool_)
    last = 0
    for fall in range(len(family)):
        is_first = fall == 0 or family[fall] != family[last]
        much_larger = size[fall] > _LEAST_GROWTH * size[last]
        larger_and_much_rarer = size[fall] > size[last] and MUCH_RARER * chance[fall] < chance[last]
        if is_first or much_larger or (larger_and_much_rarer and has_several_members[family[fall]]):
            chosen[fall] = True
            last = fall
    return chosen


def natural_hits(events: Events, inputs: KernelInputs) -> Hits:
    """The events that the families' own draws bring about, exactly as the loss kernels find them."""
    sharpness = 1 / noise_scale(events.loading)
    slope = (events.threshold * sharpness).astype(f32)
    lift = (events.loading * sharpness).astype(f32)
    scenario, event = _natural_hits(slope, lift, events.factor, events.keys, inputs)
    return Hits(scenario, event)


@kernel()
def _natural_hits(slope: Any, lift: Any, factor: Integers, keys: Any, inputs: KernelInputs) -> Integers:
    """(2, hits): the scenario and the event of each. ``slope`` and ``lift`` are those of ``fill_limits``."""
    limits = np.empty(LANES, np.int32)
    scratch = np.empty(LANES, np.float32)
    hits = np.empty((2, LANES), np.int64)
    count = 0
    for start in range(0, len(inputs.counter), LANES):
        counter = inputs.counter[start : start + LANES]
        multiplier = inputs.multiplier[start : start + LANES]
        lanes = len(counter)
        for event in range(len(slope)):
            last = event - 1  # whose limits serve again if it has the same terms
            if event == 0 or slope[event] != slope[last] or lift[event] != lift[last] or factor[event] != factor[last]:
                scales = inputs.inverse_scale[start : start + lanes]
                factors = inputs.factors[factor[event]][start : start + lanes]
                fill_limits(limits[:lanes], slope[event], lift[event], scales, factors, scratch)
            first_key, second_key = keys[event, 0], keys[event, 1]

            # Most events have no hit, and this loop, which has no branch, is much the quicker at saying so.
            any_hit = False
            for lane in range(lanes):
                any_hit |= draw(first_key, second_key, counter[lane], multiplier[lane]) < limits[lane]
            if not any_hit:
                continue
            if count + lanes > hits.shape[1]:
                hits = np.hstack((hits, np.empty_like(hits)))
            for lane in range(lanes):  # every lane is written, and the next overwrites it unless it was a hit
                hits[0, count] = start + lane
                hits[1, count] = event
                count += draw(first_key, second_key, counter[lane], multiplier[lane]) < limits[lane]
    return hits[:, :count].copy()
