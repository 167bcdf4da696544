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
    tests = PdTester(rows, rows["days_left"].to_numpy() / DAYS_A_YEAR, ttc, rules).tests()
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


class PdTester:
    """Of ``HeldLoans.rows`` with so much life left.

    Both PDs cover the same life, so the ratio of -ln(1 - PD) / life is that of the two hazards until maturity.
    """

    def __init__(self, rows: pd.DataFrame, years_left: Floats, ttc: Outlook, rules: Staging) -> None:
        self._years_left, self._ttc, self._rules = years_left, ttc, rules
        self._rank, self._own_pd = rows["rank"].to_numpy(), rows["own_pd"].to_numpy()
        self._first_rank, first_pd = rows["origination_rank"].to_numpy(), rows["origination_pd"].to_numpy()
        self._has_origin = (self._first_rank != NOT_RATED) & (self._first_rank != ttc.matrix.scale.default)
        known = np.flatnonzero(self._has_origin)
        self._first_hazard = np.zeros(len(rows))
        self._first_hazard[known] = _risk(self._first_rank[known], first_pd[known], years_left[known], ttc, None).hazard

    def tests(self, grade: int | None = None) -> PdTests:
        """In the grade given, or else their own."""
        ttc, rules = self._ttc, self._rules
        now = _risk(np.minimum(self._rank, ttc.matrix.scale.default - 1), self._own_pd, self._years_left, ttc, grade)
        is_low_risk = now.one_year_pd < rules.low_pd - _ROUNDING
        is_tested = self._has_origin & ~is_low_risk
        has_multiplied = (now.hazard >= (rules.pd_ratio - _ROUNDING) * self._first_hazard) & (now.hazard > 0)
        has_fallen = (self._rank if grade is None else grade) > self._first_rank
        has_fallen_far = has_fallen & (now.one_year_pd > rules.high_pd + _ROUNDING)
        return PdTests(is_low_risk, is_tested & has_multiplied, is_tested & has_fallen_far)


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
