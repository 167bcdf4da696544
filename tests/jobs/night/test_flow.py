"""The shape of the night: what a reader of compute_night is told must be true."""

import dataclasses
import inspect
import re
import typing
from datetime import date

import numpy as np
import pandas as pd
import pytest
from support import QUICK_WITH_FORECAST, load

from xtreme.errors import InputError
from xtreme.jobs.night import flow
from xtreme.jobs.night.journal import Journal
from xtreme.jobs.night.outcome import Skipped
from xtreme.jobs.night.reading import read_night
from xtreme.jobs.night.recipe import Recipe
from xtreme.seeds.demo import demo_book
from xtreme.settings import Settings
from xtreme.store import Inputs, open_database
from xtreme.store.schema.run_results import RUN_RESULTS


def views_filled_by(step):
    returned = typing.get_type_hints(step)["return"]
    value = next(each for each in typing.get_args(returned) or [returned] if each is not Skipped)
    return {field.name for field in dataclasses.fields(value) if field.name.startswith("v_")}


def test_the_views_named_above_each_step_are_those_that_it_fills():
    named = re.findall(r"# (v_.*)\n(?: *#.*\n)*.* = take\((\w+)", inspect.getsource(flow.compute_night))
    assert len(named) == len(dataclasses.fields(flow.Night))
    every_view = set()
    for views, step in named:
        assert set(views.split(", ")) == views_filled_by(getattr(flow, step)), step
        every_view.update(views.split(", "))
    assert every_view == {f"v_{result.name}" for result in RUN_RESULTS}


class Watchful(Journal):
    def take(self, step, /, *values):
        before = contents(values)
        outcome = super().take(step, *values)
        assert contents(values) == before, f"{step.__name__} changed what it was given"
        with pytest.raises(dataclasses.FrozenInstanceError):
            outcome.lacks = "nothing"
        return outcome


def contents(value):
    """Everything in a value, as plain data that compares exactly."""
    if isinstance(value, pd.DataFrame | pd.Series):
        return value.to_csv()
    if isinstance(value, np.ndarray | pd.Index):
        return repr(value.tolist())
    if dataclasses.is_dataclass(value):
        return contents([getattr(value, field.name) for field in dataclasses.fields(value)])
    if isinstance(value, dict):
        return contents(list(value.items()))
    if isinstance(value, list | tuple):
        return [contents(each) for each in value]
    return repr(value)


def night(journal, **settings):
    load("xtreme.db", demo_book(1, 40, 2007, 2008, bank_terms=True))
    recipe = Recipe(Settings(**QUICK_WITH_FORECAST, **settings), date(2008, 12, 31))
    with open_database("xtreme.db") as db:
        inputs = Inputs(db)
        return flow.compute_night(read_night(inputs, recipe), inputs.price_batches, recipe.settings, journal)


def test_no_step_changes_what_it_is_given():
    night(journal := Watchful(), tier1_capital=1e8)
    assert {record.status for record in journal.steps} == {"done"}


def test_the_journal_outlasts_a_step_that_fails():
    journal = Journal()
    with pytest.raises(InputError, match="no obligor is in such a sector"):
        night(journal, sector_correlation={"Nowhere": 0.3})
    assert [record.status for record in journal.steps] == ["done"] * 7 + ["failed"]
