"""One-year matrices from a rating history. A withdrawal is censoring: it ends the watch and is no move."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
import scipy

from ..errors import InputError
from .history import RatingHistory
from .matrix import Floats, TransitionMatrix
from .scale import NOT_RATED

Estimator = Literal["cohort", "duration", "aalen_johansen"]
ESTIMATORS = ("cohort", "duration", "aalen_johansen")
_Piece = tuple[np.ndarray, np.ndarray, Any]
"""Cells of the tally, the obligors that add to them, and what each adds."""


@dataclass(frozen=True, eq=False)
class Estimate:
    matrix: TransitionMatrix
    counts: Floats
    """(grades, grades). Cohort: obligors by start and end grade. Otherwise: moves."""
    withdrawn: Floats
    """Withdrawals from each grade."""
    generator: Floats | None
    """The duration estimator's rates a year."""
    lower: Floats | None = None
    upper: Floats | None = None

    def to_frame(self) -> pd.DataFrame:
        """One row a cell. ``obligors`` is the cohort's size, or else the obligor-years spent in the grade."""
        size, cells = len(self.counts), self.matrix.to_frame().stack().rename("probability").reset_index()
        cells["count"], cells["obligors"] = self.counts.ravel(), np.repeat(np.asarray(self.matrix.obligors), size)
        cells["withdrawn"] = np.repeat(self.withdrawn, size)
        if self.lower is not None and self.upper is not None:
            cells["lower"], cells["upper"] = self.lower.ravel(), self.upper.ravel()
        return cells


class _Tally:
    """Every estimator is a function of sums over obligors, so a bootstrap only weighs those sums anew.

    The sums lie in layers of shape (grades, grades + 3): moves to each grade, withdrawals, time spent, and changes in
    the number at risk. Aalen-Johansen has a layer for each time of year at which anything happened; the others one.
    """

    def __init__(self, history: RatingHistory, estimator: Estimator) -> None:
        self.history, self.estimator, self.size = history, estimator, len(history.scale.grades)
        self.grid = np.unique(np.append(np.round(history.times % 1, 9), [0, 1]))
        self.shape = (len(self.grid) if estimator == "aalen_johansen" else 1, self.size, self.size + 3)

    def _cell(self, rank: np.ndarray, column: Any, time: np.ndarray | None = None) -> np.ndarray:
        layer = 0 if time is None or self.shape[0] == 1 else np.searchsorted(self.grid, time - 2e-9)
        return (layer * self.size + rank.astype(np.int64)) * self.shape[2] + np.where(column < 0, self.size, column)

    def pieces(self, year: int) -> Iterator[_Piece]:
        history, default = self.history, self.size - 1
        if self.estimator == "cohort":
            start = history.ranks_at(year)
            cohort = np.flatnonzero((start != NOT_RATED) & (start != default))
            yield self._cell(start[cohort], history.outcomes(year, year + 1)[cohort]), cohort, 1.0
            return
        live = (
            (history.start < year + 1) & (history.end > year) & (history.rank != NOT_RATED) & (history.rank != default)
        )
        obligor, rank, to = history.obligor[live], history.rank[live], history.next_rank[live]
        start, end = np.maximum(history.start[live] - year, 0), history.end[live] - year
        ended = end <= 1
        yield self._cell(rank[ended], to[ended], end[ended]), obligor[ended], 1.0
        yield self._cell(rank, np.int64(self.size + 1)), obligor, np.minimum(end, 1) - start
        if self.estimator == "aalen_johansen":
            yield self._cell(rank, np.int64(self.size + 2), start), obligor, 1.0
            yield self._cell(rank[ended], np.int64(self.size + 2), end[ended]), obligor[ended], -1.0

    def estimate(self, pieces: Iterable[_Piece], weights: np.ndarray) -> Estimate:
        size, sums = self.size, np.zeros(np.prod(self.shape))
        for cells, obligor, value in pieces:
            sums += np.bincount(cells, weights[obligor] * value, len(sums))
        layers = sums.reshape(self.shape)
        total = layers.sum(axis=0)
        counts, withdrawn, exposure, rates = total[:, :size], total[:, size], total[:, size + 1], None
        if self.estimator == "cohort":
            rows, exposure = counts, counts.sum(axis=1)
        elif self.estimator == "duration":
            rates = counts / np.where(exposure > 0, exposure, 1)[:, None]
            rates -= np.diag(rates.sum(axis=1))
            rows = scipy.linalg.expm(rates)
        else:
            at_risk = np.cumsum(layers[:-1, :, size + 2], axis=0)  # just before each following time
            steps = layers[1:, :, :size] / np.maximum(at_risk, 1)[:, :, None]
            steps[:, range(size), range(size)] = 1 - steps.sum(axis=2)
            while len(steps) > 1:
                steps = np.concatenate([steps[0:-1:2] @ steps[1::2], steps[len(steps) // 2 * 2 :]])
            rows = steps[0]
        matrix = TransitionMatrix.from_rows(np.maximum(rows, 0) * (exposure > 0)[:, None], self.history.scale, exposure)
        return Estimate(matrix, counts, withdrawn, rates)


def estimate_matrix(
    history: RatingHistory,
    first_year: int,
    last_year: int | None = None,
    *,
    estimator: Estimator = "cohort",
    obligors: Iterable[Any] | None = None,
    bootstrap: int = 0,
    confidence: float = 0.95,
    seed: int = 0,
) -> Estimate:
    """One calendar year's matrix, or several years' pooled. ``obligors`` narrows it, to a sector for instance.

    A year starts from the grades at the end of the 31 December before it. A grade that nobody held stays where it is,
    and ``matrix.observed`` is false for it. ``bootstrap`` resamples whole obligors that many times for intervals.
    """
    years = range(first_year, (first_year if last_year is None else last_year) + 1)
    if estimator not in ESTIMATORS:
        raise InputError(f"estimator is {estimator!r}; it must be one of {', '.join(ESTIMATORS)}")
    if not years or bootstrap < 0 or not 0 < confidence < 1:
        raise InputError(
            "the last year must not precede the first, nor bootstrap be negative; confidence is a fraction"
        )
    chosen = np.ones(len(history.obligors)) if obligors is None else history.obligors.isin(list(obligors)) * 1.0
    tally = _Tally(history, estimator)
    pieces: Iterable[_Piece] = (piece for year in years for piece in tally.pieces(year))
    pieces = list(pieces) if bootstrap else pieces
    found = tally.estimate(pieces, chosen)
    if not bootstrap or not chosen.any():
        return found
    random, pool, draws = np.random.default_rng(seed), np.flatnonzero(chosen), []
    for _ in range(bootstrap):
        matrix = tally.estimate(pieces, np.bincount(random.choice(pool, len(pool)), minlength=len(chosen))).matrix
        draws.append(np.where(matrix.observed[:, None], matrix.probabilities, np.nan))
    # A resample that misses a grade says nothing about its row; a row with no resample at all could be anything.
    bounds = pd.DataFrame(np.reshape(draws, (bootstrap, -1))).quantile([(1 - confidence) / 2, (1 + confidence) / 2])
    lower, upper = (bounds.iloc[side].fillna(side).to_numpy().reshape(found.counts.shape) for side in (0, 1))
    return replace(found, lower=lower, upper=upper)
