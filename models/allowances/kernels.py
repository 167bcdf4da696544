"""Expected credit loss, month by month. A month has 30 days, counted from the as-of date."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..compiled import kernel
from ..valuation.days import DAYS_A_YEAR
from ..valuation.loans import room_for_one
from ..valuation.payments import Payments, days_to_payment, fill_payments, first_instalment, first_payment_month
from ..valuation.terms import ANNUITY, BULLET, SCHEDULE, Calendar, Terms

MONTHS = 12
_DAYS_A_MONTH = 30


class Stakes(NamedTuple):
    """What may be lost on some loans. Each array has an entry a loan, in the order of their terms."""

    drawn_loss: Floats
    """lgd x today's balance. It runs off as the loan does."""
    undrawn_loss: Floats
    """lgd x ccf x the undrawn. It lasts until maturity."""
    days_left: Integers
    coupon: Floats
    """Today's, which sets an annuity's instalments."""
    rate: Floats
    """To discount at."""
    class_index: Integers


class _Survival(NamedTuple):
    years_ahead: int
    """How many years from today they begin."""
    survival: Floats
    """(classes, outlooks, months + 1)"""
    defaults: Floats
    """(classes, outlooks, months): the chance of default in each."""


class _Room(NamedTuple):
    """For one loan at a time."""

    payments: Payments
    last_days: Floats
    """Of each calendar month, or its 30th."""
    by_calendar_month: Floats
    balances: Floats
    at_risk: Floats
    discounts: Floats
    """From the end of each month of a year to its start."""


@kernel()
def _monthly_survival(yearly: Floats) -> Floats:
    """From the chance of no default by each year's end, to that by each month's, at a constant hazard within a year.

    Both have the shape (classes, outlooks, times), and begin at the time 0.
    """
    classes, outlooks, times = yearly.shape
    monthly = np.empty((classes, outlooks, MONTHS * (times - 1) + 1))
    for each in range(classes):
        for outlook in range(outlooks):
            by_year, by_month = yearly[each, outlook], monthly[each, outlook]
            for year in range(times - 1):
                survives_a_month = (by_year[year + 1] / by_year[year]) ** (1 / MONTHS) if by_year[year] > 0 else 0.0
                alive = by_year[year]
                for month in range(MONTHS):
                    by_month[MONTHS * year + month] = alive
                    alive *= survives_a_month
            by_month[-1] = by_year[-1]
    return monthly


@kernel(inline="always")
def _fill_from_payments(loan: int, life: int, terms: Terms, calendar: Calendar, room: _Room) -> None:
    """Write into ``room.balances`` the mean share of the loan that is owed over each month's 30 days."""
    payments = room.payments
    count = fill_payments(loan, terms, calendar, payments)
    balance, payment = 1.0, 0
    for month in range((life + _DAYS_A_MONTH - 1) // _DAYS_A_MONTH):
        end = _DAYS_A_MONTH * (month + 1)
        room.balances[month] = balance
        while payment < count and payments.days[payment] <= end:
            days_not_owed = end - max(payments.days[payment], 1)
            room.balances[month] -= payments.principal[payment] * days_not_owed / _DAYS_A_MONTH
            balance -= payments.principal[payment]
            payment += 1


@kernel(inline="always")
def _fill_from_rule(loan: int, coupon: float, terms: Terms, calendar: Calendar, room: _Room) -> None:
    """The same for a loan with no schedule of its own. It skips interest and dates, and is many times as quick."""
    months_apart, maturity_day = MONTHS // terms.frequency[loan], terms.maturity_day[loan]
    last_month = terms.maturity_month[loan]
    due = last_month if terms.repayment[loan] == BULLET else first_payment_month(loan, terms, calendar)
    while due < last_month and days_to_payment(due, maturity_day, calendar) < terms.first_repayment[loan]:
        due += months_apart
    growth = coupon / terms.frequency[loan] if terms.repayment[loan] == ANNUITY else 0.0
    principal = first_instalment(1 - terms.balloon[loan], (last_month - due) // months_apart + 1, growth)

    # Three views of one array, a month apart. before[m] and after[m] are the balances around the payment of the m-th
    # calendar month from the as-of date's, so writing after[m] also sets before[m + 1].
    before, after, after_next = room.by_calendar_month, room.by_calendar_month[1:], room.by_calendar_month[2:]
    balance = before[0] = 1.0
    for month in range(last_month):
        if month == due:
            balance -= principal
            principal *= 1 + growth
            due += months_apart
        after[month] = balance
    after[last_month] = after_next[last_month] = 0.0

    # Our months turn on the as-of date's day. A payment after that day is owed for longer, and one before it for less.
    pay_day, as_of_day = float(maturity_day), float(min(calendar.as_of_day, _DAYS_A_MONTH))
    last_days, next_last_days = room.last_days, room.last_days[1:]
    for month in range(last_month + 1):
        owed_longer = max(min(pay_day, last_days[month]) - as_of_day, 0.0) * (before[month] - after[month])
        repaid_sooner = max(as_of_day - min(pay_day, next_last_days[month]), 0.0) * (after[month] - after_next[month])
        room.balances[month] = after[month] + (owed_longer - repaid_sooner) * (1 / _DAYS_A_MONTH)


@kernel(inline="always")
def _fill_at_risk(drawn: float, undrawn: float, log_growth: float, months: int, years_ahead: int, room: _Room) -> None:
    """What would be lost in each of so many months, discounted from its end. It fills a whole year at a time."""
    discounts = room.discounts
    discounts[0] = np.exp(-log_growth / MONTHS)
    for month in range(1, MONTHS):
        discounts[month] = discounts[month - 1] * discounts[0]
    to_start_of_year = 1.0
    for year in range((months + MONTHS - 1) // MONTHS):
        balances, at_risk = room.balances[MONTHS * (years_ahead + year) :], room.at_risk[MONTHS * year :]
        for month in range(MONTHS):
            at_risk[month] = (drawn * balances[month] + undrawn) * to_start_of_year * discounts[month]
        to_start_of_year *= discounts[MONTHS - 1]


@kernel(inline="always")
def _sum_of_products(defaults: Floats, at_risk: Floats, months: int) -> float:
    total = 0.0
    for month in range(months):
        total += defaults[month] * at_risk[month]
    return total


# It allocates nothing, so Numba need not count references to its arrays for every payment.
@kernel(fastmath={"reassoc", "contract", "nnan", "nsz"}, _nrt=False)
def _fill_sums(stakes: Stakes, chances: _Survival, terms: Terms, calendar: Calendar, room: _Room, out: Floats) -> None:
    years_ahead, longest = chances.years_ahead, chances.defaults.shape[2]
    for loan in range(len(stakes.days_left)):
        life = stakes.days_left[loan]
        days_left = min(life - DAYS_A_YEAR * years_ahead, _DAYS_A_MONTH * longest)
        if days_left <= 0:
            continue
        if terms.repayment[loan] == SCHEDULE or life == 1:  # from a 30th to a 31st, the rule would count no day
            _fill_from_payments(loan, life, terms, calendar, room)
        else:
            _fill_from_rule(loan, stakes.coupon[loan], terms, calendar, room)

        drawn, undrawn, log_growth = stakes.drawn_loss[loan], stakes.undrawn_loss[loan], np.log1p(stakes.rate[loan])
        whole_months, odd_days = divmod(days_left, _DAYS_A_MONTH)
        _fill_at_risk(drawn, undrawn, log_growth, whole_months, years_ahead, room)
        at_risk_in_odd_days = 0.0
        if odd_days:
            loss = drawn * room.balances[MONTHS * years_ahead + whole_months] * _DAYS_A_MONTH / odd_days + undrawn
            at_risk_in_odd_days = loss * np.exp(-log_growth * days_left / DAYS_A_YEAR)

        own_class = stakes.class_index[loan]
        for outlook in range(out.shape[2]):
            survival, defaults = chances.survival[own_class, outlook], chances.defaults[own_class, outlook]
            lifetime = _sum_of_products(defaults, room.at_risk, whole_months)
            alive = survival[whole_months]
            if odd_days and alive > 0:
                survives_odd_days = (survival[whole_months + 1] / alive) ** (odd_days / _DAYS_A_MONTH)
                lifetime += alive * (1 - survives_odd_days) * at_risk_in_odd_days
            outlives_year = days_left > DAYS_A_YEAR
            out[0, loan, outlook] = _sum_of_products(defaults, room.at_risk, MONTHS) if outlives_year else lifetime
            out[1, loan, outlook] = lifetime


def expected_losses(
    stakes: Stakes, yearly_survival: Floats, years_ahead: int, terms: Terms, calendar: Calendar
) -> Floats:
    """(2, loans, outlooks): the sum of chance of default x lgd x EAD x (1 + rate)^-t, over 12 months and over life.

    It stands ``years_ahead`` of today, where ``yearly_survival`` (classes, outlooks, years + 1) begins, and stops
    where that ends.
    """
    survival = _monthly_survival(np.ascontiguousarray(yearly_survival))
    chances = _Survival(years_ahead, survival, defaults=survival[:, :, :-1] - survival[:, :, 1:])
    months = len(calendar.month_lengths) + MONTHS
    room = _Room(
        payments=room_for_one(terms, calendar),
        last_days=np.append(np.minimum(calendar.month_lengths, _DAYS_A_MONTH), float(_DAYS_A_MONTH)),
        by_calendar_month=np.zeros(months),
        balances=np.zeros(months),
        at_risk=np.zeros(months),
        discounts=np.zeros(MONTHS),
    )
    sums = np.zeros((2, len(stakes.days_left), survival.shape[1]))
    _fill_sums(stakes, chances, terms, calendar, room, sums)
    return sums


@kernel()
def shares_owed(years: int, terms: Terms, calendar: Calendar, room: Payments) -> Floats:
    """(loans, years + 1): the share of each loan's amount that is left today, and after each whole year's payments."""
    shares = np.zeros((len(terms.frequency), years + 1))
    shares[:, 0] = 1.0
    for loan in range(len(shares)):
        for payment in range(fill_payments(loan, terms, calendar, room)):
            for year in range(1, min((room.days[payment] - 1) // DAYS_A_YEAR, years) + 1):
                shares[loan, year] += room.principal[payment]
    return shares
