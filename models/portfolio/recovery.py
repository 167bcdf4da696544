"""Beta-distributed loss given default, driven by one normal score for each obligor.

With a recovery correlation rho, the score is -sqrt(rho) x (factor - loading x own index) plus noise that brings its
variance to 1. What is in the brackets is the part of the factor that the obligor's own index does not explain. So the
score is independent of that index: lgd is still the mean given default, however bad the years in which defaults fall,
and yet recoveries are lower in a year that is worse than such a default usually finds.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers, distinct_pairs
from ..compiled import kernel
from .betas import BetaTables, blended_tables, own_tables, score_weights
from .book import Portfolio

_DRAWN_SCORES = 241
"""In a table that the simulation interpolates."""
_SUMMED_SCORES = 49
"""In one that moments are summed over."""
_MOST_OWN_TABLES = 2000
"""Each takes a millisecond, so a book with more kinds of lgd has them blended."""


class RandomLgds(NamedTuple):
    """A book's random lgds."""

    row_of: Integers
    """(exposures,): each one's row in ``betas``, or -1 if its lgd is fixed."""
    betas: BetaTables


def has_random_recovery(book: Portfolio) -> bool:
    """Whether any exposure has a positive lgd_sd."""
    return book.lgd_sd is not None and bool(book.lgd_sd.any())


def amounts_in_default(book: Portfolio, exposures: Integers | slice = slice(None)) -> Floats:
    """(exposures, default states): the amount of which a random lgd is a share."""
    if book.outstanding is None:
        return book.amount[exposures, None]
    return book.outstanding[exposures] * book.amount[exposures, None]


def loss_from_bad_recovery(book: Portfolio) -> Floats:
    """(exposures,): as a share of the amount, the further loss at lgd + lgd_sd^2 / lgd: lgd's mean weighted by itself.

    That is near 1 for a well-secured loan that mostly loses nothing, and now and then everything.
    """
    further_lgd = np.zeros(book.exposures)
    if book.lgd is not None and book.lgd_sd is not None:
        np.divide(book.lgd_sd**2, book.lgd, out=further_lgd, where=book.lgd_sd > 0)
    return further_lgd


def lgds_to_draw(book: Portfolio) -> RandomLgds:
    """In fine tables, for the simulation."""
    row_of, mean, stdev = _random_lgds(book)
    kinds, _ = distinct_pairs(mean, stdev)
    tabulate = own_tables if len(kinds) <= _MOST_OWN_TABLES else blended_tables
    return RandomLgds(row_of, tabulate(mean, stdev, _DRAWN_SCORES))


def lgds_to_sum(book: Portfolio) -> RandomLgds:
    """For ``recovery_moments``. The book must have some. Coarse tables serve, but for U-shaped distributions."""
    row_of, mean, stdev = _random_lgds(book)
    is_u_shaped = 2 * stdev**2 > mean * (1 - mean)  # the two parameters add up to less than 1
    if is_u_shaped.any() and len(distinct_pairs(mean, stdev)[0]) <= _MOST_OWN_TABLES:
        return RandomLgds(row_of, own_tables(mean, stdev, _DRAWN_SCORES))
    return RandomLgds(row_of, blended_tables(mean, stdev, _SUMMED_SCORES))


def _random_lgds(book: Portfolio) -> tuple[Integers, Floats, Floats]:
    """Each exposure's place among the random lgds or -1, and their means and stdevs."""
    if book.lgd is None or book.lgd_sd is None:
        return np.full(book.exposures, -1), np.zeros(0), np.zeros(0)
    random = book.lgd_sd > 0
    return np.where(random, np.cumsum(random) - 1, -1), book.lgd[random], book.lgd_sd[random]


def recovery_moments(book: Portfolio, lgds: RandomLgds, exposures: Integers, starts: Integers) -> Floats:
    """(exposures, default states, 3): the means of r x R, r x R^2 and r x R^3, given a default in that state.

    r is what the exposure loses beyond its loss at mean recovery, and R is the sum of its obligor's. ``exposures`` are
    positions in the book, with each obligor's side by side, and ``starts`` (obligors + 1,) says where those begin.
    """
    amounts = amounts_in_default(book, exposures)
    weights = score_weights(lgds.betas.tables.shape[1])
    return _recovery_moments(amounts, lgds.row_of[exposures], starts, lgds.betas, weights)


@kernel(fastmath={"reassoc", "contract"})
def _recovery_moments(
    amounts: Floats, row_of: Integers, starts: Integers, betas: BetaTables, weights: Floats
) -> Floats:
    scores = len(weights)
    moments = np.zeros((len(amounts), amounts.shape[1], 3))
    lgd = np.empty((np.diff(starts).max(), scores))  # of one obligor's exposures, less their means
    total = np.empty(scores)
    for obligor in range(len(starts) - 1):
        first, count = starts[obligor], starts[obligor + 1] - starts[obligor]
        if count == 0 or row_of[first : first + count].max() < 0:
            continue
        for own in range(count):
            _fill_excess_lgd(lgd[own], betas, row_of[first + own])
        for state in range(amounts.shape[1]):
            if state > 0 and _same_as_before(amounts, first, first + count, state):
                for exposure in range(first, first + count):
                    for power in range(3):
                        moments[exposure, state, power] = moments[exposure, state - 1, power]
                continue
            total[:] = 0.0
            for own in range(count):
                amount = amounts[first + own, state]
                for score in range(scores):
                    total[score] += amount * lgd[own, score]
            for own in range(count):
                with_total = with_square = with_cube = 0.0
                for score in range(scores):
                    term = weights[score] * lgd[own, score] * total[score]
                    with_total += term
                    with_square += term * total[score]
                    with_cube += term * total[score] * total[score]
                amount = amounts[first + own, state]
                moments[first + own, state, 0] = amount * with_total
                moments[first + own, state, 1] = amount * with_square
                moments[first + own, state, 2] = amount * with_cube
    return moments


@kernel(inline="always")
def _fill_excess_lgd(lgd: Floats, betas: BetaTables, row: int) -> None:
    lgd[:] = 0.0
    if row >= 0:
        for corner in range(betas.table_of.shape[1]):
            table, weight = betas.table_of[row, corner], betas.weights[row, corner]
            for score in range(len(lgd)):
                lgd[score] += weight * betas.tables[table, score]


@kernel(inline="always")
def _same_as_before(amounts: Floats, start: int, stop: int, state: int) -> bool:
    """Whether these exposures owe in this state what they owe in the one before it."""
    same = True
    for exposure in range(start, stop):
        same &= amounts[exposure, state] == amounts[exposure, state - 1]
    return same
