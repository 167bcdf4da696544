"""The years ahead: a forecast of the credit cycle, the link from economic scenarios to it, and early warnings."""

from .forecast import CycleForecast, cycle_signal, forecast_cycle, yearly_shifts
from .link import Link, fit_link
from .paths import Outlook
from .warning import early_warning

__all__ = [
    "CycleForecast",
    "Link",
    "Outlook",
    "cycle_signal",
    "early_warning",
    "fit_link",
    "forecast_cycle",
    "yearly_shifts",
]
