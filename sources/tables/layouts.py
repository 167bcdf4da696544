"""Where a sheet has each of our columns.

A *long* table has our columns side by side. A *wide* one has a column for each tenor, grade, ticker or indicator, and
that heading is the column's *label*. A *place* is a column's position in the sheet, counted from 0.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ...kinds import Kind
from .headers import plain


class WideColumn(NamedTuple):
    """One labelled column of a wide table."""

    label: str
    """The tenor, grade, ticker or indicator."""
    holds: str
    """Which of our columns its cells belong to."""


@dataclass
class Layout:
    """Where a sheet has each of a kind's columns."""

    kind: Kind
    start: int
    """The first row after the header, counted from 0."""
    header: list[str]
    columns: dict[str, list[int]]
    """The places that may hold each of our columns, best first."""
    values: dict[str, str]
    """From --value, the file's name or its title: the value of a column throughout, or of its empty cells."""
    across: dict[int, WideColumn] = field(default_factory=dict)
    """A wide table's labelled columns, by place."""
    label_column: str = ""
    """Which of our columns the labels belong to."""
    is_stacked: bool = False
    """Whether its header is yfinance's, of two or three rows."""

    @property
    def missing(self) -> list[str]:
        """The kind's required columns that this layout does not give."""
        given = {*self.columns, *self.values, self.label_column}
        given.update(column.holds for column in self.across.values())
        # The rules fill these in: a matrix's basis from its year, a scale's ranks from its order, and shares of counts.
        given.update(("basis", "rank"))
        if "count" in given:
            given.add("probability")
        return [field.name for field in self.kind.fields if field.required and field.name not in given]

    def place_of(self, heading: str) -> int | None:
        """The first place with this heading, in any case and spacing."""
        return mapped_place(heading, self.header)


def mapped_place(wanted: str, headings: list[str]) -> int | None:
    """The place of the heading that --map names, or of the first that is there of several parted by |.

    A heading such as "Country / Economy Code" is found by "Country Code" too, and the other way round.
    """
    if not wanted:
        return None
    if wanted in headings:
        return headings.index(wanted)
    for spelled in (plain, _without_alternative):
        spellings_there = [spelled(heading) for heading in headings]
        for name in (wanted, *wanted.split("|")):
            if spelled(name) in spellings_there:
                return spellings_there.index(spelled(name))
    return None


def _without_alternative(heading: str) -> str:
    return plain(re.sub(r" / \w+", "", heading))
