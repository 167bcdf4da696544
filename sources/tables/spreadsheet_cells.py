"""The cells of a spreadsheet that are not what they hold: error values, merged cells and percentages."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from ...kinds import Field
from ...wording import counted
from ..formats.sheet import UNSAVED, Area
from .draft import HEADING, Draft, Fault
from .fred_series import known_series
from .page import Page

NOT_AVAILABLE = "#N/A"
# A spreadsheet saves its errors as text in its own language.
_NOT_AVAILABLE_ELSEWHERE = r"NV|N/D|N/B|N/V|I/T|SAKNAS!|PUUTTUU!|HIÁNYZIK|YOK|NENÍ_K_DISPOZICI|\u041d/\u0414"
_ERROR_VALUE = re.compile(
    rf"#(N/A.*|{_NOT_AVAILABLE_ELSEWHERE}|[¡¿]?[^\W\d](?:[^\W\d]|[/. 0])*[!?]|Err:\d+|#+)|Err:5\d\d"
)


def write_errors(page: Page) -> None:
    """Put a workbook's errors into the cells that may be used, where its reader left nothing.

    A formula that was dragged down past the last row leaves an error in a row that is otherwise blank, and stays so.
    """
    layout = page.layout
    if not page.markup.is_known:
        page.warnings.append("its percent formats and error values cannot be seen in this format; save it as .xlsx")
    for (row, place), error in page.markup.errors.items():
        if row == layout.start:
            page.warnings.append(f"the heading of column {place + 1} is {error}, so what it holds cannot be told")
    wanted = {place for places in layout.columns.values() for place in places} | set(layout.across)
    errors = {(row, place): text for (row, place), text in page.markup.errors.items() if place in wanted}
    errors_in_row = Counter(row for row, _ in errors if row > layout.start)
    if not errors_in_row:
        return
    body = page.body.reindex(page.body.index.union(list(errors_in_row)), fill_value="")
    grid = body.to_numpy(dtype=object)
    for row, place in errors:
        if row in errors_in_row:
            grid[body.index.get_loc(row), place] = ""  # an unsaved formula may have been read as 0
    is_blank = (grid == "").all(axis=1)
    column_count = len(layout.columns) + len(layout.across)
    for (row, place), text in errors.items():
        if row in errors_in_row:
            position = body.index.get_loc(row)
            if not is_blank[position] or errors_in_row[row] > column_count / 2:
                grid[position, place] = text
    page.body = pd.DataFrame(grid, body.index, body.columns, dtype="str")


def fill_merged_cells(page: Page) -> None:
    """A cell that is merged down several rows is the value of each, unless it is an amount that they would share."""
    layout = page.layout
    names = {places[0]: name for name, places in layout.columns.items()}
    names |= {place: column.holds for place, column in layout.across.items()}
    shared = {field.name for field in layout.kind.fields if field.unit == "money"} | {"probability", "count"}
    filled = 0
    for area in page.markup.merged:
        top, left = area.rows[0], area.places[0]
        if top not in page.body.index or left not in page.body or not page.body.at[top, left]:
            continue
        lower_rows = page.body.index.intersection(area.rows[1:])
        hides_a_column = any(place in names for place in area.places[1:])
        if hides_a_column or (len(lower_rows) and names.get(left) in shared):
            page.faults.append(_merge_fault(page, area))
        elif len(lower_rows):
            page.body.loc[lower_rows, left] = page.body.at[top, left]
            percent_rows = page.markup.percent_rows.get(left, [])
            if top in percent_rows:
                percent_rows.extend(lower_rows)
            for rows in page.markup.formats.get(left, {}).values():
                if top in rows:
                    rows.extend(lower_rows)
            filled += len(lower_rows)
    if filled:
        page.notes.append(f"{counted(filled, 'merged cell')} filled from above")


def _merge_fault(page: Page, area: Area) -> Fault:
    top, left = area.rows[0], area.places[0]
    reason = (
        f"is in merged cells that span {len(area.rows)} x {len(area.places)}, and may be the value of each or of "
        "all together. Unmerge them, and give each its own"
    )
    return Fault(page.clues.file, top, page.heading(left), page.body.at[top, left], reason)


def shown_as_percent(page: Page, cells: pd.DataFrame) -> dict[str, np.ndarray]:
    """For each of our columns that has any, which of the drafted ``cells`` the workbook shows as percentages."""
    percent_rows = page.markup.percent_rows
    found = {
        name: cells.index.isin(percent_rows[place]) for name, place in page.places.items() if place in percent_rows
    }
    for place, column in page.layout.across.items():
        if place in percent_rows:
            is_own = (cells[HEADING] == page.layout.header[place]).to_numpy()
            found[column.holds] = found.get(column.holds, False) | (is_own & cells.index.isin(percent_rows[place]))
    return found


def warn_of_gaps_in_series(page: Page) -> None:
    """In a wide table of series #N/A gives no row. That is how FRED marks a holiday, and how a look-up fails."""
    if page.layout.label_column == "to_rating":
        return
    for place in page.layout.across:
        if page.body[place].dtype.kind == "f" or known_series(page.heading(place)):
            continue
        rows = page.body.index[page.body[place] == NOT_AVAILABLE]
        if len(rows):
            page.warnings.append(
                f"cells that hold {NOT_AVAILABLE} give no row, the first in row {rows[0]}, column "
                f"{page.heading(place)}. Mend them, or empty them if there is no value"
            )
            return


def refuse_errors(draft: Draft, field: Field) -> None:
    """Refuse each error value in one of our columns.

    A text file may also write #N/A on purpose for a cell that is empty, so where one may be, it is only a warning.
    """
    cells = draft.cells[field.name]
    if cells.dtype.kind == "f":
        return
    suspects = cells[cells.str.startswith(("#", "Err:"))].unique()
    unsaved = [text for text in suspects if text.startswith(UNSAVED)]
    errors = [text for text in suspects if _ERROR_VALUE.fullmatch(text)]
    gaps = [text for text in errors if re.fullmatch(f"{NOT_AVAILABLE}|#({_NOT_AVAILABLE_ELSEWHERE})", text)]
    if gaps and not field.required and not draft.is_workbook:
        errors = [text for text in errors if text not in gaps]
        is_gap = cells.isin(gaps)
        draft.cells[field.name] = cells.mask(is_gap, "")
        draft.warnings.append(
            f"column {draft.heading(field.name)} holds {gaps[0]} in {is_gap.sum():,} of its rows, first in row "
            f"{cells.index[is_gap][0]}, which is read as empty. Mend those cells, or empty them if there is no value"
        )
    if errors:
        draft.refuse(cells.isin(errors), field.name, "is an error value. Mend the cell, or empty it")
    if unsaved:
        reason = "is a formula with no saved value. Open the workbook in a spreadsheet program, and save it again"
        draft.refuse(cells.isin(unsaved), field.name, reason)


def warn_of_rounded_ids(draft: Draft, field: Field) -> None:
    """A spreadsheet saves a long number as it shows it, 1.23457E+11, so that different ids become one."""
    if field.name not in ("obligor_id", "exposure_id") or draft.is_wide:
        return
    ids = draft.cells[field.name].astype("str")
    ids = ids[ids.str.contains("+", regex=False)]  # quick, and leaves few
    rounded = ids[ids.str.fullmatch(r"\d(?:[.,]\d+)?[Ee]\+\d\d")]
    if len(rounded):
        draft.warnings.append(
            f"column {draft.heading(field.name)} has ids such as {rounded.iloc[0]}, whose last digits were lost "
            "when they were taken for numbers, so different ones may have become one. Export the column again as text"
        )
