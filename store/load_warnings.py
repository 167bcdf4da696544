"""Which of the loads' warnings still bear on the stored inputs."""

import pandas as pd

from ..kinds import KINDS, Kind
from .database import Database

# A run reads only the newest date of these, so each new date replaces the one before.
_SNAPSHOTS = ("exposures", "curves")
_NO_LOAD = 0  # an id that no load has, since a list in SQL may not be empty


def standing_warnings(db: Database) -> pd.DataFrame:
    """Rows of v_load_warnings, newest first, of the loads that still have the last word on something.

    A load loses it when it is reverted, when its rows are all replaced, or when its file is imported again, corrected.
    A warning that several loads repeat word for word is given once.
    """
    warnings = db.frame("SELECT load_id, file, kind, detail FROM load_warnings ORDER BY load_id DESC, position")
    if warnings.empty:
        return warnings
    void_ids = _void_load_ids(db)
    standing: dict[str, set[int]] = {}
    corrected: dict[str, set[tuple[int, str]]] = {}
    for kind in warnings["kind"].unique():
        changes = db.frame("SELECT load_id, superseded FROM load_changes WHERE kind = :kind", kind=kind)
        if KINDS[kind].bulky and not changes["superseded"].any():  # which spares two scans of millions of rows
            standing[kind] = set(changes["load_id"])
            corrected[kind] = set()
        else:
            standing[kind] = _loads_with_last_word(db, KINDS[kind], void_ids)
            corrected[kind] = _corrected_files(db, KINDS[kind], void_ids)
    stands = [
        load_id in standing[kind] and (load_id, file) not in corrected[kind]
        for load_id, file, kind, _ in warnings.fillna({"file": ""}).itertuples(index=False)
    ]
    return warnings[stands].drop_duplicates(["kind", "detail"])


def latest_file_records(db: Database) -> pd.DataFrame:
    """The load_id, kind and currency of each file in the last load of its kind that is not reverted."""
    return db.frame(
        "SELECT load_id, kind, currency FROM load_files files WHERE load_id = "
        f"(SELECT max(load_id) FROM load_files WHERE kind = files.kind AND load_id NOT IN ({_void_load_ids(db)})) "
        "ORDER BY load_id DESC, position"
    )


def _void_load_ids(db: Database) -> str:
    """As an SQL list: the loads that stand reverted, and the reverts, which only put other loads' rows back."""
    reverts = db.frame("SELECT load_id, reverts FROM loads WHERE reverts IS NOT NULL ORDER BY load_id DESC")
    undone: set[int] = set()
    for load_id, target in reverts.itertuples(index=False):
        if load_id not in undone:  # a revert may itself have been reverted
            undone.add(target)
    ids = {_NO_LOAD, *undone, *reverts["load_id"]}
    return ", ".join(map(str, sorted(ids)))


def _loads_with_last_word(db: Database, kind: Kind, void_ids: str) -> set[int]:
    """The last load to change each row; or, of a kind that is replaced whole, each book, matrix or scale."""
    table = f"input_{kind.name}"
    rows = f"{table} WHERE load_id NOT IN ({void_ids})"
    if kind.name in _SNAPSHOTS:
        rows += f" AND date = (SELECT max(date) FROM {rows})"
    if kind.replaced_by is None:
        scope, last = kind.key, "load_id"
    else:  # a load may only remove rows
        scope = list(kind.replaced_by)
        last = f"CASE WHEN superseded_by NOT IN ({void_ids}) THEN superseded_by ELSE load_id END"
    by_scope = f" GROUP BY {', '.join(scope)}" if scope else ""
    return set(db.frame(f"SELECT DISTINCT max({last}) AS load_id FROM {rows}{by_scope}")["load_id"])


def _corrected_files(db: Database, kind: Kind, void_ids: str) -> set[tuple[int, str]]:
    """Loads and their files, where a later load of the same file superseded some of their rows.

    The rows that it left unchanged still carry the first load's number, but they have been read anew. A warning that
    names no file is under "", and goes with any of its load's files.
    """
    query = (
        f"SELECT earlier.load_id, earlier.file FROM (SELECT DISTINCT load_id, superseded_by FROM input_{kind.name} "
        f"WHERE superseded_by NOT IN ({void_ids})) corrections "
        "JOIN load_files earlier ON earlier.load_id = corrections.load_id AND earlier.kind = :kind "
        "JOIN load_files later ON later.load_id = corrections.superseded_by AND later.kind = :kind "
        "WHERE later.file = earlier.file OR later.sha256 = earlier.sha256"
    )
    files = set(db.frame(query, kind=kind.name).itertuples(index=False, name=None))
    return files | {(load_id, "") for load_id, _ in files}
