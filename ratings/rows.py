"""Changes to rows of end-grade probabilities, shape (rows, grades), whether they are a matrix's or obligors' own."""

import numpy as np
import scipy
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def thresholds_of(rows: Floats) -> Floats:
    """The standard normal returns that part the end grades, from default upwards."""
    # The probability on each side of each threshold, the lowest threshold first.
    below = np.cumsum(rows[:, ::-1], axis=1)[:, :-1]
    above = np.cumsum(rows, axis=1)[:, :-1][:, ::-1]
    from_below = scipy.special.ndtri(np.minimum(below, 1.0))
    from_above = -scipy.special.ndtri(np.minimum(above, 1.0))
    # Working from the nearer end keeps an empty cell exactly empty.
    return np.where(below < above, from_below, from_above)


def rows_between(thresholds: Floats) -> Floats:
    """The rows that have these thresholds."""
    worst_first = np.diff(scipy.special.ndtr(thresholds), axis=1, prepend=0.0, append=1.0)
    return np.maximum(worst_first[:, ::-1], 0.0)


def shifted_rows(rows: Floats, shift: float, error: float = 0.0) -> Floats:
    """With every threshold moved by ``shift``, towards default if it is positive.

    If the shift has a standard ``error`` s, these are the mean rows: each threshold is then divided by sqrt(1 + s^2).
    """
    if shift == 0 and error == 0:
        return rows
    return rows_between((thresholds_of(rows) + shift) / np.sqrt(1 + error**2))


def part_year_rows(rows: Floats, rank: np.ndarray, part: float) -> Floats:
    """Over the part f of a year: a PD of 1 - (1 - PD)^f, f times each other move, and the rest keep their ``rank``."""
    shorter = rows * part
    shorter[:, -1] = 1 - (1 - np.minimum(rows[:, -1], 1.0)) ** part
    each = np.arange(len(rows))
    shorter[each, rank] = 0.0
    shorter[each, rank] = np.maximum(1 - shorter.sum(axis=1), 0.0)
    return shorter


def with_pds(rows: Floats, rank: np.ndarray, pds: Floats) -> Floats:
    """Each row with its PD in the default cell, and the rest rescaled. One that nobody survives keeps its ``rank``."""
    survivors = rows[:, :-1].copy()
    nobody_survives = np.flatnonzero(survivors.sum(axis=1) == 0)
    survivors[nobody_survives, rank[nobody_survives]] = 1.0
    return np.column_stack([survivors * ((1 - pds) / survivors.sum(axis=1))[:, None], pds])


def floored(rows: Floats, least_pd: float) -> Floats:
    """Each row whose PD is lower takes the floor, and its other cells shrink in proportion."""
    rows = rows.copy()
    low = rows[:, -1] < least_pd
    rows[low, :-1] *= (1 - least_pd) / (1 - rows[low, -1:])
    rows[low, -1] = least_pd
    return rows
