"""Imports the files that have arrived in a folder, each as a load of its own."""

import time
from datetime import UTC, datetime
from pathlib import Path

from ..errors import InputError
from ..kinds import KINDS
from ..settings import Settings
from ..sources import ReadOptions, file_bytes, kind_in_name
from .importing import import_sources
from .logs import log

_UNFINISHED = (".part", ".partial", ".tmp", ".crdownload", ".filepart")


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size


def _move(path: Path, folder: str) -> Path:
    target = path.parent / folder / f"{datetime.now(UTC):%Y%m%dT%H%M%S%f}-{path.name}"
    target.parent.mkdir(exist_ok=True)
    return path.rename(target)


def import_inbox(settings: Settings, folder: Path) -> list[tuple[str, str, str]]:
    """Move each file to imported/, or to rejected/ with its reason beside it. Returns findings for the night's run."""
    findings, order = [], [*KINDS, None]
    files = [path for path in folder.iterdir() if path.is_file() and path.name[0] not in ".~"]
    for path in sorted(files, key=lambda path: (order.index(kind_in_name(path.name)), _stamp(path), path.name)):
        try:
            stamp = _stamp(path)
            settled = (
                path.suffix.lower() not in _UNFINISHED
                and time.time() - stamp[0] / 1e9 >= settings.schedule.settle_seconds
            )
            data = file_bytes(path) if settled else b""
            if not settled or _stamp(path) != stamp:
                findings.append(("note", "inbox_waiting", f"{path.name} is still being written, and is left for later"))
                continue
            for note in import_sources(settings, [((path.name, data), None, ReadOptions())]).notes:
                log.info("%s", note)
            _move(path, "imported")  # if the process dies just before this, importing the file again changes nothing
        except FileNotFoundError:  # its sender has renamed it
            continue
        except InputError as error:
            moved = _move(path, "rejected")
            moved.with_name(f"{moved.name}.reason.txt").write_text(f"{error}\n", encoding="utf-8")
            findings.append(("warning", "inbox_rejected", f"{path.name} was set aside: {str(error).splitlines()[0]}"))
    return findings
