"""Undoing a wrong load."""

from ...settings import Settings
from ...store import Database, Inputs, loads
from ..logs import log
from ..matrices import model_scale
from .catalogue import refresh_matrices
from .restating import warn_of_restatements

_MOST_NAMED = 5


def revert_load(db: Database, settings: Settings, load_id: int) -> loads.Load:
    """Put back what stood before the load, by a new load, which is returned. Stored runs do not change."""
    load = loads.revert(db, load_id, lambda load: refresh_matrices(db, load, settings))
    if any(change.kind == "scale" for change in load.changes):
        _warn_of_orphaned_ratings(Inputs(db))
    warn_of_restatements(db, load.load_id)
    return load


def _warn_of_orphaned_ratings(inputs: Inputs) -> None:
    scale = model_scale(inputs, "auto")
    unknown = [symbol for symbol in inputs.read("ratings")["rating"].unique() if scale.find(symbol) is None]
    if unknown:
        log.warning(
            "Warning: the stored ratings use %s, which no scale has now, so they cannot be run. "
            "Import a scale, or the latest tape again",
            ", ".join(unknown[:_MOST_NAMED]),
        )
