"""The valued book as the loss engine takes it, and the engine under a run's settings."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ....models.portfolio import LossDistribution, Portfolio, simulate
from ....models.transition.indices import class_rows
from ....settings import MethodSettings, Settings
from .loans import Loans
from .matrices import RunMatrices
from .sectors import Dependence


def portfolio_of(
    loans: Loans,
    matrices: RunMatrices,
    dependence: Dependence,
    settings: MethodSettings,
    *,
    basis: str,
    industry: Mapping[str, float],
) -> Portfolio:
    """The book on one basis. ``industry`` tilts each obligor's row of the matrix by its sector's factor, if it has one.

    The loss in an end grade is the value with the grade unchanged less the value there, so an upgrade's is negative.
    """
    exposures = loans.v_exposures
    obligor_index, obligor_ids = pd.factorize(exposures["obligor_id"], sort=True)
    _, first_exposure = np.unique(obligor_index, return_index=True)
    obligors = exposures.iloc[first_exposure]
    rank = obligors["rank"].to_numpy()
    sector = obligors["sector"]

    industry_factor = sector.map(industry).astype(float).fillna(1.0).to_numpy()
    probabilities, class_index = class_rows(matrices.by_basis[basis], rank, industry_factor)
    ttc_pd = matrices.by_basis["ttc"].probabilities[rank, -1]
    return Portfolio(
        probabilities=probabilities,
        class_index=class_index,
        loading=np.sqrt(dependence.asset_correlation(sector, ttc_pd)),
        factor_index=dependence.factor_index(sector),
        factor_correlation=dependence.factors.between,
        obligor_index=obligor_index,
        losses=loans.unchanged_values[:, None] - loans.values,
        amount=exposures["amount"].to_numpy(),
        lgd=exposures["lgd"].to_numpy(),
        lgd_sd=exposures["lgd_sd"].to_numpy(),
        recovery_correlation=settings.recovery_correlation,
        obligor_ids=obligor_ids,
    )


def simulated(
    portfolio: Portfolio, settings: Settings, law: str | None = None, contributions: bool = False
) -> LossDistribution:
    """The loss distribution at the settings' levels, scenarios and seed, under their law unless another is given."""
    return simulate(
        portfolio,
        confidence=settings.confidence,
        scenarios=settings.scenarios,
        seed=settings.seed,
        law=law or settings.distribution,
        contributions=contributions,
        threads=settings.threads,
        cluster=settings.cluster,
    )
