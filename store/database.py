"""A connection to SQLite or PostgreSQL, with its transactions and its errors put in the user's terms."""

import getpass
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import sqlalchemy as sa

from ..errors import InputError, TransientError, XtremeError
from . import postgres, sqlite

if TYPE_CHECKING:
    import pandas as pd

_BUSY_SECONDS = 900  # how long a SQLite writer waits for another
_TURN_LOCKS = 20481  # an arbitrary number that sets the turns' advisory locks apart from other programs'
_POSTGRES_DATE_TYPES = (1082, 1114)  # the server's codes for date and timestamp


def now() -> datetime:
    """The time in UTC with no zone attached, as timestamps are stored."""
    return datetime.now(UTC).replace(tzinfo=None)


def user_of(connection: sa.Connection) -> str:
    """On PostgreSQL, the role that logged in. SQLite knows no users, so there it is the name that this process has."""
    if connection.dialect.name != "sqlite":
        return connection.exec_driver_sql("SELECT session_user").scalar_one()
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # as in a container whose user has only a number
        return f"user {os.getuid()}" if hasattr(os, "getuid") else "unknown"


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


def _sqlite_engine(url: sa.URL, file: sqlite.SqliteFile) -> sa.Engine:
    connect = partial(file.connect, _BUSY_SECONDS, to_write=True)
    engine = sa.create_engine(url, creator=connect, pool_pre_ping=True, hide_parameters=True)
    sa.event.listen(engine, "connect", sqlite.prepare_connection)
    sa.event.listen(engine, "begin", sqlite.begin)
    return engine


def _postgres_engine(url: sa.URL) -> sa.Engine:
    try:
        engine = sa.create_engine(
            url, connect_args=postgres.CONNECTION_OPTIONS, pool_pre_ping=True, hide_parameters=True
        )
    except ImportError:
        raise InputError('PostgreSQL needs the postgres extra: pip install ".[postgres]"') from None
    sa.event.listen(engine, "connect", postgres.prepare_connection)
    return engine


class Database:
    """A SQLite file or a PostgreSQL database. It connects when first used; ``with`` closes its connections.

    ``path`` and ``file`` are the SQLite file's, and None on PostgreSQL.
    """

    def __init__(self, address: str) -> None:
        self.url = _url(address)
        self.path = Path(str(self.url.database)) if self.url.drivername == "sqlite" else None
        self.file = sqlite.SqliteFile(self.path) if self.path else None
        self.engine = _sqlite_engine(self.url, self.file) if self.file else _postgres_engine(self.url)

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
        address = bare.set(query=url.query).difference_update_query(["password"]).render_as_string()
        place, mark, options = address.partition("?")
        return place + mark + options.replace("+", "%20")  # PostgreSQL's own programs do not take + for a space

    @property
    def password(self) -> str | None:
        """The one in its URL, if there is any."""
        password = self.url.password or self.url.query.get("password")
        return str(password) if password else None

    @property
    def read_only(self) -> bool:
        """Whether it is a file that this user cannot change."""
        return self.file is not None and self.file.read_only

    def require_writable(self) -> None:
        """Refuse a file that this user cannot change."""
        if self.read_only:
            raise InputError(f"{self} or its folder is read-only, so nothing can be stored in it")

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
            if postgres.is_untranslatable(cause):
                raise InputError(f"{message}. Use a database made with: createdb -E UTF8 -T template0") from None
            is_operational = isinstance(cause, driver.OperationalError | driver.InterfaceError)
            if is_operational and not sqlite.is_bad_statement(cause):
                raise TransientError(message) from error
            raise XtremeError(message) from error

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """A transaction that sees one state of the database throughout."""
        with self.explained(), self.engine.connect() as connection:
            if not self.path:  # every SQLite transaction does so already
                connection.execution_options(isolation_level="REPEATABLE READ")
            try:
                yield connection
            finally:
                if self.file:
                    self.file.check_unchanged()

    @contextmanager
    def writing(self, turn: int | None = None) -> Iterator[sa.Connection]:
        """A transaction that is stored whole or not at all. Those with one ``turn`` number go one at a time."""
        self.require_writable()
        with self.explained(), self.engine.connect() as connection:
            connection.execution_options(writes=True)  # read by sqlite.begin
            with connection.begin():
                if turn is not None and not self.path:  # SQLite has one writer anyway
                    connection.execute(sa.text(f"SELECT pg_advisory_xact_lock({_TURN_LOCKS}, :turn)"), {"turn": turn})
                yield connection

    def rows(self, query: str, **parameters: Any) -> list[tuple[Any, ...]]:
        """The few rows of a query as tuples, which need no pandas. Parameters and dates are as in ``fetch``."""
        with self.reading() as connection:
            found = _execute(connection, query, parameters)
            return [tuple(str(value) if isinstance(value, date) else value for value in row) for row in found]

    def frame(self, query: str, **parameters: Any) -> "pd.DataFrame":
        """The rows of a query, as ``fetch`` gives them, in a transaction of their own."""
        with self.reading() as connection:
            return fetch(connection, query, **parameters)


def _execute(connection: sa.Connection, query: str, parameters: dict[str, Any]) -> sa.CursorResult[Any]:
    bound: list[sa.BindParameter[Any]] = [
        sa.bindparam(name, value) for name, value in parameters.items() if re.search(rf":{name}\b", query)
    ]
    return connection.execute(sa.text(query).bindparams(*bound))


def fetch(connection: sa.Connection, query: str, **parameters: Any) -> "pd.DataFrame":
    """The rows of a query. Dates come as ISO text from both databases.

    ``:name`` marks a parameter. Parameters that the query does not mention are ignored.
    """
    import pandas as pd

    result = _execute(connection, query, parameters)
    type_codes = [description[1] for description in result.cursor.description]
    frame = pd.DataFrame.from_records(result.cursor.fetchall(), columns=list(result.keys()), coerce_float=True)
    result.close()
    for name, type_code in zip(frame.columns, type_codes, strict=True):
        if type_code in _POSTGRES_DATE_TYPES:
            frame[name] = frame[name].map(str, na_action="ignore")
    return frame
