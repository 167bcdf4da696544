"""Commands that look back over many dates, or into one."""

import re
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from .app import BookAsOf, FirstYear, Format, Label, LastYear, Style, command, pairs, progress_bar, say

if TYPE_CHECKING:
    from ..settings import Settings

Every = StrEnum("Every", "year quarter month")
RunId = Annotated[int, typer.Argument(help="See v_runs.")]


def _periods(given: list[str] | None) -> dict[str, tuple[int, int]]:
    periods = {}
    for name, years in pairs("--period", given).items():
        if not (found := re.fullmatch(r"(\d{4})(?::(\d{4}))?", years)) or not name:
            raise InputError(f"--period {name}={years}: write it as NAME=YEAR:YEAR")
        periods[name] = int(found[1]), int(found[2] or found[1])
    if len(periods) < len(given or []):
        raise InputError("two periods have the same name")
    return periods


@command()
def study(
    settings: "Settings",
    first: FirstYear,
    last: LastYear,
    book_as_of: BookAsOf = None,
    period: Annotated[list[str] | None, typer.Option(metavar="NAME=YEAR:YEAR", help="Periods may overlap.")] = None,
    every: Annotated[Every, typer.Option(help="Run at the end of every such step.")] = Every.year,
    constant_sample: Annotated[
        bool, typer.Option("--constant-sample", help="Fit only firms that every period has.")
    ] = False,
    label: Label = None,
    style: Format = Style.table,
) -> None:
    """Run each year end, compare the models, and correlate them with every indicator."""
    from ..jobs.reporting import is_synthetic
    from ..jobs.study import run_study
    from ..reports.reviews import study_tables
    from ..reports.summary import SYNTHETIC
    from ..reports.tables import print_frame
    from ..store import open_database
    from ..store.runs import read_result

    with open_database(settings.db) as db:
        with progress_bar() as progress:
            options: dict[str, Any] = {
                "periods": _periods(period),
                "step": every.value,
                "constant_sample": constant_sample,
            }
            done = run_study(
                db, settings, first, last, book_as_of=book_as_of, label=label, progress=progress, **options
            )
        if style == Style.table:
            for title, table in study_tables(done.tables):
                print_frame(table, title=title)
        else:
            print_frame(read_result(db, "correlations", done.study_id), style)
        say(f"\nStudy {done.study_id} ({done.label}): {done.computed} runs computed and {done.reused} reused.")
        say(
            "The historical and monte_carlo VaR and CVaR are indices for comparing years; only the copula's "
            "is a quantile."
        )
        for note in done.notes + [SYNTHETIC] * is_synthetic(db):
            say(note)


@command()
def backtest(
    settings: "Settings",
    first: FirstYear,
    last: LastYear,
    label: Annotated[str, typer.Option(help="The runs whose forecasts are tested.")] = "official",
    initial_auc: Annotated[
        float | None, typer.Option(min=0, max=1, help="To test against. Default: the first year's.")
    ] = None,
    style: Format = Style.table,
) -> None:
    """Hold each year's PDs, rankings, matrices and VaR against what happened."""
    from ..jobs.backtest import run_backtest
    from ..jobs.reporting import is_synthetic
    from ..reports.reviews import backtest_tables
    from ..reports.summary import SYNTHETIC
    from ..reports.tables import print_frame
    from ..store import open_database
    from ..store.runs import read_result

    with open_database(settings.db) as db:
        with progress_bar() as progress:
            done = run_backtest(db, settings, first, last, label=label, initial_auc=initial_auc, progress=progress)
        if style == Style.table:
            for title, table in backtest_tables(done.tables):
                print_frame(table, title=title)
        else:
            print_frame(read_result(db, "pd_backtest", done.backtest_id), style)
        say(f"\nBacktest {done.backtest_id}. Every test is in v_backtest_tests and v_pd_backtest.")
        for note in done.notes + [SYNTHETIC] * is_synthetic(db):
            say(note)


@command()
def replay(settings: "Settings", run_id: RunId, style: Format = Style.table) -> None:
    """Compute a run again from the inputs that it saw. Exits with 1 if anything differs."""
    from ..jobs import audit
    from ..reports.tables import print_frame, print_rows
    from ..store import open_database
    from ..store.runs import get_run
    from ..version import __version__

    with open_database(settings.db) as db, progress_bar() as progress:
        stored = get_run(db, run_id)
        differences = audit.replay(db, settings, stored, progress)
    if stored.pruned:
        say("The run's rows by obligor and exposure were pruned, so its summaries were compared.")
    if differences.empty:
        print_rows(["result"], [[("identical",)]], style) if style != Style.table else print("identical")
        return
    shown = (
        differences.groupby("view").head(10).astype({"stored": str, "replayed": str})
        if style == Style.table
        else differences
    )
    print_frame(shown, style)
    say(f"{len(differences):,} values differ. The run was made by version {stored.version}, and this is {__version__}.")
    raise typer.Exit(1)


@command()
def explain(
    settings: "Settings",
    run_a: RunId,
    run_b: RunId,
    model: Annotated[str, typer.Option(help="xtreme_t or xtreme_i.")] = "xtreme_t",
    basis: Annotated[str, typer.Option(help="ttc or pit.")] = "ttc",
    confidence: Annotated[float | None, typer.Option(help="Default: the second run's level nearest 99%.")] = None,
    style: Format = Style.table,
) -> None:
    """Split the change in CVaR between two runs into parts that add up to it."""
    from ..jobs import audit
    from ..reports.tables import print_frame
    from ..store import open_database
    from ..store.runs import get_run

    with open_database(settings.db) as db, progress_bar() as progress:
        table = audit.explain(
            db, settings, [get_run(db, run_a), get_run(db, run_b)], model, basis, confidence, progress
        )
    print_frame(
        table, style, f"CVaR of {model} on the {basis} basis: the first run's, each change, and the second run's"
    )
