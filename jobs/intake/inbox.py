"""Imports the files that have arrived in a folder: each as a load of its own, but the parts of a book together."""

import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ...errors import InputError
from ...ids import has_key_among
from ...kinds import BOOK_KINDS, FILE_KINDS
from ...settings import Settings
from ...sources import NamedBytes, file_bytes, kind_in_name, read_source, source_name
from ...store import Database, Inputs
from ..findings import Finding
from ..logs import log
from .importing import Imported, import_sources, is_hidden
from .inbox_books import COMPARED, Books, as_loads, check_against_portfolio, check_against_stored, sharing_dates
from .inbox_folders import move, move_to_rejected
from .mappings import mappings_in, request_for
from .requests import Request

_UNFINISHED = (".part", ".partial", ".tmp", ".crdownload", ".filepart")
_KINDS_THAT_WAIT = (*BOOK_KINDS, "repayments")


class _Stamp(NamedTuple):
    """It changes while a file is being written."""

    changed_ns: int
    size: int


class _Waiting(NamedTuple):
    """Sound files of one kind, which are not loaded yet."""

    requests: dict[Path, Request]
    rows: dict[Path, pd.DataFrame]

    def take_those_of(self, book: pd.DataFrame) -> dict[Path, Request]:
        """Remove the files that have this book's dates and exposures alone."""
        paths = [path for path in self.requests if has_key_among(self.rows[path], book, ["date", "exposure_id"]).all()]
        return {path: self.requests.pop(path) for path in paths}


def import_inbox(db: Database, settings: Settings, folder: Path) -> list[Finding]:
    """Move each file to imported/, or to rejected/ with its reason beside it. Returns findings for the night's run."""
    sweep = _Sweep(db, settings)
    books, schedules = _Waiting({}, {}), _Waiting({}, {})
    for path in arrivals(folder):
        request = sweep.read(path)
        if request is None:
            continue
        kind, rows = _book_or_schedules_in(request)
        if rows is None:
            sweep.load({path: request})
        else:  # only schedules rest on a book, so both can wait until they have all been seen
            waiting = schedules if kind == "repayments" else books
            waiting.requests[path], waiting.rows[path] = request, rows
    for group in sharing_dates(books.rows):
        sweep.load_books(group, books.requests, schedules)
    for path, request in schedules.requests.items():
        sweep.load({path: request})
    sweep.set_aside()
    return sweep.findings


def arrivals(folder: Path) -> list[Path]:
    """By kind, since a scale or a curve serves later files; and then oldest first, so that a correction comes last."""
    kinds = [*FILE_KINDS, None]
    order = {}
    for path in folder.iterdir():
        with suppress(FileNotFoundError):  # its sender has renamed it
            if path.is_file() and not is_hidden(path):
                order[path] = (kinds.index(kind_in_name(path.name)), _stamp(path).changed_ns, path.name)
    return sorted(order, key=order.__getitem__)


class _Sweep:
    """One pass over the inbox, and what it has to tell."""

    def __init__(self, db: Database, settings: Settings) -> None:
        self.db = db
        self.settings = settings
        self.findings: list[Finding] = []
        self._mappings = mappings_in(db)
        self._rejected: dict[Path, str] = {}
        self._brought_by: dict[str, str] = {}
        """The file that brought each scale or matrix in this pass."""

    def read(self, path: Path) -> Request | None:
        """The file with its saved mapping, if it has one. None if it is gone, unreadable or still being written."""
        plan = self.settings.schedule
        try:
            data = _finished_bytes(path, plan.settle_seconds)
            if data is not None:
                return request_for(NamedBytes(path.name, data), self._mappings, plan.mappings)
            detail = f"{path.name} is still being written, and is left for later"
            self.findings.append(Finding("note", "inbox_waiting", detail))
        except FileNotFoundError:
            pass
        except InputError as error:
            self._reject([path], error)
        return None

    def load(self, files: dict[Path, Request]) -> bool:
        """Import the files as one load. Returns whether they were taken."""
        try:
            imported = import_sources(self.settings, list(files.values()))
        except InputError as error:
            self._reject(files, error)
            return False
        for note in imported.notes:
            log.info("%s", note)
        self._note_replacements(_names(files), imported)
        for path in files:
            with suppress(FileNotFoundError):
                move(path, "imported")  # if the process dies just before this, the files are read again to no effect
        return True

    def load_books(self, group: Books, requests: dict[Path, Request], schedules: _Waiting) -> None:
        """Import books that have dates in common, the last of them with its schedules, or reject them."""
        if all(requests[path].options.portfolio for path in group):  # each replaces only its own portfolio
            for path in group:
                try:
                    check_against_portfolio(group[path], Inputs(self.db))
                except InputError as error:
                    self._reject([path], error)
                else:
                    self.load({path: requests[path], **schedules.take_those_of(group[path])})
            return
        try:
            loads = as_loads(group)
        except InputError as error:
            self._reject(group, error)
            return
        for paths in loads:
            try:
                remarks = check_against_stored([group[path] for path in paths], Inputs(self.db))
            except InputError as error:
                self._reject(paths, error)
                continue
            files = {path: requests[path] for path in paths}
            if paths is loads[-1]:
                files |= schedules.take_those_of(pd.concat([group[path] for path in paths]))
            if self.load(files):
                self.findings += [Finding("warning", "inbox_book", f"{_names(paths)}: {text}") for text in remarks]

    def _note_replacements(self, file: str, imported: Imported) -> None:
        """Of two scales or matrices that arrive together, only their files' times say which one stands."""
        for table in _whole_tables(imported.rows):
            if table in self._brought_by and imported.load_id:
                detail = f"{file} replaces {table} of {self._brought_by[table]}, which arrived with it"
                self.findings.append(Finding("warning", "inbox_replaced", detail))
            self._brought_by[table] = file

    def _reject(self, paths: Iterable[Path], error: InputError) -> None:
        self._rejected |= dict.fromkeys(paths, str(error))

    def set_aside(self) -> None:
        """This comes last, so that no load of the same pass is taken for a later one that made a rejection good."""
        for path, reason in self._rejected.items():
            with suppress(FileNotFoundError):
                move_to_rejected(path, reason)
                detail = f"{path.name} was set aside: {reason.splitlines()[0]}"
                self.findings.append(Finding("warning", "inbox_rejected", detail))


def _book_or_schedules_in(request: Request) -> tuple[str | None, pd.DataFrame | None]:
    """The file's kind and rows, if it is a sound book or sound schedules. Another is left for the import to judge."""
    kind = request.kind or kind_in_name(source_name(request.source))
    if kind not in (*_KINDS_THAT_WAIT, None):
        return kind, None
    try:
        reading = read_source(request.source, FILE_KINDS.get(kind or ""), request.options)
    except InputError:
        return kind, None
    is_sound = reading.kind.name in _KINDS_THAT_WAIT and not reading.faults
    if not is_sound:
        return reading.kind.name, None
    return reading.kind.name, reading.rows.filter(COMPARED).copy()  # the rest would lie beside the import's own reading


def _whole_tables(rows: dict[str, pd.DataFrame]) -> list[str]:
    """The name of each scale and matrix among an import's rows."""
    names = ["the scale"] if "scale" in rows else []
    if "matrices" in rows:
        for year in rows["matrices"]["year"].unique():
            names.append("the TTC matrix" if pd.isna(year) else f"the {year:.0f} matrix")
    return names


def _names(paths: Iterable[Path]) -> str:
    return " and ".join(path.name for path in paths)


def _finished_bytes(path: Path, settle_seconds: float) -> bytes | None:
    """None if its name, its age or a change while it is read shows that the file is still being written."""
    before = _stamp(path)
    age_seconds = time.time() - before.changed_ns / 1e9
    if path.suffix.lower() in _UNFINISHED or age_seconds < settle_seconds:
        return None
    data = file_bytes(path)
    return data if _stamp(path) == before else None


def _stamp(path: Path) -> _Stamp:
    status = path.stat()
    return _Stamp(status.st_mtime_ns, status.st_size)
