"""The exact mean and stdev of a portfolio's loss, in time linear in its size.

An exposure's loss is its loss in the best state, plus one step for each threshold that its obligor's index falls below.
So every covariance of losses is a sum of the covariances of such falls, times the sizes of their steps.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ..arrays import Floats, Integers
from ..cluster import Mapper, on_this_thread
from ..compiled import kernel
from .batches import FamilyBatches, batched
from .book import Portfolio
from .covariances import covariances_with_book
from .falls import falls_of
from .families import leaders
from .groups import summed_by, sums_at
from .laws import NORMAL, Law, parse_law
from .recovery import has_random_recovery


@dataclass(frozen=True, eq=False)
class Moments:
    """The mean and stdev of a book's loss, and each exposure's part in them, in the unit of the losses."""

    expected_loss: float
    stdev: float
    expected_losses: Floats
    """(exposures,): they add up to ``expected_loss``."""
    stdev_contributions: Floats
    """(exposures,): each exposure's covariance with the portfolio, over ``stdev``. They add up to it."""
    stdev_at_mean_recovery: float | None = None
    """If every lgd were fixed. None where the stdev is simulated."""


def has_exact_moments(book: Portfolio) -> bool:
    """True unless recoveries move with the factor."""
    return book.recovery_correlation == 0 or not has_random_recovery(book)


def moments(book: Portfolio, law: Law | str = NORMAL) -> Moments:
    """Expected loss, stdev (Magnou's unexpected loss) and each exposure's share of both, with no simulation."""
    if not has_exact_moments(book):
        raise InputError("recoveries that move with the factor have no exact stdev; simulate the book")
    return exact_moments(on_this_thread, book, parse_law(law))


def exact_moments(run: Mapper, book: Portfolio, law: Law) -> Moments:
    """The same on given threads or workers, for a book that has them."""
    families = batched(book, law, random_recovery=has_random_recovery(book))
    covariances = covariances_with_book(run, replace(families, lgds=None))
    at_mean_recovery = math.sqrt(max(covariances.sum(), 0.0))
    if families.lgds is not None:
        covariances += recovery_covariances(run, families)
    return replace(moments_from(book, covariances), stdev_at_mean_recovery=at_mean_recovery)


def recovery_covariances(run: Mapper, families: FamilyBatches) -> Floats:
    """(exposures,): what random recovery adds to each one's covariance with its obligor.

    ``families`` must cover the whole book.
    """
    covariances = np.empty(families.book.exposures)
    covariances[families.exposures] = np.concatenate(list(run(_batch_recoveries, families, families.batches())))
    return covariances


def _batch_recoveries(families: FamilyBatches, batch: range) -> Floats:
    book = families.book
    given_default = families.recoveries_of(batch)[:, :, 0]  # the mean of r x R
    own_class = book.class_index[book.obligor_index[families.exposures_of(batch)]]
    default_states = given_default.shape[1]
    return (book.probabilities[own_class, -default_states:] * given_default).sum(axis=1)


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
    families = batched(book, NORMAL)
    variance = np.zeros(book.obligors)
    for batch in families.batches():
        falls = falls_of(families.members(batch))
        terms = falls.curves.chance[falls.curve, None] * falls.added_moments[:, :2]
        beyond_best, its_square = summed_by(falls.families(), terms, len(batch)).T
        variance[families.leaders_of(batch)] = np.maximum(its_square - beyond_best**2, 0.0)
    mean = sums_at(leaders(book)[book.obligor_index], expected_losses(book), book.obligors)
    return mean, mean**2 + variance
