"""Tells the report of any release, which a new one may replace, from a user's own file."""

import re
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

_PAGE_HEAD = re.compile(
    rb'<meta name="generator" content="Xtreme Credit">'
    rb'|<link rel="icon" href="data:,">\s*<title>Credit risk on \d{4}-\d\d-\d\d'  # release 0.1.0's
)
_PAGE_HEAD_BYTES = 2000
_ABOUT_HEADINGS = ["as_of", "label", "run_id", "version"]


def is_report(path: Path) -> bool:
    """Whether the file is a report's page, or its workbook."""
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        if path.suffix.lower() != ".xlsx":
            return bool(_PAGE_HEAD.search(stream.read(_PAGE_HEAD_BYTES)))
        try:
            book = CalamineWorkbook.from_filelike(stream)
            if book.sheet_names[:1] != ["About"]:
                return False
            first_rows = book.get_sheet_by_index(0).to_python(nrows=1)
        except CalamineError:
            return False
    return bool(first_rows) and first_rows[0][: len(_ABOUT_HEADINGS)] == _ABOUT_HEADINGS
