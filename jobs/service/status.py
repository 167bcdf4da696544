"""The state of the nightly job, for an operator or a monitor."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

import pandas as pd

from ...kinds import KINDS, Kind
from ...settings import ScheduleSettings, Settings
from ...sources import kind_in_name
from ...store import Database, Inputs
from ...store.load_warnings import standing_warnings
from ...store.run_register import Run, find_runs, mark_dead_runs
from ...store.runs import read_result
from ...store.schedule import failed_jobs, last_due
from ...wording import counted
from ..intake.inbox import rejections
from ..night.labels import label_for
from ..review.stored import whole_book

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


class _Line(NamedTuple):
    topic: str
    item: str
    state: str
    detail: str


def status(db: Database, settings: Settings) -> pd.DataFrame:
    """Rows of topic, item, state and detail: the last run, the schedule, each kind of input, and doubts about them."""
    mark_dead_runs(db)
    plan = settings.schedule
    run_lines = list(_last_run(db, plan))
    rejected = list(_rejected_files(db, plan))
    doubts = list(_load_warnings(db))
    troubled = _stale_kinds(run_lines) | {line.item for line in rejected + doubts}
    return pd.DataFrame([*run_lines, *_schedule(db, plan), *_inputs(Inputs(db), troubled), *rejected, *doubts])


def _last_run(db: Database, plan: ScheduleSettings) -> Iterator[_Line]:
    """The nightly series' newest date if it has runs, so that a stress or a backfill does not hide last night."""
    label = label_for(plan.book_as_of, None)
    found = find_runs(db, latest=False, label=label, limit=1) or find_runs(db, latest=False, limit=1)
    if not found:
        yield _Line("run", "last", PROBLEM, "there has been no run")
        return
    run = found[0]
    facts = db.frame("SELECT started_at, error FROM v_runs WHERE run_id = :run", run=run.run_id).iloc[0]
    findings = read_result(db, "findings", run.run_id)
    fault = _fault_of(db, run, findings) if run.status == "succeeded" else None
    begun = facts["started_at"][:_TO_THE_SECOND]
    detail = f"run {run.run_id} of {run.as_of} ({run.label}), begun {begun} UTC: {run.status}"
    if run.status == "failed":
        yield _Line("run", "last", PROBLEM, f"{detail}: {facts['error']}")
    elif fault:
        yield _Line("run", "last", PROBLEM, f"{detail}, but {fault}")
    else:
        yield _Line("run", "last", "ok", detail)

    for step in read_result(db, "run_steps", run.run_id).fillna({"detail": ""}).itertuples():
        yield _Line("step", step.step, step.status, f"{step.seconds:.2f} s {step.detail}".strip())
    for each in findings.itertuples():
        is_problem = each.severity == "breach" or each.finding in _LOST_INPUTS
        yield _Line("finding", each.finding, PROBLEM if is_problem else each.severity, each.detail)


def _fault_of(db: Database, run: Run, findings: pd.DataFrame) -> str | None:
    """Why a run that succeeded cannot be relied on, if it cannot."""
    if findings["finding"].isin(_LOST_INPUTS).any():
        return "without an input that was rejected or could not be fetched"

    inputs = Inputs(db, run.last_load_id)
    risk = read_result(db, "portfolio_risk", run.run_id)
    if risk.empty:
        has_distances = not read_result(db, "portfolio_distance", run.run_id).empty
        has_rated_book = inputs.latest_date("exposures") and any(map(inputs.latest_date, ("ratings", "obligor_pds")))
        if has_distances and not has_rated_book:  # distances are all that these inputs can give
            return None
        return "it computed no portfolio risk"
    book = whole_book(db, run, with_defaulted=False)
    modelled = risk["exposure"].max()
    if modelled < _LEAST_MODELLED_SHARE * book:
        return f"its risk covers only {modelled / book:.0%} of the book; see v_exclusions"
    return None


def _stale_kinds(run_lines: list[_Line]) -> set[str]:
    """The kinds of input that the run's checks found too old."""
    kinds = {"stale_prices": "prices", "stale_book": "exposures", "stale_matrix": "matrices", "stale_rates": "fx_rates"}
    stale = {kinds[line.item] for line in run_lines if line.item in kinds}
    for line in run_lines:
        if line.item == "stale_curves":  # the one finding serves two kinds
            stale.add("spreads" if "spreads" in line.detail else "curves")
    return stale


def _schedule(db: Database, plan: ScheduleSettings) -> Iterator[_Line]:
    if not (plan.night or plan.study or plan.backtest):
        yield _Line("schedule", "next", "ok", "nothing is scheduled")
        return
    from .cron import crontabs

    now = datetime.now(UTC)
    for job, crontab in crontabs(plan).items():
        last = last_due(db, job) or crontab.eve_of_start(plan.start, now)
        following = crontab.first_after(last)
        when = f"{following:%Y-%m-%d %H:%M} {plan.timezone}"
        if crontab.local_time(now) - following > timedelta(hours=plan.overdue_hours):
            yield _Line("schedule", f"next {job}", PROBLEM, f"{when}, overdue")
        else:
            yield _Line("schedule", f"next {job}", "ok", when)

        yield from _failures(db, plan, job, last, now)


def _failures(db: Database, plan: ScheduleSettings, job: str, last: date | None, now: datetime) -> Iterator[_Line]:
    """That of the job's ``last`` due day, and those of recent nights. A night that has been run since is made good."""
    for failure in failed_jobs(db, job):
        if job == "night" and _was_run_since(db, plan, failure.due, failure.finished_at):
            continue
        is_recent = now.replace(tzinfo=None) - failure.finished_at < _FAILURES_SHOWN_FOR
        if failure.due == last:
            yield _Line("schedule", f"last {job}", PROBLEM, f"failed on {failure.due}: {failure.error}")
        elif job == "night" and is_recent:  # a later night does not fill the gap
            yield _Line("schedule", "earlier night", PROBLEM, f"failed on {failure.due}: {failure.error}")


def _was_run_since(db: Database, plan: ScheduleSettings, due: date, failed_at: datetime) -> bool:
    query = "SELECT 1 FROM v_runs WHERE as_of = :day AND label = :label AND status = 'succeeded' AND started_at > :time"
    as_of = due - timedelta(days=plan.lag_days)
    return not db.frame(query, day=as_of, label=label_for(plan.book_as_of, None), time=failed_at).empty


def _rejected_files(db: Database, plan: ScheduleSettings) -> Iterator[_Line]:
    """Those in the inbox's rejected/ that no later load of the same name or kind has made good."""
    if plan.inbox is None:
        return
    query = (
        "SELECT 1 FROM v_load_files f JOIN v_loads l ON l.load_id = f.load_id "
        "WHERE l.created_at > :time AND (f.file = :name OR f.kind = :kind) LIMIT 1"
    )
    for file in rejections(plan.inbox):
        kind = kind_in_name(file.name) or "unknown kind"
        if db.frame(query, time=file.moved_at, name=file.name, kind=kind).empty:
            detail = f"{file.name}, on {file.moved_at:%Y-%m-%d %H:%M} UTC: {file.first_fault}"
            yield _Line("rejected", kind, PROBLEM, detail)


def _load_warnings(db: Database) -> Iterator[_Line]:
    warnings = standing_warnings(db)
    for each in warnings.head(_MOST_LOAD_WARNINGS).itertuples():
        source = f"load {each.load_id}, {each.file}" if pd.notna(each.file) else f"load {each.load_id}"
        yield _Line("load", each.kind, _WARNING, f"{source}: {each.detail}")
    for kind, count in warnings["kind"].iloc[_MOST_LOAD_WARNINGS:].value_counts().items():
        yield _Line("load", kind, _WARNING, f"and {counted(count, 'more warning')} in v_load_warnings")


def _inputs(inputs: Inputs, troubled: set[str]) -> Iterator[_Line]:
    """A kind is ``troubled`` if another line says that it is stale, rejected or in doubt."""
    loaded = inputs.db.frame(
        "SELECT kind, max(created_at) AS changed_at FROM v_load_changes c JOIN v_loads l ON l.load_id = c.load_id "
        "GROUP BY kind"
    )
    changed_at = loaded.set_index("kind")["changed_at"]
    for name, kind in KINDS.items():
        if name in changed_at:
            changed = f"last changed {changed_at[name][:_TO_THE_MINUTE]} UTC"
            reach = _reach(inputs, kind)
            state = _WARNING if name in troubled else "ok"
            yield _Line("input", name, state, f"{reach}; {changed}" if reach else changed)
        else:
            yield _Line("input", name, "none", "")


def _reach(inputs: Inputs, kind: Kind) -> str | None:
    """How far the stored rows go, if they are dated."""
    if kind.dated_by is None:
        return None
    if kind.dated_by == "year":
        year = inputs.read(kind.name)["year"].max()
        return f"up to {year:.0f}" if pd.notna(year) else None
    day = inputs.latest_price_date() if kind.name == "prices" else inputs.latest_date(kind.name)
    return f"up to {day}, {counted((date.today() - day).days, 'day')} ago" if day else None
