"""The movement of the allowance since an earlier run, whose loans are measured again from the inputs that it had."""

import pandas as pd

from ...errors import InputError
from ...models.allowances import Allowances, allowance_movement
from ...models.book.causes import CAUSES
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, read_result, reporting_currency_of
from .outcome import Skipped
from .reading import read_night
from .recipe import Recipe
from .steps.allowances import credit_allowances
from .steps.forecast import Forecast, with_forecast
from .steps.grades import composite_ratings
from .steps.matrices import transition_matrices
from .steps.reconciliation import book_reconciliation
from .steps.scenarios import scenario_paths

_ROUNDING = 1e-10


def has_allowances(db: Database, run: Run) -> bool:
    """Whether the run stored any. Pruning keeps their totals."""
    return not read_result(db, "allowance_outlooks", run.run_id).empty


def movement_between(
    db: Database, earlier: Run, now: Allowances, currency: str | None, today: Settings, later: Run | None = None
) -> pd.DataFrame:
    """The rows of v_allowance_movements, from the allowance that the earlier run stored to ``now``.

    If ``now`` is a ``later`` run's measured again, they end at what that stored. Where this build measures a stored
    run's loans differently, the difference counts under the cause method.
    """
    earlier_currency = reporting_currency_of(db, earlier.run_id)
    if currency and earlier_currency and currency != earlier_currency:
        raise InputError(f"run {earlier.run_id} is in {earlier_currency}, and the later one in {currency}")
    then = allowances_of(db, earlier, today)
    parts = [_change_of_method(db, earlier, then), allowance_movement(then, now)]
    if later is not None:
        at_end = _change_of_method(db, later, now)
        parts.append(at_end.assign(amount=-at_end["amount"]))
    rows = pd.concat(parts, ignore_index=True)
    sums = rows.groupby([pd.Categorical(rows["cause"], CAUSES), "stage"], observed=True)["amount"].sum()
    lines = sums.rename_axis(["cause", "stage"]).reset_index().astype({"cause": "str"})
    return lines.assign(from_as_of=earlier.as_of, from_run_id=earlier.run_id)[["from_as_of", *lines, "from_run_id"]]


def _change_of_method(db: Database, run: Run, again: Allowances) -> pd.DataFrame:
    """By stage, what this build adds to the allowance that the run stored: the columns cause, stage and amount."""
    stored = _by_stage(read_result(db, "allowance_outlooks", run.run_id))
    change = _by_stage(again.by_outlook) - stored
    return change[abs(change) > _ROUNDING * stored.sum()].rename("amount").reset_index().assign(cause="method")


def allowances_of(db: Database, run: Run, today: Settings) -> Allowances:
    """From the run's own inputs and settings, and the forecast that it stored."""
    if not has_allowances(db, run):
        raise InputError(f"run {run.run_id} of {run.as_of} has no allowances; run that date again, or see v_run_steps")
    recipe = Recipe.of_run(db, run, today)
    given, settings = read_night(Inputs(db, run.last_load_id), recipe), recipe.settings
    grades = composite_ratings(given.ratings, given.scale, given.book.date)
    matrices = transition_matrices(with_forecast(given.matrix_choice, stored_forecast(db, run)), settings)
    reconciliation = book_reconciliation(given.book, grades, matrices, given.scale, settings)
    scenarios = scenario_paths(given.scenarios, given.cycle, given.as_of, settings)
    provided = credit_allowances(reconciliation, given.origination, given.risk_free, matrices, scenarios, settings)
    if isinstance(provided, Skipped):
        raise InputError(f"this build cannot measure run {run.run_id} again: it lacks {provided.lacks}")
    return provided.allowances


def stored_forecast(db: Database, run: Run) -> Forecast | Skipped:
    """The one that the run reported."""
    rows = read_result(db, "cycle_forecast", run.run_id)
    if rows.empty:
        return Skipped(lacks="a forecast")
    return Forecast(rows["shift"].item(), rows["shift_se"].item(), rows, read_result(db, "cycle_history", run.run_id))


def _by_stage(by_outlook: pd.DataFrame) -> pd.Series:
    return (by_outlook["weight"] * by_outlook["allowance"]).groupby(by_outlook["stage"].astype(int)).sum()
