"""IFRS 9's stages: whether a loan's risk has risen significantly since it was granted (section 5.5)."""

from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ratings.scale import NOT_RATED
from ..arrays import Floats, Integers
from ..outlook.paths import Outlook, classes_of
from ..valuation.days import DAYS_A_YEAR
from .loans import HeldLoans
from .survival import blocks_of, hazard_until, survival_of

OVERRIDE = "override: the row's own stage"
NO_ORIGINATION = "no grade at origination"
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Staging:
    """The thresholds. The standard sets only the days; the others are those of the EBA's stress tests."""

    days_past_due: int = 30
    """More than this is stage 2."""
    pd_ratio: float = 3.0
    """So is an annualised lifetime PD of at least this many times that of the grade at origination."""
    high_pd: float = 0.2
    """So is a grade that has fallen, to a one-year PD over this."""
    low_pd: float = 0.003
    """Under this one-year PD, neither test of the PD applies."""
    default_days: int | None = 90
    """From this many days past due a loan is in stage 3. None leaves that to its rating."""

    def __post_init__(self) -> None:
        if not (self.days_past_due >= 0 and self.pd_ratio > 1 and 0 <= self.low_pd <= 1 and 0 <= self.high_pd <= 1):
            raise InputError("staging needs days of at least 0, a pd_ratio above 1, and PDs that are fractions")


class PdTests(NamedTuple):
    """For each loan, on the TTC matrix."""

    is_low_risk: np.ndarray
    has_multiplied: np.ndarray
    has_fallen_far: np.ndarray


def stages(loans: HeldLoans, ttc: Outlook, rules: Staging) -> tuple[Integers, pd.Categorical]:
    """Each loan's stage and the reason for it: that of the first rule which holds."""
    rows = loans.rows
    own_stage, days_past_due = rows["own_stage"].to_numpy(), rows["days_past_due"].to_numpy()
    in_default = rows["rank"].to_numpy() == loans.scale.default
    if rules.default_days is not None:
        in_default |= days_past_due >= rules.default_days
    tests = pd_tests(rows, rows["days_left"].to_numpy() / DAYS_A_YEAR, ttc, rules)
    in_order = {
        OVERRIDE: (own_stage > 0, own_stage),
        "in default": (in_default, 3),
        f"more than {rules.days_past_due} days past due": (days_past_due > rules.days_past_due, 2),
        f"lifetime PD at least {rules.pd_ratio:g} times that at origination": (tests.has_multiplied, 2),
        f"downgraded to a PD over {100 * rules.high_pd:g}%": (tests.has_fallen_far, 2),
        "low risk": (tests.is_low_risk, 1),
        NO_ORIGINATION: (rows["origination_rank"].to_numpy() == NOT_RATED, 1),
    }
    holds = [condition for condition, _ in in_order.values()]
    stage = np.select(holds, [stage for _, stage in in_order.values()], default=1)
    first_rule = np.select(holds, list(range(len(holds))), default=len(holds))
    return stage.astype(np.int64), pd.Categorical.from_codes(first_rule, [*in_order, "no significant increase in risk"])


def sums_by_stage(stage: Integers, amount: Floats) -> Floats:
    """Of the stages 1, 2 and 3."""
    return np.bincount(stage, amount, minlength=4)[1:].astype(np.float64)


def pd_tests(rows: pd.DataFrame, years_left: Floats, ttc: Outlook, rules: Staging, grade: int | None = None) -> PdTests:
    """Of ``HeldLoans.rows`` with so much life left, in the grade given or else their own.

    Both PDs cover the same life, so the ratio of -ln(1 - PD) / life is that of the two hazards until maturity.
    """
    default = ttc.matrix.scale.default
    rank, own_pd = rows["rank"].to_numpy(), rows["own_pd"].to_numpy()
    first_rank, first_pd = rows["origination_rank"].to_numpy(), rows["origination_pd"].to_numpy()
    now = _risk(np.minimum(rank, default - 1), own_pd, years_left, ttc, grade)
    is_low_risk = now.one_year_pd < rules.low_pd - _ROUNDING

    tested = np.flatnonzero(~is_low_risk & (first_rank != NOT_RATED) & (first_rank != default))
    at_origination = _risk(first_rank[tested], first_pd[tested], years_left[tested], ttc, grade=None)
    has_multiplied = np.zeros(len(rows), dtype=bool)
    has_fallen_far = np.zeros(len(rows), dtype=bool)
    hazard = now.hazard[tested]
    has_multiplied[tested] = (hazard >= (rules.pd_ratio - _ROUNDING) * at_origination.hazard) & (hazard > 0)
    has_fallen = (rank[tested] if grade is None else grade) > first_rank[tested]
    has_fallen_far[tested] = has_fallen & (now.one_year_pd[tested] > rules.high_pd + _ROUNDING)
    return PdTests(is_low_risk, has_multiplied, has_fallen_far)


class _Risk(NamedTuple):
    one_year_pd: Floats
    hazard: Floats
    """Until maturity."""


def _risk(rank: Integers, own_pd: Floats, years_left: Floats, ttc: Outlook, grade: int | None) -> _Risk:
    risk = _Risk(one_year_pd=np.empty(len(rank)), hazard=np.empty(len(rank)))
    for block in blocks_of(~np.isnan(own_pd)):
        classes = classes_of(rank[block], own_pd[block], ttc.matrix.scale.default)
        survival = survival_of(ttc, classes, max(ceil(years_left[block].max()), 1), start_rank=grade)
        risk.one_year_pd[block] = (1 - survival[:, 1])[classes.of_obligor]
        risk.hazard[block] = hazard_until(survival, classes.of_obligor, years_left[block])
    return risk
