"""Keeps v_transition_matrices in step with the inputs."""

from datetime import date

from ...settings import Settings
from ...store import Database, loads
from ...store.runs import replace_all_matrices
from ..matrices import catalogue, imported_matrices, model_scale

_KINDS_BEHIND_MATRICES = ("scale", "matrices", "default_rates")


def refresh_matrices(db: Database, load: loads.Load, settings: Settings) -> None:
    """If the load bears on the matrices, show the imported ones at once. The others come back with the next run."""
    changed_kinds = {change.kind for change in load.changes if change.added or change.superseded}
    if changed_kinds.isdisjoint(_KINDS_BEHIND_MATRICES):
        return
    inputs = load.inputs(db)
    found = imported_matrices(inputs, model_scale(inputs, settings.scale), date.max, known_only=True)
    replace_all_matrices(load.connection, catalogue(found))
