"""Reads the columns of a DataFrame that describes a default-mode book. An error names the obligor or the row."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import Floats, Integers

_REQUIRED = ("obligor_id", "exposure", "pd", "lgd")


class BookFrame:
    """A frame with one row an exposure, and the obligor that each row belongs to."""

    def __init__(self, frame: pd.DataFrame) -> None:
        missing = [name for name in _REQUIRED if name not in frame]
        if missing:
            raise InputError(f"the portfolio has no column {', '.join(missing)}")
        if frame.empty:
            raise InputError("the portfolio is empty: it has no rows")
        self._frame = frame
        self.obligor_index, self.obligor_ids = pd.factorize(self.labels("obligor_id"))
        _, self._first_row = np.unique(self.obligor_index, return_index=True)
        if "exposure_id" not in frame and len(self.obligor_ids) < len(frame):
            most_repeated = self.obligor_ids[np.bincount(self.obligor_index).argmax()]
            raise InputError(
                f"obligor_id {most_repeated} is a duplicate; "
                "to give an obligor several exposures, add an exposure_id column"
            )

    def labels(self, name: str) -> pd.Series:
        """A column in which no cell is blank."""
        labels = self._frame[name]
        blank_rows = np.flatnonzero(labels.isna() | (labels.astype(str).str.strip() == ""))
        if len(blank_rows):
            raise InputError(f"{name} is blank in row {blank_rows[0] + 1}")
        return labels

    def numbers(self, name: str, low: float, high: float, blank: float | None = None) -> Floats:
        """A column as numbers within the bounds. Its empty cells take ``blank``, or are refused if there is none."""
        frame = self._frame
        given = frame[name] if name in frame else pd.Series(np.nan, index=frame.index)
        values = pd.to_numeric(given, errors="coerce").to_numpy(dtype=np.float64, na_value=np.nan)
        if blank is not None:
            values = np.where(given.isna(), blank, values)
        good = np.isfinite(values) & (values >= low) & (values <= high)
        if not good.all():
            row = np.flatnonzero(~good)[0]
            obligor = frame["obligor_id"].iloc[row]
            rule = number_rule(low, high)
            raise InputError(f"{name} of obligor {obligor} (row {row + 1}) is {given.iloc[row]}; {rule}")
        return values

    def by_obligor(self, name: str, values: np.ndarray) -> np.ndarray:
        """One value an obligor, from one a row. An obligor's rows must agree."""
        of_obligor = values[self._first_row]
        differing_rows = np.flatnonzero(values != of_obligor[self.obligor_index])
        if len(differing_rows):
            obligor = self.obligor_ids[self.obligor_index[differing_rows[0]]]
            raise InputError(f"obligor {obligor} has more than one {name}; its rows must agree")
        return of_obligor

    def sectors(self) -> tuple[Integers, pd.Index]:
        """Each row's sector as a position, and the sectors in sorted order. With no such column there is one."""
        if "sector" not in self._frame:
            return np.zeros(len(self._frame), dtype=np.int64), pd.Index(["all"])
        return pd.factorize(self.labels("sector"), sort=True)


def sector_correlation(given: float | pd.DataFrame | ArrayLike | None, sectors: pd.Index) -> Floats:
    """The (sectors, sectors) matrix, from one number for every pair, a DataFrame labelled by sector, or a matrix."""
    count = len(sectors)
    if given is None:
        if count > 1:
            raise InputError(f"the portfolio has {count} sectors, so it needs a factor_correlation")
        return np.ones((1, 1))
    if isinstance(given, pd.DataFrame):
        for sector in sectors:
            if sector not in given.index or sector not in given.columns:
                raise InputError(f"factor_correlation has no row and column for sector {sector}")
        given = given.loc[sectors, sectors]
    try:
        matrix = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("factor_correlation must be a number or a matrix of numbers") from None
    if matrix.ndim == 0:
        if not -1 <= matrix <= 1:
            raise InputError(f"factor_correlation is {given}; it must lie from -1 to 1")
        return np.where(np.eye(count, dtype=bool), 1.0, matrix)
    if matrix.shape != (count, count):
        raise InputError(f"factor_correlation has shape {matrix.shape}; the portfolio has {count} sectors")
    return matrix


def number_rule(low: float, high: float, whole: bool = False) -> str:
    """The end of an error message, which says what numbers are allowed."""
    rule = "it must be a whole number" if whole else "it must be a finite number"
    if high < np.inf:
        return f"{rule} from {low:.7g} to {high:.7g}"
    if low > -np.inf:
        return f"{rule} of at least {low:g}"
    return rule
