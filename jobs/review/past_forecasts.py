"""The forecast that each past year end's inputs give, and how it scored."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...dates import year_end
from ...models import backtest as scoring
from ...ratings import TransitionMatrix
from ...settings import Settings
from ...store import Inputs
from ..books import read_book
from ..matrices import Matrices, shift_between, shift_from
from ..night.cycle import with_known_signals
from ..night.given import MarketSignal
from ..night.outcome import Skipped
from ..night.reading import read_cycle
from ..night.recipe import Recipe
from ..night.steps.forecast import Forecast, cycle_forecast
from ..night.steps.signals import signal_at, signals_until


class PastForecasts:
    """Makes each as the night of that day does. A year end's signal is fitted once."""

    def __init__(self, inputs: Inputs, settings: Settings) -> None:
        self._inputs, self._settings = inputs, settings
        self._signals: dict[str | None, dict[int, MarketSignal]] = {}
        """By reporting currency, and then by year."""

    def made_at_end_of(self, year: int, usable: Matrices) -> Forecast | Skipped:
        """``usable`` are the matrices of that day."""
        inputs, settings, recipe = self._inputs, self._settings, Recipe(self._settings, year_end(year))
        book = read_book(inputs, recipe.as_of, settings.currency)
        cycle = with_known_signals(read_cycle(inputs, recipe, usable, book.rates.base), inputs, recipe)
        known = self._signals.setdefault(cycle.currency, dict(cycle.known_signals))
        if year not in known:
            known[year] = signal_at(year, cycle, inputs.price_batches, settings)
        signals = signals_until(known[year], replace(cycle, known_signals=known), inputs.price_batches, settings)
        if not isinstance(signals, Skipped):
            for row in signals.v_cycle_signals.itertuples():
                known[row.year] = MarketSignal(row.signal_value, row.firms)
        return cycle_forecast(signals, cycle, settings)


def realised_shift(year: int, at_start: Matrices, at_end: Matrices) -> float:
    """The year's shift from the TTC matrix that its forecasts were made on. NaN if it has none."""
    if year not in at_end.pit or at_start.ttc is None or at_end.ttc is None:
        return np.nan
    own = at_end.pit[year]
    if own.shift is not None and np.array_equal(at_start.ttc.matrix.probabilities, at_end.ttc.matrix.probabilities):
        return own.shift
    shift = shift_between(at_start.ttc.matrix, own.matrix)
    return np.nan if shift is None else shift


def cycle_rows(
    matrices: dict[str, TransitionMatrix], usable: Matrices, forecast: Forecast | Skipped, default_rates: pd.DataFrame
) -> pd.DataFrame:
    """One year's rows of v_cycle_backtest, but for the realised shift.

    ``default_rates`` are the year's. They count as net of withdrawals if they have the column withdrawn.
    """
    assert usable.ttc is not None
    long_run = usable.ttc.matrix
    rows = [{"basis": "ttc", "shift": 0.0}]
    if usable.latest_pit is not None:
        rows.append({"basis": "pit", "shift": shift_from(long_run, usable.latest_pit)})
    if isinstance(forecast, Forecast):
        rows.append({"basis": "forecast", **forecast.v_cycle_forecast.iloc[0]})
    table = pd.DataFrame(rows)
    weighing = replace(long_run, withdrawn=None) if "withdrawn" in default_rates else long_run
    table["log_likelihood"] = [
        scoring.log_likelihood(matrices[basis], weighing, default_rates) for basis in table["basis"]
    ]
    return table
