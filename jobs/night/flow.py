"""The night: every result of a run comes from one line of ``compute_night``.

``running.py`` stores five more things with them:

    v_run_settings         the recipe (``recipe.py``)
    v_run_steps            how each step ended, from the journal
    v_findings             the scheduler's findings, then the steps' own, then those of ``checks.py``
    v_transition_matrices  every matrix that the date could use (``jobs/matrices.py``); v_run_matrices has those it did
    v_allowance_movements  the change since the label's previous run (``movement.py``)

Two things are worked out before any step: the margins of the loans that give no rate (``margins.py``), and each loan's
grade at origination (``origination.py``).
"""

from dataclasses import dataclass, fields

from ...by_exposure import ResultRows
from ...settings import Settings
from ..tables import joined
from .given import NightInputs, ReadPrices
from .journal import Journal
from .outcome import Skipped
from .steps.allowances import RunAllowances, credit_allowances
from .steps.buffers import Buffers, capital_buffers
from .steps.capital import Capital, regulatory_capital
from .steps.capital_comparison import CapitalComparison, capital_comparison
from .steps.curves import Curves, forward_curves
from .steps.distances import Distances, distance_to_default
from .steps.firms import Firms, asset_values
from .steps.forecast import Forecast, cycle_forecast, with_forecast
from .steps.grades import Grades, composite_ratings
from .steps.large_exposures import LargeExposures, large_exposures
from .steps.loans import Revalued, revaluation
from .steps.long_run import long_run_assets
from .steps.matrices import RunMatrices, transition_matrices
from .steps.model_risk import ModelRisk, model_risk
from .steps.projections import Projections, projections
from .steps.reconciliation import Reconciliation, book_reconciliation
from .steps.scenarios import Scenarios, scenario_paths
from .steps.sectors import Dependence, sector_factors
from .steps.signals import Signals, market_signals
from .steps.transition import Risk, transition_risk
from .steps.watchlist import Watchlist, watchlist


def compute_night(given: NightInputs, read_prices: ReadPrices, settings: Settings, journal: Journal) -> "Night":
    """Take the steps in order. Nothing is stored.

    ``take(step, ...)`` is ``step(...)``, timed and written in the journal. Above each step are the views that it fills;
    the four steps that exclude obligors each add their rows to v_exclusions.
    """
    take = journal.take
    book, market, risk_free, rules = given.book, given.market, given.risk_free, given.correlations

    # v_ratings
    grades = take(composite_ratings, given.ratings, given.scale, book.date)
    # v_forward_curves, v_currency_curves
    curves = take(forward_curves, risk_free, given.spreads, given.scale, given.as_of)
    # v_flags, v_exclusions
    firms = take(asset_values, read_prices, market, risk_free.home, book, settings)
    # v_cycle_signals
    signals = take(market_signals, firms, given.cycle, read_prices, settings)
    # v_cycle_forecast, v_cycle_history
    forecast = take(cycle_forecast, signals, given.cycle, settings)
    # v_run_matrices
    matrices = take(transition_matrices, with_forecast(given.matrix_choice, forecast), settings)
    # No view: the Merton fit over several years, for the next two steps.
    long_fits = take(long_run_assets, firms, read_prices, market, settings)
    # v_sector_factors, v_factor_correlations
    # With no priced firm this shows as skipped, but still gives later steps the correlations that they need.
    dependence = take(sector_factors, firms, long_fits, book.sectors, given.industry_factors, rules, settings)
    # v_obligor_distance, v_obligor_market, v_quantile_distance, v_sector_distance, v_portfolio_distance, v_exclusions
    distances = take(distance_to_default, firms, long_fits, book, settings)
    del long_fits  # its returns are most of the market's memory, and no later step needs them
    # v_watchlist, v_early_warning
    watched = take(watchlist, distances, read_prices, given.year_before, grades, given.scale, book, settings)
    # v_book, v_reconciliation, v_exchange_rates
    reconciliation = take(book_reconciliation, book, grades, matrices, given.scale, settings)
    # v_exposures, v_revaluations, v_exclusions
    loans = take(revaluation, reconciliation, risk_free, curves, matrices, settings)
    # v_portfolio_risk, v_loss_distribution, v_risk_contributions, v_group_contributions, v_concentration
    # and the asset correlations in v_exposures
    risk = take(transition_risk, loans, matrices, dependence, settings)
    # v_model_risk
    challengers = take(model_risk, loans, matrices, dependence, risk, settings)
    # v_capital_buffers
    buffers = take(capital_buffers, distances, risk, settings)
    # v_scenario_link
    scenarios = take(scenario_paths, given.scenarios, given.cycle, given.as_of, settings)
    # v_allowances, v_allowance_groups, v_allowance_outlooks
    provided = take(credit_allowances, reconciliation, given.origination, risk_free, matrices, scenarios, settings)
    # v_risk_weights, v_capital_totals, v_capital_rules, v_exclusions
    capital = take(regulatory_capital, reconciliation, given.ratings, risk_free, provided, settings)
    # v_large_exposures
    large = take(large_exposures, reconciliation, capital, settings)
    # v_capital_groups
    compared = take(capital_comparison, reconciliation, capital, risk, settings)
    # v_projections, v_projected_grades
    projected = take(projections, provided, scenarios, reconciliation, capital, matrices, settings)

    return Night(
        grades,
        curves,
        firms,
        signals,
        forecast,
        matrices,
        dependence,
        distances,
        watched,
        reconciliation,
        loans,
        risk,
        challengers,
        buffers,
        scenarios,
        provided,
        capital,
        large,
        compared,
        projected,
    )


@dataclass(frozen=True, eq=False)
class Night:
    """What each step returned."""

    grades: Grades | Skipped
    curves: Curves | Skipped
    firms: Firms | Skipped
    signals: Signals | Skipped
    forecast: Forecast | Skipped
    matrices: RunMatrices | Skipped
    dependence: Dependence
    distances: Distances | Skipped
    watchlist: Watchlist | Skipped
    reconciliation: Reconciliation | Skipped
    loans: Revalued | Skipped
    risk: Risk | Skipped
    model_risk: ModelRisk | Skipped
    buffers: Buffers | Skipped
    scenarios: Scenarios | Skipped
    provided: RunAllowances | Skipped
    capital: Capital | Skipped
    large_exposures: LargeExposures | Skipped
    capital_comparison: CapitalComparison | Skipped
    projections: Projections | Skipped

    def lacking_inputs(self) -> list[str]:
        """What each of the steps that rest on inputs alone lacked, and so what the user could import."""
        outcomes = {
            "composite_ratings": self.grades,
            "transition_matrices": self.matrices,
            "forward_curves": self.curves,
            "asset_values": self.firms,
        }
        return [f"{step} lacks {outcome.lacks}" for step, outcome in outcomes.items() if outcome.lacks]

    def tables(self) -> dict[str, ResultRows]:
        """The rows to store, by their view's name without its v_. A table with no rows is left out."""
        tables = joined(getattr(self, step.name).tables() for step in fields(self))
        if isinstance(self.risk, Risk):  # the only stored columns that come from another step than their table does
            tables["exposures"] = tables["exposures"].assign(**self.risk.asset_correlations)
        return tables
