"""A credit portfolio's books of least CVaR, for one income and along the frontier, judged on fresh scenarios."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..cluster import Mapper
from ..portfolio import Portfolio
from ..portfolio.sample import Measures
from ..portfolio.simulation import Request, simulated_accurately
from ..tail import tail
from .limits import Allowed, Impossible, Limit
from .losses import ScenarioLosses, drawn_losses
from .search import Optimum, optimum

_MOST_DRAWS = 2e8
"""Obligors times scenarios, of those that the books are fitted to."""
_FEWEST_SCENARIOS = 20_000
"""However many draws that makes, if the run has so many."""
_STEPS_ON_THE_WAY = 4
_LEAST_PRICE = 1e-9
_ROUNDING = 1e-9


class Goal(NamedTuple):
    """What a book must earn, and keep to. Every array has an entry for each position."""

    income: Floats
    """Today's."""
    least_income: float
    lower: Floats
    upper: Floats
    limits: Mapping[str, Limit]


class ScaledBook(NamedTuple):
    """A book, with its risk in scenarios that it was not fitted to."""

    scale: Floats
    """(positions,)"""
    measures: Measures


class BetterBooks(NamedTuple):
    """What the search found."""

    today: ScaledBook
    optimised: ScaledBook
    frontier: list[ScaledBook]
    """From the least income up."""
    cvar_changes: Floats
    """(positions,): each one's part in the change of CVaR from today's book to the optimised one. They add up to it."""
    income_price: float
    """The CVaR that one more unit of income costs at the optimum."""
    binding: list[str]
    gap: float
    """The share of its CVaR by which the optimised book may miss the best, in the scenarios that it was fitted to."""


def better_books(
    run: Mapper,
    book: Portfolio,
    position: Integers,
    request: Request,
    goal: Goal,
    *,
    frontier_points: int,
    led_at: Callable[[Floats], Portfolio],
    progress: Callable[[str], None] = lambda _: None,
) -> BetterBooks:
    """``position`` has each exposure's. ``request`` has one level.

    ``led_at`` gives the book, at today's size, with the leaders that its groups would have at some positions' scales.
    The search keeps today's, but each book that it finds is judged with its own.
    """
    (level,) = request.levels
    income = goal.income
    highest_income = income @ Allowed.of(len(income), goal.lower, goal.upper, goal.limits).cheapest(-income).scale
    name = f"income of at least {goal.least_income:,.0f}"

    def allowed_with(least: float) -> Allowed:
        return Allowed.of(len(income), goal.lower, goal.upper, {name: Limit(income, least=least), **goal.limits})

    def simulated(scale: Floats) -> ScaledBook:
        scale = scale.clip(min=0)
        sample = simulated_accurately(run, _scaled(led_at(scale), scale[position]), request).sample
        return ScaledBook(scale, sample.measures(level))

    try:
        allowed_with(goal.least_income).cheapest(income)
    except Impossible as error:
        advice = f"The most income that all else allows is {np.floor(highest_income):,.0f}"
        raise Impossible(error.names, advice) from None

    progress("drawing scenarios")
    scenarios = min(request.scenarios, max(int(_MOST_DRAWS / book.obligors), _FEWEST_SCENARIOS))
    another_seed = request.seed ^ 1  # than that which judges the books
    losses = drawn_losses(run, book, position, request._replace(scenarios=scenarios, seed=another_seed))
    progress("optimising")
    best = optimum(losses, level, allowed_with(goal.least_income), guess=np.ones(len(income)))
    frontier: list[Optimum] = []
    if frontier_points:
        frontier.append(optimum(losses, level, allowed_with(-np.inf), guess=best.scale))
        short_of_highest = np.linspace(1, 0, frontier_points)[1:] ** 3  # the last of the income costs the most CVaR
        for least in highest_income - short_of_highest * (highest_income - income @ frontier[0].scale):
            progress("tracing the frontier")
            allowed = allowed_with(least - _ROUNDING * abs(least))
            frontier.append(optimum(losses, level, allowed, guess=frontier[-1].scale))

    progress("simulating the books afresh")
    today, optimised = simulated(np.ones(len(income))), simulated(best.scale)
    return BetterBooks(
        today=today,
        optimised=optimised,
        frontier=[simulated(each.scale) for each in frontier],
        cvar_changes=_changes(losses, level, best.scale, whole_change=optimised.measures.cvar - today.measures.cvar),
        income_price=best.prices[name],
        binding=[limit for limit, price in best.prices.items() if price > _LEAST_PRICE],
        gap=(best.cvar - best.least_cvar) / (abs(best.cvar) or 1),
    )


def _scaled(book: Portfolio, scale: Floats) -> Portfolio:
    return replace(book, losses=book.losses * scale[:, None], amount=book.amount * scale)


def _changes(losses: ScenarioLosses, level: float, scale: Floats, whole_change: float) -> Floats:
    """Each position's trade times its mean marginal CVaR on the straight way from today's book (Aumann and Shapley).

    What they lack of the change on fresh scenarios is shared out by their size.
    """
    trade = scale - 1
    on_the_way = [1 + trade * (step + 0.5) / _STEPS_ON_THE_WAY for step in range(_STEPS_ON_THE_WAY)]
    weights = np.mean([tail(losses.of_book(each), level, losses.mass).weights for each in on_the_way], axis=0)
    changes = trade * losses.weighted(weights)
    return changes + (whole_change - changes.sum()) * abs(changes) / (abs(changes).sum() or 1)
