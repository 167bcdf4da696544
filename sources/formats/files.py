"""Opens a file by what it holds and not by its name, within limits that keep memory bounded."""

import gzip
import io
import re
import zipfile
import zlib
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from ...errors import InputError
from .sheet import HEAD_ROWS, Sheet
from .text import MOST_COLUMNS

MOST_BYTES = 4 * 2**30
MOST_WORKBOOK_BYTES = 2**30
MOST_CELLS = 500_000_000
MOST_WORKBOOK_CELLS = 50_000_000
_MOST_PACKING, _ALWAYS_UNPACKED = 200, 64 * 2**20


def _unpacked_limit(packed: int, most: int) -> int:
    return min(most, max(_MOST_PACKING * packed, _ALWAYS_UNPACKED))


def _too_packed(limit: int) -> InputError:
    return InputError(f"it unpacks to over {limit:,} bytes, which is past the limit for a file of its size; split it")


def file_bytes(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError("there is no such file")
        if (size := path.stat().st_size) > MOST_BYTES:
            raise InputError(f"it has {size:,} bytes, and the limit is {MOST_BYTES:,}; split it")
        return path.read_bytes()
    except OSError as error:
        raise InputError(str(error.strerror)) from None


def unpacked(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    limit = _unpacked_limit(len(data), MOST_BYTES)
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            pieces, size = [], 0
            while piece := stream.read(2**22):
                size += len(piece)
                if size > limit:
                    raise _too_packed(limit)
                if size <= 4 * _ALWAYS_UNPACKED:  # a larger file is only measured on this pass
                    pieces.append(piece)
        return b"".join(pieces) if size <= 4 * _ALWAYS_UNPACKED else gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from None


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    """A DataFrame's column names are its header, a row for each level. A named or dated index counts as columns."""
    if frame.index.name or isinstance(frame.index, pd.DatetimeIndex | pd.MultiIndex):
        frame = frame.rename_axis(frame.index.name or "date") if frame.index.nlevels == 1 else frame
        frame = frame.reset_index()
    elif pd.api.types.is_string_dtype(frame.index):
        frame = frame.reset_index(names="")
    head = [
        [cell_text(name) for name in frame.columns.get_level_values(level)] for level in range(frame.columns.nlevels)
    ]
    body = frame.set_axis(range(frame.shape[1]), axis=1).set_axis(range(1, len(frame) + 1))
    for name, column in body.items():
        if not (pd.api.types.is_float_dtype(column) or isinstance(column.dtype, pd.StringDtype)):
            codes, distinct = pd.factorize(column)
            body[name] = pd.array([*map(cell_text, distinct), ""], dtype="str").take(codes)
        elif column.dtype == "float32":  # 0.06, and not 0.0599999987
            body[name] = column.astype("str").astype("float64")
    return Sheet(head, lambda _: body)


def parquet_sheet(data: bytes) -> Sheet:
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(data))
        about = file.metadata
        size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        if about.num_columns > MOST_COLUMNS or about.num_rows * about.num_columns > MOST_CELLS or size > MOST_BYTES:
            raise InputError(
                f"it is past the limit of {MOST_COLUMNS:,} columns, {MOST_CELLS:,} cells or 4 GiB; split it"
            )
        return frame_sheet(file.read().to_pandas(date_as_object=False, integer_object_nulls=True))
    except (pa.ArrowException, OSError, TypeError) as error:
        raise InputError(f"the Parquet data cannot be read ({error})") from None


def cell_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, float):
        return "" if value != value else str(int(value)) if value.is_integer() and abs(value) < 1e18 else str(value)
    return "" if value is None else str(value).strip()


def _check_workbook(data: bytes) -> None:
    """The reader lays a sheet out as a full rectangle, so one far cell would take all memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limit = _unpacked_limit(len(data), MOST_WORKBOOK_BYTES)
        if sum(member.file_size for member in archive.infolist()) > limit:
            raise _too_packed(limit)
        for name in (name for name in archive.namelist() if re.search(r"worksheets/[^/]+\.xml", name)):
            columns = rows = 0
            with archive.open(name) as stream:
                while piece := stream.read(2**22):
                    if cells := re.findall(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>', piece):
                        widest = max({letters for letters, _ in cells}, key=lambda text: (len(text), text))
                        columns = max(columns, sum((c - 64) * 26**place for place, c in enumerate(widest[::-1])))
                        rows = max(rows, int(cells[-1][1]))
            if rows * columns > MOST_WORKBOOK_CELLS:
                raise InputError(f"a sheet spans {rows:,} x {columns:,} cells; the limit is {MOST_WORKBOOK_CELLS:,}")


def workbook_sheets(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            _check_workbook(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except (CalamineError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"it cannot be read as an Excel workbook ({error})") from None

    def sheet(name: str, rows: list[list[str]]) -> Sheet:
        def body(start: int) -> pd.DataFrame:
            return pd.DataFrame(rows[start:], range(start + 1, len(rows) + 1), range(len(rows[0])), dtype="str")

        return Sheet(rows[:HEAD_ROWS], body, name)

    return [sheet(name, [list(map(cell_text, row)) for row in grid]) for name, grid in grids.items()]
