"""Dates as people write them."""

import calendar
import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..options import Flag, Unsettled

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
DAY_ZERO = {"excel": date(1899, 12, 30), "sas": date(1960, 1, 1), "unix": date(1970, 1, 1)}
"""From which each program counts its days. Stata counts as SAS does, and R as Unix."""
_FIRST_YEAR = 1800
_LAST_YEAR = 2200
_STRPTIME_CODES = {"YYYY": "%Y", "YY": "%y", "MM": "%m", "DD": "%d"}

# The time of day that may close a date: T10:30:00Z, or 4:00 PM.
_TIME = re.compile(
    r"(?:T|,? +|(?<=[A-Z]\d{4}):)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?"
    r" *(?P<half>[AP]M)? *(?P<zone>Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
# The Monday and the st of Monday, March 31st, 2010.
_WEEKDAY_OR_ORDINAL = re.compile(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +|(?<=\d)(st|nd|rd|th)\b")

_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)")  # 2010/3/31
_EIGHT_DIGITS = re.compile(r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)")  # 20100331
# 31/03/2010 or 3-31-10
_YEAR_LAST = re.compile(r"(?P<first>\d{1,2})(?P<mark>[-/.]) ?(?P<second>\d{1,2})(?P=mark) ?(?P<year>\d{4}|\d\d)")
_EXCEL_SERIAL = re.compile(r"[1-7]\d{4}(\.\d+)?")  # 40268
_DAY_NUMBER = re.compile(r"-?\d{1,5}(\.\d+)?")
_DAY_THEN_NAME = re.compile(r"(?P<day>\d\d?)[-/. ]*(?P<month>[A-Za-z]{3,9})[-/., ]*(?P<year>\d{4}|\d\d)")  # 31-Mar-10
_NAME_THEN_DAY = re.compile(r"(?P<month>[A-Za-z]{3,9})[-/. ]+(?P<day>\d\d?)[-/, ]+(?P<year>\d{4}|\d\d)")  # Mar 31, 2010
_YEAR_THEN_QUARTER = re.compile(r"(?i)(?P<year>\d{4})[- :]?Q(?P<quarter>[1-4])")  # 2010Q1
_QUARTER_THEN_YEAR = re.compile(r"(?i)Q(?P<quarter>[1-4])[- ](?P<year>\d{4})")  # Q1 2010
_YEAR_THEN_MONTH = re.compile(r"(?P<year>\d{4})[-M](?P<month>\d\d)")  # 2010-03 or 2010M03


class DateStyle(NamedTuple):
    """How one file writes its dates."""

    pattern: str | None
    """The user's, as in %d/%m/%Y or DD/MM/YYYY."""
    days_first: bool | None
    """Whether 03/04/2010 is in April. None if no date needs it, or if there is a pattern."""
    day_numbers: str | None = None
    """Whose day numbers the user says they are: a key of DAY_ZERO."""


class TimeOfDay(NamedTuple):
    """The time that closes a date."""

    seconds: int
    zone: str
    """UTC, however that is spelled; or another offset; or empty if none is given."""


class PeriodEnds(NamedTuple):
    """The last day of each period, and whether a period is a year, a quarter or a month."""

    days: pd.Series
    period: str


def day_first(columns: Iterable[tuple[str, pd.Series]]) -> bool | None:
    """Whether dates such as 03/04/2010 begin with the day, by the vote of those that can be read only one way.

    ``columns`` gives each column's heading and cells. None if the order does not matter; an error if nothing shows it.
    """
    votes_for_day = votes_for_month = 0
    first_doubt = None
    for heading, cells in columns:
        for text in cells.unique():
            found = _YEAR_LAST.fullmatch(_TIME.sub("", text))
            if not found:
                continue
            first, second = int(found["first"]), int(found["second"])
            if first > 12 and second <= 12:
                votes_for_day += 1
            elif second > 12 and first <= 12:
                votes_for_month += 1
            if first_doubt:
                continue
            if found["mark"] == ".":
                if not votes_for_day and not votes_for_month:
                    votes_for_day = 1  # only the day comes before a full stop
            elif first != second:
                first_doubt = f"row {cells.index[np.argmax(cells == text)]}, column {heading}: {text!r}"
    if votes_for_day or votes_for_month:
        return votes_for_day > votes_for_month
    if first_doubt:
        raise Unsettled(
            f"{first_doubt} may begin with the day or with the month, and no other date shows which. "
            "Give --date-format %d/%m/%Y or --date-format %m/%d/%Y",
            [Flag("date-format", "%d/%m/%Y")],
        )
    return None


def parse_dates(texts: Iterable[str], style: DateStyle, may_be_future: bool) -> np.ndarray:
    """The texts as datetime64[D], with NaT where one is no date. A month or a quarter is dated by its last day.

    ``may_be_future`` is for maturities, whose two-digit years are all in this century.
    """
    pattern = _strptime_pattern(style.pattern) if style.pattern else None

    def parse(text: str) -> date | None:
        try:
            if style.day_numbers and _DAY_NUMBER.fullmatch(text):
                day = DAY_ZERO[style.day_numbers] + timedelta(days=int(float(text)))
            elif pattern and not _ISO.fullmatch(_TIME.sub("", text)):
                day = _date_by_pattern(text, pattern)
            else:
                day = _date_by_form(text, style.days_first, may_be_future)
        except (ValueError, re.error):
            return None
        return day if _FIRST_YEAR <= day.year <= _LAST_YEAR else None

    return np.array([parse(text) for text in texts], dtype="datetime64[D]")


def time_of_day(text: str) -> TimeOfDay | None:
    """The time that closes the text, if any."""
    found = _TIME.search(text) if ":" in text else None
    if not found:
        return None
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"].upper() == "PM" else 0)
    zone = found["zone"] or ""
    is_utc = bool(zone) and not re.search("[1-9]", zone)
    return TimeOfDay(3600 * hour + 60 * int(found["minute"]) + int(found["second"] or 0), "UTC" if is_utc else zone)


def is_day_number(text: str) -> bool:
    """Whether the text is a count of days, such as 40268."""
    return bool(_EXCEL_SERIAL.fullmatch(text))


def is_from_date_cell(text: str) -> bool:
    """Whether the text is as a spreadsheet's date cell comes to us: ISO, or a count of days."""
    return bool(_ISO.match(text)) or is_day_number(text)


def is_day_and_month(text: str) -> bool:
    """Whether the text has a day and a month in figures before its year, in either order."""
    return bool(_YEAR_LAST.match(text))


def _strptime_pattern(pattern: str) -> str:
    if "%" not in pattern:
        for letters, code in _STRPTIME_CODES.items():
            pattern = re.sub(letters, code, pattern, flags=re.IGNORECASE)
    return pattern


def _date_by_pattern(text: str, pattern: str) -> date:
    if "%H" not in pattern:
        text = _TIME.sub("", text)
    return datetime.strptime(text, pattern).date()


def _date_by_form(text: str, days_first: bool | None, may_be_future: bool) -> date:
    """The date in the first of the known forms that the text has. A ValueError if it has none."""
    text = _TIME.sub("", text)
    if found := _YEAR_FIRST.fullmatch(text) or _EIGHT_DIGITS.fullmatch(text):
        return date(int(found["year"]), int(found["month"]), int(found["day"]))
    if found := _YEAR_LAST.fullmatch(text):
        year = _full_year(found["year"], may_be_future)
        first, second = int(found["first"]), int(found["second"])
        return date(year, month=second, day=first) if days_first else date(year, month=first, day=second)
    if _EXCEL_SERIAL.fullmatch(text):
        return DAY_ZERO["excel"] + timedelta(days=int(float(text)))
    text = _WEEKDAY_OR_ORDINAL.sub("", text)
    if found := _DAY_THEN_NAME.fullmatch(text) or _NAME_THEN_DAY.fullmatch(text):
        return date(_full_year(found["year"], may_be_future), _month_number(found["month"]), int(found["day"]))
    if found := _YEAR_THEN_QUARTER.fullmatch(text) or _QUARTER_THEN_YEAR.fullmatch(text):
        return _month_end(int(found["year"]), 3 * int(found["quarter"]))
    if found := _YEAR_THEN_MONTH.fullmatch(text):
        return _month_end(int(found["year"]), int(found["month"]))
    raise ValueError("not a date")


def _full_year(digits: str, may_be_future: bool) -> int:
    """A two-digit year is in this century, unless that would put something that has happened past next year."""
    if len(digits) != 2:
        return int(digits)
    year = 2000 + int(digits)
    if not may_be_future and year > date.today().year + 1:
        return year - 100
    return year


def _month_number(text: str) -> int:
    for number, name in enumerate(_MONTHS, 1):
        if name.startswith(text.lower()):
            return number
    raise ValueError("not a month")


def _month_end(year: int, month: int) -> date:
    _, days_in_month = calendar.monthrange(year, month)
    return date(year, month, days_in_month)


def period_ends(days: pd.Series, is_monthly: bool) -> PeriodEnds | None:
    """The periods' last days, if every date is the first day of a year, quarter or month.

    The dates show how long a period is, unless it is known to be a month.
    """
    if not (days.dt.day == 1).all():
        return None
    months = set(days.dt.month)
    if is_monthly or not months <= {1, 4, 7, 10}:
        period, length_in_months = "month", 1
    elif months == {1} and len(days) > 1:
        period, length_in_months = "year", 12
    else:
        period, length_in_months = "quarter", 3
    return PeriodEnds(days + pd.offsets.MonthEnd(length_in_months), period)
