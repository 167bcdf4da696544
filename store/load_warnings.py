"""Which of the loads' warnings still bear on the stored inputs."""

from typing import NamedTuple

from ..kinds import KINDS, Kind
from .database import Database

# A run reads only the newest date of these, so each new date replaces the one before.
_SNAPSHOTS = ("exposures", "curves")
_NO_LOAD = 0  # an id that no load has, since a list in SQL may not be empty


class LoadWarning(NamedTuple):
    """A row of v_load_warnings."""

    load_id: int
    file: str | None
    kind: str
    detail: str


class _Change(NamedTuple):
    """What a load did to one kind."""

    load_id: int
    added: int
    superseded: int
    earliest: str | None


def standing_warnings(db: Database) -> list[LoadWarning]:
    """Newest first, those of the loads that still have the last word on something.

    A load loses it when it is reverted, when its rows are all replaced, or when its file is imported again, corrected.
    A warning that several loads repeat word for word is given once. The input tables, which may be large, are read
    only for what the loads' counts of changed rows leave open.
    """
    query = "SELECT load_id, file, kind, detail FROM load_warnings ORDER BY load_id DESC, position"
    warnings = [LoadWarning(*row) for row in db.rows(query)]
    void_ids = _void_load_ids(db)
    standing: dict[str, set[int]] = {}
    corrected: dict[str, set[tuple[int, str]]] = {}
    for kind in {each.kind for each in warnings}:
        warned = {each.load_id for each in warnings if each.kind == kind}
        standing[kind] = _with_last_word(db, KINDS[kind], warned, void_ids)
        corrected[kind] = _corrected_files(db, KINDS[kind], standing[kind], void_ids)
    newest: dict[tuple[str, str], LoadWarning] = {}
    for each in warnings:
        if each.load_id in standing[each.kind] and (each.load_id, each.file or "") not in corrected[each.kind]:
            newest.setdefault((each.kind, each.detail), each)
    return list(newest.values())


def latest_file_currencies(db: Database) -> list[tuple[int, str, str]]:
    """The load_id, kind and currency of each file that names one, in the last load of its kind that is not reverted."""
    void_ids = _listed(_void_load_ids(db))
    return db.rows(
        "SELECT load_id, kind, currency FROM load_files files WHERE currency IS NOT NULL AND load_id = "
        f"(SELECT max(load_id) FROM load_files WHERE kind = files.kind AND load_id NOT IN ({void_ids})) "
        "ORDER BY load_id DESC, position"
    )


def _void_load_ids(db: Database) -> set[int]:
    """The loads that stand reverted, and the reverts, which only put other loads' rows back."""
    reverts = db.rows("SELECT load_id, reverts FROM loads WHERE reverts IS NOT NULL ORDER BY load_id DESC")
    undone: set[int] = set()
    for load_id, target in reverts:
        if load_id not in undone:  # a revert may itself have been reverted
            undone.add(target)
    return undone | {load_id for load_id, _ in reverts}


def _listed(load_ids: set[int]) -> str:
    """As an SQL list."""
    return ", ".join(map(str, sorted({_NO_LOAD, *load_ids})))


def _with_last_word(db: Database, kind: Kind, warned: set[int], void_ids: set[int]) -> set[int]:
    """Those of the ``warned`` loads that were the last to change something."""
    query = "SELECT load_id, added, superseded, earliest FROM load_changes WHERE kind = :kind ORDER BY load_id DESC"
    changes = [_Change(*row) for row in db.rows(query, kind=kind.name)]
    valid = [change for change in changes if change.load_id not in void_ids]
    in_question = warned & {change.load_id for change in valid}
    if not in_question:
        return set()
    if kind.name == "exposures" and _added_to_newest_book(db, valid[0], void_ids):
        return in_question & {valid[0].load_id}
    if kind.replaced_by is None and kind.name not in _SNAPSHOTS and in_question <= _with_rows_to_spare(changes):
        return in_question
    return in_question & _last_in_table(db, kind, _listed(void_ids))


def _added_to_newest_book(db: Database, change: _Change, void_ids: set[int]) -> bool:
    """Whether a change of exposures added rows, and was about the newest date alone."""
    query = f"SELECT date FROM input_exposures WHERE load_id NOT IN ({_listed(void_ids)}) ORDER BY date DESC LIMIT 1"
    return change.added > 0 and db.rows(query) == [(change.earliest,)]


def _with_rows_to_spare(newest_first: list[_Change]) -> set[int]:
    """The loads that added more rows than all later loads have superseded, so that some of them must still stand."""
    load_ids = set()
    superseded_since = 0
    for change in newest_first:
        if change.added > superseded_since:
            load_ids.add(change.load_id)
        superseded_since += change.superseded
    return load_ids


def _last_in_table(db: Database, kind: Kind, void_ids: str) -> set[int]:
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
    return {load_id for (load_id,) in db.rows(f"SELECT DISTINCT max({last}) FROM {rows}{by_scope}")}


def _corrected_files(db: Database, kind: Kind, load_ids: set[int], void_ids: set[int]) -> set[tuple[int, str]]:
    """These loads' files, where a later load of the same file superseded some of their rows.

    The rows that it left unchanged still carry the first load's number, but they have been read anew. A warning that
    names no file is under "", and goes with any of its load's files.
    """
    read_again = db.rows(
        "SELECT earlier.load_id, earlier.file, later.load_id FROM load_files earlier "
        "JOIN load_files later ON later.load_id > earlier.load_id AND later.kind = earlier.kind "
        "JOIN load_changes c ON c.load_id = later.load_id AND c.kind = later.kind AND c.superseded > 0 "
        f"WHERE earlier.kind = :kind AND earlier.load_id IN ({_listed(load_ids)}) "
        f"AND later.load_id NOT IN ({_listed(void_ids)}) "
        "AND (later.file = earlier.file OR later.sha256 = earlier.sha256)",
        kind=kind.name,
    )
    if not read_again:
        return set()
    query = f"SELECT DISTINCT load_id, superseded_by FROM input_{kind.name} WHERE superseded_by IS NOT NULL"
    corrections = set(db.rows(query))
    files = {(earlier, file) for earlier, file, later in read_again if (earlier, later) in corrections}
    return files | {(load_id, "") for load_id, _ in files}
