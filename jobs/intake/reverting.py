"""Undoing a wrong load."""

from ...settings import Settings
from ...store import Database, loads
from .catalogue import refresh_matrices


def revert_load(db: Database, settings: Settings, load_id: int) -> loads.Load:
    """Put back what stood before the load, by a new load, which is returned. Stored runs do not change."""
    return loads.revert(db, load_id, lambda load: refresh_matrices(db, load, settings))
