"""Opening, creating and upgrading a database."""

import logging
import shlex
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import sqlalchemy as sa

from ..errors import InputError
from .admin import backup
from .database import Database, now
from .locks import locked
from .room import PACKING_REVISION, check_room
from .schema.views import VIEWS
from .statistics import refresh_statistics

_log = logging.getLogger("xtreme")
_SCRIPTS = Path(__file__).parent.parent / "migrations"
REVISIONS = sorted(path.name[1:5] for path in (_SCRIPTS / "versions").glob("r[0-9][0-9][0-9][0-9]_*.py"))
"""Read from the files' names, because importing Alembic would slow every command."""
LATEST = REVISIONS[-1]
_FIRST_WITH_RUNS = "0002"


def revision_of(db: Database) -> str | None:
    """None for a database with no schema yet. One from a newer release is refused."""
    if db.path and not db.path.exists():
        return None
    with db.reading() as connection:
        revision = _stored_revision(connection)
    if revision is not None and revision not in REVISIONS:
        raise InputError(
            f"{db} has the schema revision {revision}, which is from a newer release or another program; this release "
            f"knows up to {LATEST}. It was left untouched. Upgrade Xtreme Credit to open it"
        )
    return revision


def is_ready(db: Database) -> bool:
    """Whether it has this release's schema, and not none at all. Any other schema is refused."""
    revision = revision_of(db)
    if revision not in (None, LATEST):
        raise InputError(_how_to_upgrade(db))
    return revision == LATEST


def open_database(address: str, create: bool = False) -> Database:
    """The database at a file's path or a postgresql:// URL. With ``create`` it is made if there is none."""
    db = Database(address)
    if not is_ready(db):
        if not create:
            raise InputError(
                f"there is no Xtreme Credit database at {db}. Import your files first, or name one with --db"
            )
        upgrade(db)
    return db


def check_room_if_old(db: Database) -> None:
    """Refuse to upgrade on a disk that is too full. Where the disk cannot be seen, say what is needed."""
    revision = revision_of(db)
    if revision is not None and revision != LATEST and (needs := check_room(db, revision)):
        _log.info(needs)


def runs_to_pack(db: Database) -> int:
    """How many runs an upgrade would write anew. It tells ``progress`` of each."""
    revision = revision_of(db)
    if revision is None or not _FIRST_WITH_RUNS <= revision < PACKING_REVISION:
        return 0
    with db.reading() as connection:
        return connection.exec_driver_sql("SELECT count(*) FROM runs").scalar_one()


def back_up_if_old(db: Database) -> Path | None:
    """Copy a SQLite file of an earlier release to a dated name beside it, and return that."""
    revision = revision_of(db)
    if db.path is None or revision in (None, LATEST):
        return None
    copy = db.path.with_name(f"{db.path.name}.{revision}-{now():%Y%m%dT%H%M%S}.backup")
    backup(db, copy)
    return copy


def upgrade(db: Database, target: str = "head", progress: Callable[[str], None] = lambda _: None) -> None:
    """Make the schema, or bring it up to date. ``progress`` is told of each long piece of work as it begins."""
    from alembic import command
    from alembic.config import Config

    with changing_schema(db) as connection:
        config = Config(attributes={"connection": connection, "progress": progress})
        config.set_main_option("script_location", str(_SCRIPTS).replace("%", "%%"))
        command.upgrade(config, target)


@contextmanager
def changing_schema(db: Database) -> Iterator[sa.Connection]:
    """One transaction for revisions to run in. If they reach the latest, it ends by making the views anew."""
    if db.path and not db.path.parent.is_dir():
        raise InputError(f"the folder of {db} does not exist")
    with locked(db, "schema"):
        if db.path:  # write-ahead logging lets analysts read while a job writes
            with db.explained(), closing(db.engine.raw_connection()) as raw:
                raw.cursor().execute("PRAGMA journal_mode = WAL")
        with db.writing() as connection:
            before = _stored_revision(connection)
            if db.path:  # SQLite cannot rebuild a table under a view
                for name in reversed(VIEWS):
                    connection.exec_driver_sql(f"DROP VIEW IF EXISTS {name}")
            else:
                _confine_to_own_schema(db, connection)
            yield connection
            after = _stored_revision(connection)
            if after == before:
                connection.rollback()  # nothing was to be done, so the views stay as they were
            elif after == LATEST:
                _make_views(connection)
                if before is not None:
                    refresh_statistics(connection)
    if before is None and after is not None:
        _log.info("Made a new database at %s", db)


def _confine_to_own_schema(db: Database, connection: sa.Connection) -> None:
    """Until the transaction ends. Alembic would else take another program's table of revisions for its own."""
    schema, path = connection.exec_driver_sql("SELECT current_schema(), current_setting('search_path')").one()
    if schema is None:
        raise InputError(f"{db} has no schema that you may use on its search path ({path}); create one first")
    connection.execute(sa.text("SELECT set_config('search_path', quote_ident(:schema), true)"), {"schema": schema})


def _stored_revision(connection: sa.Connection) -> str | None:
    """On PostgreSQL only the current schema counts, and not those after it on the search path."""
    schema = None if connection.dialect.name == "sqlite" else connection.scalar(sa.select(sa.func.current_schema()))
    if not sa.inspect(connection).has_table("alembic_version", schema):
        return None
    return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()


def _how_to_upgrade(db: Database) -> str:
    option = f"--db {shlex.quote(db.address)}"
    lines = [
        f"{db} was written by an earlier release, and was left untouched. To open it with this one, run:",
        f"    xtreme db upgrade {option}",
        f"The earlier release cannot open it afterwards, so back it up first: xtreme db backup {option}",
    ]
    if db.password:
        lines.append("The password is left out here: put it back in the address, or in PGPASSWORD.")
    return "\n".join(lines)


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
        statements.append(f"CREATE OR REPLACE VIEW {view.name} AS {view.postgres_query or view.query}")
        statements.append(f"COMMENT ON VIEW {view.name} IS $${view.meaning}$$")
        for column in view.columns:
            unit = f" ({column.unit})" if column.unit else ""
            statements.append(f"COMMENT ON COLUMN {view.name}.{column.name} IS $${column.meaning}{unit}$$")
    connection.connection.cursor().execute(";".join(statements))
