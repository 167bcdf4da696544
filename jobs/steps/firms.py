"""Prices and balance sheets into each firm's asset values.

A firm that cannot be fitted is excluded, with the reason.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from ...models.arrays import Floats
from ...models.structural import MertonFit, equity_risk, fit_merton
from ...models.structural.equity import log_returns
from ...models.structural.merton import kmv_default_point
from ...store.prices import PricePanel
from ..night import Lacks, Night, years_before

_SPLITS = np.log([2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100])
_SPLIT_MARGIN = 0.04
# Market value over book assets, or failing those over liabilities, beyond which a unit is probably wrong.
_LOWEST_RATIO, _HIGHEST_OVER_ASSETS, _HIGHEST_OVER_DEBT = 0.004, 80, 400


@dataclass(frozen=True, eq=False)
class Firms:
    table: pd.DataFrame
    """By obligor_id: the balance sheet used, sector, default_point, equity_value, last_day and equity risk."""
    fit: MertonFit


def _known_sheets(night: Night) -> pd.DataFrame:
    """Each firm's latest balance sheet that is public and not stale."""
    settings = night.settings
    sheets = night.inputs.read("balance_sheets", night.as_of, night.as_of - timedelta(settings.balance_sheet_days))
    sheets["known"] = sheets["filed_on"].fillna(sheets["period_end"] + pd.Timedelta(days=settings.filing_lag_days))
    sheets = sheets[sheets["known"] <= pd.Timestamp(night.as_of)].sort_values(["period_end", "known"], kind="stable")
    sheets = sheets.drop_duplicates("obligor_id", keep="last").set_index("obligor_id")
    current, long_term, total = sheets[["current_liabilities", "long_term_debt", "total_liabilities"]].to_numpy().T
    sheets["default_point"], sheets["default_point_rule"] = kmv_default_point(
        current, long_term, total, settings.bank_liability_share
    )
    return sheets


def _series(panel: PricePanel, rows: np.ndarray) -> tuple[Floats, np.ndarray]:
    """Adjusted closes; or plain ones for a firm that lacks any, since a mix of the two would jump."""
    prices = panel.adjusted[rows]
    plain = (np.isnan(prices) & ~np.isnan(panel.close)[rows]).any(axis=1)
    partly = plain & ~np.isnan(prices).all(axis=1)
    prices[plain] = panel.close[rows[plain]]
    return prices, partly


def equity_paths(panel: PricePanel, firms: pd.DataFrame) -> Floats:
    """Each firm's market value on its last day, carried to the other days by its adjusted close."""
    prices, _ = _series(panel, panel.obligors.get_indexer(firms.index))
    anchor = prices[np.arange(len(firms)), np.searchsorted(panel.days, firms["last_day"].to_numpy("datetime64[D]"))]
    prices *= (firms["equity_value"].to_numpy() / anchor)[:, None]
    return prices


def _price_facts(panel: PricePanel) -> pd.DataFrame:
    prices, partly = _series(panel, np.arange(len(panel.obligors)))
    returns = np.nan_to_num(log_returns(prices), copy=False)
    known, each, final = ~np.isnan(prices), np.arange(len(prices)), prices.shape[1] - 1
    last, moved = final - known[:, ::-1].argmax(axis=1), final - (returns != 0)[:, ::-1].argmax(axis=1)
    largest = abs(returns).argmax(axis=1)
    facts = {"daily_returns": known.sum(axis=1) - 1, "last_day": panel.days[last], "close": panel.close[each, last]}
    facts |= {"last_move": panel.days[moved], "moves": (returns != 0).sum(axis=1), "partly_adjusted": partly}
    return pd.DataFrame(facts | {"jump": returns[each, largest], "jump_day": panel.days[largest]}, panel.obligors)


def one_year_rate(night: Night) -> float:
    """Continuously compounded."""
    return float(np.log1p(night.risk_free.rate(1.0) if night.risk_free else night.settings.fallback_rate))


def exclude(night: Night, step: str, reasons: pd.Series) -> None:
    exposure = night.exposure.reindex(reasons.index, fill_value=0.0).to_numpy()
    rows = {"step": step, "obligor_id": reasons.index, "reason": reasons.to_numpy(), "exposure": exposure}
    night.add("exclusions", pd.DataFrame(rows))


def asset_values(night: Night) -> None:
    settings, as_of = night.settings, night.as_of
    start = years_before(as_of, 1) if night.pooled_from is None else date(night.pooled_from - 1, 12, 31)
    night.inputs.hold_prices(
        *(night.benchmark_span or (min(start, years_before(as_of, settings.benchmark_years)), as_of))
    )
    panel, sheets = night.inputs.prices(start, as_of), _known_sheets(night)
    if not len(panel.obligors) or sheets.empty:
        lacking = [f"prices in the year to {as_of}"] * (not len(panel.obligors))
        raise Lacks(" and ".join(lacking + [f"balance sheets that are known and fresh on {as_of}"] * sheets.empty))
    night.dated["prices"] = panel.days[-1].item()
    everyone = panel.obligors.union(sheets.index).union(night.exposure.index).rename("obligor_id")
    firms = _price_facts(panel).reindex(everyone).join(sheets)
    oldest = pd.Timestamp(as_of - timedelta(settings.price_days))
    reasons = {
        "not in the constant sample": (night.sample is not None) & ~everyone.isin(night.sample or ()),
        "no prices in the window": firms["close"].isna(),
        f"fewer than {settings.min_returns} daily returns": firms["daily_returns"] < settings.min_returns,
        f"last price is more than {settings.price_days} days old": firms["last_day"] < oldest,
        "price is flat or halted": (firms["last_move"] < oldest) | (firms["moves"] < 0.1 * settings.min_returns),
        f"no balance sheet is known that is at most {settings.balance_sheet_days} days old": firms["known"].isna(),
        "balance sheet gives no liabilities": firms["default_point"].isna(),
        "no debt, so it cannot default in this model": firms["default_point"] == 0,
    }
    reason = pd.Series(np.select(list(reasons.values()), list(reasons), ""), everyone)
    firms = firms[reason == ""].assign(equity_value=lambda f: f["close"] * f["shares_outstanding"])
    equity = equity_paths(panel, firms)
    rate = one_year_rate(night)
    fit = fit_merton(
        equity, firms["default_point"], rate, estimator=settings.merton_estimator, threads=settings.threads
    )
    reason[firms.index[~fit.converged]] = "the Merton fit did not converge"
    exclude(night, "asset_values", reason[reason != ""])
    if not fit.converged.any():
        raise Lacks("a firm with enough prices and a balance sheet; see v_exclusions")
    if night.risk_free is None:
        night.find("warning", "no_curve", f"There is no curve, so the Merton fit took r = {settings.fallback_rate:g}")
    firms["equity_var"], firms["equity_cvar"] = equity_risk(equity, settings.tail_confidence)
    firms["sector"] = night.sectors.reindex(firms.index)
    night.firms = Firms(firms[fit.converged], fit.select(fit.converged))
    _flag(night, night.firms.table)


def _flag(night: Night, firms: pd.DataFrame) -> None:
    split = (abs(abs(firms["jump"].to_numpy())[:, None] - _SPLITS) < _SPLIT_MARGIN).any(axis=1)
    assets = firms["total_assets"].where(firms["total_assets"] > 0)
    ratio = firms["equity_value"] / assets.fillna(firms["default_point"])
    odd = (ratio < _LOWEST_RATIO) | (ratio > np.where(assets.isna(), _HIGHEST_OVER_DEBT, _HIGHEST_OVER_ASSETS))
    flags = [
        (row.Index, "possible_split", f"The price was multiplied by {np.exp(row.jump):.3f} on {row.jump_day:%Y-%m-%d}")
        for row in firms[split].itertuples()
    ]
    flags += [
        (name, "out_of_scale", f"Market value is {value:.3g} times the balance sheet; check units and the split basis")
        for name, value in ratio[odd].items()
    ]
    flags += [
        (name, "unadjusted_prices", "adj_close is missing on some days, so close was used throughout")
        for name in firms.index[firms["partly_adjusted"].astype(bool)]
    ]
    night.add("flags", pd.DataFrame(flags, columns=["obligor_id", "flag", "detail"]))
    if names := sorted({name for name, *_ in flags}):
        shown = ", ".join(names[:5]) + ", ..." * (len(names) > 5)
        night.find(
            "warning", "suspect_data", f"Prices or units look wrong for {len(names)} firms ({shown}); see v_flags"
        )
