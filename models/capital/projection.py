"""Expected risk-weighted assets at each year's end, as grades move and loans run off.

Each grade keeps its TTC PD, so a scenario works through migration alone. What defaults is written off. A loan keeps
today's LGD, and its measured maturity shortens in step with its life.
"""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...ratings import LETTER_SCALE, NOTCH_SCALE, Scale
from ...ratings.own_pds import moved_with_grade
from ...ratings.scale import NOT_RATED
from ..allowances.kernels import shares_owed
from ..allowances.survival import blocks_of
from ..arrays import Floats, Integers
from ..cluster import Mapper
from ..outlook.paths import Outlook, chained, classes_of
from ..valuation.days import DAYS_A_YEAR
from ..valuation.loans import room_for_one
from ..valuation.payments import last_days
from ..valuation.terms import Calendar, CheckedLoans, Terms
from .approaches import LONGEST_MATURITY, SHORTEST_MATURITY, direct_weights
from .claims import Claims
from .rules import Approach, Rules


class MovingClaims(NamedTuple):
    """Claims on borrowers and on guarantors. Every array has an entry for each claim."""

    claims: Claims
    drawn: Floats
    called: Floats
    """With ``drawn``: the claim's share of its loan's EAD today."""
    rank: Integers
    """The obligor's. Only a guarantor may be NOT_RATED."""
    own_pd: Floats
    """The obligor's, or NaN."""
    loan: Integers
    """Its position among the schedules."""

    def of(self, positions: Integers) -> "MovingClaims":
        """Those at these positions."""
        return MovingClaims(
            claims=self.claims.of(positions),
            drawn=self.drawn[positions],
            called=self.called[positions],
            rank=self.rank[positions],
            own_pd=self.own_pd[positions],
            loan=self.loan[positions],
        )


class Plan(NamedTuple):
    """What the claims are projected on."""

    outlooks: Sequence[Outlook]
    years: int
    rollover: bool
    scale: Scale
    todays_pds: Floats
    """(grades above default,): those that today's weights rest on, which a stress may have raised."""
    long_run_pds: Floats
    """The same under no stress. They serve at every year's end."""
    approach: Approach
    rules: Rules


class _Block(NamedTuple):
    moving: MovingClaims
    terms: Terms
    calendar: Calendar


def projected_rwa(run: Mapper, every_claim: Sequence[MovingClaims], schedules: CheckedLoans, plan: Plan) -> Floats:
    """The expected risk-weighted assets at each year's end: shape (outlooks, years)."""

    def block_of(moving: MovingClaims, positions: Integers) -> _Block:
        some = moving.of(positions)
        return _Block(some, schedules.terms.of(some.loan), schedules.calendar)

    pieces = (
        block_of(moving, positions) for moving in every_claim for positions in blocks_of(~np.isnan(moving.own_pd))
    )
    return sum(run(_block_rwa, plan, pieces), start=np.zeros((len(plan.outlooks), plan.years)))


def _block_rwa(plan: Plan, block: _Block) -> Floats:
    moving = block.moving
    ead, maturity = _by_year(block, plan)
    lengthening = (maturity.clip(SHORTEST_MATURITY, LONGEST_MATURITY) - SHORTEST_MATURITY) / (
        LONGEST_MATURITY - SHORTEST_MATURITY
    )
    # A weight is linear in the maturity, so those at its two bounds give every other.
    at_shortest = _by_grade(moving, SHORTEST_MATURITY, plan)
    at_longest = _by_grade(moving, LONGEST_MATURITY, plan)

    # A guarantor that has no grade has the same weight in all, and is taken to move as the best grade does.
    classes = classes_of(np.maximum(moving.rank, 0), moving.own_pd, plan.scale.default)
    rwa = np.zeros((len(plan.outlooks), plan.years))
    for place, outlook in enumerate(plan.outlooks):
        yearly = islice(outlook.yearly_rows(classes.rank, classes.own_pd), plan.years)
        for year, of_classes in enumerate(chained(classes.rank, classes.rank, yearly)):
            chances = of_classes[classes.of_obligor, :-1]
            shortest = np.einsum("cg,cg->c", chances, at_shortest)
            longest = np.einsum("cg,cg->c", chances, at_longest)
            rwa[place, year] = (ead[:, year] * (shortest + lengthening[:, year] * (longest - shortest))).sum()
    return rwa


def _by_year(block: _Block, plan: Plan) -> tuple[Floats, Floats]:
    """(claims, years), both: the EAD and the measured maturity at each year's end."""
    moving, terms, calendar = block
    if plan.rollover:
        owed = life_left = np.ones((len(moving.rank), plan.years))
    else:
        owed = shares_owed(plan.years, terms, calendar, room_for_one(terms, calendar))[:, 1:]
        life = last_days(terms, calendar)[:, None] / DAYS_A_YEAR
        life_left = np.maximum(1 - np.arange(1, plan.years + 1) / life, 0.0)
    ead = moving.drawn[:, None] * owed + np.where(life_left > 0, moving.called[:, None], 0.0)
    return ead, moving.claims.maturity[:, None] * life_left


def _by_grade(moving: MovingClaims, maturity: float, plan: Plan) -> Floats:
    """(claims, grades above default): the risk weight if the obligor has that grade.

    An own PD moves with the grade. So does an agency's rating, unless the grades are the bank's own.
    """
    claims = moving.claims._replace(maturity=np.full(len(moving.rank), maturity))
    scale, todays_pd = plan.scale, plan.todays_pds[moving.rank]
    is_agency_scale = scale in (LETTER_SCALE, NOTCH_SCALE) and scale.pds is None
    weights = []
    for rank, grade_pd in enumerate(plan.long_run_pds):
        moved = claims._replace(pd=moved_with_grade(claims.pd, todays_pd, np.full(len(claims.pd), grade_pd)))
        if is_agency_scale:
            letter = LETTER_SCALE.ranks([scale.grades[rank]])
            moved = moved._replace(letter=np.where(claims.letter == NOT_RATED, NOT_RATED, letter))
        weights.append(direct_weights(moved, plan.approach, plan.rules).risk_weight)
    return np.column_stack(weights)
