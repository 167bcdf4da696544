"""Calendar rules that every layer shares."""

from datetime import date


def year_end(year: int) -> date:
    """31 December of the year."""
    return date(year, 12, 31)


def last_ended_year(day: date) -> int:
    """The latest year that has ended by the close of ``day``. So on 31 December it is that day's own year."""
    return day.year if day == year_end(day.year) else day.year - 1


def add_years(day: date, years: int) -> date:
    """The same day so many years later, or earlier if negative. 29 February becomes the 28th in a common year."""
    try:
        return day.replace(year=day.year + years)
    except ValueError:
        return day.replace(year=day.year + years, day=28)
