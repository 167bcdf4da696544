"""What is particular to a SQLite file: how it is opened, even in a folder that is read-only, and its transactions."""

import os
import sqlite3
from pathlib import Path

import sqlalchemy as sa

from ..errors import InputError, TransientError

_LARGE_CACHE_KIB = 128 * 1024  # an import looks rows up all over a table
_SMALL_CACHE_KIB = 8 * 1024  # to read or add rows in key order needs next to none
_JOURNAL_BYTES = 64 * 1024 * 1024  # what is left of the write-ahead log after a large write
_PRIMARY_CODE = 0xFF  # the rest of an extended result code gives detail


class SqliteFile:
    """A database's file, and what this user may do with it.

    To read a file in write-ahead mode, SQLite makes a -wal and a -shm file beside it. Where it cannot, the file is
    ``sealed``: it is read as immutable, which takes no lock, so a reader must ask afterwards whether it was changed.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        exists = path.is_file()
        self.sealed = exists and not os.access(path.parent, os.W_OK) and not self._beside("-shm").exists()
        self.read_only = self.sealed or (exists and not os.access(path, os.W_OK))
        self._stamp_when_sealed = self._stamp() if self.sealed else None

    def connect(self, wait_seconds: float, to_write: bool = False) -> sqlite3.Connection:
        """``wait_seconds`` is how long a statement waits for another process's lock."""
        if to_write and not self.sealed:
            return sqlite3.connect(self.path, timeout=wait_seconds, check_same_thread=False)
        if self.sealed:
            self._refuse_unmerged_log()
        address = f"{self.path.as_uri()}?mode=ro&immutable={int(self.sealed)}"
        return sqlite3.connect(address, uri=True, timeout=wait_seconds, check_same_thread=False)

    def check_unchanged(self) -> None:
        """Raise if a sealed file has been written to, as its owner may do: what was read could mix two states."""
        if self.sealed and self._stamp() != self._stamp_when_sealed:
            raise TransientError(f"{self.path} was changed while it was read from a read-only folder; try again")

    def _refuse_unmerged_log(self) -> None:
        log = self._beside("-wal")
        if log.exists() and log.stat().st_size > 0 and not self._beside("-shm").exists():
            raise InputError(
                f"the latest changes to {self.path} are still in {log.name}, which cannot be read in a read-only "
                "folder. Copy both files to a folder that you can write to"
            )

    def _beside(self, ending: str) -> Path:
        return self.path.with_name(self.path.name + ending)

    def _stamp(self) -> tuple[int, int]:
        status = self.path.stat()
        return status.st_mtime_ns, status.st_size


def prepare_connection(connection: sqlite3.Connection, _: object) -> None:
    """Run on each new connection."""
    connection.isolation_level = None  # transactions are begun below, so that they cover DDL and reads too
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute(f"PRAGMA journal_size_limit = {_JOURNAL_BYTES}")


def begin(connection: sa.Connection) -> None:
    """A writer takes the write lock at once. Asked for after a read, it could be refused with no wait."""
    writes = connection.get_execution_options().get("writes")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
    _set_cache(connection, _LARGE_CACHE_KIB if writes else _SMALL_CACHE_KIB)


def use_small_cache(connection: sa.Connection) -> None:
    """For the rest of a transaction that only adds rows at the ends of tables."""
    _set_cache(connection, _SMALL_CACHE_KIB)


def _set_cache(connection: sa.Connection, kibibytes: int) -> None:
    connection.exec_driver_sql(f"PRAGMA cache_size = -{kibibytes}")  # the minus sign means KiB, not pages


def is_bad_statement(error: BaseException | None) -> bool:
    """SQLite's driver calls a syntax error or an unknown table "operational", as it does a full disk."""
    primary_code = getattr(error, "sqlite_errorcode", 0) & _PRIMARY_CODE
    return primary_code == sqlite3.SQLITE_ERROR
