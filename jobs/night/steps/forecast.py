"""The forecast of the year ahead."""

from dataclasses import dataclass, replace

import pandas as pd

from ....models.outlook.forecast import NoForecast, best_forecast, weaker_forecast
from ....settings import MethodSettings
from ...findings import Finding
from ...matrices import forecast_matrix
from ..given import Cycle, MatrixChoice
from ..outcome import Outcome, Skipped
from .signals import Signals


@dataclass(frozen=True, eq=False)
class Forecast(Outcome):
    """Where the credit cycle is expected to stand over the next year."""

    shift: float
    shift_se: float
    v_cycle_forecast: pd.DataFrame
    v_cycle_history: pd.DataFrame


def cycle_forecast(signals: Signals | Skipped, cycle: Cycle, settings: MethodSettings) -> Forecast | Skipped:
    """Each year's shift is regressed on the market's signal at its start, or else on the year before's shift."""
    if cycle.shifts.empty:
        return Skipped(lacks="yearly default rates or PIT matrices, from which to learn how the cycle moves")
    fewest_years = settings.min_forecast_years
    try:
        if isinstance(signals, Skipped):
            found = weaker_forecast(cycle.shifts, f"the run lacks {signals.lacks}", fewest_years, cycle.last_year)
        else:
            found = best_forecast(cycle.shifts, signals.past, signals.today, fewest_years, cycle.last_year)
    except NoForecast as reason:
        return Skipped(lacks=f"a longer history: {reason}")

    findings = []
    if found.why_not_dd:
        detail = f"The forecast rests on last year's shift, the weaker signal, because {found.why_not_dd}"
        findings.append(Finding("note", "weak_forecast", detail))
    fitted = found.history["shift"]
    if not fitted.min() <= found.shift <= fitted.max():
        detail = (
            f"The forecast shift of {found.shift:.2f} lies outside those of the {found.years} years that it was fitted "
            f"on, {fitted.min():.2f} to {fitted.max():.2f}"
        )
        findings.append(Finding("note", "extrapolated", detail))
    names = ("signal", "signal_value", "shift", "shift_se", "years", "intercept", "slope")
    return Forecast(
        shift=found.shift,
        shift_se=found.shift_se,
        v_cycle_forecast=pd.DataFrame([{name: getattr(found, name) for name in names}]),
        v_cycle_history=found.history,
        findings=tuple(findings),
    )


def with_forecast(choice: MatrixChoice | None, forecast: Forecast | Skipped) -> MatrixChoice | None:
    """The choice with the forecast basis too. A stress that names a year's matrix puts that on this basis as well."""
    if choice is None or isinstance(forecast, Skipped):
        return choice
    ahead = choice.stress_matrix or forecast_matrix(choice.long_run.matrix, forecast.shift, forecast.shift_se)
    return replace(choice, by_basis={**choice.by_basis, "forecast": ahead})
