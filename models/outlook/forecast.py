"""Next year's place in the credit cycle, from today's distances to default. The method is this product's own."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from ...arguments import as_list, as_number, as_numbers
from ...errors import InputError
from ...ratings import TransitionMatrix
from ...ratings.cycle import fitted_shift
from ...ratings.matrix import check_matrix
from ...wording import counted
from ..book.conventions import PERSISTENCE
from .paths import Outlook
from .regression import can_be_fitted, least_squares

FEWEST_YEARS = 5
ByYear: TypeAlias = pd.Series | Mapping[int, float]
Signal = Literal["dd", "last_shift"]


class NoForecast(InputError):
    """The history cannot support a forecast."""


@dataclass(frozen=True, eq=False)
class CycleForecast:
    """shift = intercept + slope x signal_value. A positive shift is a worse year than the average."""

    signal: Signal
    signal_value: float
    shift: float
    shift_se: float
    """The regression's standard error of prediction."""
    intercept: float
    slope: float
    history: pd.DataFrame
    """What was fitted: each year, the signal_value at its start, and its shift."""
    why_not_dd: str | None = None
    """Why the weaker signal serves, if it does."""

    @property
    def years(self) -> int:
        """How many were fitted."""
        return len(self.history)

    def outlook(self, matrix: TransitionMatrix, persistence: float = PERSISTENCE) -> Outlook:
        """The years ahead on this TTC matrix."""
        return Outlook(matrix, [self.shift], [self.shift_se], persistence)


def cycle_signal(dd: ArrayLike) -> float:
    """N^-1 of the mean of N(-DD) over a market's firms. The weakest firms decide it."""
    distances = as_list("dd", dd, of="firm")
    if len(distances) == 0 or not np.isfinite(distances).all():
        raise InputError("dd must hold a finite distance to default for each of one or more firms")
    # In logarithms, since N(-DD) of a safe firm is too small for a float.
    return float(ndtri_exp(logsumexp(log_ndtr(-distances)) - np.log(len(distances))))


def yearly_shifts(matrix: TransitionMatrix, default_rates: pd.DataFrame) -> pd.Series:
    """By year: the shift of a TTC matrix's thresholds that best fits that year's default rates.

    ``default_rates`` has the columns year, rating, default_rate and, optionally, obligors. A year without a single
    default has no such shift, and is left out.
    """
    check_matrix(matrix)
    if not {"year", "rating", "default_rate"} <= set(default_rates):
        raise InputError("default_rates needs the columns year, rating and default_rate")
    rates = as_numbers("default_rate", default_rates["default_rate"])
    if not ((rates >= 0) & (rates <= 1)).all():
        raise InputError("each default_rate must be a fraction from 0 to 1; divide percentages by 100")
    if default_rates["year"].isna().any():
        raise InputError("a row of default_rates has no year")
    if "obligors" in default_rates and (as_numbers("obligors", default_rates["obligors"]) < 0).any():
        raise InputError("a row of default_rates has a negative number of obligors")
    shifts = {int(year): fitted_shift(matrix, rows) for year, rows in default_rates.groupby("year")}
    return by_year("shifts", shifts).rename("shift")


def forecast_cycle(
    shifts: ByYear, signals: ByYear | None = None, signal: float | None = None, *, fewest_years: int = FEWEST_YEARS
) -> CycleForecast:
    """Regress each year's shift on the signal at the end of the year before, and predict from today's ``signal``.

    ``shifts`` are of the years that have ended, and ``signals`` has the ``cycle_signal`` at each year's end. Without
    them, or if they give no rising line, the latest year's shift is the signal, and ``why_not_dd`` says so.
    """
    if (signals is None) != (signal is None):
        raise InputError("give both the past signals and today's signal, or neither")
    past_shifts = by_year("shifts", shifts)
    if signals is None:
        return weaker_forecast(past_shifts, "no distances to default were given", fewest_years)
    return best_forecast(past_shifts, by_year("signals", signals), as_number("signal", signal), fewest_years)


def best_forecast(
    shifts: pd.Series, signals: pd.Series, today: float, fewest_years: int, last_year: int | None = None
) -> CycleForecast:
    """From the market's signal if a weaker market has gone with a worse year, and else the ``weaker_forecast``."""
    try:
        forecast = _fitted("dd", shifts, signals, today, fewest_years, why_not_dd=None)
    except NoForecast as reason:
        return weaker_forecast(shifts, str(reason), fewest_years, last_year)
    if forecast.slope > 0:
        return forecast
    why_not_dd = (
        f"in {counted(forecast.years, 'year')} a weaker market did not come before more defaults "
        f"(the slope is {forecast.slope:.2f})"
    )
    return weaker_forecast(shifts, why_not_dd, fewest_years, last_year)


def weaker_forecast(
    shifts: pd.Series, why_not_dd: str, fewest_years: int, last_year: int | None = None
) -> CycleForecast:
    """From the last of ``shifts``, which must be that of ``last_year`` if the caller knows which has just ended."""
    if last_year is not None and last_year not in shifts.index:
        raise NoForecast(f"{why_not_dd}; and {last_year} has no default rates or matrix to give its shift")
    latest = shifts.iloc[-1] if len(shifts) else np.nan
    return _fitted("last_shift", shifts, shifts, latest, fewest_years, why_not_dd)


def by_year(name: str, values: pd.Series | Mapping[int, float | None]) -> pd.Series:
    """In order of year, without the years whose value is missing."""
    series = pd.Series(values, dtype=np.float64).dropna()
    is_by_year = pd.api.types.is_integer_dtype(series.index) and series.index.is_unique and series.index.min() >= 1800
    if len(series) and not (is_by_year and np.isfinite(series).all()):
        raise InputError(f"{name} must have one finite value for each calendar year, such as {{2008: 0.12}}")
    return series.set_axis(series.index.astype(np.int64)).sort_index().rename_axis("year")


def _fitted(
    signal: Signal, shifts: pd.Series, signals: pd.Series, today: float, fewest_years: int, why_not_dd: str | None
) -> CycleForecast:
    at_start_of_year = signals.set_axis(signals.index + 1)
    history = pd.DataFrame({"signal_value": at_start_of_year, "shift": shifts}).dropna()
    needed = max(fewest_years, 3)  # a line through two points has no error
    what = "a signal from share prices at its start" if signal == "dd" else "one for the year before"
    if len(history) < needed:
        raise NoForecast(f"too few years have a shift and {what}: {len(history)}, where {needed} are needed")
    x = history[["signal_value"]].to_numpy()
    if not can_be_fitted(x):
        raise NoForecast("the signal is the same in every year")
    line = least_squares(x, history["shift"].to_numpy())
    now = np.array([[today]])
    return CycleForecast(
        signal=signal,
        signal_value=float(today),
        shift=line.predict(now).item(),
        shift_se=line.prediction_se(now).item(),
        intercept=line.intercept,
        slope=line.slopes.item(),
        history=history.rename_axis("year").reset_index(),
        why_not_dd=why_not_dd,
    )
