"""Commands for the operator."""

from datetime import UTC, date, datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from .app import BookAsOf, Format, Label, Style, app, command, day_option, progress_bar

if TYPE_CHECKING:
    from ..settings import Settings

group = typer.Typer(help="Look after the database.", no_args_is_help=True)
app.add_typer(group, name="db")
Every = StrEnum("Every", "day weekday month quarter year")


@command()
def schedule(
    settings: "Settings", once: Annotated[bool, typer.Option("--once", help="Do what is due, and exit.")] = False
) -> None:
    """Run the nights, studies and backtests that xtreme.toml schedules, until stopped."""
    from ..jobs.scheduler import Scheduler
    from ..store import Database, open_database

    Scheduler(Database(settings.db), settings)  # bad settings are refused before a database is made
    with open_database(settings.db, create=True) as db:
        service = Scheduler(db, settings)
        service.catch_up(datetime.now(UTC)) if once else service.serve()


@command()
def backfill(
    settings: "Settings",
    first: Annotated[date, day_option("--from", help="The first day.")],
    last: Annotated[date, day_option("--to", help="The last day.")],
    every: Annotated[Every, typer.Option(help="Run the last day of every such step.")] = Every.month,
    book_as_of: BookAsOf = None,
    label: Label = None,
    cluster: Annotated[str | None, typer.Option(help="A Dask scheduler to spread the dates over.")] = None,
    style: Format = Style.table,
) -> None:
    """Run many past dates. Dates whose runs are still good are kept, so it resumes where it stopped."""
    from ..jobs import running
    from ..reports.tables import print_rows
    from ..store import open_database

    days, settings = running.step_ends(first, last, every.value), settings.changed(cluster=cluster or settings.cluster)
    with open_database(settings.db) as db, progress_bar() as progress:
        done = running.backfill(db, settings, days, book_as_of, running.label_for(book_as_of, label), progress)
    outcomes = {day: (run_id, "computed" if new else "kept") for day, (run_id, new) in done.items()}
    rows = [(day, *outcomes.get(day, (None, "no inputs"))) for day in days]
    print_rows(["as_of", "run_id", "outcome"], [rows], style)
    if not done:
        raise InputError("none of these dates has ratings or priced firms")


@command()
def status(settings: "Settings", style: Format = Style.table) -> None:
    """The last and next runs, and how fresh the inputs are. Exits with 1 if anything needs attention."""
    from ..jobs import status as job
    from ..reports.tables import print_frame
    from ..store import open_database

    with open_database(settings.db) as db:
        table = job.status(db, settings)
    print_frame(table, style)
    raise typer.Exit(int((table["state"] == "problem").any()))


@command("settings")
def show_settings(settings: "Settings", style: Format = Style.table) -> None:
    """Every setting, with its present value and its meaning."""
    from ..reports.tables import print_rows
    from ..settings import described
    from ..store import Database

    rows = [
        (name, str(Database(settings.db)) if name == "db" else value, text) for name, value, text in described(settings)
    ]
    print_rows(["setting", "value", "meaning"], [rows], style)


@command(group=group)
def upgrade(settings: "Settings") -> None:
    """Make the database, or bring it up to this release. A SQLite file is backed up first."""
    from ..store import Database, admin, revisions

    with Database(settings.db) as db:
        revision = revisions.revision_of(db)
        if revision and revision != revisions.REVISIONS[-1] and db.path:
            copy = db.path.with_name(f"{db.path.name}.{revision}-{datetime.now(UTC):%Y%m%dT%H%M%S}.backup")
            admin.backup(db, copy)
            print(f"Backed up to {copy}")
        if revision != revisions.REVISIONS[-1]:
            revisions.upgrade(db)
        print(f"{db} is at revision {revisions.REVISIONS[-1]}, the latest")


@command(group=group)
def backup(
    settings: "Settings",
    target: Annotated[Path | None, typer.Argument(help="Default: a dated file in this folder.")] = None,
) -> None:
    """Copy the database, even during a run: a SQLite file, or an archive for pg_restore."""
    from ..store import Database, admin, revisions

    with Database(settings.db) as db:
        if revisions.revision_of(db) is None:
            raise InputError(f"there is no Xtreme Credit database at {db}")
        target = target or Path(f"xtreme-backup-{datetime.now(UTC):%Y%m%dT%H%M%S}.{'db' if db.path else 'dump'}")
        admin.backup(db, target)
    print(target)


@command(group=group)
def prune(settings: "Settings", before: Annotated[date, day_option(help="Prune the runs dated before this.")]) -> None:
    """Remove old runs' rows by obligor and exposure. Their summaries stay, and they can still be replayed."""
    from ..store import open_database, runs

    with open_database(settings.db) as db:
        count, rows = runs.prune(db, before)
    print(f"Removed {rows:,} rows from {count:,} runs")


@command(group=group)
def reader(settings: "Settings", role: str) -> None:
    """Make a PostgreSQL role that can read the views and nothing else."""
    from ..store import admin, open_database

    with open_database(settings.db) as db:
        admin.grant_reader(db, role)
    print(f"{role} can read the views. Give it a password in psql with: \\password {role}")
