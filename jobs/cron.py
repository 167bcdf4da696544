"""Crontab lines, read as cron reads them."""

import re
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from apscheduler.triggers.combining import OrTrigger
from apscheduler.triggers.cron import CronTrigger

from ..errors import InputError

_DAYS = ("sun", "mon", "tue", "wed", "thu", "fri", "sat")
_NICKNAMES = {"@daily": "0 0 * * *", "@weekly": "0 0 * * 0", "@monthly": "0 0 1 * *", "@yearly": "0 0 1 1 *"}


def _weekdays(field: str) -> str:
    """As names, because APScheduler counts from Monday where cron counts from Sunday, and has no day 7."""
    field = re.sub("|".join(_DAYS), lambda name: str(_DAYS.index(name[0])), field.lower().replace("-sun", "-7"))
    days: set[int] = set()
    for part in field.replace("*", "0-6").split(","):
        found = re.fullmatch(r"([0-7])(?:-([0-7]))?(?:/([1-7]))?", part)
        if not found or (found[2] and found[2] < found[1]):
            raise ValueError(f"{part!r} is not a day of the week, or a rising range of them")
        days.update(range(int(found[1]), int(found[2] or (6 if found[3] else found[1])) + 1, int(found[3] or 1)))
    return ",".join(sorted({_DAYS[day % 7] for day in days}))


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
            self._on_the_face = self.trigger(UTC)
            self.first_after(date.today())
        except ValueError as error:
            raise InputError(f"the crontab line {line!r} cannot be read: {error}") from None

    def trigger(self, zone: tzinfo | None = None) -> OrTrigger:
        minute, hour, day, month, weekday = self._fields
        shared = {"minute": minute, "hour": hour, "month": month, "timezone": zone or self.zone}
        # Where both the day and the weekday are given, cron takes either.
        both = not day.startswith("*") and not weekday.startswith("*")
        pairs = [(day, "*"), ("*", weekday)] if both else [(day, weekday)]
        return OrTrigger([CronTrigger(day=one, day_of_week=_weekdays(other), **shared) for one, other in pairs])

    def face(self, moment: datetime) -> datetime:
        """What the local clock shows."""
        return moment.astimezone(self.zone).replace(tzinfo=None)

    def first_after(self, day: date) -> datetime:
        found = self._on_the_face.get_next_fire_time(None, datetime.combine(day + timedelta(1), time(), UTC))
        if found is None:
            raise ValueError("it names no day that exists")
        return found.replace(tzinfo=None)

    def due(self, after: date, now: datetime) -> list[date]:
        days = []
        while (following := self.first_after(after)) <= self.face(now):
            days.append(after := following.date())
        return days
