"""Merton's fit over a span, a batch of firms at a time, so that only the assets' returns outlast each batch."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....models.arrays import Floats, Integers
from ....models.cluster import mapper
from ....models.structural import MertonFit, fit_merton
from ....models.structural.merton import Estimator
from ....settings import Settings
from ....store.prices import PricePanel
from .screening import price_series


class SpanFit(NamedTuple):
    """As ``MertonFit``, with an entry for each row of the facts. One that has no fit has only NaN."""

    asset_value: Floats
    asset_volatility: Floats
    mean_return: Floats
    returns: list[Floats]
    """A row (days,) for each firm. As one array they would be in memory twice while it was made."""
    days: np.ndarray
    """On which any firm traded, whether or not it was fitted."""


class EquityPaths(NamedTuple):
    """Market values."""

    firms: Integers
    """Positions in the facts."""
    equity: Floats
    """(firms, days)"""


class _Batch(NamedTuple):
    firms: Integers
    days: np.ndarray
    equity: Floats
    default_point: Floats


class _FittedBatch(NamedTuple):
    firms: Integers
    days: np.ndarray
    fit: MertonFit


def fit_batches(batches: Iterable[PricePanel], facts: pd.DataFrame, rate: float, settings: Settings) -> SpanFit:
    """``facts`` has, by obligor_id, the default_point, last_day and equity_value of the firms to fit.

    No figure depends on how the firms are parted into batches.
    """
    with mapper(settings.threads, settings.cluster) as run:
        fitted = list(run(_fit_merton_batch, (rate, settings.merton_estimator), _to_fit(batches, facts)))

    days = np.unique(np.concatenate([np.zeros(0, "datetime64[D]"), *(batch.days for batch in fitted)]))
    asset_value = np.full(len(facts), np.nan)
    asset_volatility = np.full(len(facts), np.nan)
    mean_return = np.full(len(facts), np.nan)
    no_returns = np.full(len(days), np.nan)  # shared by the firms that have no fit, and never written
    returns = [no_returns] * len(facts)
    while fitted:  # each batch is let go as it is taken, in case it has to be copied
        batch = fitted.pop()
        fit = _on_days(batch, days)
        asset_value[batch.firms] = fit.asset_value
        asset_volatility[batch.firms] = fit.asset_volatility
        mean_return[batch.firms] = fit.mean_return
        for firm, row in zip(batch.firms, fit.returns, strict=True):
            returns[firm] = row
    return SpanFit(asset_value, asset_volatility, mean_return, returns, days)


def equity_paths(prices: PricePanel, facts: pd.DataFrame) -> EquityPaths:
    """Of the panel's firms that have facts: each one's value on its last day, carried to other days by its price."""
    position = facts.index.get_indexer(prices.obligors)
    firms = position[position >= 0]
    series = price_series(prices, np.flatnonzero(position >= 0)).prices
    last_day = np.searchsorted(prices.days, facts["last_day"].to_numpy()[firms].astype("datetime64[D]"))
    last_price = series[np.arange(len(firms)), last_day]
    series *= (facts["equity_value"].to_numpy()[firms] / last_price)[:, None]
    return EquityPaths(firms, series)


def _to_fit(batches: Iterable[PricePanel], facts: pd.DataFrame) -> Iterator[_Batch]:
    default_point = facts["default_point"].to_numpy()
    for prices in batches:
        firms, equity = equity_paths(prices, facts)
        yield _Batch(firms, prices.days, equity, default_point[firms])


def _fit_merton_batch(method: tuple[float, Estimator], batch: _Batch) -> _FittedBatch:
    rate, estimator = method
    fit = fit_merton(batch.equity, batch.default_point, rate, estimator=estimator, threads=1)
    return _FittedBatch(batch.firms, batch.days, fit)


def _on_days(batch: _FittedBatch, days: np.ndarray) -> MertonFit:
    """Its fit with a column for each of these days, which include its own."""
    if len(batch.days) == len(days):
        return batch.fit
    returns = np.full((len(batch.firms), len(days)), np.nan)
    returns[:, np.searchsorted(days, batch.days)] = batch.fit.returns
    return replace(batch.fit, returns=returns)
