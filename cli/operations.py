"""Commands for the operator of the nightly job."""

from datetime import UTC, date, datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from .app import command
from .options import BookAsOf, Format, Label, Style, day_option
from .terminal import progress_bar

if TYPE_CHECKING:
    from ..settings import Settings

Every = StrEnum("Every", "day weekday month quarter year")


@command(service=True)
def schedule(
    settings: "Settings", once: Annotated[bool, typer.Option("--once", help="Do what is due, and exit.")] = False
) -> None:
    """Run what xtreme.toml schedules, until stopped. With --once it exits with 1 if a job failed."""
    from ..jobs.service.scheduler import Scheduler, make_database_if_fed
    from ..store import Database

    with Database(settings.db) as db:
        scheduler = Scheduler(db, settings)  # which checks the schedule before a database is made
        make_database_if_fed(db, settings.schedule, once)
        if once:
            failures = scheduler.catch_up(datetime.now(UTC))
            if failures:
                raise typer.Exit(1)
        else:
            scheduler.serve()


@command()
def backfill(
    settings: "Settings",
    first: Annotated[date, day_option("--from", help="The first day.")],
    last: Annotated[date, day_option("--to", help="The last day.")],
    every: Annotated[Every, typer.Option(help="Run the last day of every such step.")] = Every.month,
    book_as_of: BookAsOf = None,
    label: Label = None,
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to spread the dates over.")
    ] = None,
    style: Format = Style.table,
) -> None:
    """Run many past dates. Dates whose runs are still good are kept, so it resumes where it stopped."""
    from ..jobs.night import backfill as job
    from ..jobs.night.labels import label_for
    from ..jobs.night.recipe import Recipe
    from ..reports.tables import print_rows
    from ..store import open_database

    days = job.step_ends(first, last, every.value)
    settings = settings.changed(cluster=cluster or settings.cluster)
    recipes = [Recipe(settings, day, book_as_of) for day in days]
    with open_database(settings.db) as db, progress_bar() as progress:
        runs = job.backfill(db, recipes, label_for(book_as_of, label), progress)

    rows: list[tuple[date, int | None, str]] = []
    for day in days:
        if day in runs:
            rows.append((day, runs[day].run_id, "computed" if runs[day].computed else "kept"))
        else:
            rows.append((day, None, "no inputs"))
    print_rows(["as_of", "run_id", "outcome"], [rows], style)
    if not runs:
        raise InputError("none of these dates has ratings or priced firms")


@command(quick=True)
def status(settings: "Settings", style: Format = Style.table) -> None:
    """Show the last and next runs, and how fresh the inputs are. Exits with 1 if anything needs attention."""
    from ..jobs.service import status as job
    from ..reports.tables import print_rows
    from ..store import open_database

    with open_database(settings.db) as db:
        lines = job.status(db, settings)
    print_rows(list(job.Line._fields), [lines], style)
    if any(line.state == job.PROBLEM for line in lines):
        raise typer.Exit(1)


@command("settings")
def show_settings(settings: "Settings", style: Format = Style.table) -> None:
    """Show every setting, with its value and its meaning."""
    from ..reports.tables import print_rows
    from ..settings import described
    from ..store import Database

    without_password = str(Database(settings.db))
    rows = [row._replace(value=without_password) if row.name == "db" else row for row in described(settings)]
    print_rows(["setting", "value", "meaning"], [rows], style)
