"""Expected credit loss, month by month. A month has 30 days, counted from the as-of date."""

import numpy as np

from ..arrays import Floats, Integers
from ..compiled import kernel
from ..valuation.days import DAYS_A_YEAR
from ..valuation.payments import Payments, fill_payments
from ..valuation.terms import Calendar, Terms

MONTHS = 12
_DAYS_A_MONTH = 30


@kernel()
def monthly_survival(yearly: Floats) -> Floats:
    """From the chance of no default by each year's end, to that by each month's, at a constant hazard within a year.

    Both have the shape (classes, curves, times), and begin at the time 0.
    """
    classes, curves, times = yearly.shape
    monthly = np.empty((classes, curves, MONTHS * (times - 1) + 1))
    for each in range(classes):
        for curve in range(curves):
            by_year, by_month = yearly[each, curve], monthly[each, curve]
            for year in range(times - 1):
                survives_a_month = (by_year[year + 1] / by_year[year]) ** (1 / MONTHS) if by_year[year] > 0 else 0.0
                alive = by_year[year]
                for month in range(MONTHS):
                    by_month[MONTHS * year + month] = alive
                    alive *= survives_a_month
            by_month[-1] = by_year[-1]
    return monthly


@kernel(inline="always")
def _fill_mean_balances(payments: Payments, count: int, life: int, months: int, out: Floats) -> None:
    """The mean share of a loan that is owed during each of its first months. The last ends at ``life``, in days."""
    balance = 1.0
    payment = 0
    for month in range(months):
        start = _DAYS_A_MONTH * month
        end = min(start + _DAYS_A_MONTH, life)
        mean = balance
        while payment < count and payments.days[payment] <= end:
            mean -= payments.principal[payment] * (end - max(payments.days[payment], 1)) / (end - start)
            balance -= payments.principal[payment]
            payment += 1
        out[month] = mean


@kernel(fastmath={"reassoc", "contract"})
def _defaults_times(survival: Floats, at_risk: Floats) -> float:
    """The sum over months of the chance of default in each, times what is at risk in it."""
    total = 0.0
    for month in range(len(at_risk)):
        total += (survival[month] - survival[month + 1]) * at_risk[month]
    return total


@kernel()
def expected_defaults(
    loans: Integers,
    amount: Floats,
    called: Floats,
    rate: Floats,
    class_index: Integers,
    survival: Floats,
    first_year: int,
    terms: Terms,
    calendar: Calendar,
    room: Payments,
) -> Floats:
    """(2, loans, curves): the sum of chance of default x EAD x (1 + rate)^-t, over 12 months and over the whole life.

    It stands ``first_year`` years from today, where ``survival`` (classes, curves, months + 1) begins, and stops where
    that ends. ``loans`` are positions in the terms, and the next four arrays have an entry for each.
    """
    curves, longest = survival.shape[1], survival.shape[2] - 1
    first_month = MONTHS * first_year
    sums = np.zeros((2, len(loans), curves))
    balances, at_risk = np.empty(first_month + longest), np.empty(longest)
    for row, loan in enumerate(loans):
        count = fill_payments(loan, terms, calendar, room)
        life = max(room.days[count - 1], 1)
        days_left = min(life - DAYS_A_YEAR * first_year, _DAYS_A_MONTH * longest)
        if days_left <= 0:
            continue
        whole_months, odd_days = divmod(days_left, _DAYS_A_MONTH)
        _fill_mean_balances(room, count, life, first_month + whole_months + (odd_days > 0), balances)

        log_growth = np.log1p(rate[row])
        discount, monthly_discount = 1.0, np.exp(-log_growth / MONTHS)
        for month in range(whole_months):
            discount *= monthly_discount
            at_risk[month] = (amount[row] * balances[first_month + month] + called[row]) * discount
        at_risk_in_odd_days = 0.0
        if odd_days:
            owed = amount[row] * balances[first_month + whole_months] + called[row]
            at_risk_in_odd_days = owed * np.exp(-log_growth * days_left / DAYS_A_YEAR)

        within_year = min(whole_months, MONTHS)
        for curve in range(curves):
            alive = survival[class_index[row], curve]
            in_year = _defaults_times(alive, at_risk[:within_year])
            later = _defaults_times(alive[within_year:], at_risk[within_year:whole_months])
            in_odd_days = 0.0
            if odd_days and alive[whole_months] > 0:
                survives = (alive[whole_months + 1] / alive[whole_months]) ** (odd_days / _DAYS_A_MONTH)
                in_odd_days = alive[whole_months] * (1 - survives) * at_risk_in_odd_days
            sums[1, row, curve] = in_year + later + in_odd_days
            sums[0, row, curve] = in_year if whole_months >= MONTHS else sums[1, row, curve]
    return sums


@kernel()
def shares_owed(loans: Integers, years: int, terms: Terms, calendar: Calendar, room: Payments) -> Floats:
    """(loans, years + 1): the share of each loan's amount that is left today, and after each whole year's payments."""
    shares = np.zeros((len(loans), years + 1))
    shares[:, 0] = 1.0
    for row, loan in enumerate(loans):
        for payment in range(fill_payments(loan, terms, calendar, room)):
            for year in range(1, min((room.days[payment] - 1) // DAYS_A_YEAR, years) + 1):
                shares[row, year] += room.principal[payment]
    return shares
