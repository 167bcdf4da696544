"""Matrices for an analyst, from what is stored. Nothing is written."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...dates import last_ended_year
from ...errors import InputError
from ...headline import NO_NAME
from ...ratings import RatingHistory, cycle_index, estimate_matrix, mobility, pluto_tasche
from ...ratings.evidence import unfinished_year
from ...ratings.symbols import standard_agency
from ...ratings.tally import Estimator
from ...settings import Settings
from ...store import Inputs, open_database
from ..matrices import Sourced, model_scale, usable_matrices


@dataclass(frozen=True)
class HistoryChoice:
    """Which of the stored ratings to estimate from. None means every whole year, and the composite of all agencies."""

    first_year: int | None = None
    last_year: int | None = None
    agency: str | None = None


@dataclass(frozen=True)
class EstimatePlan:
    """Which matrices to estimate, and how."""

    estimator: Estimator = "cohort"
    yearly: bool = False
    """One matrix a year, and not one for all years pooled."""
    by_sector: bool = False
    bootstrap: int = 0
    """Resamples of obligors, for intervals at this confidence."""
    confidence: float = 0.95


class _Sample(NamedTuple):
    history: RatingHistory
    years: range
    sectors: pd.Series


def stored_matrix(settings: Settings, year: int | None, today: date) -> Sourced:
    """The year's PIT matrix as a run would take it, or with no year the TTC matrix."""
    ttc, pit_by_year = _usable(settings, today)
    if year is None:
        return ttc
    if year not in pit_by_year:
        raise InputError(f"there is no PIT matrix for {year}; there are: {sorted(pit_by_year) or 'none'}")
    return pit_by_year[year]


def cycle_table(settings: Settings, today: date) -> pd.DataFrame:
    """For each year with a PIT matrix: its source, its cycle index against the TTC matrix, and its mobility."""
    ttc, pit_by_year = _usable(settings, today)
    rows = []
    for year in sorted(pit_by_year):
        pit = pit_by_year[year].matrix
        rows.append(
            (year, pit_by_year[year].source, cycle_index(pit, ttc.matrix), mobility(pit.completed_by(ttc.matrix)))
        )
    return pd.DataFrame(rows, columns=["year", "source", "cycle_index", "mobility"])


def estimates(settings: Settings, choice: HistoryChoice, plan: EstimatePlan) -> pd.DataFrame:
    """One row a cell of each matrix, without the rows of grades that nobody held."""
    history, years, sectors = _sample(settings, choice)
    spans = [range(year, year + 1) for year in years] if plan.yearly else [years]
    groups = {"all": None}
    if plan.by_sector:
        sector_of = sectors.reindex(history.obligors).fillna(NO_NAME)
        groups = dict(history.obligors.groupby(sector_of.to_numpy()))

    tables = []
    for span in spans:
        for sector, members in groups.items():
            found = estimate_matrix(
                history,
                span[0],
                span[-1],
                estimator=plan.estimator,
                obligors=members,
                bootstrap=plan.bootstrap,
                confidence=plan.confidence,
                seed=settings.seed,
            )
            cells = found.to_frame().query("obligors > 0")
            labelled = cells.assign(first_year=span[0], last_year=span[-1], sector=sector)
            tables.append(labelled[["first_year", "last_year", "sector", *cells.columns]])
    if all(table.empty for table in tables):
        raise InputError(f"no obligor held a grade from {years[0]} to {years[-1]}")
    return pd.concat(tables, ignore_index=True)


def low_default_bounds(
    settings: Settings, choice: HistoryChoice, confidence: float, correlation: float
) -> pd.DataFrame:
    """Pluto and Tasche's bounds on each grade's PD, from the pooled cohorts, in which an obligor counts each year."""
    history, years, _ = _sample(settings, choice)
    counts = estimate_matrix(history, years[0], years[-1]).counts[:-1].astype(np.int64)
    obligors = counts.sum(axis=1)
    defaults = counts[:, -1]
    bounds = pluto_tasche(obligors, defaults, confidence, correlation)
    grades = history.scale.grades[:-1]
    return pd.DataFrame({"grade": grades, "obligors": obligors, "defaults": defaults, "pd_bound": bounds})


def _usable(settings: Settings, today: date) -> tuple[Sourced, Mapping[int, Sourced]]:
    """The TTC matrix, and the PIT ones by year."""
    with open_database(settings.db) as db:
        inputs = Inputs(db)
        found = usable_matrices(inputs, settings, model_scale(inputs, settings.scale), today)
    if found.ttc is None:
        raise InputError("there is no matrix: import one, or a rating history")
    return found.ttc, found.pit


def _sample(settings: Settings, choice: HistoryChoice) -> _Sample:
    with open_database(settings.db) as db:
        inputs = Inputs(db)
        actions = inputs.read("ratings")
        scale = model_scale(inputs, settings.scale)
        sectors = inputs.read("obligors").set_index("obligor_id")["sector"]
    if choice.agency is not None:
        agencies = actions["agency"].fillna("").map(standard_agency)
        actions = actions[agencies == standard_agency(choice.agency)]
    if actions.empty:
        by_agency = f" by {choice.agency}" if choice.agency else ""
        raise InputError(f"there are no ratings{by_agency}; import some first")

    last_action = actions["date"].max().date()
    first_year = choice.first_year or actions["date"].min().year + 1
    last_year = choice.last_year or max(last_ended_year(last_action), first_year)
    if not first_year <= last_year <= min(last_action.year, last_ended_year(date.today())):
        raise InputError(f"the years must rise, and lie within the history, which ends on {last_action}")
    history = RatingHistory(actions, scale)
    if last_year == unfinished_year(history, date.today()):
        raise InputError(
            f"the history ends on {last_action}, so {last_year} is a part year and would understate every move; "
            "end with an earlier year"
        )
    return _Sample(history, range(first_year, last_year + 1), sectors)
