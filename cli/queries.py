"""SQL for analysts."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from .app import Format, Style, command, pairs, say

if TYPE_CHECKING:
    from ..settings import Settings


@command()
def sql(
    settings: "Settings",
    query: Annotated[str | None, typer.Argument(help="A SELECT statement, or the name of a query.")] = None,
    param: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="A value for :NAME.")] = None,
    list_: Annotated[bool, typer.Option("--list", help="List the named queries, or show the one given.")] = False,
    describe: Annotated[
        bool, typer.Option("--describe", help="List the views, or the columns of the one given.")
    ] = False,
    out: Annotated[Path | None, typer.Option(help="Write to a .csv, .json, .parquet or .xlsx file.")] = None,
    style: Format = Style.table,
) -> None:
    """Query the views. It cannot write."""
    from ..reports.tables import export, print_rows
    from ..store import open_database
    from ..store.queries import DEFAULTS, QUERIES, prepared
    from ..store.readonly import select
    from ..store.schema.views import VIEWS

    known = VIEWS if describe else QUERIES
    if (describe or list_ or (query or "").isidentifier()) and query and query not in known:
        raise InputError(f"there is no {'view' if describe else 'named query'} {query}; there are: {', '.join(known)}")
    if describe and query:
        rows = [(column.name, column.type, column.unit, column.meaning) for column in VIEWS[query].columns]
        print_rows(["column", "type", "unit", "meaning"], [rows], style)
    elif describe:
        print_rows(["view", "meaning"], [[(view.name, view.meaning) for view in VIEWS.values()]], style)
    elif list_ and query:
        print(QUERIES[query].sql)
    elif list_:
        listed = [(name, " ".join(each.parameters), each.meaning) for name, each in QUERIES.items()]
        print_rows(["name", "parameters", "meaning"], [listed], style)
        say("\nDefaults: " + "; ".join(f"{name}: {value}" for name, value in DEFAULTS.items()))
    elif not query:
        raise InputError("give a SELECT statement, the name of a query, --list or --describe")
    else:
        with open_database(settings.db) as db:
            given = pairs("--param", param)
            text, values = prepared(db, query, given) if query in QUERIES else (query, given)
            if query in QUERIES and style == Style.table and values:
                say(", ".join(f"{name}={value}" for name, value in values.items()))
            with select(db, text, values) as (names, batches):
                export(out, names, batches) if out else print_rows(names, batches, style, rounded=False)
