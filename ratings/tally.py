"""The sums over obligors from which matrices are estimated.

Every estimator is a function of such sums. So each obligor's part in them is found once, and a sector or a bootstrap
sample only weighs those parts anew.
"""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

import numpy as np

from .history import RatingHistory
from .matrix import Floats
from .scale import NOT_RATED

Estimator = Literal["cohort", "duration", "aalen_johansen"]

# A day's time of year differs between years by rounding. It is kept to these decimals, and found again with this slack.
_TIME_DECIMALS = 9
_TIME_SLACK = 2e-9


class Entries(NamedTuple):
    """Amounts that obligors add to cells of the tally."""

    cell: np.ndarray
    """Positions in the flattened tally."""
    obligor: np.ndarray
    amount: Floats | float


class Sums(NamedTuple):
    """A tally's totals. The grades are those at the start of a move, and then those at its end."""

    counts: Floats
    """(grades, grades). Cohort: obligors by start and end grade. Otherwise: moves."""
    withdrawn: Floats
    """Withdrawals from each grade."""
    years_held: Floats
    """Obligor-years spent in each grade. A cohort does not count them."""
    moves_by_time: Floats
    """(times, grades, grades). Only Aalen-Johansen has more than one time."""
    net_arrivals_by_time: Floats
    """(times, grades). Those who came into a grade less those who left. A year's starters come at the first time."""


class Tally:
    """One table for all of an estimator's sums, of shape (layers, grades, grades + 3).

    A grade's row has a column for each end grade, and then for withdrawals, years held and net arrivals.
    Aalen-Johansen has a layer for each time of year at which anything happened. The other estimators have one.
    """

    def __init__(self, history: RatingHistory, estimator: Estimator) -> None:
        self.history = history
        self.estimator = estimator
        self.grades = len(history.scale.grades)
        self.withdrawn_column = self.grades
        self.years_held_column = self.grades + 1
        self.arrivals_column = self.grades + 2
        self.columns = self.grades + 3
        action_times = np.round(history.times % 1, _TIME_DECIMALS)
        self.times_of_year = np.unique(np.append(action_times, [0, 1]))
        self.layers = len(self.times_of_year) if estimator == "aalen_johansen" else 1

    def entries(self, years: Iterable[int]) -> Iterator[Entries]:
        """What the obligors add in these calendar years. It comes a little at a time, to save memory."""
        for year in years:
            if self.estimator == "cohort":
                yield self._cohort_entries(year)
            else:
                yield from self._spell_entries(year)

    def add_up(self, entries: Iterable[Entries], weights: np.ndarray) -> Sums:
        """The sums, with each obligor counted as many times as its weight."""
        flat = np.zeros(self.layers * self.grades * self.columns)
        for cell, obligor, amount in entries:
            flat += np.bincount(cell, weights=weights[obligor] * amount, minlength=len(flat))
        by_time = flat.reshape(self.layers, self.grades, self.columns)
        total = by_time.sum(axis=0)
        return Sums(
            counts=total[:, : self.grades],
            withdrawn=total[:, self.withdrawn_column],
            years_held=total[:, self.years_held_column],
            moves_by_time=by_time[:, :, : self.grades],
            net_arrivals_by_time=by_time[:, :, self.arrivals_column],
        )

    def _cohort_entries(self, year: int) -> Entries:
        """Each obligor that starts the year in a grade above default counts once, under its outcome."""
        rank = self.history.ranks_at(year)
        cohort = np.flatnonzero(self._is_at_risk(rank))
        outcome = self.history.outcomes(year, year + 1)[cohort]
        return Entries(self._cells(rank[cohort], self._outcome_columns(outcome)), cohort, 1.0)

    def _spell_entries(self, year: int) -> Iterator[Entries]:
        """Each spell in a grade above default adds its time within the year, and its outcome if it ended there."""
        history = self.history
        spells = (history.start < year + 1) & (history.end > year) & self._is_at_risk(history.rank)
        obligor = history.obligor[spells]
        rank = history.rank[spells]
        start = np.maximum(history.start[spells] - year, 0)  # as times of year, from 0 to 1
        end = history.end[spells] - year
        ended = end <= 1
        outcome_column = self._outcome_columns(history.next_rank[spells][ended])

        yield Entries(self._cells(rank[ended], outcome_column, end[ended]), obligor[ended], 1.0)
        yield Entries(self._cells(rank, self.years_held_column), obligor, np.minimum(end, 1) - start)
        if self.estimator == "aalen_johansen":
            yield Entries(self._cells(rank, self.arrivals_column, start), obligor, 1.0)
            yield Entries(self._cells(rank[ended], self.arrivals_column, end[ended]), obligor[ended], -1.0)

    def _is_at_risk(self, rank: np.ndarray) -> np.ndarray:
        return (rank != NOT_RATED) & (rank != self.history.scale.default)

    def _outcome_columns(self, end_rank: np.ndarray) -> np.ndarray:
        return np.where(end_rank == NOT_RATED, self.withdrawn_column, end_rank)

    def _cells(self, rank: np.ndarray, column: np.ndarray | int, time_of_year: Floats | None = None) -> np.ndarray:
        """Positions in the flattened tally. What has no time goes in the first layer."""
        row = rank.astype(np.int64)
        if time_of_year is not None and self.layers > 1:
            row += self.grades * np.searchsorted(self.times_of_year, time_of_year - _TIME_SLACK)
        return row * self.columns + column
