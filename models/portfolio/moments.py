"""The exact mean and stdev of a portfolio's loss, in time linear in its size.

An exposure's loss is its loss in the best state, plus one step for each threshold that its obligor's index falls below.
So every covariance of losses is a sum of the covariances of such falls, times the sizes of their steps.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ..arrays import Floats, Integers
from ..compiled import kernel
from .book import Portfolio
from .covariances import group_covariances
from .families import has_relatives, leaders
from .family_covariances import with_own_noise, with_shared_noise
from .groups import chances_of_worse, grouped, summed_by, sums_at
from .laws import NORMAL, Law, parse_law
from .recovery import has_random_recovery, recovery_covariances


@dataclass(frozen=True, eq=False)
class Moments:
    """The mean and stdev of a book's loss, and each exposure's part in them, in the unit of the losses."""

    expected_loss: float
    stdev: float
    expected_losses: Floats
    """(exposures,): they add up to ``expected_loss``."""
    stdev_contributions: Floats
    """(exposures,): each exposure's covariance with the portfolio, over ``stdev``. They add up to it."""


def has_exact_moments(book: Portfolio) -> bool:
    """True unless recoveries move with the factor."""
    return book.recovery_correlation == 0 or not has_random_recovery(book)


def moments(book: Portfolio, law: Law | str = NORMAL) -> Moments:
    """Expected loss, stdev (Magnou's unexpected loss) and each exposure's share of both, with no simulation."""
    if not has_exact_moments(book):
        raise InputError("recoveries that move with the factor have no exact stdev; simulate the book")
    return moments_from(book, _covariances_with_book(book, parse_law(law)))


def moments_from(book: Portfolio, covariances: Floats) -> Moments:
    """The moments, given each exposure's covariance with the book. Expected loss is exact, whatever recoveries do."""
    expected = expected_losses(book)
    stdev = math.sqrt(max(covariances.sum(), 0.0))
    return Moments(
        expected_loss=float(expected.sum()),
        stdev=stdev,
        expected_losses=expected,
        stdev_contributions=covariances / stdev if stdev else np.zeros(book.exposures),
    )


def expected_losses(book: Portfolio) -> Floats:
    """(exposures,): each one's mean loss."""
    return _mean_losses(book.losses, book.probabilities, book.class_index[book.obligor_index])


@kernel()
def _mean_losses(losses: Floats, probabilities: Floats, own_class: Integers) -> Floats:
    mean = np.zeros(len(losses))
    for exposure in range(len(losses)):
        for state in range(losses.shape[1]):
            mean[exposure] += probabilities[own_class[exposure], state] * losses[exposure, state]
    return mean


def family_loss_moments(book: Portfolio) -> tuple[Floats, Floats]:
    """The mean and the mean square of each family's loss at fixed recoveries. They are the same under every law.

    Each has shape (obligors,), with a family's figure at its leader's position and 0 at the other members'.
    """
    leader = leaders(book)
    losses = summed_by(book.obligor_index, book.losses, book.obligors)
    probabilities = book.probabilities[book.class_index]
    mean = sums_at(leader, (probabilities * losses).sum(axis=1), book.obligors)
    steps = np.diff(losses, axis=1)
    with_family = with_shared_noise(leader, chances_of_worse(probabilities), steps)
    variance = sums_at(leader, (steps * with_family).sum(axis=1), book.obligors)
    return mean, mean**2 + np.maximum(variance, 0.0)


def _covariances_with_book(book: Portfolio, law: Law) -> Floats:
    """(exposures,): the covariance of each exposure's loss with the book's."""
    groups = grouped(book, law)
    steps = np.diff(book.losses, axis=1)
    obligor_steps = summed_by(book.obligor_index, steps, book.obligors)
    group_steps = summed_by(groups.of_obligor, obligor_steps, len(groups.loading))
    of_groups = group_covariances(groups, group_steps, book.factor_correlation, law)

    # In its group's figures, an obligor meets a twin with noise of its own. Put the obligor itself in the twin's place.
    worse = chances_of_worse(book.probabilities)[book.class_index]
    with_book = of_groups.with_book[groups.of_obligor]
    for step in range(steps.shape[1]):
        chance = worse[:, step, None]
        with_itself = np.minimum(worse, chance) - worse * chance  # to fall below both is to fall below the lower
        with_book += (with_itself - of_groups.with_twin[groups.of_obligor, step]) * obligor_steps[:, step, None]

    # An obligor with relatives meets a twin of each of them too. Put the whole family in its twins' place instead.
    members = np.flatnonzero(has_relatives(book))
    if len(members):
        family = leaders(book)[members]
        group = groups.of_obligor[members]
        with_family = with_shared_noise(family, worse[members], obligor_steps[members])
        with_twins = with_own_noise(family, group, obligor_steps[members], groups, law)
        with_book[members] = of_groups.with_book[group] + with_family - with_twins
    covariance = (steps * with_book[book.obligor_index]).sum(axis=1)
    if has_random_recovery(book):
        covariance += recovery_covariances(book)
    return covariance
