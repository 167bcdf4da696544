"""A one-year transition matrix."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ..arguments import as_list, as_number, as_numbers
from ..errors import InputError
from .labels import in_scale_order
from .rows import rows_between, thresholds_of
from .scale import LETTER_SCALE, NOT_RATED, Scale

Floats = NDArray[np.float64]

_ROUNDING = 1e-9  # by which a row's sum may miss 1


@dataclass(frozen=True, eq=False)
class TransitionMatrix:
    """The probability of each end grade (columns) from each grade (rows). Rows sum to 1, and default is absorbing."""

    probabilities: Floats
    """Shape (grades, grades), in the scale's order: default is last."""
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
            if not ((row >= 0).all() and abs(row.sum() - 1) < _ROUNDING):
                raise InputError(f"row {grade} must hold probabilities that sum to 1; it sums to {row.sum():.6g}")
        if self.probabilities[-1, :-1].any():
            raise InputError("default must be absorbing")

    @classmethod
    def from_rows(cls, rows: ArrayLike, scale: Scale = LETTER_SCALE, obligors: ArrayLike | None = None) -> Self:
        """From rows of counts, percentages or fractions, each rescaled to 1. The default row may be left off.

        A row of zeros is one that was not observed. A DataFrame or a Series that is labelled by grade is read by label.
        """
        size = len(scale.grades)
        given = as_numbers("rows", rows)
        if given.shape not in ((size, size), (size - 1, size)):
            raise InputError(f"the matrix has shape {given.shape}, but the scale has {size} grades")
        if isinstance(rows, pd.DataFrame):
            row_order = in_scale_order("rows", rows.index, scale)
            column_order = in_scale_order("columns", rows.columns, scale)
            given = given[row_order][:, column_order]
            _check_not_transposed(rows, given)
        _check_cells(given)
        total = given[: scale.default].sum(axis=1)
        held = np.flatnonzero(total > 0)
        probabilities = np.eye(size)
        probabilities[held] = given[held] / total[held, None]
        observed = np.append(total > 0, True)  # default's row needs no data
        if obligors is None:
            return cls(probabilities, scale, observed)
        return cls(probabilities, scale, observed, obligors=_obligors_by_row(obligors, scale))

    @classmethod
    def from_cells(cls, cells: pd.DataFrame, scale: Scale = LETTER_SCALE) -> Self:
        """From the columns from_rating, to_rating, probability and, optionally, count, in any agency's symbols.

        Not-rated columns are dropped and each row is rescaled pro rata. Rows that fall in one grade are averaged,
        weighted by their counts if every row has them.
        """
        for name in ("from_rating", "to_rating", "probability"):
            if name not in cells or cells[name].isna().any():
                raise InputError(
                    f"a matrix's cells need a column {name} with no empty cell; for a square table use from_rows"
                )
        _check_cells(as_numbers("probability", cells["probability"]))
        by_row = cells.groupby("from_rating")
        share = cells["probability"] / by_row["probability"].transform("sum")
        is_counted = "count" in cells and bool(cells["count"].notna().all())
        row_weight = by_row["count"].transform("sum") if is_counted else 1.0
        flow = (share.fillna(0.0) * row_weight).to_numpy(np.float64)

        start = scale.ranks(cells["from_rating"])
        end = scale.ranks(cells["to_rating"])
        rated = start != NOT_RATED
        size = len(scale.grades)
        flows = np.zeros((size, size + 1))  # NOT_RATED is -1, so withdrawals land in the extra, last column
        np.add.at(flows, (start[rated], end[rated]), flow[rated])

        total = flows.sum(axis=1)
        matrix = cls.from_rows(flows[:, :size], scale, obligors=total if is_counted else None)
        withdrawn = flows[:, NOT_RATED] / np.where(total > 0, total, 1.0)
        return replace(matrix, withdrawn=withdrawn)

    @classmethod
    def mean(cls, matrices: Sequence["TransitionMatrix"]) -> Self:
        """The mean of each row over the matrices that observed it, weighted by obligors if all of them know theirs.

        ``withdrawn`` is averaged with the same weights, over the matrices that know theirs.
        """
        if not matrices or any(matrix.scale != matrices[0].scale for matrix in matrices):
            raise InputError("a mean needs one or more matrices on one scale")
        weights = np.array([matrix.observed for matrix in matrices], dtype=np.float64)  # (matrices, rows)
        obligors = None
        if all(matrix.obligors is not None for matrix in matrices):
            weights *= np.array([matrix.obligors for matrix in matrices])
            obligors = weights.sum(axis=0)
        probabilities = np.array([matrix.probabilities for matrix in matrices])
        weighted_sum = np.einsum("mi,mij->ij", weights, probabilities)
        mean = cls.from_rows(weighted_sum, matrices[0].scale, obligors)
        return replace(mean, withdrawn=_mean_withdrawn(matrices, weights))

    @property
    def default_probabilities(self) -> Floats:
        """The one-year PD of each grade but default."""
        return self.probabilities[:-1, -1]

    def thresholds(self) -> Floats:
        """The standard normal returns Z that part the end grades, from default upwards. A row for each other grade.

        Pr(default) = N(Z_default), Pr(CCC) = N(Z_CCC) - N(Z_default), and so on. These are CreditMetrics' thresholds:
        equations 6 and 7 of Allen, Powell and Singh (2016), with sigma = 1.
        """
        return thresholds_of(self.probabilities[:-1])

    def shifted(self, shift: float, correlation: float = 0.0) -> Self:
        """Move every threshold by ``shift``, towards default if it is positive.

        With a correlation rho this is Belkin, Suchower and Forest's matrix for the cycle index Z, where
        ``shift`` is -sqrt(rho) Z: each threshold x becomes (x + shift) / sqrt(1 - rho).
        """
        if not 0 <= as_number("correlation", correlation) < 1:
            raise InputError(f"correlation is {correlation}; it must be at least 0, and below 1")
        thresholds = (self.thresholds() + as_number("shift", shift)) / np.sqrt(1 - correlation)
        rows = rows_between(thresholds)
        return type(self).from_rows(zero_unobserved(rows, self.observed[:-1]), self.scale)

    def completed_by(self, other: "TransitionMatrix") -> Self:
        """This matrix, with the rows that it did not observe taken from another."""
        if other.scale != self.scale:
            raise InputError(
                f"a matrix on the grades {', '.join(self.scale.grades)} cannot be completed by one on "
                f"{', '.join(other.scale.grades)}"
            )
        probabilities = np.where(self.observed[:, None], self.probabilities, other.probabilities)
        return replace(self, probabilities=probabilities, observed=self.observed | other.observed)

    def to_frame(self) -> pd.DataFrame:
        """The square table, with from_rating down the side and to_rating across the top."""
        return pd.DataFrame(
            self.probabilities,
            index=pd.Index(self.scale.grades, name="from_rating"),
            columns=pd.Index(self.scale.grades, name="to_rating"),
        )


def _check_cells(cells: Floats) -> None:
    if not (np.isfinite(cells) & (cells >= 0)).all():
        raise InputError("a matrix's cells must be finite numbers of at least 0")


def _check_not_transposed(table: pd.DataFrame, cells: Floats) -> None:
    is_square = len(cells) == cells.shape[1]
    defaults_in_last_row = is_square and cells[-1, :-1].any() and not cells[:-1, -1].any()
    columns_are_whole = is_square and _all_whole(cells.sum(axis=0)) and not _all_whole(cells.sum(axis=1))
    if defaults_in_last_row or columns_are_whole or table.index.name == "to_rating":
        raise InputError("the table has its start grades on the axis of its columns; turn it with .T")


def _all_whole(sums: Floats) -> bool:
    """Whether they are all 1, or all 100, but for the rounding of a printed table."""
    return any(np.allclose(sums, whole, rtol=0.002) for whole in (1, 100))


def _obligors_by_row(obligors: ArrayLike, scale: Scale) -> Floats:
    counts = as_list("obligors", obligors, of="grade")
    if len(counts) not in (scale.default, scale.default + 1) or not (np.isfinite(counts) & (counts >= 0)).all():
        raise InputError(f"obligors must be a count of at least 0 for each of the {scale.default} grades above default")
    if isinstance(obligors, pd.Series):
        counts = counts[in_scale_order("labels of obligors", obligors.index, scale)]
    return np.append(counts[: scale.default], 0.0)


def _mean_withdrawn(matrices: Sequence[TransitionMatrix], weights: Floats) -> Floats | None:
    known = [position for position, matrix in enumerate(matrices) if matrix.withdrawn is not None]
    if not known:
        return None
    shares = np.array([matrices[position].withdrawn for position in known])
    total = weights[known].sum(axis=0)
    return (weights[known] * shares).sum(axis=0) / np.where(total > 0, total, 1.0)


def check_matrix(matrix: object) -> None:
    """Refuse a bare table, which says neither which way it runs nor which of its rows were observed."""
    if not isinstance(matrix, TransitionMatrix):
        raise InputError(f"a TransitionMatrix is needed, not a {type(matrix).__name__}; make one with from_rows")


def zero_unobserved(rows: Floats, observed: NDArray[np.bool_]) -> Floats:
    """The rows, with zeros in those that rest on no data, which is how ``from_rows`` knows them.

    They are scaled and not overwritten, so that a NaN is never hidden.
    """
    row_weight = np.where(observed, 1.0, 0.0)
    return rows * row_weight[:, None]
