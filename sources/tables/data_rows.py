"""Which rows under a header are data, and which of those the user wants."""

import re

import numpy as np
import pandas as pd

from ...errors import InputError
from ..formats.sheet import as_text, cell_text
from ..options import ReadOptions
from .layouts import Layout

_REMARK = re.compile(r"(?i)[*#©†(`]|(sources?|notes?|footnotes?|generated|exported|printed|copyright|confidential)\b")
_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|average|mean):?")
_MOST_FOOTER_ROWS = 49
_ROWS_SEARCHED_FOR_GAP = 5
_MOST_CHARACTERS_SHOWN = 50
_MOST_VALUES_SHOWN = 10


def data_rows(body: pd.DataFrame, layout: Layout, notes: list[str]) -> pd.DataFrame:
    """The body without blank rows, repeats of the header, comments, and the remarks and totals under the table.

    Text cells are stripped, in place. What is skipped is added to ``notes``.
    """
    filled = _strip_and_count(body)
    repeats = _repeats_of_header(body, layout.header)
    if repeats.any():
        notes.append(f"{repeats.sum()} repeats of the header skipped")
    keep = (filled > 0) & ~repeats

    for place in np.flatnonzero(keep)[-_MOST_FOOTER_ROWS:][::-1]:
        cells = [text for text in map(cell_text, body.iloc[place]) if text]
        if not _is_footer(cells, place, filled, layout):
            break
        keep[place] = False
        notes.append(f"row {body.index[place]} is not data: {cells[0][:_MOST_CHARACTERS_SHOWN]!r}")

    lone_cells = keep & (filled == 1)
    if layout.kind.name != "obligors" and lone_cells.any():  # an id alone is a whole row of obligors
        is_comment = as_text(body[0][lone_cells]).str.startswith("#").to_numpy()
        keep[lone_cells] = ~is_comment
    return body if keep.all() else body[keep]


def _strip_and_count(body: pd.DataFrame) -> np.ndarray:
    """Strip the text cells in place, and give the number of filled cells in each row."""
    filled = np.zeros(len(body), dtype=np.int32)
    for place, column in body.items():
        if isinstance(column.dtype, pd.StringDtype):
            stripped = column.fillna("").str.strip()
            body[place] = stripped
            filled += (stripped != "").to_numpy()
        else:
            filled += column.notna().to_numpy()
    return filled


def _repeats_of_header(body: pd.DataFrame, header: list[str]) -> np.ndarray:
    repeats = np.ones(len(body), dtype=bool)
    for place, column in body.items():
        if column.dtype != "str" or not repeats.any():
            return np.zeros(len(body), dtype=bool)
        repeats &= (column == header[place]).to_numpy()
    return repeats


def _is_footer(cells: list[str], place: int, filled: np.ndarray, layout: Layout) -> bool:
    """Whether a row at the table's end, whose filled cells are given, is a remark or a total."""
    first = cells[0]
    is_marked = bool(_REMARK.match(first))
    has_words = " " in first
    if len(cells) == 1:
        may_be_a_name = layout.kind.name in ("obligors", "scale") and not _stands_apart(place, filled)
        if is_marked or (has_words and not may_be_a_name):
            return True
    is_short = len(cells) < filled.max()
    if is_marked and has_words and is_short:
        return True
    return bool(_TOTAL.fullmatch(first) and (is_short or layout.across))


def _stands_apart(place: int, filled: np.ndarray) -> bool:
    """Whether a blank row comes shortly before this one, and the row just above has one cell at most."""
    above = filled[max(place - _ROWS_SEARCHED_FOR_GAP, 0) : place]
    return bool((above == 0).any() and above[-1] <= 1)


def wanted_rows(body: pd.DataFrame, layout: Layout, options: ReadOptions, notes: list[str]) -> pd.DataFrame:
    """The rows that --where keeps, less a Rule 17g-7 file's short-term ratings. ``notes`` gains what is left out."""
    for heading, wanted in options.where.items():
        place = layout.place_of(heading)
        if place is None:
            raise InputError(f"--where names the column {heading!r}, but the header is {', '.join(layout.header)}")
        cells = as_text(body[place])
        chosen = cells.str.casefold().isin(wanted.casefold().split("|"))
        if not chosen.any():
            held = ", ".join(cells.unique()[:_MOST_VALUES_SHOWN])
            raise InputError(f"no row has {heading}={wanted}; that column holds {held}")
        notes.append(f"{(~chosen).sum():,} rows left out by --where {heading}={wanted}")
        body = body[chosen]

    term_place = layout.place_of("rating_type_term")
    if layout.kind.name == "ratings" and term_place is not None:
        is_short_term = as_text(body[term_place]).str.contains(r"(?i)short|^st\b")
        if is_short_term.any():
            notes.append(f"{is_short_term.sum():,} short-term ratings left out")
        body = body[~is_short_term]
    return body
