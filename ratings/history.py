"""Rating actions as spells: who held which grade from when to when, and how each spell ended."""

from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..errors import InputError
from .matrix import Floats
from .scale import LETTER_SCALE, NOT_RATED, Scale
from .symbols import standard_agency

_EPOCH_YEAR = 1970  # from which NumPy counts


def year_time(days: ArrayLike | date) -> Floats:
    """The end of each day in calendar years, so that 31 December 2008 is exactly 2009."""
    day = np.asarray(days, dtype="datetime64[D]")
    year = day.astype("datetime64[Y]")
    new_year = year.astype("datetime64[D]")
    next_new_year = (year + 1).astype("datetime64[D]")
    share_of_year = (day - new_year + 1) / (next_new_year - new_year)
    return _EPOCH_YEAR + year.astype(np.int64) + share_of_year


def day_of(times: Floats) -> np.ndarray:
    """The days whose ``year_time`` these are."""
    year = (np.ceil(times) - 1 - _EPOCH_YEAR).astype(np.int64).astype("datetime64[Y]")
    new_year = year.astype("datetime64[D]")
    days_in_year = ((year + 1).astype("datetime64[D]") - new_year).astype(np.int64)
    return new_year + (np.rint((times - np.ceil(times) + 1) * days_in_year).astype(np.int64) - 1)


class RatingHistory:
    """From the columns obligor_id, date, rating and, optionally, agency, in any order. A date may be a number of years.

    An obligor's grade is the worse of two agencies' and the second best of more. Any agency's default is a default,
    and a withdrawal removes that agency's view. Of one agency's actions at one time a default stands, else a
    withdrawal, else the worse grade. These rules are this product's own.

    A spell is the time for which an obligor held one grade, or none. The arrays ``obligor``, ``rank``, ``start``,
    ``end`` and ``next_rank`` have an entry for each spell, in order of obligor and time. Times are in calendar years.
    """

    scale: Scale
    obligors: pd.Index
    """The ids, sorted. A result for each obligor comes in this order."""
    times: Floats
    """The distinct times of the actions, rising."""
    obligor: np.ndarray
    """Whose spell it is, as a position in ``obligors``."""
    rank: np.ndarray
    """The grade held, or NOT_RATED."""
    start: Floats
    end: Floats
    """Infinite for an obligor's last spell."""
    next_rank: np.ndarray
    """The grade that followed. NOT_RATED after a withdrawal, and for an obligor's last spell."""

    def __init__(self, actions: pd.DataFrame, scale: Scale = LETTER_SCALE) -> None:
        for name in ("obligor_id", "date", "rating"):
            if name not in actions or actions[name].isna().any():
                raise InputError(f"rating actions need a column {name} with no empty cell")
        self.scale = scale
        obligor, self.obligors = pd.factorize(actions["obligor_id"], sort=True)
        time_index, self.times = _distinct_times(actions["date"])

        # One integer stands for an obligor and a time, so that one sort orders the actions by both.
        time_count = max(len(self.times), 1)
        key = obligor * time_count + time_index
        del obligor, time_index  # memory: a history can have tens of millions of rows
        rank = scale.ranks(actions["rating"]).astype(np.int16)
        order = _sort_order(key, rank, scale.default)
        key, rank = key[order], rank[order]
        obligor = (key // time_count).astype(np.int32)

        if "agency" in actions:
            agency = _agency_numbers(actions["agency"])[order]
            rank = _composite_ranks(obligor, agency, rank, scale.default)

        last_of_day = _ends_run(key)
        key, obligor, rank = key[last_of_day], obligor[last_of_day], rank[last_of_day]

        begins_spell = _begins_run(obligor) | _begins_run(rank)  # an affirmation is no move
        self.obligor = obligor[begins_spell]
        self.rank = rank[begins_spell]
        self.start = self.times[key[begins_spell] % time_count]
        is_last_spell = _ends_run(self.obligor)
        self.end = np.where(is_last_spell, np.inf, np.roll(self.start, -1))
        self.next_rank = np.where(is_last_spell, NOT_RATED, np.roll(self.rank, -1))

    def ranks_at(self, time: float | date) -> np.ndarray:
        """Each obligor's rank at the end of a day, or NOT_RATED."""
        time = _in_years(time)
        current = (self.start <= time) & (time < self.end)
        return self._ranks_in(current)

    def outcomes(self, start: float | date, end: float | date) -> np.ndarray:
        """Each obligor's rank at the end, or default if it defaulted on the way, whatever came after."""
        start = _in_years(start)
        end = _in_years(end)
        ranks = self.ranks_at(end)
        defaults_on_the_way = (self.rank == self.scale.default) & (start < self.start) & (self.start <= end)
        ranks[self.obligor[defaults_on_the_way]] = self.scale.default
        return ranks

    def last_grades(self, day: date) -> np.ndarray:
        """Each obligor's rank at the end of a day, or the last that it held before a withdrawal."""
        rated_so_far = np.flatnonzero((self.start <= year_time(day)) & (self.rank != NOT_RATED))
        latest = rated_so_far[_ends_run(self.obligor[rated_so_far])]
        return self._ranks_in(latest)

    def last_changes(self) -> pd.Series:
        """By obligor, for those whose grade has ever changed: when it last did."""
        follows_a_spell = ~_begins_run(self.obligor)
        is_last_change = follows_a_spell & _ends_run(self.obligor)
        return pd.Series(self.start[is_last_change], self.obligors[self.obligor[is_last_change]])

    def years_with_moves(self) -> list[int]:
        """The calendar years in which any obligor went from one grade to another."""
        moved = (self.rank != NOT_RATED) & (self.rank != self.scale.default) & (self.next_rank != NOT_RATED)
        year_ends = np.unique(np.ceil(self.end[moved]))  # the year 2008 ends at the time 2009
        return [int(year_end) - 1 for year_end in year_ends]

    def _ranks_in(self, spells: np.ndarray) -> np.ndarray:
        """Each obligor's rank in its one spell among these, or NOT_RATED if it has none."""
        ranks = np.full(len(self.obligors), NOT_RATED, dtype=np.int64)
        ranks[self.obligor[spells]] = self.rank[spells]
        return ranks


def _in_years(time: float | date) -> float:
    return float(year_time(time)) if isinstance(time, date) else time


def _distinct_times(dates: pd.Series) -> tuple[np.ndarray, Floats]:
    """Each action's position among the distinct times, and those times in rising order."""
    codes, distinct = pd.factorize(dates)
    if pd.api.types.is_numeric_dtype(distinct):
        years = distinct.to_numpy(np.float64)
    else:
        try:
            timestamps = pd.to_datetime(distinct, format="ISO8601").tz_localize(None)
            years = year_time(timestamps.to_numpy())
        except ValueError as error:
            first_sentence = str(error).split(".")[0]
            raise InputError(f"dates must be dates, or text such as 2010-03-31: {first_sentence}") from None
    times, position = np.unique(years, return_inverse=True)
    return position[codes], times


def _sort_order(key: np.ndarray, rank: np.ndarray, default: int) -> np.ndarray:
    """By key. Actions with one key go from the best grade to the worst, then withdrawals, and last defaults."""
    precedence = rank.copy()
    precedence[rank == NOT_RATED] = default
    precedence[rank == default] = default + 1
    precedence_count = default + 2
    # One sort of integers is quicker than a sort by two keys.
    return np.argsort(precedence_count * key + precedence, kind="stable")


def _begins_run(values: np.ndarray) -> np.ndarray:
    """Whether each entry is the first of a run of equal values."""
    begins = np.ones(len(values), dtype=bool)
    begins[1:] = values[1:] != values[:-1]
    return begins


def _ends_run(values: np.ndarray) -> np.ndarray:
    """Whether each entry is the last of a run of equal values."""
    ends = np.ones(len(values), dtype=bool)
    ends[:-1] = values[:-1] != values[1:]
    return ends


def _agency_numbers(agencies: pd.Series) -> np.ndarray:
    """A number from 0 for each action's agency, however its name is spelled."""
    spelling_of_action, spellings = pd.factorize(agencies.astype("str").fillna(""))
    agency_of_spelling, _ = pd.factorize(spellings.map(standard_agency))
    return agency_of_spelling.astype(np.int16)[spelling_of_action]


def _composite_ranks(obligor: np.ndarray, agency: np.ndarray, rank: np.ndarray, default: int) -> np.ndarray:
    """The obligor's rank after each action, from actions in order of obligor and time.

    The worse of two views is also the second best, so the second best serves wherever there is one.
    """
    if not agency.any():  # there is only one agency
        return rank
    no_view = np.int16(default + 1)  # worse than any grade, so never the best
    action = np.arange(len(rank), dtype=np.int32)
    best = np.full(len(rank), no_view)
    second_best = np.full(len(rank), no_view)
    in_default = np.zeros(len(rank), dtype=bool)
    for this_agency in range(agency.max() + 1):
        latest = np.maximum.accumulate(np.where(agency == this_agency, action, -1))  # its latest action so far
        has_view = (latest >= 0) & (obligor[latest] == obligor) & (rank[latest] != NOT_RATED)
        view = np.where(has_view, rank[latest], no_view)
        second_best = np.minimum(second_best, np.maximum(best, view))
        best = np.minimum(best, view)
        in_default |= view == default
    composite = np.where(second_best < no_view, second_best, best)
    composite[best == no_view] = NOT_RATED
    composite[in_default] = default
    return composite
