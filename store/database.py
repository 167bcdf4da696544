"""A connection to SQLite or PostgreSQL, with its transactions and its errors put in the user's terms."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

import pandas as pd
import sqlalchemy as sa

from ..errors import InputError, TransientError, XtremeError

_BUSY_SECONDS = 900


def now() -> datetime:
    """Timestamps are stored in UTC."""
    return datetime.now(UTC).replace(tzinfo=None)


def _url(address: str) -> sa.URL:
    if "://" not in address:
        return sa.URL.create("sqlite", database=str(Path(address).expanduser().resolve()))
    try:
        url = sa.make_url(address)
    except (sa.exc.ArgumentError, ValueError):
        raise InputError("the database address is not a URL such as postgresql://user@host/name") from None
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return _url(str(url.database))
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise InputError(f"the database must be a SQLite file or a postgresql:// URL, not {url.drivername}://")
    return url.set(drivername="postgresql+psycopg")


class Database:
    def __init__(self, address: str) -> None:
        self.url = _url(address)
        self.path = Path(str(self.url.database)) if self.url.drivername == "sqlite" else None
        options = {"timeout": _BUSY_SECONDS} if self.path else {"connect_timeout": 20}
        try:
            self.engine = sa.create_engine(self.url, connect_args=options, pool_pre_ping=True, hide_parameters=True)
        except ImportError:
            raise InputError('PostgreSQL needs the postgres extra: pip install ".[postgres]"') from None
        if self.path:
            sa.event.listen(self.engine, "connect", _prepare_sqlite)
            sa.event.listen(self.engine, "begin", _begin_sqlite)

    def __str__(self) -> str:
        """The address, with no password."""
        bare = sa.URL.create("postgresql", self.url.username, None, self.url.host, self.url.port, self.url.database)
        return str(self.path or bare)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.engine.dispose()

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn the drivers' errors into the product's."""
        driver = self.engine.dialect.loaded_dbapi
        try:
            yield
        except (sa.exc.DBAPIError, driver.Error) as error:
            cause = error.orig if isinstance(error, sa.exc.DBAPIError) else error
            text = re.sub(r"\s+", " ", str(cause)).strip()
            if "file is not a database" in text:
                raise InputError(f"{self} is not a database") from None
            passing = isinstance(cause, driver.OperationalError | driver.InterfaceError)
            raise (TransientError if passing else XtremeError)(f"database {self}: {text}") from error

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """A transaction that sees one state of the database throughout."""
        with self.explained(), self.engine.connect() as connection:
            yield connection if self.path else connection.execution_options(isolation_level="REPEATABLE READ")

    @contextmanager
    def writing(self, turn: int | None = None) -> Iterator[sa.Connection]:
        """A transaction that is stored whole or not at all. Those with one ``turn`` number go one at a time."""
        with self.explained(), self.engine.connect() as connection, connection.execution_options(writes=True).begin():
            if turn is not None and not self.path:  # SQLite has one writer anyway
                connection.execute(sa.text("SELECT pg_advisory_xact_lock(20481, :turn)"), {"turn": turn})
            yield connection

    def frame(self, query: str, **parameters: Any) -> pd.DataFrame:
        with self.reading() as connection:
            return fetch(connection, query, **parameters)


def fetch(connection: sa.Connection, query: str, **parameters: Any) -> pd.DataFrame:
    """The rows of a query. Dates come as ISO text from both databases."""
    bound: list[sa.BindParameter[Any]] = [
        sa.bindparam(name, value) for name, value in parameters.items() if re.search(rf":{name}\b", query)
    ]
    result = connection.execute(sa.text(query).bindparams(*bound))
    described = result.cursor.description
    frame = pd.DataFrame.from_records(result.cursor.fetchall(), columns=list(result.keys()), coerce_float=True)
    result.close()
    for name, column in zip(frame.columns, described, strict=True):
        if column[1] in (1082, 1114):  # PostgreSQL's date and timestamp
            frame[name] = frame[name].map(str, na_action="ignore")
    return frame


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None  # transactions are begun below, so that they cover DDL and reads too
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA cache_size = -131072")
    connection.execute("PRAGMA journal_size_limit = 67108864")


def _begin_sqlite(connection: sa.Connection) -> None:
    connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN")
