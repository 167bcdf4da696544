"""Which build made each run, study and backtest. Both columns stay empty for those that release 0.1.0 made."""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import TEXT

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for table in ("runs", "studies", "backtests"):
        op.add_column(table, sa.Column("build", TEXT))
        op.add_column(table, sa.Column("libraries", TEXT))
