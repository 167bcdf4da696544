"""A performing book's expected path under each scenario: defaults, grades, credit losses and the allowance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ...errors import InputError
from ..arrays import Floats
from ..book.conventions import LONGEST_PROJECTION
from ..cluster import mapper
from ..outlook.paths import Classes, Outlook, chained
from ..valuation.days import DAYS_A_YEAR
from ..valuation.loans import room_for_one
from .kernels import shares_owed
from .loans import HeldLoans
from .losses import PartBlock, longest_life, losses_on, parts_of
from .measuring import Allowances, Method, without_cancellable
from .staging import PdTester
from .survival import blocks_of, survival_of
from .weights import check_one_ttc_matrix

_SIDES = ("", "_low", "_high")
"""The suffixes of a scenario's three paths: the expected one, and the edges of its band."""
_BAND = ndtri(0.9)
"""Standard errors of the shift to each side: the band holds 80% of its outcomes."""


@dataclass(frozen=True, eq=False)
class Projection:
    """Expected values, for each scenario and each year from 1."""

    by_year: pd.DataFrame
    """scenario, year, shift, shift_se; exposure and allowance at the year's end; default_rate and credit_loss during
    it, each also with _low and _high."""
    by_grade: pd.DataFrame
    """scenario, year, grade, exposure and share: the mix of what is performing at the year's end."""


class _Sums(NamedTuple):
    """Over some loans."""

    performing: Floats
    """(scenarios, sides, years): EAD at each year's start."""
    defaulting: Floats
    """The same, times its PD for the year."""
    credit_loss: Floats
    by_grade: Floats
    """(scenarios, years, grades above default): EAD at each year's end."""
    allowance: Floats
    """(scenarios, years)"""


class _Plan(NamedTuple):
    """What every block of loans is projected on."""

    outlooks: list[Outlook]
    method: Method
    years: int
    rollover: bool


def project(
    today: Allowances, scenarios: Mapping[str, Outlook] | None = None, *, years: int = 3, rollover: bool = False
) -> Projection:
    """The path of the loans that are not in stage 3 today, under these scenarios or else the allowance's own outlooks.

    Loans run off by their terms. With ``rollover`` each stands at every year's start as it does today, and is owed
    throughout. What defaults is written off in that year, and is not replaced. Each year's allowance knows the rest of
    its scenario, and stages each loan by the grade that it has reached.
    """
    if not isinstance(years, int | np.integer) or not 1 <= years <= LONGEST_PROJECTION:
        raise InputError(f"years is {years}; it must be a whole number from 1 to {LONGEST_PROJECTION}")
    outlooks = today.method.weighted.outlooks if scenarios is None else scenarios
    if not isinstance(outlooks, Mapping) or not outlooks or not all(isinstance(o, Outlook) for o in outlooks.values()):
        raise InputError("scenarios must be a dictionary of one or more Outlooks by name")
    check_one_ttc_matrix([today.method.weighted.through_the_cycle, *outlooks.values()])
    parts = _performing_parts(today)
    if parts.empty:
        raise InputError("every loan is in stage 3, so there is nothing to project")
    blocks = blocks_of(parts["own_pd"].notna().to_numpy())
    pieces = (PartBlock.of(parts.iloc[positions], today.loans) for positions in blocks)
    plan = _Plan(list(outlooks.values()), today.method, years, rollover)
    with mapper(today.method.threads, today.method.cluster) as run:
        of_blocks = list(run(_project_block, plan, pieces))
    sums = _Sums(*(np.sum(each, axis=0) for each in zip(*of_blocks, strict=True)))
    return Projection(_year_rows(outlooks, sums, years), _grade_rows(outlooks, sums, today.loans, years))


def _performing_parts(today: Allowances) -> pd.DataFrame:
    """``held_stage`` is the stage of a part that no change of grade can move, or else 0.

    Such are an override, a loan in arrears, and what follows a guarantor, whose stage is its borrower's.
    """
    parts = parts_of(today.loans)
    stage = today.by_exposure["stage"].to_numpy()[parts["loan"]]
    is_late = parts["days_past_due"] > today.method.staging.days_past_due
    is_held = (parts["own_stage"] > 0) | is_late | parts["is_guaranteed"]
    return parts.assign(held_stage=np.where(is_held, stage, 0))[stage < 3]


def _project_block(plan: _Plan, block: PartBlock) -> _Sums:
    return _Block(block, plan).sums(plan.outlooks)


class _Block:
    """Some of the parts, and what they owe as the years go by."""

    def __init__(self, block: PartBlock, plan: _Plan) -> None:
        self.block, self.parts = block, block.parts
        self.method, self.years, self.rollover = plan.method, plan.years, plan.rollover
        self.classes = block.classes()
        self.ead = self._ead_by_year()

    def sums(self, outlooks: list[Outlook]) -> _Sums:
        paths = [path for outlook in outlooks for path in _with_band(outlook)]
        # (paths, years + 1, classes, grades), from today
        chances = np.array([_grades_by_year(path, self.classes, self.years) for path in paths])
        class_count = len(self.classes.rank)
        ead = np.array([np.bincount(self.classes.of_obligor, of_year, class_count) for of_year in self.ead.T])
        ead_at_start, ead_at_end = ead[:-1], ead[1:]  # (years, classes)

        survival = 1 - chances[..., -1]
        performs_at_start = chances[:, :-1, :, :-1].sum(axis=-1)
        performing = (performs_at_start * ead_at_start).sum(axis=-1)
        defaulting = (-np.diff(survival, axis=1) * ead_at_start).sum(axis=-1)
        credit_loss = np.column_stack([self._loss_in(year, survival) for year in range(self.years)])

        # Each scenario's expected path, at the years' ends, in the grades above default.
        expected = chances[:: len(_SIDES), 1:, :, :-1]
        allowances = [self._allowance_after(year + 1, outlooks, expected[:, year]) for year in range(self.years)]
        by_side = (len(outlooks), len(_SIDES), self.years)
        return _Sums(
            performing=performing.reshape(by_side),
            defaulting=defaulting.reshape(by_side),
            credit_loss=credit_loss.reshape(by_side),
            by_grade=np.einsum("sycg,yc->syg", expected, ead_at_end),
            allowance=np.column_stack(allowances),
        )

    def _ead_by_year(self) -> Floats:
        """(parts, years + 1), from today."""
        amount, called = self.parts[["amount"]].to_numpy(), self.parts[["called"]].to_numpy()
        if self.rollover:
            return np.repeat(amount + called, self.years + 1, axis=1)
        terms, calendar = self.block.terms, self.block.calendar
        owed = shares_owed(self.years, terms, calendar, room_for_one(terms, calendar))
        is_open = self.parts[["days_left"]].to_numpy() > DAYS_A_YEAR * np.arange(self.years + 1)
        return amount * owed + called * is_open

    def _loss_in(self, year: int, survival: Floats) -> Floats:
        """(paths,): lgd x EAD of the defaults in the year that begins after so many, not discounted."""
        in_year = survival[:, year : year + 2]
        if self.rollover:
            defaults = (in_year[:, 0] - in_year[:, 1])[:, self.classes.of_obligor]
            return (defaults * self.parts["lgd"].to_numpy() * self.ead[:, 0]).sum(axis=1)
        survivals = [path.T for path in in_year]
        undiscounted = self.block._replace(parts=self.parts.assign(rate=0.0))
        losses = losses_on(survivals, undiscounted, self.classes, years_ahead=year)
        return losses.twelve_months.sum(axis=0)

    def _allowance_after(self, year: int, outlooks: list[Outlook], chances: Floats) -> Floats:
        """(scenarios,): the mean over the grades that each part may have then, whose ``chances`` are by class."""
        age = 0 if self.rollover else year
        life = longest_life(self.parts) - age
        total = np.zeros(len(outlooks))
        if life <= 0:
            return total
        # Own PDs have lapsed by then, which leaves few classes.
        ttc = self.method.weighted.through_the_cycle
        own_pd = ttc.own_pd_after_first_year(self.parts["rank"].to_numpy(), self.parts["own_pd"].to_numpy())
        parts = without_cancellable(self.parts, self.method.accounting).assign(own_pd=own_pd)
        provided = self.block._replace(parts=parts)
        classes = provided.classes()
        years_left = np.maximum(parts["days_left"].to_numpy() / DAYS_A_YEAR - age, 0.0)
        tester = PdTester(parts, years_left, ttc, self.method.staging)
        for grade in np.flatnonzero(chances.any(axis=(0, 1))).tolist():
            survivals = [
                survival_of(outlook, classes, life, years_ahead=year, start_rank=grade) for outlook in outlooks
            ]
            losses = losses_on(survivals, provided, classes, years_ahead=age)
            allowance = np.where(self._takes_lifetime(tester, grade)[:, None], losses.lifetime, losses.twelve_months)
            total += (allowance * chances[:, self.classes.of_obligor, grade].T).sum(axis=0)
        return total

    def _takes_lifetime(self, tester: PdTester, grade: int) -> np.ndarray:
        """Whether each part carries its lifetime loss if it has this grade."""
        if self.method.accounting == "cecl":
            return np.ones(len(self.parts), dtype=bool)
        held_stage = self.parts["held_stage"].to_numpy()
        tests = tester.tests(grade)
        return np.where(held_stage == 0, tests.has_multiplied | tests.has_fallen_far, held_stage == 2)


def _with_band(outlook: Outlook) -> list[Outlook]:
    """The outlook, and the same if every year's shift turned out low, and high."""
    shifts, errors = np.array(outlook.shifts), np.array(outlook.errors)
    if not errors.any():
        return [outlook] * len(_SIDES)
    known_matrix = outlook.first_year_matrix if errors[0] == 0 else None
    low = replace(outlook, shifts=shifts - _BAND * errors, errors=(), first_year_matrix=known_matrix)
    high = replace(outlook, shifts=shifts + _BAND * errors, errors=(), first_year_matrix=known_matrix)
    return [outlook, low, high]


def _grades_by_year(outlook: Outlook, classes: Classes, years: int) -> Floats:
    """(years + 1, classes, grades): the chance of each grade today, and at each year's end."""
    yearly = islice(outlook.yearly_rows(classes.rank, classes.own_pd), years)
    today = np.eye(len(outlook.matrix.scale.grades))[classes.rank]
    return np.array([today, *chained(classes.rank, classes.rank, yearly)])


def _year_rows(outlooks: Mapping[str, Outlook], sums: _Sums, years: int) -> pd.DataFrame:
    """Past its last stated year a scenario has no shift: its matrix is a mixture."""
    default_rate = np.divide(
        sums.defaulting, sums.performing, out=np.full(sums.performing.shape, np.nan), where=sums.performing > 0
    )
    tables = []
    for place, (name, outlook) in enumerate(outlooks.items()):
        stated = pd.DataFrame({"shift": outlook.shifts, "shift_se": outlook.errors}, dtype=np.float64)
        table = pd.DataFrame({"scenario": name, "year": np.arange(1, years + 1)}).join(stated)
        for side, suffix in enumerate(_SIDES):
            table[f"default_rate{suffix}"] = default_rate[place, side]
            table[f"credit_loss{suffix}"] = sums.credit_loss[place, side]
        tables.append(table.assign(exposure=sums.by_grade[place].sum(axis=1), allowance=sums.allowance[place]))
    return pd.concat(tables, ignore_index=True)


def _grade_rows(outlooks: Mapping[str, Outlook], sums: _Sums, loans: HeldLoans, years: int) -> pd.DataFrame:
    labels = {"scenario": list(outlooks), "year": range(1, years + 1), "grade": loans.scale.grades[:-1]}
    rows = pd.MultiIndex.from_product(list(labels.values()), names=list(labels)).to_frame(index=False)
    rows["exposure"] = sums.by_grade.ravel()
    rows["share"] = rows["exposure"] / rows.groupby(["scenario", "year"])["exposure"].transform("sum")
    return rows
