"""Backups, and a role for analysts."""

import os
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa

from ..errors import InputError, XtremeError
from .database import Database
from .schema.views import VIEWS


def backup(db: Database, target: Path) -> None:
    """A consistent copy, even while a job writes: a SQLite file, or a pg_dump archive for pg_restore."""
    if target.exists():
        raise InputError(f"{target} exists already; a backup never overwrites")
    if not target.parent.is_dir():
        raise InputError(f"the folder of {target} does not exist")
    partial = target.with_name(f"{target.name}.partial")  # so that half a backup never has the name of a whole one
    try:
        if db.path:
            with db.explained():
                _copy_sqlite(db.path, partial)
        else:
            _dump_postgres(db, partial)
        partial.rename(target)
    finally:
        partial.unlink(missing_ok=True)


def _copy_sqlite(path: Path, target: Path) -> None:
    with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(target)) as copy:
        source.backup(copy)


def _dump_postgres(db: Database, target: Path) -> None:
    if not shutil.which("pg_dump"):
        raise XtremeError("backing up PostgreSQL needs its pg_dump program on the PATH")
    # Other users can read a command line, so the password goes by the environment.
    environment = os.environ.copy()
    if db.password:
        environment["PGPASSWORD"] = db.password
    command = ["pg_dump", "--format=custom", "--no-password", f"--file={target}", f"--dbname={db.address}"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode != 0:
        raise XtremeError(f"pg_dump failed: {done.stderr.strip()}")


def grant_reader(db: Database, role: str) -> None:
    """Make a role, if it is missing, that can log in and read the views. Of the tables it sees only the revision."""
    if db.path:
        raise InputError("roles exist only on PostgreSQL. Share a SQLite file by its file permissions")
    quote = db.engine.dialect.identifier_preparer.quote_identifier
    find_role = sa.text("SELECT rolsuper FROM pg_roles WHERE rolname = :role")
    find_session = "SELECT current_user, current_database(), current_schema()"
    with db.writing() as connection:
        existing = connection.execute(find_role, {"role": role}).first()
        user, database, schema = connection.exec_driver_sql(find_session).one()
        is_superuser = existing is not None and existing.rolsuper
        if role == user or is_superuser:
            raise InputError(f"{role} can write to this database, so it cannot be a reader; name a new role")
        if existing is None:
            connection.exec_driver_sql(f"CREATE ROLE {quote(role)} LOGIN")
        for right in (
            f"CONNECT ON DATABASE {quote(database)}",
            f"USAGE ON SCHEMA {quote(schema)}",
            f"SELECT ON {', '.join(VIEWS)}, alembic_version",
        ):
            connection.exec_driver_sql(f"GRANT {right} TO {quote(role)}")
