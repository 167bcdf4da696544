"""The state of the nightly job, for an operator or a monitor."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta

import pandas as pd

from ..kinds import KINDS
from ..settings import Settings
from ..store import Database, Inputs
from ..store.runs import find_runs, mark_dead_runs, read_result
from ..store.schedule import last_due
from .running import label_for

_Row = tuple[str, str, str, str]


def status(db: Database, settings: Settings) -> pd.DataFrame:
    """Rows of topic, item, state and detail. The state "problem" calls for someone's attention."""
    mark_dead_runs(db)
    rows = [*_last_run(db, settings), *_schedule(db, settings), *_inputs(Inputs(db))]
    return pd.DataFrame(rows, columns=["topic", "item", "state", "detail"])


def _last_run(db: Database, settings: Settings) -> Iterator[_Row]:
    """The nightly series' newest date if it has runs, so that a stress or a backfill does not hide last night."""
    label = label_for(settings.schedule.book_as_of, None)
    found = find_runs(db, latest=False, label=label, limit=1) or find_runs(db, latest=False, limit=1)
    if not found:
        yield "run", "last", "problem", "there has been no run"
        return
    run = found[0]
    facts = db.frame("SELECT started_at, error FROM v_runs WHERE run_id = :run", run=run.run_id).iloc[0]
    detail = f"run {run.run_id} of {run.as_of} ({run.label}), begun {facts['started_at'][:19]} UTC: {run.status}"
    yield (
        "run",
        "last",
        "problem" if run.status == "failed" else "ok",
        detail + f": {facts['error']}" * (run.status == "failed"),
    )
    for step in read_result(db, "run_steps", run.run_id).fillna({"detail": ""}).itertuples():
        yield "step", step.step, step.status, f"{step.seconds:.2f} s {step.detail}".strip()
    for each in read_result(db, "findings", run.run_id).itertuples():
        yield "finding", each.finding, "problem" if each.severity == "breach" else each.severity, each.detail


def _schedule(db: Database, settings: Settings) -> Iterator[_Row]:
    plan, now = settings.schedule, datetime.now(UTC)
    if not (plan.night or plan.study or plan.backtest):
        yield "schedule", "next", "ok", "nothing is scheduled"
        return
    from .scheduler import crontabs

    for job, crontab in crontabs(settings).items():
        last = last_due(db, job) or (plan.start or crontab.face(now).date()) - timedelta(1)
        following = crontab.first_after(last)
        late = crontab.face(now) - following > timedelta(hours=plan.overdue_hours)
        yield (
            "schedule",
            f"next {job}",
            "problem" if late else "ok",
            f"{following:%Y-%m-%d %H:%M} {plan.timezone}" + ", overdue" * late,
        )
        failed = db.frame(
            "SELECT error FROM v_scheduled_jobs WHERE job = :job AND due = :due AND status = 'failed'",
            job=job,
            due=last,
        )
        for error in failed["error"]:
            yield "schedule", f"last {job}", "problem", f"failed on {last}: {error}"


def _inputs(inputs: Inputs) -> Iterator[_Row]:
    loaded = inputs.db.frame(
        "SELECT kind, max(created_at) FROM v_load_changes c JOIN v_loads l ON l.load_id = c.load_id GROUP BY kind"
    )
    times = dict(loaded.to_numpy())
    for name, kind in KINDS.items():
        if name not in times:
            yield "input", name, "none", ""
            continue
        newest = ""
        if kind.dated_by == "year" and (year := inputs.read(name)["year"].max()) > 0:
            newest = f"up to {year:.0f}; "
        elif kind.dated_by not in (None, "year"):
            day = inputs.latest_price_date() if name == "prices" else inputs.latest_date(name)
            newest = f"up to {day}, {(date.today() - day).days:,} days ago; " if day else ""
        yield "input", name, "ok", f"{newest}last changed {times[name][:16]} UTC"
