"""The state of the nightly job, for an operator or a monitor."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

import pandas as pd

from ...kinds import KINDS, Kind
from ...settings import ScheduleSettings, Settings
from ...store import Database, Inputs
from ...store.runs import find_runs, mark_dead_runs, read_result
from ...store.schedule import last_due
from ..night.running import label_for

PROBLEM = "problem"
"""The state that calls for someone's attention."""
_TO_THE_SECOND = len("2000-01-01 00:00:00")
_TO_THE_MINUTE = len("2000-01-01 00:00")


class _Line(NamedTuple):
    topic: str
    item: str
    state: str
    detail: str


def status(db: Database, settings: Settings) -> pd.DataFrame:
    """Rows of topic, item, state and detail: the last run, the schedule, and each kind of input."""
    mark_dead_runs(db)
    return pd.DataFrame([*_last_run(db, settings.schedule), *_schedule(db, settings.schedule), *_inputs(Inputs(db))])


def _last_run(db: Database, plan: ScheduleSettings) -> Iterator[_Line]:
    """The nightly series' newest date if it has runs, so that a stress or a backfill does not hide last night."""
    label = label_for(plan.book_as_of, None)
    found = find_runs(db, latest=False, label=label, limit=1) or find_runs(db, latest=False, limit=1)
    if not found:
        yield _Line("run", "last", PROBLEM, "there has been no run")
        return
    run = found[0]
    facts = db.frame("SELECT started_at, error FROM v_runs WHERE run_id = :run", run=run.run_id).iloc[0]
    begun = facts["started_at"][:_TO_THE_SECOND]
    detail = f"run {run.run_id} of {run.as_of} ({run.label}), begun {begun} UTC: {run.status}"
    if run.status == "failed":
        yield _Line("run", "last", PROBLEM, f"{detail}: {facts['error']}")
    else:
        yield _Line("run", "last", "ok", detail)

    for step in read_result(db, "run_steps", run.run_id).fillna({"detail": ""}).itertuples():
        yield _Line("step", step.step, step.status, f"{step.seconds:.2f} s {step.detail}".strip())
    for each in read_result(db, "findings", run.run_id).itertuples():
        yield _Line("finding", each.finding, PROBLEM if each.severity == "breach" else each.severity, each.detail)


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

        query = "SELECT error FROM v_scheduled_jobs WHERE job = :job AND due = :due AND status = 'failed'"
        for error in db.frame(query, job=job, due=last)["error"]:
            yield _Line("schedule", f"last {job}", PROBLEM, f"failed on {last}: {error}")


def _inputs(inputs: Inputs) -> Iterator[_Line]:
    loaded = inputs.db.frame(
        "SELECT kind, max(created_at) AS changed_at FROM v_load_changes c JOIN v_loads l ON l.load_id = c.load_id "
        "GROUP BY kind"
    )
    changed_at = loaded.set_index("kind")["changed_at"]
    for name, kind in KINDS.items():
        if name in changed_at:
            changed = f"last changed {changed_at[name][:_TO_THE_MINUTE]} UTC"
            reach = _reach(inputs, kind)
            yield _Line("input", name, "ok", f"{reach}; {changed}" if reach else changed)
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
    return f"up to {day}, {(date.today() - day).days:,} days ago" if day else None
