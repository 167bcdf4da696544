"""Whether a firm's prices and balance sheet are fit to use: what excludes it, and what only looks wrong."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....ids import looked_up
from ....models.arrays import Floats
from ....models.structural.equity import log_returns
from ....settings import MethodSettings
from ....store.prices import PricePanel
from ...findings import Finding

_SPLIT_RATIOS = np.array([2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100])
_SPLIT_MARGIN = 0.04
"""A day's log return this near to a usual split's may be one."""
_LARGEST_MOVE = 3
"""A price that is multiplied or divided by more than this in a day may have changed its unit."""
_SHARE_JUMP = 1.8
"""A share count that is multiplied or divided by more than this between balance sheets may follow a split."""
_STEADY_AMOUNTS = ["current_liabilities", "total_liabilities", "total_assets"]
_UNIT_JUMP = 200
"""One of those that is this many times from its median over a firm's recent balance sheets is in another unit."""
_FEWEST_MOVES = 0.1
"""As a share of min_returns. A price that changes on fewer days is flat."""
# Market value over book assets, or failing those over the default point, beyond which a unit is probably wrong.
_LOWEST_RATIO = 0.004
_HIGHEST_OVER_ASSETS = 30
_HIGHEST_OVER_DEBT = 400
_FIRMS_NAMED = 5
_NOT_SAMPLED = "not in the constant sample"


class PriceSeries(NamedTuple):
    """The prices from which returns are taken."""

    prices: Floats
    """Shape (firms, days)."""
    partly_adjusted: np.ndarray
    """Whether each firm has adjusted closes on some days only."""


class _Flag(NamedTuple):
    obligor_id: str
    flag: str
    detail: str


def price_series(prices: PricePanel, firms: np.ndarray) -> PriceSeries:
    """Of the firms at these positions.

    They are adjusted closes; or plain ones for a firm that lacks any, since a mix of the two would jump.
    """
    series = prices.adjusted[firms]
    has_close = ~np.isnan(prices.close)[firms]
    lacks_some = (np.isnan(series) & has_close).any(axis=1)
    lacks_all = np.isnan(series).all(axis=1)
    series[lacks_some] = prices.close[firms[lacks_some]]
    return PriceSeries(series, partly_adjusted=lacks_some & ~lacks_all)


def price_facts(prices: PricePanel) -> pd.DataFrame:
    """By obligor: how many returns it has, its last price and last change of price, and its largest log return."""
    firms = np.arange(len(prices.obligors))
    series, partly_adjusted = price_series(prices, firms)
    returns = np.nan_to_num(log_returns(series), copy=False)
    known = ~np.isnan(series)
    moved = returns != 0
    last = _last_true(known)
    largest = abs(returns).argmax(axis=1)
    facts = {
        "daily_returns": known.sum(axis=1) - 1,
        "last_day": prices.days[last],
        "close": prices.close[firms, last],
        "last_move": prices.days[_last_true(moved)],
        "moves": moved.sum(axis=1),
        "partly_adjusted": partly_adjusted,
        "jump": returns[firms, largest],
        "jump_day": prices.days[largest],
    }
    return pd.DataFrame(facts, prices.obligors)


def _last_true(table: np.ndarray) -> np.ndarray:
    """Each row's last column that is true."""
    return table.shape[1] - 1 - table[:, ::-1].argmax(axis=1)


def exclusion_reasons(
    firms: pd.DataFrame, sample: tuple[str, ...] | None, as_of: date, settings: MethodSettings
) -> pd.Series:
    """The first reason that keeps each priced firm from a fit, or "". ``firms`` has its price facts and its sheet."""
    oldest = pd.Timestamp(as_of - timedelta(days=settings.price_days))
    flat = (firms["last_move"] < oldest) | (firms["moves"] < _FEWEST_MOVES * settings.min_returns)
    reasons = {
        _NOT_SAMPLED: np.zeros(len(firms), dtype=bool) if sample is None else ~firms.index.isin(sample),
        f"fewer than {settings.min_returns} daily returns": firms["daily_returns"] < settings.min_returns,
        f"last price is more than {settings.price_days} days old": firms["last_day"] < oldest,
        "price is flat or halted": flat,
        f"no balance sheet is known that is at most {settings.balance_sheet_days} days old": firms["known"].isna(),
        "balance sheet gives no liabilities": firms["default_point"].isna(),
        "no debt, so it cannot default in this model": firms["default_point"] == 0,
    }
    return pd.Series(np.select(list(reasons.values()), list(reasons), default=""), firms.index)


def unpriced_reasons(obligors: pd.Index, sample: tuple[str, ...] | None) -> pd.Series:
    """The same for obligors that have no price. They may be nearly all of a very large book."""
    reasons = pd.Series("no prices in the window", obligors)
    return reasons if sample is None else reasons.where(obligors.isin(sample), _NOT_SAMPLED)


def exclusion_rows(step: str, reasons: pd.Series, exposure: pd.Series) -> pd.DataFrame:
    """The rows of v_exclusions for these reasons by obligor. A firm outside the book has the exposure 0."""
    amounts = looked_up(reasons.index, exposure).fillna(0.0).to_numpy()
    return pd.DataFrame({"step": step, "obligor_id": reasons.index, "reason": reasons.array, "exposure": amounts})


def flag_rows(firms: pd.DataFrame, sheets: pd.DataFrame | None = None) -> pd.DataFrame:
    """The rows of v_flags: fitted firms whose prices, share count or market value look wrong.

    ``sheets`` are all the balance sheets of periods that have ended, filed or not. They change no figure.
    """
    flags = [*_price_flags(firms), *_scale_flags(firms)]
    if sheets is not None:
        flags += _share_flags(firms, sheets)
        flags += _unit_flags(firms, sheets)
    flags += _adjustment_flags(firms)
    return pd.DataFrame(flags, columns=_Flag._fields)


def _price_flags(firms: pd.DataFrame) -> Iterator[_Flag]:
    jump_size = abs(firms["jump"].to_numpy())
    like_a_split = (abs(jump_size[:, None] - np.log(_SPLIT_RATIOS)) < _SPLIT_MARGIN).any(axis=1)
    is_flagged = like_a_split | (jump_size > np.log(_LARGEST_MOVE))
    for firm in firms.assign(like_a_split=like_a_split)[is_flagged].itertuples():
        detail = f"The price was multiplied by {np.exp(firm.jump):.3f} on {firm.jump_day:%Y-%m-%d}"
        yield _Flag(firm.Index, "possible_split" if firm.like_a_split else "price_jump", detail)


def _scale_flags(firms: pd.DataFrame) -> Iterator[_Flag]:
    assets = firms["total_assets"].where(firms["total_assets"] > 0)
    ratio = firms["equity_value"] / assets.fillna(firms["default_point"])
    highest = np.where(assets.isna(), _HIGHEST_OVER_DEBT, _HIGHEST_OVER_ASSETS)
    for name, value in ratio[(ratio < _LOWEST_RATIO) | (ratio > highest)].items():
        detail = f"Market value is {value:.3g} times the balance sheet; check units and the split basis"
        yield _Flag(name, "out_of_scale", detail)


def _share_flags(firms: pd.DataFrame, sheets: pd.DataFrame) -> Iterator[_Flag]:
    """The market value is the last close times a share count that a later balance sheet shows to be out of date."""
    latest = sheets.sort_values("period_end", kind="stable").drop_duplicates("obligor_id", keep="last")
    later = latest.set_index("obligor_id").reindex(firms.index)
    ratio = later["shares_outstanding"] / firms["shares_outstanding"]
    jumps = (later["period_end"] > firms["period_end"]) & (abs(np.log(ratio)) > np.log(_SHARE_JUMP))
    for name, value in ratio[jumps].items():
        detail = (
            f"The share count jumps to {value:.3g} times the one used by {later.at[name, 'period_end']:%Y-%m-%d}; "
            "check the split basis"
        )
        yield _Flag(name, "share_count_jump", detail)


def _unit_flags(firms: pd.DataFrame, sheets: pd.DataFrame) -> Iterator[_Flag]:
    """The balance sheet in use has an amount far from the firm's usual one, as when one quarter is in millions."""
    amounts = sheets.reindex(columns=_STEADY_AMOUNTS).astype(float)
    usual = amounts.where(amounts > 0).groupby(sheets["obligor_id"]).median().reindex(firms.index)
    used = firms.reindex(columns=_STEADY_AMOUNTS).astype(float)
    is_odd = abs(np.log(used.where(used > 0) / usual)) > np.log(_UNIT_JUMP)
    for name, column in is_odd[is_odd.any(axis=1)].idxmax(axis=1).items():
        detail = (
            f"Its {column} is {used.at[name, column]:,.0f} at {firms.at[name, 'period_end']:%Y-%m-%d}, and usually "
            f"{usual.at[name, column]:,.0f}; check that period's unit"
        )
        yield _Flag(name, "odd_balance_sheet", detail)


def _adjustment_flags(firms: pd.DataFrame) -> Iterator[_Flag]:
    for name in firms.index[firms["partly_adjusted"].astype(bool)]:
        yield _Flag(name, "unadjusted_prices", "adj_close is missing on some days, so close was used throughout")


def suspect_data(flags: pd.DataFrame) -> Finding:
    """The warning that sums up one or more flags."""
    names = sorted(set(flags["obligor_id"]))
    count = "1 firm" if len(names) == 1 else f"{len(names)} firms"
    listed = ", ".join(names[:_FIRMS_NAMED])
    if len(names) > _FIRMS_NAMED:
        listed += ", ..."
    return Finding("warning", "suspect_data", f"Prices or units look wrong for {count} ({listed}); see v_flags")
