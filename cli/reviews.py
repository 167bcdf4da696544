"""Commands that look back over many years."""

import re
from collections.abc import Iterable
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from ..headline import OFFICIAL
from .app import command
from .options import BookAsOf, Format, Label, Style, pairs
from .terminal import progress_bar, say

if TYPE_CHECKING:
    import pandas as pd

    from ..jobs.review.periods import Period
    from ..jobs.review.stored import Review
    from ..settings import Settings
    from ..store import Database

Every = StrEnum("Every", "year quarter month")
FirstYear = Annotated[int, typer.Option("--from", min=1901, max=2199, metavar="YEAR", help="The first year.")]
LastYear = Annotated[int, typer.Option("--to", min=1901, max=2199, metavar="YEAR", help="The last year.")]


@command()
def study(
    settings: "Settings",
    first: FirstYear,
    last: LastYear,
    book_as_of: BookAsOf = None,
    period: Annotated[
        list[str] | None, typer.Option(metavar="NAME=YEAR:YEAR", help="Pool these years. Periods may overlap.")
    ] = None,
    every: Annotated[Every, typer.Option(help="Run at the end of every such step.")] = Every.year,
    constant_sample: Annotated[
        bool, typer.Option("--constant-sample", help="Fit only firms that every period has.")
    ] = False,
    label: Label = None,
    style: Format = Style.table,
) -> None:
    """Compare the models over the years, and with outside indicators."""
    from ..jobs.review.study import StudyPlan, run_study
    from ..reports.reviews import study_tables
    from ..store import open_database

    plan = StudyPlan(
        first,
        last,
        step=every.value,
        periods=_periods(period),
        book_as_of=book_as_of,
        constant_sample=constant_sample,
        label=label,
    )
    with open_database(settings.db) as db:
        with progress_bar() as progress:
            done = run_study(db, settings, plan, progress)
        _print_review(db, done, style, for_people=study_tables(done.tables), for_programs="correlations")


@command()
def backtest(
    settings: "Settings",
    first: FirstYear,
    last: LastYear,
    label: Annotated[str, typer.Option(metavar="NAME", help="The runs whose forecasts are tested.")] = OFFICIAL,
    initial_auc: Annotated[
        float | None, typer.Option(min=0, max=1, metavar="AUC", help="To test against. Default: the first year's.")
    ] = None,
    style: Format = Style.table,
) -> None:
    """Hold each year's PDs, rankings, matrices and VaR against what happened."""
    from ..jobs.review.backtest import BacktestPlan, run_backtest
    from ..reports.reviews import backtest_tables
    from ..store import open_database

    with open_database(settings.db) as db:
        with progress_bar() as progress:
            done = run_backtest(db, settings, BacktestPlan(first, last, label, initial_auc), progress)
        _print_review(db, done, style, for_people=backtest_tables(done.tables), for_programs="pd_backtest")


def _print_review(
    db: "Database", review: "Review", style: Style, for_people: Iterable[tuple[str, "pd.DataFrame"]], for_programs: str
) -> None:
    """Every titled table; or as CSV or JSON, which hold one table, the stored result of this name. Then the notes."""
    from ..jobs.review.reporting import is_synthetic
    from ..reports.summary import SYNTHETIC_NOTICE
    from ..reports.tables import print_frame, print_named
    from ..store.runs import read_result

    if style == Style.table:
        for title, table in for_people:
            print_named(table, title)
    else:
        print_frame(read_result(db, for_programs, review.review_id), style)
    say("\n".join(["", *review.notes]))
    if is_synthetic(db):
        say(SYNTHETIC_NOTICE)


def _periods(given: list[str] | None) -> tuple["Period", ...]:
    from ..jobs.review.periods import Period

    periods = []
    for name, years in pairs("--period", given).items():
        found = re.fullmatch(r"(?P<first>\d{4})(?::(?P<last>\d{4}))?", years)
        if not found or not name:
            raise InputError(f"--period {name}={years}: write it as NAME=YEAR:YEAR")
        periods.append(Period(name, int(found["first"]), int(found["last"] or found["first"])))
    if len(periods) < len(given or []):
        raise InputError("two periods have the same name")
    return tuple(periods)
