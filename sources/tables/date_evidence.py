"""A date that parses may still mean another day. The rest of its column shows whether it does."""

from collections import defaultdict
from datetime import date, timedelta

import numpy as np
import pandas as pd

from ..options import Flag, ReadOptions, Unsettled
from .dates import (
    DAY_ZERO,
    DateStyle,
    is_day_and_month,
    is_day_number,
    is_from_date_cell,
    parse_dates,
    period_ends,
    time_of_day,
)
from .draft import HEADING, Draft
from .fred_series import known_series
from .headers import plain

_SERIES_KINDS = ("prices", "curves", "spreads", "indicators", "sector_factors")
_ONE_DAY = np.timedelta64(1, "D")
# East of Greenwich, midnight is on the day before in UTC: from 11:00 in New Zealand's summer to 23:00.
_EASTERN_MIDNIGHTS = {3600 * hour for hour in (*range(11, 24), 18.5)}  # in seconds; 18:30 is India's
_ZONE_STEP_SECONDS = 15 * 60
_SUMMER_TIME_SECONDS = 3600
_FEWEST_PERIODS = 3


def read_dates(draft: Draft, name: str, style: DateStyle) -> np.ndarray:
    """One of the draft's columns as datetime64[s], with NaT where a cell is no date."""
    codes, distinct = pd.factorize(draft.cells[name])
    texts = list(distinct)
    days = parse_dates(texts, style, may_be_future=name == "maturity")
    if not style.day_numbers and name != "maturity":
        _check_day_numbers(draft, name, texts)
    if not style.pattern:
        days = _local_days(draft, name, texts, days)
    days = _unswapped_days(draft, name, texts, days, codes)
    return days.astype("datetime64[s]")[codes]


def _check_day_numbers(draft: Draft, name: str, texts: list[str]) -> None:
    """As Excel's, the day numbers of SAS and Unix all fall before 1970. Only a long series may really be so old."""
    filled = [text for text in texts if text]
    if not filled or not all(map(is_day_number, filled)):
        return
    latest = int(max(map(float, filled)))
    meanings = {program: zero + timedelta(days=latest) for program, zero in DAY_ZERO.items()}
    if meanings["sas"].year > date.today().year + 1:
        return
    doubt = (
        f"column {draft.heading(name)} holds day numbers, and its latest, {latest}, is {meanings['excel']} in Excel, "
        f"{meanings['sas']} in SAS or Stata, and {meanings['unix']} in Unix or R. "
        "Say which with --date-format excel, sas or unix"
    )
    if draft.kind.name not in ("curves", "spreads", "indicators"):
        raise Unsettled(doubt, [Flag("date-format", "excel")])
    draft.warnings.append(f"{doubt}. They are read as Excel's")


def _local_days(draft: Draft, name: str, texts: list[str], days: np.ndarray) -> np.ndarray:
    """A local midnight that is written in UTC falls on the day before. Weekends and month ends show it."""
    by_time = defaultdict(list)
    for position, text in enumerate(texts):
        time = time_of_day(text)
        if time and time.seconds and not np.isnat(days[position]):
            by_time[time].append(position)
    if any(time.seconds % _ZONE_STEP_SECONDS for time in by_time):  # these are the times of events
        return days
    if draft.kind.name == "ratings" and _are_hours_apart([time.seconds for time in by_time]):
        return days
    days = days.copy()
    undecided = None
    is_decided = False
    for time, positions in by_time.items():
        may_be_midnight = time.zone == "UTC" and time.seconds in _EASTERN_MIDNIGHTS
        if time.zone in ("UTC", "") and time.seconds < min(_EASTERN_MIDNIGHTS):
            continue
        written = days[positions]
        example = f"column {draft.heading(name)} has times such as {texts[positions[0]]}"
        support = _calendar_fit(written + _ONE_DAY) - _calendar_fit(written)
        if support > 0 and may_be_midnight:
            days[positions] += _ONE_DAY
            draft.warnings.append(
                f"{example}, whose weekdays or month ends fit only the next day, so they are read as midnights in a "
                "time zone east of UTC. To take the dates as they are written, give --date-format %Y-%m-%d"
            )
        elif support > 0 or (support == 0 and may_be_midnight):
            undecided = example
        is_decided |= support < 0
    if undecided and not is_decided:
        draft.warnings.append(
            f"{undecided}, which may be midnight of the next day in another time zone. They are read as they "
            "are written. Write local dates, or give --date-format %Y-%m-%d if these are right"
        )
    return days


def _are_hours_apart(seconds: list[int]) -> bool:
    """A history is dated in one zone, whose midnights differ only by the hour of summer time."""
    return max(seconds, default=0) - min(seconds, default=0) > _SUMMER_TIME_SECONDS


def _calendar_fit(days: np.ndarray) -> int:
    """2 if they are all month ends, 1 if they are all weekdays, and else 0."""
    if ((days + _ONE_DAY).astype("datetime64[M]") != days.astype("datetime64[M]")).all():
        return 2
    return int(np.is_busday(days).all())


def _unswapped_days(draft: Draft, name: str, texts: list[str], days: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """A spreadsheet that expects the month first makes 3 July of 07/03, and leaves 13/03 as text; and the reverse.

    So the sign is a column in which no date cell is past the 12th, and every text is.
    """
    is_text = np.array([is_day_and_month(text) for text in texts], dtype=bool) & ~np.isnat(days)
    if not is_text.any():
        return days
    is_cell = np.array([is_from_date_cell(text) for text in texts], dtype=bool) & ~np.isnat(days)
    day_of_month = pd.DatetimeIndex(days).day.to_numpy()
    if not is_cell.any() or (day_of_month[is_cell] > 12).any() or (day_of_month[is_text] <= 12).any():
        return days
    swapped = days.copy()
    swapped[is_cell] = [date(day.year, month=day.day, day=day.month) for day in days[is_cell].tolist()]
    changed = np.flatnonzero(is_cell & (swapped != days))
    is_series = draft.kind.name in _SERIES_KINDS
    if not len(changed) or (is_series and 2 * _days_walked(days[codes]) < _days_walked(swapped[codes])):
        return days
    is_plain = is_series and 2 * _days_walked(swapped[codes]) < _days_walked(days[codes])
    outcome = "The order of the rows shows it, so they are swapped back" if is_plain else "They are read as they stand"
    draft.warnings.append(
        f"column {draft.heading(name)} mixes date cells and text, as when a spreadsheet has swapped the day and the "
        f"month wherever it could: {days[changed[0]]} may mean {swapped[changed[0]]}. {outcome}. "
        "To be sure, import the file that the spreadsheet was made from"
    )
    return swapped if is_plain else days


def _days_walked(days: np.ndarray) -> int:
    """The sum of the steps from row to row, which is least when a series is in order."""
    return int(abs(np.diff(days[~np.isnat(days)])).sum() / _ONE_DAY)


def date_periods_by_their_ends(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> None:
    """A period's average is not known on its first day, which is how FRED dates it. Move it to the last, in place.

    Where nothing says that a series is such averages, first days are a warning.
    """
    if draft.kind.name == "indicators":
        series = rows["indicator"]
    elif draft.kind.name != "prices" and draft.is_wide:
        series = draft.cells[HEADING]
    elif rows["date"].iloc[len(rows) // 2].day != 1:  # the usual case, told at no cost
        return
    else:
        series = pd.Series(draft.kind.name, rows.index)
    for name in series[~draft.bad].unique():
        in_series = (series == name).to_numpy() & ~draft.bad
        days = rows["date"][in_series]
        ends = period_ends(days, is_monthly=_is_monthly(name) and days.nunique() < _FEWEST_PERIODS)
        if ends and _is_of_periods(name, days, ends.period, draft):
            rows.loc[in_series, "date"] = ends.days.to_numpy()
            draft.notes.append(f"{name}: each {ends.period} is dated by its first day, and is stored under its last")
        elif _are_first_days(days) and not options.date_format:
            draft.warnings.append(
                "its dates are first days of months. If each row is the average or the close of its period, a run "
                "sees it too early: write the period, as in 2023-01 or 2023Q1. If not, give --date-format %Y-%m-%d"
            )


def _is_monthly(heading: str) -> bool:
    known = known_series(heading)
    return known is not None and known.is_monthly


def _is_of_periods(name: str, days: pd.Series, period: str, draft: Draft) -> bool:
    """Whether a series of first days is known to be of whole periods."""
    if draft.kind.name == "indicators":
        return draft.is_wide or (period == "quarter" and days.dt.month.nunique() >= _FEWEST_PERIODS)
    is_from_fred = known_series(name) is not None or plain(draft.heading("date")) == "observationdate"
    return _is_monthly(name) or (is_from_fred and days.nunique() > 1)


def _are_first_days(days: pd.Series) -> bool:
    """The latest may be another day: a vendor's last bar is the month so far."""
    distinct = days.drop_duplicates()
    earlier = distinct[distinct < distinct.max()]
    return bool((distinct.dt.day == 1).sum() >= _FEWEST_PERIODS and (earlier.dt.day == 1).all())
