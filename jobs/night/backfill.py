"""Many dates in a row, on this machine or on a cluster."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

import pandas as pd

from ...dates import add_years
from ...errors import InputError
from ...models.cluster import connected
from ...store import Database, Inputs, open_database
from ..progress import Progress, quiet
from .movement import LastMeasured
from .recipe import Recipe
from .running import NothingToCompute, Published, run_night

_FREQUENCIES = {"day": "D", "weekday": "B", "month": "ME", "quarter": "QE", "year": "YE"}
_YEARS_READ_AHEAD = 15
"""Prices are read once for this many years of dates, if there are few enough of them to hold."""


def step_ends(first: date, last: date, every: str) -> list[date]:
    """The last day of each day, weekday, month, quarter or year that ends within the span."""
    days = [stamp.date() for stamp in pd.date_range(first, last, freq=_FREQUENCIES[every])]
    if not days:
        raise InputError(f"no {every} ends from {first} to {last}")
    if days[-1] > date.today():
        raise InputError(f"{days[-1]} has not come yet")
    return days


def run_or_reuse_dates(
    inputs: Inputs, recipes: Sequence[Recipe], label: str, progress: Progress = quiet
) -> dict[date, Published]:
    """Run each recipe's date in order, unless its stored run is still good. So a job that was stopped resumes.

    A date before the inputs begin is left out.
    """
    found = {}
    last_measured = LastMeasured()
    for recipe in recipes:
        day = recipe.as_of
        start = add_years(day, -recipe.settings.years_of_prices)
        if len(recipes) > 1 and not inputs.holds_prices(start, day):
            inputs.hold_prices(start, min(recipes[-1].as_of, add_years(day, _YEARS_READ_AHEAD)))
        with suppress(NothingToCompute):
            found[day] = run_night(inputs, recipe, label, progress, reuse=True, last_measured=last_measured)
    return found


def backfill(db: Database, recipes: Sequence[Recipe], label: str, progress: Progress = quiet) -> dict[date, Published]:
    """As ``run_or_reuse_dates``, on the latest inputs, and spread over the cluster if the settings name one."""
    inputs = Inputs(db)
    cluster = recipes[0].settings.cluster
    if cluster is None:
        return run_or_reuse_dates(inputs, recipes, label, progress)
    if db.path:
        raise InputError("a backfill on a cluster needs PostgreSQL, since workers cannot share a SQLite file")
    with connected(cluster) as client:
        futures = {
            recipe.as_of: client.submit(_run_on_worker, recipe, inputs.load_id, label, pure=False, retries=1)
            for recipe in recipes
        }
        found = {}
        for day, future in futures.items():
            progress(str(day))
            with suppress(NothingToCompute):
                found[day] = future.result()
        return found


def _run_on_worker(recipe: Recipe, load_id: int, label: str) -> Published:
    """A worker simulates by itself: the other workers have dates of their own."""
    alone = replace(recipe, settings=recipe.settings.changed(cluster=None))
    with open_database(alone.settings.db) as db:
        return run_night(Inputs(db, load_id), alone, label, reuse=True)
