"""Sign-offs on runs. Triggers in the database refuse to change or remove one."""

from typing import NamedTuple

import sqlalchemy as sa

from ..errors import InputError
from .database import Database, now, user_of
from .run_register import Run
from .schema.tables import APPROVALS, RUNS

APPROVAL_TURN = 2
"""Pruning takes it too, so that no run is pruned while it is being approved."""


class Approval(NamedTuple):
    """Who signed, and when."""

    approved_by: str
    approved_at: str


def approve(db: Database, run: Run, note: str | None, anyway: bool = False) -> Approval:
    """Sign a run of ``get_run`` that still has all its rows. Several people may, but each only once.

    A run that has been replaced, or whose inputs have been corrected, is signed only ``anyway``.
    """
    run_id = run.run_id
    with db.writing(APPROVAL_TURN) as connection:
        if connection.scalar(sa.select(RUNS.c.pruned).filter_by(run_id=run_id)):
            raise InputError(f"run {run_id} was pruned, so not all its results can be seen. Run its date again")
        key = {"run_id": run_id, "approved_by": user_of(connection)}
        earlier = connection.scalar(sa.select(APPROVALS.c.approved_at).filter_by(**key))
        if earlier is not None:
            raise InputError(
                f"{key['approved_by']} approved run {run_id} on {earlier:%Y-%m-%d}, and an approval cannot be changed"
            )
        row = APPROVALS.insert().values(**key, approved_at=now(), note=note)
        signed = connection.execute(row.returning(APPROVALS.c.approved_by, APPROVALS.c.approved_at)).one()
        if not anyway:
            _refuse_if_outdated(connection, run_id)
    return Approval(signed.approved_by, f"{signed.approved_at:%Y-%m-%d %H:%M:%S}")


def _refuse_if_outdated(connection: sa.Connection, run_id: int) -> None:
    """The views that tell show only approved runs. So this follows the approval, and an error takes that back."""
    run = {"run": run_id}
    later_run = connection.scalar(sa.text("SELECT replaced_by FROM v_approvals WHERE run_id = :run"), run)
    later_load = connection.scalar(sa.text("SELECT max(load_id) FROM v_run_restatements WHERE run_id = :run"), run)
    remedy = f"To sign run {run_id} as it stands, give --anyway"
    if later_run is not None:
        raise InputError(f"run {later_run} has taken the place of run {run_id}. {remedy}")
    if later_load is not None:
        raise InputError(f"load {later_load} has changed the inputs of run {run_id}, so run its date again. {remedy}")


def is_approved(connection: sa.Connection, run_id: int) -> bool:
    """By anyone."""
    return connection.execute(sa.select(APPROVALS.c.run_id).filter_by(run_id=run_id)).first() is not None


def restated_by(db: Database, load_id: int) -> list[tuple[int, str]]:
    """The id and the date of each approved run whose inputs this load changed."""
    query = "SELECT DISTINCT run_id, as_of FROM v_run_restatements WHERE load_id = :load ORDER BY as_of, run_id"
    return [(run_id, as_of) for run_id, as_of in db.rows(query, load=load_id)]


def later_corrections(db: Database, run_id: int) -> list[int]:
    """The loads that have changed an approved run's inputs."""
    query = "SELECT DISTINCT load_id FROM v_run_restatements WHERE run_id = :run ORDER BY load_id"
    return [load_id for (load_id,) in db.rows(query, run=run_id)]
