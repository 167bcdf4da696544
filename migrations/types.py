"""Column types that revisions share. Released revisions use them, so they never change."""

import sqlalchemy as sa

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
"""Byte order on PostgreSQL too, so that text sorts the same on both databases."""
INTEGER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
