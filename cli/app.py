"""The application, and how a command gets its settings."""

import atexit
import gc
import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..version import __version__
from .help import CommandsByUser, PlainCommand

if TYPE_CHECKING:
    from ..settings import Settings

app = typer.Typer(
    cls=CommandsByUser,
    help="Credit-transition risk: import your files, run the night, and query the results. Try: xtreme demo",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Command = Callable[..., None]
_OBJECTS_BETWEEN_COLLECTIONS = 500_000  # more than a quick command's imports make
_Db = Annotated[
    str | None,
    typer.Option("--db", metavar="FILE|URL", help="A SQLite file or a postgresql:// URL. Default: xtreme.db."),
]
_Set = Annotated[list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A setting; see xtreme settings.")]
_Config = Annotated[
    Path | None, typer.Option("--config", metavar="FILE", help="A settings file in place of xtreme.toml.")
]
_SETTINGS_OPTIONS = [
    inspect.Parameter("db", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_Db),
    inspect.Parameter("assignments", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_Set),
    inspect.Parameter("config", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_Config),
]


@dataclass
class _EarlyOptions:
    """--db, --set and --config may also stand before the command's name."""

    db: str | None = None
    assignments: list[str] = field(default_factory=list)
    config: Path | None = None


_early = _EarlyOptions()
_typed: list[str] = []


def run_command(arguments: Sequence[str]) -> None:
    """Run what was typed after the program's name."""
    _typed[:] = arguments
    app(list(arguments), prog_name="xtreme")


def typed_arguments() -> list[str]:
    """Those of the running command, to show it again. The password of a database's URL is left out."""
    return [re.sub(r"(://[^:/@]*):.*@", r"\1@", re.sub(r"password=[^&]*", "password=", each)) for each in _typed]


def _print_version(asked: bool) -> None:
    if asked:
        print(f"xtreme {__version__}")
        raise typer.Exit


@app.callback()
def _before_command(
    db: _Db = None,
    assignments: _Set = None,
    config: _Config = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    _early.db = db
    _early.assignments = assignments or []
    _early.config = config


def command(
    name: str | None = None, group: typer.Typer = app, service: bool = False, quick: bool = False
) -> Callable[[Command], Command]:
    """Register a command whose first parameter is the settings. In their place it gets --db, --set and --config.

    A ``quick`` one leaves little garbage, and spends much of its time starting.
    """

    def register(function: Command) -> Command:
        @wraps(function)
        def with_settings(db: str | None, assignments: list[str] | None, config: Path | None, **options: Any) -> None:
            with _seldom_collecting() if quick else nullcontext():
                from ..jobs.logs import configure_logs

                settings = _settings(db, assignments or [], config)
                configure_logs(settings, service)
                function(settings, **options)

        # Typer reads a command's options from its signature.
        _, *own_options = inspect.signature(function).parameters.values()
        parameters = [*own_options, *_SETTINGS_OPTIONS]
        with_settings.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_settings.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return group.command(name, cls=PlainCommand)(with_settings)

    return register


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Python would search the libraries' objects for garbage many times as they are imported, and again at exit."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        atexit.register(gc.freeze)
        gc.freeze()  # with the next line, this marks every object as old, or all would be searched at once
        gc.unfreeze()
        gc.set_threshold(*usual)


def command_without_settings(function: Command) -> Command:
    """Register a command that opens none of the user's databases."""
    return app.command(cls=PlainCommand)(function)


def _settings(db: str | None, assignments: list[str], config: Path | None) -> "Settings":
    from ..settings import load_settings

    settings = load_settings([*_early.assignments, *assignments], config or _early.config)
    address = db or _early.db
    return settings.changed(db=address) if address else settings
