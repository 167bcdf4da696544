"""The book's path under each scenario."""

from dataclasses import dataclass

import pandas as pd

from ....models.allowances import project
from ....models.book.conventions import LONGEST_PROJECTION
from ....settings import MethodSettings
from ..outcome import Outcome, Skipped
from .allowances import RunAllowances
from .scenarios import Scenarios


@dataclass(frozen=True, eq=False)
class Projections(Outcome):
    """Year by year."""

    v_projections: pd.DataFrame
    v_projected_grades: pd.DataFrame


def projections(
    provided: RunAllowances | Skipped, scenarios: Scenarios | Skipped, settings: MethodSettings
) -> Projections | Skipped:
    """Over projection_years, or else the longest scenario's whole years."""
    if isinstance(scenarios, Skipped) or not scenarios.paths:
        return Skipped(lacks="a scenario that can be used")
    if isinstance(provided, Skipped) or (provided.v_allowances["stage"] == 3).all():
        return Skipped(lacks="allowances of performing exposures")
    today = provided.allowances
    years = settings.projection_years or min(max(map(len, scenarios.paths.values())), LONGEST_PROJECTION)
    outlooks = {name: today.method.weighted.outlooks[name] for name in scenarios.paths}
    found = project(today, outlooks, years=years, rollover=settings.rollover)

    paths = pd.concat(scenarios.paths, names=["scenario"])
    by_year = found.by_year.join(paths["extrapolated"], on=["scenario", "year"])
    return Projections(
        v_projections=by_year.assign(
            extrapolated=by_year["extrapolated"].eq(True).astype(int),
            vintage=by_year["scenario"].map(paths["vintage"].groupby("scenario").max()),
        ),
        v_projected_grades=found.by_grade.assign(grade_rank=today.loans.scale.ranks(found.by_grade["grade"])),
    )
