"""An analyst's statement, run so that it cannot write."""

import re
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from ..errors import InputError
from .database import Database

Batches = Iterator[list[tuple[Any, ...]]]
_BATCH = 20_000
_READS = {sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE}
_REFUSAL = "xtreme sql is read-only: give one SELECT statement"
# A read-only transaction stops writes to tables. It does not stop these, which a privileged role may call, or SQL
# handed to a function as text.
_RISKY = (
    r"(lo_\w+|lowrite|dblink\w*|set_config|query_to_xml\w*|ts_stat|ts_rewrite|brin_\w+|gin_clean\w+"
    r"|pg_(?!typeof|size_pretty|\w*relation_size|database_size|get_|sleep)\w+)"
)
# Called with brackets, or written as if it were a column; and names spelt in escapes, which could be any of them.
_SIDE_EFFECTS = re.compile(
    rf'\b{_RISKY}["\s]*(\(|/\*|--)|(?<!pg_catalog)\.["\s]*(?=lo_|pg_){_RISKY}|u&"', re.IGNORECASE
)
_PARAMETER = re.compile(r"'(?:[^']|'')*'|\"[^\"]*\"|--[^\n]*|::|:([A-Za-z_]\w*)")


@contextmanager
def select(
    db: Database, query: str, parameters: Mapping[str, Any] | None = None
) -> Iterator[tuple[list[str], Batches]]:
    """Column names, and rows in batches. ``:name`` marks a parameter. Both databases give the same kinds of values."""
    parameters = parameters or {}
    for name in (match[1] for match in _PARAMETER.finditer(query)):
        if name and name not in parameters:
            raise InputError(f"the query needs a value for :{name}; give --param {name}=VALUE")
    with _sqlite(db, query, parameters) if db.path else _postgres(db, query, parameters) as cursor:
        if cursor.description is None:
            raise InputError(_REFUSAL)
        batches: Batches = iter(lambda: cursor.fetchmany(_BATCH), [])
        if not db.path:
            batches = ([tuple(map(_plain, row)) for row in batch] for batch in batches)
        yield [column[0] for column in cursor.description], batches


def _plain(value: Any) -> Any:
    if isinstance(value, Decimal):
        return int(value) if value.as_tuple().exponent == 0 else float(value)
    if isinstance(value, datetime):
        return value.isoformat(" ", "microseconds")
    return int(value) if isinstance(value, bool) else value.isoformat() if isinstance(value, date) else value


@contextmanager
def _sqlite(db: Database, query: str, parameters: Mapping[str, Any]) -> Iterator[Any]:
    assert db.path is not None
    with closing(sqlite3.connect(f"{db.path.as_uri()}?mode=ro", uri=True, timeout=60)) as connection:
        connection.set_authorizer(lambda action, *_: sqlite3.SQLITE_OK if action in _READS else sqlite3.SQLITE_DENY)
        try:
            yield connection.execute(query, parameters)
        except (sqlite3.Error, ValueError) as error:
            refused = re.search("authoriz|readonly|one statement|because it is a view", str(error))
            raise InputError(_REFUSAL if refused else f"SQL error: {error}") from None


@contextmanager
def _postgres(db: Database, query: str, parameters: Mapping[str, Any]) -> Iterator[Any]:
    import psycopg

    if _SIDE_EFFECTS.search(query):
        raise InputError(f"{_REFUSAL}, without the server's administration functions")
    if not re.match(r"(\s|\(|--[^\n]*\n|/\*.*?\*/)*(select|with|values|table)\b", query, re.IGNORECASE | re.DOTALL):
        raise InputError(_REFUSAL)
    query = _PARAMETER.sub(lambda match: f"%({match[1]})s" if match[1] else match[0], query.replace("%", "%%"))
    with db.reading() as connection:
        connection.exec_driver_sql("SET TRANSACTION READ ONLY")
        try:  # a named cursor holds one SELECT and nothing else, and streams its rows
            with connection.connection.cursor(name="analyst") as cursor:  # type: ignore[attr-defined]
                yield cursor.execute(query, parameters)
        except psycopg.Error as error:
            if isinstance(error, psycopg.OperationalError):
                raise
            refused = error.sqlstate in ("25006", "0A000") or "multiple commands" in str(error)
            raise InputError(_REFUSAL if refused else f"SQL error: {error.diag.message_primary or error}") from None
        finally:
            connection.invalidate()  # whatever the statement did to its session goes with it
