"""The night's steps that lead to the valued book, without those that need prices or a simulation."""

from typing import NamedTuple

from ...errors import InputError
from ...settings import MethodSettings
from ..accounts import Account
from ..night.given import NightInputs
from ..night.outcome import Skipped
from ..night.steps.curves import Curves, forward_curves
from ..night.steps.grades import composite_ratings
from ..night.steps.loans import Discounting, discounting_of
from ..night.steps.matrices import RunMatrices, transition_matrices
from ..night.steps.reconciliation import book_reconciliation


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
    reconciliation = book_reconciliation(given.book, grades, matrices, given.scale, settings)
    if isinstance(reconciliation, Skipped):
        raise InputError(f"there are no exposures dated on or before {given.book.date}")
    return ReadyToValue(reconciliation.account, matrices, curves, discounting_of(given.risk_free, curves, matrices))
