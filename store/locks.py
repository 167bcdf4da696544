"""Named locks that die with their process: file locks beside a SQLite file, and advisory locks on PostgreSQL."""

import hashlib
import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import sqlalchemy as sa
from filelock import FileLock, Timeout

from ..errors import TransientError
from .database import Database

_log = logging.getLogger("xtreme")


class Busy(TransientError):
    """Another process holds the lock."""


@contextmanager
def locked(db: Database, name: str, wait: float = 3600) -> Iterator[Callable[[], None]]:
    """Gives a function that raises if the lock has been lost, as it is when a connection is cut."""
    key = int.from_bytes(hashlib.blake2b(name.encode(), digest_size=7).digest())
    if db.path:
        lock = FileLock(db.path.with_name(f"{db.path.name}.locks") / f"{key:x}")

        def acquire() -> bool:
            with suppress(Timeout):
                lock.acquire(blocking=False)
            return lock.is_locked

        _acquire(acquire, name, wait)
        try:
            yield lambda: None
        finally:
            lock.release()
        return
    with db.explained():
        connection = db.engine.connect().execution_options(isolation_level="AUTOCOMMIT")

    def still_held() -> None:
        with db.explained():
            connection.scalar(sa.select(1))

    try:
        with db.explained():
            _acquire(lambda: bool(connection.scalar(sa.select(sa.func.pg_try_advisory_lock(key)))), name, wait)
        yield still_held
    finally:
        with suppress(sa.exc.SQLAlchemyError):  # a lost connection has let go of its lock already
            connection.scalar(sa.select(sa.func.pg_advisory_unlock_all()))
        connection.close()


def _acquire(attempt: Callable[[], bool], name: str, wait: float) -> None:
    started, told = time.monotonic(), False
    while not attempt():
        if time.monotonic() - started >= wait:
            raise Busy(f"another process is working on {name}")
        if not told and time.monotonic() - started > 1:
            _log.info("Waiting for another process to finish %s", name)
            told = True
        time.sleep(0.1)
