"""A grid of cells, as the file has it."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

HEAD_ROWS = 100


@dataclass(frozen=True)
class Sheet:
    head: list[list[str]]
    """The first rows as text, among which the header is sought."""
    body: Callable[[int], pd.DataFrame]
    """The rows from this one on, counted from 0, indexed by their numbers in the file. Columns are numbered."""
    name: str = ""
    separator: str = ""
    notes: tuple[str, ...] = ()
