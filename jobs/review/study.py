"""The study: every model over many dates and named periods, set against the indicators."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import pandas as pd

from ...dates import add_years, year_end
from ...errors import InputError
from ...headline import DISTANCE_METHOD, DISTANCE_MODEL
from ...models.study import Indicators, correlate, influence, rank_sectors, rank_tests
from ...reports.summary import skipped_text
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import find_runs, read_result, read_runs, store_review
from ...wording import counted
from ..night.backfill import run_or_reuse_dates, step_ends
from ..night.given import NightInputs, Span
from ..night.indicators import correlation_tables, read_indicators, read_series
from ..night.labels import label_for
from ..night.reading import read_night
from ..night.recipe import Recipe
from ..night.running import Published
from ..progress import Progress, quiet
from ..tables import joined
from .periods import Period, fitted_firms, measure_tables, period_tables, pooled
from .stored import Review

_STEPS_NOT_STUDIED = ("market_signals", "cycle_forecast", "scenario_paths", "credit_allowances", "projections")
_SUMMARIES = ("portfolio_risk", "portfolio_distance", "concentration")


@dataclass(frozen=True)
class StudyPlan:
    """What to study."""

    first_year: int
    last_year: int
    step: str = "year"
    """A run is made at the end of every year, quarter or month."""
    periods: tuple[Period, ...] = ()
    book_as_of: date | None = None
    constant_sample: bool = False
    """Fit only the firms that every period can fit."""
    label: str | None = None

    def __post_init__(self) -> None:
        for name, first, last in self.periods:
            if not self.first_year <= first <= last <= self.last_year or name.isdigit():
                raise InputError(
                    f"period {name} must lie within {self.first_year} to {self.last_year}, "
                    "and have a name that is no year"
                )
        if self.constant_sample and not self.periods:
            raise InputError("a constant sample is of the firms that every period has, so give some with --period")

    @property
    def run_label(self) -> str:
        """The label of its runs. Those on a constant sample get one of their own."""
        label = label_for(self.book_as_of, self.label)
        return f"{label}-constant" if self.constant_sample and self.label is None else label


def run_study(db: Database, settings: Settings, plan: StudyPlan, progress: Progress = quiet) -> Review:
    """Run or reuse each date, pool each period, correlate it all with the indicators, and store the tables."""
    inputs = Inputs(db)
    days = step_ends(date(plan.first_year, 1, 1), year_end(plan.last_year), plan.step)
    inputs.hold_prices(add_years(days[0], -settings.years_of_prices), days[-1])
    sample = _constant_sample(inputs, settings, plan) if plan.constant_sample else None
    recipes = [Recipe(settings, day, plan.book_as_of, sample=sample) for day in days]
    runs = run_or_reuse_dates(inputs, recipes, plan.run_label, progress)
    run_ids = {day: run.run_id for day, run in runs.items()}

    series = read_series(db, run_ids, settings)
    if series.empty:
        raise InputError(
            f"no model could be computed from {plan.first_year} to {plan.last_year}; v_run_steps says what each lacked"
        )
    indicators = read_indicators(inputs, run_ids, settings, plan.step)
    parts = [_year_tables(db, run_id, day.year, settings) for day, run_id in run_ids.items() if day.month == 12]
    for period in plan.periods:
        progress(f"period {period.name}")
        given = _pooled_inputs(inputs, settings, plan, period, sample)
        parts.append(period_tables(given, inputs.price_batches, period, settings))
        parts.append(_period_correlations(series, indicators, period))
    tables = joined(parts) | correlation_tables(series, indicators, run_ids)
    pruned = {run.run_id for run in find_runs(db, latest=False, pruned=1)} & set(run_ids.values())
    if not pruned:
        firms = read_runs(db, "obligor_distance", run_ids, model=DISTANCE_MODEL, method=DISTANCE_METHOD)
        tables["study_influence"] = influence(firms, indicators)
    if "study_sectors" in tables:
        tables["study_rank_tests"] = rank_tests(tables["study_sectors"])
        tables["study_sectors"] = rank_sectors(tables["study_sectors"])

    study_id = store_review(
        db,
        "study",
        tables,
        kind="study",
        step=plan.step,
        label=plan.run_label,
        first_year=plan.first_year,
        last_year=plan.last_year,
        last_load_id=inputs.load_id,
    )
    computed = sum(run.computed for run in runs.values())
    reused = len(runs) - computed
    notes = [
        f"Study {study_id} ({plan.run_label}): {counted(computed, 'run')} computed and {reused} reused.",
        "The historical and Monte Carlo VaR and CVaR are indices for comparing years; only the copula's is a quantile.",
        *_gaps(db, runs, len(days), indicators),
    ]
    if pruned:
        notes.append(
            f"{counted(len(pruned), 'run was', 'runs were')} pruned, so the firms' influence is not shown; "
            "another --label computes them anew."
        )
    return Review(study_id, tables, notes)


def _pooled_inputs(
    inputs: Inputs, settings: Settings, plan: StudyPlan, period: Period, sample: tuple[str, ...] | None = None
) -> NightInputs:
    """Xtreme-Q's benchmark is the study's whole span, as it is in the paper."""
    last_night = read_night(inputs, Recipe(settings, year_end(period.last_year), plan.book_as_of, sample=sample))
    return pooled(last_night, period, Span(year_end(plan.first_year - 1), year_end(plan.last_year)))


def _constant_sample(inputs: Inputs, settings: Settings, plan: StudyPlan) -> tuple[str, ...]:
    fitted = [
        fitted_firms(_pooled_inputs(inputs, settings, plan, period), inputs.price_batches, settings)
        for period in plan.periods
    ]
    in_every_period = set.intersection(*fitted)
    if not in_every_period:
        raise InputError("no firm has a year of prices and a balance sheet in every period")
    return tuple(sorted(in_every_period))


def _year_tables(db: Database, run_id: int, year: int, settings: Settings) -> dict[str, pd.DataFrame]:
    results = {name: read_result(db, name, run_id) for name in _SUMMARIES}
    return measure_tables(results, Period(str(year), year, year), settings)


def _period_correlations(series: pd.DataFrame, indicators: Indicators, period: Period) -> dict[str, pd.DataFrame]:
    within = series[[period.first_year <= day.year <= period.last_year for day in series["as_of"]]]
    if within.empty:
        return {}
    return {"period_correlations": correlate(within, indicators).assign(period=period.name)}


def _gaps(db: Database, runs: Mapping[date, Published], dates_asked: int, indicators: Indicators) -> list[str]:
    """What the study had to do without."""
    skipped = read_runs(db, "run_steps", {day: run.run_id for day, run in runs.items()}, status="skipped")
    skipped = skipped[~skipped["step"].isin(_STEPS_NOT_STUDIED)]
    notes = [
        f"Skipped on {len(rows)} of {counted(len(runs), 'date')}: {skipped_text(step, rows['detail'].iloc[-1])}"
        for step, rows in skipped.groupby("step", sort=False)
    ]
    if len(runs) < dates_asked:
        notes.append(f"Left out, with neither ratings nor priced firms: {counted(dates_asked - len(runs), 'date')}.")
    if not indicators.names:
        notes.append("There are no indicators to correlate with; import some.")
    return notes
