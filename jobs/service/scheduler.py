"""The long-running service. APScheduler only wakes it: what is due is worked out from the database and the clock."""

import signal
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from datetime import UTC, date, datetime, timedelta
from functools import partial
from typing import NamedTuple

from apscheduler.schedulers.background import BackgroundScheduler

from ...builds import this_build
from ...dates import last_ended_year
from ...errors import InputError, TransientError, XtremeError
from ...settings import ScheduleSettings, Settings
from ...store import Database, Inputs
from ...store.locks import Busy, locked
from ...store.revisions import is_ready, upgrade
from ...store.run_register import mark_dead_runs
from ...store.runs import get_run
from ...store.schedule import last_due, record_job
from ..findings import Finding
from ..intake.fetching import fetch_feed
from ..intake.inbox import arrivals, import_inbox
from ..logs import alert, error_text, log
from ..night.indicators import refresh_correlations
from ..night.labels import label_for
from ..night.recipe import Recipe
from ..night.running import ALERTED, run_night
from ..review.backtest import BacktestPlan, run_backtest
from ..review.reporting import write_report
from ..review.study import StudyPlan, run_study
from .cron import crontabs


class Stopped(XtremeError):
    """The service was told to stop. The work is taken up again at its next start."""


class _Due(NamedTuple):
    job: str
    day: date


def _check_schedule(plan: ScheduleSettings) -> None:
    """Refuse a schedule with a bad line, with no job, or with no inbox where it names one."""
    if not crontabs(plan):
        raise InputError('nothing is scheduled. In xtreme.toml, under [schedule], set night = "0 22 * * 1-5"')
    if plan.inbox and not plan.inbox.is_dir():
        raise InputError(f"setting schedule.inbox: there is no folder {plan.inbox}")


def make_database_if_fed(db: Database, plan: ScheduleSettings, once: bool) -> None:
    """Make a missing database only for a night that has something to import: else its address is likely mistyped."""
    if is_ready(db):
        return
    has_files = plan.inbox is not None and (not once or bool(arrivals(plan.inbox)))  # a service can wait for them
    if not (plan.night and (has_files or plan.feeds)):
        raise InputError(
            f"there is no Xtreme Credit database at {db}, and no inbox file or feed to make one from. "
            "Import your files first, or name the database with --db"
        )
    upgrade(db)


class Scheduler:
    """Runs the nights, studies and backtests of the settings under ``schedule``."""

    def __init__(self, db: Database, settings: Settings) -> None:
        _check_schedule(settings.schedule)
        self.db = db
        self.settings = settings
        self.plan = settings.schedule
        self.jobs = crontabs(self.plan)
        self.stopping = threading.Event()
        self._alerted: set[_Due] = set()

    def serve(self) -> None:
        """Until SIGTERM or SIGINT. The work is done on this thread, so a job never overlaps another."""
        woken = threading.Event()

        def stop() -> None:
            self.stopping.set()
            woken.set()

        for number in (signal.SIGTERM, signal.SIGINT):
            # Setting an event takes a lock that the interrupted code may hold, so another thread does it.
            signal.signal(number, lambda *_: threading.Thread(target=stop).start())
        clock = BackgroundScheduler(timezone=UTC)
        for crontab in self.jobs.values():
            clock.add_job(woken.set, crontab.trigger(), misfire_grace_time=None, coalesce=True)
        clock.start()
        log.info("Scheduling %s on %s, with Xtreme Credit %s", ", ".join(self.jobs), self.db, this_build())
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

    def catch_up(self, now: datetime) -> int:
        """Do all that is due, oldest first, unless another scheduler is doing so. Returns how many jobs failed."""
        failures = 0
        with ExitStack() as stack, suppress(Stopped):
            try:
                still_held = stack.enter_context(locked(self.db, "the schedule", wait=0))
            except Busy:
                return 0
            mark_dead_runs(self.db)
            for due in self._due(now):
                still_held()
                if not self._do(due):
                    failures += 1
        return failures

    def _due(self, now: datetime) -> list[_Due]:
        """Every missed night, but a missed study or backtest only once."""
        found = []
        for job, crontab in self.jobs.items():
            last = last_due(self.db, job)
            if last is None:
                last = crontab.eve_of_start(self.plan.start, now)
                record_job(self.db, job, last, "started")
            days = crontab.due(last, now)
            if job != "night":
                days = days[-1:]
            found += [_Due(job, day) for day in days]
        return sorted(found, key=lambda due: due.day)

    def _do(self, due: _Due) -> bool:
        """Whether it succeeded. A passing fault leaves the day due, so that order is kept. Any other is recorded."""
        self._check_stop()
        log.info("The %s of %s begins", due.job, due.day)
        as_of = due.day - timedelta(days=self.plan.lag_days)
        if due.job == "night":
            findings_so_far: list[Finding] = []
            work = partial(self._night, as_of, findings_so_far)
        else:
            work = partial(self._review, due.job, as_of)
        try:
            self._with_retries(work)
        except Stopped:
            raise
        except Exception as error:
            self._report_failure(due, as_of, error)
            if isinstance(error, TransientError):
                raise
            record_job(self.db, due.job, due.day, "failed", error_text(error))
            return False
        record_job(self.db, due.job, due.day, "succeeded")
        log.info("The %s of %s is done", due.job, due.day)
        return True

    def _report_failure(self, due: _Due, as_of: date, error: Exception) -> None:
        """It is logged each time, but posted only once."""
        message = f"The {due.job} of {due.day} failed: {error_text(error)}"
        unforeseen = not isinstance(error, XtremeError | OSError)
        log.error("%s", message, exc_info=unforeseen)
        if ALERTED not in getattr(error, "__notes__", ()) and due not in self._alerted:
            alert(self.settings, "failure", message, as_of=as_of)
        self._alerted.add(due)

    def _check_stop(self, _doing: str = "") -> None:
        """The jobs call this as their progress, so the service stops between two steps."""
        if self.stopping.is_set():
            raise Stopped("the scheduler was stopped")

    def _with_retries(self, work: Callable[[], None]) -> None:
        for attempt in range(self.plan.retries):
            try:
                return work()
            except TransientError as error:
                seconds = self.plan.backoff_seconds * 2**attempt
                log.warning("Trying again in %g s: %s", seconds, error)
                self.stopping.wait(seconds)
                self._check_stop()
        return work()

    def _night(self, as_of: date, findings: list[Finding]) -> None:
        """``findings`` outlasts a retry, when the files are no longer in the inbox."""
        settings, plan = self.settings, self.plan
        for finding in self._take_in():
            if finding in findings:
                continue
            findings.append(finding)
            log.warning("%s", finding.detail)
            if finding.severity == "warning":
                alert(settings, "failure", finding.detail, as_of=as_of, finding=finding.name)

        label = label_for(plan.book_as_of, None)
        recipe = Recipe(settings, as_of, plan.book_as_of)
        published = run_night(Inputs(self.db), recipe, label, self._check_stop, reuse=not findings, findings=findings)
        refresh_correlations(self.db, settings, label, as_of)
        if plan.reports:
            plan.reports.mkdir(parents=True, exist_ok=True)
            run = get_run(self.db, published.run_id)
            write_report(self.db, settings, run, plan.reports / f"xtreme-{as_of}.html", self._check_stop)

    def _take_in(self) -> list[Finding]:
        """Fetch the feeds and import the inbox. Returns what went wrong."""
        findings = []

        def warn(text: str) -> None:
            findings.append(Finding("warning", "feed_incomplete", text))

        for feed in self.plan.feeds:
            try:
                fetch_feed(self.settings, feed, warn=warn)
            except XtremeError as error:  # the checks say whether the stored data is still fresh enough
                findings.append(Finding("warning", "feed_failed", error_text(error)))
        if self.plan.inbox:
            findings += import_inbox(self.db, self.settings, self.plan.inbox)
        return findings

    def _review(self, job: str, as_of: date) -> None:
        last_year = last_ended_year(as_of)
        first_year = last_year - self.plan.years + 1
        if job == "study":
            plan = StudyPlan(first_year, last_year, book_as_of=self.plan.book_as_of)
            run_study(self.db, self.settings, plan, self._check_stop)
        else:
            run_backtest(self.db, self.settings, BacktestPlan(first_year, last_year), self._check_stop)
