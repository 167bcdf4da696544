"""The kernels that lay out a loan's payments, and value them. They hold one loan's payments at a time.

Payment dates step back from maturity by whole periods. Each falls on maturity's day of the month, or on a shorter
month's last, and pays a full period's interest on the balance before it.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..compiled import kernel
from .days import DAYS_A_YEAR
from .terms import ANNUITY, BULLET, SCHEDULE, Calendar, Terms

REGULAR = -1
_LEAST_RATE = 1e-12
"""Under this, an annuity repays as a linear loan does."""


class Payments(NamedTuple):
    """One loan's payments in order of time, per unit of its amount. Only the arrays' first entries are filled."""

    month: Integers
    """How many months after the as-of date's. Of an instalment between two payment dates, the later's."""
    instalment: Integers
    """The position of such an instalment in the terms; else ``REGULAR``."""
    days: Integers
    """From the as-of date, 30E/360."""
    rate: Floats
    """A fraction a year."""
    interest: Floats
    principal: Floats


def room_for_payments(terms: Terms) -> Integers:
    """The most payments that each loan can have."""
    return terms.maturity_month * terms.frequency // 12 + 1 + np.diff(terms.instalment_starts)


def empty_payments(size: int) -> Payments:
    """Room for so many."""
    return Payments(*np.zeros((3, size), np.int64), *np.zeros((3, size)))


@kernel(inline="always")
def days_to_payment(month: int, maturity_day: int, calendar: Calendar) -> int:
    """From the as-of date to the payment date in a month that is so many after its own."""
    day = min(maturity_day, calendar.month_lengths[month], 30)
    return 30 * month + day - min(calendar.as_of_day, 30)


@kernel(inline="always")
def _forward_rate(start: int, end: int, calendar: Calendar) -> float:
    """The risk-free simple rate between two days: (D(start) / D(end) - 1) / the years between them."""
    end = max(end, start + 1)
    return (calendar.risk_free[start] / calendar.risk_free[end] - 1) * DAYS_A_YEAR / (end - start)


@kernel(inline="always")
def first_payment_month(loan: int, terms: Terms, calendar: Calendar) -> int:
    """That of the first payment after the as-of date."""
    months_apart = 12 // terms.frequency[loan]
    month = terms.maturity_month[loan] % months_apart
    is_paid = month == 0 and min(terms.maturity_day[loan], calendar.month_lengths[0]) <= calendar.as_of_day
    return months_apart if is_paid else month


@kernel(inline="always")
def first_instalment(amortised: float, instalments: int, growth: float) -> float:
    """The first of so many instalments of principal that add up to ``amortised``, each 1 + growth times the last.

    With an annuity's rate for a period as the growth, interest and principal together are level.
    """
    if abs(growth) < _LEAST_RATE:
        return amortised / instalments
    return amortised * growth / np.expm1(instalments * np.log1p(growth))


@kernel(inline="always")
def _write(
    out: Payments, at: int, month: int, instalment: int, days: int, rate: float, interest: float, principal: float
) -> None:
    out.month[at] = month
    out.instalment[at] = instalment
    out.days[at] = days
    out.rate[at] = rate
    out.interest[at] = interest
    out.principal[at] = principal


@kernel(fastmath=False)  # or it would take the options of whichever caller first needs it
def fill_payments(loan: int, terms: Terms, calendar: Calendar, out: Payments) -> int:
    """Write the loan's payments after the as-of date into ``out``. Returns how many there are."""
    frequency = terms.frequency[loan]
    months_apart = 12 // frequency
    first_month, last_month = first_payment_month(loan, terms, calendar), terms.maturity_month[loan]
    maturity_day = terms.maturity_day[loan]
    repayment = terms.repayment[loan]

    # The running period pays the coupon, if that is known. Whichever of coupon and margin is not given follows.
    first_days = days_to_payment(first_month, maturity_day, calendar)
    running_risk_free = _forward_rate(0, first_days, calendar)
    rate, margin = terms.coupon[loan], terms.margin[loan]
    if np.isnan(rate):
        rate = running_risk_free + margin
    if np.isnan(margin):
        margin = rate - running_risk_free
    growth = rate / frequency if repayment == ANNUITY else 0.0

    count = 0
    balance = 1.0
    next_principal = np.nan  # until repayment begins
    next_own, end_of_own = terms.instalment_starts[loan], terms.instalment_starts[loan + 1]
    period_start = first_days - 30 * months_apart
    for month in range(first_month, last_month + 1, months_apart):
        days = days_to_payment(month, maturity_day, calendar)
        if month > first_month and terms.floating[loan]:
            rate = _forward_rate(period_start, days, calendar) + margin

        # An instalment of the loan's own schedule that is due within the period brings the interest that it has earned.
        while next_own < end_of_own and terms.instalment_days[next_own] < days:
            principal = min(terms.instalment_shares[next_own], balance)
            share_of_period = (terms.instalment_days[next_own] - period_start) / (days - period_start)
            interest = principal * rate / frequency * max(share_of_period, 0.0)
            _write(out, count, month, next_own, terms.instalment_days[next_own], rate, interest, principal)
            balance -= principal
            count += 1
            next_own += 1

        principal = 0.0
        if month == last_month:
            principal = balance
        elif repayment == SCHEDULE:
            while next_own < end_of_own and terms.instalment_days[next_own] == days:
                principal = min(principal + terms.instalment_shares[next_own], balance)
                next_own += 1
        elif repayment != BULLET and days >= terms.first_repayment[loan]:
            if np.isnan(next_principal):
                dates_left = (last_month - month) // months_apart + 1
                next_principal = first_instalment(1 - terms.balloon[loan], dates_left, growth)
            principal = next_principal
            next_principal *= 1 + growth
        _write(out, count, month, REGULAR, days, rate, balance * rate / frequency, principal)
        balance -= principal
        count += 1
        period_start = days
    return count


@kernel()
def last_days(terms: Terms, calendar: Calendar) -> Integers:
    """The days to each loan's last payment, which is at least one day away."""
    days = np.empty(len(terms.frequency), np.int64)
    for loan in range(len(days)):
        days[loan] = max(days_to_payment(terms.maturity_month[loan], terms.maturity_day[loan], calendar), 1)
    return days


@kernel()
def running_rates(terms: Terms, calendar: Calendar) -> Floats:
    """Each loan's rate today: its coupon, or else the risk-free rate to its next payment plus its margin."""
    rates = terms.coupon.copy()
    for loan in range(len(rates)):
        if not np.isnan(rates[loan]):
            continue
        first_days = days_to_payment(first_payment_month(loan, terms, calendar), terms.maturity_day[loan], calendar)
        rates[loan] = _forward_rate(0, first_days, calendar) + terms.margin[loan]
    return rates


@kernel()
def unit_values(terms: Terms, calendar: Calendar, discount: Floats, room: Payments) -> Floats:
    """(loans, grades): each payment times its day's row of ``discount`` (days, grades), summed."""
    values = np.zeros((len(terms.frequency), discount.shape[1]))
    for loan in range(len(values)):
        count = fill_payments(loan, terms, calendar, room)
        for grade in range(discount.shape[1]):
            value = 0.0
            for payment in range(count):
                value += (room.interest[payment] + room.principal[payment]) * discount[room.days[payment], grade]
            values[loan, grade] = value
    return values


@kernel()
def every_payment(terms: Terms, calendar: Calendar, out: Payments) -> Integers:
    """Write all loans' payments into ``out``, one loan after another. Returns how many each has."""
    counts = np.zeros(len(terms.frequency), np.int64)
    at = 0
    for loan in range(len(counts)):
        rest = Payments(
            out.month[at:], out.instalment[at:], out.days[at:], out.rate[at:], out.interest[at:], out.principal[at:]
        )
        counts[loan] = fill_payments(loan, terms, calendar, rest)
        at += counts[loan]
    return counts


@kernel()
def principal_before(
    horizon_days: float, terms: Terms, calendar: Calendar, room: Payments, most: int
) -> tuple[Integers, Integers, Floats]:
    """The loan, the day and the share of each repayment before the horizon. There are no more than ``most``."""
    loans, days, shares = np.empty(most, np.int64), np.empty(most, np.int64), np.empty(most)
    found = 0
    for loan in range(len(terms.frequency)):
        for payment in range(fill_payments(loan, terms, calendar, room)):
            if room.days[payment] >= horizon_days:
                break
            if room.principal[payment] > 0:
                loans[found], days[found], shares[found] = loan, room.days[payment], room.principal[payment]
                found += 1
    return loans[:found], days[:found], shares[:found]
