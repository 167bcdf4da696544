"""A table to the terminal or to a file. Rows come in batches, so a large result never lies in memory whole."""

import csv
import json
import math
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from numbers import Real
from pathlib import Path
from typing import IO, Any

import pandas as pd

from ..errors import InputError, XtremeError
from .figures import is_share, shown

Batches = Iterable[Iterable[Sequence[Any]]]
_EXCEL_ROWS = 1_048_576
_FORMULA = re.compile(r"\s*[=+@]|\s*-(?![\d.]+(e[-+]?\d+)?$)|[\t\r]")
_ISO_DATE = re.compile(r"(19|2[01])\d\d-\d\d-\d\d( \d\d:\d\d:\d\d\.\d+)?")


def _native(value: Any) -> Any:
    if value is pd.NaT or (isinstance(value, float) and not math.isfinite(value)):
        return None
    if isinstance(value, date):
        return str(value).removesuffix(" 00:00:00")
    return value.item() if hasattr(value, "item") else value


def _inert(value: Any) -> Any:
    """A spreadsheet would run text that begins like a formula, so such text gets a leading apostrophe."""
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def _write_text(stream: IO[str], names: list[str], batches: Batches, style: str, rounded: bool) -> None:
    if style == "csv":
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(map(_inert, names))
        for batch in batches:
            writer.writerows([_inert(_native(value)) for value in row] for row in batch)
    elif style == "json":
        if len(set(names)) < len(names):
            raise InputError("two columns have the same name, which JSON cannot hold; rename one with AS")
        lead = "["
        for row in (row for batch in batches for row in batch):
            stream.write(f"{lead}\n{json.dumps(dict(zip(names, map(_native, row), strict=True)), default=str)}")
            lead = ","
        stream.write("[]\n" if lead == "[" else "\n]\n")
    else:
        _write_aligned(stream, names, batches, rounded)


def _write_aligned(stream: IO[str], names: list[str], batches: Batches, rounded: bool) -> None:
    """No cell is ever cut short. The first batch sets the widths."""
    widths: list[int] = []
    for batch in batches:
        rows = list(batch)
        cells = [[shown(value, name, rounded) for value, name in zip(row, names, strict=True)] for row in rows]
        if not widths:
            widths = [max(map(len, column)) for column in zip(names, *cells, strict=True)]
            right = [any(isinstance(v, Real) and v == v for v in column) for column in zip(names, *rows, strict=True)]
            cells[:0] = [names, ["-" * width for width in widths]]
        for row in cells:
            parts = (text.rjust(w) if r else text.ljust(w) for text, w, r in zip(row, widths, right, strict=True))
            stream.write("  ".join(parts).rstrip() + "\n")
    if not widths:
        stream.write("  ".join(names) + "\n(no rows)\n")


def print_rows(names: list[str], batches: Batches, style: str = "table", rounded: bool = True) -> None:
    _write_text(sys.stdout, names, batches, style, rounded)


def print_frame(frame: pd.DataFrame, style: str = "table", title: str = "") -> None:
    if title and style == "table":
        print(f"\n{title}")
    print_rows([str(name) for name in frame], [frame.itertuples(index=False)] if len(frame) else [], style)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file appears whole or not at all."""
    if not path.parent.is_dir():
        raise InputError(f"the folder of {path} does not exist")
    partial = path.with_name(f".{path.name}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def export(path: Path, names: list[str], batches: Batches) -> None:
    """In the format that the file's ending names."""
    ending = path.suffix.lower()
    if ending not in (".csv", ".json", ".parquet", ".xlsx"):
        raise InputError(f"--out {path}: the name must end in .csv, .json, .parquet or .xlsx")
    if ending == ".xlsx":
        write_workbook(path, {"Result": (names, batches)})
        return
    with replacing(path) as partial:
        if ending == ".parquet":
            _write_parquet(partial, names, batches)
        else:
            with partial.open("w", encoding="utf-8", newline="") as stream:
                _write_text(stream, names, batches, ending[1:], rounded=False)


def _is_date(name: str, value: Any) -> bool:
    return isinstance(value, str) and not name.endswith("_id") and bool(_ISO_DATE.fullmatch(value))


def _write_parquet(path: Path, names: list[str], batches: Batches) -> None:
    """A column's type is known only after its last row, so batches wait in a scratch file until then."""
    import tempfile

    import pyarrow as pa
    import pyarrow.parquet

    with tempfile.TemporaryFile(dir=path.parent) as scratch:
        schema, sizes = pa.schema([(name, pa.null()) for name in names]), []
        try:
            for batch in batches:
                arrays = [pa.array(column) for column in zip(*batch, strict=True)]
                for place, (name, array) in enumerate(zip(names, arrays, strict=True)):
                    distinct = array.drop_null().unique().to_pylist() if pa.types.is_string(array.type) else []
                    if distinct and all(_is_date(name, text) for text in distinct):
                        arrays[place] = array.cast(pa.date32() if len(distinct[0]) == 10 else pa.timestamp("us"))
                table, sink = pa.table(arrays, names=names), pa.BufferOutputStream()
                schema = pa.unify_schemas([schema, table.schema], promote_options="permissive")
                with pa.ipc.new_stream(sink, table.schema) as stream:
                    stream.write_table(table)
                sizes.append(scratch.write(sink.getvalue()))
        except pa.ArrowException as error:
            raise InputError(f"Parquet needs distinct column names, and one type in each column: {error}") from None
        scratch.seek(0)
        with pyarrow.parquet.ParquetWriter(path, schema) as writer:
            for size in sizes:
                writer.write_table(pa.ipc.open_stream(scratch.read(size)).read_all().cast(schema))


def write_workbook(path: Path, sheets: Mapping[str, tuple[list[str], Batches]]) -> None:
    """Numbers and dates are real ones. Text is always text, and never a formula or a link."""
    import xlsxwriter

    try:
        with replacing(path) as partial, xlsxwriter.Workbook(partial, {"constant_memory": True}) as book:
            styles = {
                code: book.add_format({"num_format": code})
                for code in ("yyyy-mm-dd", "yyyy-mm-dd hh:mm", "0.0%", "#,##0")
            }
            bold = book.add_format({"bold": True})
            for title, (names, batches) in sheets.items():
                sheet = book.add_worksheet(title[:31])
                sheet.freeze_panes(1, 0)
                for place, name in enumerate(names):
                    sheet.set_column(place, place, max(len(name) + 2, 16))
                    sheet.write_string(0, place, name, bold)
                for line, row in enumerate((row for batch in batches for row in batch), 1):
                    if line == _EXCEL_ROWS:
                        raise InputError(f"Excel holds at most {_EXCEL_ROWS - 1:,} rows; write CSV or Parquet")
                    for place, (name, value) in enumerate(zip(names, map(_native, row), strict=True)):
                        _write_cell(sheet, line, place, name, value, styles)
    except xlsxwriter.exceptions.FileCreateError as error:
        raise XtremeError(f"{path} could not be written: {error}") from None


def _write_cell(sheet: Any, line: int, place: int, name: str, value: Any, styles: Mapping[str, Any]) -> None:
    if isinstance(value, int | float):
        code = "0.0%" if is_share(name) else "#,##0" if abs(value) >= 10_000 else ""
        sheet.write_number(line, place, value, styles.get(code))
    elif _is_date(name, value) and pd.notna(moment := pd.to_datetime(value, errors="coerce")):
        sheet.write_datetime(line, place, moment, styles["yyyy-mm-dd" if len(value) == 10 else "yyyy-mm-dd hh:mm"])
    elif value is not None:
        sheet.write_string(line, place, str(value))
