"""What a report is made from, and what it is made of."""

import json
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import pandas as pd

from ..headline import BASIS, headline_row, horizon_of

WORKBOOK_ONLY = 0
LONG_TABLE_ROWS = 60
"""On the page, of a table that is worth reading whole."""
Chart = dict[str, Any]
"""A caption under ``title``, and Plotly's ``data`` and ``layout``. With ``small``, several fit side by side."""


@dataclass(frozen=True)
class Report:
    """One run's facts and result tables, as they are stored."""

    run_id: int
    as_of: date
    label: str
    version: str
    confidence: float
    """The level that it leads with."""
    book: float
    """The whole book's EAD, with what was left out."""
    synthetic: bool
    tables: dict[str, pd.DataFrame]
    notes: list[str] = field(default_factory=list)
    build: str | None = None
    """The id of the code that made the run. A run of release 0.1.0 has none."""
    libraries: str | None = None
    """The versions of the numerical libraries that made it. A run of release 0.1.0 has none."""
    currency: str | None = None
    """The reporting currency, if anything names it."""

    def table(self, name: str, query: str = "") -> pd.DataFrame:
        """The rows of a table that meet a pandas query. A table that the report lacks is empty."""
        rows = self.tables.get(name, pd.DataFrame())
        if query and len(rows):
            return rows.query(query)
        return rows

    def headline(self, basis: str = BASIS) -> pd.Series | None:
        """The row of portfolio risk that the report leads with, or None if the run has no loss forecast."""
        return headline_row(self.table("portfolio_risk"), self.confidence, basis)

    def setting(self, name: str) -> Any:
        """The value that the run had, or None if the release that made it had no such setting."""
        rows = self.table("run_settings", f"name == '{name}'")
        return json.loads(rows["value"].item()) if len(rows) else None

    @property
    def subtitle(self) -> str:
        """Which run it is, and what its amounts are in."""
        currency = self.currency or "the book's currency"
        return f"Run {self.run_id}, labelled {self.label}. Amounts are in {currency}."

    @property
    def horizon(self) -> str:
        """The time that its losses cover, in words."""
        years = self.setting("horizon_years") or 1
        return "one year" if years == 1 else f"{years:g} years"

    @property
    def counts_only_defaults(self) -> bool:
        """Whether the run was in default mode."""
        return not self.table("findings", "finding == 'default_mode'").empty

    @property
    def cause_of_loss(self) -> str:
        """The run's mode, in words."""
        return "defaults alone" if self.counts_only_defaults else "defaults and changes of grade"

    def previous_headline(self) -> pd.Series | None:
        """The same of the label's previous run, with its date under ``as_of``. None if its horizon differs."""
        previous, now = headline_row(self.table("previous_risk"), self.confidence), self.headline()
        is_comparable = previous is None or now is None or horizon_of(previous) == horizon_of(now)
        return previous if is_comparable else None

    def with_obligor_names(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The rows with each obligor's name after its id, if any has one."""
        names = self.tables["obligors"].set_index("obligor_id")["name"].reindex(rows["obligor_id"])
        rows = rows.copy()
        if names.notna().any():
            rows.insert(1, "name", names.to_numpy())
        return rows


@dataclass(frozen=True)
class Table:
    """A table of the page, and a sheet of the workbook."""

    title: str
    """Also the sheet's name, which people's formulas look up."""
    rows: pd.DataFrame
    """With the views' keys, as the workbook has them. The page puts in names as it draws them."""
    folded: bool = False
    """Shown on the page only when asked for."""
    most: int = 25
    """Rows on the page, or WORKBOOK_ONLY. The workbook has them all."""
    hidden: tuple[str, ...] = ()
    """Columns that say nothing in this run, and so are in the workbook alone."""
    lights: tuple[str, ...] = ("light",)
    """Columns whose cells begin with green, amber or red, and take that colour."""
    searchable: bool = False
    """Whether the reader can search its rows, and sort them."""


@dataclass(frozen=True)
class Section:
    """A part of the page, under one heading."""

    title: str
    text: str = ""
    needs: str = ""
    """Set where there is no data: the input or the command that would give some."""
    charts: list[Chart] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)


class Tile(NamedTuple):
    """One of the large figures at the top of a page."""

    title: str
    value: str
    error: str
    lines: list[str]


class Notice(NamedTuple):
    """One line of the warnings or findings that a page begins with."""

    severity: str
    """breach, warning, note or skipped."""
    text: str


@dataclass(frozen=True)
class Document:
    """What a page and its workbook show."""

    title: str
    report: Report
    """Of the run that it is about, or of the last of them."""
    subtitle: str
    sections: list[Section]
    notices: list[Notice]
    tiles: list[Tile] = field(default_factory=list)
    introduction: str = ""
    """Under the tiles, and above the notices."""
