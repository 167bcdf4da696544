"""Time by the 30E/360 count, in which every month has 30 days."""

from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Integers

DAYS_A_YEAR = 360
_MANY_DATES = 10_000


def months_and_days(days: ArrayLike, as_of: date) -> tuple[Integers, Integers]:
    """For each date: how many months it lies after the as-of date's month, and its day of the month."""
    day = np.asarray(days, dtype="datetime64[D]")
    if day.size > _MANY_DATES and day.max() - day.min() < np.timedelta64(day.size // 2, "D"):
        # The calendar is slow, so each day of the span is looked up once.
        months_ahead, day_of_month = months_and_days(np.arange(day.min(), day.max() + 1), as_of)
        place = (day - day.min()).astype(np.int64)
        return months_ahead[place], day_of_month[place]
    month = day.astype("datetime64[M]")
    months_ahead = (month - np.datetime64(as_of, "M")).astype(np.int64)
    return months_ahead, (day - month.astype("datetime64[D]")).astype(np.int64) + 1


def days_to(days: ArrayLike, as_of: date) -> Integers:
    """The days from the as-of date to each date."""
    months_ahead, day = months_and_days(days, as_of)
    return 30 * months_ahead + np.minimum(day, 30) - min(as_of.day, 30)


def years_to(maturity: ArrayLike, as_of: date) -> Floats:
    """The time to each maturity. One on a later day is at least a day away, even from the 30th to the 31st."""
    day = np.asarray(maturity, dtype="datetime64[D]")
    days = days_to(day, as_of)
    return np.where(day > np.datetime64(as_of), np.maximum(days, 1), days) / DAYS_A_YEAR


def month_lengths(as_of: date, months: int) -> Integers:
    """The calendar days in each of so many months, beginning with the as-of date's."""
    first_days = (np.datetime64(as_of, "M") + np.arange(months + 1)).astype("datetime64[D]")
    return np.diff(first_days).astype(np.int64)
