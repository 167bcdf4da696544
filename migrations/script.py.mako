"""${message}"""

import sqlalchemy as sa
from alembic import op

from xtreme.migrations.types import INTEGER, TEXT

revision = "${up_revision}"
down_revision = "${down_revision}"


def upgrade() -> None:
    ${upgrades if upgrades else "pass"}
