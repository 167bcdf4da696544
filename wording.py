"""Phrases that the messages of every layer share."""

from collections.abc import Iterable


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A number with its noun: "1 run", "2,000 runs". ``plural`` is for a noun or a phrase that takes more than an s."""
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {plural or noun + 's'}"


def first_few(names: Iterable[object], most: int = 3) -> str:
    """As in "A, B, C and 2 others"."""
    every = [str(name) for name in names]
    listed = ", ".join(every[:most])
    return listed if len(every) <= most else f"{listed} and {counted(len(every) - most, 'other')}"
