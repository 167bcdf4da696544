"""The allowed book with the least CVaR.

A few positions are one linear programme. With many, that would be too large, so it is solved for the best mixture of a
few whole books. Its tail weights then give each position a cost, and the allowed book that costs least joins the
mixture. That cost is also a bound below the optimum, so the search knows how near it has come.
"""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...arguments import as_numbers, check_same_labels, index_of
from ...errors import InputError
from ..arrays import Floats, checked, checked_list
from ..tail import check_confidence, tail
from .limits import Allowed, Limit
from .losses import LossTable, ScenarioLosses
from .programme import solved

_EXACT = 1e-8
_NEAR_ENOUGH = 1e-3
"""Of CVaR. Scenarios of their own would move a large book's optimum by more."""
WIDEST_GAP = 2 * _NEAR_ENOUGH
"""A search that ends further from its bound is warned of."""
_PART_OF_GAP = 0.05
"""A mixture need only be found to within this part of the gap that is left."""
_MOST_POSITIONS_AT_ONCE = 250
_MOST_ROUNDS = 150
_MOST_BOOKS = 40
"""With more, those that are not in the best mixture are dropped."""


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best book, and its risk in the scenarios that it was fitted to. On fresh ones that is higher."""

    scale: Floats
    """(positions,)"""
    var: float
    cvar: float
    least_cvar: float
    """No allowed book has less in those scenarios."""
    prices: Mapping[str, float]
    """By limit: how much CVaR falls for each unit by which it is eased."""


def least_cvar(
    losses: ArrayLike,
    limits: Mapping[str, Limit],
    *,
    confidence: float = 0.99,
    lower: ArrayLike = 0.0,
    upper: ArrayLike = 1.0,
    probabilities: ArrayLike | None = None,
) -> Optimum:
    """The scale of each position, from ``lower`` to ``upper``, that gives the least CVaR within the ``limits``.

    ``losses`` has a row for each scenario, and a column for each position at a scale of 1. The scenarios are equally
    likely, unless they have ``probabilities``. Limits that cannot be met together are an error that names them.
    If the search stops over 0.2% from the least CVaR, it warns.
    """
    if not isinstance(limits, Mapping) or not all(isinstance(limit, Limit) for limit in limits.values()):
        raise InputError("limits must be a dict of a name to a Limit")
    check_same_labels(losses=index_of(losses), probabilities=index_of(probabilities))
    check_same_labels(
        losses=losses.columns if isinstance(losses, pd.DataFrame) else None,
        lower=index_of(lower),
        upper=index_of(upper),
        **{f"the limit {name}": index_of(limit.weights) for name, limit in limits.items()},
    )
    table = checked("losses", losses, -np.inf)
    if as_numbers("losses", losses).ndim != 2:
        raise InputError("losses needs a row for each scenario, and a column for each position")
    mass = np.full(len(table), 1 / len(table))
    if probabilities is not None:
        mass = checked_list("probabilities", probabilities, 0, 1, of="scenario")
        if len(mass) != len(table) or abs(mass.sum() - 1) > _EXACT:
            raise InputError(f"probabilities must add up to 1, with one for each of the {len(table)} scenarios")
    allowed = Allowed.of(table.shape[1], lower, upper, limits)
    found = optimum(LossTable(table[mass > 0], mass[mass > 0]), check_confidence(confidence), allowed)
    if found.cvar - found.least_cvar > WIDEST_GAP * abs(found.cvar) + _EXACT * (abs(table) @ abs(found.scale)).max():
        text = f"the search stopped at a CVaR of {found.cvar:g}, and the least may be {found.least_cvar:g}"
        warnings.warn(f"{text}. Tighter bounds help it", stacklevel=2)
    return found


def optimum(losses: ScenarioLosses, level: float, allowed: Allowed, guess: Floats | None = None) -> Optimum:
    """``least_cvar`` of arguments that are checked already. A ``guess`` need not be allowed."""
    guess = (allowed.lower + allowed.upper) / 2 if guess is None else guess
    guessed = tail(losses.of_book(guess), level, losses.mass)
    start = allowed.cheapest(losses.weighted(guessed.weights)).scale
    if isinstance(losses, LossTable) and len(start) <= _MOST_POSITIONS_AT_ONCE:
        exact = solved(losses.losses, losses.mass, 1 - level, allowed, start, relative_gap=_EXACT)
        scale, costs = exact.scale, losses.weighted(exact.tail_weights)
    else:
        scale, costs = _best_mixture(losses, 1 - level, allowed, start)
    bound = allowed.cheapest(costs)
    prices = dict.fromkeys(allowed.names, 0.0)
    for name, price in zip(allowed.names, bound.prices, strict=True):
        prices[name] += float(price)
    found = tail(losses.of_book(scale), level, losses.mass)
    return Optimum(scale, float(found.var), float(found.cvar), float(min(costs @ bound.scale, found.cvar)), prices)


def _best_mixture(losses: ScenarioLosses, tail_size: float, allowed: Allowed, start: Floats) -> tuple[Floats, Floats]:
    """The book, and the positions' costs that give the highest bound."""
    books, book_losses, shares = [start], [losses.of_book(start)], np.ones(1)
    highest_bound, best_costs = -np.inf, np.zeros(len(start))
    gap = 0.01 * abs(book_losses[0]).max()
    for _ in range(_MOST_ROUNDS):
        mixtures = Allowed.of(len(books), 0.0, 1.0, {"the whole": Limit(1.0, least=1, most=1)})
        mixed = solved(np.column_stack(book_losses), losses.mass, tail_size, mixtures, shares, gap=_PART_OF_GAP * gap)
        scale = mixed.scale @ np.array(books)
        costs = losses.weighted(mixed.tail_weights)
        cheapest = allowed.cheapest(costs).scale
        bound = float(costs @ cheapest)
        if bound > highest_bound:
            highest_bound, best_costs = bound, costs
        gap = min(gap, mixed.cvar - highest_bound)
        greatest_loss = abs(mixed.scale @ np.array(book_losses)).max()
        if mixed.cvar - highest_bound <= max(_NEAR_ENOUGH * abs(mixed.cvar), _EXACT * greatest_loss):
            break

        kept = np.flatnonzero(mixed.scale > 0) if len(books) > _MOST_BOOKS else np.arange(len(books))
        books = [*(books[place] for place in kept), cheapest]
        book_losses = [*(book_losses[place] for place in kept), losses.of_book(cheapest)]
        shares = np.append(mixed.scale[kept], 0.0)
    return scale, best_costs
