"""A one-year transition matrix."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError
from .scale import LETTER_SCALE, NOT_RATED, Scale

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class TransitionMatrix:
    """The probability of each end grade (columns) from each grade (rows). Rows sum to 1, and default is absorbing."""

    probabilities: Floats
    scale: Scale
    observed: NDArray[np.bool_]
    """Whether each row rests on any data. A row that does not stays in its grade, and must not be used for risk."""
    obligors: Floats | None = None
    """How many obligors each row rests on, where known."""
    withdrawn: Floats | None = None
    """The share of each row that was not rated at the end, before the row was rescaled."""

    def __post_init__(self) -> None:
        size = len(self.scale.grades)
        if self.probabilities.shape != (size, size):
            raise InputError(f"the matrix has shape {self.probabilities.shape}, but the scale has {size} grades")
        for grade, row in zip(self.scale.grades, self.probabilities, strict=True):
            if not ((row >= 0).all() and abs(row.sum() - 1) < 1e-9):
                raise InputError(f"row {grade} must hold probabilities that sum to 1; it sums to {row.sum():.6g}")
        if self.probabilities[-1, :-1].any():
            raise InputError("default must be absorbing")

    @classmethod
    def from_rows(cls, rows: ArrayLike, scale: Scale = LETTER_SCALE, obligors: ArrayLike | None = None) -> Self:
        """From rows of counts, percentages or fractions, each rescaled to 1. The default row may be left off."""
        size = len(scale.grades)
        given = np.asarray(rows, dtype=np.float64)
        if given.shape not in ((size, size), (size - 1, size)):
            raise InputError(f"the matrix has shape {given.shape}, but the scale has {size} grades")
        if not (np.isfinite(given).all() and (given >= 0).all()):
            raise InputError("a matrix's cells must be finite numbers of at least 0")
        probabilities = np.eye(size)
        total = given[: size - 1].sum(axis=1)
        held = np.flatnonzero(total > 0)
        probabilities[held] = given[held] / total[held, None]
        counts = None if obligors is None else np.append(np.asarray(obligors, dtype=np.float64)[: size - 1], 0.0)
        return cls(probabilities, scale, np.append(total > 0, True), counts)

    @classmethod
    def from_cells(cls, cells: pd.DataFrame, scale: Scale = LETTER_SCALE) -> Self:
        """From the columns from_rating, to_rating, probability and, optionally, count, in any agency's symbols.

        Not-rated columns are dropped and each row is rescaled pro rata. Rows that fall in one grade are averaged,
        weighted by their counts if every row has them.
        """
        by_row = cells.groupby("from_rating")
        share = cells["probability"] / by_row["probability"].transform("sum")
        counted = "count" in cells and bool(cells["count"].notna().all())
        weight = (share.fillna(0.0) * (by_row["count"].transform("sum") if counted else 1.0)).to_numpy(np.float64)
        start, end = scale.ranks(cells["from_rating"]), scale.ranks(cells["to_rating"])
        rated = start != NOT_RATED
        flows = np.zeros((len(scale.grades), len(scale.grades) + 1))  # NOT_RATED is -1: the extra column
        np.add.at(flows, (start[rated], end[rated]), weight[rated])
        total = flows.sum(axis=1)
        matrix = cls.from_rows(flows[:, :-1], scale, total if counted else None)
        return replace(matrix, withdrawn=flows[:, -1] / np.where(total > 0, total, 1.0))

    @classmethod
    def mean(cls, matrices: Sequence["TransitionMatrix"]) -> Self:
        """The mean of each row over the matrices that observed it, weighted by obligors if all of them know theirs."""
        if not matrices or any(matrix.scale != matrices[0].scale for matrix in matrices):
            raise InputError("a mean needs one or more matrices on one scale")
        counts = [matrix.obligors for matrix in matrices if matrix.obligors is not None]
        counted = len(counts) == len(matrices)
        weights = np.array([matrix.observed for matrix in matrices]) * (np.array(counts) if counted else 1.0)
        flows = np.einsum("mi,mij->ij", weights, np.array([matrix.probabilities for matrix in matrices]))
        return cls.from_rows(flows, matrices[0].scale, weights.sum(axis=0) if counted else None)

    @property
    def default_probabilities(self) -> Floats:
        """The one-year PD of each grade but default."""
        return self.probabilities[:-1, -1]

    def thresholds(self) -> Floats:
        """The standard normal returns that part the end grades, from default upwards. A row for each other grade."""
        worst_first = self.probabilities[:-1, ::-1]
        below = np.cumsum(worst_first, axis=1)[:, :-1]
        above = np.cumsum(worst_first[:, ::-1], axis=1)[:, ::-1][:, 1:]
        # Working from the nearer end keeps an empty cell exactly empty.
        return np.where(
            below < above, scipy.special.ndtri(np.minimum(below, 1.0)), -scipy.special.ndtri(np.minimum(above, 1.0))
        )

    def shifted(self, shift: float, correlation: float = 0.0) -> Self:
        """Move every threshold by ``shift``, towards default if it is positive.

        With a correlation rho this is Belkin, Suchower and Forest's matrix for the cycle index Z, where
        ``shift`` is -sqrt(rho) Z: each threshold x becomes (x + shift) / sqrt(1 - rho).
        """
        below = scipy.special.ndtr((self.thresholds() + shift) / np.sqrt(1 - correlation))
        rows = np.maximum(np.diff(below, axis=1, prepend=0.0, append=1.0)[:, ::-1], 0.0)
        return type(self).from_rows(rows * self.observed[:-1, None], self.scale)

    def completed_by(self, other: "TransitionMatrix") -> Self:
        """This matrix, with the rows that it did not observe taken from another."""
        probabilities = np.where(self.observed[:, None], self.probabilities, other.probabilities)
        return replace(self, probabilities=probabilities, observed=self.observed | other.observed)

    def to_frame(self) -> pd.DataFrame:
        """The square table."""
        grades = self.scale.grades
        return pd.DataFrame(
            self.probabilities, pd.Index(grades, name="from_rating"), pd.Index(grades, name="to_rating")
        )
