"""The night's steps that lead to the valued book, without those that need prices or a simulation."""

from typing import NamedTuple

from ...errors import InputError
from ...settings import MethodSettings
from ..night.given import NightInputs
from ..night.outcome import Skipped
from ..night.steps.account import Account, book_reconciliation
from ..night.steps.curves import Curves, forward_curves
from ..night.steps.grades import composite_ratings
from ..night.steps.loans import Discounting, discounting_of
from ..night.steps.matrices import RunMatrices, transition_matrices


class ReadyToValue(NamedTuple):
    """What ``value_book`` needs, and what it came from."""

    account: Account
    matrices: RunMatrices | Skipped
    curves: Curves | Skipped
    discounting: Discounting


def ready_to_value(given: NightInputs, settings: MethodSettings) -> ReadyToValue:
    """There must be a book."""
    grades = composite_ratings(given.ratings, given.scale, given.book.date)
    matrices = transition_matrices(given.matrix_choice, settings)
    curves = forward_curves(given.risk_free, given.spreads, given.scale, given.as_of)
    account = book_reconciliation(given.book, grades, matrices, given.scale, settings)
    if isinstance(account, Skipped):
        raise InputError(f"there are no exposures dated on or before {given.book.date}")
    return ReadyToValue(account, matrices, curves, discounting_of(given.risk_free, curves, matrices))
