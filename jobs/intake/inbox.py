"""Imports the files that have arrived in a folder, each as a load of its own."""

import time
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...kinds import KINDS
from ...settings import Settings
from ...sources import NamedBytes, ReadOptions, file_bytes, kind_in_name
from ..findings import Finding
from ..logs import log
from .checking import Request
from .importing import import_sources, is_hidden

_UNFINISHED = (".part", ".partial", ".tmp", ".crdownload", ".filepart")


class _Stamp(NamedTuple):
    """It changes while a file is being written."""

    changed_ns: int
    size: int


def import_inbox(settings: Settings, folder: Path) -> list[Finding]:
    """Move each file to imported/, or to rejected/ with its reason beside it. Returns findings for the night's run."""
    findings = []
    for path in _in_import_order(folder):
        try:
            data = _finished_bytes(path, settings.schedule.settle_seconds)
            if data is None:
                detail = f"{path.name} is still being written, and is left for later"
                findings.append(Finding("note", "inbox_waiting", detail))
                continue
            imported = import_sources(settings, [Request(NamedBytes(path.name, data), None, ReadOptions())])
            for note in imported.notes:
                log.info("%s", note)
            _move(path, "imported")  # if the process dies just before this, importing the file again changes nothing
        except FileNotFoundError:  # its sender has renamed it
            continue
        except InputError as error:
            moved = _move(path, "rejected")
            moved.with_name(f"{moved.name}.reason.txt").write_text(f"{error}\n", encoding="utf-8")
            first_fault = str(error).splitlines()[0]
            findings.append(Finding("warning", "inbox_rejected", f"{path.name} was set aside: {first_fault}"))
    return findings


def _in_import_order(folder: Path) -> list[Path]:
    """By kind, since a scale or a curve serves later files; and then oldest first, so that a correction comes last."""
    kinds = [*KINDS, None]
    files = [path for path in folder.iterdir() if path.is_file() and not is_hidden(path)]
    return sorted(files, key=lambda path: (kinds.index(kind_in_name(path.name)), _stamp(path), path.name))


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


def _move(path: Path, folder: str) -> Path:
    target = path.parent / folder / f"{datetime.now(UTC):%Y%m%dT%H%M%S%f}-{path.name}"
    target.parent.mkdir(exist_ok=True)
    return path.rename(target)
