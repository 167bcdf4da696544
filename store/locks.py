"""Named locks that die with their process: file locks beside a SQLite file, and advisory locks on PostgreSQL."""

import hashlib
import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import sqlalchemy as sa

from ..errors import TransientError
from .database import Database

_log = logging.getLogger("xtreme")
_KEY_BYTES = 7  # so that a key is a positive 64-bit integer, which PostgreSQL takes
_POLL_SECONDS = 0.1
_QUIET_SECONDS = 1  # a shorter wait is not logged
# Servers before version 14 have no such setting.
_NEVER_TIME_OUT = "SELECT set_config(name, '0', false) FROM pg_settings WHERE name = 'idle_session_timeout'"


class Busy(TransientError):
    """Another process holds the lock."""


@contextmanager
def locked(db: Database, name: str, wait: float = 3600) -> Iterator[Callable[[], None]]:
    """Hold the lock ``name``, or raise ``Busy`` if another process still has it after ``wait`` seconds.

    Gives a function that raises if the lock has been lost, as it is when a connection is cut.
    """
    db.require_writable()
    if db.path:
        with _file_lock(db.path, name, wait):
            yield lambda: None  # a living process cannot lose a file lock
    else:
        with _advisory_lock(db, name, wait) as still_held:
            yield still_held


def _key(name: str) -> int:
    """A number for the name that is the same in every process."""
    digest = hashlib.blake2b(name.encode(), digest_size=_KEY_BYTES).digest()
    return int.from_bytes(digest)


@contextmanager
def _file_lock(database_file: Path, name: str, wait: float) -> Iterator[None]:
    from filelock import FileLock, Timeout  # it is slow to import, and most commands take no lock

    folder = database_file.with_name(f"{database_file.name}.locks")
    lock = FileLock(folder / f"{_key(name):x}")

    def attempt() -> bool:
        with suppress(Timeout):
            lock.acquire(blocking=False)
        return lock.is_locked

    _acquire(attempt, name, wait)
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _advisory_lock(db: Database, name: str, wait: float) -> Iterator[Callable[[], None]]:
    """The lock belongs to a connection of its own, which idles while the job works, and ends with the lock."""
    with db.explained():
        connection = db.engine.connect().execution_options(isolation_level="AUTOCOMMIT")

    def attempt(key: int) -> bool:
        return bool(connection.scalar(sa.select(sa.func.pg_try_advisory_lock(key))))

    def still_held() -> None:
        with db.explained():
            connection.scalar(sa.select(1))

    try:
        with db.explained():
            connection.exec_driver_sql(_NEVER_TIME_OUT)
            schema = connection.scalar(sa.select(sa.func.current_schema()))  # all of a database's schemas share locks
            _acquire(partial(attempt, _key(f"{schema} {name}")), name, wait)
        yield still_held
    finally:
        with suppress(sa.exc.SQLAlchemyError):  # a lost connection has let go of its lock already
            connection.scalar(sa.select(sa.func.pg_advisory_unlock_all()))
        connection.invalidate()  # so that the pool does not keep one that never times out
        connection.close()


def _acquire(attempt: Callable[[], bool], name: str, wait: float) -> None:
    """Repeat the attempt until it succeeds, for at most ``wait`` seconds."""
    started = time.monotonic()
    logged = False
    while not attempt():
        waited = time.monotonic() - started
        if waited >= wait:
            raise Busy(f"another process is working on {name}")
        if waited > _QUIET_SECONDS and not logged:
            _log.info("Waiting for another process to finish %s", name)
            logged = True
        time.sleep(_POLL_SECONDS)
