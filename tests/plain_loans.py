"""One loan's payments and value, a date at a time, as the methods describe them."""

import calendar
from datetime import date

import numpy as np


def years_between(start, end):
    days = 360 * (end.year - start.year) + 30 * (end.month - start.month) + min(end.day, 30) - min(start.day, 30)
    return days / 360


def discount(curve, years):
    tenors, rates = curve
    return (1 + np.interp(years, tenors, rates)) ** -years


def payment_dates(maturity, frequency, as_of):
    dates = []
    while True:
        year, month = divmod(12 * maturity.year + maturity.month - 1 - len(dates) * 12 // frequency, 12)
        day = date(year, month + 1, min(maturity.day, calendar.monthrange(year, month + 1)[1]))
        if day <= as_of:
            return dates[::-1]
        dates.append(day)


def payments(loan, as_of, curve):
    """(date, years, opening, interest, principal) of each."""
    frequency, balloon = loan.get("frequency", 1), loan.get("balloon", 0)
    dates = payment_dates(loan["maturity"], frequency, as_of)
    times = [years_between(as_of, day) for day in dates]
    starts = [0, *times[:-1]]
    spans = [max(end - start, 1 / 360) for start, end in zip(starts, times, strict=True)]
    forwards = [
        (discount(curve, start) / discount(curve, start + span) - 1) / span
        for start, span in zip(starts, spans, strict=True)
    ]
    rates = [loan.get("coupon")] * len(dates)
    if loan.get("rate_type") == "floating":
        margin = loan["margin"] if "margin" in loan else loan["coupon"] - forwards[0]
        rates = [forward + margin for forward in forwards]
        rates[0] = loan.get("coupon", rates[0])

    first = loan.get("first_repayment", as_of)
    repaying = [day for day in dates if years_between(first, day) >= 0]
    rate = rates[0] / frequency
    growth = (1 + rate) ** len(repaying)
    level = (loan["amount"] * growth - balloon) * rate / (growth - 1)
    rows, balance = [], loan["amount"]
    for day, time, own_rate in zip(dates, times, rates, strict=True):
        principal = 0
        if day == dates[-1]:
            principal = balance
        elif day in repaying and loan.get("repayment") == "linear":
            principal = (loan["amount"] - balloon) / len(repaying)
        elif day in repaying and loan.get("repayment") == "annuity":
            principal = level - balance * rate
        rows.append((day, time, balance, balance * own_rate / frequency, principal))
        balance -= principal
    return rows


def horizon_value(rows, curve):
    return sum(
        (interest + principal) * discount(curve, max(time, 1)) / discount(curve, 1)
        for _, time, _, interest, principal in rows
    )


def mean_share_owed(rows, one_year_pd):
    """The chance of default within the year, each time weighted by the share of the balance that is owed then."""
    opening = rows[0][2]
    lives = [(min(max(time, 1 / 360), 1), principal / opening) for _, time, _, _, principal in rows]
    return sum(share * (1 - (1 - one_year_pd) ** years) for years, share in lives)
