"""The change in the allowance between two dates, by cause and stage: the reconciliation of IFRS 7, paragraph 35H."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ids import positions_among
from ..arrays import Floats, Integers
from ..book.conventions import CAUSES
from .loans import STANDING, HeldLoans
from .measuring import Allowances, Method, allowance_in_stage, losses_in_stage, measured, without_cancellable
from .staging import sums_by_stage

_ROUNDING = 1e-12
"""Of the two allowances: an amount under this share of them is no movement."""


def allowance_movement(before: Allowances, after: Allowances) -> pd.DataFrame:
    """The columns cause, stage and amount. Each stage's amounts add up to the change in its allowance.

    Loans are matched by exposure_id. A loan that is in both books goes from the first allowance to the second one step
    at a time, in the order of the causes:

        method          another accounting standard, or other thresholds for the stages
        new_lending     a new loan's whole allowance, and the old allowance in proportion to a rise in exposure
        repayment       the same for a loan that has gone, and for a fall; in stage 3 it is write_offs
        exchange_rates  in proportion to the change in fx_rate
        lgd             in proportion to the change in lgd, as from collateral
        time            the shorter life that is left, and any change of maturity, schedule or rate
        transfers       out of the old stage, and into the new one at that stage's measure
        grade           the borrower's grade or PD, and its guarantee
        outlook         the matrices, the forecast, the scenarios and their weights
    """
    if before.loans.scale != after.loans.scale:
        raise InputError("the two dates have different rating scales, so a change of grade cannot be told apart")
    old_of_new = _matches(before.loans, after.loans)
    lines = _Lines()
    opening = before
    accounting, staging = after.method.accounting, after.method.staging
    if (accounting, staging) != (before.method.accounting, before.method.staging):
        opening = measured(before.loans, before.method._replace(accounting=accounting, staging=staging))
        lines.add("method", _stage(before), -_allowance(before))
        lines.add("method", _stage(opening), _allowance(opening))

    is_new = old_of_new < 0
    gained_a_pd = _is_among(after.loans, before.unmeasured)
    lines.add("new_lending", _stage(after), _allowance(after) * (is_new & ~gained_a_pd))
    lines.add("grade", _stage(after), _allowance(after) * gained_a_pd)
    has_gone = ~np.isin(np.arange(len(before.loans.rows)), old_of_new)
    lost_its_pd = _is_among(before.loans, after.unmeasured)
    lines.add_falls(_stage(opening), -_allowance(opening) * (has_gone & ~lost_its_pd))
    lines.add("grade", _stage(opening), -_allowance(opening) * lost_its_pd)
    if not is_new.all():
        _add_continuing(lines, opening, after, new=np.flatnonzero(~is_new), old=old_of_new[~is_new])
    return lines.table(noise=_ROUNDING * (before.total + after.total))


class _Lines:
    """The sums by cause and stage."""

    def __init__(self) -> None:
        self.amounts = pd.DataFrame(0.0, pd.Index(CAUSES, name="cause"), pd.Index([1, 2, 3], name="stage"))

    def add(self, cause: str, stage: Integers, amount: Floats) -> None:
        self.amounts.loc[cause] += sums_by_stage(stage, amount)

    def add_falls(self, stage: Integers, amount: Floats) -> None:
        self.add("repayment", stage, np.where(stage < 3, amount, 0.0))
        self.add("write_offs", stage, np.where(stage == 3, amount, 0.0))

    def table(self, noise: float) -> pd.DataFrame:
        amounts = self.amounts.stack().rename("amount")
        return amounts[abs(amounts) > noise].reset_index()


def _add_continuing(lines: _Lines, before: Allowances, after: Allowances, new: Integers, old: Integers) -> None:
    """``new`` and ``old`` are the positions of the same loans in the two books.

    Each ``after_`` figure is the allowance once that cause, and those before it, have had their turn.
    """
    then, now = before.loans.rows.iloc[old], after.loans.rows.iloc[new]
    old_stage, new_stage = _stage(before)[old], _stage(after)[new]
    old_ead, new_ead = _provided_ead(then, after.method), _provided_ead(now, after.method)
    ead_at_old_fx = new_ead * now["fx_rate"].to_numpy() / then["fx_rate"].to_numpy()

    opening = _allowance(before)[old]
    coverage = np.divide(opening, old_ead, out=np.zeros(len(old)), where=old_ead > 0)
    after_balance = coverage * ead_at_old_fx
    lines.add("new_lending", old_stage, np.maximum(after_balance - opening, 0.0))
    lines.add_falls(old_stage, np.minimum(after_balance - opening, 0.0))
    after_fx = coverage * new_ead
    lines.add("exchange_rates", old_stage, after_fx - after_balance)

    old_outlook = before.method._replace(weighted=before.method.weighted.without_zero_weights())
    as_rated_then = _with_standing(after.loans, new, then)
    was_impaired = (old_stage == 3) | (then["rank"].to_numpy() == before.loans.scale.default)
    in_old_stage = _allowances(as_rated_then, new, np.where(was_impaired, 3, old_stage), old_outlook)
    # A loan in default has no life left to measure, and so keeps its old coverage until it is transferred.
    is_in_default = now["rank"].to_numpy() == after.loans.scale.default
    old_lgd, new_lgd = then["lgd"].to_numpy(), now["lgd"].to_numpy()
    after_lgd = np.divide(after_fx * new_lgd, old_lgd, out=in_old_stage.copy(), where=old_lgd > 0)
    lines.add("lgd", old_stage, after_lgd - after_fx)
    after_time = np.where(is_in_default & ~was_impaired, after_lgd, in_old_stage)
    lines.add("time", old_stage, np.where(old_ead > 0, after_time - after_lgd, 0.0))
    # A loan that had no exposure had no coverage to scale, so what it needs now is new lending.
    lines.add("new_lending", old_stage, np.where(old_ead > 0, 0.0, after_time - after_lgd))

    after_transfer = after_time
    moved = old_stage != new_stage
    if moved.any():
        after_transfer = np.where(moved, _allowances(as_rated_then, new, new_stage, old_outlook), after_time)
        lines.add("transfers", old_stage[moved], -after_time[moved])
        lines.add("transfers", new_stage[moved], after_transfer[moved])

    after_grade = _allowances(after.loans, new, new_stage, old_outlook)
    lines.add("grade", new_stage, after_grade - after_transfer)
    lines.add("outlook", new_stage, _allowance(after)[new] - after_grade)


def _provided_ead(rows: pd.DataFrame, method: Method) -> Floats:
    rows = without_cancellable(rows, method.accounting)
    return (rows["amount"] + rows["called"]).to_numpy()


def _is_among(loans: HeldLoans, exposure_ids: Collection[str]) -> np.ndarray:
    assert loans.exposure_ids is not None
    return loans.exposure_ids.isin(exposure_ids).to_numpy()


def _with_standing(loans: HeldLoans, positions: Integers, then: pd.DataFrame) -> HeldLoans:
    """The loans at these positions with the standing that they had. One that was or is in default keeps today's."""
    rows, default = loans.rows.copy(), loans.scale.default
    performs_throughout = (then["rank"].to_numpy() != default) & (rows["rank"].to_numpy()[positions] != default)
    for name in STANDING:
        rows.loc[positions[performs_throughout], name] = then[name].to_numpy()[performs_throughout]
    return replace(loans, rows=rows)


def _allowances(loans: HeldLoans, positions: Integers, stage: Integers, method: Method) -> Floats:
    """Of the loans at these positions, if they were in these stages."""
    every_stage = np.ones(len(loans.rows), dtype=np.int64)
    every_stage[positions] = stage
    by_outlook = allowance_in_stage(losses_in_stage(loans, every_stage, method), every_stage, method.accounting)
    return method.weighted.mean(by_outlook)[positions]


def _matches(before: HeldLoans, after: HeldLoans) -> Integers:
    """Each later loan's position among the earlier ones, or -1."""
    old, new = before.exposure_ids, after.exposure_ids
    if old is None or new is None or not (old.is_unique and new.is_unique):
        raise InputError("a movement matches loans by exposure_id, so both books need that column, with each id once")
    return positions_among(new, old)


def _stage(found: Allowances) -> Integers:
    return found.by_exposure["stage"].to_numpy()


def _allowance(found: Allowances) -> Floats:
    return found.by_exposure["allowance"].to_numpy()
