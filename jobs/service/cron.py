"""Crontab lines, read as cron reads them."""

import re
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from apscheduler.triggers.combining import OrTrigger
from apscheduler.triggers.cron import CronTrigger

from ...errors import InputError
from ...settings import ScheduleSettings

_DAYS = ("sun", "mon", "tue", "wed", "thu", "fri", "sat")
_SATURDAY = 6
_DAY_RANGE = re.compile(r"(?P<first>[0-7])(?:-(?P<last>[0-7]))?(?:/(?P<step>[1-7]))?")
_NICKNAMES = {"@daily": "0 0 * * *", "@weekly": "0 0 * * 0", "@monthly": "0 0 1 * *", "@yearly": "0 0 1 1 *"}


class Crontab:
    """A job is due once on each day that its line names: from the line's first time on the local clock.

    So a time that a clock change skips is due just after it, and one that it repeats is due once.
    """

    def __init__(self, line: str, zone: str) -> None:
        try:
            self.zone = ZoneInfo(zone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise InputError(f"setting schedule.timezone: {zone!r} is not a time zone such as Europe/London") from None
        self._fields = _NICKNAMES.get(line.strip(), line).split()
        try:
            if len(self._fields) != 5:
                raise ValueError("it needs five fields: minute, hour, day, month and day of the week")
            self._without_clock_changes = self.trigger(UTC)
            self.first_after(date.today())
        except ValueError as error:
            raise InputError(f"the crontab line {line!r} cannot be read: {error}") from None

    def trigger(self, zone: tzinfo | None = None) -> OrTrigger:
        """The line as APScheduler's trigger, in the crontab's own time zone unless another is given."""
        minute, hour, day, month, weekday = self._fields

        def on(day: str, weekday: str) -> CronTrigger:
            weekdays = _weekday_names(weekday)
            return CronTrigger(
                minute=minute, hour=hour, day=day, month=month, day_of_week=weekdays, timezone=zone or self.zone
            )

        if day.startswith("*") or weekday.startswith("*"):
            return OrTrigger([on(day, weekday)])
        return OrTrigger([on(day, "*"), on("*", weekday)])  # where both are given, cron takes either

    def local_time(self, moment: datetime) -> datetime:
        """What the local clock shows."""
        return moment.astimezone(self.zone).replace(tzinfo=None)

    def first_after(self, day: date) -> datetime:
        """The local time at which the job is first due on a later day."""
        midnight = datetime.combine(day + timedelta(days=1), time(), UTC)
        found = self._without_clock_changes.get_next_fire_time(None, midnight)
        if found is None:
            raise ValueError("it names no day that exists")
        return found.replace(tzinfo=None)

    def due(self, after: date, now: datetime) -> list[date]:
        """The days after this one on which the job has fallen due by now."""
        days = []
        following = self.first_after(after)
        while following <= self.local_time(now):
            days.append(following.date())
            following = self.first_after(following.date())
        return days

    def eve_of_start(self, start: date | None, now: datetime) -> date:
        """The day before the schedule's first: that of the setting schedule.start, or else today."""
        return (start or self.local_time(now).date()) - timedelta(days=1)


def crontabs(plan: ScheduleSettings) -> dict[str, Crontab]:
    """By job, for those that are scheduled, in the order in which they run on one day."""
    lines = {"night": plan.night, "study": plan.study, "backtest": plan.backtest}
    return {job: Crontab(line, plan.timezone) for job, line in lines.items() if line}


def _weekday_names(field: str) -> str:
    """As names, because APScheduler counts from Monday where cron counts from Sunday, and has no day 7."""
    field = field.lower().replace("-sun", "-7").replace("*", "0-6")
    for number, name in enumerate(_DAYS):
        field = field.replace(name, str(number))
    days = {day for part in field.split(",") for day in _day_numbers(part)}
    return ",".join(sorted({_DAYS[day % 7] for day in days}))


def _day_numbers(part: str) -> range:
    """From 3, 1-5, 1-5/2 or 1/2, which runs to the week's end."""
    found = _DAY_RANGE.fullmatch(part)
    if not found or (found["last"] and found["last"] < found["first"]):
        raise ValueError(f"{part!r} is not a day of the week, or a rising range of them")
    first = int(found["first"])
    if found["last"]:
        last = int(found["last"])
    elif found["step"]:
        last = _SATURDAY
    else:
        last = first
    return range(first, last + 1, int(found["step"] or 1))
