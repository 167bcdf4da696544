"""The options that several commands share."""

import sys
from datetime import date
from enum import StrEnum
from typing import Annotated, Any

import typer

from ..errors import InputError


class Style(StrEnum):
    """How a table is printed."""

    table = "table"
    csv = "csv"
    json = "json"


def _day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date such as 2010-03-31") from None
    if not 1900 <= day.year <= 2200:
        raise typer.BadParameter(f"{text} does not lie from 1900 to 2200")
    return day


def day_option(*names: str, help: str) -> Any:
    """An option that takes an ISO date."""
    return typer.Option(*names, parser=_day, metavar="DATE", help=help)


def _prepare_stdout(style: str) -> str:
    """CSV and JSON are for programs, and so are UTF-8, with line ends as written, whatever the console's code page."""
    if style != Style.table and hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    return style


Format = Annotated[Style, typer.Option("--format", callback=_prepare_stdout, help="How to print tables.")]
BookAsOf = Annotated[date | None, day_option(help="Freeze exposures, their terms and their ratings at this date.")]
StoredDate = Annotated[date | None, day_option(help="The stored run's date. Default: the latest.")]
Label = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The series of runs: official or frozen-DATE unless you name another."),
]


def pairs(option: str, given: list[str] | None) -> dict[str, str]:
    """The values of an option that is repeated as NAME=VALUE, by name."""
    found = {}
    for text in given or []:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"{option} {text}: write it as NAME=VALUE")
        found[name.strip()] = value.strip()
    return found
