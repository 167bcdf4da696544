"""Xtreme-T and Xtreme-i on both bases by all three methods, and the capital buffers of all four models."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ...models.analytic import concentration
from ...models.portfolio import LossDistribution, Portfolio, moments, simulate
from ...models.structural import capital_buffer
from ...models.transition import risk_index
from ...models.transition.indices import class_rows
from ...ratings import TransitionMatrix
from ...settings import Settings
from ..night import Lacks, Night
from .loans import Loans
from .sectors import Dependence

_SHARES = ["exposure", "expected_loss", "stdev_contribution", "cvar_contribution"]
_CURVE_POINTS = 120


def portfolio_of(
    loans: Loans,
    matrices: dict[str, TransitionMatrix],
    dependence: Dependence,
    settings: Settings,
    model: str,
    basis: str,
) -> Portfolio:
    exposures = loans.exposures
    owner, names = pd.factorize(exposures["obligor_id"], sort=True)
    obligors = exposures.iloc[np.unique(owner, return_index=True)[1]]
    rank, sector = obligors["rank"].to_numpy(), obligors["sector"]
    correlation, factor = dependence.of(sector, matrices["ttc"].probabilities[rank, -1])
    industry = sector.map(dependence.industry if model == "xtreme_i" else {}).astype(float).fillna(1.0).to_numpy()
    probabilities, class_index = class_rows(matrices[basis], rank, industry)
    return Portfolio(
        probabilities=probabilities,
        class_index=class_index,
        loading=np.sqrt(correlation),
        factor_index=factor,
        factor_correlation=dependence.between,
        obligor_index=owner,
        losses=loans.values[np.arange(len(owner)), rank[owner], None] - loans.values,
        amount=exposures["amount"].to_numpy(),
        lgd=exposures["lgd"].to_numpy(),
        lgd_sd=exposures["lgd_sd"].to_numpy(),
        recovery_correlation=settings.recovery_correlation,
        obligor_ids=names,
    )


def simulated(
    book: Portfolio, settings: Settings, law: str | None = None, contributions: bool = False
) -> LossDistribution:
    return simulate(
        book,
        confidence=settings.confidence,
        scenarios=settings.scenarios,
        seed=settings.seed,
        law=law or settings.distribution,
        contributions=contributions,
        threads=settings.threads,
        cluster=settings.cluster,
    )


def transition_risk(night: Night) -> None:
    if night.loans is None or not night.matrices or night.dependence is None:
        raise Lacks("revalued exposures" if night.loans is None else "a matrix")
    settings, exposures = night.settings, night.results["exposures"]
    alike = all(night.dependence.industry.get(sector, 1) == 1 for sector in exposures["sector"].unique())
    for basis in night.matrices:
        for model in ("xtreme_t", "xtreme_i"):
            if model == "xtreme_t" or not alike:
                book = portfolio_of(night.loans, night.matrices, night.dependence, settings, model, basis)
                found = simulated(book, settings, contributions=night.pooled_from is None)
                tables = {"portfolio_risk": _risk(book, found, settings), "loss_distribution": _curve(found)}
                tables |= _contributions(exposures, found) if night.pooled_from is None else {}
            for name, table in tables.items():
                night.add(name, table.assign(model=_one(model, len(table)), basis=_one(basis, len(table))))
    exposures["asset_correlation"] = book.loading[book.obligor_index] ** 2
    for dimension, column in (("obligor", "obligor_id"), ("sector", "sector")):
        amounts = exposures.groupby(column, dropna=False)["exposure"].sum()
        night.add("concentration", [{"dimension": dimension, "parts": len(amounts)} | asdict(concentration(amounts))])


def _one(name: str, count: int) -> pd.Categorical:
    """A constant column that stays one byte a row when tables of millions of rows are joined."""
    names = ["pit", "ttc", "xtreme_i", "xtreme_t"]
    return pd.Categorical.from_codes(np.full(count, names.index(name), dtype=np.int8), names)


def _risk(book: Portfolio, found: LossDistribution, settings: Settings) -> pd.DataFrame:
    fixed = replace(book, lgd_sd=None, obligor_ids=None)
    exact, rows = moments(fixed), list[dict[str, Any]]()
    for place, level in enumerate(found.confidence):
        for method in ("monte_carlo", "historical"):
            index = risk_index(fixed, level, method=method, draws=settings.draws, seed=settings.seed, exact=exact)
            row = asdict(index) | {"method": method, "confidence": level, "exposure": book.amount.sum()}
            rows.append(row | {"scenarios": settings.draws if method == "monte_carlo" else np.nan})
        copula = {name: getattr(found, name)[place] for name in ("var", "cvar", "var_se", "cvar_se")}
        copula |= {"expected_loss": found.expected_loss, "stdev": found.stdev, "normal_var": ndtri(level) * found.stdev}
        copula |= {"economic_capital": copula["var"] - found.expected_loss, "scenarios": found.scenarios}
        rows.append(row | copula | {"method": "copula"})
    return pd.DataFrame(rows)


def _curve(found: LossDistribution) -> pd.DataFrame:
    losses = np.linspace(found.quantile(0.001), found.quantile(1 - (1 - max(found.confidence)) / 10), _CURVE_POINTS)
    return pd.DataFrame({"position": range(_CURVE_POINTS), "loss": losses, "exceedance": found.exceedance(losses)})


def _contributions(exposures: pd.DataFrame, found: LossDistribution) -> dict[str, pd.DataFrame]:
    assert found.cvar_contributions is not None
    shares = exposures[["exposure"]].assign(
        exposure_id=pd.Categorical(exposures["exposure_id"]),
        expected_loss=found.moments.expected_losses,
        stdev_contribution=found.moments.stdev_contributions,
    )
    each, groups = [], []
    for level, cvar in zip(found.confidence, found.cvar_contributions, strict=True):
        each.append(shares.assign(confidence=level, cvar_contribution=cvar))
        for dimension in ("sector", "grade", "portfolio"):
            summed = each[-1].groupby(exposures[dimension].fillna("(none)").rename("name"))[_SHARES].sum()
            groups.append(summed.reset_index().assign(confidence=level, dimension=dimension))
    return {"risk_contributions": pd.concat(each), "group_contributions": pd.concat(groups)}


def capital_buffers(night: Night) -> None:
    multiples, ratio = dict(night.multiples), night.settings.capital_ratio
    if "portfolio_risk" in night.results and "pit" in night.matrices:
        risk = night.results["portfolio_risk"]
        lead = risk[(risk["method"] == "copula") & (risk["confidence"] == night.settings.lead_confidence)]
        cvar = lead.set_index(["model", "basis"])["cvar"]
        multiples |= {
            (m, "copula"): cvar[m, "pit"] / cvar[m, "ttc"] for m in ("xtreme_t", "xtreme_i") if cvar[m, "ttc"] > 0
        }
    if not multiples:
        raise Lacks("distances to default, or risk on both bases")
    rows = [(*key, multiple, *capital_buffer(multiple, ratio)) for key, multiple in multiples.items()]
    night.add(
        "capital_buffers", pd.DataFrame(rows, columns=["model", "method", "multiple", "required_ratio", "buffer"])
    )
