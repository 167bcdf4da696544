"""What PostgreSQL's planner needs to know of the runs."""

import sqlalchemy as sa

from .schema.tables import DETAIL_TABLES, LATEST_RUNS, RUNS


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
    # A table is locked where another night is counting it, and two that waited for each other could deadlock.
    connection.exec_driver_sql(f"ANALYZE (SKIP_LOCKED) {', '.join(targets)}")
