"""A study's tables for one year or period."""

from collections.abc import Mapping
from itertools import combinations, product
from typing import Any

import numpy as np
import pandas as pd

from ..models.structural.aggregate import mean_returns
from ..models.structural.kernels import TRADING_DAYS
from ..models.tail import tail
from ..models.validation.comparison import correlation, f_test, normal_ratios, simulated_tails, standard_errors
from ..settings import Settings
from .night import Night

NAMES = ("study_measures", "period_correlations", "study_errors", "study_stability", "study_sectors")
_SET_SIZES = (250, 1000, 5000, 10_000, 20_000)
_CREDIT = ("dd", "cdd", "pd", "cpd")


def measures(results: Mapping[str, pd.DataFrame], settings: Settings, span: str, first: int, last: int) -> pd.DataFrame:
    """Each model's plain and conditional risk, and the F test of their ratio."""
    parts = []
    if len(distance := results.get("portfolio_distance", ())):
        rows, level = distance.query("weighting == 'default_point'"), settings.tail_confidence
        rows = rows.assign(plain=rows["asset_volatility"], conditional=rows["conditional_volatility"], basis="")
        parts.append(
            rows.assign(level=level, normal_ratio=normal_ratios(level)[0], n=TRADING_DAYS * (last - first + 1))
        )
    if len(risk := results.get("portfolio_risk", ())):
        level, obligors = min(settings.confidence), results["concentration"].set_index("dimension")["parts"]["obligor"]
        rows = risk[risk["confidence"] == level].astype({"model": "str", "basis": "str"})
        rows = rows.assign(plain=rows["var"] / rows["exposure"], conditional=rows["cvar"] / rows["exposure"])
        parts.append(
            rows.assign(level=level, normal_ratio=normal_ratios(max(level, 0.51))[1], n=obligors, obligors=obligors)
        )
    if not parts:
        return pd.DataFrame()
    table = pd.concat(parts, ignore_index=True).assign(span=span, first_year=first, last_year=last)
    table["ratio"] = table["conditional"] / table["plain"].where(table["plain"] > 0)
    table[["f_statistic", "p_value"]] = list(map(f_test, table["ratio"], table["n"], table["level"]))
    return table


def market_tables(night: Night, period: str) -> dict[str, pd.DataFrame]:
    """Standard errors, stability and sector values, from a period's pooled fit."""
    if night.firms is None or "portfolio_distance" not in night.results:
        return {}
    settings, fit = night.settings, night.firms.fit
    returns = mean_returns(fit.returns, fit.default_point)
    returns, level = returns[np.isfinite(returns)], settings.tail_confidence
    error, simulated_error = standard_errors(returns, settings.draws, settings.seed)
    errors = {"span": period, "n": len(returns), "historical_se": error, "monte_carlo_se": simulated_error}
    worst, stability = tail(-returns, level), list[dict[str, Any]]()
    for size in _SET_SIZES:
        sets = simulated_tails(returns, size, level, seed=settings.seed)
        for measure, actual, drawn in zip(("var", "cvar"), (worst.var, worst.cvar), sets, strict=True):
            row = {"measure": measure, "simulations": size, "historical": actual, "monte_carlo_se": drawn.std(ddof=1)}
            stability.append(errors | row | {"share_within": (abs(drawn - actual) <= 1.96 * error).mean()})
    tables = {"study_errors": pd.DataFrame([errors]), "study_stability": pd.DataFrame(stability)}
    if "sector_distance" in night.results:
        chosen = "model == 'xtreme_s' and method == 'historical' and weighting == 'default_point'"
        sectors = night.results["sector_distance"].query(chosen).set_index("sector")
        firms = night.firms.table
        sums = (
            firms.query("total_assets > 0 and total_liabilities >= 0")
            .groupby("sector")[["total_liabilities", "total_assets"]]
            .sum()
        )
        sectors["equity_ratio"] = 1 - sums["total_liabilities"] / sums["total_assets"]
        sectors["equity_cvar"] = firms.groupby("sector")["equity_cvar"].mean()
        sectors = sectors[sectors["obligors"] >= settings.min_sector_firms].reset_index().assign(period=period)
        long = sectors.melt(
            ["period", "sector", "obligors"], ["equity_cvar", *_CREDIT, "equity_ratio"], "measure"
        ).dropna()
        tables |= {"study_sectors": long} if len(long) else {}
    return tables


def ranked(sectors: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Ranks and their movements; and Spearman tests of market against credit risk, and across periods."""
    risk = sectors["value"] * np.where(sectors["measure"].isin(("dd", "cdd", "equity_ratio")), -1, 1)
    by_table = risk.groupby([sectors["period"], sectors["measure"]])
    sectors = sectors.assign(risk=risk, risk_rank=by_table.rank(method="min").astype(int))
    periods = list(sectors["period"].unique())
    first = sectors[sectors["period"] == periods[0]].set_index(["sector", "measure"])["risk_rank"]
    moved = first.reindex(pd.MultiIndex.from_frame(sectors[["sector", "measure"]])).to_numpy() - sectors["risk_rank"]
    sectors["movement"] = moved.where(sectors["period"] != periods[0])
    table = sectors.pivot(index="sector", columns=["period", "measure"], values="risk")
    pairs = [((period, "equity_cvar"), (period, measure)) for period, measure in product(periods, _CREDIT)]
    pairs += [
        ((one, m), (other, m)) for (one, other), m in product(combinations(periods, 2), ("equity_cvar", *_CREDIT))
    ]
    tests = []
    for one, other in pairs:
        ranks = table[[one, other]].dropna().rank()
        tests.append((*one, *other, *correlation(ranks[one], ranks[other])[:4]))
    names = ["period", "measure", "other_period", "other_measure", "rho", "p_value", "n", "stars"]
    return sectors, pd.DataFrame(tests, columns=names)
