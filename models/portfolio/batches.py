"""A book's families in batches, which are small enough for a processor's cache and can go to any worker."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers, distinct_pairs
from .book import Portfolio
from .families import leaders
from .groups import chances_of_worse, thresholds_of
from .laws import Law
from .recovery import RandomLgds, lgds_to_sum, recovery_moments

_OBLIGORS_IN_A_BATCH = 1024


class Members(NamedTuple):
    """A batch's obligors and exposures, family by family. A group shares its probabilities, loading and factor."""

    family_starts: Integers
    """(families + 1,): where each family's obligors begin."""
    exposure_starts: Integers
    """(obligors + 1,): where each obligor's exposures begin."""
    group: Integers
    """(obligors,)"""
    thresholds: Floats
    """(groups, states - 1)"""
    chances: Floats
    """The same shape: of ending below each threshold."""
    loading: Floats
    """(groups,)"""
    factor: Integers
    """(groups,)"""
    losses: Floats
    """(exposures, states)"""
    recoveries: Floats
    """(exposures, default states, 3): see ``recovery_moments``. It has no default states if recoveries are fixed."""


@dataclass(frozen=True, eq=False)
class FamilyBatches:
    """Some of a book's families. A batch is a range of them."""

    book: Portfolio
    law: Law
    lgds: RandomLgds | None
    """None if recoveries count as fixed."""
    obligors: Integers
    """Their positions in the book, family by family."""
    family_starts: Integers
    """(families + 1,): where each family begins in ``obligors``."""
    exposures: Integers
    """Their positions in the book, in the order of ``obligors``."""
    exposure_starts: Integers
    """(obligors + 1,): where each obligor begins in ``exposures``."""

    def batches(self, by_factor: bool = False) -> list[range]:
        """With ``by_factor``, each has just one factor."""
        first_obligor = self.family_starts[:-1]
        factor = self.book.factor_index[self.obligors[first_obligor]] if by_factor else np.zeros_like(first_obligor)
        first_family_on_factor = np.searchsorted(factor, factor)
        batch_on_factor = (first_obligor - first_obligor[first_family_on_factor]) // _OBLIGORS_IN_A_BATCH
        begins_batch = (np.diff(factor, prepend=-1) != 0) | (np.diff(batch_on_factor, prepend=0) != 0)
        return [range(first, end) for first, end in pairwise([*np.flatnonzero(begins_batch), len(factor)])]

    def leaders_of(self, batch: range) -> Integers:
        """The position in the book of each family's leader."""
        first_members = self.obligors[self.family_starts[batch.start : batch.stop]]
        return first_members if self.book.leader is None else self.book.leader[first_members]

    def factor_of(self, batch: range) -> int:
        """That of its first family."""
        return int(self.book.factor_index[self.obligors[self.family_starts[batch.start]]])

    def exposures_of(self, batch: range) -> Integers:
        """Their positions in the book."""
        first, end = self.exposure_starts[self.family_starts[[batch.start, batch.stop]]]
        return self.exposures[first:end]

    def recoveries_of(self, batch: range) -> Floats:
        """(exposures, default states, 3): see ``Members.recoveries``."""
        exposures = self.exposures_of(batch)
        if self.lgds is None:
            return np.zeros((len(exposures), 0, 3))
        return recovery_moments(self.book, self.lgds, exposures, self._exposure_starts_of(batch))

    def _exposure_starts_of(self, batch: range) -> Integers:
        starts = self.exposure_starts[self.family_starts[batch.start] : self.family_starts[batch.stop] + 1]
        return starts - starts[0]

    def members(self, batch: range) -> Members:
        """The batch's own copy of what it needs from the book."""
        book = self.book
        family_starts = self.family_starts[batch.start : batch.stop + 1]
        obligors = self.obligors[family_starts[0] : family_starts[-1]]

        class_and_factor = book.class_index[obligors] * len(book.factor_correlation) + book.factor_index[obligors]
        first_members, group = distinct_pairs(class_and_factor, book.loading[obligors])
        typical = obligors[first_members]
        probabilities = book.probabilities[book.class_index[typical]]
        return Members(
            family_starts=family_starts - family_starts[0],
            exposure_starts=self._exposure_starts_of(batch),
            group=group,
            thresholds=thresholds_of(probabilities, self.law),
            chances=np.ascontiguousarray(chances_of_worse(probabilities)),
            loading=book.loading[typical],
            factor=book.factor_index[typical],
            losses=book.losses.take(self.exposures_of(batch), axis=0),
            recoveries=self.recoveries_of(batch),
        )


def batched(
    book: Portfolio, law: Law, picked: np.ndarray | None = None, random_recovery: bool = False
) -> FamilyBatches:
    """The whole families that the mask (obligors,) picks, or all. They are in order of factor, class and loading."""
    obligors = np.arange(book.obligors) if picked is None else np.flatnonzero(picked)
    leader = leaders(book)[obligors]
    order = np.lexsort((leader, book.loading[leader], book.class_index[leader], book.factor_index[leader]))
    obligors = obligors[order]
    family_starts = np.flatnonzero(np.diff(leader[order], prepend=-1, append=-1))

    place = np.full(book.obligors, len(obligors))  # those that are not picked come last
    place[obligors] = np.arange(len(obligors))
    place_of_exposure = place[book.obligor_index]
    counts = np.bincount(place_of_exposure, minlength=len(obligors))[: len(obligors)]
    exposure_starts = np.append(0, np.cumsum(counts))
    exposures = np.argsort(place_of_exposure, kind="stable")[: exposure_starts[-1]]
    lgds = lgds_to_sum(book) if random_recovery else None
    return FamilyBatches(book, law, lgds, obligors, family_starts, exposures, exposure_starts)
