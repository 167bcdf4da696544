"""What a report is made from, and what it is made of."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

import pandas as pd


@dataclass(frozen=True)
class Report:
    run_id: int
    as_of: date
    label: str
    version: str
    confidence: float
    """The level that it leads with."""
    book: float
    """The whole book's face amount, with what was left out."""
    synthetic: bool
    tables: dict[str, pd.DataFrame]
    notes: list[str] = field(default_factory=list)

    def table(self, name: str, query: str = "") -> pd.DataFrame:
        rows = self.tables.get(name, pd.DataFrame())
        return rows.query(query, local_dict={"level": self.confidence}) if query and len(rows) else rows

    def named(self, rows: pd.DataFrame) -> pd.DataFrame:
        """With each obligor's name after its id, if any has one."""
        names = self.tables["obligors"].set_index("obligor_id")["name"].reindex(rows["obligor_id"])
        rows = rows.copy()
        if names.notna().any():
            rows.insert(1, "name", names.to_numpy())
        return rows


@dataclass(frozen=True)
class Table:
    title: str
    rows: pd.DataFrame
    folded: bool = False
    """Shown on the page only when asked for."""
    most: int = 25
    """Rows on the page; the workbook has them all."""


@dataclass
class Section:
    title: str
    text: str = ""
    needs: str = ""
    """Set where there is no data: the input or the command that would give some."""
    charts: list[dict[str, Any]] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
