"""Prices and balance sheets into each firm's asset values."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ....models.arrays import Floats
from ....models.structural import MertonFit, equity_risk, fit_merton
from ....models.structural.merton import kmv_default_point
from ....models.valuation import Curve
from ....settings import MethodSettings, Settings
from ....store.prices import PricePanel
from ...books import Book
from ...findings import Finding
from ..given import Market
from ..outcome import Outcome, Skipped
from .screening import exclusion_reasons, exclusion_rows, flag_rows, price_facts, price_series, suspect_data


@dataclass(frozen=True, eq=False)
class Firms(Outcome):
    """The firms that could be fitted. ``facts`` and ``fit`` have them in one order."""

    facts: pd.DataFrame
    """By obligor_id: the balance sheet used, sector, default_point, equity_value, last_day, equity_var, equity_cvar."""
    fit: MertonFit
    v_flags: pd.DataFrame
    v_exclusions: pd.DataFrame

    def dd(self, settings: MethodSettings) -> pd.Series:
        """By obligor_id: Xtreme-S's distance to default by the historical method."""
        return pd.Series(self.fit.cushion(settings.drift) / self.fit.asset_volatility, self.facts.index)


def asset_values(
    prices: PricePanel, market: Market, risk_free: Curve | None, book: Book, settings: Settings
) -> Firms | Skipped:
    """Merton's model, fitted to each firm's market value over the window (Allen, Powell and Singh 2016).

    A firm that cannot be fitted is excluded with its reason. The book only says whom to expect, and their sectors.
    """
    as_of = market.window.until
    prices = prices.between(*market.window)
    sheets = _known_sheets(market.balance_sheets, as_of, settings)
    lacking = []
    if prices.obligors.empty:
        lacking.append(f"prices in the year to {as_of}")
    if sheets.empty:
        lacking.append(f"balance sheets that are known and fresh on {as_of}")
    if lacking:
        return Skipped(lacks=" and ".join(lacking))

    everyone = prices.obligors.union(sheets.index).union(book.exposure.index).rename("obligor_id")
    facts = price_facts(prices).reindex(everyone).join(sheets)
    reasons = exclusion_reasons(facts, market.sample, as_of, settings)
    facts = facts[reasons == ""]
    facts["equity_value"] = facts["close"] * facts["shares_outstanding"]

    equity = equity_paths(prices, facts)
    yearly_rate = settings.fallback_rate if risk_free is None else risk_free.rate(1.0)
    continuous_rate = float(np.log1p(yearly_rate))
    fit = fit_merton(
        equity, facts["default_point"], continuous_rate, estimator=settings.merton_estimator, threads=settings.threads
    )
    reasons[facts.index[~fit.converged]] = "the Merton fit did not converge"
    exclusions = exclusion_rows("asset_values", reasons[reasons != ""], book.exposure)
    if not fit.converged.any():
        return Skipped(lacks="a firm with enough prices and a balance sheet; see v_exclusions", v_exclusions=exclusions)

    facts["equity_var"], facts["equity_cvar"] = equity_risk(equity, settings.tail_confidence)
    facts["sector"] = book.sectors.reindex(facts.index)
    facts = facts[fit.converged]
    flags = flag_rows(facts, market.balance_sheets)
    findings = []
    if risk_free is None:
        detail = f"There is no curve, so the Merton fit took r = {settings.fallback_rate:g}"
        findings.append(Finding("warning", "no_curve", detail))
    if len(flags):
        findings.append(suspect_data(flags))
    return Firms(facts, fit.select(fit.converged), v_flags=flags, v_exclusions=exclusions, findings=tuple(findings))


def equity_paths(prices: PricePanel, facts: pd.DataFrame) -> Floats:
    """Market values (firms, days): each firm's on its last day, carried to the other days by its adjusted close."""
    series = price_series(prices, prices.obligors.get_indexer(facts.index)).prices
    last_day = np.searchsorted(prices.days, facts["last_day"].to_numpy("datetime64[D]"))
    last_price = series[np.arange(len(facts)), last_day]
    series *= (facts["equity_value"].to_numpy() / last_price)[:, None]
    return series


def _known_sheets(sheets: pd.DataFrame, as_of: date, settings: MethodSettings) -> pd.DataFrame:
    """By obligor: its latest balance sheet that is public, and the default point that this gives."""
    usual_filing = sheets["period_end"] + pd.Timedelta(days=settings.filing_lag_days)
    sheets = sheets.assign(known=sheets["filed_on"].fillna(usual_filing))
    public = sheets[sheets["known"] <= pd.Timestamp(as_of)].sort_values(["period_end", "known"], kind="stable")
    latest = public.drop_duplicates("obligor_id", keep="last").set_index("obligor_id")
    default_point, rule = kmv_default_point(
        latest["current_liabilities"].to_numpy(),
        latest["long_term_debt"].to_numpy(),
        latest["total_liabilities"].to_numpy(),
        settings.bank_liability_share,
    )
    return latest.assign(default_point=default_point, default_point_rule=rule)
