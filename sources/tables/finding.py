"""Finds a sheet's header, and with it the layout."""

from dataclasses import replace

from ...errors import InputError
from ...kinds import BOOK_KINDS, Field, Kind
from ..formats.sheet import Sheet
from .clues import Clues
from .layouts import Layout
from .shapes import possible_layouts
from .trials import TrialHeader

_ROWS_UNDER_TITLE = 5  # a title has its table within so many rows
_UNIT = Field("unit", "text", "Of a scenario's value, and is not stored", required=False)
_LIMIT = Field("limit", "number", "Gives the undrawn, and is not stored", "money", required=False, low=0, added=True)


def find_layout(kind: Kind, sheet: Sheet, clues: Clues) -> Layout:
    """The first row that is a whole header for the kind; else the nearest miss, with what it is ``missing``."""
    if kind.name in BOOK_KINDS:
        kind = replace(kind, fields=(*kind.fields, _LIMIT))
    elif kind.name == "scenarios":  # a rule gives a vintage to each row that lacks one
        fields = [replace(each, required=each.name != "vintage") for each in kind.fields]
        kind = replace(kind, fields=(*fields, _UNIT))
    nearest = None
    for row, cells in enumerate(sheet.head):
        if not any(cells):
            continue
        for layout in possible_layouts(TrialHeader(kind, sheet, row, clues)):
            if _is_title(layout.header, sheet, row):
                continue
            if not layout.missing:
                return layout
            may_be_nearest = not layout.across or kind.name == "fx_rates"
            if may_be_nearest and (nearest is None or _found_count(layout) > _found_count(nearest)):
                nearest = layout
    if nearest is None:
        raise InputError("it is empty")
    return nearest


def _found_count(layout: Layout) -> int:
    return len(layout.columns) + len(layout.across) + len(layout.values)


def _is_title(header: list[str], sheet: Sheet, row: int) -> bool:
    """A lone word above a table is its title, even if it could name a column."""
    rows_below = sheet.head[row + 1 : row + 1 + _ROWS_UNDER_TITLE]
    return _filled_cells(header) == 1 and any(_filled_cells(cells) > 1 for cells in rows_below)


def _filled_cells(cells: list[str]) -> int:
    return len(cells) - cells.count("")
