"""Stored runs beside the outside indicators: what a study correlates, and the night's refresh of it."""

from collections.abc import Mapping
from datetime import date

import numpy as np
import pandas as pd

from ...dates import last_ended_year, year_end
from ...models.study import Indicators, correlate, differences, model_pairs, model_series
from ...models.validation.comparison import FEWEST_PAIRS
from ...ratings import LETTER_SCALE
from ...ratings.master import nearest_grades
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import find_runs, read_runs, store_review
from ..matrices import agency_pds, in_agency_symbols, model_scale, usable_matrices

_EARLIEST_YEAR_END = (12, 29)
"""Month and day. A schedule of weekdays has no run on a 31 December that falls on a weekend."""


def read_series(db: Database, run_ids: Mapping[date, int], settings: Settings) -> pd.DataFrame:
    """Each model's measures on the runs' dates, at the lowest confidence level."""
    obligors = read_runs(db, "concentration", run_ids, dimension="obligor").set_index("as_of")["parts"]
    risk = read_runs(db, "portfolio_risk", run_ids)
    risk = risk[risk["basis"] != "forecast"]  # it exists for the later years only, and is the backtest's to judge
    risk["obligors"] = risk["as_of"].map(obligors)
    distance = read_runs(db, "portfolio_distance", run_ids)
    return model_series(risk, distance, min(settings.confidence))


def read_indicators(
    inputs: Inputs, run_ids: Mapping[date, int], settings: Settings, step: str, until: date | None = None
) -> Indicators:
    """The indicators by step, with each run's exposure by grade to weight those that are given by rating.

    Where those ratings are an agency's beside a master scale, each grade counts as the nearest letter.
    """
    by_grade = read_runs(inputs.db, "group_contributions", run_ids, dimension="grade")
    by_grade = by_grade.drop_duplicates(["as_of", "name"])
    books = {day: book.set_index("name")["exposure"] for day, book in by_grade.groupby("as_of")}
    observations = inputs.read("indicators", until)
    scale = model_scale(inputs, settings.scale)
    if scale.pds and in_agency_symbols(observations["rating"].dropna(), scale):
        letter_pds = agency_pds(usable_matrices(inputs, settings, scale, max(run_ids)))
        letters = np.array(LETTER_SCALE.grades)[nearest_grades(np.array(scale.pds), letter_pds)]
        letter_of_grade = dict(zip(scale.grades, letters, strict=False))
        books = {day: book.groupby(letter_of_grade).sum() for day, book in books.items()}
        scale = LETTER_SCALE
    return Indicators(observations, books, scale, step)


def correlation_tables(
    series: pd.DataFrame, indicators: Indicators, run_ids: Mapping[date, int]
) -> dict[str, pd.DataFrame]:
    """The rows of v_correlations, v_study_differences, v_study_pairs, v_study_series and v_study_runs."""
    return {
        "correlations": correlate(series, indicators),
        "study_differences": differences(series, indicators),
        "study_pairs": model_pairs(series),
        "study_series": pd.concat([series, indicators.series(list(run_ids))]),
        "study_runs": pd.DataFrame({"as_of": list(run_ids), "run_id": list(run_ids.values())}),
    }


def refresh_correlations(db: Database, settings: Settings, label: str, as_of: date) -> None:
    """From the label's stored year ends, and only the years that had ended. Nothing is stored with too few of them."""
    last_year = last_ended_year(as_of)
    run_ids: dict[date, int] = {}
    for run in find_runs(db, label=label, before=date(last_year + 1, 1, 1)):  # newest first
        if (run.as_of.month, run.as_of.day) >= _EARLIEST_YEAR_END:
            run_ids.setdefault(year_end(run.as_of.year), run.run_id)
    if len(run_ids) < FEWEST_PAIRS:
        return
    inputs = Inputs(db)
    series = read_series(db, run_ids, settings)
    indicators = read_indicators(inputs, run_ids, settings, "year", until=year_end(last_year))
    if series.empty or not indicators.names:
        return
    store_review(
        db,
        "study",
        correlation_tables(series, indicators, run_ids),
        kind="refresh",
        step="year",
        label=label,
        first_year=min(run_ids).year,
        last_year=max(run_ids).year,
        last_load_id=inputs.load_id,
    )
