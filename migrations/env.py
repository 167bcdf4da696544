"""Run by Alembic: for ``xtreme db upgrade``, which hands it a connection, or for the plain ``alembic`` command."""

import sqlalchemy as sa
from alembic import context
from alembic.util import CommandError

from xtreme.errors import XtremeError
from xtreme.settings import load_settings
from xtreme.store.database import Database
from xtreme.store.revisions import back_up_if_old, changing_schema, check_room_if_old
from xtreme.store.schema.tables import METADATA


def run_on(connection: sa.Connection, compare_with: sa.MetaData | None = None) -> None:
    """Let Alembic's command do its work, within the connection's transaction.

    An upgrade must not be given the declared tables: Alembic would apply their naming convention a second time to
    the constraints that the revisions name in full.
    """
    context.configure(connection=connection, target_metadata=compare_with, transactional_ddl=True, render_as_batch=True)
    context.run_migrations()


def run_plain_command() -> None:
    """Find the database as ``xtreme`` does. An upgrade gets all that ``xtreme db upgrade`` does around it."""
    options = context.config.cmd_opts
    command = options.cmd[0].__name__ if options else "upgrade"
    if command == "downgrade":
        raise CommandError("revisions only go forward. To go back, restore the backup made before the upgrade")
    if context.is_offline_mode():
        raise CommandError("--sql is not offered, since an upgrade also makes the views anew; run it without")

    address = context.get_x_argument(as_dictionary=True).get("db") or load_settings().db
    with Database(address) as db:
        if command == "upgrade":
            check_room_if_old(db)
            copy = back_up_if_old(db)
            if copy:
                context.config.print_stdout("Backed up to %s", copy)
        if command in ("upgrade", "stamp"):
            with changing_schema(db) as connection:
                run_on(connection)
        else:
            with db.reading() as connection:
                run_on(connection, compare_with=METADATA)


if "connection" in context.config.attributes:
    run_on(context.config.attributes["connection"])
else:
    try:
        run_plain_command()
    except XtremeError as error:  # Alembic prints its own kind of error without a traceback
        raise CommandError(str(error)) from error
