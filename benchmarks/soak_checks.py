"""What must hold after every night of the soak test. It finds the tables and views by asking the database."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sa

from xtreme.store import Database
from xtreme.store.schema.run_results import RUN_RECORDS

# A run that fails keeps its record: its status, loads, settings, steps and findings.
_RECORDS = {"runs", "v_runs", "v_run_loads"}
_RECORDS |= {each.table for each in RUN_RECORDS} | {f"v_{each.name}" for each in RUN_RECORDS}
_OF_EVERY_SUCCESS = {"v_portfolio_risk_history"}
_SUCCEEDED = "SELECT run_id FROM runs WHERE status = 'succeeded'"
_FIRST_RUN = 1

Rows = Counter[str]
"""Each row's repr, which holds every bit of a number."""


def _rows_of(connection: sa.Connection, query: str) -> Rows:
    return Counter(repr(tuple(row)) for row in connection.exec_driver_sql(query))


class Auditor:
    """Holds the database against what it was after its first run."""

    def __init__(self, db: Database) -> None:
        self._db = db
        with self._snapshot() as connection:
            schema = sa.inspect(connection)
            tables = [name for name in schema.get_table_names() if name not in _RECORDS]
            views = [name for name in schema.get_view_names() if name not in _RECORDS and "_input_" not in name]
            self._columns = {name: [each["name"] for each in schema.get_columns(name)] for name in tables + views}
            self._result_tables = [name for name in tables if "run_id" in self._columns[name]]
            self._shown = {view: self._rows(connection, view) for view in views}
            self._stored = {table: self._rows_of_first_run(connection, table) for table in self._result_tables}
        del self._stored["latest_runs"]  # a later run takes the first one's place there
        self._published = _FIRST_RUN
        """The latest run that had succeeded at the last check."""

    def violations(self, must_have_published: bool) -> list[str]:
        """Each thing that is wrong. ``must_have_published`` if the night since the last check said that it had."""
        with self._snapshot() as connection:
            status = dict(connection.exec_driver_sql("SELECT run_id, status FROM v_runs").tuples().all())
            latest = max(run_id for run_id in status if status[run_id] == "succeeded")
            found = [*self._wrong_views(connection, latest), *self._wrong_tables(connection)]
        if must_have_published and latest == self._published:
            found.append("no new run was published")
        if any(status[run_id] == "running" for run_id in status if run_id != max(status)):
            found.append("a dead run is still marked as running, though a later one has begun")
        self._published = latest
        return found

    def _wrong_views(self, connection: sa.Connection, latest: int) -> Iterator[str]:
        for view, expected in self._shown.items():
            if self._rows(connection, view, latest) != expected:
                yield f"{view} does not show run {latest} alone, with the first run's bits"

    def _wrong_tables(self, connection: sa.Connection) -> Iterator[str]:
        # Earlier runs have been checked, and the key passes them over.
        strays = f"run_id > {self._published} AND run_id NOT IN ({_SUCCEEDED})"
        for table in self._result_tables:
            stray = connection.exec_driver_sql(f"SELECT run_id FROM {table} WHERE {strays} LIMIT 1").scalar()
            if stray is not None:
                yield f"{table} has rows of run {stray}, which did not succeed"
        for table, expected in self._stored.items():
            if self._rows_of_first_run(connection, table) != expected:
                yield f"the first run's rows in {table} have changed"

    def _rows(self, connection: sa.Connection, view: str, run_id: int = _FIRST_RUN) -> Rows:
        """Without the time of its run, and with whether each is of this run in place of its run_id."""
        names = [name for name in self._columns[view] if name != "finished_at"]
        listed = [f"run_id = {run_id}" if name == "run_id" else f'"{name}"' for name in names]
        query = f"SELECT {', '.join(listed)} FROM {view}"
        if view in _OF_EVERY_SUCCESS:
            query += f" WHERE run_id = {run_id} OR run_id NOT IN ({_SUCCEEDED})"
        return _rows_of(connection, query)

    def _rows_of_first_run(self, connection: sa.Connection, table: str) -> Rows:
        return _rows_of(connection, f"SELECT * FROM {table} WHERE run_id = {_FIRST_RUN}")

    @contextmanager
    def _snapshot(self) -> Iterator[sa.Connection]:
        with self._db.reading() as connection:
            yield connection
        if self._db.path:  # the next night is a fork
            self._db.engine.dispose()
