"""Loans' cash flows, and their value at the horizon as in CreditMetrics (Gupton, Finger and Bhatia 1997)."""

from collections.abc import Iterator, Sequence
from datetime import date
from math import ceil

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...arguments import as_list, as_number, check_same_labels, index_of
from ...errors import InputError
from ..arrays import Floats, Integers
from ..cluster import Mapper, blocks, on_this_thread
from .curve import Curve
from .days import DAYS_A_YEAR
from .payments import (
    REGULAR,
    Payments,
    empty_payments,
    every_payment,
    principal_before,
    room_for_payments,
    unit_values,
)
from .runoff import Runoff
from .terms import BULLET, Calendar, CheckedLoans, Terms, checked_loans, require

_LOANS_PER_BLOCK = 32_768


def cash_flows(
    loans: pd.DataFrame, *, as_of: date, risk_free: Curve | None = None, repayments: pd.DataFrame | None = None
) -> pd.DataFrame:
    """A row for each payment after ``as_of``, under its loan's label in the index of ``loans``.

    ``loans`` has the columns of the input exposures: amount, maturity, and a coupon or a margin; and any of frequency,
    rate_type, repayment, first_repayment and balloon. A floating loan needs the ``risk_free`` curve. ``repayments`` has
    the columns exposure_id, due and principal, for the loans that have a schedule of their own.

    The result has the columns date, years (30E/360), opening, rate, interest, principal and closing, after exposure_id
    if the loans have one. Nothing is rounded.
    """
    checked = checked_loans(loans, as_of, risk_free, repayments)
    room = empty_payments(room_for_payments(checked.terms).sum())
    counts = every_payment(checked.terms, checked.calendar, room)
    loan = np.repeat(np.arange(len(loans)), counts)
    payments = Payments._make(column[: len(loan)] for column in room)
    amount = checked.amount[loan]
    principal = pd.Series(amount * payments.principal)
    opening = principal[::-1].groupby(loan[::-1]).cumsum()[::-1]  # what is still to be repaid
    table = pd.DataFrame(
        {
            "date": _payment_dates(checked, loan, payments, as_of),
            "years": payments.days / DAYS_A_YEAR,
            "opening": opening,
            "rate": payments.rate,
            "interest": amount * payments.interest,
            "principal": principal,
            "closing": opening.groupby(loan).shift(-1, fill_value=0.0),
        }
    ).set_axis(loans.index[loan])
    if "exposure_id" in loans:
        table.insert(0, "exposure_id", loans["exposure_id"].array[loan])
    return table


def loan_values(
    loans: pd.DataFrame,
    *,
    as_of: date,
    curves: Sequence[Curve],
    risk_free: Curve | None = None,
    repayments: pd.DataFrame | None = None,
    horizon_years: float = 1.0,
) -> Floats:
    """Values in money at the horizon, of shape (loans, curves). The loans are as ``cash_flows`` takes them.

    A value is the cash paid up to and on the horizon, plus later cash discounted on a grade's forward curve.
    """
    if as_number("horizon_years", horizon_years) <= 0:
        raise InputError(f"horizon_years is {horizon_years}; it must be above 0")
    return values_of(checked_loans(loans, as_of, risk_free, repayments), curves, horizon_years)


def values_of(
    loans: CheckedLoans, curves: Sequence[Curve], horizon: float = 1.0, after: int = 0, run: Mapper = on_this_thread
) -> Floats:
    """``loan_values`` of loans that are checked already, without the cash that is paid in the first ``after`` years."""
    years = np.arange(len(loans.calendar.risk_free)) / DAYS_A_YEAR
    discount = np.column_stack([horizon_discount(curve, years, horizon) for curve in curves])
    if after:
        discount[years <= after] = 0.0
    values = np.empty((len(loans.amount), len(curves)))
    of_blocks = run(_value_block, (loans.calendar, discount), _terms_by_block(loans))
    for block, per_unit in zip(blocks(len(values), _LOANS_PER_BLOCK), of_blocks, strict=True):
        values[block] = loans.amount[block, None] * per_unit
    return values


def mean_payment_times(loans: CheckedLoans, run: Mapper = on_this_thread) -> Floats:
    """Basel's measured maturity in years: sum(t x payment) / sum(payment), over undiscounted principal and interest."""
    years = np.arange(len(loans.calendar.risk_free)) / DAYS_A_YEAR
    by_time_and_plain = np.column_stack([years, np.ones(len(years))])
    sums = np.vstack(
        [np.zeros((0, 2)), *run(_value_block, (loans.calendar, by_time_and_plain), _terms_by_block(loans))]
    )
    return sums[:, 0] / sums[:, 1]


def _terms_by_block(loans: CheckedLoans) -> Iterator[Terms]:
    for block in blocks(len(loans.amount), _LOANS_PER_BLOCK):
        yield loans.terms.of(np.arange(block.start, block.stop))


def _value_block(shared: tuple[Calendar, Floats], terms: Terms) -> Floats:
    calendar, discount = shared
    return unit_values(terms, calendar, discount, room_for_one(terms, calendar))


def horizon_discount(curve: Curve, years: Floats, horizon: float = 1.0) -> Floats:
    """The value at the horizon of 1 that is paid so many years from today. Cash paid by the horizon counts in full."""
    return curve.discount(horizon + np.maximum(years - horizon, 0.0)) / curve.discount(horizon)


def runoff_of(loans: CheckedLoans, horizon: float = 1.0, run: Mapper = on_this_thread) -> Runoff:
    """The loans' repayments of principal before the horizon."""
    runoffs = [Runoff.of_bullets(np.zeros(0))]
    for number, runoff in enumerate(run(_block_runoff, (loans.calendar, horizon), _terms_by_block(loans))):
        runoffs.append(runoff._replace(loan=runoff.loan + number * _LOANS_PER_BLOCK))
    return Runoff.joined(runoffs)


def _block_runoff(shared: tuple[Calendar, float], terms: Terms) -> Runoff:
    calendar, horizon = shared
    payments_each = np.where(terms.repayment == BULLET, 1, terms.frequency * ceil(horizon) + 1)
    most = payments_each.sum() + len(terms.instalment_days)
    loan, days, share = principal_before(horizon * DAYS_A_YEAR, terms, calendar, room_for_one(terms, calendar), most)
    return Runoff(loan, np.maximum(days, 1) / DAYS_A_YEAR, share)


def room_for_one(terms: Terms, calendar: Calendar) -> Payments:
    """Room for the payments of any one of the loans."""
    most_instalments = np.diff(terms.instalment_starts).max(initial=0) if len(terms.instalment_days) else 0
    return empty_payments(len(calendar.month_lengths) + most_instalments)


def _payment_dates(loans: CheckedLoans, loan: Integers, payments: Payments, as_of: date) -> np.ndarray:
    """``loan`` is the one that each payment belongs to."""
    day = np.minimum(loans.terms.maturity_day[loan], loans.calendar.month_lengths[payments.month])
    dates = (np.datetime64(as_of, "M") + payments.month).astype("datetime64[D]") + (day - 1)
    is_between = payments.instalment != REGULAR
    dates[is_between] = loans.instalment_dates[payments.instalment[is_between]]
    return dates


def horizon_values(
    amount: ArrayLike,
    coupon: ArrayLike,
    maturity: ArrayLike,
    recovery: ArrayLike,
    *,
    as_of: date,
    curves: Sequence[Curve],
    frequency: ArrayLike = 1,
) -> Floats:
    """Fixed-rate bullets' values, of shape (loans, grades + 1): a column for each grade's curve, and then default.

    A value is the cash paid up to and on the horizon, plus later cash discounted on the grade's forward curve. For a
    five-year loan of 100 at 6%, with f_t the forward rate for t years after the horizon, that is

        V = 6 + 6 / (1 + f_1) + 6 / (1 + f_2)^2 + 6 / (1 + f_3)^3 + 106 / (1 + f_4)^4

    as in the example of Allen, Powell and Singh (2016). In default a loan is worth recovery x amount.

    ``coupon`` is a fraction a year, paid in ``frequency`` parts. Coupons are counted back from maturity, and times are
    30E/360.
    """
    terms = {"amount": amount, "coupon": coupon, "recovery": recovery, "frequency": frequency}
    check_same_labels(maturity=index_of(maturity), **{name: index_of(values) for name, values in terms.items()})
    columns = {name: as_list(name, values, of="loan") for name, values in terms.items()}
    columns["maturity"] = np.asarray(maturity, dtype="datetime64[D]").ravel()
    loan_counts = {len(column) for column in columns.values() if len(column) != 1}  # a single value goes with any
    if len(loan_counts) > 1:
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in columns.items())
        raise InputError(f"the lengths differ: {lengths}")
    loans = pd.DataFrame(dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True)))
    require(loans, loans["recovery"].between(0, 1), "recovery must be a fraction from 0 to 1")
    require(loans, np.isfinite(loans["amount"] * loans["coupon"]), "amount and coupon must be finite")
    require(loans, loans["frequency"].notna(), "frequency must be given")
    performing = loan_values(loans, as_of=as_of, curves=curves)
    return np.column_stack([performing, loans["amount"] * loans["recovery"]])


def without_default_gains(values: Floats, ranks: ArrayLike) -> Floats:
    """Horizon values (loans, grades + 1) in which default is worth no more than keeping the grade of that rank."""
    unchanged = values[np.arange(len(values)), np.asarray(ranks)]
    return np.column_stack([values[:, :-1], np.minimum(values[:, -1], unchanged)])
