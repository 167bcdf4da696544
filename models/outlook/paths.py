"""A path of the credit cycle as yearly matrices, and their product."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice
from math import ceil
from typing import Literal, NamedTuple, Self

import numpy as np

from ...arguments import as_list, as_number
from ...errors import InputError
from ...ratings import TransitionMatrix
from ...ratings.matrix import check_matrix, zero_unobserved
from ...ratings.rows import floored, part_year_rows, shifted_rows, with_pds
from ..arrays import Floats, Integers, distinct_pairs
from ..book.conventions import PERSISTENCE

_ABSURD_SHIFT = 10
"""Only a slip of the unit reaches it. A small book's worst year, or a stress, may be far beyond any scenario."""
Withdrawn = Literal["dropped", "absorbing"]


class YearRows(NamedTuple):
    """One year's end-grade probabilities."""

    of_grades: Floats
    """(grades, grades), with default's row."""
    of_obligors: Floats
    """(obligors, grades): each one's while it holds today's grade, with its own PD if it has one."""


@dataclass(frozen=True, eq=False)
class Outlook:
    """A TTC matrix under a shift in each of the first years. With no shifts, every year is the TTC matrix.

    A year with the shift z and the standard error s has the thresholds (threshold + z) / sqrt(1 + s^2), which is the
    mean matrix over that error. The j-th year after the last shift mixes that year's matrix, at the weight
    persistence^j, with the TTC matrix.
    """

    matrix: TransitionMatrix
    shifts: Sequence[float] = ()
    errors: Sequence[float] = ()
    """The shifts' standard errors; 0 if none are given."""
    persistence: float = PERSISTENCE
    pd_floor: float = 0.0
    withdrawn: Withdrawn = "dropped"
    """dropped: names whose rating is withdrawn fare as the others do. absorbing: they leave, and never default."""
    stress_shift: float = 0.0
    """A further shift of the first year, after the floor."""
    first_year_matrix: TransitionMatrix | None = None
    """Serves the grades as it is, in place of the first shift. The shift then moves own PDs only."""

    def __post_init__(self) -> None:
        check_matrix(self.matrix)
        shifts = as_list("shifts", self.shifts, of="year")
        errors = as_list("errors", self.errors, of="year") if np.size(self.errors) else np.zeros(len(shifts))
        if len(errors) != len(shifts) or not (np.isfinite(shifts + errors) & (errors >= 0)).all():
            raise InputError("an outlook needs a finite shift for each year, and errors of at least 0, or none")
        if (abs(shifts) > _ABSURD_SHIFT).any():
            raise InputError("a shift is in standard deviations, and the worst year on record is about 0.5")
        if not (0 <= as_number("persistence", self.persistence) <= 1 and 0 <= as_number("pd_floor", self.pd_floor) < 1):
            raise InputError("persistence and pd_floor must be fractions from 0 to 1")
        if self.withdrawn not in ("dropped", "absorbing"):
            raise InputError(f"withdrawn is {self.withdrawn!r}; it must be dropped or absorbing")
        if self.withdrawn == "absorbing" and self.matrix.withdrawn is None:
            raise InputError("withdrawn is absorbing, but the matrix has no not-rated column; make it with from_cells")
        # A frozen dataclass refuses plain assignment, even here.
        object.__setattr__(self, "shifts", tuple(shifts.tolist()))
        object.__setattr__(self, "errors", tuple(errors.tolist()))

    def through_the_cycle(self) -> Self:
        """The same with no shift and no stress, and with the PDs as they were given."""
        return replace(self, shifts=(), errors=(), withdrawn="dropped", stress_shift=0.0, first_year_matrix=None)

    def matrix_over(self, years: float) -> TransitionMatrix:
        """The product of the yearly matrices, and of the ``part_year_rows`` of a last part of a year."""
        if not 0 < as_number("years", years) <= 1000:
            raise InputError(f"years is {years}; it must be above 0, and at most 1000")
        if self.withdrawn == "absorbing":
            raise InputError("a matrix has no state for withdrawn ratings; use cumulative_pds")
        rank = np.arange(self.matrix.scale.default)
        *_, at_end = chained(
            rank, rank, rows_to_horizon(years, self.yearly_rows(rank, np.full(len(rank), np.nan)), rank)
        )
        return TransitionMatrix.from_rows(zero_unobserved(at_end, self.matrix.observed[:-1]), self.matrix.scale)

    def cumulative_pds(self, years: int) -> Floats:
        """(grades above default, years): the chance of default by the end of each year. NaN for an unobserved grade."""
        if not isinstance(years, int | np.integer) or years < 1:
            raise InputError(f"years is {years}; it must be a whole number of at least 1")
        rank = np.arange(self.matrix.scale.default)
        yearly = islice(self.yearly_rows(rank, np.full(len(rank), np.nan)), years)
        pds = np.column_stack([at_end[:, -1] for at_end in chained(rank, rank, yearly)])
        return np.where(self.matrix.observed[:-1, None], pds, np.nan)

    def yearly_rows(self, rank: Integers, own_pd: Floats) -> Iterator[YearRows]:
        """Every year's from the first, without end. ``own_pd`` is a TTC figure, or NaN for the grade's."""
        shifts, errors = self.shifts or (0.0,), self.errors or (0.0,)
        yield self._year(rank, own_pd, shifts[0], errors[0], self.stress_shift, self.first_year_matrix)

        # The first year again, without the own PDs that have lapsed. Later years may fade from it.
        own_pd = self.own_pd_after_first_year(rank, own_pd)
        last = self._year(rank, own_pd, shifts[0], errors[0], self.stress_shift, self.first_year_matrix)
        for shift, error in zip(shifts[1:], errors[1:], strict=True):
            last = self._year(rank, own_pd, shift, error, stress_shift=0.0, known=None)
            yield last
        long_run = self._year(rank, own_pd, shift=0.0, error=0.0, stress_shift=0.0, known=None)
        for years_after in count(1):
            weight = self.persistence**years_after
            yield YearRows(
                long_run.of_grades + weight * (last.of_grades - long_run.of_grades),
                long_run.of_obligors + weight * (last.of_obligors - long_run.of_obligors),
            )

    def own_pd_after_first_year(self, rank: Integers, own_pd: Floats) -> Floats:
        """An own PD serves in the first year only, unless its grade has no PD to take its place."""
        return np.where(self.matrix.observed[rank], np.nan, own_pd)

    def _year(
        self,
        rank: Integers,
        own_pd: Floats,
        shift: float,
        error: float,
        stress_shift: float,
        known: TransitionMatrix | None,
    ) -> YearRows:
        def in_this_year(ttc_rows: Floats) -> Floats:
            return shifted_rows(floored(shifted_rows(ttc_rows, shift, error), self.pd_floor), stress_shift)

        ttc = self.matrix
        of_grades = in_this_year(with_every_pd(ttc))
        if known is not None:
            of_grades = np.where(known.observed[:, None], known.probabilities, of_grades)

        of_obligors = of_grades[rank]
        is_the_grades = (own_pd == ttc.probabilities[rank, -1]) & ttc.observed[rank]
        own = np.flatnonzero(~np.isnan(own_pd) & ~is_the_grades)
        if len(own):
            of_obligors[own] = in_this_year(with_pds(ttc.probabilities[rank[own]], rank[own], own_pd[own]))

        if self.withdrawn == "absorbing" and ttc.withdrawn is not None:
            still_rated = np.append(1 - ttc.withdrawn[:-1], 1.0)[:, None]
            return YearRows(of_grades * still_rated, of_obligors * still_rated[rank])
        return YearRows(of_grades, of_obligors)


def with_every_pd(matrix: TransitionMatrix) -> Floats:
    """A grade that has no row takes a PD between its neighbours', or else a name that moved there could not default."""
    rows = matrix.probabilities.copy()
    known, unknown = np.flatnonzero(matrix.observed[:-1]), np.flatnonzero(~matrix.observed)
    if len(known) and len(unknown):
        rows[unknown] = with_pds(rows[unknown], unknown, np.interp(unknown, known, rows[known, -1]))
    return rows


def rows_to_horizon(years: float, yearly: Iterator[YearRows], rank: Integers) -> Iterator[YearRows]:
    """The rows of the whole years up to a horizon, and those of the part of a year that is left."""
    for whole_years, year in enumerate(islice(yearly, ceil(years))):
        part = years - whole_years
        if part >= 1:
            yield year
        else:
            every_rank = np.arange(len(year.of_grades))
            yield YearRows(
                part_year_rows(year.of_grades, every_rank, part), part_year_rows(year.of_obligors, rank, part)
            )


class Classes(NamedTuple):
    """The distinct pairs of a grade and an own PD, or NaN, among some obligors."""

    rank: Integers
    own_pd: Floats
    of_obligor: Integers
    """(obligors,): each one's class."""


def classes_of(rank: Integers, own_pd: Floats, grades: int) -> Classes:
    """The first classes are the ``grades`` above default themselves."""
    own = np.flatnonzero(~np.isnan(own_pd))
    first, pair_index = distinct_pairs(rank[own], own_pd[own])
    index = rank.astype(np.int64)
    index[own] = grades + pair_index
    typical = own[first]
    return Classes(
        np.append(np.arange(grades), rank[typical]), np.append(np.full(grades, np.nan), own_pd[typical]), index
    )


def chained(start: Integers, rank: Integers, yearly: Iterable[YearRows]) -> Iterator[Floats]:
    """(obligors, grades) for each year: the chance of each grade at its end, from the grade ``start``.

    An obligor moves by its own row whenever it is in the grade ``rank``, and by the grades' rows elsewhere.
    """
    obligors = np.arange(len(rank))
    chances = None
    for year in yearly:
        if chances is None:
            chances = np.eye(len(year.of_grades))[start]
        elsewhere = chances.copy()
        elsewhere[obligors, rank] = 0.0
        # einsum sums in one order, whatever the number of obligors or threads. A matrix product need not.
        chances = np.einsum("og,gh->oh", elsewhere, year.of_grades) + chances[obligors, rank, None] * year.of_obligors
        yield chances
