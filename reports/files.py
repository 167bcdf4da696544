"""What the writers of every file format share: rows in batches, plain values, and a file that appears whole."""

import math
import re
import sys
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from ..errors import InputError

Batches = Iterable[Iterable[Sequence[Any]]]
"""Rows, a batch at a time, so that a large result never lies in memory whole."""

_ISO_DATE = re.compile(r"(19|2[01])\d\d-\d\d-\d\d( \d\d:\d\d:\d\d\.\d+)?")


def native(value: Any) -> Any:
    """A plain Python value: None for one that is missing or infinite, and ISO text for a date."""
    if _is_pandas_gap(value) or (isinstance(value, float) and not math.isfinite(value)):
        return None
    if isinstance(value, date):
        return str(value).removesuffix(" 00:00:00")
    if hasattr(value, "item"):  # a NumPy scalar
        return native(value.item())
    return value


def _is_pandas_gap(value: Any) -> bool:
    """Whether it is NaT or NA. There can be neither unless pandas is loaded, and it is not loaded just to ask."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and (value is pandas.NaT or value is pandas.NA)


def is_date_text(column: str, value: Any) -> bool:
    """Whether this is a date or a time written as text, as SQLite gives them. An id that looks like one is not."""
    return isinstance(value, str) and not column.endswith("_id") and bool(_ISO_DATE.fullmatch(value))


def has_time(date_text: str) -> bool:
    """Whether a time of day follows the date."""
    return len(date_text) > len("2000-12-31")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path to write to, which takes the place of ``path`` unless there is an error."""
    if not path.parent.is_dir():
        raise InputError(f"the folder of {path} does not exist")
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.partial")  # no other file or writer has it
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
