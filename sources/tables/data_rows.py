"""Which rows under a header are data, and which of those the user wants."""

import re

import numpy as np
import pandas as pd

from ...errors import InputError
from ...memory import release_arrow_memory
from ...wording import counted
from ..formats.sheet import as_text, cell_text
from .headers import money_of, plain, unit_of
from .layouts import Layout
from .money import money_unit
from .page import Page
from .totals import total_rows

_REMARK = re.compile(r"(?i)[*#©†(`]|(sources?|notes?|footnotes?|generated|exported|printed|copyright|confidential)\b")
_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|average|mean):?( \(?\d.*)?")
# What a row of units may say of a column that has none.
_NO_UNIT = re.compile(
    r"(?i)-+|units?:?|date|text|id|name|number|no\.?|#|years?|shares|count|fraction|decimal|ccy|currency"
    r"|[dmyjta]{2,4}([-/.][dmyjta]{2,4}){2}"
)
_PER_YEAR = re.compile(r"(?i) *(p\.? ?a\.?|per (annum|year))$")
_MOST_FOOTER_ROWS = 49
_ROWS_SEARCHED_FOR_GAP = 5
_MOST_CHARACTERS_SHOWN = 50
_MOST_VALUES_SHOWN = 10


def keep_data_rows(page: Page) -> None:
    """Drop blank rows, repeats of the header, a row of units, comments, totals, and the remarks under the table.

    Text cells are stripped. What is skipped is noted.
    """
    body, layout = page.body, page.layout
    filled = _strip_and_count(body)
    repeats = _repeats_of_header(body, layout.header)
    if repeats.any():
        page.notes.append(f"{counted(repeats.sum(), 'repeat')} of the header skipped")
    keep = (filled > 0) & ~repeats
    if keep.any() and _take_units(page, int(keep.argmax())):
        keep[keep.argmax()] = False
    keep &= ~total_rows(page, keep)

    for place in np.flatnonzero(keep)[-_MOST_FOOTER_ROWS:][::-1]:
        cells = [text for text in map(cell_text, body.iloc[place]) if text]
        if not _is_footer(cells, place, filled, layout):
            break
        keep[place] = False
        page.remarks.append(" ".join(cells))
        page.notes.append(f"row {body.index[place]} is not data: {cells[0][:_MOST_CHARACTERS_SHOWN]!r}")

    lone_cells = keep & (filled == 1)
    if page.kind != "obligors" and lone_cells.any():  # an id alone is a whole row of obligors
        is_comment = as_text(body[0][lone_cells]).str.startswith("#").to_numpy()
        keep[lone_cells] = ~is_comment
    page.keep(keep)


def _take_units(page: Page, position: int) -> bool:
    """Whether the row holds nothing but its columns' units. If so, they are added to the headings."""
    if page.kind in ("obligors", "scale"):  # an id alone is a whole row, and may look like a unit
        return False
    cells = [_PER_YEAR.sub("", cell_text(cell).strip("()[]")) for cell in page.body.iloc[position]]
    units = {place: text for place, text in enumerate(cells) if money_unit(text) or (unit_of(text) and not plain(text))}
    used = {*page.layout.across, *(places[0] for places in page.layout.columns.values())}
    others = {place: text for place, text in enumerate(cells) if text and place not in units}
    if not all(_NO_UNIT.fullmatch(text) or (units and place not in used) for place, text in others.items()):
        return False
    page.layout.header = [
        f"{heading} ({units[place]})" if place in units and not _has_unit(heading) else heading
        for place, heading in enumerate(page.layout.header)
    ]
    page.notes.append(f"row {page.body.index[position]} gives the units")
    return True


def _has_unit(heading: str) -> bool:
    """A currency alone does not count, since the row of units may add its multiple."""
    money = money_of(heading)
    return bool(unit_of(heading) or (money and money.multiple != 1))


def _strip_and_count(body: pd.DataFrame) -> np.ndarray:
    """Strip the text cells in place, and give the number of filled cells in each row."""
    filled = np.zeros(len(body), dtype=np.int32)
    for place in body:
        if isinstance(body[place].dtype, pd.StringDtype):
            body[place] = body[place].fillna("").str.strip()
            filled += (body[place] != "").to_numpy()
            release_arrow_memory()
        else:
            filled += body[place].notna().to_numpy()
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


def keep_wanted_rows(page: Page) -> None:
    """Keep the rows that --where asks for, and note how many are left out."""
    for heading, wanted in page.options.where.items():
        place = page.layout.place_of(heading)
        if place is None:
            header = ", ".join(page.layout.header)
            raise InputError(f"--where names the column {heading!r}, but the header is {header}")
        cells = page.text(place)
        chosen = cells.str.casefold().isin(wanted.casefold().split("|"))
        if not chosen.any():
            held = ", ".join(cells.unique()[:_MOST_VALUES_SHOWN])
            raise InputError(f"no row has {heading}={wanted}; that column holds {held}")
        page.notes.append(f"{counted((~chosen).sum(), 'row')} left out by --where {heading}={wanted}")
        page.keep(chosen)
