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
_FEWEST_SCENARIOS = 20_000
"""Books are fitted to as many of the run's scenarios as make the most draws of an obligor, or else to these."""
_STEPS_ON_THE_WAY = 4
_LEAST_PRICE = 1e-9


class BetterBooks(NamedTuple):
    """Today's book, the optimised one, and then those of the frontier from the least income up."""

    scales: Floats
    """(books, positions)"""
    measures: list[Measures]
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
    *,
    position: Integers,
    request: Request,
    income: Floats,
    least_income: float,
    bounds: tuple[Floats, Floats],
    limits: Mapping[str, Limit],
    frontier_points: int,
    progress: Callable[[str], None] = lambda _: None,
) -> BetterBooks:
    """``position`` has each exposure's, and ``income`` each position's today. ``request`` has one level."""
    (level,) = request.levels
    today = np.ones(len(income))
    highest_income = income @ Allowed.of(len(income), *bounds, limits).cheapest(-income).scale
    name = f"income of at least {least_income:,.0f}"

    def allowed_with(least: float) -> Allowed:
        return Allowed.of(len(income), *bounds, {name: Limit(income, least=least), **limits})

    try:
        allowed_with(least_income).cheapest(income)
    except Impossible as error:
        advice = f"The most income that all else allows is {np.floor(highest_income):,.0f}"
        raise Impossible(error.names, advice) from None

    progress("drawing scenarios")
    scenarios = min(request.scenarios, max(int(_MOST_DRAWS / book.obligors), _FEWEST_SCENARIOS))
    losses = drawn_losses(run, book, position, request._replace(scenarios=scenarios, seed=request.seed ^ 1))
    progress("optimising")
    best = optimum(losses, level, allowed_with(least_income), guess=today)
    frontier: list[Optimum] = []
    if frontier_points:
        frontier.append(optimum(losses, level, allowed_with(-np.inf), guess=best.scale))
        short_of_highest = np.linspace(1, 0, frontier_points)[1:] ** 3  # the last of the income costs the most CVaR
        for least in highest_income - short_of_highest * (highest_income - income @ frontier[0].scale):
            progress("tracing the frontier")
            frontier.append(optimum(losses, level, allowed_with(least - 1e-9 * abs(least)), guess=frontier[-1].scale))

    progress("simulating the books afresh")
    scales = np.array([today, best.scale, *(each.scale for each in frontier)]).clip(min=0)
    measures = [
        simulated_accurately(run, _scaled(book, scale[position]), request).sample.measures(level) for scale in scales
    ]
    return BetterBooks(
        scales=scales,
        measures=measures,
        cvar_changes=_changes(losses, level, best.scale, whole_change=measures[1].cvar - measures[0].cvar),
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
