"""Who made each load and run, and approvals, which the database itself keeps from being changed."""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import INTEGER, TEXT

revision = "0015"
down_revision = "0014"

_REFUSAL = "an approval cannot be changed or removed"


def upgrade() -> None:
    op.add_column("loads", sa.Column("created_by", TEXT))
    op.add_column("runs", sa.Column("created_by", TEXT))
    op.create_table(
        "approvals",
        sa.Column("run_id", INTEGER, sa.ForeignKey("runs.run_id", name="fk_approvals_run_id")),
        sa.Column("approved_by", TEXT),
        sa.Column("approved_at", sa.DateTime, nullable=False),
        sa.Column("note", TEXT),
        sa.PrimaryKeyConstraint("run_id", "approved_by", name="pk_approvals"),
        sqlite_with_rowid=False,
    )
    if op.get_bind().dialect.name == "sqlite":
        _guard_on_sqlite()
    else:
        _guard_on_postgres()


def _guard_on_sqlite() -> None:
    refuse = f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
    op.execute(f"CREATE TRIGGER approvals_not_updated BEFORE UPDATE ON approvals {refuse}")
    op.execute(f"CREATE TRIGGER approvals_not_deleted BEFORE DELETE ON approvals {refuse}")
    # INSERT OR REPLACE deletes a row without calling that trigger.
    is_there = "EXISTS (SELECT 1 FROM approvals WHERE run_id = NEW.run_id AND approved_by = NEW.approved_by)"
    op.execute(f"CREATE TRIGGER approvals_not_replaced BEFORE INSERT ON approvals WHEN {is_there} {refuse}")


def _guard_on_postgres() -> None:
    """The server fills in the name and the time, whatever an INSERT says."""
    op.execute(
        f"""
        CREATE FUNCTION guard_approvals() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
            IF TG_OP <> 'INSERT' THEN
                RAISE EXCEPTION '{_REFUSAL}';
            END IF;
            NEW.approved_by = session_user;
            NEW.approved_at = clock_timestamp() AT TIME ZONE 'UTC';
            RETURN NEW;
        END $$
        """
    )
    call = "EXECUTE FUNCTION guard_approvals()"
    op.execute(f"CREATE TRIGGER approvals_signed BEFORE INSERT ON approvals FOR EACH ROW {call}")
    op.execute(f"CREATE TRIGGER approvals_kept BEFORE UPDATE OR DELETE OR TRUNCATE ON approvals {call}")
