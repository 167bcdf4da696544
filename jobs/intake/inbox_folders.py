"""The inbox's folders imported/ and rejected/, where each file lies under the time at which it was moved."""

from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

_MOVED_AT = "%Y%m%dT%H%M%S%f"
_REASON = ".reason.txt"


class Rejection(NamedTuple):
    """A file that lies in rejected/."""

    name: str
    """As it arrived."""
    moved_at: datetime
    """In UTC."""
    first_fault: str


def move(path: Path, folder: str) -> Path:
    """Move a file into a folder beside it. Returns its new path."""
    target = path.parent / folder / f"{datetime.now(UTC):{_MOVED_AT}}-{path.name}"
    target.parent.mkdir(exist_ok=True)
    return path.rename(target)


def move_to_rejected(path: Path, reason: str) -> None:
    """With the reason in a file beside it."""
    moved = move(path, "rejected")
    moved.with_name(moved.name + _REASON).write_text(f"{reason}\n", encoding="utf-8")


def rejections(folder: Path) -> Iterator[Rejection]:
    """The files that were rejected, and that nobody has moved since, oldest first."""
    for reason in sorted((folder / "rejected").glob(f"*{_REASON}")):
        moved = reason.with_name(reason.name.removesuffix(_REASON))
        prefix, _, name = moved.name.partition("-")
        try:
            moved_at = datetime.strptime(prefix, _MOVED_AT)
        except ValueError:  # it is not ours
            continue
        if moved.exists():
            yield Rejection(name, moved_at, reason.read_text(encoding="utf-8").partition("\n")[0])
