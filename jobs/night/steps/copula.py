"""The valued book as the loss engine takes it, and the engine under a run's settings."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ....ids import mapped
from ....models.arrays import Floats, distinct_pairs, frozen
from ....models.portfolio import LossDistribution, Portfolio, simulate
from ....models.portfolio.recovery import has_random_recovery
from ....models.portfolio.simulation import tail_risk
from ....models.transition.horizons import horizon_rows
from ....models.transition.indices import ClassRows, class_rows
from ....models.transition.industry import tilted
from ....models.transition.timing import with_default_times
from ....models.transition.years import with_default_years
from ....models.valuation.recovery import recovery_below
from ....models.valuation.runoff import Runoff
from ....ratings.rows import floored
from ....settings import MethodSettings, Settings
from .loans import Loans
from .matrices import RunMatrices
from .sectors import Correlations, Dependence


def portfolio_of(
    loans: Loans,
    matrices: RunMatrices,
    dependence: Dependence,
    settings: MethodSettings,
    *,
    basis: str,
    industry: Mapping[str, float],
) -> Portfolio:
    """The copula's book on one basis, in which default has a time.

    ``industry`` tilts each obligor's row of the matrix by its sector's factor, if it has one.
    """
    horizon = settings.horizon_years
    if horizon == 1:
        at_year_end = untimed_portfolio(loans, matrices, dependence, settings, basis=basis, industry=industry)
        return timed_portfolio(at_year_end, loans.runoff)
    rows = horizon_rows(loans.obligors, matrices.outlooks[basis], _industry_factors(loans, industry), horizon)
    classes = ClassRows(rows.probabilities, rows.class_index)
    at_horizon = _portfolio(classes, loans, matrices, dependence.on_basis(basis), settings)
    if horizon < 1:
        return timed_portfolio(at_horizon, loans.runoff.between(0, horizon))
    return with_default_years(at_horizon, loans.default_years, rows.cumulative_pds)


def timed_portfolio(untimed: Portfolio, runoff: Runoff) -> Portfolio:
    """``with_default_times``. What is outstanding in each period is large, and only random recoveries need it."""
    book = with_default_times(untimed, runoff)
    return book if has_random_recovery(book) else replace(book, outstanding=None)


def untimed_portfolio(
    loans: Loans,
    matrices: RunMatrices,
    dependence: Dependence,
    settings: MethodSettings,
    *,
    basis: str,
    industry: Mapping[str, float],
) -> Portfolio:
    """The book over one year on one basis, with a single state of default, as if every loan outlived the year."""
    classes = end_grade_rows(loans.obligors, matrices, basis, _industry_factors(loans, industry))
    return _portfolio(classes, loans, matrices, dependence.on_basis(basis), settings)


def _industry_factors(loans: Loans, industry: Mapping[str, float]) -> Floats:
    return np.nan_to_num(mapped(loans.obligors["sector"], industry), nan=1.0)


def _portfolio(
    classes: ClassRows, loans: Loans, matrices: RunMatrices, correlations: Correlations, settings: MethodSettings
) -> Portfolio:
    """The loss in an end grade is the value with the grade unchanged less the value there, so an upgrade's is negative.

    Its exposures are the loans' parts.
    """
    obligors, parts = loans.obligors, loans.parts
    probabilities, class_index = classes
    losses = loans.unchanged_values[:, None] - loans.values
    if not loans.migrates:
        probabilities = np.column_stack([1 - probabilities[:, -1], probabilities[:, -1]])
        losses = losses[:, -2:]
    recovery = recovery_below(loans.unchanged_values, parts["amount"], parts["lgd"], parts["lgd_sd"])
    leader = obligors["leader"].to_numpy()
    return Portfolio(
        probabilities=probabilities,
        class_index=class_index,
        loading=np.sqrt(asset_correlations(correlations, loans, matrices)),
        factor_index=correlations.factor_index(obligors["sector"])[leader],
        factor_correlation=correlations.between,
        obligor_index=loans.obligor_index,
        losses=frozen(np.ascontiguousarray(losses)),
        amount=recovery.amount,
        lgd=recovery.lgd,
        lgd_sd=recovery.lgd_sd,
        recovery_correlation=settings.recovery_correlation,
        obligor_ids=obligors.index,
        leader=leader,
    )


def end_grade_rows(obligors: pd.DataFrame, matrices: RunMatrices, basis: str, industry_factor: Floats) -> ClassRows:
    """The distinct rows of probabilities among obligors that have a rank, and perhaps an own_pd."""
    rank, own_pd = obligors["rank"].to_numpy(), obligors["own_pd"].to_numpy()
    by_grade = class_rows(matrices.by_basis[basis], rank, industry_factor, matrices.pd_floor)
    own = np.flatnonzero(~np.isnan(own_pd))
    if len(own) == 0:
        return by_grade
    first, class_of_own = distinct_pairs(by_grade.class_index[own], own_pd[own])
    typical = own[first]
    rows = tilted(matrices.own_rows(basis, rank[typical], own_pd[typical]), rank[typical], industry_factor[typical])
    rows = floored(rows / rows.sum(axis=1, keepdims=True), matrices.pd_floor)
    class_index = by_grade.class_index.copy()
    class_index[own] = len(by_grade.probabilities) + class_of_own
    return ClassRows(np.vstack([by_grade.probabilities, rows]), class_index)


def asset_correlations(correlations: Correlations, loans: Loans, matrices: RunMatrices) -> Floats:
    """Each obligor's. A group's members have its leader's."""
    obligors = loans.obligors
    return correlations.of_obligors(obligors["sector"], matrices.long_run_pd(obligors))[obligors["leader"]]


def with_correlations(book: Portfolio, correlations: Correlations, loans: Loans, matrices: RunMatrices) -> Portfolio:
    """The book of these loans under other correlations between the same factors, or itself if they are its own."""
    loading = np.sqrt(asset_correlations(correlations, loans, matrices))
    if np.array_equal(loading, book.loading) and np.array_equal(correlations.between, book.factor_correlation):
        return book
    return replace(book, loading=loading, factor_correlation=correlations.between)


def simulated(portfolio: Portfolio, settings: Settings) -> LossDistribution:
    """The loss distribution and its contributions, under the settings' law, levels, scenarios and seed."""
    return simulate(portfolio, law=settings.distribution, contributions=True, **_engine_options(settings))


def simulated_tail(portfolio: Portfolio, settings: Settings, law: str | None = None) -> pd.DataFrame:
    """The rows of ``tail_risk`` alone, under the settings' law unless another is given."""
    return tail_risk(portfolio, law=law or settings.distribution, **_engine_options(settings))


def _engine_options(settings: Settings) -> dict[str, Any]:
    return {name: getattr(settings, name) for name in ("confidence", "scenarios", "seed", "threads", "cluster")}
