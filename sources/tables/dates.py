"""Dates as people write them."""

import calendar
import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd

from ...errors import InputError

_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_TIME = re.compile(
    r"(?:T|,? +)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? *(?:[AP]M)? *(?:Z|UTC|GMT|[-+]\d\d:?\d\d)?$", re.IGNORECASE
)
_NUMERIC = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)")
_EXCEL_ZERO = date(1899, 12, 30)


def day_first(columns: Iterable[tuple[str, pd.Series]]) -> bool | None:
    """Whether dates such as 03/04/2010 begin with the day, from those that can be read only one way."""
    days = months = 0
    doubt = None
    for name, cells in columns:
        for text in cells.unique():
            if found := _NUMERIC.fullmatch(_TIME.sub("", text)):
                first, second = int(found[1]), int(found[3])
                days, months = days + (first > 12 >= second), months + (second > 12 >= first)
                if doubt is None and first != second and found[2] != ".":  # only the day comes before a full stop
                    doubt = f"row {cells.index[np.argmax(cells == text)]}, column {name}: {text!r}"
                elif found[2] == "." and doubt is None:
                    days += not months and not days
    if days or months:
        return days > months
    if doubt:
        raise InputError(
            f"{doubt} may begin with the day or with the month, and no other date shows which. "
            "Give --date-format %d/%m/%Y or --date-format %m/%d/%Y"
        )
    return None


def _year(text: str, ahead: bool) -> int:
    """A two-digit year is in this century, unless that would put something that has happened in the future."""
    year = int(text) + 2000 * (len(text) == 2)
    return year - 100 * (len(text) == 2 and not ahead and year > date.today().year + 1)


def _month(text: str) -> int:
    return next((place for place, name in enumerate(_MONTHS, 1) if name.startswith(text.lower())), 0)


def _month_end(year: int, month: int) -> date:
    return date(year, month, calendar.monthrange(year, month)[1])


def _parsed(text: str, days_first: bool | None, ahead: bool) -> date | None:
    text = _TIME.sub("", text)
    if found := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return date(int(found[1]), int(found[2]), int(found[3]))
    if found := _NUMERIC.fullmatch(text):
        day, month = (found[1], found[3]) if days_first else (found[3], found[1])
        return date(_year(found[4], ahead), int(month), int(day))
    if re.fullmatch(r"[1-7]\d{4}(\.\d+)?", text):
        return _EXCEL_ZERO + timedelta(int(float(text)))
    text = re.sub(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +|(?<=\d)(st|nd|rd|th)\b", "", text)
    if found := re.fullmatch(r"(\d\d?)[-/. ]*([A-Za-z]{3,9})[-/., ]*(\d{4}|\d\d)", text):
        return date(_year(found[3], ahead), _month(found[2]), int(found[1]))
    if found := re.fullmatch(r"([A-Za-z]{3,9})[-/. ]+(\d\d?)[-/, ]+(\d{4}|\d\d)", text):
        return date(_year(found[3], ahead), _month(found[1]), int(found[2]))
    if found := re.fullmatch(r"(?i)(?P<year>\d{4})[- :]?Q(?P<quarter>[1-4])", text) or re.fullmatch(
        r"(?i)Q(?P<quarter>[1-4])[- ](?P<year>\d{4})", text
    ):
        return _month_end(int(found["year"]), 3 * int(found["quarter"]))
    if found := re.fullmatch(r"(\d{4})[-M](\d\d)", text):
        return _month_end(int(found[1]), int(found[2]))
    return None


def parse_dates(cells: pd.Series, days_first: bool | None, pattern: str | None, ahead: bool) -> np.ndarray:
    """NaT where a cell is no date. A month or a quarter is dated by its last day. ``ahead`` is for maturities."""
    if pattern and "%" not in pattern:
        for letters, code in (("YYYY", "%Y"), ("YY", "%y"), ("MM", "%m"), ("DD", "%d")):
            pattern = re.sub(letters, code, pattern, flags=re.IGNORECASE)

    def parse(text: str) -> date | None:
        try:
            if pattern and not re.fullmatch(r"\d{4}-\d\d-\d\d", text):
                found: date | None = datetime.strptime(text if "%H" in pattern else _TIME.sub("", text), pattern).date()
            else:
                found = _parsed(text, days_first, ahead)
        except (ValueError, re.error):
            return None
        return found if found and 1800 <= found.year <= 2200 else None

    codes, distinct = pd.factorize(cells)
    return np.array([parse(text) for text in distinct], dtype="datetime64[D]").astype("datetime64[s]")[codes]


def period_ends(days: pd.Series, only_quarters: bool) -> tuple[pd.Series, str] | None:
    """If every date is the first day of a year, quarter or month: the last days, and the period's name."""
    if not (days.dt.day == 1).all():
        return None
    months = set(days.dt.month)
    name, length = (
        ("year", 12) if months == {1} and len(days) > 1 else ("quarter", 3) if months <= {1, 4, 7, 10} else ("month", 1)
    )
    if only_quarters and (name != "quarter" or len(months) < 3):
        return None
    return days + pd.offsets.MonthEnd(length), name
