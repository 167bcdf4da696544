"""The chance that an obligor has not defaulted by each year's end."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..outlook.paths import Outlook, chained

_GRADED_BLOCK = 262_144
_OWN_PD_BLOCK = 2_048
"""Loans at a time. Each own PD has curves of its own, so these come in blocks whose curves are small."""


class Classes(NamedTuple):
    """The distinct pairs of a grade and an own PD, or NaN, among some obligors."""

    rank: Integers
    own_pd: Floats
    of_obligor: Integers
    """(obligors,): each one's class."""


def classes_of(rank: Integers, own_pd: Floats, grades: int) -> Classes:
    """The first classes are the ``grades`` above default themselves."""
    own = np.flatnonzero(~np.isnan(own_pd))
    pairs, pair_index = np.unique(np.column_stack([rank[own], own_pd[own]]), axis=0, return_inverse=True)
    index = rank.astype(np.int64)
    index[own] = grades + pair_index
    return Classes(
        np.append(np.arange(grades), pairs[:, 0].astype(np.int64)),
        np.append(np.full(grades, np.nan), pairs[:, 1]),
        index,
    )


def blocks_of(has_own_pd: np.ndarray) -> list[Integers]:
    """The positions of the loans, in blocks that bound the memory."""

    def cut(positions: Integers, size: int) -> Iterator[Integers]:
        return (positions[start : start + size] for start in range(0, len(positions), size))

    return [*cut(np.flatnonzero(~has_own_pd), _GRADED_BLOCK), *cut(np.flatnonzero(has_own_pd), _OWN_PD_BLOCK)]


def survival_of(outlook: Outlook, classes: Classes, years: int, after: int = 0, start: int | None = None) -> Floats:
    """(classes, years + 1), from 1 at the outset: ``after`` so many years, in the grade ``start`` or its own."""
    start_rank = classes.rank if start is None else np.full(len(classes.rank), start)
    yearly = islice(outlook.yearly_rows(classes.rank, classes.own_pd), after, after + years)
    survivors = [np.maximum(1 - chances[:, -1], 0.0) for chances in chained(start_rank, classes.rank, yearly)]
    return np.column_stack([np.ones(len(classes.rank)), *survivors])


def hazard_until(survival: Floats, class_index: Integers, years: Floats) -> Floats:
    """-ln of each obligor's chance of surviving a time of its own, at a constant hazard within each year."""
    hazard = -np.log(np.maximum(survival, np.finfo(np.float64).tiny))
    year = np.minimum(years.astype(np.int64), hazard.shape[1] - 2)
    at_start, at_end = hazard[class_index, year], hazard[class_index, year + 1]
    return at_start + (years - year) * (at_end - at_start)
