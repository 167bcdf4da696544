"""The label that names a series of runs."""

import re
from datetime import date

from ...errors import InputError
from ...headline import OFFICIAL


def label_for(book_as_of: date | None, label: str | None) -> str:
    """The label given, else official, or frozen-DATE for a frozen book."""
    if label is None:
        return f"frozen-{book_as_of}" if book_as_of else OFFICIAL
    if not re.fullmatch(r"\S(.{0,98}\S)?", label):
        raise InputError("a label must have from 1 to 100 characters, with no space at either end")
    return label
