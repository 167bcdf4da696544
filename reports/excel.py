"""Rows into an Excel file."""

from collections.abc import Mapping
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError, XtremeError
from .figures import is_share
from .files import Batches, has_time, is_date_text, native, replacing

_MOST_ROWS = 1_048_576
_LONGEST_SHEET_NAME = 31
_NARROWEST_COLUMN = 16  # characters
_LARGE_AMOUNT = 10_000
"""From here up, a number is shown with separators and no decimals."""

_DATE = "yyyy-mm-dd"
_DATE_AND_TIME = "yyyy-mm-dd hh:mm"
_PERCENTAGE = "0.0%"
_WHOLE_AMOUNT = "#,##0"


def write_workbook(path: Path, sheets: Mapping[str, tuple[list[str], Batches]]) -> None:
    """Write a sheet for each title, from its column names and rows.

    Numbers and dates are real ones. Text is always text, and never a formula or a link.
    """
    import xlsxwriter

    try:
        with replacing(path) as partial, xlsxwriter.Workbook(partial, {"constant_memory": True}) as book:
            codes = (_DATE, _DATE_AND_TIME, _PERCENTAGE, _WHOLE_AMOUNT)
            formats = {code: book.add_format({"num_format": code}) for code in codes}
            bold = book.add_format({"bold": True})
            for title, (names, batches) in sheets.items():
                sheet = book.add_worksheet(title[:_LONGEST_SHEET_NAME])
                _write_headings(sheet, names, bold)
                _write_rows(sheet, names, batches, formats)
    except xlsxwriter.exceptions.FileCreateError as error:
        raise XtremeError(f"{path} could not be written: {error}") from None


def _write_headings(sheet: Any, names: list[str], bold: Any) -> None:
    sheet.freeze_panes(1, 0)
    for place, name in enumerate(names):
        sheet.set_column(place, place, max(len(name) + 2, _NARROWEST_COLUMN))
        sheet.write_string(0, place, name, bold)


def _write_rows(sheet: Any, names: list[str], batches: Batches, formats: Mapping[str, Any]) -> None:
    for line, row in enumerate(chain.from_iterable(batches), start=1):
        if line == _MOST_ROWS:
            raise InputError(f"Excel holds at most {_MOST_ROWS - 1:,} rows; write CSV or Parquet")
        for place, (name, value) in enumerate(zip(names, map(native, row), strict=True)):
            if isinstance(value, int | float):
                sheet.write_number(line, place, value, formats.get(_number_format(name, value)))
                continue
            moment = _moment(name, value)
            if moment is not None:
                sheet.write_datetime(line, place, moment, formats[_DATE_AND_TIME if has_time(value) else _DATE])
            elif value is not None:
                sheet.write_string(line, place, str(value))


def _number_format(column: str, number: float) -> str:
    """Excel's code for the format, or "" for its general one."""
    if is_share(column):
        return _PERCENTAGE
    if abs(number) >= _LARGE_AMOUNT:
        return _WHOLE_AMOUNT
    return ""


def _moment(column: str, value: Any) -> pd.Timestamp | None:
    """The date or time that a cell's text gives, if it gives one. 2009-02-30 only looks as if it did."""
    if not is_date_text(column, value):
        return None
    moment = pd.to_datetime(value, errors="coerce")
    return moment if pd.notna(moment) else None
