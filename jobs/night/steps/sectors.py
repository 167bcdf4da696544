"""How sectors differ and move together: Xtreme-i's factors, loadings, and the correlations between factors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....errors import InputError
from ....ids import mapped, positions_among
from ....models.analytic import basel_correlation
from ....models.arrays import Floats, Integers
from ....models.transition import industry_factors
from ....models.transition.correlation import SectorCorrelations, sector_correlations
from ....models.transition.long_run import long_run_correlations
from ....settings import MethodSettings
from ...findings import Finding
from ..given import CorrelationRules
from ..outcome import Outcome, Skipped
from .firms import Firms
from .long_run import LongRun

MARKET = "(market)"


class Correlations(NamedTuple):
    """The copula's factors: one for each of some sectors, and last the market's, which serves everyone else."""

    sectors: pd.Index
    between: Floats
    """Their correlations, shape (sectors + 1, sectors + 1)."""
    within: Mapping[str, float]
    """The asset correlation of two firms in a sector, where it is known. Empty if the user has set a flat one."""
    rules: CorrelationRules

    def of_obligors(self, sector: pd.Series, ttc_pd: Floats) -> Floats:
        """Each obligor's asset correlation, plus what a stress adds, within 0 and 1.

        It is the first that exists of: the user's flat one, the user's for its sector, its sector's estimated one, and
        Basel's at its TTC PD.
        """
        own = mapped(sector, self.within)
        otherwise = basel_correlation(ttc_pd) if self.rules.flat is None else self.rules.flat
        return np.clip(np.where(np.isnan(own), otherwise, own) + self.rules.added, 0, 1)

    def of_sectors(self, sectors: pd.Index) -> Floats:
        """Each sector's asset correlation, or NaN where Basel's formula serves."""
        return np.array([self.within.get(sector, self.rules.flat) for sector in sectors], dtype=np.float64)

    def factor_index(self, sector: pd.Series) -> Integers:
        """Each obligor's row in ``between``."""
        own = positions_among(sector, self.sectors)
        market = len(self.sectors)
        return np.where(own >= 0, own, market)


@dataclass(frozen=True, eq=False)
class Dependence(Outcome):
    """What ties obligors together. Even with no priced firm there is one: a single factor, and Basel's formula."""

    one_year: Correlations
    long_run: Correlations
    """Between the same factors."""
    industry: Mapping[str, float]
    """Xtreme-i's factor by sector. Any other sector's is 1."""
    v_sector_factors: pd.DataFrame
    v_factor_correlations: pd.DataFrame

    def on_basis(self, basis: str) -> Correlations:
        """The copula's. One year's correlations move with the cycle, which the TTC basis is meant to look through."""
        return self.long_run if basis == "ttc" else self.one_year

    def industry_for(self, model: str) -> Mapping[str, float]:
        """The factors by sector that the model applies: Xtreme-T has none."""
        return {"xtreme_t": {}, "xtreme_i": self.industry}[model]


def sector_factors(
    firms: Firms | Skipped,
    long_fits: LongRun | Skipped,
    sectors: pd.Series,
    imported_factors: pd.Series,
    rules: CorrelationRules,
    settings: MethodSettings,
) -> Dependence:
    """Correlations and Xtreme-i's factors from the fitted firms, with the user's own in their place where given.

    The formulas are this product's own; see ``industry_factors`` and ``sector_correlations``.
    """
    known_sectors = set(sectors.unique())
    unknown = sorted(set(rules.within_sectors) - known_sectors)
    if unknown:
        raise InputError(f"sector_correlation names {unknown[0]!r}, but no obligor is in such a sector")
    findings = []
    unknown = sorted(set(imported_factors.index) - known_sectors)
    if unknown:
        detail = f"Imported factors name sectors with no obligor: {', '.join(unknown)}"
        findings.append(Finding("warning", "unknown_sector", detail))

    table = _sector_table(firms, settings)
    large_sectors = table.index[table["factor_source"] == "computed"]
    one_year_estimate = long_run_estimate = None
    if isinstance(firms, Firms) and isinstance(long_fits, LongRun) and len(large_sectors) and rules.flat is None:
        sector_of_firm = large_sectors.get_indexer(firms.facts["sector"])
        one_year_estimate = sector_correlations(firms.fit.returns, sector_of_firm)
        long_run_estimate = long_run_correlations(long_fits.returns, sector_of_firm)
    one_year = _with_user_rules(one_year_estimate, large_sectors, rules)
    long_run = _with_user_rules(long_run_estimate, large_sectors, rules)
    table = _with_imported_factors(table, imported_factors)
    if table.empty:
        lacks = "priced firms with sectors, so Xtreme-i equals Xtreme-T and correlations are Basel's or your own"
        no_rows = pd.DataFrame()
        return Dependence(
            one_year, long_run, industry={}, v_sector_factors=no_rows, v_factor_correlations=no_rows, lacks=lacks
        )

    table["asset_correlation"] = one_year.of_sectors(table.index)
    table["long_run_asset_correlation"] = long_run.of_sectors(table.index)
    names = [*one_year.sectors, MARKET]
    pairs = pd.MultiIndex.from_product([names, names], names=["sector", "other_sector"]).to_frame(index=False)
    return Dependence(
        one_year=one_year,
        long_run=long_run,
        industry=dict(table["factor"]),
        v_sector_factors=table.reset_index(),
        v_factor_correlations=pairs.assign(
            correlation=one_year.between.ravel(), long_run_correlation=long_run.between.ravel()
        ),
        findings=tuple(findings),
    )


def stored_correlations(sectors: pd.DataFrame, pairs: pd.DataFrame, rules: CorrelationRules) -> Correlations:
    """A run's long-run ones again, from its rows of v_sector_factors and v_factor_correlations."""
    if pairs.empty or rules.flat is not None:
        return _with_user_rules(None, pd.Index([]), rules)
    factors = sorted(set(pairs["sector"]) - {MARKET})
    between = pairs.pivot(index="sector", columns="other_sector", values="long_run_correlation")
    within = sectors.set_index("sector")["long_run_asset_correlation"].dropna()
    in_order = between.loc[[*factors, MARKET], [*factors, MARKET]].to_numpy()
    return Correlations(pd.Index(factors, dtype="str"), in_order, {**within, **rules.within_sectors}, rules)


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


def _with_user_rules(estimated: SectorCorrelations | None, sectors: pd.Index, rules: CorrelationRules) -> Correlations:
    """The correlations that were estimated for these sectors, if any were, overridden by the user's rules."""
    found = Correlations(pd.Index([], dtype="str"), between=np.ones((1, 1)), within={}, rules=rules)
    if rules.flat is not None:
        return found
    if estimated is not None:
        found = Correlations(sectors, estimated.factors, dict(zip(sectors, estimated.within, strict=True)), rules)

    within = {**found.within, **rules.within_sectors}
    if rules.between_factors is None:
        return found._replace(within=within)
    between = np.full((len(within) + 1, len(within) + 1), rules.between_factors)
    np.fill_diagonal(between, 1.0)
    return Correlations(pd.Index(sorted(within), dtype="str"), between, within, rules)


def _with_imported_factors(table: pd.DataFrame, imported: pd.Series) -> pd.DataFrame:
    if imported.empty:
        return table
    table = table.reindex(table.index.union(imported.index))
    return table.assign(
        obligors=table["obligors"].fillna(0),
        factor=imported.combine_first(table["factor"]),
        factor_source=np.where(table.index.isin(imported.index), "imported", table["factor_source"]),
    )
