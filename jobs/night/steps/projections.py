"""The book's path under each scenario."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....ids import looked_up
from ....models.allowances import project
from ....models.arrays import Floats, Integers
from ....models.book.conventions import LONGEST_PROJECTION
from ....models.capital.claims import Claims
from ....models.capital.projection import MovingClaims, Plan, projected_rwa
from ....models.cluster import mapper
from ....models.outlook.paths import with_every_pd
from ....ratings.scale import NOT_RATED
from ....settings import Settings
from ...accounts import Account
from ..outcome import Outcome, Skipped
from .allowances import RunAllowances
from .capital import Capital
from .matrices import RunMatrices
from .reconciliation import Reconciliation
from .scenarios import Scenarios


@dataclass(frozen=True, eq=False)
class Projections(Outcome):
    """Year by year."""

    v_projections: pd.DataFrame
    v_projected_grades: pd.DataFrame


def projections(
    provided: RunAllowances | Skipped,
    scenarios: Scenarios | Skipped,
    reconciliation: Reconciliation | Skipped,
    capital: Capital | Skipped,
    matrices: RunMatrices | Skipped,
    settings: Settings,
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
    if isinstance(capital, Capital):
        assert isinstance(reconciliation, Reconciliation) and isinstance(matrices, RunMatrices)
        plan = Plan(
            outlooks=list(outlooks.values()),
            years=years,
            rollover=settings.rollover,
            scale=matrices.long_run.scale,
            todays_pds=with_every_pd(matrices.by_basis["ttc"])[:-1, -1],
            long_run_pds=np.maximum(with_every_pd(matrices.long_run)[:-1, -1], matrices.pd_floor),
            approach=settings.capital_approach,
            rules=capital.rules,
        )
        moving = _moving_claims(provided, reconciliation.account, capital)
        with mapper(settings.threads, settings.cluster) as run:
            by_year["rwa"] = projected_rwa(run, moving, today.loans.schedules, plan).ravel()
    return Projections(
        v_projections=by_year.assign(
            extrapolated=by_year["extrapolated"].eq(True).astype(int),
            vintage=by_year["scenario"].map(paths["vintage"].groupby("scenario").max()),
        ),
        v_projected_grades=found.by_grade.assign(grade_rank=today.loans.scale.ranks(found.by_grade["grade"])),
    )


def _moving_claims(provided: RunAllowances, account: Account, capital: Capital) -> list[MovingClaims]:
    """Of the loans that have a weight and are not in stage 3. A guarantee that counts today does so throughout."""
    weighted = capital.loans
    held = provided.v_allowances
    loan = held.index.get_indexer(weighted.index)
    is_projected = (loan >= 0) & (held["stage"].to_numpy()[loan] < 3)
    share = weighted["guaranteed_share"].to_numpy()
    parties = account.book.rows[["obligor_id", "guarantor_id"]].loc[weighted.index]

    def claims_on(party: str, claims: Claims, position: Integers, part: Floats) -> MovingClaims:
        """``claims`` are of the weighted loans at these positions."""
        kept = np.flatnonzero(is_projected[position] & (part[position] > 0))
        claims, position = claims.of(kept), position[kept]
        standing = looked_up(parties[party].iloc[position], account.standing[["rank", "own_pd"]])
        return MovingClaims(
            claims=claims,
            drawn=part[position] * claims.drawn,
            called=part[position] * claims.undrawn * weighted["ccf"].to_numpy()[position],
            rank=standing["rank"].fillna(NOT_RATED).to_numpy(np.int64),
            own_pd=standing["own_pd"].to_numpy(),
            loan=loan[position],
        )

    on_borrowers = claims_on("obligor_id", capital.claims, np.arange(len(weighted)), 1 - share)
    on_guarantors = claims_on("guarantor_id", capital.guarantees.claims, capital.guarantees.loan, share)
    return [on_borrowers, on_guarantors]
