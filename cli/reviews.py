"""The backtest and the validator's pack, and what they share with the study."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..headline import OFFICIAL
from .app import command
from .options import Format, Style, day_option
from .terminal import progress_bar, say

if TYPE_CHECKING:
    import pandas as pd

    from ..jobs.review.stored import Review
    from ..settings import Settings
    from ..store import Database

FirstYear = Annotated[int, typer.Option("--from", min=1901, max=2199, metavar="YEAR", help="The first year.")]
LastYear = Annotated[int, typer.Option("--to", min=1901, max=2199, metavar="YEAR", help="The last year.")]
_TestedLabel = Annotated[str, typer.Option(metavar="NAME", help="The runs whose forecasts are tested.")]
_InitialAuc = Annotated[
    float | None, typer.Option(min=0, max=1, metavar="AUC", help="To test against. Default: the first year's.")
]
_RatedUntil = Annotated[
    date | None, day_option(help="The rating history is complete up to this day. Default: by its last action.")
]
_USUAL_PACK = Path("xtreme-validation.html")


@command()
def backtest(
    settings: "Settings",
    first: FirstYear,
    last: LastYear,
    label: _TestedLabel = OFFICIAL,
    initial_auc: _InitialAuc = None,
    rated_until: _RatedUntil = None,
    style: Format = Style.table,
) -> None:
    """Hold each year's PDs, rankings, matrices and VaR against what happened."""
    from ..jobs.review.backtest import BacktestPlan, run_backtest
    from ..reports.reviews import backtest_tables
    from ..store import open_database

    plan = BacktestPlan(first, last, label, initial_auc, rated_until)
    with open_database(settings.db) as db:
        with progress_bar() as progress:
            done = run_backtest(db, settings, plan, progress)
        print_review(db, done, style, for_people=backtest_tables(done.tables), for_programs="pd_backtest")


@command()
def validate(
    settings: "Settings",
    first: FirstYear,
    last: LastYear,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="The document. The workbook is written beside it.")
    ] = _USUAL_PACK,
    label: _TestedLabel = OFFICIAL,
    initial_auc: _InitialAuc = None,
    rated_until: _RatedUntil = None,
) -> None:
    """Write the validator's pack for a span of years: one document, and a workbook.

    It runs the backtest, and stores that as xtreme backtest does.
    """
    from ..jobs.review.backtest import BacktestPlan
    from ..jobs.review.reporting import report_paths, write_document
    from ..jobs.review.validating import gathered_pack
    from ..reports.names import name_of
    from ..reports.pack import pack_document
    from ..reports.summary import SYNTHETIC_NOTICE
    from ..store import open_database

    paths = report_paths(out, named=out != _USUAL_PACK)
    with open_database(settings.db) as db, progress_bar() as progress:
        pack = gathered_pack(db, settings, BacktestPlan(first, last, label, initial_auc, rated_until), progress)
    document = pack_document(pack)
    write_document(document, paths)
    print(document.title)
    if pack.last_run.synthetic:
        print(SYNTHETIC_NOTICE)
    for notice in document.notices:
        print(f"{name_of('severity', notice.severity)}: {notice.text}")
    print("", *paths, sep="\n")


def print_review(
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
