"""The market's signal of the credit cycle, today and at each past year's end."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....dates import year_end
from ....models.outlook import cycle_signal
from ....settings import Settings
from ..given import Cycle, MarketSignal, ReadPrices
from ..outcome import Outcome, Skipped
from .firms import Firms, past_dd


@dataclass(frozen=True, eq=False)
class Signals(Outcome):
    """N^-1 of the firms' mean PD by Xtreme-S."""

    today: float
    past: pd.Series
    """By the year at whose end it stood, where enough firms were fitted."""
    v_cycle_signals: pd.DataFrame


def market_signals(
    firms: Firms | Skipped, cycle: Cycle, read_prices: ReadPrices, settings: Settings
) -> Signals | Skipped:
    """A past signal is fitted to that day's prices, balance sheets and curve, unless the cycle knows it already."""
    dd = pd.Series(dtype=np.float64) if isinstance(firms, Skipped) else firms.dd(settings)
    return signals_until(_signal_of(dd, settings), cycle, read_prices, settings)


def signals_until(today: MarketSignal, cycle: Cycle, read_prices: ReadPrices, settings: Settings) -> Signals | Skipped:
    """Today's, and that at the start of each year which has a shift."""
    if np.isnan(today.signal_value):
        needed = settings.min_signal_firms
        return Skipped(lacks=f"share prices and balance sheets of {needed} firms (it has {today.firms})")
    years = (cycle.shifts.index - 1).tolist()
    past = [cycle.known_signals.get(year) or signal_at(year, cycle, read_prices, settings) for year in years]
    rows = pd.DataFrame(past, pd.Index(years, dtype=np.int64, name="year"), MarketSignal._fields)
    return Signals(
        today=today.signal_value,
        past=rows["signal_value"].dropna(),
        v_cycle_signals=rows.reset_index().assign(currency=cycle.currency),
    )


def signal_at(year: int, cycle: Cycle, read_prices: ReadPrices, settings: Settings) -> MarketSignal:
    """At the end of the year."""
    batches = list(read_prices(year_end(year - 1), year_end(year)))
    if not batches:
        return MarketSignal(np.nan, firms=0)
    return _signal_of(past_dd(batches, cycle.market_on(year_end(year)), settings), settings)


def _signal_of(dd: pd.Series, settings: Settings) -> MarketSignal:
    """NaN with too few firms."""
    return MarketSignal(cycle_signal(dd) if len(dd) >= settings.min_signal_firms else np.nan, len(dd))
