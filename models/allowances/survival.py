"""The chance that an obligor has not defaulted by each year's end."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ..arrays import Floats, Integers
from ..outlook.paths import Classes, Outlook, chained

_GRADED_BLOCK = 32_768
_OWN_PD_BLOCK = 8_192
"""Loans at a time. Each own PD has curves of its own, so these come in blocks whose curves are small."""


def blocks_of(has_own_pd: np.ndarray) -> list[Integers]:
    """The positions of the loans, in blocks that bound the memory."""

    def cut(positions: Integers, size: int) -> Iterator[Integers]:
        return (positions[start : start + size] for start in range(0, len(positions), size))

    return [*cut(np.flatnonzero(~has_own_pd), _GRADED_BLOCK), *cut(np.flatnonzero(has_own_pd), _OWN_PD_BLOCK)]


def survival_of(
    outlook: Outlook, classes: Classes, years: int, years_ahead: int = 0, start_rank: int | None = None
) -> Floats:
    """(classes, years + 1), from 1 at the outset. That is ``years_ahead``, in ``start_rank`` if that is given."""
    start = classes.rank if start_rank is None else np.full(len(classes.rank), start_rank)
    yearly = islice(outlook.yearly_rows(classes.rank, classes.own_pd), years_ahead, years_ahead + years)
    survivors = [np.maximum(1 - chances[:, -1], 0.0) for chances in chained(start, classes.rank, yearly)]
    return np.column_stack([np.ones(len(classes.rank)), *survivors])


def hazard_until(survival: Floats, class_index: Integers, years: Floats) -> Floats:
    """-ln of each obligor's chance of surviving a time of its own, at a constant hazard within each year."""
    hazard = -np.log(np.maximum(survival, np.finfo(np.float64).tiny))
    year = np.minimum(years.astype(np.int64), hazard.shape[1] - 2)
    at_start, at_end = hazard[class_index, year], hazard[class_index, year + 1]
    return at_start + (years - year) * (at_end - at_start)
