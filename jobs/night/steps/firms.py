"""Prices and balance sheets into each firm's asset values."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....ids import is_among, looked_up, sorted_union
from ....models.structural import MertonFit, equity_risk
from ....models.structural.equity import EquityRisk
from ....models.structural.merton import kmv_default_point
from ....models.valuation import Curve
from ....settings import MethodSettings, Settings
from ....store.prices import PricePanel
from ...books import Book
from ...findings import Finding
from ..given import Market, PastMarket, ReadPrices
from ..outcome import Outcome, Skipped
from .fitting import equity_paths, fit_batches
from .screening import exclusion_reasons, exclusion_rows, flag_rows, price_facts, suspect_data, unpriced_reasons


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
        return _dd(self.facts, self.fit, settings)


class _WindowFit(NamedTuple):
    facts: pd.DataFrame
    """Of the firms whose fit converged."""
    fit: MertonFit
    reasons: pd.Series
    """By obligor_id: why each other priced firm has none."""


def asset_values(
    read_prices: ReadPrices, market: Market, risk_free: Curve | None, book: Book, settings: Settings
) -> Firms | Skipped:
    """Merton's model, fitted to each firm's market value over the window (Allen, Powell and Singh 2016).

    A firm that cannot be fitted is excluded with its reason. The book only says whom to expect, and their sectors.
    """
    as_of = market.window.until
    batches = list(read_prices(*market.window))
    sheets = _known_sheets(market.balance_sheets, as_of, settings)
    lacking = []
    if not batches:
        lacking.append(f"prices in the year to {as_of}")
    if sheets.empty:
        lacking.append(f"balance sheets that are known and fresh on {as_of}")
    if lacking:
        return Skipped(lacks=" and ".join(lacking))

    facts, fit, reasons = _fit_window(batches, sheets, market, risk_free, settings)
    known = sorted_union(sheets.index, book.exposure.index)
    unpriced = known[~is_among(known, sorted_union(facts.index, reasons.index))]
    reasons = pd.concat([reasons, unpriced_reasons(unpriced, market.sample)])
    exclusions = exclusion_rows("asset_values", reasons, book.exposure)
    if facts.empty:
        return Skipped(lacks="a firm with enough prices and a balance sheet; see v_exclusions", v_exclusions=exclusions)

    facts["equity_var"], facts["equity_cvar"] = _equity_risks(batches, facts, settings.tail_confidence)
    facts["sector"] = looked_up(facts.index, book.sectors)
    flags = flag_rows(facts, market.balance_sheets)
    findings = []
    if risk_free is None:
        detail = f"There is no curve, so the Merton fit took r = {settings.fallback_rate:g}"
        findings.append(Finding("warning", "no_curve", detail))
    if len(flags):
        findings.append(suspect_data(flags))
    return Firms(facts, fit, v_flags=flags, v_exclusions=exclusions, findings=tuple(findings))


def past_dd(batches: Sequence[PricePanel], then: PastMarket, settings: Settings) -> pd.Series:
    """``Firms.dd`` of an earlier day, from that day's prices, balance sheets and curve. It depends on no stored run."""
    sheets = _known_sheets(then.market.balance_sheets, then.market.window.until, settings)
    if not batches or sheets.empty:
        return pd.Series(dtype=np.float64)
    facts, fit, _ = _fit_window(batches, sheets, then.market, then.risk_free, settings)
    return _dd(facts, fit, settings)


def _dd(facts: pd.DataFrame, fit: MertonFit, settings: MethodSettings) -> pd.Series:
    return pd.Series(fit.cushion(settings.drift) / fit.asset_volatility, facts.index)


def _fit_window(
    batches: Sequence[PricePanel], sheets: pd.DataFrame, market: Market, risk_free: Curve | None, settings: Settings
) -> _WindowFit:
    """Screen the priced firms, and fit those that pass."""
    facts = pd.concat(map(price_facts, batches)).rename_axis("obligor_id").join(sheets)
    reasons = exclusion_reasons(facts, market.sample, market.window.until, settings)
    facts = facts[reasons == ""]
    facts["equity_value"] = facts["close"] * facts["shares_outstanding"]

    yearly_rate = settings.fallback_rate if risk_free is None else risk_free.rate(1.0)
    continuous_rate = float(np.log1p(yearly_rate))
    found = fit_batches(batches, facts, continuous_rate, settings)
    default_point = facts["default_point"].to_numpy(np.float64)
    returns = np.array(found.returns).reshape(len(facts), len(found.days))
    fit = MertonFit(default_point, found.asset_value, found.asset_volatility, returns, continuous_rate)
    reasons[facts.index[~fit.converged]] = "the Merton fit did not converge"
    return _WindowFit(facts[fit.converged], fit.select(fit.converged), reasons[reasons != ""])


def _equity_risks(batches: Sequence[PricePanel], facts: pd.DataFrame, confidence: float) -> EquityRisk:
    var, cvar = np.empty((2, len(facts)))
    for batch in batches:
        firms, equity = equity_paths(batch, facts)
        if len(firms):
            var[firms], cvar[firms] = equity_risk(equity, confidence)
    return EquityRisk(var, cvar)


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
