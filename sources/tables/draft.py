"""A table on its way to being checked, and what is learnt and found wrong meanwhile."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd


class Fault(NamedTuple):
    file: str
    file_row: int | None
    file_column: str | None
    value: str | None
    reason: str

    def __str__(self) -> str:
        row, column = (
            f"row {self.file_row}" * bool(self.file_row),
            f"column {self.file_column}" * bool(self.file_column),
        )
        place = [self.file, row, column]
        value = "" if self.value is None else f"{self.value[:60]!r} "
        return f"{', '.join(filter(None, place))}: {value}{self.reason}"


@dataclass
class Draft:
    """One row for each row to be stored, under our columns' names, with the cells still as the file wrote them."""

    file: str
    cells: pd.DataFrame
    """Indexed by the row's number in the file, which repeats where a wide table was unfolded."""
    headers: dict[str, str] = field(default_factory=dict)
    """The file's name for each of our columns. A column ``_header`` in ``cells`` gives it for an unfolded value."""
    units: dict[str, str] = field(default_factory=dict)
    rates: str | None = None
    layout: str = "long"
    notes: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    set_aside: list[Fault] = field(default_factory=list)
    """Rows that are not stored, though nothing is wrong with them."""
    currencies: set[str] = field(default_factory=set)
    bad: np.ndarray = field(init=False)

    def __post_init__(self) -> None:
        self.bad = np.zeros(len(self.cells), dtype=bool)

    def keep(self, rows: np.ndarray | pd.Series) -> None:
        self.cells, self.bad = self.cells[np.asarray(rows)], self.bad[np.asarray(rows)]

    def refuse(self, wrong: np.ndarray | pd.Series, column: str, reason: str) -> None:
        at = np.flatnonzero(wrong)
        self.bad[at] = True
        rows = self.cells.iloc[at]
        headers = [self.headers.get(column, column)] * len(at)
        if "_header" in rows and column not in self.headers:
            headers = list(rows["_header"])
        values = rows[column].astype("str").fillna("") if column in rows else [""] * len(at)
        self.faults += [Fault(self.file, *fault, reason) for fault in zip(rows.index, headers, values, strict=True)]
