"""A document as one page that needs no network."""

from importlib.resources import files
from typing import NamedTuple

import jinja2
from plotly.offline import get_plotlyjs

from .content import Document, Table
from .grid import TextColumn, text_columns
from .names import name_of
from .summary import SYNTHETIC_NOTICE

_LONGEST_UNBROKEN_CELL = 40  # characters


class _Cell(NamedTuple):
    text: str
    style: str
    """Its class in the style sheet."""
    number: float | None
    """What it is sorted by, in a searchable table's column of numbers."""


class _Grid(NamedTuple):
    """What the page shows of a table."""

    columns: list[TextColumn]
    rows: list[tuple[_Cell, ...]]


def page(document: Document) -> str:
    """Its HTML, with Plotly's script inside it."""
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    return template.render(
        document=document,
        synthetic=SYNTHETIC_NOTICE,
        plotly=get_plotlyjs(),
        grid_of=_grid_of,
        name_of=name_of,
    )


def _grid_of(table: Table) -> _Grid:
    rows = table.rows.head(table.most).drop(columns=list(table.hidden))
    columns = text_columns(rows)
    cells_by_column = []
    for column in columns:
        numbers = rows[column.key] if table.searchable and column.numeric else [None] * len(rows)
        pairs = zip(column.cells, numbers, strict=True)
        cells_by_column.append([_Cell(text, _style(table, column, text), number) for text, number in pairs])
    return _Grid(columns, list(zip(*cells_by_column, strict=True)))


def _style(table: Table, column: TextColumn, text: str) -> str:
    if column.numeric:
        return "number"
    if column.key in table.lights:
        colour, _, _ = text.partition(" ")
        return colour if colour.isalpha() else ""
    if len(text) > _LONGEST_UNBROKEN_CELL:
        return "long"
    return ""
