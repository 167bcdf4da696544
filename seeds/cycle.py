"""The credit cycle that the synthetic book follows, fitted to the published default rates."""

import numpy as np
import pandas as pd

from ..models.arrays import Floats
from ..ratings import TransitionMatrix
from ..ratings.cycle import fitted_shift
from . import published

_LAST_PUBLISHED_YEAR = max(published.DEFAULT_RATES)
_AVERAGE_SHIFT = -0.1  # about the mean of the fitted shifts from 2000 to 2012


def _average_matrix() -> TransitionMatrix:
    return TransitionMatrix.from_rows(list(published.MATRIX.values()))


def shift_of_year(year: int) -> float:
    """How far the matrix's thresholds must move towards default to give the year's default rates, in stdevs."""
    default_rates = published.DEFAULT_RATES[min(year, _LAST_PUBLISHED_YEAR)]
    observed = pd.DataFrame({"rating": published.GRADES, "default_rate": default_rates})
    return fitted_shift(_average_matrix(), observed) or 0.0


def matrix_of_year(year: int) -> TransitionMatrix:
    """The CreditMetrics matrix, shifted to the year's published default rates."""
    return _average_matrix().shifted(shift_of_year(year))


def market_stress(days: pd.DatetimeIndex) -> Floats:
    """The cycle on each day as markets see it, half a year before the defaults that it brings.

    It is in stdevs: 0 is an average year, and more is worse. A year's own value falls on its first day.
    """
    years = np.arange(days[0].year, days[-1].year + 2)
    stress_by_year = [shift_of_year(year) - _AVERAGE_SHIFT for year in years]
    return np.interp(days.year + days.day_of_year / 366, years, stress_by_year)
