"""The application, and the options that its commands share."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import InputError
from ..version import __version__

app = typer.Typer(
    help="Credit-transition risk: import your files, run the night, and query the results. Try: xtreme demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


class Style(StrEnum):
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
    return typer.Option(*names, parser=_day, metavar="DATE", help=help)


Format = Annotated[Style, typer.Option("--format", help="How to print tables.")]
BookAsOf = Annotated[date | None, day_option(help="Freeze exposures, their terms and their ratings at this date.")]
Label = Annotated[str | None, typer.Option(help="The series of runs: official or frozen-DATE unless you name another.")]
FirstYear = Annotated[int, typer.Option("--from", min=1901, max=2199, metavar="YEAR", help="The first year.")]
LastYear = Annotated[int, typer.Option("--to", min=1901, max=2199, metavar="YEAR", help="The last year.")]
_Db = Annotated[str | None, typer.Option("--db", help="A SQLite file or a postgresql:// URL. Default: xtreme.db.")]
_Set = Annotated[list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A setting; see xtreme settings.")]
_Config = Annotated[Path | None, typer.Option("--config", help="A settings file in place of xtreme.toml.")]
_before_command: dict[str, Any] = {}


def _version(asked: bool) -> None:
    if asked:
        print(f"xtreme {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    db: _Db = None,
    assignments: _Set = None,
    config: _Config = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    _before_command.update(db=db, assignments=assignments or [], config=config)


def command(name: str | None = None, group: typer.Typer = app) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Register a command whose first parameter is the settings, which it gets from --db, --set and --config."""

    def register(function: Callable[..., None]) -> Callable[..., None]:
        @wraps(function)
        def with_settings(db: str | None, assignments: list[str] | None, config: Path | None, **options: Any) -> None:
            from ..jobs.logs import configure_logs
            from ..settings import load_settings

            settings = load_settings(
                [*_before_command["assignments"], *(assignments or [])], config or _before_command["config"]
            )
            address = db or _before_command["db"]
            configure_logs(settings.log_format, service=function.__name__ == "schedule")
            function(settings.changed(db=address) if address else settings, **options)

        shared = [
            inspect.Parameter(parameter, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            for parameter, annotation in (("db", _Db), ("assignments", _Set), ("config", _Config))
        ]
        parameters = [*list(inspect.signature(function).parameters.values())[1:], *shared]
        with_settings.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_settings.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return group.command(name)(with_settings)

    return register


def pairs(option: str, given: list[str] | None) -> dict[str, str]:
    for text in (text for text in given or [] if "=" not in text):
        raise InputError(f"{option} {text}: write it as NAME=VALUE")
    return {name.strip(): value.strip() for name, _, value in (text.partition("=") for text in given or [])}


def say(text: str) -> None:
    """A remark that is no result."""
    print(text, file=sys.stderr)


@contextmanager
def progress_bar(total: int | None = None) -> Iterator[Callable[[str], None]]:
    """On a terminal, a bar that moves each time it is told what is being done."""
    from rich import progress
    from rich.console import Console

    columns = (
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda text: bar.update(task, description=text, advance=1)
