"""Commands that bring data in."""

from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from ..kinds import KINDS
from .app import Format, Style, app, command, day_option, pairs, say

if TYPE_CHECKING:
    from ..jobs.importing import Imported
    from ..settings import Settings

Map = Annotated[
    list[str] | None, typer.Option("--map", metavar="OURS=THEIRS", help="Which of the file's columns is ours.")
]
Unit = Annotated[
    list[str] | None, typer.Option(metavar="[COLUMN=]UNIT", help="fraction, percent, bp, or counts for a matrix.")
]
Decimal = Annotated[str | None, typer.Option(help="The decimal mark: . or ,")]
Sheet = Annotated[str | None, typer.Option(help="A workbook's sheet, by name or by number from 1.")]
Feed = StrEnum("Feed", "fred treasury edgar")


def units(given: list[str] | None) -> dict[str, str]:
    return pairs("--unit", [text if "=" in text else f"={text}" for text in given or []])


def _print_import(done: "Imported", style: Style, dry_run: bool = False) -> None:
    from ..reports.tables import print_frame

    tell = print if style == Style.table else say
    for note in done.notes:
        tell(note)
    for kind, rows in done.rows.items() if dry_run and style == Style.table else ():
        print_frame(rows.drop(columns="is_yield", errors="ignore").head(8), title=f"The first rows of {kind}")
    print_frame(done.changes, style, " ")
    if done.changes["set_aside"].any() and not dry_run:
        tell("The rows set aside are in v_rejected_rows, with their reasons.")
    tell(
        "Dry run: nothing was stored."
        if dry_run
        else f"Stored as load {done.load_id}."
        if done.load_id
        else "Nothing changed."
    )


@command("import")
def import_(
    settings: "Settings",
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files, or folders of them.")],
    kind: Annotated[
        str | None, typer.Option(help=f"If a file's name and headings do not tell: {', '.join(KINDS)}.")
    ] = None,
    columns: Map = None,
    value: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN=VALUE", help="For a column that the file lacks.")
    ] = None,
    where: Annotated[list[str] | None, typer.Option(metavar="THEIRS=VALUE", help="Keep only these rows.")] = None,
    sheet: Sheet = None,
    unit: Unit = None,
    date_format: Annotated[str | None, typer.Option(help="Such as %d/%m/%Y.")] = None,
    decimal: Decimal = None,
    encoding: Annotated[str | None, typer.Option(help="Such as cp1250.")] = None,
    rates: Annotated[str | None, typer.Option(help="Curves: zero, par or continuous. Spreads: yield.")] = None,
    rescale: Annotated[
        bool, typer.Option("--rescale", help="Rescale matrix rows that miss 1 by more than rounding.")
    ] = False,
    skip_bad: Annotated[
        bool, typer.Option("--skip-bad", help="Load the good rows; keep the rest in v_rejected_rows.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show how the files are read, and store nothing.")] = False,
    style: Format = Style.table,
) -> None:
    """Load files into the database, all in one transaction."""
    from ..jobs.importing import files_in, import_sources
    from ..sources import ReadOptions

    options = ReadOptions(
        columns=pairs("--map", columns),
        values=pairs("--value", value),
        where=pairs("--where", where),
        units=units(unit),
        sheet=sheet,
        date_format=date_format,
        decimal=decimal,
        encoding=encoding,
        rates=rates,
        rescale=rescale,
        skip_bad=skip_bad,
    )
    files, notes = files_in(paths)
    done = import_sources(settings, [(file, kind, options) for file in files], dry_run)
    done.notes.extend(notes)
    _print_import(done, style, dry_run)


@app.command()
def template(
    kind: Annotated[str, typer.Argument(help=", ".join(KINDS))],
    out: Annotated[Path | None, typer.Option(help="A file to write in place of stdout.")] = None,
) -> None:
    """Write an example file of an input kind. Its firms are synthetic."""
    from ..sources.templates import TEMPLATES

    if kind not in TEMPLATES:
        raise InputError(f"there is no kind {kind!r}; the kinds are {', '.join(KINDS)}")
    if out is None:
        print(TEMPLATES[kind], end="")
    elif out.exists():
        raise InputError(f"{out} exists already")
    else:
        out.write_text(TEMPLATES[kind], encoding="utf-8")


@command()
def fetch(
    settings: "Settings",
    feed: Feed,
    since: Annotated[date | None, day_option(help="Fetch from here, and not from where the stored data ends.")] = None,
    style: Format = Style.table,
) -> None:
    """Bring indicators and spreads from FRED, curves from the US Treasury, or balance sheets from the SEC."""
    from ..jobs.importing import fetch_feed
    from ..sources.feeds import FRED_NOTICE

    done = fetch_feed(settings, feed.value, since)
    if done is None:
        say("The service had no data. Nothing changed.")
    else:
        _print_import(done, style)
    if feed.value == "fred":
        say(FRED_NOTICE)


@command()
def revert(
    settings: "Settings", load_id: Annotated[int, typer.Argument(min=1, max=2**31)], style: Format = Style.table
) -> None:
    """Undo a wrong load by a new load, which keeps the trail."""
    import pandas as pd

    from ..jobs.importing import revert_load
    from ..reports.tables import print_frame
    from ..store import open_database

    with open_database(settings.db) as db:
        load = revert_load(db, settings, load_id)
    print_frame(pd.DataFrame(load.changes), style)
    say(f"Load {load.load_id} reverts load {load_id}. Run again any date that it bore on.")
