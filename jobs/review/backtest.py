"""Each year's forecasts, made from what was known on the 31 December before it, against what then happened."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...dates import add_years, year_end
from ...errors import InputError
from ...headline import OFFICIAL, horizon_of
from ...models import backtest as scoring
from ...models.valuation.days import years_to
from ...ratings import LETTER_SCALE, NOTCH_SCALE, RatingHistory, Scale, TransitionMatrix
from ...ratings.evidence import with_pd_floor
from ...reports.reviews import FORECAST_CAVEATS
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, find_runs, read_result, store_review, stored_settings
from ..matrices import Matrices, forecast_matrix, in_agency_symbols, model_scale, usable_matrices
from ..night.outcome import Skipped
from ..night.recipe import Recipe
from ..night.running import run_night
from ..night.steps.forecast import Forecast
from ..progress import Progress, quiet
from ..tables import joined
from .past_forecasts import PastForecasts, cycle_rows, realised_shift
from .realised import loss_of_run, unrated_defaults
from .stored import Review, other_builds, recomputed

_LOOK_AHEAD = "The imported TTC matrix has no date, so it, and the PIT matrices derived from it, may look ahead"
_WITHDRAWN_COUNTED = "published rates count withdrawn names, so pd is lowered by the TTC matrix's not-rated share"
_WITHDRAWN_UNKNOWN = "the TTC matrix has no not-rated share: if the rates count withdrawn names, the test is lenient"


@dataclass(frozen=True)
class BacktestPlan:
    """What to test."""

    first_year: int
    last_year: int
    label: str = OFFICIAL
    """Of the runs whose forecasts are tested."""
    initial_auc: float | None = None
    """To test each year's AUC against; None for the first year's."""
    rated_until: date | None = None
    """The day up to which the rating history is complete; None to judge by its last action."""


class _Outcomes(NamedTuple):
    """What happened, in all years."""

    ratings: RatingHistory
    """From which the forecasts' matrices are estimated."""
    history: RatingHistory
    """The same, with the defaults that only arrears or a PD show."""
    notches: RatingHistory
    """That again by notch, where the grades are the agencies' letters."""
    rated_from: date
    """The day of the first rating action."""
    rated_until: date
    """Past this day, that nobody moved says nothing."""
    default_rates: pd.DataFrame


@dataclass(frozen=True)
class _Year:
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    """Its rows of pd_backtest, cycle_backtest, migration_backtest and var_backtest."""
    cohort: pd.DataFrame | None = None
    """With its scores, its year and whether each was downgraded, if anyone was rated at its start."""
    run: Run | None = None
    unscored_because: str | None = None
    looks_ahead: bool = False
    is_part_year: bool = False
    """The ratings end within it."""


def run_backtest(db: Database, settings: Settings, plan: BacktestPlan, progress: Progress = quiet) -> Review:
    """Score each year that has ended, test the years together, and store the tables."""
    inputs = Inputs(db)
    outcomes = _outcomes(inputs, settings, plan.rated_until)
    inputs.hold_prices(year_end(plan.first_year - 1 - settings.years_of_prices), year_end(plan.last_year - 1))
    forecaster = PastForecasts(inputs, settings)
    years = {
        year: _score_year(inputs, settings, outcomes, forecaster, year, plan.label, progress)
        for year in range(plan.first_year, plan.last_year + 1)
    }
    notes = _unscored_notes(years)
    if any(year.is_part_year for year in years.values()):
        notes.append(_part_year_note(outcomes.rated_until))
    tables = joined(year.tables for year in years.values())
    scored = [year.cohort for year in years.values() if year.cohort is not None]
    if not tables and not scored:
        raise InputError("\n".join([f"no year from {plan.first_year} to {plan.last_year} can be scored", *notes]))

    cohorts = pd.concat(scored, ignore_index=True) if scored else None
    if cohorts is not None:
        tables["discrimination"] = scoring.discrimination_table(cohorts, plan.initial_auc)
        tables["downgrade_backtest"] = scoring.downgrade_table(cohorts)
    look_ahead = _LOOK_AHEAD if any(year.looks_ahead for year in years.values()) else None
    tables["backtest_tests"] = _summary_tests(tables, cohorts, outcomes.history.scale, look_ahead)
    backtest_id = store_review(
        db,
        "backtest",
        tables,
        label=plan.label,
        first_year=plan.first_year,
        last_year=plan.last_year,
        last_load_id=inputs.load_id,
    )

    notes.insert(0, f"Backtest {backtest_id}. Every test is in v_backtest_tests and v_pd_backtest.")
    if "pd_backtest" in tables:
        notes += _published_rate_notes(tables["pd_backtest"])
    if look_ahead:
        notes.append(look_ahead)
    if "cycle_backtest" in tables and (tables["cycle_backtest"]["basis"] == "forecast").any():
        notes.append(FORECAST_CAVEATS)
    runs = [year.run for year in years.values() if year.run]
    notes += _horizon_notes(db, runs)
    builds = other_builds(runs)
    if builds:
        notes.append(
            f"Forecasts are tested as they were reported, some by Xtreme Credit {' and '.join(builds)}. "
            "To test this build's, run those year ends again with xtreme backfill --every year."
        )
    return Review(backtest_id, tables, notes)


def _outcomes(inputs: Inputs, settings: Settings, rated_until: date | None) -> _Outcomes:
    scale = model_scale(inputs, settings.scale)
    actions = inputs.read("ratings")
    if actions.empty:
        first, last = date.max, date.min
    else:
        first, last = actions["date"].min().date(), actions["date"].max().date()
    if last.month == 12:  # a history that is complete for the year seldom has an action on its very last day
        last = year_end(last.year)
    ratings = RatingHistory(actions, scale)
    other_defaults = unrated_defaults(inputs, settings, scale.grades[-1])
    every_action = pd.concat([actions, other_defaults]) if len(other_defaults) else actions
    history = RatingHistory(every_action, scale) if len(other_defaults) else ratings
    return _Outcomes(
        ratings=ratings,
        history=history,
        notches=RatingHistory(every_action, NOTCH_SCALE) if scale == LETTER_SCALE else history,
        rated_from=first,
        rated_until=rated_until or last,
        default_rates=inputs.read("default_rates"),
    )


def _score_year(
    inputs: Inputs,
    settings: Settings,
    outcomes: _Outcomes,
    forecaster: PastForecasts,
    year: int,
    label: str,
    progress: Progress,
) -> _Year:
    start, end = year_end(year - 1), year_end(year)
    if end >= date.today():
        return _Year(unscored_because="it has not ended")
    progress(str(year))
    history = outcomes.history
    usable = usable_matrices(inputs, settings, history.scale, start, outcomes.ratings)
    ahead = forecaster.made_at_end_of(year - 1, usable)
    forecasts = _forecast_matrices(usable, ahead, settings.pd_floor)
    watched_until = min(end, outcomes.rated_until)
    cohort = scoring.cohort_of(history, start, max(start, watched_until))
    has_cohort = len(cohort) > 0 and watched_until > start
    is_part_year = has_cohort and watched_until < end
    rates = outcomes.default_rates[outcomes.default_rates["year"] == year]
    published = scoring.published_counts(rates[rates["obligors"] > 0], history.scale)
    if has_cohort and (published.empty or not is_part_year):
        counts = scoring.cohort_counts(cohort)
        pd_rows = _cohort_pd_rows(counts, forecasts, watched_until)
    else:
        counts = published
        pd_rows = _published_pd_rows(counts, forecasts)

    cycle = pd.DataFrame()
    shift = np.nan
    if len(rates) or not is_part_year:
        shift = realised_shift(year, usable, usable_matrices(inputs, settings, history.scale, end, outcomes.ratings))
    seen = _rates_seen(rates, counts if has_cohort and not is_part_year else None, history.scale)
    if forecasts and (len(seen) or not np.isnan(shift)):
        cycle = cycle_rows(forecasts, usable, ahead, seen).assign(realised_shift=shift, year=year)

    without_cohort = _Year(
        tables={"pd_backtest": pd_rows.assign(year=year), "cycle_backtest": cycle},
        unscored_because=_why_unscored(counts, forecasts, outcomes, year, has_cohort),
        looks_ahead=usable.ttc is not None and usable.ttc.source in ("imported", "mapped"),
        is_part_year=is_part_year,
    )
    if is_part_year or not has_cohort:
        return without_cohort

    run = _reported_run(inputs, Recipe(settings, start), label, progress)
    tables = dict(without_cohort.tables)
    forecasts_of_moves = {} if usable.ttc and usable.ttc.source == "pds" else forecasts
    tables["migration_backtest"] = scoring.migration_table(cohort, forecasts_of_moves, history.scale).assign(year=year)
    if run is not None:
        tables["var_backtest"] = _var_rows(inputs.db, run, settings, history, end)
    scored = scoring.with_scores(cohort, forecasts.get("ttc"), _distances(inputs.db, run, settings)).assign(year=year)
    by_notch = scoring.cohort_of(outcomes.notches, start, end)
    scored["downgraded"] = (by_notch["outcome"] > by_notch["rank"]).reindex(scored.index, fill_value=False)
    return replace(without_cohort, tables=tables, cohort=scored, run=run)


def _rates_seen(published: pd.DataFrame, cohort_counts: pd.DataFrame | None, scale: Scale) -> pd.DataFrame:
    """The year's default rates that its shift rests on: the published ones, or else a whole year's cohort's."""
    if len(published) and not in_agency_symbols(published["rating"], scale):
        return published
    if cohort_counts is None:
        return published.head(0)
    grades = np.array(scale.grades)[cohort_counts.index]
    return cohort_counts.assign(rating=grades, default_rate=cohort_counts["defaults"] / cohort_counts["obligors"])


def _forecast_matrices(usable: Matrices, forecast: Forecast | Skipped, pd_floor: float) -> dict[str, TransitionMatrix]:
    if usable.ttc is None:
        return {}
    forecasts = {"ttc": usable.ttc.matrix}
    if usable.latest_pit is not None:
        forecasts["pit"] = usable.latest_pit.matrix.completed_by(usable.ttc.matrix)
    if isinstance(forecast, Forecast):
        forecasts["forecast"] = forecast_matrix(usable.ttc.matrix, forecast.shift, forecast.shift_se).matrix
    return {basis: with_pd_floor(matrix, pd_floor) for basis, matrix in forecasts.items()}


def _why_unscored(
    counts: pd.DataFrame, forecasts: dict[str, TransitionMatrix], outcomes: _Outcomes, year: int, has_cohort: bool
) -> str | None:
    if counts.empty and has_cohort:
        return "every rating was withdrawn"
    if counts.empty and year_end(year - 1) < outcomes.rated_from < year_end(year):
        return f"the ratings begin on {outcomes.rated_from}, after its start"
    if counts.empty:
        return "neither ratings nor default rates with counts cover it"
    if not forecasts:
        return "no matrix was usable at its start"
    return None


def _cohort_pd_rows(counts: pd.DataFrame, forecasts: dict[str, TransitionMatrix], until: date) -> pd.DataFrame:
    year_share = years_to(np.datetime64(until), year_end(until.year - 1)).item()  # as loans are timed
    note = None if until == year_end(until.year) else f"defaults and pd are to {until}, where the ratings end"
    tables = {basis: scoring.calibration_table(counts, matrix, year_share) for basis, matrix in forecasts.items()}
    return _by_basis(tables).assign(note=note)


def _published_pd_rows(counts: pd.DataFrame, forecasts: dict[str, TransitionMatrix]) -> pd.DataFrame:
    withdrawn = forecasts["ttc"].withdrawn if forecasts else None
    note = _WITHDRAWN_COUNTED if withdrawn is not None and withdrawn.any() else _WITHDRAWN_UNKNOWN
    tables = {
        basis: scoring.calibration_table(counts, matrix, withdrawn_share=withdrawn)
        for basis, matrix in forecasts.items()
    }
    return _by_basis(tables).assign(note=note)


def _by_basis(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    by_basis = [rows.assign(basis=basis) for basis, rows in tables.items()]
    return pd.concat(by_basis) if by_basis else pd.DataFrame()


def _reported_run(inputs: Inputs, recipe: Recipe, label: str, progress: Progress) -> Run | None:
    """What was reported for the date. If nothing was, and there is a book or prices, it is run now."""
    db, as_of = inputs.db, recipe.as_of
    if not find_runs(db, as_of=as_of, label=label):
        last_price = inputs.latest_price_date(as_of)
        priced = last_price is not None and last_price > add_years(as_of, -1)
        if not priced and inputs.latest_date("exposures", as_of) is None:
            return None
        run_night(inputs, recipe, label, progress, reuse=True)
    run = find_runs(db, as_of=as_of, label=label)[0]
    if run.book_as_of not in (None, run.as_of):
        raise InputError(f"the runs labelled {label} hold a frozen book, which has no realised loss")
    return run


def _distances(db: Database, run: Run | None, settings: Settings) -> pd.DataFrame:
    """The run's distances to default by obligor. Those that were pruned are computed again."""
    if run is None:
        return pd.DataFrame()
    if run.pruned:
        return recomputed(db, run, settings).get("obligor_distance", pd.DataFrame())
    return read_result(db, "obligor_distance", run.run_id)


def _var_rows(db: Database, run: Run, settings: Settings, history: RatingHistory, end: date) -> pd.DataFrame:
    risk = read_result(db, "portfolio_risk", run.run_id)
    if risk.empty or horizon_of(risk.iloc[0]) != 1:
        return pd.DataFrame()
    loss = loss_of_run(db, run, settings, history, end)
    return scoring.var_table(risk, loss).assign(run_id=run.run_id, as_of=run.as_of, horizon=end)


def _summary_tests(
    tables: dict[str, pd.DataFrame], cohorts: pd.DataFrame | None, scale: Scale, look_ahead: str | None
) -> pd.DataFrame:
    tests: list[scoring.SummaryTest] = []
    if "pd_backtest" in tables:
        tests += scoring.pd_tests(tables["pd_backtest"], look_ahead)
    if cohorts is not None:
        cells = tables.get("migration_backtest", pd.DataFrame(columns=["year"]))
        tests += scoring.stability_tests(cohorts, cells, scale)
    if "var_backtest" in tables:
        tests += scoring.tail_tests(tables["var_backtest"])
    if "cycle_backtest" in tables:
        tests += scoring.cycle_tests(tables["cycle_backtest"])
    return pd.DataFrame(tests)


def _published_rate_notes(pd_backtest: pd.DataFrame) -> list[str]:
    published = pd_backtest[pd_backtest["source"] == "default_rates"]
    return [
        f"{', '.join(map(str, rows['year'].unique()))}: {note}" for note, rows in published.groupby("note", sort=False)
    ]


def _horizon_notes(db: Database, runs: list[Run]) -> list[str]:
    dates = [str(run.as_of) for run in runs if stored_settings(db, run.run_id).get("horizon_years", 1) != 1]
    return [f"VaR is not tested for {', '.join(dates)}: those runs' horizon is not one year"] if dates else []


def _part_year_note(rated_until: date) -> str:
    return (
        f"{rated_until.year}: the ratings end on {rated_until}, so migration, ranking and VaR are not scored. PDs are "
        "scored up to that day, unless default rates with counts cover the whole year. If the history is complete to a "
        "later day, give it with --rated-until."
    )


def _unscored_notes(years: dict[int, _Year]) -> list[str]:
    by_reason = defaultdict(list)
    for number, year in years.items():
        if year.unscored_because:
            by_reason[year.unscored_because].append(str(number))
    return [f"{', '.join(numbers)}: PDs not scored, because {reason}" for reason, numbers in by_reason.items()]
