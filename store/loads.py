"""Writing inputs. A correction adds a row and marks the old one superseded; nothing is overwritten."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import pandas as pd
import sqlalchemy as sa

from ..errors import InputError
from ..kinds import KINDS, Kind
from ..version import __version__
from .bulk import write
from .database import Database, now
from .inputs import Inputs, visible
from .schema.tables import INPUTS, LOAD_CHANGES, LOAD_FILES, LOADS, REJECTED_ROWS

LOAD_TURN = 1


@dataclass(frozen=True)
class Change:
    kind: str
    added: int
    superseded: int
    earliest: date | None


@dataclass
class Load:
    """A load in progress. ``load_id`` is None afterwards if it changed nothing."""

    connection: sa.Connection
    load_id: int | None
    changes: list[Change] = field(default_factory=list)
    keep: bool = False

    def _run(self, statement: str) -> sa.CursorResult[Any]:
        return self.connection.exec_driver_sql(statement)

    def inputs(self, db: Database) -> Inputs:
        """The inputs as they stand inside this load."""
        return Inputs(db, self.load_id, self.connection)

    def add(self, kind: Kind, rows: pd.DataFrame) -> None:
        """Store the rows that are new or differ. They must be sorted by key, with no key twice."""
        table = INPUTS[kind.name]
        if self._run(f"SELECT 1 FROM {table.name} LIMIT 1").first() is None:
            write(self.connection, table, rows, load_id=self.load_id)
            self.record(kind, len(rows), 0, rows[kind.dated_by].min(skipna=False) if kind.dated_by else None)
            return
        self._run(f"CREATE TEMPORARY TABLE staged AS SELECT * FROM {table.name} LIMIT 0")
        write(self.connection, table, rows, "staged", load_id=self.load_id)
        self._run(f"CREATE INDEX staged_key ON staged ({', '.join(kind.key)})")
        self._run("ANALYZE staged")
        live = " AND ".join(f"t.{name} = staged.{name}" for name in kind.key) + " AND t.superseded_by IS NULL"
        earliest, removed = f"min({kind.dated_by or 'CAST(NULL AS DATE)'})", 0
        firsts = []
        if kind.replaced_by is not None:
            part = ", ".join(kind.replaced_by)
            inside = f"({part}) IN (SELECT DISTINCT {part} FROM staged) AND " if part else ""
            gone = f"{inside}superseded_by IS NULL AND NOT EXISTS (SELECT 1 FROM staged WHERE {live})"
            firsts.append(self._run(f"SELECT {earliest} FROM {table.name} AS t WHERE {gone}").scalar())
            removed = self._run(f"UPDATE {table.name} AS t SET superseded_by = {self.load_id} WHERE {gone}").rowcount
        equal = "IS" if self.connection.dialect.name == "sqlite" else "IS NOT DISTINCT FROM"
        same = " AND ".join(f"t.{name} {equal} staged.{name}" for name in kind.columns if name not in kind.key)
        self._run(f"DELETE FROM staged WHERE EXISTS (SELECT 1 FROM {table.name} t WHERE {live} AND {same})")
        firsts.append(self._run(f"SELECT {earliest} FROM staged").scalar())
        key = [*kind.key, "load_id"]
        removed += self._run(
            f"UPDATE {table.name} SET superseded_by = {self.load_id} WHERE ({', '.join(key)}) IN "
            f"(SELECT {', '.join(f't.{name}' for name in key)} FROM staged CROSS JOIN {table.name} t WHERE {live})"
        ).rowcount
        added = self._run(f"INSERT INTO {table.name} SELECT * FROM staged").rowcount
        self._run("DROP TABLE staged")
        self.record(kind, added, removed, min((first for first in firsts if first is not None), default=None))

    def record(self, kind: Kind, added: int, superseded: int, first: Any) -> None:
        if kind.dated_by == "year" and not isinstance(first, str):  # a TTC matrix has none, and bears on every date
            first = None if pd.isna(first) or not first else date(int(first), 1, 1)
        earliest = None if first is None or pd.isna(first) else pd.Timestamp(first).date()
        self.changes.append(Change(kind.name, added, superseded, earliest))
        if added or superseded:
            row = {"load_id": self.load_id, "kind": kind.name, "added": added, "superseded": superseded}
            self.connection.execute(LOAD_CHANGES.insert().values(**row, earliest=earliest))
            self.keep = True
        if kind.bulky and added > 100_000 and self.connection.dialect.name != "sqlite":
            self._run(f"ANALYZE input_{kind.name}")

    def describe(self, files: list[Mapping[str, Any]], rejected: pd.DataFrame) -> None:
        write(self.connection, LOAD_FILES, pd.DataFrame(files).assign(position=range(len(files))), load_id=self.load_id)
        write(self.connection, REJECTED_ROWS, rejected.assign(position=range(len(rejected))), load_id=self.load_id)
        seen = sa.select(LOAD_FILES.c.sha256).where(LOAD_FILES.c.load_id < self.load_id)
        if len(rejected) and not {file["sha256"] for file in files} <= set(self.connection.scalars(seen)):
            self.keep = True  # a new file's bad rows are kept even if its good ones were known


class _Unchanged(Exception):
    pass


@contextmanager
def loading(db: Database, reverts: int | None = None) -> Iterator[Load]:
    """One transaction. Loads take turns, so their numbers rise in the order in which they become visible."""
    try:
        with db.writing(LOAD_TURN) as connection:
            number = (connection.scalar(sa.select(sa.func.max(LOADS.c.load_id))) or 0) + 1
            row = {"load_id": number, "created_at": now(), "version": __version__, "reverts": reverts}
            connection.execute(LOADS.insert().values(row))
            load = Load(connection, number)
            yield load
            if not load.keep:
                raise _Unchanged
    except _Unchanged:
        load.load_id = None


def revert(db: Database, target: int, finish: Callable[[Load], None]) -> Load:
    """Undo a load by a new one, which puts back what stood before it wherever it made a change."""
    changes = db.frame("SELECT kind, earliest FROM load_changes WHERE load_id = :target", target=target)
    if changes.empty:
        raise InputError(f"there is no load {target} that changed any input; see v_loads")
    with loading(db, target) as load:
        run = load.connection.exec_driver_sql
        for name, earliest in changes.itertuples(index=False):
            kind, table = KINDS[name], INPUTS[name].name
            scope = ", ".join(kind.key if kind.replaced_by is None else kind.replaced_by)
            touched = f"({scope}) IN (SELECT {scope} FROM {table} WHERE {target} IN (load_id, superseded_by))"
            touched, listed = touched if scope else "1 = 1", ", ".join(kind.columns)
            before, after, today = (
                f"SELECT {listed} FROM {table} WHERE {touched} AND {visible(number)}"
                for number in (target - 1, target, load.load_id)
            )
            if run(f"{after} EXCEPT {today}").first() or run(f"{today} EXCEPT {after}").first():
                raise InputError(
                    f"a later load has changed {name} rows of load {target}, or has reverted it. "
                    "Revert that one first; v_restatements shows which it is"
                )
            key = ", ".join(kind.key)
            changed = f"({key}) IN (SELECT {key} FROM {table} WHERE {target} IN (load_id, superseded_by))"
            removed = run(
                f"UPDATE {table} SET superseded_by = {load.load_id} WHERE superseded_by IS NULL AND {changed}"
            )
            added = run(
                f"INSERT INTO {table} ({listed}, load_id) SELECT *, {load.load_id} FROM ({before}) b WHERE {changed}"
            )
            load.record(kind, added.rowcount, removed.rowcount, earliest)
        finish(load)
    return load
