"""A table as text for people, which the page and the terminal each lay out in their own way."""

from typing import TYPE_CHECKING, NamedTuple

from .figures import holds_numbers, shown
from .names import heading_of, named_values

if TYPE_CHECKING:
    import pandas as pd


class TextColumn(NamedTuple):
    """One column, with names for keys and with its numbers rounded."""

    key: str
    heading: str
    cells: list[str]
    numeric: bool


def text_columns(rows: "pd.DataFrame") -> list[TextColumn]:
    """The columns that have anything in them."""
    columns = []
    for key in rows:
        values = named_values(rows, key)
        cells = [shown(value, str(key)) for value in values]
        if any(cells):
            heading = shown(heading_of(rows, key))
            columns.append(TextColumn(str(key), heading, cells, holds_numbers(values)))
    return columns
