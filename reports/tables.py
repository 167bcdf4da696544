"""A table to the terminal or to a file. Only ``print_named`` shows names: all else keeps the views' keys."""

import csv
import json
import re
import sys
import textwrap
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from ..errors import InputError
from .figures import holds_numbers, shown
from .files import Batches, native, replacing
from .grid import TextColumn, text_columns

if TYPE_CHECKING:
    import pandas as pd

_FORMULA = re.compile(r"\s*[=+@]|\s*-(?![\d.]+(e[-+]?\d+)?$)|[\t\r]")
"""How a spreadsheet's formula may begin. A minus sign counts unless a plain number follows it."""
_GAP = "  "
_TERMINAL_WIDTH = 120


def print_rows(names: list[str], batches: Batches, style: str = "table", rounded: bool = True) -> None:
    """Print rows under their column names, in the style table, csv or json. Only a table is ever rounded."""
    _write_text(sys.stdout, names, batches, style, rounded)


def print_frame(frame: "pd.DataFrame", style: str = "table", title: str = "") -> None:
    """Print a frame as ``print_rows`` does. Only a table gets the title."""
    if title and style == "table":
        print(f"\n{title}")
    batches = [frame.itertuples(index=False)] if len(frame) else []
    print_rows([str(name) for name in frame], batches, style)


def print_named(frame: "pd.DataFrame", title: str = "") -> None:
    """Print a frame for people, with names for its keys and headings for its columns.

    An empty column is left out, and a frame with no rows prints nothing, not even its title.
    """
    columns = text_columns(frame)
    if not columns:
        return
    if title:
        print(f"\n{title}")
    headings = _heading_lines(columns)
    widths = [max(map(len, [*heading, *column.cells])) for heading, column in zip(headings, columns, strict=True)]
    to_right = [column.numeric for column in columns]
    heading_rows = zip(*headings, strict=True)
    rule = ["-" * width for width in widths]
    body = zip(*(column.cells for column in columns), strict=True)
    for row in chain(heading_rows, [rule], body):
        print(_aligned(row, widths, to_right))


def _heading_lines(columns: list[TextColumn]) -> list[list[str]]:
    """Each heading on one line, or on equally many if the table would else be too wide for a terminal."""
    table_width = sum(max(map(len, [column.heading, *column.cells])) + len(_GAP) for column in columns)
    if table_width <= _TERMINAL_WIDTH:
        return [[column.heading] for column in columns]
    headings = []
    for column in columns:
        width = max(map(len, [*column.heading.split(), *column.cells]))
        headings.append(textwrap.wrap(column.heading, width, break_on_hyphens=False))
    height = max(map(len, headings))
    return [[""] * (height - len(lines)) + lines for lines in headings]


def export(path: Path, names: list[str], batches: Batches) -> None:
    """Write rows to a file, in the format that its ending names."""
    ending = path.suffix.lower()
    if ending == ".xlsx":
        from .excel import write_workbook

        write_workbook(path, {"Result": (names, batches)})
    elif ending == ".parquet":
        from .parquet import write_parquet

        with replacing(path) as partial:
            write_parquet(partial, names, batches)
    elif ending in (".csv", ".json"):
        with replacing(path) as partial, partial.open("w", encoding="utf-8", newline="") as stream:
            _write_text(stream, names, batches, ending.removeprefix("."), rounded=False)
    else:
        raise InputError(f"--out {path}: the name must end in .csv, .json, .parquet or .xlsx")


def _write_text(stream: IO[str], names: list[str], batches: Batches, style: str, rounded: bool) -> None:
    if style == "csv":
        _write_csv(stream, names, batches)
    elif style == "json":
        _write_json(stream, names, batches)
    else:
        _write_aligned(stream, names, batches, rounded)


def _inert(value: Any) -> Any:
    """A spreadsheet would run text that begins like a formula, so such text gets a leading apostrophe."""
    if isinstance(value, str) and _FORMULA.match(value):
        return f"'{value}"
    return value


def _write_csv(stream: IO[str], names: list[str], batches: Batches) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(_inert, names))
    for batch in batches:
        writer.writerows([_inert(native(value)) for value in row] for row in batch)


def _write_json(stream: IO[str], names: list[str], batches: Batches) -> None:
    """A list of objects, one to a line."""
    if len(set(names)) < len(names):
        raise InputError("two columns have the same name, which JSON cannot hold; rename one with AS")
    begun = False
    for row in chain.from_iterable(batches):
        record = dict(zip(names, map(native, row), strict=True))
        opening = "," if begun else "["
        stream.write(f"{opening}\n{json.dumps(record, default=str)}")
        begun = True
    stream.write("\n]\n" if begun else "[]\n")


def _write_aligned(stream: IO[str], names: list[str], batches: Batches, rounded: bool) -> None:
    """No cell is ever cut short. The first batch sets the widths."""
    widths: list[int] = []
    to_right: list[bool] = []
    for batch in batches:
        rows = list(batch)
        lines = [[shown(value, name, rounded) for value, name in zip(row, names, strict=True)] for row in rows]
        if not widths:
            widths = [max(map(len, column)) for column in zip(names, *lines, strict=True)]
            to_right = [holds_numbers(column) for column in zip(names, *rows, strict=True)]
            rule = ["-" * width for width in widths]
            lines = [names, rule, *lines]
        for line in lines:
            stream.write(_aligned(line, widths, to_right) + "\n")
    if not widths:
        stream.write(_GAP.join(names) + "\n(no rows)\n")


def _aligned(cells: Sequence[str], widths: list[int], to_right: list[bool]) -> str:
    padded = [
        cell.rjust(width) if right else cell.ljust(width)
        for cell, width, right in zip(cells, widths, to_right, strict=True)
    ]
    return _GAP.join(padded).rstrip()
