"""A stress: the night's inputs with some of their values swapped."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import pandas as pd

from ...errors import InputError
from ...ratings import LETTER_SCALE, NOTCH_SCALE, Scale
from ...ratings.scale import NOT_RATED
from ...ratings.symbols import NOTCHES, standard_symbol
from ..matrices import Sourced
from .given import NightInputs

_BOUNDS = {"cycle_shift": (-5, 5), "spread_multiple": (0, 50), "spread_add": (-0.1, 0.5), "correlation_add": (-1, 1)}


@dataclass(frozen=True)
class Stress:
    """The defaults change nothing."""

    matrix_year: int | None = None
    """Use this year's PIT matrix on both bases."""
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
        ratings = _downgraded(ratings, stress.downgrades, given.book.sectors, given.scale)

    choice = given.matrix_choice
    if choice is not None:
        by_basis = choice.by_basis if year_matrix is None else {"ttc": year_matrix, "pit": year_matrix}
        choice = replace(choice, by_basis=by_basis, shift=stress.cycle_shift)

    return replace(
        given,
        ratings=ratings,
        matrix_choice=choice,
        spreads=replace(given.spreads, multiple=stress.spread_multiple, added=stress.spread_add),
        correlations=replace(given.correlations, added=stress.correlation_add),
    )


def _downgraded(actions: pd.DataFrame, downgrades: Mapping[str, int], sectors: pd.Series, scale: Scale) -> pd.DataFrame:
    unknown = sorted(set(downgrades) - set(sectors))
    if unknown:
        known = ", ".join(sorted(sectors.dropna().unique()))
        raise InputError(f"there is no sector {unknown[0]!r}; there are: {known}")
    notches = sectors.reindex(actions["obligor_id"]).map(downgrades).fillna(0).astype(int)
    lowered = [_lowered(symbol, count, scale) for symbol, count in zip(actions["rating"], notches, strict=True)]
    return actions.assign(rating=lowered)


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
