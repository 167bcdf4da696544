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

_BUSY_SECONDS = 900  # how long a SQLite writer waits for another
_CONNECT_SECONDS = 20
_TURN_LOCKS = 20481  # an arbitrary number that sets the turns' advisory locks apart from other programs'
_POSTGRES_DATE_TYPES = (1082, 1114)  # the server's codes for date and timestamp
_SQLITE_CACHE_KIB = 128 * 1024
_SQLITE_JOURNAL_BYTES = 64 * 1024 * 1024  # what is left of the write-ahead log after a large write


def now() -> datetime:
    """The time in UTC with no zone attached, as timestamps are stored."""
    return datetime.now(UTC).replace(tzinfo=None)


def _url(address: str) -> sa.URL:
    """A user's address as SQLAlchemy needs it: a SQLite file by its full path, or PostgreSQL through psycopg."""
    if "://" not in address:
        path = Path(address).expanduser().resolve()
        return sa.URL.create("sqlite", database=str(path))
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
    """A SQLite file or a PostgreSQL database. It connects when first used; ``with`` closes its connections.

    ``path`` is the SQLite file, and None on PostgreSQL.
    """

    def __init__(self, address: str) -> None:
        self.url = _url(address)
        self.path = Path(str(self.url.database)) if self.url.drivername == "sqlite" else None
        options = {"timeout": _BUSY_SECONDS} if self.path else {"connect_timeout": _CONNECT_SECONDS}
        try:
            self.engine = sa.create_engine(self.url, connect_args=options, pool_pre_ping=True, hide_parameters=True)
        except ImportError:
            raise InputError('PostgreSQL needs the postgres extra: pip install ".[postgres]"') from None
        if self.path:
            sa.event.listen(self.engine, "connect", _prepare_sqlite)
            sa.event.listen(self.engine, "begin", _begin_sqlite)

    def __str__(self) -> str:
        """The address, with no password."""
        if self.path:
            return str(self.path)
        url = self.url
        bare = sa.URL.create("postgresql", username=url.username, host=url.host, port=url.port, database=url.database)
        return str(bare)

    @property
    def address(self) -> str:
        """What opens it again: its path, or its URL with every option but the password."""
        if self.path:
            return str(self.path)
        url = self.url
        bare = sa.URL.create("postgresql", username=url.username, host=url.host, port=url.port, database=url.database)
        return bare.set(query=url.query).difference_update_query(["password"]).render_as_string()

    @property
    def password(self) -> str | None:
        """The one in its URL, if there is any."""
        password = self.url.password or self.url.query.get("password")
        return str(password) if password else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.engine.dispose()

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn the drivers' errors into the product's: a ``TransientError`` where a later try may succeed."""
        driver = self.engine.dialect.loaded_dbapi
        try:
            yield
        except (sa.exc.DBAPIError, driver.Error) as error:
            cause = error.orig if isinstance(error, sa.exc.DBAPIError) else error
            text = re.sub(r"\s+", " ", str(cause)).strip()
            if "file is not a database" in text:
                raise InputError(f"{self} is not a database") from None
            message = f"database {self}: {text}"
            if isinstance(cause, driver.OperationalError | driver.InterfaceError):
                raise TransientError(message) from error
            raise XtremeError(message) from error

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """A transaction that sees one state of the database throughout."""
        with self.explained(), self.engine.connect() as connection:
            if not self.path:  # every SQLite transaction does so already
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self, turn: int | None = None) -> Iterator[sa.Connection]:
        """A transaction that is stored whole or not at all. Those with one ``turn`` number go one at a time."""
        with self.explained(), self.engine.connect() as connection:
            connection.execution_options(writes=True)  # read by _begin_sqlite
            with connection.begin():
                if turn is not None and not self.path:  # SQLite has one writer anyway
                    connection.execute(sa.text(f"SELECT pg_advisory_xact_lock({_TURN_LOCKS}, :turn)"), {"turn": turn})
                yield connection

    def frame(self, query: str, **parameters: Any) -> pd.DataFrame:
        """The rows of a query, as ``fetch`` gives them, in a transaction of their own."""
        with self.reading() as connection:
            return fetch(connection, query, **parameters)


def fetch(connection: sa.Connection, query: str, **parameters: Any) -> pd.DataFrame:
    """The rows of a query. Dates come as ISO text from both databases.

    ``:name`` marks a parameter. Parameters that the query does not mention are ignored.
    """
    bound: list[sa.BindParameter[Any]] = [
        sa.bindparam(name, value) for name, value in parameters.items() if re.search(rf":{name}\b", query)
    ]
    result = connection.execute(sa.text(query).bindparams(*bound))
    type_codes = [description[1] for description in result.cursor.description]
    frame = pd.DataFrame.from_records(result.cursor.fetchall(), columns=list(result.keys()), coerce_float=True)
    result.close()
    for name, type_code in zip(frame.columns, type_codes, strict=True):
        if type_code in _POSTGRES_DATE_TYPES:
            frame[name] = frame[name].map(str, na_action="ignore")
    return frame


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None  # transactions are begun below, so that they cover DDL and reads too
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute(f"PRAGMA cache_size = -{_SQLITE_CACHE_KIB}")  # the minus sign means KiB, not pages
    connection.execute(f"PRAGMA journal_size_limit = {_SQLITE_JOURNAL_BYTES}")


def _begin_sqlite(connection: sa.Connection) -> None:
    """A writer takes the write lock at once. Asked for after a read, it could be refused with no wait."""
    writes = connection.get_execution_options().get("writes")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
