"""A study's period: the night of its last day, with its years pooled into one window and one PIT matrix."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from ...dates import year_end
from ...models import study
from ...models.structural.aggregate import mean_returns
from ...ratings import TransitionMatrix
from ...settings import Settings
from ..matrices import Sourced
from ..night.given import NightInputs, ReadPrices, Span
from ..night.outcome import Skipped
from ..night.reading import choose_matrices
from ..night.steps.curves import forward_curves
from ..night.steps.distances import Distances, distance_to_default
from ..night.steps.firms import Firms, asset_values
from ..night.steps.grades import composite_ratings
from ..night.steps.loans import revaluation
from ..night.steps.long_run import long_run_assets
from ..night.steps.matrices import transition_matrices
from ..night.steps.reconciliation import book_reconciliation
from ..night.steps.sectors import sector_factors
from ..night.steps.transition import transition_risk


class Period(NamedTuple):
    """Whole years, from the first to the last."""

    name: str
    first_year: int
    last_year: int


def pooled(given: NightInputs, period: Period, benchmark_span: Span) -> NightInputs:
    """The inputs of the period's last day, with the whole period as the window, and the mean of its PIT matrices."""
    yearly = [each.matrix for year, each in given.usable_matrices.pit.items() if year >= period.first_year]
    pit = Sourced(TransitionMatrix.mean(yearly), "mean", period.last_year) if yearly else None
    window = Span(year_end(period.first_year - 1), year_end(period.last_year))
    return replace(
        given,
        matrix_choice=choose_matrices(given.usable_matrices, pit),
        market=replace(given.market, window=window, benchmark_span=benchmark_span),
    )


def fitted_firms(given: NightInputs, read_prices: ReadPrices, settings: Settings) -> set[str]:
    """The firms that can be fitted on these inputs."""
    firms = asset_values(read_prices, given.market, given.risk_free.home, given.book, settings)
    return set() if isinstance(firms, Skipped) else set(firms.facts.index)


def period_tables(
    given: NightInputs, read_prices: ReadPrices, period: Period, settings: Settings
) -> dict[str, pd.DataFrame]:
    """The period's rows of ``measure_tables``, v_study_errors, v_study_stability and v_study_sectors, if any."""
    book, market = given.book, given.market
    grades = composite_ratings(given.ratings, given.scale, book.date)
    matrices = transition_matrices(given.matrix_choice, settings)
    curves = forward_curves(given.risk_free, given.spreads, given.scale, given.as_of)
    firms = asset_values(read_prices, market, given.risk_free.home, book, settings)
    long_fits = long_run_assets(firms, read_prices, market, settings)
    dependence = sector_factors(firms, long_fits, book.sectors, given.industry_factors, given.correlations, settings)
    distances = distance_to_default(firms, long_fits, book, settings)
    reconciliation = book_reconciliation(book, grades, matrices, given.scale, settings)
    loans = revaluation(reconciliation, given.risk_free, curves, matrices, settings)
    risk = transition_risk(loans, matrices, dependence, settings)

    tables = measure_tables(distances.tables() | risk.tables(), period, settings)
    if isinstance(firms, Firms) and isinstance(distances, Distances):
        tables |= _market_tables(firms, distances, period, settings)
    return tables


def measure_tables(results: dict[str, pd.DataFrame], period: Period, settings: Settings) -> dict[str, pd.DataFrame]:
    """The rows of v_study_measures and v_study_book_measures, which differ in the structural models' firms.

    ``results`` has a night's portfolio_distance, portfolio_risk and concentration.
    """
    return {
        "study_measures": _measures(results, "default_point", period, settings),
        "study_book_measures": _measures(results, "exposure", period, settings),
    }


def _measures(results: dict[str, pd.DataFrame], weighting: str, period: Period, settings: Settings) -> pd.DataFrame:
    parts = []
    if len(results.get("portfolio_distance", ())):
        years = period.last_year - period.first_year + 1
        parts.append(
            study.structural_measures(results["portfolio_distance"], weighting, settings.tail_confidence, years)
        )
    if len(results.get("portfolio_risk", ())):
        obligors = results["concentration"].set_index("dimension").at["obligor", "parts"]
        parts.append(study.transition_measures(results["portfolio_risk"], min(settings.confidence), obligors))
    if not parts:
        return pd.DataFrame()
    rows = study.with_f_tests(pd.concat(parts, ignore_index=True))
    return rows.assign(span=period.name, first_year=period.first_year, last_year=period.last_year)


def _market_tables(firms: Firms, distances: Distances, period: Period, settings: Settings) -> dict[str, pd.DataFrame]:
    market_returns = mean_returns(firms.fit.returns, firms.fit.default_point)
    errors, stability = study.simulation_errors(market_returns, settings.tail_confidence, settings.draws, settings.seed)
    errors.insert(0, "span", period.name)
    tables = {"study_errors": errors, "study_stability": stability.assign(span=period.name)}
    if len(distances.v_sector_distance):
        sectors = study.sector_values(distances.v_sector_distance, firms.facts, settings.min_sector_firms)
        tables["study_sectors"] = sectors.assign(period=period.name)
    return tables
