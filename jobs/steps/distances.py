"""Xtreme-S and Xtreme-Q for each firm, each sector and the whole, and the watchlist that they give."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from ...models.structural import Distance, diversification, fit_merton, group_distance, tail_betas, xtreme_q, xtreme_s
from ...models.structural.aggregate import mean_returns
from ...models.structural.merton import MertonFit
from ..night import Lacks, Night, years_before
from .firms import equity_paths, exclude


def distance_to_default(night: Night) -> None:
    if night.firms is None:
        raise Lacks("asset values")
    settings, firms, fit = night.settings, night.firms.table, night.firms.fit
    span = night.benchmark_span or (years_before(night.as_of, settings.benchmark_years), night.as_of)
    equity = equity_paths(night.inputs.prices(*span), firms)
    benchmark = fit_merton(
        equity, fit.default_point, fit.rate, estimator=settings.merton_estimator, threads=settings.threads
    )
    del equity
    night.inputs.release_prices()
    if not (good := benchmark.converged).all():
        exclude(night, "distance_to_default", pd.Series("the benchmark's fit did not converge", firms.index[~good]))
        if not good.any():
            raise Lacks("a benchmark fit that converges")
        firms, fit, benchmark = firms[good], fit.select(good), benchmark.select(good)

    tail_level, distances = settings.tail_confidence, {}
    levels = sorted({0.5, tail_level, *settings.quantile_levels})
    shared: dict[str, Any] = {"drift": settings.drift, "draws": settings.draws, "seed": settings.seed}
    shared |= {"names": list(firms.index), "threads": settings.threads}
    quantiles = xtreme_q(fit, benchmark, levels, **shared)
    distances["xtreme_q", "historical"] = quantiles.between(0.5, tail_level)
    drawn = xtreme_q(fit, benchmark, (0.5, tail_level), method="monte_carlo", **shared)
    distances["xtreme_q", "monte_carlo"] = drawn.between(0.5, tail_level)
    for method in ("historical", "monte_carlo"):
        distances["xtreme_s", method] = xtreme_s(fit, confidence=tail_level, method=method, **shared)

    for (model, method), distance in distances.items():
        rows = {
            "model": model,
            "method": method,
            "asset_value": fit.asset_value,
            "asset_volatility": distance.volatility,
        }
        rows |= {name: getattr(distance, name) for name in ("conditional_volatility", "dd", "cdd", "pd", "cpd")}
        rows["cdd_above_dd"] = (distance.cdd > distance.dd).astype(int)
        night.add("obligor_distance", firms[["sector", "default_point"]].assign(**rows).reset_index())
    equity_ratio = 1 - firms["total_liabilities"] / firms["total_assets"].where(firms["total_assets"] > 0)
    market = {"benchmark_volatility": benchmark.asset_volatility, "benchmark_dd": quantiles.benchmark_dd}
    night.add("obligor_market", firms.assign(equity_ratio=equity_ratio, **market).reset_index())
    betas = tail_betas(fit.returns, mean_returns(fit.returns, fit.default_point), levels, settings.threads)
    by_level = {"volatility": quantiles.volatility, "beta": quantiles.beta, "dd": quantiles.dd, "tail_beta": betas}
    index = pd.MultiIndex.from_product([firms.index, levels], names=["obligor_id", "quantile"])
    night.add(
        "quantile_distance", pd.DataFrame({name: each.ravel() for name, each in by_level.items()}, index).reset_index()
    )
    _aggregate(night, firms, fit, distances, benchmark.asset_volatility)


def _aggregate(
    night: Night, firms: pd.DataFrame, fit: MertonFit, distances: dict[tuple[str, str], Distance], benchmark: np.ndarray
) -> None:
    exposure = night.exposure.reindex(firms.index, fill_value=0.0).to_numpy()
    groups = {None: np.arange(len(firms))} | firms.groupby("sector").indices
    sectors, whole = list[dict[str, Any]](), list[dict[str, Any]]()
    for weighting, weights in (("default_point", fit.default_point), ("exposure", exposure)):
        for sector, members in groups.items():
            if not weights[members].any():
                continue
            spread = diversification(fit.returns[members], weights[members])
            for (model, method), each in distances.items():
                part = Distance(each.cushion[members], each.volatility[members], each.conditional_volatility[members])
                group = group_distance(part, weights[members], spread)
                row = {"model": model, "method": method, "weighting": weighting, "asset_volatility": group.volatility}
                (whole if sector is None else sectors).append(row | asdict(group) | {"sector": sector})
                if sector is None:  # the book's weighting comes last, and so stands where there is a book
                    night.multiples[model, method] = group.conditional_volatility / np.average(
                        benchmark, weights=weights
                    )
    night.add("sector_distance", sectors)
    night.add("portfolio_distance", whole)


def watchlist(night: Night) -> None:
    if "obligor_distance" not in night.results:
        raise Lacks("distances to default")
    firms = (
        night.results["obligor_distance"]
        .query("model == 'xtreme_s' and method == 'historical'")
        .set_index("obligor_id")
    )
    firms["benchmark_dd"] = night.results["obligor_market"].set_index("obligor_id")["benchmark_dd"]
    firms["exposure"] = night.exposure.reindex(firms.index)
    if "ratings" in night.results:
        firms["grade"] = night.results["ratings"].set_index("obligor_id")["grade"].reindex(firms.index)
    # With no cushion left there is nothing to fall from, and the fall counts as whole.
    firms["dd_fall"] = (1 - firms["dd"] / firms["benchmark_dd"]).where(firms["dd"] > 0, 1.0)
    firms = firms.sort_values("dd", kind="stable")
    listed = {}
    for name, order in (("dd_rank", firms["dd"]), ("fall_rank", -firms["dd_fall"])):
        firms[name] = order.rank(method="first").astype(int)
        in_book = order[firms["exposure"] > 0].rank(method="first").reindex(firms.index)
        listed[name] = np.fmin(firms[name], in_book) <= night.settings.watchlist_size
    low, fallen = listed["dd_rank"], listed["fall_rank"] & (firms["dd_fall"] > 0)
    firms["reason"] = np.select([low & fallen, low], ["low and fallen", "low"], "fallen")
    night.add("watchlist", firms[low | fallen].reset_index())
