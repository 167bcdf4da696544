"""Which matrices a date can use, and where each comes from."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ..ratings import LETTER_SCALE, NOTCH_SCALE, RatingHistory, Scale, TransitionMatrix, estimate_matrix
from ..ratings.cycle import fitted_shift
from ..settings import MethodSettings
from ..store import Inputs


@dataclass(frozen=True)
class Sourced:
    matrix: TransitionMatrix
    source: str
    year: int | None
    """None for a TTC matrix."""


Matrices = dict[int | None, Sourced]


def model_scale(inputs: Inputs | None, setting: str) -> Scale:
    master = inputs.read("scale") if inputs and setting == "auto" else pd.DataFrame()
    return Scale.from_frame(master) if len(master) else NOTCH_SCALE if setting == "notch" else LETTER_SCALE


def last_ended_year(day: date) -> int:
    return day.year - (day < date(day.year, 12, 31))


def imported_matrices(inputs: Inputs, scale: Scale, until: date, known_only: bool = False) -> Matrices:
    """``known_only`` passes over a matrix on another scale; otherwise its first unknown symbol is an error."""
    found: Matrices = {}
    for key, cells in inputs.read("matrices", until).groupby("year", dropna=False):
        year = None if pd.isna(key) else int(key)
        if not known_only or None not in map(scale.find, {*cells["from_rating"], *cells["to_rating"]}):
            found[year] = Sourced(TransitionMatrix.from_cells(cells, scale), "imported", year)
    return found


def usable_matrices(
    inputs: Inputs, settings: MethodSettings, scale: Scale, as_of: date, history: RatingHistory | None = None
) -> Matrices:
    """The TTC matrix under None, and the PIT matrix of each year that has ended: imported, derived or estimated."""
    found = imported_matrices(inputs, scale, as_of)
    rates = {int(year): rows for year, rows in inputs.read("default_rates", as_of).groupby("year") if year not in found}
    estimated: Matrices = {}
    if settings.matrix_estimator != "off":
        history = history or RatingHistory(inputs.read("ratings", as_of), scale)
        # A year in which nobody moved is far more likely a gap in the records than a year without risk.
        for year in history.years_with_moves():
            if year <= last_ended_year(as_of) and year not in found and not (None in found and year in rates):
                matrix = estimate_matrix(history, year, estimator=settings.matrix_estimator).matrix
                estimated |= {year: Sourced(matrix, "estimated", year)} if matrix.observed[:-1].any() else {}
    if None not in found and (found or estimated):
        found[None] = Sourced(
            TransitionMatrix.mean([each.matrix for each in (found | estimated).values()]), "mean", None
        )
    for year, rows in rates.items() if None in found else ():
        if (shift := fitted_shift(found[None].matrix, rows)) is not None:
            found[year] = Sourced(found[None].matrix.shifted(shift), "derived", year)
    return estimated | found


def latest_pit(matrices: Matrices) -> Sourced | None:
    years = [year for year in matrices if year is not None]
    return matrices[max(years)] if years else None


def cells_of(found: Sourced) -> pd.DataFrame:
    """One row a cell, without the rows that rest on no data."""
    matrix = found.matrix
    grades, (start, end) = np.array(matrix.scale.grades), np.nonzero(np.outer(matrix.observed, matrix.observed | True))
    return pd.DataFrame(
        {"basis": "ttc" if found.year is None else "pit", "year": found.year or np.nan, "source": found.source}
        | {"from_rating": grades[start], "to_rating": grades[end], "probability": matrix.probabilities[start, end]}
        | {"from_rank": start, "to_rank": end}
    )


def catalogue(matrices: Iterable[Sourced]) -> pd.DataFrame:
    frames = [cells_of(each) for each in matrices]
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
