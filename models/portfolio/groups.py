"""Obligors that share a row of probabilities, a loading and a factor also share their conditional probabilities."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from .book import Portfolio
from .laws import Law


@dataclass(frozen=True, eq=False)
class Groups:
    of_obligor: Integers
    thresholds: Floats
    """(groups, states - 1), falling: an index below the s-th ends in a state worse than s."""
    loading: Floats
    factor: Integers


def grouped(book: Portfolio, law: Law, loading: Floats | None = None, factor: Integers | None = None) -> Groups:
    """Group by the book's own loadings and factors, or by those given."""
    loading = book.loading if loading is None else loading
    factor = book.factor_index if factor is None else factor
    order = np.lexsort((loading, book.class_index, factor))
    new = np.append(True, np.any([np.diff(key[order]) != 0 for key in (loading, book.class_index, factor)], axis=0))
    of_obligor = np.empty(book.obligors, dtype=np.int64)
    of_obligor[order] = np.cumsum(new) - 1
    first = order[new]
    better = np.cumsum(book.probabilities, axis=1)[:, :-1]
    worse = np.cumsum(book.probabilities[:, ::-1], axis=1)[:, ::-1][:, 1:]
    # Working from the nearer end keeps a chance of 0 or 1 exact.
    thresholds = np.where(worse < better, 1, -1) * law.quantile(np.minimum(worse, better))
    return Groups(of_obligor, thresholds[book.class_index[first]], loading[first], factor[first])


def summed_by(index: Integers, values: Floats, count: int) -> Floats:
    """Add up the rows that share an index."""
    return np.column_stack([np.bincount(index, column, count) for column in values.T])
