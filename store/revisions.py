"""Opening, creating and upgrading a database."""

from contextlib import closing
from pathlib import Path

import sqlalchemy as sa

from ..errors import InputError
from .database import Database
from .locks import locked
from .schema.views import VIEWS

_SCRIPTS = Path(__file__).parent.parent / "migrations"
REVISIONS = sorted(path.name[1:5] for path in (_SCRIPTS / "versions").glob("r[0-9][0-9][0-9][0-9]_*.py"))
"""Read from the files' names, because importing Alembic would slow every command."""


def revision_of(db: Database) -> str | None:
    """None for a database with no schema yet. One from a newer release is refused."""
    if db.path and not db.path.exists():
        return None
    with db.reading() as connection:
        if not sa.inspect(connection).has_table("alembic_version"):
            return None
        revision = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
    if revision is not None and revision not in REVISIONS:
        raise InputError(
            f"{db} has the schema revision {revision}, which is from a newer release or another program; this release "
            f"knows up to {REVISIONS[-1]}. It was left untouched. Upgrade Xtreme Credit to open it"
        )
    return revision


def open_database(address: str, create: bool = False) -> Database:
    db = Database(address)
    revision = revision_of(db)
    if revision is None and create:
        upgrade(db)
    elif revision is None:
        raise InputError(f"there is no Xtreme Credit database at {db}. Import your files first, or name one with --db")
    elif revision != REVISIONS[-1]:
        raise InputError(f"{db} was written by an earlier release. Run `xtreme db upgrade`")
    return db


def upgrade(db: Database, target: str = "head") -> None:
    """Bring the schema up to date in one transaction."""
    from alembic import command
    from alembic.config import Config

    if db.path and not db.path.parent.is_dir():
        raise InputError(f"the folder of {db} does not exist")
    with locked(db, "schema"):
        if db.path:  # write-ahead logging lets analysts read while a job writes
            with db.explained(), closing(db.engine.raw_connection()) as raw:
                raw.cursor().execute("PRAGMA journal_mode = WAL")
        with db.writing() as connection:
            config = Config(attributes={"connection": connection})
            config.set_main_option("script_location", str(_SCRIPTS).replace("%", "%%"))
            if db.path:
                for name in reversed(VIEWS):
                    connection.exec_driver_sql(f"DROP VIEW IF EXISTS {name}")
            command.upgrade(config, target)
            if target in ("head", REVISIONS[-1]):
                _make_views(connection)


def _make_views(connection: sa.Connection) -> None:
    """On PostgreSQL views are replaced in place, which keeps their grants and any views built on them."""
    if connection.dialect.name == "sqlite":
        for view in VIEWS.values():
            connection.exec_driver_sql(f"CREATE VIEW {view.name} AS {view.query}")
        return
    statements = [
        # SQLite has this form, and a query must give the same answer on both.
        "CREATE OR REPLACE FUNCTION round(double precision, integer) RETURNS double precision "
        "LANGUAGE sql IMMUTABLE STRICT AS 'SELECT round($1::numeric, $2)::double precision'"
    ]
    for view in VIEWS.values():
        statements.append(f"CREATE OR REPLACE VIEW {view.name} AS {view.query}")
        statements.append(f"COMMENT ON VIEW {view.name} IS $${view.meaning}$$")
        for column in view.columns:
            unit = f" ({column.unit})" if column.unit else ""
            statements.append(f"COMMENT ON COLUMN {view.name}.{column.name} IS $${column.meaning}{unit}$$")
    connection.connection.cursor().execute(";".join(statements))
