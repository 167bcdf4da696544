"""As much of a run's inputs as some deals' prices rest on. Of a large book, that is a small part."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from ...builds import this_build
from ...ids import is_among, sorted_union
from ...models.portfolio.condensed import Condensed
from ...store import Inputs
from ...store.runs import Run, stored_pool
from ...store.some_loans import SomeLoans, group_members, guarantees_in_book, sectors_in
from ..night.given import NightInputs
from ..night.reading import read_night
from ..night.recipe import Recipe
from .deals import Deals


class Pooled(NamedTuple):
    """What stands for the part of the book that is not read."""

    condensed: Condensed
    """The run's."""
    drawn: pd.Index
    """The obligors that are now drawn one by one: the run's large names, and the deals' parties with their groups."""


class Needed(NamedTuple):
    """The run's inputs, without the deals."""

    given: NightInputs
    sectors: pd.Series
    """All that the run knew, whether their loans were read or not."""
    pooled: Pooled | None
    """None if the whole book was read."""


def read_what_is_needed(inputs: Inputs, run: Run, recipe: Recipe, deals: Deals) -> Needed:
    """Only the build that stored a pool can use it."""
    text = stored_pool(inputs.db, run.run_id) if run.made_by == this_build() else None
    if text is None:
        return Needed(read_night(inputs, recipe), sectors_in(inputs), pooled=None)

    condensed = Condensed.from_json(text)
    groups = pd.concat([group_members(inputs), deals.of_kind("obligors")])[["obligor_id", "group_id"]].dropna()
    drawn = sorted_union(pd.Index(condensed.drawn, dtype="str"), _with_their_groups(deals.parties, groups))
    # The standing of both parties to a guarantee decides who bears the loan.
    pairs = guarantees_in_book(inputs, recipe.book_date)
    pairs = pairs[is_among(pairs["obligor_id"], drawn) | is_among(pairs["guarantor_id"], drawn)]
    read = _with_their_groups(sorted_union(drawn, pairs["obligor_id"], pairs["guarantor_id"]), groups)

    given = read_night(SomeLoans(inputs, read), recipe)
    actions = given.ratings.actions  # all were read, since the matrices may rest on them
    given = replace(given, ratings=replace(given.ratings, actions=actions[is_among(actions["obligor_id"], read)]))
    return Needed(given, sectors_in(inputs), Pooled(condensed, drawn))


def _with_their_groups(obligors: pd.Index, groups: pd.DataFrame) -> pd.Index:
    theirs = groups.loc[is_among(groups["obligor_id"], obligors), "group_id"]
    return sorted_union(obligors, groups.loc[is_among(groups["group_id"], theirs), "obligor_id"])
