"""Alembic revisions: the only way that the schema is made. A released revision is never edited."""
