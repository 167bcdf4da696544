"""How sectors differ and move together: Xtreme-i's factors, loadings, and the correlations between factors."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError
from ...models.analytic import basel_correlation
from ...models.arrays import Floats, Integers
from ...models.transition import industry_factors
from ...models.transition.correlation import sector_correlations
from ..night import Lacks, Night

MARKET = "(market)"


@dataclass(frozen=True, eq=False)
class Dependence:
    factors: pd.Index
    """The sectors that have a factor of their own, and last the market."""
    between: Floats
    within: dict[str, float]
    industry: dict[str, float]
    """Xtreme-i's factor by sector."""
    flat: float | None
    added: float

    def of(self, sector: pd.Series, ttc_pd: Floats) -> tuple[Floats, Integers]:
        """Each obligor's asset correlation and factor. Basel's formula serves where its sector gives none."""
        own = sector.map(self.within).to_numpy(np.float64)
        correlation = np.where(np.isnan(own), basel_correlation(ttc_pd) if self.flat is None else self.flat, own)
        return np.clip(correlation + self.added, 0, 1), self.factors.get_indexer(sector) % len(self.factors)


def sector_factors(night: Night) -> None:
    settings = night.settings
    for sector in set(settings.sector_correlation) - set(night.sectors):
        raise InputError(f"sector_correlation names {sector!r}, but no obligor is in such a sector")
    table = pd.DataFrame(index=pd.Index([], dtype="str", name="sector"))
    names, between, within = table.index, np.ones((1, 1)), {}
    if night.firms is not None and night.firms.table["sector"].notna().any():
        fit = night.firms.fit
        firms = night.firms.table.assign(dd=fit.cushion(settings.drift) / fit.asset_volatility)
        table = firms.groupby("sector").agg(
            obligors=("dd", "size"),
            equity_var=("equity_var", "mean"),
            equity_cvar=("equity_cvar", "mean"),
            median_dd=("dd", "median"),
        )
        large = table["obligors"] >= settings.min_sector_firms
        table["factor"] = industry_factors(
            table["equity_var"], table["median_dd"], table["obligors"], settings.min_sector_firms
        )
        table["factor_source"] = np.where(large, "computed", "too_few_firms")
        if large.any() and settings.asset_correlation is None:
            names = table.index[large]
            found = sector_correlations(fit.returns, names.get_indexer(firms["sector"]))
            between, within = found.factors, dict(zip(names, found.within, strict=True))
    if settings.asset_correlation is None:
        within |= settings.sector_correlation
        if settings.factor_correlation is not None:
            names = pd.Index(sorted(within), dtype="str")
            between = np.where(np.eye(len(names) + 1, dtype=bool), 1.0, settings.factor_correlation)
    given = night.inputs.read("sector_factors", night.as_of).groupby("sector")["factor"].last()
    if strangers := sorted(set(given.index) - set(night.sectors)):
        night.find(
            "warning", "unknown_sector", f"Imported factors name sectors with no obligor: {', '.join(strangers)}"
        )
    if len(given):
        table = table.reindex(table.index.union(given.index), columns=[*dict.fromkeys([*table, "obligors", "factor"])])
        table["factor_source"] = np.where(table.index.isin(given.index), "imported", table.get("factor_source", ""))
        table["factor"], table["obligors"] = given.combine_first(table["factor"]), table["obligors"].fillna(0)
    factors, industry = pd.Index([*names, MARKET]), dict(table["factor"]) if len(table) else {}
    night.dependence = Dependence(
        factors, between, within, industry, settings.asset_correlation, night.stress.correlation_add
    )
    if table.empty:
        raise Lacks("priced firms with sectors, so Xtreme-i equals Xtreme-T and correlations are Basel's or your own")
    correlations = [within.get(sector, settings.asset_correlation) for sector in table.index]
    night.add("sector_factors", table.assign(asset_correlation=np.array(correlations, dtype=np.float64)).reset_index())
    pairs = pd.DataFrame(between, factors.rename("sector"), factors.rename("other_sector"))
    night.add("factor_correlations", pairs.stack().rename("correlation").reset_index())
