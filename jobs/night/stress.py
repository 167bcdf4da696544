"""A stress: the night's inputs with some of their values swapped."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ratings import LETTER_SCALE, NOTCH_SCALE, RatingHistory, Scale
from ...ratings.own_pds import graded, moved_with_grade
from ...ratings.scale import NOT_RATED
from ...ratings.symbols import NOTCHES, standard_symbol
from ..books import Book
from ..matrices import Sourced
from .given import NightInputs, Ratings

_BOUNDS = {"cycle_shift": (-5, 5), "spread_multiple": (0, 50), "spread_add": (-0.1, 0.5), "correlation_add": (-1, 1)}


@dataclass(frozen=True)
class Stress:
    """The defaults change nothing."""

    matrix_year: int | None = None
    """Use this year's PIT matrix on every basis."""
    cycle_shift: float = 0.0
    """Move every threshold this many standard deviations towards default."""
    spread_multiple: float = 1.0
    spread_add: float = 0.0
    downgrades: dict[str, int] = field(default_factory=dict)
    """Notches by sector; on a master scale, grades."""
    correlation_add: float = 0.0
    """Added to every obligor's asset correlation."""

    def __post_init__(self) -> None:
        for name, (low, high) in _BOUNDS.items():
            value = getattr(self, name)
            if not low <= value <= high:
                raise InputError(f"{name} is {value}; it must lie from {low} to {high} (rates are fractions)")

    def given(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        unstressed = asdict(Stress())
        return {name: value for name, value in asdict(self).items() if value != unstressed[name]}


def stressed(given: NightInputs, stress: Stress, year_matrix: Sourced | None) -> NightInputs:
    """The inputs under stress. ``year_matrix`` is the PIT matrix of its matrix_year, if it names one."""
    ratings = given.ratings
    if stress.downgrades:
        ratings = _downgraded(ratings, stress.downgrades, given.book, given.scale)

    choice = given.matrix_choice
    if choice is not None:
        by_basis = choice.by_basis if year_matrix is None else {"ttc": year_matrix, "pit": year_matrix}
        choice = replace(choice, by_basis=by_basis, shift=stress.cycle_shift, stress_matrix=year_matrix)

    return replace(
        given,
        ratings=ratings,
        matrix_choice=choice,
        spreads=replace(given.spreads, multiple=stress.spread_multiple, added=stress.spread_add),
        correlations=replace(given.correlations, added=stress.correlation_add),
    )


def _downgraded(ratings: Ratings, downgrades: Mapping[str, int], book: Book, scale: Scale) -> Ratings:
    """An obligor's own PD moves with its grade."""
    sectors = book.sectors
    unknown = sorted(set(downgrades) - set(sectors))
    if unknown:
        known = ", ".join(sorted(sectors.dropna().unique()))
        raise InputError(f"there is no sector {unknown[0]!r}; there are: {known}")

    def lowered(obligor_id: pd.Series | pd.Index, symbols: Iterable[str]) -> list[str]:
        notches = sectors.reindex(obligor_id).map(downgrades).fillna(0).astype(int)
        return [_lowered(symbol, count, scale) for symbol, count in zip(symbols, notches, strict=True)]

    actions = ratings.actions.assign(rating=lowered(ratings.actions["obligor_id"], ratings.actions["rating"]))
    if ratings.own_pds.empty:
        return replace(ratings, actions=actions)

    before = graded(RatingHistory(ratings.actions, scale), ratings.own_pds, ratings.grade_pds, book.date)
    before = before[before["own_pd"].notna() & (before["rank"] != NOT_RATED)]
    history = RatingHistory(actions, scale)
    rank = pd.Series(history.ranks_at(book.date), history.obligors).reindex(before.index, fill_value=NOT_RATED)
    # An obligor with a PD alone falls from the grade that its PD gave it.
    by_pd = before[rank == NOT_RATED]
    symbols = lowered(by_pd.index, np.array(scale.grades)[by_pd["rank"]])
    rank[by_pd.index] = scale.ranks(symbols)
    today = pd.Timestamp(book.date)
    actions = pd.concat([actions, pd.DataFrame({"obligor_id": by_pd.index, "date": today, "rating": symbols})])

    pd_of_rank = np.append(ratings.grade_pds, 1.0)
    own_pd = moved_with_grade(before["own_pd"].to_numpy(), pd_of_rank[before["rank"]], pd_of_rank[rank])
    own_pds = pd.DataFrame({"obligor_id": before.index, "date": today, "pd": own_pd})
    return replace(ratings, actions=actions, own_pds=own_pds)


def _lowered(symbol: str, notches: int, scale: Scale) -> str:
    """A downgrade stops at the last grade above default. A default and a withdrawal stay as they are."""
    rank = scale.rank(symbol)
    if notches == 0 or rank in (NOT_RATED, scale.default):
        return symbol
    if scale in (LETTER_SCALE, NOTCH_SCALE):
        ladder = list(NOTCHES)
        place = ladder.index(standard_symbol(symbol) or "")
    else:
        ladder = list(scale.grades[:-1])
        place = rank
    return ladder[min(max(place + notches, 0), len(ladder) - 1)]
