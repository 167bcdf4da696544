"""The long-running service. APScheduler only wakes it: what is due is worked out from the database and the clock."""

import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from functools import partial
from typing import TypeVar

from apscheduler.schedulers.background import BackgroundScheduler

from ..errors import InputError, TransientError, XtremeError
from ..settings import Settings
from ..store import Database, Inputs
from ..store.locks import Busy, locked
from ..store.runs import get_run, mark_dead_runs
from ..store.schedule import last_due, record_job
from .backtest import run_backtest
from .correlations import refresh_correlations
from .cron import Crontab
from .importing import fetch_feed
from .inbox import import_inbox
from .logs import alert, log, redacted
from .matrices import last_ended_year
from .night import Night
from .reporting import write_report
from .running import label_for, run_night
from .study import run_study

Result = TypeVar("Result")


class Stopped(XtremeError):
    """The service was told to stop. The work is taken up again at its next start."""


def crontabs(settings: Settings) -> dict[str, Crontab]:
    plan = settings.schedule
    lines = {"night": plan.night, "study": plan.study, "backtest": plan.backtest}
    return {job: Crontab(line, plan.timezone) for job, line in lines.items() if line}


class Scheduler:
    def __init__(self, db: Database, settings: Settings) -> None:
        self.db, self.settings, self.plan, self.jobs = db, settings, settings.schedule, crontabs(settings)
        self.stopping, self._alerted = threading.Event(), set[tuple[str, date]]()
        if not self.jobs:
            raise InputError('nothing is scheduled. In xtreme.toml, under [schedule], set night = "0 22 * * 1-5"')
        if self.plan.inbox and not self.plan.inbox.is_dir():
            raise InputError(f"setting schedule.inbox: there is no folder {self.plan.inbox}")

    def serve(self) -> None:
        """Until SIGTERM or SIGINT. The work is done on this thread, so a job never overlaps another."""
        woken, clock = threading.Event(), BackgroundScheduler(timezone=UTC)

        def stop(*_: object) -> None:
            self.stopping.set()
            woken.set()

        for number in (signal.SIGTERM, signal.SIGINT):
            # Setting an event takes a lock that the interrupted code may hold, so another thread does it.
            signal.signal(number, lambda *_: threading.Thread(target=stop).start())
        for crontab in self.jobs.values():
            clock.add_job(woken.set, crontab.trigger(), misfire_grace_time=None, coalesce=True)
        clock.start()
        log.info("Scheduling %s on %s", ", ".join(self.jobs), self.db)
        try:
            while not self.stopping.is_set():
                try:
                    self.catch_up(datetime.now(UTC))
                except TransientError as error:
                    log.error("Will try again: %s", error)
                woken.wait(self.plan.poll_seconds)
                woken.clear()
        finally:
            clock.shutdown(wait=False)
        log.info("Stopped")

    def catch_up(self, now: datetime) -> None:
        """Do all that is due, oldest first. While another scheduler is doing so, do nothing."""
        with suppress(Busy, Stopped), locked(self.db, "the schedule", wait=0):
            mark_dead_runs(self.db)
            due = []
            for order, (job, crontab) in enumerate(self.jobs.items()):
                if (last := last_due(self.db, job)) is None:
                    last = (self.plan.start or crontab.face(now).date()) - timedelta(1)
                    record_job(self.db, job, last, "started")
                days = crontab.due(last, now)
                due += [(day, order, job) for day in (days if job == "night" else days[-1:])]
            for day, _, job in sorted(due):
                self._do(job, day)

    def _do(self, job: str, day: date) -> None:
        """A passing fault leaves the day due, so that order is kept.

        Any other is recorded, and the next day goes on.
        """
        self._go_on()
        log.info("The %s of %s begins", job, day)
        findings: list[tuple[str, str, str]] = []
        as_of = day - timedelta(self.plan.lag_days)
        try:
            self._retried(
                partial(self._night, as_of, findings) if job == "night" else partial(self._review, job, as_of)
            )
        except Stopped:
            raise
        except Exception as error:
            text = redacted(str(error) if isinstance(error, XtremeError | OSError) else repr(error))
            log.error("The %s of %s failed: %s", job, day, text, exc_info=not isinstance(error, XtremeError | OSError))
            if "alerted" not in getattr(error, "__notes__", ()) and (job, day) not in self._alerted:
                alert(self.settings, "failure", f"The {job} of {day} failed: {text}", as_of=as_of)
            self._alerted.add((job, day))
            if isinstance(error, TransientError):
                raise
            record_job(self.db, job, day, "failed", text)
        else:
            record_job(self.db, job, day, "succeeded")
            log.info("The %s of %s is done", job, day)

    def _go_on(self, _: str = "") -> None:
        if self.stopping.is_set():
            raise Stopped("the scheduler was stopped")

    def _retried(self, work: Callable[[], Result]) -> Result:
        for attempt in range(self.plan.retries):
            try:
                return work()
            except TransientError as error:
                log.warning("Trying again in %g s: %s", wait := self.plan.backoff_seconds * 2**attempt, error)
                self.stopping.wait(wait)
                self._go_on()
        return work()

    def _night(self, as_of: date, findings: list[tuple[str, str, str]]) -> None:
        """``findings`` outlasts a retry, when a rejected file is no longer in the inbox."""
        settings, plan, new = self.settings, self.plan, []
        for feed in plan.feeds:
            try:
                fetch_feed(settings, feed)
            except XtremeError as error:  # the checks say whether the stored data is still fresh enough
                new.append(("warning", "feed_failed", redacted(str(error))))
        new += import_inbox(settings, plan.inbox) if plan.inbox else []
        for severity, name, detail in (finding for finding in new if finding not in findings):
            log.warning("%s", detail)
            if severity == "warning":
                alert(settings, "failure", detail, as_of=as_of, finding=name)
            findings.append((severity, name, detail))
        label = label_for(plan.book_as_of, None)
        night = Night(Inputs(self.db), settings, as_of, plan.book_as_of, findings=list(findings))
        run_id, _ = run_night(night, label, self._go_on, reuse=not findings)
        refresh_correlations(self.db, settings, label, as_of)
        if plan.reports:
            plan.reports.mkdir(parents=True, exist_ok=True)
            write_report(
                self.db, settings, get_run(self.db, run_id), plan.reports / f"xtreme-{as_of}.html", self._go_on
            )

    def _review(self, job: str, as_of: date) -> None:
        last = last_ended_year(as_of)
        years = (last - self.plan.years + 1, last)
        if job == "study":
            run_study(self.db, self.settings, *years, book_as_of=self.plan.book_as_of, progress=self._go_on)
        else:
            run_backtest(self.db, self.settings, *years, progress=self._go_on)
