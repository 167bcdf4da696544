"""Commands that bring data in."""

from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from ..kinds import FILE_KINDS
from ..wording import counted
from .app import command, command_without_settings
from .options import Format, Style, day_option
from .reading import (
    DateFormat,
    Decimal,
    Encoding,
    Map,
    Mapping,
    Missing,
    Sectors,
    Sheet,
    Unit,
    Value,
    Where,
    Word,
    read_options,
    suggesting,
)
from .terminal import say

if TYPE_CHECKING:
    from ..jobs.intake.importing import Imported
    from ..settings import Settings

Feed = StrEnum("Feed", "fred treasury edgar")
_KIND_NAMES = ", ".join(FILE_KINDS)
_ROWS_IN_A_DRY_RUN = 8


@command("import")
def import_(
    settings: "Settings",
    paths: Annotated[list[Path] | None, typer.Argument(metavar="PATH...", help="Files, or folders of them.")] = None,
    kind: Annotated[
        str | None,
        typer.Option("--kind", metavar="KIND", help=f"If a file's name and headings do not tell: {_KIND_NAMES}."),
    ] = None,
    columns: Map = None,
    value: Value = None,
    where: Where = None,
    word: Word = None,
    missing: Missing = None,
    sectors: Sectors = None,
    portfolio: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Replace this portfolio of the date's book, and leave the others."),
    ] = None,
    mapping: Mapping = None,
    save_mapping: Annotated[str | None, typer.Option(metavar="NAME", help="Save these options, to use again.")] = None,
    published: Annotated[
        bool, typer.Option("--published-matrix", help="Import CreditMetrics' matrix, if you have none of your own.")
    ] = False,
    sheet: Sheet = None,
    unit: Unit = None,
    date_format: DateFormat = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    rates: Annotated[
        str | None,
        typer.Option(metavar="KIND", help="Curves: zero, par or continuous. Spreads: yield or spread. FX: as-given."),
    ] = None,
    rescale: Annotated[
        bool, typer.Option("--rescale", help="Rescale matrix rows that miss 1 by more than rounding.")
    ] = False,
    skip_bad: Annotated[
        bool, typer.Option("--skip-bad", help="Load the good rows; keep the rest in v_rejected_rows.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show how the files are read, and store nothing.")] = False,
    style: Format = Style.table,
) -> None:
    """Load files into the database, all of them or none."""
    from ..jobs.intake.importing import files_in, import_sources
    from ..jobs.intake.mappings import requests_with
    from ..jobs.intake.requests import published_matrix

    if not paths and not published:
        raise InputError("name the files or folders to import")
    options = read_options(
        columns=columns,
        value=value,
        where=where,
        word=word,
        missing=missing,
        unit=unit,
        sectors=sectors,
        portfolio=portfolio,
        sheet=sheet,
        date_format=date_format,
        decimal=decimal,
        encoding=encoding,
        rates=rates,
        rescale=rescale,
        skip_bad=skip_bad,
    )
    files, notes = files_in(paths or [])
    requests = requests_with(settings, files, kind, options, mapping)
    if published:
        requests.append(published_matrix())
    with suggesting():
        done = import_sources(settings, requests, dry_run, save_mapping)
    done.notes.extend(notes)
    _print_import(done, style, dry_run)


@command_without_settings
def template(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"One of {_KIND_NAMES}.")],
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="A file to write in place of stdout.")] = None,
) -> None:
    """Write an example of an input file, with synthetic firms."""
    from ..sources.templates import TEMPLATES

    if kind not in TEMPLATES:
        raise InputError(f"there is no kind {kind!r}; the kinds are {_KIND_NAMES}")
    if out is None:
        print(TEMPLATES[kind], end="")
    elif out.exists():
        raise InputError(f"{out} exists already")
    else:
        out.write_text(TEMPLATES[kind], encoding="utf-8")


@command()
def fetch(
    settings: "Settings",
    feed: Annotated[
        Feed,
        typer.Argument(
            metavar="FEED", help="fred for indicators and spreads, treasury for curves, or edgar for balance sheets."
        ),
    ],
    since: Annotated[date | None, day_option(help="Fetch from here, and not from where the stored data ends.")] = None,
    style: Format = Style.table,
) -> None:
    """Bring data from FRED, the US Treasury or the SEC."""
    from ..jobs.intake.fetching import fetch_feed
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
    settings: "Settings",
    load_id: Annotated[int, typer.Argument(min=1, max=2**31, metavar="LOAD_ID", help="See v_loads.")],
    style: Format = Style.table,
) -> None:
    """Undo a wrong load by a new load, which keeps the trail."""
    import pandas as pd

    from ..jobs.intake.reverting import revert_load
    from ..reports.tables import print_frame
    from ..store import open_database

    with open_database(settings.db) as db:
        load = revert_load(db, settings, load_id)
    print_frame(pd.DataFrame(load.changes), style)
    say(f"Load {load.load_id} reverts load {load_id}. Run again any date that it bore on.")


def _print_import(done: "Imported", style: Style, dry_run: bool = False) -> None:
    from ..reports.book import print_book
    from ..reports.tables import print_frame

    tell = print if style == Style.table else say
    for note in done.notes:
        tell(note)
    if dry_run and style == Style.table:
        for kind, rows in done.rows.items():
            unused = [field.name for field in FILE_KINDS[kind].fields if field.added and rows[field.name].isna().all()]
            first_rows = rows.drop(columns=["is_yield", *unused], errors="ignore").head(_ROWS_IN_A_DRY_RUN)
            print_frame(first_rows, title=f"The first rows of {kind}")
    if style == Style.table:
        if done.book:
            print_book(done.book.lines, done.book.currency, f"The book of {done.book.date}", done.book.reasons)
        print()
    print_frame(done.changes, style)
    if done.warnings:
        count = counted(len(done.warnings), "warning")
        where_kept = ", also kept in v_load_warnings" if done.load_id else ""
        tell(f"Read the {count} above{where_kept}.")
    if dry_run:
        tell("Dry run: nothing was stored.")
        return
    if done.changes["set_aside"].any():
        tell("The rows set aside are in v_rejected_rows, with their reasons.")
    tell(f"Stored as load {done.load_id}." if done.load_id else "Nothing changed.")
