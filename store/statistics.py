"""What PostgreSQL's planner needs to know of the runs."""

import sqlalchemy as sa

from .schema.tables import DETAIL_TABLES, LATEST_RUNS, RUNS

_SAMPLE_ROWS = 3_000  # of each table. That counts the runs well, in a tenth of the usual sample's time
_ROWS_PER_TARGET = 300  # as PostgreSQL has it


def refresh_statistics(connection: sa.Connection) -> None:
    """Count the keys of the tables that views join, once a transaction has added or removed a run's rows.

    A planner that takes a run for a few rows compares each of them with every other, and one that takes it for most
    of a table reads all the table. Autovacuum comes later, if it is on. SQLite's views leave its planner no choice.
    """
    if connection.dialect.name == "sqlite":
        return
    targets = []
    for table in (RUNS, LATEST_RUNS, *DETAIL_TABLES):
        joined_by = [*table.info["key"], *(column for column in table.info["values"] if column.type == "integer")]
        targets.append(f"{table.name} ({', '.join(column.name for column in joined_by)})")
    connection.exec_driver_sql(f"SET LOCAL default_statistics_target = {_SAMPLE_ROWS // _ROWS_PER_TARGET}")
    # A table is locked where another night is counting it, and two that waited for each other could deadlock.
    connection.exec_driver_sql(f"ANALYZE (SKIP_LOCKED) {', '.join(targets)}")
