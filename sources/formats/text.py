"""Delimited text: its separator and its rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from ...errors import InputError
from .limits import MOST_COLUMNS
from .sheet import HEAD_ROWS, UNEVEN, Sheet

_MOST_ROW_BYTES = 8 * 2**20
_HEAD_LINES = 5 * HEAD_ROWS  # a quoted cell may span lines
_SEPARATOR_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_FRED_HEADER = r"(?m)^DATE +VALUE *\r?$"


@dataclass(frozen=True)
class _Body:
    """The part of a file that follows its header."""

    data: bytes
    """The whole file."""
    offset: int
    """The byte at which the body begins."""
    first_row: int
    """The number of its first row in the file, counted from 1."""
    width: int
    """How many cells the header has."""
    separator: str


def text_sheet(data: bytes, notes: list[str]) -> Sheet:
    """UTF-8 text as a sheet, which carries ``notes`` on. Only the head is parsed until the body is asked for."""
    if _is_fred_text(data):
        data = _fred_text_as_csv(data.decode())
    head_text = _first_lines(data)
    separator = _separator(head_text)
    head = [[cell.strip() for cell in row] for row in _first_rows(head_text, separator, HEAD_ROWS)]
    too_wide = any(len(row) > MOST_COLUMNS for row in head)
    too_long = len(data) > _MOST_ROW_BYTES and len(head) < 2
    if too_wide or too_long:
        raise InputError(f"a row is past the limit of {MOST_COLUMNS:,} columns or {_MOST_ROW_BYTES:,} bytes")

    def body(start: int) -> pd.DataFrame:
        offset = _bytes_in_rows(head_text, separator, start)
        return _rows(_Body(data, offset, first_row=start + 1, width=len(head[start - 1]), separator=separator))

    if separator != ",":
        notes = [*notes, f"parted by {_SEPARATOR_NAMES.get(separator, separator)}"]
    return Sheet(head, body, separator=separator, notes=tuple(notes))


def _is_fred_text(data: bytes) -> bool:
    """FRED's text layout has a title block that names the series, and then two columns parted by spaces."""
    return bool(re.search(rb"(?m)^Series ID: *\S", data[:2000]) and re.search(_FRED_HEADER.encode(), data[:20_000]))


def _fred_text_as_csv(text: str) -> bytes:
    """The title block is blanked and not dropped, so that rows keep their numbers."""
    title, rows = re.split(_FRED_HEADER, text, maxsplit=1)
    series = re.findall(r"(?m)^Series ID: *(\S+)", title)[0]
    unit = " (%)" if re.search(r"(?m)^Units: *Percent", title) else ""
    blank_lines = "\n" * title.count("\n")
    rows = re.sub(r"(?m)^ *(\S+) +", r"\1,", rows)
    return f"{blank_lines}observation_date,{series}{unit}{rows}".encode()


def _first_lines(data: bytes) -> str:
    text = data[:_MOST_ROW_BYTES].decode(errors="ignore")  # the cut may fall inside a character
    return "".join(islice(io.StringIO(text, newline=""), _HEAD_LINES))


def _reader(lines: io.StringIO, separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _first_rows(text: str, separator: str, count: int) -> list[list[str]]:
    try:
        return list(islice(_reader(io.StringIO(text, newline=""), separator), count))
    except csv.Error as error:
        raise InputError(f"a quotation mark is never closed, or a cell is too long ({error})") from None


def _bytes_in_rows(text: str, separator: str, count: int) -> int:
    """How many bytes the first ``count`` rows take."""
    lines = io.StringIO(text, newline="")
    reader = _reader(lines, separator)
    for _ in range(count):
        next(reader, None)
    return len(text[: lines.tell()].encode())


def _separator(text: str) -> str:
    """The one that parts the most rows evenly. Decimal commas can do that too, so commas lose a tie."""
    declared = re.match(r'"?sep=(.)"?\s', text)  # Excel's way to name it, on the first line
    if declared:
        return declared[1]
    even_rows = {}
    for separator in _SEPARATOR_NAMES:
        if separator not in text:
            continue
        try:
            rows = _first_rows(text, separator, HEAD_ROWS)
        except InputError:
            continue
        rows_by_width = Counter(len(row) for row in rows if len(row) > 1)
        even_rows[separator] = max(rows_by_width.values(), default=0)
    return max(even_rows, key=lambda separator: (even_rows[separator], separator != ","), default=",")


def _rows(body: _Body) -> pd.DataFrame:
    """Every row of the body, as text. Arrow reads those of the header's width, and Python the few others."""
    if body.offset >= len(body.data):
        return pd.DataFrame(columns=range(body.width), dtype="str")
    has_quotes = body.data.find(b'"', body.offset) >= 0
    rows, uneven_lines = _even_rows(body, has_quotes)
    if uneven_lines:
        rows = _with_uneven_rows(rows, uneven_lines, body)
    if not has_quotes:
        return rows
    if re.search(re.escape(body.separator).encode() + rb' +"', body.data):  # Arrow keeps quotes that follow a space
        rows = rows.apply(lambda column: column.str.replace(r'^ +"(.*)" *$', r"\1", regex=True))
    # A quotation mark that is never closed takes all the later lines into one cell of the last row.
    quotes_are_unpaired = body.data.count(b'"', body.offset) % 2 == 1
    if len(rows) and quotes_are_unpaired and rows.iloc[-1].str.contains("\n").any():
        raise InputError(f"row {rows.index[-1]} opens a quotation mark that is never closed")
    return rows


def _even_rows(body: _Body, has_quotes: bool) -> tuple[pd.DataFrame, dict[int, str]]:
    """The rows of the header's width, and the text of each other row by its number in the file."""
    uneven_lines: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        uneven_lines[row.number + body.first_row - 1] = row.text
        return "skip"

    names = [str(place) for place in range(body.width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(body.data)[body.offset :]),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=_MOST_ROW_BYTES),
            pyarrow.csv.ParseOptions(
                delimiter=body.separator,
                newlines_in_values=has_quotes,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid as error:
        raise InputError(f"it cannot be parted into rows; a quotation mark may not be closed ({error})") from None
    rows = table.to_pandas().set_axis(range(body.width), axis=1)
    end = body.first_row + len(rows) + len(uneven_lines)
    if uneven_lines:
        rows.index = np.setdiff1d(np.arange(body.first_row, end), list(uneven_lines))
    else:
        rows.index = pd.RangeIndex(body.first_row, end)
    return rows, uneven_lines


def _with_uneven_rows(rows: pd.DataFrame, uneven_lines: dict[int, str], body: _Body) -> pd.DataFrame:
    last_row = body.first_row + len(rows) + len(uneven_lines) - 1
    last_line_is_ended = body.data.endswith((b"\n", b"\r"))
    fitted = {
        number: _fitted(line, body, may_be_cut=number == last_row and not last_line_is_ended)
        for number, line in uneven_lines.items()
    }
    return pd.concat([rows, pd.DataFrame.from_dict(fitted, orient="index", dtype="str")]).sort_index()


def _fitted(line: str, body: _Body, may_be_cut: bool) -> list[str]:
    """A line's cells, padded or trimmed to the header's width, and marked if that would hide a loss."""
    rows = _first_rows(line, body.separator, 1)
    cells = rows[0] if rows else []
    overflows = any(cell.strip() for cell in cells[body.width :])
    cut_short = may_be_cut and 1 < len(cells) < body.width
    fitted = (cells + [""] * body.width)[: body.width]
    if overflows or cut_short:
        fitted[-1] = UNEVEN
    return fitted
