"""The report as one page that needs no network."""

from importlib.resources import files
from typing import NamedTuple

import jinja2
from plotly.offline import get_plotlyjs

from .book import defaulted_text
from .content import Report, Section, Table
from .figures import level_text, money, rounds_to_zero
from .grid import TextColumn, text_columns
from .names import name_of
from .summary import SYNTHETIC_NOTICE, warnings_of

_LONGEST_UNBROKEN_CELL = 40  # characters


class _Tile(NamedTuple):
    """One of the large figures at the top."""

    title: str
    value: str
    error: str
    lines: list[str]


class _Cell(NamedTuple):
    text: str
    style: str
    """Its class in the style sheet."""


class _Grid(NamedTuple):
    """What the page shows of a table."""

    columns: list[TextColumn]
    rows: list[tuple[_Cell, ...]]


def page(report: Report, parts: list[Section]) -> str:
    """The HTML of the report's sections, with Plotly's script inside it."""
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    return template.render(
        report=report,
        sections=parts,
        tiles=_tiles(report),
        tiles_note=_tiles_note(report),
        warnings=warnings_of(report),
        synthetic=SYNTHETIC_NOTICE,
        plotly=get_plotlyjs(),
        grid_of=_grid_of,
        name_of=name_of,
    )


def _tiles(report: Report) -> list[_Tile]:
    if report.headline() is None:
        return []
    level = level_text(report.confidence)
    return [
        _tile(report, "exposure", "Exposure"),
        _tile(report, "expected_loss", "Expected loss"),
        _tile(report, "var", f"VaR {level}"),
        _tile(report, "cvar", f"CVaR {level}"),
    ]


def _tile(report: Report, column: str, title: str) -> _Tile:
    """One figure of the headline row, beside the same on the other bases and in the previous run."""
    lead = report.headline()
    assert lead is not None
    pit, forecast = report.headline("pit"), report.headline("forecast")
    previous = report.previous_headline()
    amount = lead[column]
    lines = []
    if column == "exposure":
        lines.append("Performing, at default (EAD)")
    else:
        lines.append(f"{amount / lead['exposure']:.2%} of exposure")
        if pit is not None:
            lines.append(f"PIT: {money(pit[column])}")
        if forecast is not None:
            lines.append(f"Forecast: {money(forecast[column])}")
    if previous is not None and previous[column] > 0:
        lines.append(_change_text(amount / previous[column] - 1))
    error = ""
    if f"{column}_se" in lead:
        error = f"± {money(lead[f'{column}_se'], like=amount)}"
    return _Tile(title, money(amount), error, lines)


def _change_text(change: float) -> str:
    if change == 0:
        return "No change"
    if rounds_to_zero(change):
        return "Under 0.1% change"
    return f"{change:+.1%} change"


def _tiles_note(report: Report) -> str:
    note = f"{report.horizon.capitalize()} of {report.cause_of_loss}. Xtreme-T by the copula, through the cycle (TTC)"
    if report.headline("pit") is not None:
        note += "; PIT is on the latest year's matrix"
    if report.headline("forecast") is not None:
        note += "; Forecast is on the next year's"
    note += ". ± is one standard error of the simulation."
    previous = report.previous_headline()
    if previous is not None:
        note += f" Changes are since {previous['as_of']}."
    return f"{note} {defaulted_text(report)}".rstrip()


def _grid_of(table: Table) -> _Grid:
    columns = text_columns(table.rows.head(table.most).drop(columns=list(table.hidden)))
    cells_by_column = [[_Cell(text, _style(table, column, text)) for text in column.cells] for column in columns]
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
