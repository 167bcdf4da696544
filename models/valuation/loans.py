"""The value of fixed-coupon loans at the one-year horizon."""

from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import Floats
from .curve import Curve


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
    """Values of shape (loans, grades + 1): one column for each grade's zero curve, and then default.

    A value is the cash paid up to and on the horizon, plus later cash discounted on the grade's forward curve.
    Coupons are counted back from maturity, and times are 30E/360. In default a loan is worth recovery x amount.
    """
    face, rate, recovered, due, payments = np.broadcast_arrays(
        np.atleast_1d(np.asarray(amount, dtype=np.float64)),
        np.asarray(coupon, dtype=np.float64),
        np.asarray(recovery, dtype=np.float64),
        np.asarray(maturity, dtype="datetime64[D]"),
        np.asarray(frequency),
    )
    for wrong, rule in (
        (~(due > np.datetime64(as_of)), f"maturity must be after {as_of}"),
        (~np.isin(payments, (1, 2, 3, 4, 6, 12)), "frequency must be 1, 2, 3, 4, 6 or 12 coupons a year"),
        (~((recovered >= 0) & (recovered <= 1)), "recovery must be a fraction from 0 to 1"),
        (~np.isfinite(face * rate), "amount and coupon must be finite"),
    ):
        if wrong.any():
            raise InputError(f"loan at position {np.argmax(wrong)}: {rule}")
    terms, term_of = np.unique(
        np.column_stack([due.astype(np.int64), payments.astype(np.int64)]), axis=0, return_inverse=True
    )
    annuity, principal = _unit_values(terms[:, 0].astype("datetime64[D]"), terms[:, 1], as_of, curves)
    performing = (rate / payments)[:, None] * annuity[term_of] + principal[term_of]
    return face[:, None] * np.column_stack([performing, recovered])


def _unit_values(
    maturity: np.ndarray, frequency: np.ndarray, as_of: date, curves: Sequence[Curve]
) -> tuple[Floats, Floats]:
    """The horizon value of 1 on every coupon date, and of 1 at maturity: each of shape (terms, grades)."""
    last_month = maturity.astype("datetime64[M]")
    day = (maturity - last_month.astype("datetime64[D]")).astype(np.int64) + 1
    months_left = (last_month - np.datetime64(as_of, "M")).astype(np.int64)
    count = months_left // (12 // frequency) + 1
    first = np.cumsum(count) - count  # where each term's payments start; they run from maturity backwards
    term = np.repeat(np.arange(len(count)), count)
    months = months_left[term] - (np.arange(len(term)) - first[term]) * (12 // frequency[term])
    month = np.datetime64(as_of, "M") + months
    month_length = ((month + 1).astype("datetime64[D]") - month.astype("datetime64[D]")).astype(np.int64)
    pay_day = np.minimum(day[term], month_length)
    years = (30 * months + np.minimum(pay_day, 30) - min(as_of.day, 30)) / 360
    unpaid = (months > 0) | (pay_day > as_of.day)
    worth = np.column_stack([unpaid * curve.forward_discount(np.maximum(years - 1, 0.0)) for curve in curves])
    return np.add.reduceat(worth, first), worth[first]
