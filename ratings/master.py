"""A master scale with PDs, placed among an agency's grades by log PD. The method is this product's own."""

from dataclasses import replace

import numpy as np

from ..errors import InputError
from .matrix import Floats, TransitionMatrix
from .rows import with_pds
from .scale import Scale

_APART = 1e-9
"""Added for each grade down the scale, so that grades with one PD or one position stay distinct to interpolation."""


def log_pds(pds: Floats) -> Floats:
    """Of grades from the best, and rising. A PD of 0 stands as far beyond its neighbour as that does from the next."""
    rising = np.maximum.accumulate(pds)
    logs = np.log(rising[rising > 0])
    if len(logs) == 0:
        raise InputError("no grade has a PD above 0, so there is nothing to place a PD among")
    steps = np.diff(logs)
    step = steps[steps > 0][0] if (steps > 0).any() else 1.0
    zeros = len(pds) - len(logs)
    return np.append(logs[0] - step * np.arange(zeros, 0, -1), logs) + _APART * np.arange(len(pds))


def positions(pds: Floats, grade_pds: Floats) -> Floats:
    """Where each PD stands among grades numbered 0, 1, ..., by log PD and flat beyond the ends.

    A grade whose PD is NaN is passed over.
    """
    known = np.flatnonzero(~np.isnan(grade_pds))
    with np.errstate(divide="ignore"):  # a PD of 0 is beyond the best grade
        return np.interp(np.log(pds), log_pds(grade_pds[known]), known)


def nearest_grades(pds: Floats, grade_pds: Floats) -> np.ndarray:
    """The rank of the grade whose PD is nearest each, by log PD."""
    known = np.flatnonzero(~np.isnan(grade_pds))
    return known[np.rint(positions(pds, grade_pds[known])).astype(np.int64)]


def known_pds(matrix: TransitionMatrix) -> Floats:
    """The PD of each grade above default, or NaN where its row rests on no data."""
    return np.where(matrix.observed[:-1], matrix.default_probabilities, np.nan)


def staying_put(scale: Scale) -> TransitionMatrix:
    """The matrix that knows nothing of any grade."""
    return TransitionMatrix.from_rows(np.zeros((scale.default, len(scale.grades))), scale)


def with_scale_pds(matrix: TransitionMatrix) -> TransitionMatrix:
    """The matrix with its scale's PDs, if that has any. A grade that it has no row for stays put, or defaults."""
    if matrix.scale.pds is None:
        return matrix
    rows = matrix.probabilities.copy()
    rows[:-1] = with_pds(rows[:-1], np.arange(matrix.scale.default), np.array(matrix.scale.pds))
    return replace(matrix, probabilities=rows, observed=np.ones(len(rows), dtype=bool))


def mapped_matrix(agency: TransitionMatrix, master: Scale) -> TransitionMatrix:
    """An agency's matrix on a master scale that has PDs.

    Each master grade takes the moves, given survival, of the two agency rows around its position, weighted by nearness.
    A move lands at that position plus its length, and is split between the two nearest master grades. Last, no grade
    is left likelier than a better one to end at or above any grade.
    """
    pds = np.array(master.pds)
    agency_pds = known_pds(agency)
    if pds.shape == agency_pds.shape and np.allclose(pds, agency_pds, rtol=1e-6, atol=0):
        return TransitionMatrix.from_rows(agency.probabilities, master)

    position = positions(pds, agency_pds)
    untied_position = position + _APART * np.arange(len(pds))
    agency_ranks = np.arange(len(agency_pds))
    with_rows = agency_ranks[~np.isnan(agency_pds)]
    given_survival = with_pds(agency.probabilities[with_rows], with_rows, np.zeros(len(with_rows)))[:, :-1]
    survivors = np.zeros((len(pds), len(pds)))
    for grade, nearness in enumerate(linear_weights(position, with_rows)):
        for start, weight, chances in zip(with_rows, nearness, given_survival, strict=True):
            landings = untied_position[grade] + (agency_ranks - start)
            survivors[grade] += weight * chances @ linear_weights(landings, untied_position)

    at_or_above = np.minimum.accumulate(np.cumsum(survivors * (1 - pds)[:, None], axis=1), axis=0)
    rows = np.maximum(np.diff(at_or_above, axis=1, prepend=0.0), 0.0)
    return with_scale_pds(TransitionMatrix.from_rows(np.column_stack([rows, pds]), master))


def linear_weights(points: Floats, knots: np.ndarray) -> Floats:
    """(points, knots): each point split between the two knots around it. One beyond the ends goes to the end."""
    return np.column_stack([np.interp(points, knots, one_knot) for one_knot in np.eye(len(knots))])
