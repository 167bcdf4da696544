"""Telling of a load that corrects what an approved run rests on."""

from ...store import Database
from ...store.approvals import restated_by
from ..logs import log


def warn_of_restatements(db: Database, load_id: int | None) -> None:
    """``load_id`` is None for a load that changed nothing."""
    restated = [] if load_id is None else restated_by(db, load_id)
    if restated:
        runs = ", ".join(f"{run_id} ({as_of})" for run_id, as_of in restated)
        log.warning("Warning: this restates the inputs of approved runs, whose own figures stand: %s", runs)
