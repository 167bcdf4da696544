"""Results that have several rows for each exposure, held as arrays. As a frame they would be millions of rows."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from tempfile import TemporaryFile
from typing import NamedTuple, Self, TypeAlias

import numpy as np
import pandas as pd

_WORTH_A_FILE = 8e6  # bytes


class Case(NamedTuple):
    """One row for each exposure, such as its value in one end grade."""

    key: Mapping[str, str | float]
    """The view's key columns but exposure_id, such as ``{"end_grade": "BB"}``."""
    figures: Mapping[str, np.ndarray]
    """Its other columns: floats of shape (exposures,). Cases may share an array."""


@dataclass(frozen=True, eq=False)
class ByExposure:
    """A view's rows: one for each case and exposure."""

    exposure_ids: pd.Series
    cases: tuple[Case, ...]

    def __len__(self) -> int:
        return len(self.cases) * len(self.exposure_ids)

    def with_keys(self, **key: str) -> Self:
        """The same figures with further key columns, such as their model and basis."""
        return replace(self, cases=tuple(Case({**key, **case.key}, case.figures) for case in self.cases))

    def set_aside(self) -> Self:
        """The same figures in a temporary file, to spare the memory while they wait to be stored.

        They stay in memory if they are few, or if the temporary folder has no room.
        """
        # By identity, so that an array that cases share is written once.
        arrays = {id(array): array for case in self.cases for array in case.figures.values()}
        if sum(array.nbytes for array in arrays.values()) < _WORTH_A_FILE:
            return self
        try:
            on_disk = dict(zip(arrays, _in_a_file(list(arrays.values())), strict=True))
        except OSError:
            return self
        cases = [
            Case(case.key, {name: on_disk[id(array)] for name, array in case.figures.items()}) for case in self.cases
        ]
        return replace(self, cases=tuple(cases))

    def long(self) -> pd.DataFrame:
        """The rows as the view has them, case after case."""
        exposures = pd.DataFrame({"exposure_id": self.exposure_ids.array})
        return pd.concat([exposures.assign(**case.key, **case.figures) for case in self.cases], ignore_index=True)


ResultRows: TypeAlias = pd.DataFrame | ByExposure
"""A result, as a step hands it over."""


def _in_a_file(arrays: list[np.ndarray]) -> np.ndarray:
    """A read-only row for each. The file has no name, and goes when the last row does, or the process."""
    with TemporaryFile() as file:
        for array in arrays:
            file.write(np.ascontiguousarray(array, dtype=np.float64).data)
        file.flush()
        return np.asarray(np.memmap(file, np.float64, mode="r", shape=(len(arrays), len(arrays[0]))))


def stacked(parts: Iterable[ByExposure]) -> ByExposure:
    """The cases of all the parts, which have the same exposures in the same order."""
    first, *others = parts
    if not all(part.exposure_ids.equals(first.exposure_ids) for part in others):
        raise ValueError("the parts are of different exposures")
    return ByExposure(first.exposure_ids, tuple(case for part in (first, *others) for case in part.cases))


def as_frame(rows: ResultRows) -> pd.DataFrame:
    """Either form as a frame."""
    return rows.long() if isinstance(rows, ByExposure) else rows
