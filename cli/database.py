"""Commands that look after the database."""

import shlex
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from ..wording import counted
from .app import app, command
from .options import day_option
from .terminal import progress_bar, say

if TYPE_CHECKING:
    from ..settings import Settings

group = typer.Typer(help="Upgrade, back up and prune the database, or add a reader.", no_args_is_help=True)
app.add_typer(group, name="db")


@command(group=group)
def upgrade(
    settings: "Settings",
    space_check: Annotated[bool, typer.Option(help="Refuse to begin if the disk seems too full.")] = True,
) -> None:
    """Make the database, or bring it up to this release. A SQLite file is backed up first."""
    from ..store import Database, revisions

    with Database(settings.db) as db:
        if space_check:
            revisions.check_room_if_old(db)
        packed_runs = revisions.runs_to_pack(db)
        if revisions.revision_of(db) != revisions.LATEST:
            with progress_bar() as progress:
                progress("backing up")
                copy = revisions.back_up_if_old(db)
            if copy:
                print(f"Backed up to {copy}", flush=True)
            with progress_bar(packed_runs + 1) as progress:  # the bar is full only when the last run is done
                revisions.upgrade(db, progress=progress)
        print(f"{db} is at revision {revisions.LATEST}, the latest")
        if packed_runs and db.path:
            vacuum = f"sqlite3 {shlex.quote(str(db.path))} VACUUM"
            say(f"Later nights reuse the space that was freed. To shrink the file now, run: {vacuum}")


@command(group=group)
def backup(
    settings: "Settings",
    target: Annotated[Path | None, typer.Argument(metavar="FILE", help="Default: a dated file in this folder.")] = None,
) -> None:
    """Copy the database, even during a run. The copy is a SQLite file, or an archive for pg_restore."""
    from ..store import Database, admin, revisions

    with Database(settings.db) as db:
        if revisions.revision_of(db) is None:
            raise InputError(f"there is no Xtreme Credit database at {db}")
        ending = "db" if db.path else "dump"
        target = target or Path(f"xtreme-backup-{datetime.now(UTC):%Y%m%dT%H%M%S}.{ending}")
        admin.backup(db, target)
    print(target)


@command(group=group)
def prune(settings: "Settings", before: Annotated[date, day_option(help="Prune the runs dated before this.")]) -> None:
    """Remove old runs' rows by obligor and exposure. Their summaries stay, and an approved run stays whole."""
    from ..store import open_database, runs

    with open_database(settings.db) as db:
        done = runs.prune(db, before)
    print(f"Removed {counted(done.rows, 'row')} from {counted(done.runs, 'run')}")
    if done.approved:
        say(f"Kept {counted(done.approved, 'approved run')} whole.")


@command(group=group)
def reader(
    settings: "Settings", role: Annotated[str, typer.Argument(metavar="ROLE", help="It is made if it is missing.")]
) -> None:
    """Make a PostgreSQL role that can read the views and nothing else."""
    from ..store import admin, open_database

    with open_database(settings.db) as db:
        schema = admin.grant_reader(db, role)
    print(f"{role} can read the views. Give it a password in psql with: \\password {role}")
    if schema:
        print(f"They are in the schema {schema}, which must be on the search path of {role}.")
