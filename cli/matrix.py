"""Transition matrices: stored, estimated, and what follows from them."""

from datetime import date
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from .app import app, command
from .options import Format, Style
from .terminal import say

if TYPE_CHECKING:
    import pandas as pd

    from ..ratings import TransitionMatrix
    from ..settings import Settings

group = typer.Typer(help="Show, estimate and analyse transition matrices.", no_args_is_help=True)
app.add_typer(group, name="matrix")
Estimator = StrEnum("Estimator", "cohort duration aalen_johansen")
Repair = StrEnum("Repair", "weighted diagonal")
Year = Annotated[
    int | None, typer.Option("--year", metavar="YEAR", help="This year's PIT matrix. Default: the TTC matrix.")
]
First = Annotated[
    int | None,
    typer.Option("--from", min=1801, max=2199, metavar="YEAR", help="Default: the history's first whole year."),
]
Last = Annotated[
    int | None, typer.Option("--to", min=1801, max=2199, metavar="YEAR", help="Default: its last whole year.")
]
Agency = Annotated[str | None, typer.Option(metavar="NAME", help="One agency's ratings, in place of the composite.")]


@command(group=group)
def show(
    settings: "Settings",
    year: Year = None,
    horizon: Annotated[float, typer.Option(metavar="YEARS", help="Whole or not.")] = 1.0,
    style: Format = Style.table,
) -> None:
    """A matrix as a square table, over any horizon."""
    from ..ratings import horizon_matrix

    matrix = horizon_matrix(_stored(settings, year), horizon)
    _print(matrix.to_frame()[matrix.observed].reset_index(), style)


@command(group=group)
def estimate(
    settings: "Settings",
    first: First = None,
    last: Last = None,
    estimator: Annotated[Estimator, typer.Option(help="How moves are counted.")] = Estimator.cohort,
    yearly: Annotated[
        bool, typer.Option("--yearly", help="One matrix a year, and not one for all years pooled.")
    ] = False,
    by_sector: Annotated[bool, typer.Option("--by-sector", help="One matrix a sector.")] = False,
    agency: Agency = None,
    bootstrap: Annotated[
        int, typer.Option(min=0, max=100_000, metavar="COUNT", help="Resamples of obligors, for intervals.")
    ] = 0,
    confidence: Annotated[float, typer.Option(metavar="LEVEL", help="Of the intervals.")] = 0.95,
    style: Format = Style.table,
) -> None:
    """Estimate one-year matrices from the stored ratings. Nothing is stored."""
    from ..jobs.review.estimating import EstimatePlan, HistoryChoice, estimates

    plan = EstimatePlan(
        cast(Any, estimator.value), yearly=yearly, by_sector=by_sector, bootstrap=bootstrap, confidence=confidence
    )
    cells = estimates(settings, HistoryChoice(first, last, agency), plan)
    if style != Style.table:
        _print(cells, style)
        return
    figures = [name for name in ("probability", "lower", "upper", "count") if name in cells]
    for (first_year, last_year, sector), rows in cells.groupby(["first_year", "last_year", "sector"], sort=False):
        for name in figures:
            square = rows.pivot_table(name, ["from_rating", "obligors", "withdrawn"], "to_rating", sort=False)
            _print(square.round(5).reset_index(), style, f"{first_year} to {last_year}, {sector}: {name}")


@command(group=group)
def generator(
    settings: "Settings",
    year: Year = None,
    repair: Annotated[Repair, typer.Option(help="Where negative rates go.")] = Repair.weighted,
    style: Format = Style.table,
) -> None:
    """A valid generator: rates a year, none of them negative."""
    from .. import ratings

    matrix = _stored(settings, year)
    table = matrix.to_frame()
    table[:] = ratings.generator(matrix, cast(Any, repair.value)) + 0.0  # which turns -0 into 0
    _print(table[matrix.observed].reset_index(), style)


@command("pd", group)
def term_structure(
    settings: "Settings",
    year: Year = None,
    horizon: Annotated[
        list[float] | None, typer.Option(metavar="YEARS", help="Repeat for several. Default: 1 to 10.")
    ] = None,
    style: Format = Style.table,
) -> None:
    """Cumulative and marginal PDs by grade and horizon."""
    from ..ratings import pd_term_structure

    _print(pd_term_structure(_stored(settings, year), horizon or range(1, 11)), style)


@command(group=group)
def thresholds(settings: "Settings", year: Year = None, style: Format = Style.table) -> None:
    """The asset returns that part the end grades.

    Each is the standard normal return below which that grade, or a worse one, is reached.
    """
    matrix = _stored(settings, year)
    table = matrix.to_frame().iloc[:-1, 1:]  # default has no row, and the best grade no threshold
    table[:] = matrix.thresholds()[:, ::-1] + 0.0  # which turns -0 into 0
    _print(table[matrix.observed[:-1]].reset_index(), style)


@command(group=group)
def cycle(settings: "Settings", style: Format = Style.table) -> None:
    """Each year's cycle index (negative is a bad year) and mobility."""
    from ..jobs.review.estimating import cycle_table

    _print(cycle_table(settings, date.today()), style)


@command(group=group)
def bounds(
    settings: "Settings",
    first: First = None,
    last: Last = None,
    agency: Agency = None,
    confidence: Annotated[float, typer.Option(metavar="LEVEL", help="Of the bounds.")] = 0.9,
    correlation: Annotated[float, typer.Option(metavar="FRACTION", help="Asset correlation.")] = 0.0,
    style: Format = Style.table,
) -> None:
    """Upper bounds on PD for grades with few defaults. They are Pluto and Tasche's."""
    from ..jobs.review.estimating import HistoryChoice, low_default_bounds

    _print(low_default_bounds(settings, HistoryChoice(first, last, agency), confidence, correlation), style)


def _stored(settings: "Settings", year: int | None) -> "TransitionMatrix":
    from ..jobs.review.estimating import stored_matrix

    found = stored_matrix(settings, year, date.today())
    name = f"{year} PIT" if year else "TTC"
    say(f"The {name} matrix ({found.source})")
    return found.matrix


def _print(table: "pd.DataFrame", style: Style, title: str = "") -> None:
    from ..reports.tables import print_frame

    print_frame(table, style, title)
