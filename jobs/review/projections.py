"""The run behind a projection."""

from contextlib import suppress
from datetime import date

from ...errors import InputError
from ...kinds import HISTORY
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, get_run, read_result
from ..night.labels import label_for
from ..night.reading import read_scenarios
from ..night.recipe import Recipe
from ..night.running import reusable_run, run_night
from ..night.steps.scenarios import scenario_named
from ..progress import Progress, quiet
from .stored import chosen_run

PROJECTION = "projection"
"""The label of a run that is made for its projections, so that it never takes an official run's place."""


def projection_recipe(db: Database, settings: Settings, as_of: date | None, book_as_of: date | None) -> Recipe:
    """A date that is not given is the latest stored run's, and so is its frozen book, if it has one.

    With no run yet, the years start from the latest book or the latest scenario, whichever is later.
    """
    with suppress(InputError):
        run = chosen_run(db, as_of, label=None)
        return Recipe(settings, run.as_of, book_as_of or run.book_as_of)
    inputs = Inputs(db)
    book_date = inputs.latest_date("exposures", date.today())
    if book_date is None:
        raise InputError("no book has been imported yet")
    latest = max(book_date, inputs.latest_date("scenarios", date.today()) or book_date)
    return Recipe(settings, as_of or latest, book_as_of)


def chosen_scenarios(db: Database, as_of: date, names: list[str]) -> list[str]:
    """The stored names of those that are asked for, or of all that the date can see."""
    inputs = Inputs(db)
    known = sorted(set(read_scenarios(inputs, as_of)["scenario"]) - {HISTORY})
    if known:
        return [scenario_named(name, known) for name in names] or known
    later = inputs.read("scenarios").query("scenario != @HISTORY")["vintage"]
    if len(later):
        raise InputError(
            f"no scenario is known on {as_of}: the earliest vintage is {later.min():%Y-%m-%d}. Give a later --as-of, "
            f"with --book-as-of {as_of} to hold the book as it is"
        )
    raise InputError("there are no scenarios; import the Federal Reserve's files, or see xtreme template scenarios")


def projected_run(db: Database, recipe: Recipe, label: str | None, progress: Progress = quiet) -> Run:
    """The date's usual run if it would come out the same, and else one under this label, or PROJECTION."""
    inputs = Inputs(db)
    run = None if label else reusable_run(inputs, recipe, label_for(recipe.book_as_of, None))
    return run or get_run(
        db, run_night(inputs, recipe, label_for(None, label or PROJECTION), progress, reuse=True).run_id
    )


def check_projected(db: Database, run: Run, scenarios: list[str]) -> None:
    """Refuse, with the run's own reasons, unless it has a path for each of these scenarios."""
    lacking = sorted(set(scenarios) - set(read_result(db, "projections", run.run_id)["scenario"]))
    if not lacking:
        return
    reasons = read_result(db, "findings", run.run_id, finding="bad_scenario")["detail"].tolist()
    if not reasons:
        steps = read_result(db, "run_steps", run.run_id, status="skipped")
        steps = steps[steps["step"].isin(["book_reconciliation", "credit_allowances", "projections"])]
        reasons = [f"it {detail}" for detail in steps["detail"].head(1)]
    raise InputError("\n  ".join([f"run {run.run_id} has no projection of {', '.join(lacking)}:", *reasons]))
