"""Commands that compute a date and show it."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from .app import BookAsOf, Format, Label, Style, app, command, day_option, pairs, progress_bar, say

if TYPE_CHECKING:
    from ..settings import Settings

StoredDate = Annotated[date | None, day_option(help="The stored run's date. Default: the latest.")]
_NEXT = """
The report: {report}

Try next:
  xtreme sql --db {db} largest_contributors --param as_of=2008-12-31
  xtreme stress --db {db} --matrix-year 2009 --spread-multiple 2
  xtreme study --db {db} --from 2000 --to 2012 --period pre=2000:2006 --period crisis=2007:2009
  xtreme import YOUR_FOLDER      (xtreme template KIND shows each file's columns)"""


@command()
def run(
    settings: "Settings",
    as_of: Annotated[date | None, day_option(help="Nothing dated later is seen. Default: today.")] = None,
    book_as_of: BookAsOf = None,
    label: Label = None,
    style: Format = Style.table,
) -> None:
    """Compute and store the risk of one date."""
    from ..jobs.reporting import summary
    from ..jobs.running import run_date
    from ..jobs.steps import STEPS
    from ..reports.summary import print_summary, warnings_of
    from ..reports.tables import print_frame
    from ..store import open_database
    from ..store.runs import get_run

    with open_database(settings.db) as db:
        with progress_bar(len(STEPS) + 2) as progress:
            run_id = run_date(db, settings, as_of or date.today(), book_as_of, label, progress)
        found = summary(db, get_run(db, run_id))
    if style == Style.table:
        print_summary(found)
        return
    risk = found.table("portfolio_risk")
    print_frame(
        risk.assign(run_id=run_id, as_of=found.as_of, label=found.label)[["run_id", "as_of", "label", *risk]], style
    )
    for severity, text in warnings_of(found) if settings.log_format == "text" else ():
        say(f"{severity.capitalize()}: {text}")


@command()
def stress(
    settings: "Settings",
    as_of: StoredDate = None,
    base: Annotated[str | None, typer.Option(help="The label of the run to stress.")] = None,
    label: Annotated[str | None, typer.Option(help="The label to store the stress under.")] = None,
    matrix_year: Annotated[
        int | None, typer.Option(min=1801, max=2200, help="Use this year's PIT matrix on both bases.")
    ] = None,
    cycle_shift: Annotated[float, typer.Option(help="Move every threshold this many stdevs towards default.")] = 0.0,
    spread_multiple: Annotated[float, typer.Option(help="Multiply every spread.")] = 1.0,
    spread_add: Annotated[float, typer.Option(help="Add this fraction to every spread.")] = 0.0,
    downgrade: Annotated[list[str] | None, typer.Option(metavar="SECTOR=NOTCHES", help="Downgrade a sector.")] = None,
    correlation_add: Annotated[float, typer.Option(help="Add this to every asset correlation.")] = 0.0,
    style: Format = Style.table,
) -> None:
    """Run a stored date again under stress, and show it beside the base."""
    from ..jobs.night import Stress
    from ..jobs.running import chosen_run
    from ..jobs.stress import beside_base, run_stress
    from ..reports.tables import print_frame
    from ..store import open_database

    try:
        notches = {sector: int(count) for sector, count in pairs("--downgrade", downgrade).items()}
    except ValueError:
        raise InputError("--downgrade takes a sector and a whole number of notches, as in Energy=2") from None
    scenario = Stress(matrix_year, cycle_shift, spread_multiple, spread_add, notches, correlation_add)
    with open_database(settings.db) as db, progress_bar() as progress:
        stored = chosen_run(db, as_of, base)
        stressed = run_stress(db, settings, stored, scenario, label, progress)
        table = beside_base(db, settings, stored, stressed)
    print_frame(
        table,
        style,
        f"Run {stressed.run_id} ({stressed.label}) beside run {stored.run_id} ({stored.label}) of {stored.as_of}",
    )
    if table["repricing"].any():
        say("\nrepricing is the value that the stress takes at once. cvar_change_pct includes it.")


@command()
def report(
    settings: "Settings",
    out: Annotated[Path, typer.Option(help="The page. The workbook is written beside it.")] = Path(
        "xtreme-report.html"
    ),
    as_of: StoredDate = None,
    label: Label = None,
) -> None:
    """Write a run's report as one HTML page and an Excel workbook."""
    from ..jobs.reporting import write_report
    from ..jobs.running import chosen_run
    from ..store import open_database

    with open_database(settings.db) as db, progress_bar() as progress:
        paths = write_report(db, settings, chosen_run(db, as_of, label), out, progress)
    print(*paths, sep="\n")


@app.command()
def demo(
    folder: Annotated[Path, typer.Option(help="Where the demo keeps its own database and report.")] = Path(
        "xtreme-demo"
    ),
    firms: Annotated[int, typer.Option(min=30, max=5000, help="How many firms to invent.")] = 380,
) -> None:
    """Build a synthetic book, run it from 2000 to 2012, and show the results."""
    import shlex

    from ..jobs.demo import run_demo
    from ..jobs.reporting import summary
    from ..jobs.running import chosen_run
    from ..reports.summary import print_summary
    from ..reports.tables import print_frame
    from ..seeds.published import BANK_RATES_CREDIT, CREDITMETRICS_CREDIT, DEFAULT_RATES_CREDIT

    say(f"Inventing {firms} firms and running 13 year ends. The first time, this also compiles the kernels.")
    with progress_bar(195) as progress:
        db, paths, cycle = run_demo(folder, firms, progress)
    with db:
        print_summary(summary(db, chosen_run(db, None, None)))
    print_frame(cycle, title="Through the cycle: the synthetic book beside US banks' real charge-offs")
    print(f"\nPublished figures: {CREDITMETRICS_CREDIT};\n{DEFAULT_RATES_CREDIT};\n{BANK_RATES_CREDIT}.")
    print(_NEXT.format(report=paths[0], db=shlex.quote(str(folder / "demo.db"))))
