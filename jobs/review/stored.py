"""Finding a stored run, and going back to what it was made from."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import pandas as pd

from ...builds import this_build
from ...by_exposure import ResultRows
from ...errors import InputError
from ...headline import OFFICIAL
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, find_runs, stored_settings
from ..night.flow import compute_night
from ..night.given import NightInputs, ReadPrices
from ..night.journal import Journal
from ..night.reading import read_night
from ..night.recipe import Recipe
from ..progress import Progress, quiet


class AsItWas(NamedTuple):
    """What a stored run was given."""

    given: NightInputs
    read_prices: ReadPrices
    settings: Settings


@dataclass(frozen=True)
class Review:
    """A stored study or backtest."""

    review_id: int
    tables: dict[str, pd.DataFrame]
    notes: list[str]


def chosen_run(db: Database, as_of: date | None, label: str | None) -> Run:
    """The latest run that matches. With no label, an official one comes first and a stress never."""
    on_the_date: dict[str, Any] = {"as_of": as_of} if as_of else {}
    found = find_runs(db, limit=1, label=label or OFFICIAL, **on_the_date)
    if not found and label is None:
        found = [run for run in find_runs(db, **on_the_date) if not is_stress(db, run)]
    if not found:
        of_date = f" of {as_of}" if as_of else ""
        labelled = f" labelled {label}" if label else ""
        raise InputError(f"there is no successful run{of_date}{labelled}; see v_runs")
    return found[0]


def is_stress(db: Database, run: Run) -> bool:
    """Whether the run was made by ``xtreme stress``."""
    return "stress" in stored_settings(db, run.run_id)


def as_it_was(db: Database, run: Run, today: Settings) -> AsItWas:
    """The inputs that the run saw, whatever has been corrected since, and the settings that it had."""
    inputs = Inputs(db, run.last_load_id)
    recipe = Recipe.of_run(db, run, today)
    return AsItWas(read_night(inputs, recipe), inputs.price_batches, recipe.settings)


def recomputed(db: Database, run: Run, today: Settings, progress: Progress = quiet) -> dict[str, ResultRows]:
    """The run's result tables, computed again by this build. Nothing is stored."""
    then = as_it_was(db, run, today)
    return compute_night(then.given, then.read_prices, then.settings, Journal(progress)).tables()


def other_builds(runs: Sequence[Run]) -> list[str]:
    """The builds that made any of these runs, without the one that is running."""
    others = {run.made_by for run in runs} - {this_build()}
    return sorted(str(build) for build in others)
