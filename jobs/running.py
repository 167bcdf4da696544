"""One run from its lock to its publication, and many runs in a row."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

import pandas as pd

from ..errors import InputError, XtremeError
from ..models.portfolio import parse_law
from ..models.portfolio.cluster import connected
from ..settings import Settings
from ..store import Database, Inputs, open_database, runs
from ..version import __version__
from .checks import check
from .correlations import refresh_correlations
from .logs import RUN_ID, alert, log, redacted
from .matrices import catalogue
from .night import Night, years_before
from .steps import compute

Progress = Callable[[str], None]
"""Told what is about to be done. It may raise to stop the job."""


class NothingToCompute(InputError):
    """The date has neither ratings nor priced firms."""


def quiet(_: str) -> None:
    """No progress is shown."""


def label_for(book_as_of: date | None, label: str | None) -> str:
    if label is not None and not re.fullmatch(r"\S(.{0,98}\S)?", label):
        raise InputError("a label must have from 1 to 100 characters, with no space at either end")
    return label or (f"frozen-{book_as_of}" if book_as_of else "official")


def reusable_run(night: Night, label: str) -> runs.Run | None:
    """The stored run of this date, if nothing that it rests on has changed."""
    same: dict[str, Any] = {"fingerprint": night.fingerprint(), "book_as_of": night.book_as_of, "version": __version__}
    for run in runs.find_runs(night.inputs.db, as_of=night.as_of, label=label, **same):
        if not night.inputs.changed_since(run.last_load_id, max(night.as_of, night.book_date)):
            return run
    return None


def run_night(night: Night, label: str, progress: Progress = quiet, reuse: bool = False) -> tuple[int, bool]:
    """Compute and publish. Returns the run's id, and whether it is new."""
    db, settings = night.inputs.db, night.settings
    for law in (settings.distribution, *settings.model_risk_laws):
        parse_law(law)
    if not night.inputs.load_id:
        raise InputError(f"nothing has been imported into {db} yet")
    runs.mark_dead_runs(db)
    with runs.date_lock(db, night.as_of, label) as still_held:
        if reuse and (stored := reusable_run(night, label)):
            return stored.run_id, False
        facts = {"as_of": night.as_of, "label": label, "book_as_of": night.book_as_of, "seed": settings.seed}
        run_id = runs.begin_run(
            db, night.recipe(), **facts, last_load_id=night.inputs.load_id, fingerprint=night.fingerprint()
        )
        token = RUN_ID.set(run_id)
        try:
            _compute_and_publish(night, label, run_id, progress, still_held)
        except BaseException as error:
            text = redacted(str(error) if isinstance(error, XtremeError) else repr(error))
            with suppress(XtremeError):  # if this cannot be stored either, the next job marks the run as dead
                runs.end_run(db, run_id, _records(night), text)
            log.debug("Failed: %s", text)
            alert(settings, "failure", f"Run {run_id} of {night.as_of} failed: {text}", as_of=night.as_of, label=label)
            error.add_note("alerted")
            raise
        finally:
            RUN_ID.reset(token)
    return run_id, True


def run_date(
    db: Database,
    settings: Settings,
    as_of: date,
    book_as_of: date | None,
    label: str | None,
    progress: Progress = quiet,
) -> int:
    """A night on the latest inputs, and then the correlations that its year ends give."""
    label = label_for(book_as_of, label)
    run_id, _ = run_night(Night(Inputs(db), settings, as_of, book_as_of), label, progress)
    refresh_correlations(db, settings, label, as_of)
    return run_id


def _compute_and_publish(
    night: Night, label: str, run_id: int, progress: Progress, still_held: Callable[[], None]
) -> None:
    def before(step: str) -> None:
        still_held()
        log.debug("%s %s: %s", label, night.as_of, step)
        progress(f"{night.as_of} {step.replace('_', ' ')}")

    compute(night, before=before)
    if not {"ratings", "obligor_distance"} & set(night.results):
        lacks = "".join(f"\n  {step} {detail}" for step, _, _, detail in night.steps[:4] if detail)
        raise NothingToCompute(f"nothing can be computed for {night.as_of}:{lacks}")
    check(night, label)
    before("storing")
    if night.usable:
        runs.catalogue_matrices(night.inputs.db, catalogue(night.usable.values()), night.inputs.load_id)
    runs.end_run(night.inputs.db, run_id, night.results | _records(night))
    log.debug("Published")
    if breaches := [detail for severity, _, detail in night.findings if severity == "breach"]:
        alert(night.settings, "breach", f"{night.as_of}: {'; '.join(breaches)}", as_of=night.as_of, label=label)


def _records(night: Night) -> dict[str, pd.DataFrame]:
    steps = pd.DataFrame(night.steps, columns=["step", "status", "seconds", "detail"])
    findings = pd.DataFrame(night.findings, columns=["severity", "finding", "detail"])
    return {"run_steps": steps.reset_index(names="position"), "findings": findings.reset_index(names="position")}


def step_ends(first: date, last: date, every: str) -> list[date]:
    """The last day of each day, weekday, month, quarter or year that ends within the span."""
    frequency = {"day": "D", "weekday": "B", "month": "ME", "quarter": "QE", "year": "YE"}[every]
    days = [stamp.date() for stamp in pd.date_range(first, last, freq=frequency)]
    if not days:
        raise InputError(f"no {every} ends from {first} to {last}")
    if days[-1] > date.today():
        raise InputError(f"{days[-1]} has not come yet")
    return days


def run_dates(
    template: Night, days: Sequence[date], label: str, progress: Progress = quiet
) -> dict[date, tuple[int, bool]]:
    """Run each date in order, unless its stored run is still good. So a job that was stopped resumes where it was.

    A date before the inputs begin is left out.
    """
    found = {}
    for day in days:
        start = years_before(day, template.settings.benchmark_years)
        if not template.inputs.holds(start, day):
            template.inputs.hold_prices(start, min(days[-1], years_before(day, -15)), keep=True)
        night = Night(template.inputs, template.settings, day, template.book_as_of, sample=template.sample)
        with suppress(NothingToCompute):
            found[day] = run_night(night, label, progress, reuse=True)
    return found


def _run_on_worker(
    day: date, settings: Settings, load_id: int, book_as_of: date | None, label: str
) -> tuple[int, bool]:
    with open_database(settings.db) as db:
        return run_night(Night(Inputs(db, load_id), settings, day, book_as_of), label, reuse=True)


def backfill(
    db: Database,
    settings: Settings,
    days: Sequence[date],
    book_as_of: date | None,
    label: str,
    progress: Progress = quiet,
) -> dict[date, tuple[int, bool]]:
    inputs = Inputs(db)
    if settings.cluster is None:
        return run_dates(Night(inputs, settings, days[0], book_as_of), days, label, progress)
    if db.path:
        raise InputError("a backfill on a cluster needs PostgreSQL, since workers cannot share a SQLite file")
    with connected(settings.cluster) as client:
        shared = (settings.changed(cluster=None), inputs.load_id, book_as_of, label)
        futures = {day: client.submit(_run_on_worker, day, *shared, pure=False, retries=1) for day in days}
        found = {}
        for day, future in futures.items():
            progress(str(day))
            with suppress(NothingToCompute):
                found[day] = future.result()
        return found


def chosen_run(db: Database, as_of: date | None, label: str | None) -> runs.Run:
    """The latest run that matches. With no label, an official one comes first and a stress never."""
    wanted: dict[str, Any] = {"as_of": as_of} if as_of else {}
    found = runs.find_runs(db, limit=1, label=label or "official", **wanted)
    if not found and label is None:
        found = runs.find_runs(db, **wanted)
        found = [run for run in found if "stress" not in runs.stored_settings(db, run.run_id)]
    if not found:
        raise InputError(
            f"there is no successful run{f' of {as_of}' * bool(as_of)}{f' labelled {label}' * bool(label)}; see v_runs"
        )
    return found[0]
