"""Xtreme-S and Xtreme-Q for each firm, each sector and the whole."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ....ids import looked_up
from ....models.arrays import Floats
from ....models.structural import (
    Distance,
    MertonFit,
    QuantileDistance,
    diversification,
    group_distance,
    tail_betas,
)
from ....models.structural.aggregate import mean_returns, stress_multiple
from ....models.structural.distance import xtreme_s_and_q
from ....models.structural.merton import Benchmark
from ....settings import Settings
from ...books import Book
from ..outcome import Outcome, Skipped
from .firms import Firms
from .long_run import LongRun
from .screening import exclusion_rows

_MEDIAN = 0.5
"""Xtreme-Q's level for the plain DD."""


class Variant(NamedTuple):
    """A model by one of its methods."""

    model: str
    method: str


@dataclass(frozen=True, eq=False)
class Distances(Outcome):
    """The structural models' results."""

    multiples: Mapping[Variant, float]
    """Mean stressed volatility over the benchmark's: by exposure if the book holds a fitted firm, else by debt."""
    v_obligor_distance: pd.DataFrame
    v_obligor_market: pd.DataFrame
    v_quantile_distance: pd.DataFrame
    v_sector_distance: pd.DataFrame
    v_portfolio_distance: pd.DataFrame
    v_exclusions: pd.DataFrame


def distance_to_default(
    firms: Firms | Skipped, long_fits: LongRun | Skipped, book: Book, settings: Settings
) -> Distances | Skipped:
    """DD = (ln(V / F) + mu - sigma^2 / 2) / sigma, and CDD under stressed volatility (Allen, Powell and Singh 2016).

    The book gives the weights of the means.
    """
    if isinstance(firms, Skipped) or isinstance(long_fits, Skipped):
        return Skipped(lacks="asset values")
    facts, fit, benchmark = firms.facts, firms.fit, long_fits.benchmark
    good = benchmark.converged
    reasons = pd.Series("the benchmark's fit did not converge", facts.index[~good])
    exclusions = exclusion_rows("distance_to_default", reasons, book.exposure)
    if not good.any():
        return Skipped(lacks="a benchmark fit that converges", v_exclusions=exclusions)
    if not good.all():
        facts, fit, benchmark = facts[good], fit.select(good), benchmark.select(good)

    quantiles, distances = _firm_distances(facts.index, fit, benchmark, settings)
    exposure = looked_up(facts.index, book.exposure).fillna(0.0).to_numpy()
    weightings = {"default_point": fit.default_point, "exposure": exposure}
    whole = _group_rows(np.arange(len(facts)), fit, distances, weightings)
    by_sector = []
    for sector, members in facts.groupby("sector").indices.items():
        by_sector += [row | {"sector": sector} for row in _group_rows(members, fit, distances, weightings)]

    weights = exposure if exposure.any() else fit.default_point
    multiples = {
        variant: stress_multiple(distance, benchmark.asset_volatility, weights)
        for variant, distance in distances.items()
    }
    return Distances(
        multiples=multiples,
        v_obligor_distance=pd.concat([_firm_rows(facts, fit, variant, each) for variant, each in distances.items()]),
        v_obligor_market=_market_rows(facts, benchmark, quantiles),
        v_quantile_distance=_quantile_rows(facts.index, fit, quantiles, settings),
        v_sector_distance=pd.DataFrame(by_sector),
        v_portfolio_distance=pd.DataFrame(whole),
        v_exclusions=exclusions,
    )


def _firm_distances(
    names: pd.Index, fit: MertonFit, benchmark: Benchmark, settings: Settings
) -> tuple[QuantileDistance, dict[Variant, Distance]]:
    """Xtreme-Q at every level, and each firm's DD and CDD by both models and both methods."""
    tail_level = settings.tail_confidence
    options: dict[str, Any] = {
        "drift": settings.drift,
        "draws": settings.draws,
        "seed": settings.seed,
        "names": list(names),
        "threads": settings.threads,
        "cluster": settings.cluster,
    }
    every_level = sorted({_MEDIAN, tail_level, *settings.quantile_levels})
    historical, quantiles = xtreme_s_and_q(fit, benchmark, tail_level, every_level, method="historical", **options)
    two_levels = (_MEDIAN, tail_level)
    drawn, drawn_quantiles = xtreme_s_and_q(fit, benchmark, tail_level, two_levels, method="monte_carlo", **options)
    distances = {
        Variant("xtreme_q", "historical"): quantiles.between(_MEDIAN, tail_level),
        Variant("xtreme_q", "monte_carlo"): drawn_quantiles.between(_MEDIAN, tail_level),
        Variant("xtreme_s", "historical"): historical,
        Variant("xtreme_s", "monte_carlo"): drawn,
    }
    return quantiles, distances


def _firm_rows(facts: pd.DataFrame, fit: MertonFit, variant: Variant, distance: Distance) -> pd.DataFrame:
    rows = facts[["sector", "default_point"]].assign(
        model=variant.model,
        method=variant.method,
        asset_value=fit.asset_value,
        asset_volatility=distance.volatility,
        conditional_volatility=distance.conditional_volatility,
        dd=distance.dd,
        cdd=distance.cdd,
        pd=distance.pd,
        cpd=distance.cpd,
        cdd_above_dd=(distance.cdd > distance.dd).astype(int),
    )
    return rows.reset_index()


def _market_rows(facts: pd.DataFrame, benchmark: Benchmark, quantiles: QuantileDistance) -> pd.DataFrame:
    assets = facts["total_assets"].where(facts["total_assets"] > 0)
    rows = facts.assign(
        equity_ratio=1 - facts["total_liabilities"] / assets,
        benchmark_volatility=benchmark.asset_volatility,
        benchmark_dd=quantiles.benchmark_dd,
    )
    return rows.reset_index()


def _quantile_rows(names: pd.Index, fit: MertonFit, quantiles: QuantileDistance, settings: Settings) -> pd.DataFrame:
    market_returns = mean_returns(fit.returns, fit.default_point)
    columns = {
        "volatility": quantiles.volatility.ravel(),
        "beta": quantiles.beta.ravel(),
        "dd": quantiles.dd.ravel(),
        "tail_beta": tail_betas(
            fit.returns, market_returns, quantiles.levels, settings.threads, settings.cluster
        ).ravel(),
    }
    index = pd.MultiIndex.from_product([names, quantiles.levels], names=["obligor_id", "quantile"])
    return pd.DataFrame(columns, index).reset_index()


def _group_rows(
    members: np.ndarray, fit: MertonFit, distances: Mapping[Variant, Distance], weightings: Mapping[str, Floats]
) -> list[dict[str, Any]]:
    """The weighted means over the firms at these positions. A weighting that gives them no weight gives no row."""
    rows = []
    for weighting, every_weight in weightings.items():
        weights = every_weight[members]
        if not weights.any():
            continue
        diversified_by = diversification(fit.returns[members], weights)
        for variant, each in distances.items():
            own = Distance(each.cushion[members], each.volatility[members], each.conditional_volatility[members])
            group = group_distance(own, weights, diversified_by)
            rows.append(
                {**variant._asdict(), "weighting": weighting, **asdict(group), "asset_volatility": group.volatility}
            )
    return rows
