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
    partial = target.with_name(f"{target.name}.partial")
    try:
        if db.path:
            with db.explained(), closing(sqlite3.connect(db.path)) as source, closing(sqlite3.connect(partial)) as copy:
                source.backup(copy)
        else:
            _dump(db.url, partial)
        partial.rename(target)
    finally:
        partial.unlink(missing_ok=True)


def _dump(url: sa.URL, target: Path) -> None:
    if not shutil.which("pg_dump"):
        raise XtremeError("backing up PostgreSQL needs its pg_dump program on the PATH")
    # Other users can read a command line, so the password goes by the environment.
    password = url.password or url.query.get("password")
    bare = sa.URL.create("postgresql", url.username, None, url.host, url.port, url.database, url.query)
    address = bare.difference_update_query(["password"]).render_as_string()
    environment = os.environ | ({"PGPASSWORD": str(password)} if password else {})
    command = ["pg_dump", "--format=custom", "--no-password", f"--file={target}", f"--dbname={address}"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise XtremeError(f"pg_dump failed: {done.stderr.strip()}")


def grant_reader(db: Database, role: str) -> None:
    """Make a role, if it is missing, that can log in and read the views. Of the tables it sees only the revision."""
    if db.path:
        raise InputError("roles exist only on PostgreSQL. Share a SQLite file by its file permissions")
    quote = db.engine.dialect.identifier_preparer.quote_identifier
    with db.writing() as connection:
        known = connection.execute(
            sa.text("SELECT rolsuper FROM pg_roles WHERE rolname = :role"), {"role": role}
        ).first()
        user, name, schema = connection.exec_driver_sql(
            "SELECT current_user, current_database(), current_schema()"
        ).one()
        if role == user or (known and known.rolsuper):
            raise InputError(f"{role} can write to this database, so it cannot be a reader; name a new role")
        if not known:
            connection.exec_driver_sql(f"CREATE ROLE {quote(role)} LOGIN")
        for right in (
            f"CONNECT ON DATABASE {quote(name)}",
            f"USAGE ON SCHEMA {quote(schema)}",
            f"SELECT ON {', '.join(VIEWS)}, alembic_version",
        ):
            connection.exec_driver_sql(f"GRANT {right} TO {quote(role)}")
