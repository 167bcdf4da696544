"""Xtreme-T and Xtreme-i, on every basis and by all three methods."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ....by_exposure import ByExposure, Case, stacked
from ....headline import BASIS, MODEL, NO_NAME, headline_rows
from ....ids import positions_among
from ....memory import release_all_freed_memory
from ....models.analytic import concentration
from ....models.arrays import Floats
from ....models.book.groups import names_for_limits
from ....models.cluster import mapper
from ....models.portfolio import NORMAL, LossDistribution, Portfolio, parse_law
from ....models.portfolio.condensed import Condensed
from ....models.portfolio.groups import sums_at
from ....models.portfolio.moments import exact_moments
from ....models.transition.indices import diversification, stand_alone
from ....settings import Settings
from ..outcome import Outcome, Skipped
from .copula import asset_correlations, portfolio_of, simulated, with_correlations
from .loans import Loans
from .matrices import RunMatrices
from .sectors import Dependence

_CURVE_POINTS = 120
_CURVE_START = 0.001
"""The quantile at which the stored loss distribution begins."""
_Groupings = Mapping[str, pd.Categorical]
"""Each exposure's category in each dimension that the book has."""


@dataclass(frozen=True, eq=False)
class Risk(Outcome):
    """The transition models' results."""

    exposure: float
    """The EAD that they cover."""
    headline_cvar: float
    asset_correlations: Mapping[str, Floats]
    """Of each exposure's obligor, by the name of their column in v_exposures."""
    condensed: Condensed | None
    """The headline model's book, if its small names were pooled."""
    v_portfolio_risk: pd.DataFrame
    v_loss_distribution: pd.DataFrame
    v_risk_contributions: ByExposure
    v_group_contributions: pd.DataFrame
    v_concentration: pd.DataFrame


class _ModelAndBasis(NamedTuple):
    model: str
    basis: str


class _Tables(NamedTuple):
    """What one simulation gives."""

    risk: pd.DataFrame
    distribution: pd.DataFrame
    by_exposure: ByExposure
    by_group: pd.DataFrame
    condensed: Condensed | None


def transition_risk(
    loans: Loans | Skipped, matrices: RunMatrices | Skipped, dependence: Dependence, settings: Settings
) -> Risk | Skipped:
    """The book's loss over the horizon from defaults and changes of grade.

    The historical and monte_carlo methods are the indices of Allen, Powell and Singh (2016); see ``risk_index``. The
    copula simulates the whole book, as CreditMetrics does, and also gives the distribution and the contributions.
    The indices compare years, so on every basis they take the year's own correlations.
    """
    if isinstance(loans, Skipped):
        return Skipped(lacks="revalued exposures")
    if isinstance(matrices, Skipped):
        return Skipped(lacks="a matrix")
    exposures = loans.v_exposures
    groups = _groupings(exposures)
    sectors_differ = any(dependence.industry.get(sector, 1) != 1 for sector in loans.obligors["sector"].unique())

    def tables_of(basis: str, industry: Mapping[str, float]) -> _Tables:
        release_all_freed_memory()  # the last simulation's, which would add to this one's peak
        copula_book = portfolio_of(loans, matrices, dependence, settings, basis=basis, industry=industry)
        index_book = with_correlations(copula_book, dependence.one_year, loans, matrices)
        return _tables(copula_book, index_book, loans, groups, settings)

    found: dict[_ModelAndBasis, _Tables] = {}
    for basis in matrices.by_basis:
        plain = tables_of(basis, industry={})
        found[_ModelAndBasis("xtreme_t", basis)] = plain
        found[_ModelAndBasis("xtreme_i", basis)] = tables_of(basis, dependence.industry) if sectors_differ else plain

    borrower = positions_among(exposures["obligor_id"], loans.obligors.index)
    portfolio_risk = _with_model_and_basis({case: tables.risk for case, tables in found.items()})
    return Risk(
        exposure=exposures["ead"].sum(),
        headline_cvar=headline_rows(portfolio_risk, settings.headline_level)["cvar"].item(),
        asset_correlations={
            "asset_correlation": asset_correlations(dependence.one_year, loans, matrices)[borrower],
            "long_run_asset_correlation": asset_correlations(dependence.long_run, loans, matrices)[borrower],
        },
        condensed=found[_ModelAndBasis(MODEL, BASIS)].condensed,
        v_portfolio_risk=portfolio_risk.assign(horizon_years=settings.horizon_years),
        v_loss_distribution=_with_model_and_basis({case: tables.distribution for case, tables in found.items()}),
        v_risk_contributions=stacked(tables.by_exposure.with_keys(**case._asdict()) for case, tables in found.items()),
        v_group_contributions=_with_model_and_basis({case: tables.by_group for case, tables in found.items()}),
        v_concentration=_concentration_rows(exposures),
    )


def _tables(
    copula_book: Portfolio, index_book: Portfolio, loans: Loans, groups: _Groupings, settings: Settings
) -> _Tables:
    """The two books differ only in their correlations: the basis's for the copula, and the year's for the indices."""
    losses = simulated(copula_book, settings)
    by_exposure, by_group = _contribution_rows(loans, groups, losses, settings.threads)
    losses = replace(losses, cvar_contributions=None, contribution_noise=None)  # large, and now in the rows
    return _Tables(
        risk=_risk_rows(copula_book, index_book, losses, settings).assign(exposure=loans.v_exposures["ead"].sum()),
        distribution=_distribution_rows(losses),
        by_exposure=by_exposure,
        by_group=by_group,
        condensed=losses.condensed,
    )


def _with_model_and_basis(tables: Mapping[_ModelAndBasis, pd.DataFrame]) -> pd.DataFrame:
    """One table, with the columns model and basis."""
    rows = pd.concat(tables.values(), ignore_index=True)
    case_of_row = np.repeat(np.arange(len(tables)), [len(table) for table in tables.values()])
    rows["model"] = pd.Categorical([case.model for case in tables]).take(case_of_row)
    rows["basis"] = pd.Categorical([case.basis for case in tables]).take(case_of_row)
    return rows


def _stdev_at_fixed_recovery(book: Portfolio, settings: Settings) -> float:
    """Under the normal law."""
    with mapper(settings.threads, settings.cluster) as run:
        return exact_moments(run, replace(book, lgd_sd=None), NORMAL).stdev


def _risk_rows(
    copula_book: Portfolio, index_book: Portfolio, losses: LossDistribution, settings: Settings
) -> pd.DataFrame:
    copula_stdev = losses.moments.stdev_at_mean_recovery
    if copula_stdev is None or parse_law(settings.distribution) is not NORMAL:
        copula_stdev = _stdev_at_fixed_recovery(copula_book, settings)
    index_stdev = copula_stdev if index_book is copula_book else _stdev_at_fixed_recovery(index_book, settings)

    with mapper(settings.threads, settings.cluster) as run:
        as_they_are = stand_alone(run, index_book, losses.confidence)
        as_drawn = stand_alone(run, index_book, losses.confidence, settings.draws, settings.seed)
    diversified_by = diversification(index_stdev, as_they_are.stdev)
    indices = zip(as_they_are.indices(diversified_by), as_drawn.indices(diversified_by), strict=True)
    rows = []
    for place, (historical, monte_carlo) in enumerate(indices):
        level = losses.confidence[place]
        copula = {
            "expected_loss": losses.expected_loss,
            "stdev": losses.stdev,
            "var": losses.var[place],
            "cvar": losses.cvar[place],
            "var_se": losses.var_se[place],
            "cvar_se": losses.cvar_se[place],
            "normal_var": ndtri(level) * losses.stdev,
            "economic_capital": losses.var[place] - losses.expected_loss,
            "diversification": diversification(copula_stdev, as_they_are.stdev),
            "undiversified_var": historical.undiversified_var,
            "undiversified_cvar": historical.undiversified_cvar,
        }
        rows += [
            {"confidence": level, "method": "monte_carlo", "scenarios": settings.draws, **asdict(monte_carlo)},
            {"confidence": level, "method": "historical", **asdict(historical)},
            {"confidence": level, "method": "copula", "scenarios": losses.scenarios, **copula},
        ]
    return pd.DataFrame(rows)


def _distribution_rows(losses: LossDistribution) -> pd.DataFrame:
    """Evenly spaced losses, up to one that is ten times rarer than the highest level's VaR."""
    end = 1 - (1 - max(losses.confidence)) / 10
    start = float(losses.sample.tail(_CURVE_START).tail.var)
    if losses.low_end is not None:  # smaller losses would take a simulation of every name
        start = max(start, losses.low_end.below)
    points = np.linspace(start, losses.quantile(end), _CURVE_POINTS)
    return pd.DataFrame({"position": range(_CURVE_POINTS), "loss": points, "exceedance": losses.exceedance(points)})


def _contribution_rows(
    loans: Loans, groups: _Groupings, losses: LossDistribution, threads: int | None
) -> tuple[ByExposure, pd.DataFrame]:
    """Each exposure's share of the risk at each level, and the sums by sector, grade, portfolio and so on.

    A guaranteed part counts under its borrower.
    """
    assert losses.cvar_contributions is not None
    exposures = loans.v_exposures
    at_every_level = {
        "expected_loss": loans.by_exposure(losses.moments.expected_losses),
        "stdev_contribution": loans.by_exposure(losses.moments.stdev_contributions),
    }
    exposure_of_part = loans.parts["exposure"].to_numpy()
    labellings = [exposure_of_part] + [labels.codes[exposure_of_part] for labels in groups.values()]
    with mapper(threads, cluster=None) as run:  # sending these arrays would take longer than summing them
        errors_by = dict(zip(["exposure", *groups], run(_errors_by_label, losses, labellings), strict=True))
    by_exposure = []
    by_group = []
    for place, level in enumerate(losses.confidence):
        shares = at_every_level | {"cvar_contribution": loans.by_exposure(losses.cvar_contributions[place])}
        by_exposure.append(Case({"confidence": level}, shares | {"cvar_contribution_se": errors_by["exposure"][place]}))
        amounts = {"exposure": exposures["exposure"].to_numpy(), **shares}
        for dimension, labels in groups.items():
            sums = {name: sums_at(labels.codes, values, len(labels.categories)) for name, values in amounts.items()}
            rows = pd.DataFrame(
                {"name": labels.categories, **sums, "cvar_contribution_se": errors_by[dimension][place]}
            )
            by_group.append(rows.assign(confidence=level, dimension=dimension))
    return ByExposure(exposures["exposure_id"], tuple(by_exposure)).set_aside(), pd.concat(by_group)


def _errors_by_label(losses: LossDistribution, labels: np.ndarray) -> Floats:
    return losses.contribution_errors(labels)


def _groupings(exposures: pd.DataFrame) -> _Groupings:
    columns = {"sector": "sector", "grade": "grade", "portfolio": "portfolio"}
    if exposures["group_id"].notna().any():
        columns["group"] = "group_id"
    columns |= {name: name for name in ("product", "currency") if exposures[name].nunique(dropna=False) > 1}
    return {dimension: pd.Categorical(exposures[column].fillna(NO_NAME)) for dimension, column in columns.items()}


def _concentration_rows(exposures: pd.DataFrame) -> pd.DataFrame:
    rows = []
    names = names_for_limits(exposures["obligor_id"], exposures["group_id"])
    for dimension, part in (("obligor", names), ("sector", exposures["sector"])):
        amounts = exposures.groupby(part, dropna=False)["exposure"].sum()
        rows.append({"dimension": dimension, "parts": len(amounts), **asdict(concentration(amounts))})
    return pd.DataFrame(rows)
