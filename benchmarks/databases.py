"""Scratch databases for the benchmarks: SQLite always, and PostgreSQL if XTREME_TEST_POSTGRES holds a URL."""

import os
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

POSTGRES = os.environ.get("XTREME_TEST_POSTGRES")
BACKENDS = ["SQLite", "PostgreSQL"] if POSTGRES else ["SQLite"]


def engine_of(address: str) -> sa.Engine:
    """A PostgreSQL engine that commits each statement at once, as CREATE DATABASE needs."""
    url = sa.make_url(address).set(drivername="postgresql+psycopg")
    return sa.create_engine(url, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool)


@contextmanager
def scratch(backend: str) -> Iterator[str]:
    """The address of an empty database of one of ``BACKENDS``, which is removed afterwards."""
    if backend == "SQLite":
        with tempfile.TemporaryDirectory() as folder:
            yield str(Path(folder, "benchmark.db"))
        return
    name = f"xtreme_benchmark_{uuid.uuid4().hex[:8]}"
    with engine_of(POSTGRES).connect() as server:
        server.exec_driver_sql(f"CREATE DATABASE {name}")
        try:
            yield sa.make_url(POSTGRES).set(database=name).render_as_string(hide_password=False)
        finally:
            server.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


def stored_bytes(address: str) -> int:
    """The size of a scratch database on disk. That of SQLite includes its write-ahead log."""
    if "://" not in address:
        return sum(path.stat().st_size for path in Path(address).parent.glob("benchmark.db*") if path.is_file())
    with engine_of(address).connect() as connection:
        return connection.exec_driver_sql("SELECT pg_database_size(current_database())").scalar_one()
