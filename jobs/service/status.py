"""The state of the nightly job, for an operator or a monitor."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

from ...file_names import kind_in_name
from ...kinds import KINDS, Kind
from ...settings import ScheduleSettings, Settings
from ...store import Database
from ...store.load_warnings import standing_warnings
from ...store.reach import has_rows, reach_of
from ...store.run_register import Run, find_runs, mark_dead_runs
from ...store.schedule import failed_jobs, last_due
from ...wording import counted
from ..intake.inbox_folders import rejections
from ..night.labels import label_for
from ..review.book_size import whole_book

PROBLEM = "problem"
"""The state that calls for someone's attention."""
_WARNING = "warning"
_LOST_INPUTS = ("inbox_rejected", "feed_failed")
"""The findings of a night that ran without data that it should have had."""
_LEAST_MODELLED_SHARE = 0.5
_FAILURES_SHOWN_FOR = timedelta(days=7)
_MOST_LOAD_WARNINGS = 10
_TO_THE_SECOND = len("2000-01-01 00:00:00")
_TO_THE_MINUTE = len("2000-01-01 00:00")


class Line(NamedTuple):
    """One row of the status."""

    topic: str
    item: str
    state: str
    detail: str


def status(db: Database, settings: Settings) -> list[Line]:
    """The last run, the schedule, each kind of input, and doubts about them."""
    mark_dead_runs(db)
    plan = settings.schedule
    run_lines = list(_last_run(db, plan))
    rejected = list(_rejected_files(db, plan))
    doubts = list(_load_warnings(db))
    troubled = _stale_kinds(run_lines) | {line.item for line in rejected + doubts}
    return [*run_lines, *_schedule(db, plan), *_inputs(db, troubled), *rejected, *doubts]


def _last_run(db: Database, plan: ScheduleSettings) -> Iterator[Line]:
    """The nightly series' newest date if it has runs, so that a stress or a backfill does not hide last night."""
    label = label_for(plan.book_as_of, None)
    found = find_runs(db, latest=False, label=label, limit=1) or find_runs(db, latest=False, limit=1)
    if not found:
        yield Line("run", "last", PROBLEM, "there has been no run")
        return
    run = found[0]
    started_at, error = db.rows("SELECT started_at, error FROM v_runs WHERE run_id = :run", run=run.run_id)[0]
    findings = _rows_of_run(db, run, "finding, severity, detail", "v_findings")
    fault = _fault_of(db, run, [finding for finding, _, _ in findings]) if run.status == "succeeded" else None
    detail = f"run {run.run_id} of {run.as_of} ({run.label}), begun {started_at[:_TO_THE_SECOND]} UTC: {run.status}"
    if run.status == "failed":
        yield Line("run", "last", PROBLEM, f"{detail}: {error}")
    elif fault:
        yield Line("run", "last", PROBLEM, f"{detail}, but {fault}")
    else:
        yield Line("run", "last", "ok", detail)

    for step, state, seconds, lacked in _rows_of_run(db, run, "step, status, seconds, detail", "v_run_steps"):
        yield Line("step", step, state, f"{seconds:.2f} s {lacked or ''}".strip())
    for finding, severity, text in findings:
        is_problem = severity == "breach" or finding in _LOST_INPUTS
        yield Line("finding", finding, PROBLEM if is_problem else severity, text)


def _rows_of_run(db: Database, run: Run, columns: str, view: str) -> list[tuple[Any, ...]]:
    return db.rows(f"SELECT {columns} FROM {view} WHERE run_id = :run ORDER BY position", run=run.run_id)


def _fault_of(db: Database, run: Run, findings: list[str]) -> str | None:
    """Why a run that succeeded cannot be relied on, if it cannot."""
    if any(finding in _LOST_INPUTS for finding in findings):
        return "without an input that was rejected or could not be fetched"

    exposures = db.rows("SELECT exposure FROM v_portfolio_risk_history WHERE run_id = :run", run=run.run_id)
    if not exposures:
        has_distances = db.rows("SELECT 1 FROM run_portfolio_distance WHERE run_id = :run LIMIT 1", run=run.run_id)
        if has_distances and not _had_rated_book(db, run):  # distances are all that these inputs can give
            return None
        return "it computed no portfolio risk"
    book = whole_book(db, run, with_defaulted=False)
    modelled = max(exposure for (exposure,) in exposures)
    if modelled < _LEAST_MODELLED_SHARE * book:
        return f"its risk covers only {modelled / book:.0%} of the book; see v_exclusions"
    return None


def _had_rated_book(db: Database, run: Run) -> bool:
    def had(kind: str) -> bool:
        return has_rows(db, kind, run.last_load_id)

    return had("exposures") and (had("ratings") or had("obligor_pds"))


def _stale_kinds(run_lines: list[Line]) -> set[str]:
    """The kinds of input that the run's checks found too old."""
    kinds = {"stale_prices": "prices", "stale_book": "exposures", "stale_matrix": "matrices", "stale_rates": "fx_rates"}
    stale = {kinds[line.item] for line in run_lines if line.item in kinds}
    for line in run_lines:
        if line.item == "stale_curves":  # the one finding serves two kinds
            stale.add("spreads" if "spreads" in line.detail else "curves")
    return stale


def _schedule(db: Database, plan: ScheduleSettings) -> Iterator[Line]:
    if not (plan.night or plan.study or plan.backtest):
        yield Line("schedule", "next", "ok", "nothing is scheduled")
        return
    from .cron import crontabs

    now = datetime.now(UTC)
    for job, crontab in crontabs(plan).items():
        last = last_due(db, job) or crontab.eve_of_start(plan.start, now)
        following = crontab.first_after(last)
        when = f"{following:%Y-%m-%d %H:%M} {plan.timezone}"
        if crontab.local_time(now) - following > timedelta(hours=plan.overdue_hours):
            yield Line("schedule", f"next {job}", PROBLEM, f"{when}, overdue")
        else:
            yield Line("schedule", f"next {job}", "ok", when)

        yield from _failures(db, plan, job, last, now)


def _failures(db: Database, plan: ScheduleSettings, job: str, last: date | None, now: datetime) -> Iterator[Line]:
    """That of the job's ``last`` due day, and those of recent nights. A night that has been run since is made good."""
    for failure in failed_jobs(db, job):
        if job == "night" and _was_run_since(db, plan, failure.due, failure.finished_at):
            continue
        is_recent = now.replace(tzinfo=None) - failure.finished_at < _FAILURES_SHOWN_FOR
        if failure.due == last:
            yield Line("schedule", f"last {job}", PROBLEM, f"failed on {failure.due}: {failure.error}")
        elif job == "night" and is_recent:  # a later night does not fill the gap
            yield Line("schedule", "earlier night", PROBLEM, f"failed on {failure.due}: {failure.error}")


def _was_run_since(db: Database, plan: ScheduleSettings, due: date, failed_at: datetime) -> bool:
    query = "SELECT 1 FROM v_runs WHERE as_of = :day AND label = :label AND status = 'succeeded' AND started_at > :time"
    as_of = due - timedelta(days=plan.lag_days)
    return bool(db.rows(query, day=as_of, label=label_for(plan.book_as_of, None), time=failed_at))


def _rejected_files(db: Database, plan: ScheduleSettings) -> Iterator[Line]:
    """Those in the inbox's rejected/ that no later load of the same name or kind has made good."""
    if plan.inbox is None:
        return
    query = (
        "SELECT 1 FROM v_load_files f JOIN v_loads l ON l.load_id = f.load_id "
        "WHERE l.created_at > :time AND (f.file = :name OR f.kind = :kind) LIMIT 1"
    )
    for file in rejections(plan.inbox):
        kind = kind_in_name(file.name) or "unknown kind"
        if not db.rows(query, time=file.moved_at, name=file.name, kind=kind):
            detail = f"{file.name}, on {file.moved_at:%Y-%m-%d %H:%M} UTC: {file.first_fault}"
            yield Line("rejected", kind, PROBLEM, detail)


def _load_warnings(db: Database) -> Iterator[Line]:
    warnings = standing_warnings(db)
    for each in warnings[:_MOST_LOAD_WARNINGS]:
        source = f"load {each.load_id}" if each.file is None else f"load {each.load_id}, {each.file}"
        yield Line("load", each.kind, _WARNING, f"{source}: {each.detail}")
    for kind, count in Counter(each.kind for each in warnings[_MOST_LOAD_WARNINGS:]).most_common():
        yield Line("load", kind, _WARNING, f"and {counted(count, 'more warning')} in v_load_warnings")


def _inputs(db: Database, troubled: set[str]) -> Iterator[Line]:
    """A kind is ``troubled`` if another line says that it is stale, rejected or in doubt."""
    query = "SELECT kind, max(created_at) FROM v_load_changes c JOIN v_loads l ON l.load_id = c.load_id GROUP BY kind"
    changed_at = dict(db.rows(query))
    for name, kind in KINDS.items():
        if name in changed_at:
            changed = f"last changed {changed_at[name][:_TO_THE_MINUTE]} UTC"
            reach = _reach(db, kind)
            state = _WARNING if name in troubled else "ok"
            yield Line("input", name, state, f"{reach}; {changed}" if reach else changed)
        else:
            yield Line("input", name, "none", "")


def _reach(db: Database, kind: Kind) -> str | None:
    """How far the stored rows go, if they are dated."""
    if kind.dated_by is None:
        return None
    if kind.dated_by == "year":
        [(year,)] = db.rows(f"SELECT max(year) FROM v_input_{kind.name}")
        return None if year is None else f"up to {year}"
    day = reach_of(db, kind.name)
    return f"up to {day}, {counted((date.today() - day).days, 'day')} ago" if day else None
