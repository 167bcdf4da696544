"""A table on its way to being checked, and what is learnt and found wrong meanwhile."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...kinds import Kind
from ..options import Flag

# Columns that a draft may have besides its kind's. None of them is stored.
HEADING = "_header"
"""In an unfolded wide table: the heading that each value stood under."""
ROW_OBLIGORS = "_obligors"
"""In a square matrix: how many obligors each row stands for."""
RISK_FREE = "_risk_free"
"""In a table of yields by grade: the risk-free yield beside them."""
INSTRUMENT = "_instrument"
"""In a rating history: the bond that is rated, or nothing where its issuer is."""
WRITTEN_RATING = "_written_rating"
"""In a rating history: the symbol of a withdrawal whose reason has made it a default."""
_MOST_CHARACTERS_SHOWN = 60
_MOST_FAULTS = 20
_MOST_SORTS = 40


class Fault(NamedTuple):
    """What is wrong with a cell or a row, and where it is in the file's own terms."""

    file: str
    file_row: int | None
    file_column: str | None
    value: str | None
    reason: str

    def __str__(self) -> str:
        """As in: book.csv, row 2, column amount: 'abc' is not a number."""
        place = [self.file] if self.file else []
        if self.file_row:
            place.append(f"row {self.file_row}")
        if self.file_column:
            place.append(f"column {self.file_column}")
        value = "" if self.value is None else f"{self.value[:_MOST_CHARACTERS_SHOWN]!r} "
        return f"{', '.join(place)}: {value}{self.reason}"


def fault_lines(faults: Sequence[Fault | str]) -> list[str]:
    """A line for each. Of many, the first few of each sort, so that no sort is hidden behind another."""
    if len(faults) <= _MOST_FAULTS:
        return [str(fault) for fault in faults]
    by_sort = defaultdict(list)
    for fault in faults:
        sort = (
            fault if isinstance(fault, str) else (fault.file, fault.file_column, re.sub(r"[\d,.-]+", "", fault.reason))
        )
        by_sort[sort].append(fault)
    shown_of_each = max(_MOST_FAULTS // len(by_sort), 1)
    lines = []
    for alike in list(by_sort.values())[:_MOST_SORTS]:
        lines += [str(fault) for fault in alike[:shown_of_each]]
        if len(alike) > shown_of_each:
            lines.append(f"... and {len(alike) - shown_of_each:,} more")
    if len(by_sort) > _MOST_SORTS:
        lines.append(f"... and faults of {len(by_sort) - _MOST_SORTS:,} more sorts")
    return lines


@dataclass
class Draft:
    """One row for each row to be stored, under our columns' names, with the cells still as the file wrote them."""

    file: str
    kind: Kind
    cells: pd.DataFrame
    """Indexed by the row's number in the file, which repeats where a wide table was unfolded."""
    headers: dict[str, str] = field(default_factory=dict)
    """The file's heading for each of our columns. That of an unfolded value is in the column ``HEADING``."""
    header: list[str] = field(default_factory=list)
    """All of the file's headings."""
    title: str = ""
    """What stands above the header."""
    series: list[str] = field(default_factory=list)
    """The headings of a wide table's labelled columns."""
    unused: list[str] = field(default_factory=list)
    """The headings of the columns that give none of ours."""
    fills: dict[str, str] = field(default_factory=dict)
    """What --value gives for the empty cells of a column that the file has."""
    shown_as_percent: dict[str, np.ndarray] = field(default_factory=dict)
    """For each of our columns that has any: which cells a workbook holds as fractions, and shows as percentages."""
    multiples: dict[str, np.ndarray] = field(default_factory=dict)
    """For each column of money that is not in whole units: what a 1 in each cell stands for."""
    units: dict[str, str] = field(default_factory=dict)
    """The unit of each of our columns, where it is known."""
    frequencies_in_figures: list[int] = field(default_factory=list)
    """The rows whose frequency was written as a number, and not as a word."""
    rates: str | None = None
    """What kind of rate a curve or a spread is given as, where it is known."""
    separator: str = ""
    """What parted the cells, if the file was text."""
    is_workbook: bool = False
    is_wide: bool = False
    """Whether the file had one column for each tenor, grade, ticker or indicator."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """Each says what is in doubt, and what settles it."""
    faults: list[Fault] = field(default_factory=list)
    set_aside: list[Fault] = field(default_factory=list)
    """Rows that are not stored, though nothing is wrong with them."""
    currencies: set[str] = field(default_factory=set)
    dispensable: set[str] = field(default_factory=set)
    """Columns that the file loaded without in release 0.1.0. One that cannot be understood is left unused."""
    remedies: list[Flag] = field(default_factory=list)
    """Options that would mend some of the faults."""
    bad: np.ndarray = field(init=False)
    """For each row of ``cells``, whether it has been refused."""

    def __post_init__(self) -> None:
        self.bad = np.zeros(len(self.cells), dtype=bool)

    def heading(self, column: str) -> str:
        """What a message calls one of our columns: the file's heading, if it has one."""
        return self.headers.get(column, column)

    def keep(self, rows: np.ndarray) -> None:
        """Drop every row but those marked True."""
        self.cells = self.cells[rows]
        self.bad = self.bad[rows]

    def must_be_right(self, column: str) -> bool:
        """Whether an impossible value is a fault. Under another heading than ours, it may be something else."""
        return column not in self.dispensable or self.heading(column) == column

    def leave_unused(self, column: str, why: str) -> None:
        """Drop a dispensable column, with a warning."""
        heading = self.heading(column)
        self.warnings.append(
            f"column {heading} is not used as {column}, since {why}. To use it, mend that; "
            f"to be rid of this warning, give --map {column}="
        )
        self.cells = self.cells.drop(columns=column)
        self.headers.pop(column, None)

    def refuse(self, wrong: np.ndarray | pd.Series, column: str, reason: str) -> None:
        """Mark as bad each row where ``wrong`` is True, with a fault that quotes its cell in ``column``."""
        places = np.flatnonzero(wrong)
        if not len(places):
            return
        self.bad[places] = True
        rows = self.cells.iloc[places]
        if HEADING in rows and column not in self.headers:
            headings = list(rows[HEADING])
        else:
            headings = [self.heading(column)] * len(rows)
        values = rows[column].astype("str").fillna("") if column in rows else [""] * len(rows)
        for row, heading, value in zip(rows.index, headings, values, strict=True):
            self.faults.append(Fault(self.file, row, heading, value, reason))
