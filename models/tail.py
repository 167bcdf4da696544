"""Value at risk and conditional value at risk: the one definition that every model uses. Losses are positive."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arguments import as_number, as_numbers, check_same_labels, index_of, runs_down
from ..errors import InputError
from .arrays import Floats

# Probabilities such as 0.04 + 0.01 must count as reaching 1 - 0.95, whichever way they were rounded.
_ROUNDING = 1e-10
_MOST_MASS = 10  # importance weights add up to 1 only on average, but a sum beyond this is of percentages or counts


@dataclass(frozen=True)
class Tail:
    """The worst ``1 - confidence`` of probability in one or many loss distributions."""

    var: Floats
    """The smallest loss whose cumulative probability reaches the confidence level."""
    cvar: Floats
    """The mean loss over the tail."""
    weights: Floats
    """Each outcome's share of the tail, in the shape of the losses. Outcomes tied at VaR share the boundary."""


def check_confidence(confidence: float) -> float:
    """The confidence level, if it lies strictly between 0 and 1."""
    level = as_number("confidence", confidence)
    if not 0 < level < 1:
        raise InputError(f"confidence is {confidence}; it must be a fraction between 0 and 1, such as 0.99")
    return level


def tail(losses: ArrayLike, confidence: float, probabilities: ArrayLike | None = None) -> Tail:
    """VaR and CVaR along the last axis. Outcomes are equally likely unless ``probabilities`` are given.

    Probability is counted from the worst loss down, so importance weights need not add up to exactly 1.
    A DataFrame has a row for each scenario, and gives results that are labelled by its columns.

    >>> float(tail([0, 1], 0.99, [0.995, 0.005]).cvar.round(12))
    0.5
    """
    if isinstance(losses, pd.DataFrame):
        return _tail_of_table(losses, confidence, probabilities)
    if isinstance(probabilities, pd.Series):
        check_same_labels(losses=index_of(losses), probabilities=probabilities.index)
    return _tail_along_last_axis(losses, confidence, probabilities)


def tails_of_rows(losses: Floats, levels: Sequence[float], probabilities: Floats) -> tuple[Floats, Floats]:
    """The VaR and the CVaR (levels, rows) that ``tail`` gives for many small distributions, with one sort for all."""
    worst_first = np.argsort(-losses, axis=1)
    # A column for each distribution, since NumPy is slow along a short last axis.
    loss = np.take_along_axis(losses, worst_first, axis=1).T.copy()
    mass = np.take_along_axis(probabilities, worst_first, axis=1).T.copy()
    reached = np.cumsum(mass, axis=0)
    var = np.empty((len(levels), len(losses)))
    cvar = np.empty_like(var)
    for place, level in enumerate(levels):
        size = 1 - check_confidence(level)
        var[place] = np.take_along_axis(loss, _rank_of_var(reached, size, axis=0), axis=0)[0]
        cvar[place] = var[place] + np.einsum("sr,sr->r", mass, np.maximum(loss - var[place], 0.0)) / size
    return var, cvar


def _tail_of_table(losses: pd.DataFrame, confidence: float, probabilities: ArrayLike | None) -> Tail:
    """Down each column, unless the labels or the probabilities show that the outcomes run along the rows."""
    if isinstance(probabilities, pd.DataFrame):
        check_same_labels(losses=losses.index, probabilities=probabilities.index)
        if probabilities.shape[1] > 1:
            check_same_labels(losses=losses.columns, probabilities=probabilities.columns)
    is_down = not _adds_up_across(probabilities, losses.shape) and runs_down("losses", losses, of="scenario")
    if isinstance(probabilities, pd.Series):
        check_same_labels(losses=losses.index if is_down else losses.columns, probabilities=probabilities.index)
    if not is_down:
        return _tail_along_last_axis(losses, confidence, probabilities)
    turned = None if probabilities is None else as_numbers("probabilities", probabilities).T
    found = _tail_along_last_axis(as_numbers("losses", losses).T, confidence, turned)
    return Tail(
        var=pd.Series(found.var, losses.columns),
        cvar=pd.Series(found.cvar, losses.columns),
        weights=pd.DataFrame(found.weights.T, losses.index, losses.columns),
    )


def _adds_up_across(probabilities: ArrayLike | None, shape: tuple[int, int]) -> bool:
    """Whether the probabilities show that a table has a distribution in each row, as of an obligor's end grades."""
    if probabilities is None:
        return False
    mass = as_numbers("probabilities", probabilities)
    rows, columns = shape
    if mass.ndim == 1:
        return len(mass) == columns and len(mass) != rows
    return mass.shape == shape and np.allclose(mass.sum(axis=1), 1) and not np.allclose(mass.sum(axis=0), 1)


def _tail_along_last_axis(losses: ArrayLike, confidence: float, probabilities: ArrayLike | None) -> Tail:
    size = 1 - check_confidence(confidence)
    loss = as_numbers("losses", losses)
    if loss.ndim == 0 or loss.shape[-1] == 0 or not np.isfinite(loss).all():
        raise InputError("losses must be one or more finite numbers")
    if probabilities is None:
        mass = np.broadcast_to(1 / loss.shape[-1], loss.shape)
        var = _var_of_equal_outcomes(loss, size)
    else:
        mass = _mass_of_each(loss, as_numbers("probabilities", probabilities))
        var = _var_of_weighted_outcomes(loss, mass, size)
    weights = _tail_weights(loss, mass, var, size)
    # Indexing by () turns the VaR of a single distribution into a scalar, and leaves an array as it is.
    return Tail(var=var[..., 0][()], cvar=(weights * loss).sum(axis=-1), weights=weights)


def _mass_of_each(loss: Floats, probabilities: Floats) -> Floats:
    if not (np.isfinite(probabilities) & (probabilities >= 0)).all():
        raise InputError("probabilities must be finite numbers of at least 0")
    if probabilities.ndim and probabilities.sum(axis=-1).max() > _MOST_MASS:
        raise InputError("probabilities must be fractions that add up to about 1, not percentages or counts")
    try:
        return np.broadcast_to(probabilities, loss.shape)
    except ValueError:
        raise InputError(
            f"probabilities has shape {probabilities.shape}, but there are {loss.shape[-1]} outcomes along the axis of "
            "each distribution"
        ) from None


def _var_of_equal_outcomes(loss: Floats, size: float) -> Floats:
    """The worst loss that does not fit wholly in a tail of probability ``size``: shape (..., 1)."""
    count = loss.shape[-1]
    wholly_inside = int(size * count * (1 + _ROUNDING))
    rank = max(count - 1 - wholly_inside, 0)
    return np.partition(loss, rank, axis=-1)[..., rank : rank + 1]


def _var_of_weighted_outcomes(loss: Floats, mass: Floats, size: float) -> Floats:
    """The same, where each outcome has the probability ``mass``."""
    worst_first = np.argsort(-loss, axis=-1, kind="stable")  # linear in time if they come in order
    reached = np.cumsum(np.take_along_axis(mass, worst_first, axis=-1), axis=-1)
    boundary = np.take_along_axis(worst_first, _rank_of_var(reached, size, axis=-1), axis=-1)
    return np.take_along_axis(loss, boundary, axis=-1)


def _rank_of_var(reached: Floats, size: float, axis: int) -> np.ndarray:
    """From the probability of each loss and those before it, worst first. The axis is kept."""
    wholly_inside = (reached <= size * (1 + _ROUNDING)).sum(axis=axis, keepdims=True)
    return np.minimum(wholly_inside, reached.shape[axis] - 1)


def _tail_weights(loss: Floats, mass: Floats, var: Floats, size: float) -> Floats:
    """Outcomes beyond VaR count in full. Those tied at VaR fill what is left of the tail, pro rata."""
    beyond = np.where(loss > var, mass, 0.0)
    tied = np.where(loss == var, mass, 0.0)
    left_to_fill = np.maximum(size - beyond.sum(axis=-1, keepdims=True), 0.0)
    all_tied = np.maximum(tied.sum(axis=-1, keepdims=True), np.finfo(float).tiny)
    return (beyond + tied * (left_to_fill / all_tied)) / size
