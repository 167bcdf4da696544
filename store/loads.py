"""Writing inputs. A correction adds a row and marks the old one superseded; nothing is overwritten."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any

import pandas as pd
import sqlalchemy as sa

from ..errors import InputError
from ..kinds import KINDS, Kind
from ..version import __version__
from .bulk import write
from .database import Database, now, user_of
from .inputs import Inputs
from .reach import latest_date, visible
from .schema.tables import EMPTY, INPUTS, LOAD_CHANGES, LOAD_FILES, LOAD_OPTIONS, LOAD_WARNINGS, LOADS, REJECTED_ROWS

LOAD_TURN = 1
"""The turn, in ``Database.writing``, of the transactions that must not overlap with a load."""

_ANALYZE_ROWS = 100_000  # after more new rows than this, PostgreSQL's planner is given fresh statistics


@dataclass(frozen=True)
class Change:
    """What a load did to one kind: rows added, rows superseded, and the earliest date that any of them is about.

    ``earliest`` is None if there was no change, or if it bears on every date.
    """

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
    """Whether there is anything to commit."""

    def inputs(self, db: Database) -> Inputs:
        """The inputs as they stand inside this load."""
        return Inputs(db, self.load_id, self.connection)

    def add(self, kind: Kind, rows: pd.DataFrame) -> None:
        """Store the rows that are new or differ. They must be sorted by key, with no key twice."""
        if self._may_overlap(kind, rows):
            self._merge(kind, rows)
        else:
            self._fill(kind, rows)

    def _may_overlap(self, kind: Kind, rows: pd.DataFrame) -> bool:
        """Whether any rows are stored; or, where the key begins with the date, any from these rows' first date on."""
        table = INPUTS[kind.name]
        stored = sa.select(table.c.load_id).limit(1)
        if kind.key[0] == "date" and len(rows):
            stored = stored.where(table.c.date >= rows["date"].min().date())
        return self.connection.execute(stored).first() is not None

    def _fill(self, kind: Kind, rows: pd.DataFrame) -> None:
        """Rows that have nothing to be compared with go straight in."""
        write(self.connection, INPUTS[kind.name], rows, load_id=self.load_id)
        first = rows[kind.dated_by].min(skipna=False) if kind.dated_by else None
        self.record(kind, added=len(rows), superseded=0, first=first)

    def _merge(self, kind: Kind, rows: pd.DataFrame) -> None:
        staged = _Staged(self, kind)
        staged.create(rows)
        first_removed = None
        removed = 0
        if kind.replaced_by is not None:
            first_removed = staged.first_omitted()
            removed = staged.supersede_omitted()
        staged.discard_unchanged()
        first_added = staged.first()
        corrected = staged.supersede_corrected()
        added = staged.move_to_inputs()
        firsts = [first for first in (first_removed, first_added) if first is not None]
        self.record(kind, added, superseded=removed + corrected, first=min(firsts, default=None))

    def record(self, kind: Kind, added: int, superseded: int, first: Any) -> None:
        """Note what the load did to a kind. ``first`` is the earliest date or year among the rows that changed."""
        change = Change(kind.name, added, superseded, _earliest_date(kind, first))
        self.changes.append(change)
        if kind.bulky and added > _ANALYZE_ROWS and self.connection.dialect.name != "sqlite":
            self.connection.exec_driver_sql(f"ANALYZE input_{kind.name}")
        if added or superseded:
            row = {"load_id": self.load_id, "reach": self._reach(kind), **asdict(change)}
            self.connection.execute(LOAD_CHANGES.insert().values(row))
            self.keep = True

    def _reach(self, kind: Kind) -> date | None:
        """The kind's latest date, which is noted so that ``xtreme status`` need not search a large table for it."""
        assert self.load_id is not None
        return None if kind.dated_by in (None, "year") else latest_date(self.connection, kind.name, self.load_id)

    def describe(self, files: list[Mapping[str, Any]], rejected: pd.DataFrame) -> None:
        """Store which files were read and which rows were set aside, in the columns of their two tables."""
        write(self.connection, LOAD_FILES, _numbered(pd.DataFrame(files)), load_id=self.load_id)
        write(self.connection, REJECTED_ROWS, _numbered(rejected), load_id=self.load_id)
        if len(rejected) and self._has_new_file(files):
            self.keep = True  # a new file's bad rows are kept even if its good ones were known

    def warn(self, warnings: pd.DataFrame) -> None:
        """Store what the load leaves in doubt, in the columns file, kind and detail."""
        write(self.connection, LOAD_WARNINGS, _numbered(warnings), load_id=self.load_id)

    def keep_options(self, options: pd.DataFrame) -> None:
        """Store how the files were read, in the columns file, option_name and value."""
        write(self.connection, LOAD_OPTIONS, _numbered(options), load_id=self.load_id)

    def _has_new_file(self, files: list[Mapping[str, Any]]) -> bool:
        earlier_checksums = sa.select(LOAD_FILES.c.sha256).where(LOAD_FILES.c.load_id < self.load_id)
        seen = set(self.connection.scalars(earlier_checksums))
        return any(file["sha256"] not in seen for file in files)


def _numbered(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(position=range(len(rows)))


def _earliest_date(kind: Kind, first: Any) -> date | None:
    """The date of a timestamp or of ISO text, or 1 January of a year."""
    if pd.isna(first):
        return None
    is_year = kind.dated_by == "year" and not isinstance(first, str)
    if not is_year:
        return pd.Timestamp(first).date()
    if first == EMPTY["integer"]:  # a TTC matrix has no year, and bears on every date
        return None
    return date(int(first), 1, 1)


class _Staged:
    """A load's rows of one kind in the temporary table ``staged``, where SQL compares them with the stored rows.

    In every statement ``t`` is the kind's input table. Methods that change it give the number of rows changed.
    """

    def __init__(self, load: Load, kind: Kind) -> None:
        self.connection = load.connection
        self.load_id = load.load_id
        self.kind = kind
        self.table = INPUTS[kind.name].name
        same_key = " AND ".join(f"t.{name} = staged.{name}" for name in kind.key)
        self.is_live_match = f"{same_key} AND t.superseded_by IS NULL"
        self.first_date = f"min({kind.dated_by or 'CAST(NULL AS DATE)'})"

    def _run(self, statement: str) -> sa.CursorResult[Any]:
        return self.connection.exec_driver_sql(statement)

    def create(self, rows: pd.DataFrame) -> None:
        """Make the table from these rows, with an index on their key."""
        self._run(f"CREATE TEMPORARY TABLE staged AS SELECT * FROM {self.table} LIMIT 0")
        write(self.connection, INPUTS[self.kind.name], rows, "staged", load_id=self.load_id)
        self._run(f"CREATE INDEX staged_key ON staged ({', '.join(self.kind.key)})")
        self._run("ANALYZE staged")

    def _is_omitted(self) -> str:
        """True of a live row that the load omits from something that it replaces whole, such as one date's book."""
        omitted = f"superseded_by IS NULL AND NOT EXISTS (SELECT 1 FROM staged WHERE {self.is_live_match})"
        if not self.kind.replaced_by:  # the whole table is replaced
            return omitted
        shared = ", ".join(self.kind.replaced_by)
        return f"({shared}) IN (SELECT DISTINCT {shared} FROM staged) AND {omitted}"

    def first_omitted(self) -> Any:
        """The earliest date or year among the omitted rows, or None."""
        return self._run(f"SELECT {self.first_date} FROM {self.table} AS t WHERE {self._is_omitted()}").scalar()

    def supersede_omitted(self) -> int:
        """Mark the omitted rows as superseded, with nothing in their place."""
        statement = f"UPDATE {self.table} AS t SET superseded_by = {self.load_id} WHERE {self._is_omitted()}"
        return self._run(statement).rowcount

    def discard_unchanged(self) -> None:
        """Leave only the staged rows that are new or differ. Two NULLs count as equal."""
        equals = "IS" if self.connection.dialect.name == "sqlite" else "IS NOT DISTINCT FROM"
        values = [name for name in self.kind.columns if name not in self.kind.key]
        same_values = " AND ".join(f"t.{name} {equals} staged.{name}" for name in values)
        stored_twin = f"SELECT 1 FROM {self.table} t WHERE {self.is_live_match} AND {same_values}"
        self._run(f"DELETE FROM staged WHERE EXISTS ({stored_twin})")

    def first(self) -> Any:
        """The earliest date or year among the staged rows, or None."""
        return self._run(f"SELECT {self.first_date} FROM staged").scalar()

    def supersede_corrected(self) -> int:
        """Mark as superseded each live row that has a staged row's key."""
        primary_key = [*self.kind.key, "load_id"]
        selected = ", ".join(f"t.{name}" for name in primary_key)
        # In SQLite CROSS JOIN fixes the order: first the few staged rows, and then the stored ones by key.
        corrected = f"SELECT {selected} FROM staged CROSS JOIN {self.table} t WHERE {self.is_live_match}"
        is_corrected = f"({', '.join(primary_key)}) IN ({corrected})"
        return self._run(f"UPDATE {self.table} SET superseded_by = {self.load_id} WHERE {is_corrected}").rowcount

    def move_to_inputs(self) -> int:
        """Store the staged rows, and drop the temporary table."""
        added = self._run(f"INSERT INTO {self.table} SELECT * FROM staged").rowcount
        self._run("DROP TABLE staged")
        return added


class _Unchanged(Exception):
    """Rolls back a load that has nothing to keep."""


@contextmanager
def loading(db: Database, reverts: int | None = None) -> Iterator[Load]:
    """One transaction. Loads take turns, so their numbers rise in the order in which they become visible."""
    try:
        with db.writing(LOAD_TURN) as connection:
            last_load_id = connection.scalar(sa.select(sa.func.max(LOADS.c.load_id))) or 0
            load = Load(connection, last_load_id + 1)
            row = {"load_id": load.load_id, "created_at": now(), "version": __version__, "reverts": reverts}
            connection.execute(LOADS.insert().values(**row, created_by=user_of(connection)))
            yield load
            if not load.keep:
                raise _Unchanged
    except _Unchanged:
        load.load_id = None


def revert(db: Database, target: int, finish: Callable[[Load], None]) -> Load:
    """Undo the load ``target`` by a new one, which puts back what stood before it wherever it made a change.

    ``finish`` is called with the new load just before it is committed.
    """
    changes = db.frame("SELECT kind, earliest FROM load_changes WHERE load_id = :target", target=target)
    if changes.empty:
        raise InputError(f"there is no load {target} that changed any input; see v_loads")
    with loading(db, reverts=target) as load:
        for name, earliest in changes.itertuples(index=False):
            if _changed_again(load, KINDS[name], target):
                raise InputError(
                    f"a later load has changed {name} rows of load {target}, or has reverted it. "
                    "Revert that one first; v_restatements shows which it is"
                )
            _restore(load, KINDS[name], target, earliest)
        finish(load)
    return load


def _changed_again(load: Load, kind: Kind, target: int) -> bool:
    """Whether what the load ``target`` touched now differs from how it left it."""
    then = _touched_rows(kind, target, as_of_load=target)
    today = _touched_rows(kind, target, as_of_load=load.load_id)
    run = load.connection.exec_driver_sql
    return run(f"{then} EXCEPT {today}").first() is not None or run(f"{today} EXCEPT {then}").first() is not None


def _restore(load: Load, kind: Kind, target: int, earliest: Any) -> None:
    """Under each key that the load ``target`` changed, supersede the live row and store the earlier one again."""
    table = INPUTS[kind.name].name
    is_changed = _matches_a_change(kind, kind.key, target)
    before = _touched_rows(kind, target, as_of_load=target - 1)
    superseded = load.connection.exec_driver_sql(
        f"UPDATE {table} SET superseded_by = {load.load_id} WHERE superseded_by IS NULL AND {is_changed}"
    )
    added = load.connection.exec_driver_sql(
        f"INSERT INTO {table} ({', '.join(kind.columns)}, load_id) "
        f"SELECT *, {load.load_id} FROM ({before}) b WHERE {is_changed}"
    )
    load.record(kind, added.rowcount, superseded.rowcount, earliest)


def _touched_rows(kind: Kind, target: int, as_of_load: int | None) -> str:
    """A query for what the load ``target`` touched, as it stood after another load.

    Of a kind that is replaced whole, a load touches the whole book, matrix or scale in which it changes a row.
    """
    scope = kind.key if kind.replaced_by is None else kind.replaced_by
    is_touched = _matches_a_change(kind, scope, target) if scope else "1 = 1"
    return (
        f"SELECT {', '.join(kind.columns)} FROM {INPUTS[kind.name].name} WHERE {is_touched} AND {visible(as_of_load)}"
    )


def _matches_a_change(kind: Kind, names: Sequence[str], target: int) -> str:
    """SQL that is true of a row that shares these columns with one that the load ``target`` added or superseded."""
    listed = ", ".join(names)
    return f"({listed}) IN (SELECT {listed} FROM {INPUTS[kind.name].name} WHERE {target} IN (load_id, superseded_by))"
