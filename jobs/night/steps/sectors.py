"""How sectors differ and move together: Xtreme-i's factors, loadings, and the correlations between factors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....errors import InputError
from ....models.analytic import basel_correlation
from ....models.arrays import Floats, Integers
from ....models.transition import industry_factors
from ....models.transition.correlation import sector_correlations
from ....settings import MethodSettings
from ...findings import Finding
from ..given import CorrelationRules
from ..outcome import Outcome, Skipped
from .firms import Firms

MARKET = "(market)"


class Factors(NamedTuple):
    """The copula's factors: one for each of some sectors, and last the market's, which serves everyone else."""

    sectors: pd.Index
    between: Floats
    """Their correlations, shape (sectors + 1, sectors + 1)."""
    within: Mapping[str, float]
    """The asset correlation of two firms in a sector, where it is known. Empty if the user has set a flat one."""


@dataclass(frozen=True, eq=False)
class Dependence(Outcome):
    """What ties obligors together. Even with no priced firm there is one: a single factor, and Basel's formula."""

    factors: Factors
    rules: CorrelationRules
    industry: Mapping[str, float]
    """Xtreme-i's factor by sector. Any other sector's is 1."""
    v_sector_factors: pd.DataFrame
    v_factor_correlations: pd.DataFrame

    def asset_correlation(self, sector: pd.Series, ttc_pd: Floats) -> Floats:
        """Each obligor's, plus what a stress adds, within 0 and 1.

        It is the first that exists of: the user's flat one, the user's for its sector, its sector's estimated one, and
        Basel's at its TTC PD.
        """
        own = sector.map(self.factors.within).to_numpy(np.float64)
        otherwise = basel_correlation(ttc_pd) if self.rules.flat is None else self.rules.flat
        return np.clip(np.where(np.isnan(own), otherwise, own) + self.rules.added, 0, 1)

    def industry_for(self, model: str) -> Mapping[str, float]:
        """The factors by sector that the model applies: Xtreme-T has none."""
        return {"xtreme_t": {}, "xtreme_i": self.industry}[model]

    def factor_index(self, sector: pd.Series) -> Integers:
        """Each obligor's row in ``factors.between``."""
        own = self.factors.sectors.get_indexer(sector)
        market = len(self.factors.sectors)
        return np.where(own >= 0, own, market)


def sector_factors(
    firms: Firms | Skipped,
    sectors: pd.Series,
    imported_factors: pd.Series,
    rules: CorrelationRules,
    settings: MethodSettings,
) -> Dependence:
    """Correlations and Xtreme-i's factors from the fitted firms, with the user's own in their place where given.

    The formulas are this product's own; see ``industry_factors`` and ``sector_correlations``.
    """
    known_sectors = set(sectors)
    unknown = sorted(set(rules.within_sectors) - known_sectors)
    if unknown:
        raise InputError(f"sector_correlation names {unknown[0]!r}, but no obligor is in such a sector")
    findings = []
    unknown = sorted(set(imported_factors.index) - known_sectors)
    if unknown:
        detail = f"Imported factors name sectors with no obligor: {', '.join(unknown)}"
        findings.append(Finding("warning", "unknown_sector", detail))

    table = _sector_table(firms, settings)
    factors = _factors(firms, table.index[table["factor_source"] == "computed"], rules)
    table = _with_imported_factors(table, imported_factors)
    if table.empty:
        lacks = "priced firms with sectors, so Xtreme-i equals Xtreme-T and correlations are Basel's or your own"
        no_rows = pd.DataFrame()
        return Dependence(
            factors, rules, industry={}, v_sector_factors=no_rows, v_factor_correlations=no_rows, lacks=lacks
        )

    correlations = [factors.within.get(sector, rules.flat) for sector in table.index]
    table["asset_correlation"] = np.array(correlations, dtype=np.float64)
    names = pd.Index([*factors.sectors, MARKET])
    pairs = pd.DataFrame(factors.between, index=names.rename("sector"), columns=names.rename("other_sector"))
    return Dependence(
        factors=factors,
        rules=rules,
        industry=dict(table["factor"]),
        v_sector_factors=table.reset_index(),
        v_factor_correlations=pairs.stack().rename("correlation").reset_index(),
        findings=tuple(findings),
    )


def _sector_table(firms: Firms | Skipped, settings: MethodSettings) -> pd.DataFrame:
    """By sector: its fitted firms' number, market risk and median DD, and the Xtreme-i factor that these give."""
    if isinstance(firms, Skipped) or firms.facts["sector"].isna().all():
        no_sectors = pd.Index([], dtype="str", name="sector")
        return pd.DataFrame({"obligors": 0, "factor": 1.0, "factor_source": ""}, index=no_sectors)
    dd = firms.fit.cushion(settings.drift) / firms.fit.asset_volatility
    by_sector = firms.facts.assign(dd=dd).groupby("sector")
    table = by_sector.agg(
        obligors=("dd", "size"),
        equity_var=("equity_var", "mean"),
        equity_cvar=("equity_cvar", "mean"),
        median_dd=("dd", "median"),
    )
    fewest = settings.min_sector_firms
    table["factor"] = industry_factors(table["equity_var"], table["median_dd"], table["obligors"], fewest)
    table["factor_source"] = np.where(table["obligors"] >= fewest, "computed", "too_few_firms")
    return table


def _factors(firms: Firms | Skipped, large_sectors: pd.Index, rules: CorrelationRules) -> Factors:
    """Estimated for the sectors with enough firms, and then overridden by the user's rules."""
    factors = Factors(sectors=pd.Index([], dtype="str"), between=np.ones((1, 1)), within={})
    if rules.flat is not None:
        return factors
    if isinstance(firms, Firms) and len(large_sectors):
        found = sector_correlations(firms.fit.returns, large_sectors.get_indexer(firms.facts["sector"]))
        factors = Factors(large_sectors, found.factors, dict(zip(large_sectors, found.within, strict=True)))

    within = {**factors.within, **rules.within_sectors}
    if rules.between_factors is None:
        return Factors(factors.sectors, factors.between, within)
    between = np.full((len(within) + 1, len(within) + 1), rules.between_factors)
    np.fill_diagonal(between, 1.0)
    return Factors(pd.Index(sorted(within), dtype="str"), between, within)


def _with_imported_factors(table: pd.DataFrame, imported: pd.Series) -> pd.DataFrame:
    if imported.empty:
        return table
    table = table.reindex(table.index.union(imported.index))
    return table.assign(
        obligors=table["obligors"].fillna(0),
        factor=imported.combine_first(table["factor"]),
        factor_source=np.where(table.index.isin(imported.index), "imported", table["factor_source"]),
    )
