"""What earlier runs have stored of the cycle: the market signals that they fitted, and their forecasts."""

from dataclasses import replace

import pandas as pd

from ...builds import this_build
from ...dates import year_end
from ...store import Database, Inputs
from ...store.runs import Run, read_result, stored_signals
from .given import Cycle, MarketSignal
from .outcome import Skipped
from .recipe import Recipe
from .steps.forecast import Forecast
from .stress import Stress

_SIGNAL_INPUTS = ("prices", "balance_sheets", "curves")
"""All that a Merton fit reads."""


def with_known_signals(cycle: Cycle, inputs: Inputs, recipe: Recipe) -> Cycle:
    """The cycle with each past signal that would come out with the same bits if it were fitted again.

    That holds where the same code, libraries, settings and currency made it, and no load since has changed a price, a
    balance sheet or a curve dated up to its day. A replay takes none of them, and so checks that they did.
    """
    build = this_build()
    unstressed = replace(recipe, stress=Stress())
    stored = stored_signals(inputs.db, unstressed.fingerprint(), build, inputs.load_id)
    stored = stored[stored["currency"].fillna("") == (cycle.currency or "")].drop_duplicates("year", keep="last")
    known = {
        int(row.year): MarketSignal(float("nan") if pd.isna(row.signal_value) else row.signal_value, int(row.firms))
        for row in stored.itertuples()
        if not inputs.changed_since(int(row.last_load_id), until=year_end(int(row.year)), kinds=_SIGNAL_INPUTS)
    }
    return replace(cycle, known_signals=known)


def stored_forecast(db: Database, run: Run) -> Forecast | Skipped:
    """The forecast that the run reported."""
    rows = read_result(db, "cycle_forecast", run.run_id)
    if rows.empty:
        return Skipped(lacks="a forecast")
    return Forecast(rows["shift"].item(), rows["shift_se"].item(), rows, read_result(db, "cycle_history", run.run_id))
