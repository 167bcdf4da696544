"""Which runs there are, and which of them are still alive."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, fields
from datetime import date
from typing import Any

import sqlalchemy as sa

from ..builds import Build
from .database import Database, now
from .locks import Busy, locked
from .schema.tables import LATEST_RUNS, RUNS

_DIED = "the process died, or lost its connection, before the run ended"


@dataclass(frozen=True)
class Run:
    """A row of v_runs."""

    run_id: int
    as_of: date
    label: str
    status: str
    book_as_of: date | None
    last_load_id: int
    version: str
    fingerprint: str
    pruned: int
    build: str | None
    libraries: str | None

    @property
    def made_by(self) -> Build:
        """The code and the libraries that computed it."""
        return Build(self.version, self.build, self.libraries)


def find_runs(
    db: Database, latest: bool = True, limit: int | None = None, before: date | None = None, **equal: Any
) -> list[Run]:
    """Runs with these values, newest date first. ``latest`` keeps those that the views show."""
    query = sa.select(*(RUNS.c[field.name] for field in fields(Run))).filter_by(**equal)
    if latest:
        query = query.join(LATEST_RUNS, LATEST_RUNS.c.run_id == RUNS.c.run_id)
    if before:
        query = query.where(RUNS.c.as_of < before)
    with db.reading() as connection:
        rows = connection.execute(query.order_by(RUNS.c.as_of.desc(), RUNS.c.run_id.desc()).limit(limit))
        return [Run(*row) for row in rows]


@contextmanager
def date_lock(db: Database, as_of: date, label: str, wait: float = 3600) -> Iterator[Callable[[], None]]:
    """Whoever holds this is alone on the date, so any run of it that is still marked running is dead."""
    with locked(db, _lock_name(as_of, label), wait) as still_held:
        _fail_running(db, as_of, label)
        yield still_held


def mark_dead_runs(db: Database) -> None:
    """Fail each run that is marked running though nobody holds its lock."""
    if db.read_only:
        return
    for run in find_runs(db, latest=False, status="running"):
        with suppress(Busy), locked(db, _lock_name(run.as_of, run.label), wait=0):
            _fail_running(db, run.as_of, run.label)


def _lock_name(as_of: date, label: str) -> str:
    return f"{label} {as_of}"


def _fail_running(db: Database, as_of: date, label: str) -> None:
    if find_runs(db, latest=False, status="running", as_of=as_of, label=label):
        with db.writing() as connection:
            dead = RUNS.update().filter_by(status="running", as_of=as_of, label=label)
            connection.execute(dead.values(status="failed", finished_at=now(), error=_DIED))
