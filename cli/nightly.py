"""Commands that compute a date and show it."""

import shlex
from dataclasses import fields
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from .app import command, command_without_settings
from .options import BookAsOf, Format, Label, StoredDate, Style, day_option, pairs
from .terminal import progress_bar, say

if TYPE_CHECKING:
    from ..settings import Settings

_USUAL_REPORT = Path("xtreme-report.html")
_USUAL_BORROWERS_PAGE = Path("xtreme-obligor.html")
_DEMO_STEPS = 315
"""About how often the demo tells of its progress."""
_AFTER_THE_DEMO = """
The report: {report}

Try next:
  xtreme sql --db {db} largest_contributors --param as_of=2008-12-31
  xtreme cashflows --db {db} SYN-L000001
  xtreme project --db {db}
  xtreme stress --db {db} --matrix-year 2009 --spread-multiple 2
  xtreme study --db {db} --from 2000 --to 2012 --period pre=2000:2006 --period crisis=2007:2009
  xtreme import YOUR_TAPE        (xtreme template tape shows one, and {samples} the other inputs)"""


@command()
def run(
    settings: "Settings",
    as_of: Annotated[date | None, day_option(help="Nothing dated later is seen. Default: today.")] = None,
    book_as_of: BookAsOf = None,
    label: Label = None,
    style: Format = Style.table,
) -> None:
    """Compute and store the risk of one date."""
    from ..jobs.night.flow import Night
    from ..jobs.night.recipe import Recipe
    from ..jobs.night.running import run_and_refresh
    from ..jobs.review.reporting import summary
    from ..reports.summary import print_summary, warnings_of
    from ..reports.tables import print_frame
    from ..store import open_database
    from ..store.runs import get_run

    with open_database(settings.db) as db:
        with progress_bar(len(fields(Night)) + 1) as progress:  # each step, and storing
            run_id = run_and_refresh(db, Recipe(settings, as_of or date.today(), book_as_of), label, progress)
        found = summary(db, get_run(db, run_id))
    if style == Style.table:
        print_summary(found)
        return
    risk = found.table("portfolio_risk")
    labelled = risk.assign(run_id=run_id, as_of=found.as_of, label=found.label)
    print_frame(labelled[["run_id", "as_of", "label", *risk.columns]], style)
    if settings.log_format == "text":  # a reader of JSON logs expects nothing else on stderr
        for severity, text in warnings_of(found):
            say(f"{severity.capitalize()}: {text}")


@command()
def stress(
    settings: "Settings",
    as_of: StoredDate = None,
    base: Annotated[str | None, typer.Option(metavar="NAME", help="The label of the run to stress.")] = None,
    label: Annotated[str | None, typer.Option(metavar="NAME", help="The label to store the stress under.")] = None,
    matrix_year: Annotated[
        int | None, typer.Option(min=1801, max=2200, metavar="YEAR", help="Use this year's PIT matrix on every basis.")
    ] = None,
    cycle_shift: Annotated[
        float, typer.Option(metavar="STDEVS", help="Move every threshold this far towards default.")
    ] = 0.0,
    spread_multiple: Annotated[float, typer.Option(metavar="FACTOR", help="Multiply every spread.")] = 1.0,
    spread_add: Annotated[float, typer.Option(metavar="FRACTION", help="Add this to every spread.")] = 0.0,
    downgrade: Annotated[list[str] | None, typer.Option(metavar="SECTOR=NOTCHES", help="Downgrade a sector.")] = None,
    correlation_add: Annotated[
        float, typer.Option(metavar="FRACTION", help="Add this to every asset correlation.")
    ] = 0.0,
    style: Format = Style.table,
) -> None:
    """Run a stored date again under stress, beside its base."""
    from ..jobs.night.stress import Stress
    from ..jobs.review.stored import chosen_run, other_builds
    from ..jobs.review.stress import beside_base, new_warnings, run_stress
    from ..reports.tables import print_frame, print_named
    from ..store import open_database

    try:
        notches = {sector: int(count) for sector, count in pairs("--downgrade", downgrade).items()}
    except ValueError:
        raise InputError("--downgrade takes a sector and a whole number of notches, as in Energy=2") from None
    scenario = Stress(
        matrix_year=matrix_year,
        cycle_shift=cycle_shift,
        spread_multiple=spread_multiple,
        spread_add=spread_add,
        downgrades=notches,
        correlation_add=correlation_add,
    )
    with open_database(settings.db) as db, progress_bar() as progress:
        stored = chosen_run(db, as_of, base)
        stressed = run_stress(db, settings, stored, scenario, label, progress)
        table = beside_base(db, settings, stored, stressed)
        warnings = new_warnings(db, stored, stressed)

    if style == Style.table:
        title = (
            f"Run {stressed.run_id} ({stressed.label}) beside run {stored.run_id} ({stored.label}) of {stored.as_of}"
        )
        print_named(table, title)
    else:
        print_frame(table, style)
    for warning in warnings:
        say(f"Warning: {warning}")
    if table["repricing"].any():
        say("\nRepricing is the value that the stress takes at once. The change in CVaR includes it.")
    if other_builds([stored]):
        say(
            f"\nThe base was made by another build or with other libraries: Xtreme Credit {stored.made_by}. Unless "
            f"`xtreme replay {stored.run_id}` finds it the same, part of the change is not the stress's."
        )


@command()
def report(
    settings: "Settings",
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="The page. The workbook is written beside it.")
    ] = _USUAL_REPORT,
    as_of: StoredDate = None,
    label: Label = None,
    obligor: Annotated[
        str | None, typer.Option(metavar="ID", help="Write this borrower's page in its place, as xtreme-obligor.html.")
    ] = None,
    run_id: Annotated[
        int | None, typer.Option("--run", metavar="RUN_ID", help="This run, even if a later one has its place.")
    ] = None,
) -> None:
    """Write a run's report as one HTML page and an Excel workbook."""
    from ..jobs.review.borrower import borrower_report
    from ..jobs.review.reporting import report_paths, write_document, write_report
    from ..jobs.review.stored import chosen_run
    from ..reports.borrower import borrower_document
    from ..store import open_database
    from ..store.runs import get_run

    if run_id is not None and (as_of or label or obligor):
        raise InputError("--run goes with none of --as-of, --label and --obligor")
    named = out != _USUAL_REPORT
    with open_database(settings.db) as db, progress_bar() as progress:
        run = chosen_run(db, as_of, label) if run_id is None else get_run(db, run_id)
        if obligor is None:
            paths = write_report(db, settings, run, out, progress, named=named)
        else:
            places = report_paths(out if named else _USUAL_BORROWERS_PAGE, named=named)
            paths = write_document(borrower_document(borrower_report(db, run, obligor), obligor), places)
    print(*paths, sep="\n")


@command()
def cashflows(
    settings: "Settings",
    exposure_id: Annotated[str, typer.Argument(metavar="EXPOSURE_ID", help="A loan of the book.")],
    as_of: Annotated[date | None, day_option(help="The day to value it on. Default: the latest book's.")] = None,
    style: Format = Style.table,
) -> None:
    """Show one loan's payments, balances and values, to check by hand."""
    from ..jobs.review.reporting import is_synthetic
    from ..jobs.review.working import loan_working
    from ..reports.loan import print_working
    from ..reports.tables import print_frame
    from ..store import open_database

    with open_database(settings.db) as db:
        working = loan_working(db, settings, exposure_id, as_of)
        synthetic = is_synthetic(db)
    if style == Style.table:
        print_working(working, synthetic)
    else:
        print_frame(working.payments, style)


@command_without_settings
def demo(
    folder: Annotated[
        Path, typer.Option("--folder", metavar="FOLDER", help="Where the demo keeps its files, database and report.")
    ] = Path("xtreme-demo"),
    firms: Annotated[int, typer.Option(min=30, max=5000, metavar="COUNT", help="How many firms to invent.")] = 380,
) -> None:
    """Invent a synthetic book, run its years, and show the results."""
    from ..jobs.demo import run_demo
    from ..reports.summary import print_summary
    from ..reports.tables import print_named
    from ..seeds.euro_rates import EURO_RATES_CREDIT
    from ..seeds.published import BANK_RATES_CREDIT, CREDITMETRICS_CREDIT, DEFAULT_RATES_CREDIT
    from ..seeds.samples import BOOK_FOLDER

    say(f"Inventing {firms} firms and running 13 year ends. The first time, this also compiles the kernels.")
    with progress_bar(_DEMO_STEPS) as progress:
        done = run_demo(folder, firms, progress)
    print_summary(done.last_run)
    print_named(done.cycle, "Through the cycle: the synthetic book beside US banks' real charge-offs")
    print_named(done.forecasts, "The synthetic market's forecast of each year's shift, made the year before")
    credits = (CREDITMETRICS_CREDIT, DEFAULT_RATES_CREDIT, BANK_RATES_CREDIT, EURO_RATES_CREDIT)
    print("\nPublished figures: " + ";\n".join(credits) + ".")
    print(_AFTER_THE_DEMO.format(report=done.page, db=shlex.quote(str(done.database)), samples=folder / BOOK_FOLDER))
