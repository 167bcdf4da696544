"""The latest date of each kind that a load changed. Older loads have none."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.add_column("load_changes", sa.Column("reach", sa.Date))
