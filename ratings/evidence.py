"""A matrix on thin evidence: few names, no default seen, or part of a year. The rules are this product's own."""

from dataclasses import replace
from datetime import date

import numpy as np

from .history import RatingHistory, year_time
from .matrix import TransitionMatrix
from .rows import floored

_FEWEST_ACTION_DAYS = 12  # to tell how long a history's silences usually are
_DECEMBER = 31 / 365  # its length in years


def topped_up(matrix: TransitionMatrix, long_run: TransitionMatrix, least_obligors: int) -> TransitionMatrix:
    """Each row that rests on n obligors, under the least m, becomes (n x the row + (m - n) x the long run's) / m.

    So what was seen still counts for as many names as it had, and a row does not jump as n passes m.
    """
    if matrix.obligors is None:
        return matrix
    thin = matrix.observed & long_run.observed & (matrix.obligors < least_obligors)
    own_share = matrix.obligors[thin, None] / least_obligors
    probabilities = matrix.probabilities.copy()
    probabilities[thin] = own_share * matrix.probabilities[thin] + (1 - own_share) * long_run.probabilities[thin]
    return replace(matrix, probabilities=probabilities)


def with_pd_floor(matrix: TransitionMatrix, least_pd: float) -> TransitionMatrix:
    """Each row whose PD is lower takes the floor, and its other cells shrink in proportion."""
    rows = np.where(matrix.observed[:, None], floored(matrix.probabilities, least_pd), matrix.probabilities)
    return replace(matrix, probabilities=rows)


def unfinished_year(history: RatingHistory, as_of: date) -> int | None:
    """The year in which the actions up to this day plainly stop, if they do.

    They stop if the last is before December, and the rest of its year is over twice the longest recent silence.
    """
    times = history.times[history.times <= year_time(as_of)]
    if len(times) < _FEWEST_ACTION_DAYS:
        return None
    year_end = np.ceil(times[-1])  # the year 2008 ends at the time 2009
    recent_silences = np.diff(times[-_FEWEST_ACTION_DAYS:])
    if year_end - times[-1] > max(_DECEMBER, 2 * recent_silences.max()):
        return int(year_end) - 1
    return None
