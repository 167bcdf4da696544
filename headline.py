"""The figure that limits, buffers, queries and reports lead with.

It is Xtreme-T's, by the copula, on the TTC basis, at the level nearest 99%. Only the copula gives a true quantile, and
a PIT matrix describes the year just ended, so it is at its calmest on the eve of a crisis. Among distances to
default, Xtreme-S by the historical method leads.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

MODEL = "xtreme_t"
BASIS = "ttc"
METHOD = "copula"
LEVEL = 0.99
DISTANCE_MODEL = "xtreme_s"
DISTANCE_METHOD = "historical"
OFFICIAL = "official"
"""The label of the runs that are shown unless another is asked for."""
NO_NAME = "(none)"
"""Stands for the sector, group or grade of the exposures that have none."""


def headline_level(levels: Iterable[float]) -> float:
    """The level nearest 99%, or 99% itself if there are none. Of two that are equally near, the first."""
    return float(min(levels, key=lambda level: abs(level - LEVEL), default=LEVEL))


def headline_rows(table: "pd.DataFrame", level: float | None = None, basis: str = BASIS) -> "pd.DataFrame":
    """A result table's rows of the headline model on one basis, and at one level if that is given.

    A table with no column ``method`` holds the copula's figures alone.
    """
    if table.empty:
        return table
    chosen = (table["model"] == MODEL) & (table["basis"] == basis)
    if "method" in table:
        chosen &= table["method"] == METHOD
    if level is not None:
        chosen &= table["confidence"] == level
    return table[chosen]


def headline_row(portfolio_risk: "pd.DataFrame", level: float, basis: str = BASIS) -> "pd.Series | None":
    """The one such row of a run's portfolio_risk, or None if the run has none."""
    rows = headline_rows(portfolio_risk, level, basis)
    return rows.iloc[0] if len(rows) else None


def horizon_of(row: "pd.Series") -> float:
    """The years that a row of portfolio_risk covers. Release 0.1.0 knew only one, and left the column empty."""
    years = row["horizon_years"]
    return float(years) if years > 0 else 1.0


def headline_distances(table: "pd.DataFrame") -> "pd.DataFrame":
    """A table of distances' rows of Xtreme-S by the historical method."""
    return table[(table["model"] == DISTANCE_MODEL) & (table["method"] == DISTANCE_METHOD)]
