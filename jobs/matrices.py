"""Which matrices a date can use, and where each comes from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

import numpy as np
import pandas as pd

from ..dates import last_ended_year
from ..models.outlook import Outlook
from ..models.outlook.forecast import by_year
from ..ratings import LETTER_SCALE, NOTCH_SCALE, RatingHistory, Scale, TransitionMatrix, estimate_matrix
from ..ratings.cycle import fitted_shift
from ..ratings.evidence import topped_up, unfinished_year
from ..ratings.master import known_pds, mapped_matrix, staying_put, with_scale_pds
from ..ratings.matrix import Floats
from ..ratings.tally import Estimator
from ..seeds.published import MATRIX
from ..settings import MethodSettings
from ..store import Inputs

_PUBLISHED_PDS = {grade: row[-1] for grade, row in MATRIX.items()}


@dataclass(frozen=True)
class Sourced:
    """A matrix, and where it came from."""

    matrix: TransitionMatrix
    source: Literal["imported", "derived", "estimated", "mean", "mapped", "pds", "forecast"]
    year: int | None
    """None for a TTC matrix, and for the forecast."""
    shift: float | None = None
    """By how much the TTC matrix's thresholds were moved to make it, if that is how it was made."""
    error: float = 0.0
    """The standard error of that shift, over which the matrix is the mean."""


@dataclass(frozen=True)
class Matrices:
    """The TTC matrix, if there is one, and each year's PIT matrix."""

    ttc: Sourced | None
    pit: Mapping[int, Sourced]
    unfinished_year: int | None = None
    """A year that has ended, but gives no matrix because its rating actions stop part of the way through."""
    agency_pds: Floats | None = None
    """By letter grade, from an agency's TTC matrix that stands beside a master scale."""

    @property
    def latest_pit(self) -> Sourced | None:
        """That of the latest year, if any year has one."""
        return self.pit[max(self.pit)] if self.pit else None

    def every(self) -> list[Sourced]:
        """All of them."""
        return [*self.pit.values(), self.ttc] if self.ttc else list(self.pit.values())


def model_scale(inputs: Inputs | None, setting: str) -> Scale:
    """The grades to model on, by the setting ``scale``: auto is the imported master scale if there is one."""
    if setting == "notch":
        return NOTCH_SCALE
    if setting == "auto" and inputs is not None:
        master = inputs.read("scale")
        if len(master):
            return Scale.from_frame(master)
    return LETTER_SCALE


def imported_matrices(inputs: Inputs, scale: Scale, until: date, known_only: bool = False) -> Matrices:
    """``known_only`` passes over a matrix on another scale; otherwise its first unknown symbol is an error.

    An agency's matrix beside a master scale with PDs is passed over too, since it is mapped and not used as it is.
    """
    tables = [cells for _, cells in inputs.read("matrices", until).groupby("year", dropna=False)]
    if known_only:
        tables = [cells for cells in tables if _is_on(scale, cells)]
    return _sourced([cells for cells in tables if not _is_agencys(cells, scale)], scale)


def _sourced(tables: list[pd.DataFrame], scale: Scale) -> Matrices:
    """From each imported matrix's cells."""
    ttc = None
    pit = {}
    for cells in tables:
        year = cells["year"].iloc[0]
        matrix = TransitionMatrix.from_cells(cells, scale)
        if pd.isna(year):
            ttc = Sourced(matrix, "imported", year=None)
        else:
            pit[int(year)] = Sourced(matrix, "imported", int(year))
    return Matrices(ttc, pit)


def _is_on(scale: Scale, cells: pd.DataFrame) -> bool:
    return all(scale.find(symbol) is not None for symbol in {*cells["from_rating"], *cells["to_rating"]})


def _is_agencys(cells: pd.DataFrame, scale: Scale) -> bool:
    """Whether it is an agency's matrix beside a master scale with PDs, to whose grades it does not give a row each."""
    if scale.pds is None or not _is_on(LETTER_SCALE, cells):
        return False
    return not _is_on(scale, cells) or not set(range(scale.default)) <= set(scale.ranks(cells["from_rating"]))


def in_agency_symbols(ratings: pd.Series, scale: Scale) -> bool:
    """Whether a table by rating stands beside a master scale with PDs, and is not on it."""
    symbols = ratings.unique()
    is_off_scale = any(scale.find(symbol) is None for symbol in symbols)
    return scale.pds is not None and is_off_scale and all(LETTER_SCALE.find(symbol) is not None for symbol in symbols)


def grade_pds(matrices: Matrices, scale: Scale) -> Floats:
    """Each grade's TTC PD, or NaN. With no matrix, an agency's grades take CreditMetrics', to place own PDs among."""
    if matrices.ttc is not None and matrices.ttc.matrix.observed[:-1].any():
        return known_pds(matrices.ttc.matrix)
    return _published_pds(scale)


def agency_pds(matrices: Matrices) -> Floats:
    """The letter grades' PDs, among which a master scale is placed: the stored agency's, or else CreditMetrics'."""
    return _published_pds(LETTER_SCALE) if matrices.agency_pds is None else matrices.agency_pds


def _published_pds(scale: Scale) -> Floats:
    """Each grade's PD in CreditMetrics' matrix, or NaN for one that is not among its letters."""
    return np.array([_PUBLISHED_PDS.get(grade, np.nan) for grade in scale.grades[:-1]])


def usable_matrices(
    inputs: Inputs, settings: MethodSettings, scale: Scale, as_of: date, history: RatingHistory | None = None
) -> Matrices:
    """The TTC matrix, and the PIT matrix of each year that has ended. Where any year has one, there is a TTC one.

    A year's matrix is the imported one, else derived from its default rates, else mapped from an agency's, else
    estimated from the rating history. The TTC matrix is the imported one, else mapped from an agency's, else the mean
    of the imported and estimated years. It takes a master scale's PDs, which make one by themselves if there is no
    other. An estimated row that rests on few obligors is then topped up from it.
    """
    imported = imported_matrices(inputs, scale, as_of)
    own_rates, agency_rates = {}, {}
    for year, rows in inputs.read("default_rates", as_of).groupby("year"):
        if in_agency_symbols(rows["rating"], scale):
            agency_rates[int(year)] = rows
        elif year not in imported.pit:
            own_rates[int(year)] = rows
    agency = _agency_matrices(inputs, scale, as_of, agency_rates)
    ttc = imported.ttc
    if ttc is None and agency.ttc is not None:
        ttc = Sourced(mapped_matrix(agency.ttc.matrix, scale), "mapped", year=None)

    estimated: dict[int, Sourced] = {}
    unfinished = None
    if settings.matrix_estimator != "off":
        history = history or RatingHistory(inputs.read("ratings", as_of), scale)
        settled = {*imported.pit, *own_rates, *agency.pit} if ttc else set(imported.pit)
        # A year in which nobody moved is far more likely a gap in the records than a year without risk.
        years = [year for year in history.years_with_moves() if year <= last_ended_year(as_of) and year not in settled]
        stopped_in = unfinished_year(history, as_of)
        if stopped_in in years:
            unfinished = stopped_in
            years.remove(stopped_in)
        estimated = _estimated_matrices(history, years, settings.matrix_estimator)

    yearly = [each.matrix for each in (*imported.pit.values(), *estimated.values())]
    if ttc is None and yearly:
        ttc = Sourced(TransitionMatrix.mean(yearly), "mean", year=None)
    if ttc is None:
        return Matrices(pds_alone(scale) if scale.pds else None, pit={}, unfinished_year=unfinished)
    ttc = replace(ttc, matrix=with_scale_pds(ttc.matrix))
    estimated = {
        year: replace(each, matrix=topped_up(each.matrix, ttc.matrix, settings.min_row_obligors))
        for year, each in estimated.items()
    }
    pit = {**estimated, **_mapped_years(ttc.matrix, agency), **imported.pit, **_derived_matrices(ttc.matrix, own_rates)}
    return Matrices(ttc, pit, unfinished, agency_pds=known_pds(agency.ttc.matrix) if agency.ttc else None)


def pds_alone(scale: Scale) -> Sourced:
    """The matrix in which nobody migrates. It has rows only if the scale has PDs."""
    return Sourced(with_scale_pds(staying_put(scale)), "pds", year=None)


def shift_from(long_run: TransitionMatrix, year: Sourced) -> float:
    """How far a year's thresholds lie from the long run's: the shift that made it, or else that fits its PDs best."""
    return _shift_if_any(long_run, year) or 0.0


def _shift_if_any(long_run: TransitionMatrix, year: Sourced) -> float | None:
    if year.shift is not None or year.year is None:
        return year.shift
    return shift_between(long_run, year.matrix)


def past_shifts(matrices: Matrices) -> pd.Series:
    """By year. One in which nobody defaulted has no shift."""
    shifts: dict[int, float | None] = {}
    if matrices.ttc is not None:
        for year, each in matrices.pit.items():
            shifts[year] = _shift_if_any(matrices.ttc.matrix, each)
    return by_year("shifts", shifts)


def forecast_matrix(long_run: TransitionMatrix, shift: float, error: float) -> Sourced:
    """The mean of the shifted TTC matrix over the forecast's error."""
    return Sourced(Outlook(long_run, [shift], [error]).matrix_over(1), "forecast", None, shift, error)


def shift_between(long_run: TransitionMatrix, matrix: TransitionMatrix) -> float | None:
    """The shift that best fits a matrix's PDs, if any does."""
    rates = pd.DataFrame({"rating": matrix.scale.grades[:-1], "default_rate": known_pds(matrix)})
    if matrix.obligors is not None:
        rates["obligors"] = matrix.obligors[:-1]
    # A matrix's PDs are net of withdrawals already.
    return fitted_shift(replace(long_run, withdrawn=None), rates.dropna(subset="default_rate"))


def _agency_matrices(inputs: Inputs, master: Scale, as_of: date, rates_by_year: dict[int, pd.DataFrame]) -> Matrices:
    """Those that stand beside a master scale with PDs, on the letter scale."""
    if master.pds is None:
        return Matrices(ttc=None, pit={})
    tables = [cells for _, cells in inputs.read("matrices", as_of).groupby("year", dropna=False)]
    found = _sourced([cells for cells in tables if _is_agencys(cells, master)], LETTER_SCALE)
    ttc = found.ttc
    if ttc is None and found.pit:
        ttc = Sourced(TransitionMatrix.mean([each.matrix for each in found.pit.values()]), "mean", year=None)
    if ttc is None:
        return found
    return Matrices(ttc, pit={**_derived_matrices(ttc.matrix, rates_by_year), **found.pit})


def _mapped_years(long_run: TransitionMatrix, agency: Matrices) -> dict[int, Sourced]:
    """The master scale's TTC matrix under each year's shift, which is estimated on the agency's scale."""
    if agency.ttc is None:
        return {}
    shifts = {year: shift_from(agency.ttc.matrix, each) for year, each in agency.pit.items()}
    return {year: Sourced(long_run.shifted(shift), "mapped", year, shift) for year, shift in shifts.items()}


def _estimated_matrices(history: RatingHistory, years: list[int], estimator: Estimator) -> dict[int, Sourced]:
    found = {}
    for year in years:
        matrix = estimate_matrix(history, year, estimator=estimator).matrix
        if matrix.observed[:-1].any():
            found[year] = Sourced(matrix, "estimated", year)
    return found


def _derived_matrices(ttc: TransitionMatrix, rates_by_year: dict[int, pd.DataFrame]) -> dict[int, Sourced]:
    found = {}
    for year, rates in rates_by_year.items():
        shift = fitted_shift(ttc, rates)
        if shift is not None:
            found[year] = Sourced(ttc.shifted(shift), "derived", year, shift)
    return found


def cells_of(found: Sourced) -> pd.DataFrame:
    """One row a cell, without the matrix's rows that rest on no data."""
    matrix = found.matrix
    grades = np.array(matrix.scale.grades)
    start = np.repeat(np.flatnonzero(matrix.observed), len(grades))
    end = np.tile(np.arange(len(grades)), matrix.observed.sum())
    return pd.DataFrame(
        {
            "basis": "ttc" if found.year is None else "pit",
            "year": found.year or np.nan,
            "source": found.source,
            "from_rating": grades[start],
            "to_rating": grades[end],
            "probability": matrix.probabilities[start, end],
            "from_rank": start,
            "to_rank": end,
        }
    )


def catalogue(matrices: Matrices) -> pd.DataFrame:
    """The rows of v_transition_matrices."""
    frames = [cells_of(each) for each in matrices.every()]
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
