"""SQL for analysts."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from .app import command
from .options import Format, Style, pairs
from .terminal import say

if TYPE_CHECKING:
    from ..settings import Settings


@command(quick=True)
def sql(
    settings: "Settings",
    query: Annotated[
        str | None, typer.Argument(metavar="QUERY", help="A SELECT statement, or the name of a query.")
    ] = None,
    param: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="A value for :NAME.")] = None,
    list_: Annotated[bool, typer.Option("--list", help="List the named queries, or show the one given.")] = False,
    describe: Annotated[
        bool, typer.Option("--describe", help="List the views, or the columns of the one given.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write to a .csv, .json, .parquet or .xlsx file.")
    ] = None,
    style: Format = Style.table,
) -> None:
    """Query the views. It cannot write."""
    if describe:
        _describe(query, style)
    elif list_:
        _list(query, style)
    elif query:
        _select(settings, query, pairs("--param", param), out, style)
    else:
        raise InputError("give a SELECT statement, the name of a query, --list or --describe")


def _describe(name: str | None, style: Style) -> None:
    from ..reports.tables import print_rows
    from ..store.schema.views import VIEWS

    if not name:
        print_rows(["view", "meaning"], [[(view.name, view.meaning) for view in VIEWS.values()]], style)
        return
    if name not in VIEWS:
        raise InputError(f"there is no view {name}; there are: {', '.join(VIEWS)}")
    rows = [(column.name, column.type, column.unit, column.meaning) for column in VIEWS[name].columns]
    print_rows(["column", "type", "unit", "meaning"], [rows], style)


def _list(name: str | None, style: Style) -> None:
    from ..reports.tables import print_rows
    from ..store.queries import DEFAULTS, QUERIES

    if name:
        _require_named_query(name)
        print(QUERIES[name].sql)
        return
    rows = [(name, " ".join(query.parameters), query.meaning) for name, query in QUERIES.items()]
    print_rows(["name", "parameters", "meaning"], [rows], style)
    say("\nDefaults: " + "; ".join(f"{name}: {value}" for name, value in DEFAULTS.items()))


def _select(settings: "Settings", query: str, parameters: dict[str, Any], out: Path | None, style: Style) -> None:
    from ..reports.tables import export, print_rows
    from ..store import open_database
    from ..store.queries import prepared
    from ..store.readonly import select

    is_name = query.isidentifier()
    if is_name:
        _require_named_query(query)
    with open_database(settings.db) as db:
        if is_name:
            query, parameters = prepared(db, query, parameters)
            if parameters and style == Style.table:
                say(", ".join(f"{name}={value}" for name, value in parameters.items()))
        with select(db, query, parameters) as (names, batches):
            if out:
                export(out, names, batches)
            else:
                print_rows(names, batches, style, rounded=False)


def _require_named_query(name: str) -> None:
    from ..store.queries import QUERIES

    if name not in QUERIES:
        raise InputError(f"there is no named query {name}; there are: {', '.join(QUERIES)}")
