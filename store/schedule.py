"""What the scheduler has done, kept in the database so that a restart or a second scheduler knows it."""

from datetime import date

import sqlalchemy as sa

from .database import Database, now
from .schema.tables import SCHEDULED


def last_due(db: Database, job: str) -> date | None:
    with db.reading() as connection:
        return connection.scalar(sa.select(sa.func.max(SCHEDULED.c.due)).where(SCHEDULED.c.job == job))


def record_job(db: Database, job: str, due: date, status: str, error: str | None = None) -> None:
    with db.writing() as connection:
        connection.execute(SCHEDULED.insert().values(job=job, due=due, status=status, finished_at=now(), error=error))
