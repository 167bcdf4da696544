"""Obligors that share a row of probabilities, a loading and a factor also share their conditional probabilities."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, read_only
from ..compiled import kernel
from .book import Portfolio
from .laws import Law


@dataclass(frozen=True, eq=False)
class Groups:
    """A book's obligors in groups, ordered by factor, then by row of probabilities, then by loading."""

    of_obligor: Integers
    """(obligors,): each obligor's group."""
    thresholds: Floats
    """(groups, states - 1), falling: an index below the s-th ends in a state worse than s."""
    loading: Floats
    """(groups,)"""
    factor: Integers
    """(groups,)"""


def grouped(book: Portfolio, law: Law) -> Groups:
    """The book's groups, with their thresholds under this law."""
    loading = book.loading
    factor = book.factor_index
    keys = (loading, book.class_index, factor)
    order = np.lexsort(keys)
    differs_from_previous = np.any([np.diff(key[order]) != 0 for key in keys], axis=0)
    starts_group = np.append(True, differs_from_previous)
    of_obligor = np.empty(book.obligors, dtype=np.int64)
    of_obligor[order] = np.cumsum(starts_group) - 1
    first_member = order[starts_group]
    return Groups(
        of_obligor=of_obligor,
        thresholds=thresholds_of(book.probabilities, law)[book.class_index[first_member]],
        loading=loading[first_member],
        factor=factor[first_member],
    )


def chances_of_worse(probabilities: Floats) -> Floats:
    """(classes, states - 1): the chance of ending in a state worse than each."""
    this_or_worse = np.cumsum(probabilities[:, ::-1], axis=1)[:, ::-1]
    return this_or_worse[:, 1:]


def sums_at(index: Integers, values: Floats, count: int) -> Floats:
    """Add up the values that share an index: shape (count,)."""
    return np.bincount(index, values, count).astype(np.float64, copy=False)  # no values would give integers


def summed_by(index: Integers, values: Floats, count: int) -> Floats:
    """Add up the rows of ``values`` that share an index: shape (count, columns)."""
    sums = np.zeros((count, values.shape[1]))
    _add_rows(sums, read_only(index, np.int64), read_only(values, np.float64))
    return sums


@kernel(boundscheck=True)
def _add_rows(sums: Floats, index: Integers, values: Floats) -> None:
    for row in range(len(values)):
        for column in range(values.shape[1]):
            sums[index[row], column] += values[row, column]


def thresholds_of(probabilities: Floats, law: Law) -> Floats:
    """(classes, states - 1): the law's quantile at the chance of ending in a state worse than each."""
    worse = chances_of_worse(probabilities)
    no_worse = np.cumsum(probabilities, axis=1)[:, :-1]
    # Every law is symmetric, and working from the nearer end keeps a chance of 0 or 1 exact.
    from_nearer_end = law.quantile(np.minimum(worse, no_worse))
    return np.where(worse < no_worse, from_nearer_end, -from_nearer_end)
