"""A grid of cells as the file has it, and the text of a cell."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

HEAD_ROWS = 100
"""How many rows are searched for the header."""
UNEVEN = "\0uneven"
"""Put in the last column of a row that has more cells than the rest, or that the file's end cut short."""
_MOST_WRITTEN_IN_FULL = 1e18


@dataclass(frozen=True)
class Sheet:
    """A text file, a DataFrame or one sheet of a workbook, before its header is known."""

    head: list[list[str]]
    """The first rows as text, among which the header is sought."""
    body: Callable[[int], pd.DataFrame]
    """The rows from this one on, counted from 0, indexed by their numbers in the file. Columns are numbered."""
    name: str = ""
    """A workbook's name for the sheet."""
    separator: str = ""
    """What parts the cells of a text file."""
    notes: tuple[str, ...] = ()
    """What had to be inferred to read it."""


def cell_text(value: Any) -> str:
    """A typed cell as a CSV file would have it: TRUE, 2020-12-31, 7 for 7.0, and nothing for None or NaN."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return value.isoformat()[:10]  # without the time of day
    if isinstance(value, float):
        if value.is_integer() and abs(value) < _MOST_WRITTEN_IN_FULL:
            return str(int(value))
        return "" if math.isnan(value) else str(value)
    return "" if value is None else str(value).strip()


def as_text(column: pd.Series) -> pd.Series:
    """A column of a sheet as text, with "" in its empty cells."""
    if isinstance(column.dtype, pd.StringDtype):
        return column.fillna("")
    return column.map(cell_text).astype("str")
