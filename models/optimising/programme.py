"""Rockafellar and Uryasev's linear programme, for a few positions and many scenarios.

    minimise  t + the sum over scenarios of probability x max(loss - t, 0) / (1 - confidence)

It is solved on groups of scenarios, each as one with its mean loss. That can only understate the optimum, and does not
if every group lies on one side of t. So the groups that t divides are split until none is left (Espinoza and Moreno).
"""

from typing import NamedTuple

import numpy as np
import scipy

from ..arrays import Floats, Integers
from .limits import Allowed, check_solved

_FIRST_TAILS = (0.25, 0.5, 0.8, 1.0, 1.25, 2.0, 4.0)
"""The first groups part the first book's losses where its tail is each of these times the level's."""


class Solved(NamedTuple):
    """The optimum."""

    scale: Floats
    cvar: float
    """No less than the true CVaR of that book."""
    tail_weights: Floats
    """(scenarios,): the programme's dual. Every book's CVaR is at least its mean loss under these."""


def solved(
    losses: Floats,
    mass: Floats,
    tail_size: float,
    allowed: Allowed,
    start: Floats,
    *,
    gap: float = 0.0,
    relative_gap: float = 0.0,
) -> Solved:
    """``losses`` has shape (scenarios, positions).

    The CVaR is within ``gap``, an amount, plus ``relative_gap`` of the book's greatest loss, of the least.
    """
    group = _first_groups(losses @ start, mass, tail_size)
    unit = abs(losses).mean() * losses.shape[1] or 1.0
    while True:
        groups = group.max() + 1
        members = scipy.sparse.csr_array((mass, (group, np.arange(len(mass)))), shape=(groups, len(mass)))
        group_mass = np.bincount(group, mass)
        mean_losses = members @ losses / group_mass[:, None]
        scale, threshold, weights = _solved_on_groups(mean_losses / unit, group_mass / tail_size, allowed)

        book_losses = losses @ scale
        allowed_gap = gap + relative_gap * abs(book_losses).max()
        excess = book_losses - threshold * unit
        of_members = np.bincount(group, mass * np.maximum(excess, 0)) / tail_size
        understated = of_members - np.maximum(np.bincount(group, mass * excess), 0) / tail_size
        goes_apart = (understated > allowed_gap / groups)[group] & (excess > 0)
        _, new_group = np.unique(np.where(goes_apart, group + groups, group), return_inverse=True)
        if understated.sum() <= allowed_gap or new_group.max() == group.max():
            return Solved(scale, threshold * unit + of_members.sum(), mass * (weights / group_mass)[group])
        group = new_group


def _first_groups(book_losses: Floats, mass: Floats, tail_size: float) -> Integers:
    worst_first = np.argsort(-book_losses, kind="stable")
    group = np.empty(len(mass), dtype=np.int64)
    group[worst_first] = np.searchsorted(tail_size * np.array(_FIRST_TAILS), np.cumsum(mass[worst_first]))
    return np.unique(group, return_inverse=True)[1]


def _solved_on_groups(losses: Floats, costs: Floats, allowed: Allowed) -> tuple[Floats, float, Floats]:
    """The scales, t, and each group's weight in the tail. The variables are the scales, t and each group's excess."""
    groups, positions = losses.shape
    excess_rows = [losses, -np.ones((groups, 1)), -scipy.sparse.eye_array(groups)]
    limit_rows = [allowed.rows, None, scipy.sparse.csr_array((len(allowed.most), groups))]
    found = scipy.optimize.linprog(
        np.concatenate([np.zeros(positions), [1.0], costs]),
        scipy.sparse.block_array([excess_rows, limit_rows]),
        np.append(np.zeros(groups), allowed.most),
        bounds=[*zip(allowed.lower, allowed.upper, strict=True), (None, None), *[(0, None)] * groups],
        options={"presolve": False},
    )
    check_solved(found)
    return found.x[:positions], found.x[positions], -found.ineqlin.marginals[:groups]
