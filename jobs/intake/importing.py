"""Files and frames into the store. One import is one transaction."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ...errors import InputError
from ...kinds import KINDS
from ...memory import release_arrow_memory
from ...settings import Settings
from ...sources import Reading, source_name, spreads_from_yields
from ...store import Database, Inputs, loads
from ...store.revisions import is_ready, upgrade
from ...store.run_register import mark_dead_runs
from ...store.summaries import latest_book_as_of_load
from ..logs import log
from . import mappings
from .catalogue import refresh_matrices
from .checking import Checked, check_sources
from .doubts import Doubt
from .inbox_books import size_of
from .market_values import basis_doubts
from .prospect import Prospect
from .reconciling import Reconciled, reconciled
from .requests import Request
from .restating import warn_of_restatements
from .stored_currencies import currency_doubts, currency_of

_DATA_FILES = (".csv", ".tsv", ".txt", ".gz", ".parquet", ".pq", ".xlsx", ".xlsm", ".xls", ".json")


@dataclass(frozen=True)
class Imported:
    """What an import did."""

    load_id: int | None
    """None if nothing changed."""
    changes: pd.DataFrame
    """By kind: rows read, set aside, added and superseded."""
    notes: list[str]
    rows: dict[str, pd.DataFrame]
    """The rows as they were read, by kind."""
    warnings: list[Doubt]
    """They have been logged, and are in v_load_warnings if the load was stored."""
    book: Reconciled | None
    """The totals of its book, if it has one."""


def is_hidden(path: Path) -> bool:
    """Whether it is a hidden file, or the lock that Excel keeps beside an open workbook."""
    return path.name.startswith((".", "~"))


def files_in(paths: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """The files themselves, and the data files in each folder; and a note for each other entry."""
    files = []
    notes = []
    for path in paths:
        if not path.is_dir():
            files.append(path)
            continue
        entries = [entry for entry in sorted(path.iterdir()) if not is_hidden(entry)]
        data_files = [entry for entry in entries if entry.is_file() and entry.suffix.lower() in _DATA_FILES]
        if not data_files:
            raise InputError(f"{path} holds no data files ({' '.join(_DATA_FILES)})")
        files += data_files
        notes += [f"{entry}: not a data file, so it was left alone" for entry in entries if entry not in data_files]
    return files, notes


def import_sources(
    settings: Settings, requests: Sequence[Request], dry_run: bool = False, save_mapping: str | None = None
) -> Imported:
    """Read and check every source, and then store all of them or none. The database is made if there is none.

    Each warning is logged here, so that no caller can lose one.
    """
    if save_mapping is not None:
        mappings.check_can_be_saved(save_mapping, requests)
    with Database(settings.db) as db:
        exists = is_ready(db)
        stored = Inputs(db) if exists else None
        found = check_sources(requests, stored, settings)
        book = reconciled(Prospect(stored, found.rows, found.readings), found.scale, settings)
        found.warnings.extend(basis_doubts(found.rows, stored))
        if exists:
            found.warnings.extend(currency_doubts(found.readings, db))
        changes = pd.DataFrame(
            {
                "kind": list(found.rows),
                "rows": [len(rows) for rows in found.rows.values()],
                "set_aside": [(found.rejected["kind"] == kind).sum() for kind in found.rows],
            }
        )
        if dry_run:
            _log_warnings(found.warnings)
            return Imported(None, changes, found.notes, found.rows, found.warnings, book)
        release_arrow_memory()
        if not exists:
            upgrade(db)
        mark_dead_runs(db)
        with loads.loading(db) as load:
            notes = _store(db, load, found)
            mapping_of = {source_name(request.source): save_mapping or request.mapping for request in requests}
            load.describe([_file_record(each, mapping_of.get(each.file)) for each in found.readings], found.rejected)
            load.keep_options(_option_rows(requests))
            load.warn(pd.DataFrame(found.warnings, columns=Doubt._fields))
            refresh_matrices(db, load, settings)
        if save_mapping is not None:
            notes.append(mappings.save(db, save_mapping, requests[0], found.files[0]))
        warn_of_restatements(db, load.load_id)
    _log_warnings(found.warnings)
    changes["added"] = [change.added for change in load.changes]
    changes["superseded"] = [change.superseded for change in load.changes]
    return Imported(load.load_id, changes, found.notes + notes, found.rows, found.warnings, book)


def _log_warnings(warnings: list[Doubt]) -> None:
    for warning in warnings:
        log.warning("Warning: %s", warning)


def _store(db: Database, load: loads.Load, found: Checked) -> list[str]:
    """Returns notes on what only the stored inputs can tell. Curves come before spreads, which may need them."""
    notes = []
    prospect = Prospect(load.inputs(db), found.rows, found.readings)
    for kind in found.rows:
        rows = prospect.to_store(kind)
        if kind == "spreads":
            is_yield = rows.pop("is_yield")
            if is_yield.any():
                rows.loc[is_yield] = spreads_from_yields(rows[is_yield], load.inputs(db).read("curves"))
                notes.append("spreads: yields turned into spreads over the stored risk-free curve")
        if kind == "obligors" and any(map(prospect.is_outdated, prospect.readings_of(kind))):
            notes.append("obligors: a later book is stored, so those that are known keep their groups and sectors")
        if kind == "exposures":
            is_one_portfolio = all(reading.options.portfolio for reading in prospect.readings_of(kind))
            notes += _book_changes(rows, load, "it had" if is_one_portfolio else "it replaces")
        load.add(KINDS[kind], rows)
    return notes


def _file_record(reading: Reading, mapping: str | None) -> dict[str, object]:
    """A row of v_load_files."""
    return {
        "file": reading.file,
        "kind": reading.kind.name,
        "sha256": reading.sha256,
        "rows_read": len(reading.rows),
        "inferred": "; ".join(reading.notes) or None,
        "currency": currency_of(reading),
        "mapping": mapping,
    }


def _option_rows(requests: Sequence[Request]) -> pd.DataFrame:
    """The rows of v_load_options."""
    rows = [(source_name(request.source), *flag) for request in requests for flag in request.options.flags()]
    return pd.DataFrame(rows, columns=["file", "option_name", "value"])


def _book_changes(rows: pd.DataFrame, load: loads.Load, if_same_day: str) -> list[str]:
    """Each new book's size beside the stored one's, so that half a book does not pass for the whole."""
    assert load.load_id is not None
    notes = []
    for day, book in rows[["date", "currency", "amount"]].groupby("date"):
        old = latest_book_as_of_load(load.load_id, day.date(), load.connection)
        if old is None:
            continue
        before = if_same_day if old.date == day.date() else f"on {old.date} it was"
        notes.append(f"the book of {day:%Y-%m-%d} has {size_of(book)}; {before} {size_of(old)}")
    return notes
