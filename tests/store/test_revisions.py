import hashlib
import re
import subprocess
from datetime import date, datetime
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from support import QUICK, cli, load

import xtreme
from xtreme.store import Database, open_database
from xtreme.store.revisions import REVISIONS, upgrade
from xtreme.store.schema.packed import PACKED
from xtreme.store.schema.tables import METADATA
from xtreme.store.schema.views import VIEWS

SAMPLES = {int: 1, float: 0.25, str: "failed", date: date(2001, 2, 3), datetime: datetime(2001, 2, 3, 4)}
SPECIAL = {"year": 2001, "superseded_by": None}


def check_names(connection, table):
    """Older SQLAlchemy cannot part the checks that SQLite's ADD COLUMN writes on one line."""
    if connection.dialect.name != "sqlite":
        return {check["name"] for check in sa.inspect(connection).get_check_constraints(table)}
    definition = connection.exec_driver_sql("SELECT sql FROM sqlite_master WHERE name = ?", (table,)).scalar()
    return set(re.findall(r"CONSTRAINT (\w+) CHECK", definition))


def rows_now(old_table):
    """A packed result's old columns are now in its view alone."""
    result = old_table.name.removeprefix("run_")
    if result not in PACKED:
        return old_table.select()
    return sa.table(f"v_{result}", *(sa.column(column.name, column.type) for column in old_table.columns)).select()


def test_the_revisions_make_the_declared_tables_and_views(db):
    with open_database(db, create=True) as database, database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []
        inspector = sa.inspect(connection)
        for table in METADATA.tables.values():
            assert inspector.get_pk_constraint(table.name)["constrained_columns"] == table.primary_key.columns.keys()
            declared = {check.name for check in table.constraints if isinstance(check, sa.CheckConstraint)}
            assert check_names(connection, table.name) == declared
        for view in VIEWS.values():
            found = inspector.get_columns(view.name)
            assert [column["name"] for column in found] == [column.name for column in view.columns]
            assert database.path or all(
                a["comment"].startswith(b.meaning) for a, b in zip(found, view.columns, strict=True)
            )


@pytest.mark.parametrize("revision", REVISIONS[:-1])
def test_a_populated_database_upgrades_whole(db, revision):
    with Database(db) as database:
        upgrade(database, revision)
        with database.writing() as connection:
            (old := sa.MetaData()).reflect(connection)
            tables = [table for table in old.sorted_tables if table.name != "alembic_version"]
            for table in tables:
                row = {column.name: SAMPLES[column.type.python_type] for column in table.columns}
                connection.execute(
                    table.insert().values(row | {name: value for name, value in SPECIAL.items() if name in row})
                )
            before = [connection.execute(table.select()).all() for table in tables]
        assert "xtreme db upgrade" in cli("status", "--db", db, code=2).err
        cli("db", "upgrade", "--db", db)
        with database.reading() as connection:
            assert [connection.execute(rows_now(table)).all() for table in tables] == before
        assert not database.path or len(list(database.path.parent.glob(f"*.{revision}-*.backup"))) == 1
    assert len(xtreme.query("select * from v_input_prices", db=db)) == 1


def test_a_newer_database_is_refused_untouched(db):
    load(db)
    with Database(db) as database, database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    before = database.path and hashlib.sha256(database.path.read_bytes()).digest()
    for command in (["run"], ["db", "upgrade"], ["sql", "select 1"], ["import", "."]):
        Path("obligors.csv").write_text("obligor_id\nnew\n")
        assert "newer release" in cli(*command, "--db", db, code=2).err
    assert before == (database.path and hashlib.sha256(database.path.read_bytes()).digest())


def test_a_backup_taken_during_a_write_restores_whole(db, new_database):
    load(db)
    run_id = xtreme.run("2008-12-31", db=db, **QUICK)
    with Database(db) as database, database.writing() as connection:
        connection.exec_driver_sql("DELETE FROM run_portfolio_risk")
        cli("db", "backup", "copy", "--db", db)
    restored = "copy" if database.path else new_database("postgres")
    if not database.path:
        subprocess.run(["pg_restore", "--dbname", restored, "copy"], check=True)
    assert cli("replay", run_id, "--db", restored).out == "identical\n"
    assert "exists already" in cli("db", "backup", "copy", "--db", db, code=2).err


def test_a_wrong_address_is_explained_without_its_password():
    Path("notes.txt").write_text("not a database, though long enough to be taken for one " * 20)
    assert "is not a database" in cli("status", "--db", "notes.txt", code=2).err
    assert "Import your files first" in cli("sql", "select 1", code=2).err
    assert "hunter2" not in cli("status", "--db", f"postgresql://me:hunter2@/none?host={Path.cwd()}", code=1).err
    assert not Path("xtreme.db").exists()
