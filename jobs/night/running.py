"""One run, from its lock to its publication."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ...builds import this_build
from ...by_exposure import ResultRows
from ...errors import InputError, XtremeError
from ...memory import release_all_freed_memory
from ...models.allowances import Allowances
from ...models.portfolio import parse_law
from ...settings import Settings
from ...store import Database, Inputs, runs
from ...store.run_register import date_lock, mark_dead_runs
from ..findings import Finding
from ..logs import RUN_ID, alert, error_text, run_log
from ..matrices import Matrices, catalogue
from ..progress import Progress, quiet
from .checks import check_night, refuse_if_blocked
from .cycle import with_known_signals
from .flow import compute_night
from .indicators import refresh_correlations
from .journal import Journal
from .labels import label_for
from .memory import refuse_if_too_large
from .movement import LastMeasured, nightly_movement
from .reading import read_night
from .recipe import Recipe
from .steps.allowances import RunAllowances
from .steps.transition import Risk

ALERTED = "alerted"
"""The note on an error that has been posted to the webhook, so that it is not posted again."""


class NothingToCompute(InputError):
    """The date has neither ratings nor priced firms."""


class Published(NamedTuple):
    """A successful run."""

    run_id: int
    computed: bool
    """False if a stored run served."""


class _Results(NamedTuple):
    tables: dict[str, ResultRows]
    pool: str | None
    usable_matrices: Matrices
    allowances: Allowances | None


def run_and_refresh(db: Database, recipe: Recipe, label: str | None, progress: Progress = quiet) -> int:
    """A night on the latest inputs, and then the correlations that its label's year ends give. Returns the run's id."""
    label = label_for(recipe.book_as_of, label)
    published = run_night(Inputs(db), recipe, label, progress)
    refresh_correlations(db, recipe.settings, label, recipe.as_of)
    return published.run_id


def run_night(
    inputs: Inputs,
    recipe: Recipe,
    label: str,
    progress: Progress = quiet,
    *,
    reuse: bool = False,
    findings: Sequence[Finding] = (),
    last_measured: LastMeasured | None = None,
) -> Published:
    """Compute, check and publish one date. A failure is stored and posted, and leaves no result.

    With ``reuse``, a stored run serves if it would come out the same. ``findings`` are stored before the night's own.
    A job of many dates passes one ``last_measured`` to them all.
    """
    last_measured = last_measured or LastMeasured()
    db, settings = inputs.db, recipe.settings
    _refuse_bad_settings(settings)
    if not inputs.load_id:
        raise InputError(f"nothing has been imported into {db} yet")
    mark_dead_runs(db)
    with date_lock(db, recipe.as_of, label) as check_lock:
        stored = reusable_run(inputs, recipe, label) if reuse else None
        if stored is not None:
            return Published(stored.run_id, computed=False)

        def before_step(step: str) -> None:
            check_lock()
            run_log.debug("%s %s: %s", label, recipe.as_of, step)
            progress(f"{recipe.as_of} {step.replace('_', ' ')}")

        journal = Journal(before_step, findings)
        run_id = _begin(inputs, recipe, label)
        token = RUN_ID.set(run_id)
        try:
            run_log.info("Computing %s (%s)", recipe.as_of, label)
            results = _checked_results(inputs, recipe, label, journal, last_measured)
            before_step("storing")
            _publish(inputs, run_id, results, journal)
            last_measured.run_id, last_measured.allowances = run_id, results.allowances
            _alert_breaches(recipe, label, journal.findings)
        except BaseException as error:
            text = error_text(error)
            with suppress(XtremeError):  # if this cannot be stored either, the next job marks the run as dead
                runs.end_run(db, run_id, journal.tables(), text)
            run_log.info("Failed: %s", text)
            alert(
                settings, "failure", f"Run {run_id} of {recipe.as_of} failed: {text}", as_of=recipe.as_of, label=label
            )
            error.add_note(ALERTED)
            raise
        finally:
            RUN_ID.reset(token)
    return Published(run_id, computed=True)


def _refuse_bad_settings(settings: Settings) -> None:
    """Before any work is done, and not in the step that first uses them."""
    for law in (settings.distribution, *settings.model_risk_laws):
        parse_law(law)
    if "large_exposure" in settings.checks.block and settings.tier1_capital is None:
        raise InputError("checks.block names large_exposure, which cannot be checked without the setting tier1_capital")


def reusable_run(inputs: Inputs, recipe: Recipe, label: str) -> runs.Run | None:
    """The date's stored run, if this build made it by this recipe, and nothing that it could see has changed."""
    build = this_build()
    same = runs.find_runs(
        inputs.db,
        as_of=recipe.as_of,
        label=label,
        book_as_of=recipe.book_as_of,
        fingerprint=recipe.fingerprint(),
        build=build.id,
        libraries=build.libraries,
    )
    if same and not inputs.changed_since(same[0].last_load_id, until=max(recipe.as_of, recipe.book_date)):
        return same[0]
    return None


def _begin(inputs: Inputs, recipe: Recipe, label: str) -> int:
    return runs.begin_run(
        inputs.db,
        recipe.as_settings(),
        as_of=recipe.as_of,
        label=label,
        book_as_of=recipe.book_as_of,
        seed=recipe.settings.seed,
        last_load_id=inputs.load_id,
        fingerprint=recipe.fingerprint(),
    )


def _checked_results(
    inputs: Inputs, recipe: Recipe, label: str, journal: Journal, last_measured: LastMeasured
) -> _Results:
    refuse_if_too_large(inputs, recipe)
    given = read_night(inputs, recipe)
    given = replace(given, cycle=with_known_signals(given.cycle, inputs, recipe))
    night = compute_night(given, inputs.price_batches, recipe.settings, journal)
    tables = night.tables()
    if "ratings" not in tables and "obligor_distance" not in tables:
        raise NothingToCompute("\n  ".join([f"nothing can be computed for {recipe.as_of}:", *night.lacking_inputs()]))
    journal.findings += check_night(inputs, given, night, recipe.settings, label)
    refuse_if_blocked(journal.findings, recipe.settings.checks)
    pool = night.risk.condensed.to_json() if isinstance(night.risk, Risk) and night.risk.condensed else None
    if not isinstance(night.provided, RunAllowances):
        return _Results(tables, pool, given.usable_matrices, allowances=None)
    allowances, usable_matrices, currency = night.provided.allowances, given.usable_matrices, given.book.rates.base
    del given, night  # the movement reads a second book, which needs the room
    release_all_freed_memory()
    try:
        tables["allowance_movements"] = nightly_movement(inputs.db, label, allowances, recipe, currency, last_measured)
    except InputError as error:
        journal.findings.append(Finding("note", "no_movement", f"The allowance's movement cannot be given: {error}"))
    return _Results(tables, pool, usable_matrices, allowances)


def _publish(inputs: Inputs, run_id: int, results: _Results, journal: Journal) -> None:
    ttc = results.usable_matrices.ttc
    if ttc and ttc.matrix.observed[:-1].any():
        runs.catalogue_matrices(inputs.db, catalogue(results.usable_matrices), inputs.load_id)
    runs.end_run(inputs.db, run_id, results.tables | journal.tables(), pool=results.pool)
    run_log.info("Published")


def _alert_breaches(recipe: Recipe, label: str, findings: list[Finding]) -> None:
    breaches = [finding.detail for finding in findings if finding.severity == "breach"]
    if breaches:
        alert(recipe.settings, "breach", f"{recipe.as_of}: {'; '.join(breaches)}", as_of=recipe.as_of, label=label)
