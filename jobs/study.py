"""The study: every model over many dates and named periods, set against the indicators."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import pandas as pd

from ..errors import InputError
from ..settings import Settings
from ..store import Database, Inputs
from ..store.runs import read_result, read_runs, store_review
from . import periods as tables
from .correlations import Indicators, correlate, model_series
from .matrices import model_scale
from .night import Night, years_before
from .running import Progress, label_for, quiet, run_dates, step_ends
from .steps import INGREDIENTS, asset_values, compute, distance_to_default, revaluation, transition_risk

_SUMMARIES = ("portfolio_risk", "portfolio_distance", "concentration")


@dataclass(frozen=True)
class Study:
    study_id: int
    label: str
    computed: int
    reused: int
    tables: dict[str, pd.DataFrame]
    notes: list[str]


def run_study(
    db: Database,
    settings: Settings,
    first_year: int,
    last_year: int,
    *,
    book_as_of: date | None = None,
    periods: Mapping[str, tuple[int, int]] | None = None,
    step: str = "year",
    constant_sample: bool = False,
    label: str | None = None,
    progress: Progress = quiet,
) -> Study:
    periods, inputs = dict(periods or {}), Inputs(db)
    days = step_ends(date(first_year, 1, 1), date(last_year, 12, 31), step)
    for name, (first, last) in periods.items():
        if not first_year <= first <= last <= last_year or name.isdigit():
            raise InputError(
                f"period {name} must lie within {first_year} to {last_year}, and have a name that is no year"
            )
    span = (date(first_year - 1, 12, 31), days[-1])
    inputs.hold_prices(years_before(days[0], settings.benchmark_years), days[-1], keep=True)

    def pooled(first: int, last: int, sample: tuple[str, ...] | None = None) -> Night:
        return Night(
            inputs, settings, date(last, 12, 31), book_as_of, sample=sample, pooled_from=first, benchmark_span=span
        )

    sample = None
    if constant_sample:
        if not periods:
            raise InputError("a constant sample is of the firms that every period has, so give some with --period")
        fitted = [compute(pooled(*years), [asset_values]).firms for years in periods.values()]
        sample = tuple(sorted(set.intersection(*(set(firms.table.index) if firms else set() for firms in fitted))))
        if not sample:
            raise InputError("no firm has a year of prices and a balance sheet in every period")
    label = label_for(book_as_of, label) + "-constant" * (constant_sample and label is None)
    done = run_dates(Night(inputs, settings, days[0], book_as_of, sample=sample), days, label, progress)
    run_ids = {day: run_id for day, (run_id, _) in done.items()}
    empty, days = len(days) - len(done), list(done)

    series = model_series(db, run_ids, min(settings.confidence))
    if series.empty:
        raise InputError(
            f"no model could be computed from {first_year} to {last_year}; v_run_steps says what each lacked"
        )
    indicators = Indicators(inputs, model_scale(inputs, settings.scale), run_ids, step, None)
    found: dict[str, list[pd.DataFrame]] = {name: [] for name in tables.NAMES}
    for day in (day for day in days if day.month == 12):
        results = {name: read_result(db, name, run_ids[day]) for name in _SUMMARIES}
        found["study_measures"].append(tables.measures(results, settings, str(day.year), day.year, day.year))
    for name, (first, last) in periods.items():
        steps = (*INGREDIENTS, distance_to_default, revaluation, transition_risk)
        night = compute(pooled(first, last, sample), steps, progress)
        found["study_measures"].append(tables.measures(night.results, settings, name, first, last))
        within = series[[first <= day.year <= last for day in series["as_of"]]]
        found["period_correlations"] += [correlate(within, indicators).assign(period=name)] if len(within) else []
        for table, rows in tables.market_tables(night, name).items():
            found[table].append(rows)
    frames = {name: pd.concat(parts, ignore_index=True) for name, parts in found.items() if parts}
    if "study_sectors" in frames:
        frames["study_sectors"], frames["study_rank_tests"] = tables.ranked(frames["study_sectors"])
    frames["correlations"] = correlate(series, indicators)
    frames["study_series"] = pd.concat([series, indicators.frame(days)])
    frames["study_runs"] = pd.DataFrame({"as_of": days, "run_id": list(run_ids.values())})
    facts = {"label": label, "first_year": first_year, "last_year": last_year, "last_load_id": inputs.load_id}
    computed = sum(new for _, new in done.values())
    study_id = store_review(db, "study", frames, kind="study", step=step, **facts)
    skipped = read_runs(db, "run_steps", run_ids, status="skipped").groupby("step", sort=False)
    notes = [f"Skipped on {len(rows)} of {len(days)} dates: {name} {rows['detail'].iloc[-1]}" for name, rows in skipped]
    notes += [f"{empty} dates have neither ratings nor priced firms, and are left out."] * (empty > 0)
    notes += ["There are no indicators to correlate with; import some."] * (not indicators.names)
    return Study(study_id, label, computed, len(days) - computed, frames, notes)
