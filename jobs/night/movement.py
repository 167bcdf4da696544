"""The movement of the allowance since an earlier run, whose loans are measured again from the inputs that it had."""

from dataclasses import dataclass

import pandas as pd

from ...errors import InputError
from ...memory import release_all_freed_memory
from ...models.allowances import Allowances, allowance_movement
from ...models.book.conventions import CAUSES
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, find_runs, read_result, reporting_currency_of
from .cycle import stored_forecast
from .outcome import Skipped
from .reading import read_night
from .recipe import Recipe
from .steps.allowances import credit_allowances
from .steps.forecast import with_forecast
from .steps.grades import composite_ratings
from .steps.matrices import transition_matrices
from .steps.reconciliation import book_reconciliation
from .steps.scenarios import scenario_paths

_ROUNDING = 1e-10


@dataclass
class LastMeasured:
    """The allowances of the run that a job has just stored, which spare its next run from measuring them again."""

    run_id: int | None = None
    allowances: Allowances | None = None


def nightly_movement(
    db: Database, label: str, now: Allowances, recipe: Recipe, currency: str | None, last: LastMeasured
) -> pd.DataFrame:
    """The rows of v_allowance_movements since the label's previous run. There are none unless that has allowances."""
    found = find_runs(db, label=label, before=recipe.as_of, limit=1)
    if not found or not _has_allowances(db, found[0]):
        return pd.DataFrame()
    earlier = found[0]
    _check_same_currency(db, earlier, currency)
    then = last.allowances if last.run_id == earlier.run_id else None
    then = then or _allowances_of(db, earlier, recipe.settings)
    return _summed([_change_of_method(db, earlier, then), allowance_movement(then, now)], earlier)


def movement_between(db: Database, earlier: Run, later: Run, today: Settings) -> pd.DataFrame:
    """The same rows from the allowance that one run stored to another's. Nothing is stored.

    Where this build measures a run's loans differently, the difference counts under the cause method.
    """
    if earlier.as_of >= later.as_of:
        raise InputError(f"--since must be before {later.as_of}")
    _check_same_currency(db, earlier, reporting_currency_of(db, later.run_id))
    then, now = _allowances_of(db, earlier, today), _allowances_of(db, later, today)
    at_end = _change_of_method(db, later, now)
    parts = [
        _change_of_method(db, earlier, then),
        allowance_movement(then, now),
        at_end.assign(amount=-at_end["amount"]),
    ]
    return _summed(parts, earlier)


def _has_allowances(db: Database, run: Run) -> bool:
    """Whether the run stored any. It reads the totals, which pruning keeps."""
    return not read_result(db, "allowance_outlooks", run.run_id).empty


def _check_same_currency(db: Database, earlier: Run, currency: str | None) -> None:
    earlier_currency = reporting_currency_of(db, earlier.run_id)
    if currency and earlier_currency and currency != earlier_currency:
        raise InputError(f"the run of {earlier.as_of} is in {earlier_currency}, and the later one in {currency}")


def _summed(parts: list[pd.DataFrame], earlier: Run) -> pd.DataFrame:
    rows = pd.concat(parts, ignore_index=True).astype({"cause": pd.CategoricalDtype(CAUSES)})
    lines = rows.groupby(["cause", "stage"], observed=True, as_index=False)["amount"].sum().astype({"cause": "str"})
    lines.insert(0, "from_as_of", earlier.as_of)
    return lines.assign(from_run_id=earlier.run_id)


def _change_of_method(db: Database, run: Run, again: Allowances) -> pd.DataFrame:
    """By stage, what this build adds to the allowance that the run stored: the columns cause, stage and amount."""
    stored = _by_stage(read_result(db, "allowance_outlooks", run.run_id))
    change = _by_stage(again.by_outlook) - stored
    return change[abs(change) > _ROUNDING * stored.sum()].rename("amount").reset_index().assign(cause="method")


def _allowances_of(db: Database, run: Run, today: Settings) -> Allowances:
    """From the run's own inputs and settings, and the forecast that it stored."""
    if not _has_allowances(db, run):
        raise InputError(f"run {run.run_id} of {run.as_of} has no allowances; run that date again, or see v_run_steps")
    recipe = Recipe.of_run(db, run, today)
    given, settings = read_night(Inputs(db, run.last_load_id), recipe), recipe.settings
    grades = composite_ratings(given.ratings, given.scale, given.book.date)
    matrices = transition_matrices(with_forecast(given.matrix_choice, stored_forecast(db, run)), settings)
    reconciliation = book_reconciliation(given.book, grades, matrices, given.scale, settings)
    scenarios = scenario_paths(given.scenarios, given.cycle, given.as_of, settings)
    origination, risk_free = given.origination, given.risk_free
    del given, grades  # the next step, beside tonight's results, is a large night's peak of memory
    release_all_freed_memory()
    provided = credit_allowances(reconciliation, origination, risk_free, matrices, scenarios, settings)
    if isinstance(provided, Skipped):
        raise InputError(f"this build cannot measure run {run.run_id} again: it lacks {provided.lacks}")
    return provided.allowances


def _by_stage(by_outlook: pd.DataFrame) -> pd.Series:
    return (by_outlook["weight"] * by_outlook["allowance"]).groupby(by_outlook["stage"].astype(int)).sum()
