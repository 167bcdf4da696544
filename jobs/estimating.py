"""Matrices for an analyst, from what is stored."""

from datetime import date

import numpy as np
import pandas as pd

from ..errors import InputError
from ..ratings import RatingHistory, cycle_index, estimate_matrix, mobility, pluto_tasche
from ..ratings.estimators import Estimator
from ..ratings.symbols import standard_agency
from ..settings import Settings
from ..store import Inputs, open_database
from .matrices import Matrices, Sourced, last_ended_year, model_scale, usable_matrices


def _usable(settings: Settings, today: date) -> Matrices:
    with open_database(settings.db) as db:
        inputs = Inputs(db)
        found = usable_matrices(inputs, settings, model_scale(inputs, settings.scale), today)
    if not found:
        raise InputError("there is no matrix: import one, or a rating history")
    return found


def stored_matrix(settings: Settings, year: int | None, today: date) -> Sourced:
    found = _usable(settings, today)
    if year not in found:
        raise InputError(f"there is no PIT matrix for {year}; there are: {sorted(filter(None, found)) or 'none'}")
    return found[year]


def cycle_table(settings: Settings, today: date) -> pd.DataFrame:
    found = _usable(settings, today)
    rows = [
        (
            year,
            each.source,
            cycle_index(each.matrix, found[None].matrix),
            mobility(each.matrix.completed_by(found[None].matrix)),
        )
        for year, each in found.items()
        if year
    ]
    return pd.DataFrame(sorted(rows), columns=["year", "source", "cycle_index", "mobility"])


def _history(
    settings: Settings, first: int | None, last: int | None, agency: str | None
) -> tuple[RatingHistory, range, pd.Series]:
    with open_database(settings.db) as db:
        inputs = Inputs(db)
        actions, scale = inputs.read("ratings"), model_scale(inputs, settings.scale)
        sectors = inputs.read("obligors").set_index("obligor_id")["sector"]
    if agency is not None:
        actions = actions[actions["agency"].fillna("").map(standard_agency) == standard_agency(agency)]
    if actions.empty:
        raise InputError(f"there are no ratings{f' by {agency}' * bool(agency)}; import some first")
    first = first or actions["date"].min().year + 1
    years = range(first, (last or max(last_ended_year(actions["date"].max().date()), first)) + 1)
    if not years or years[-1] > min(actions["date"].max().year, last_ended_year(date.today())):
        raise InputError(
            f"the years must rise, and lie within the history, which ends on {actions['date'].max():%Y-%m-%d}"
        )
    return RatingHistory(actions, scale), years, sectors


def estimates(
    settings: Settings, first: int | None, last: int | None, estimator: Estimator, yearly: bool, by_sector: bool,
    agency: str | None, bootstrap: int, confidence: float,
) -> pd.DataFrame:  # fmt: skip
    """One row a cell, without the rows of grades that nobody held."""
    history, years, sectors = _history(settings, first, last, agency)
    groups = (
        dict(history.obligors.groupby(sectors.reindex(history.obligors).fillna("(none)").to_numpy()))
        if by_sector
        else {"all": None}
    )
    tables = []
    for start, end in [(year, year) for year in years] if yearly else [(years[0], years[-1])]:
        for sector, members in groups.items():
            found = estimate_matrix(
                history,
                start,
                end,
                estimator=estimator,
                obligors=members,
                bootstrap=bootstrap,
                confidence=confidence,
                seed=settings.seed,
            )
            cells = found.to_frame().query("obligors > 0")
            tables.append(
                cells.assign(first_year=start, last_year=end, sector=sector)[
                    ["first_year", "last_year", "sector", *cells]
                ]
            )
    if not any(map(len, tables)):
        raise InputError(f"no obligor held a grade from {years[0]} to {years[-1]}")
    return pd.concat(tables, ignore_index=True)


def low_default_bounds(
    settings: Settings, first: int | None, last: int | None, agency: str | None, confidence: float, correlation: float
) -> pd.DataFrame:
    """From the pooled cohorts, in which each obligor-year counts as one obligor."""
    history, years, _ = _history(settings, first, last, agency)
    counts = estimate_matrix(history, years[0], years[-1]).counts[:-1].astype(np.int64)
    table = pd.DataFrame(
        {"grade": history.scale.grades[:-1], "obligors": counts.sum(axis=1), "defaults": counts[:, -1]}
    )
    return table.assign(pd_bound=pluto_tasche(table["obligors"], table["defaults"], confidence, correlation))
