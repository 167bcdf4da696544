"""A stored run's headline book again, from its inputs and its stored correlations, so that no price is read."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from ... import headline
from ...errors import InputError
from ...models.portfolio import Portfolio, parse_law
from ...models.portfolio.simulation import Request
from ...settings import Settings
from ...store import Database
from ...store.runs import Run, read_result, reporting_currency_of
from ..night.given import CorrelationRules, NightInputs
from ..night.outcome import Skipped
from ..night.recipe import Recipe
from ..night.steps.copula import portfolio_of
from ..night.steps.curves import forward_curves
from ..night.steps.forecast import Forecast, with_forecast
from ..night.steps.grades import composite_ratings
from ..night.steps.loans import Loans, revaluation
from ..night.steps.matrices import RunMatrices, transition_matrices
from ..night.steps.reconciliation import Reconciliation, book_reconciliation
from ..night.steps.sectors import Correlations, Dependence, stored_correlations
from ..review.stored import is_stress

_ERRORS_APART = 5
"""Two simulations of one book hardly ever lie further apart than so many standard errors."""


class Rebuilt(NamedTuple):
    """What the night's steps made of the book."""

    matrices: RunMatrices
    reconciliation: Reconciliation
    loans: Loans
    correlations: Correlations
    portfolio: Portfolio
    """The headline model's. Its exposures are the loans' parts."""


def decision_recipe(db: Database, run: Run, today: Settings) -> Recipe:
    """The run's own, with its currency named, since a part of its book may not show which that is.

    Today's tier1_capital and fallback_rate serve where they are set.
    """
    recipe = Recipe.of_run(db, run, today)
    settings = recipe.settings.changed(
        currency=reporting_currency_of(db, run.run_id),
        tier1_capital=today.tier1_capital or recipe.settings.tier1_capital,
        fallback_rate=today.fallback_rate or recipe.settings.fallback_rate,
    )
    return replace(recipe, settings=settings)


def settings_of_the_run(used: Settings, today: Settings) -> list[str]:
    """A note of the settings of the method that are otherwise today, since changing them changes no decision."""
    of_run, of_today = used.method(), today.method()
    names = [name for name, value in of_today.items() if value is not None and value != of_run[name]]
    if not names:
        return []
    return [f"Note: these settings are as the run had them, and not as they are now: {', '.join(names)}"]


def stored_headline(db: Database, run: Run, level: float) -> pd.Series:
    """The run's row of v_portfolio_risk. A run that no decision can rest on is an error that says why."""
    again = f"Run its date again: xtreme run --as-of {run.as_of}"
    if run.pruned:
        raise InputError(f"run {run.run_id} was pruned, so its book is no longer stored. {again}")
    if run.build is None:
        raise InputError(f"run {run.run_id} was made by release {run.version}, which kept too little. {again}")
    if is_stress(db, run):
        raise InputError(f"run {run.run_id} is a stress. Name the label of a plain run")
    row = headline.headline_row(read_result(db, "portfolio_risk", run.run_id), level)
    if row is None:
        raise InputError(f"run {run.run_id} has no loss forecast; v_run_steps says what it lacked")
    return row


def rebuilt(db: Database, run: Run, given: NightInputs, settings: Settings) -> Rebuilt:
    """``given`` and ``settings`` are the run's, but its book may have lost or gained rows."""
    grades = composite_ratings(given.ratings, given.scale, given.book.date)
    curves = forward_curves(given.risk_free, given.spreads, given.scale, given.as_of)
    matrices = transition_matrices(with_forecast(given.matrix_choice, _stored_forecast(db, run)), settings)
    reconciliation = book_reconciliation(given.book, grades, matrices, given.scale, settings)
    loans = revaluation(reconciliation, given.risk_free, curves, matrices, settings)
    if isinstance(loans, Skipped):
        raise InputError(f"the loans cannot be valued, for lack of {loans.lacks}")
    assert isinstance(matrices, RunMatrices) and isinstance(reconciliation, Reconciliation)
    dependence = _stored_dependence(db, run, given.correlations)
    portfolio = portfolio_of(loans, matrices, dependence, settings, basis=headline.BASIS, industry={})
    return Rebuilt(matrices, reconciliation, loans, dependence.long_run, portfolio)


def request_of(settings: Settings) -> Request:
    """A simulation like the run's, at its headline level alone."""
    return Request(
        parse_law(settings.distribution), (settings.headline_level,), settings.scenarios, None, settings.seed
    )


def disagreement(run: Run, stored: pd.Series, cvar: float, cvar_se: float) -> list[str]:
    """A warning, if the book that was built again has another CVaR than the run stored."""
    if abs(cvar - stored["cvar"]) <= _ERRORS_APART * (cvar_se + stored["cvar_se"]) + 1e-6 * abs(cvar):
        return []
    return [
        f"Warning: run {run.run_id} stored a CVaR of {stored['cvar']:,.0f}, but this build makes it {cvar:,.0f}. "
        "Run its date again"
    ]


def _stored_forecast(db: Database, run: Run) -> Forecast | Skipped:
    rows = read_result(db, "cycle_forecast", run.run_id)
    if rows.empty:
        return Skipped(lacks="a forecast")
    return Forecast(rows["shift"].item(), rows["shift_se"].item(), rows, v_cycle_history=pd.DataFrame())


def _stored_dependence(db: Database, run: Run, rules: CorrelationRules) -> Dependence:
    """Only what the headline model needs: the long-run correlations."""
    sectors = read_result(db, "sector_factors", run.run_id)
    pairs = read_result(db, "factor_correlations", run.run_id)
    long_run = stored_correlations(sectors, pairs, rules)
    return Dependence(long_run, long_run, industry={}, v_sector_factors=sectors, v_factor_correlations=pairs)
