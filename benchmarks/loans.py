"""Valuing monthly amortising loans: against QuantLib's Python bindings, and a million at once.

    pip install QuantLib
    python benchmarks/loans.py

The loans are synthetic annuities and linear loans of up to 30 years. Both sides build each loan's payments and discount
them on seven grades' curves, on one core.
"""

import resource
import sys
import time
from collections.abc import Callable

import numpy as np
import pandas as pd
import QuantLib as ql
from monthly_loans import AS_OF, LONGEST_MONTHS, monthly_loans

import xtreme

TENORS = [1, 2, 5, 10, 30]
RISK_FREE = np.array([0.02, 0.022, 0.026, 0.03, 0.033])
SPREADS = [0.004, 0.005, 0.007, 0.011, 0.02, 0.032, 0.08]
CURVES = [xtreme.Curve(TENORS, RISK_FREE + spread) for spread in SPREADS]
PEER_LOANS = 2000
ROUNDS = 3


def ours(loans: pd.DataFrame) -> np.ndarray:
    """From the table, with all its checks."""
    return xtreme.loan_values(loans, as_of=AS_OF, curves=CURVES)


def quantlib_curves() -> list[ql.YieldTermStructureHandle]:
    """The same discount factors at the horizon, on every payment date. They are built once, outside the timing."""
    today = ql.Date.from_date(AS_OF)
    ql.Settings.instance().evaluationDate = today
    months = np.arange(LONGEST_MONTHS + 1)
    days = [today + ql.Period(int(month), ql.Months) for month in months]
    factors = [curve.forward_discount(np.maximum(months / 12 - 1, 0)) for curve in CURVES]
    count = ql.Thirty360(ql.Thirty360.European)
    return [ql.YieldTermStructureHandle(ql.DiscountCurve(days, [1.0, *each[1:]], count)) for each in factors]


def quantlibs(loans: pd.DataFrame, curves: list[ql.YieldTermStructureHandle]) -> np.ndarray:
    """Each loan's cash flows are built once, and QuantLib's own loop discounts them on each curve."""
    today = ql.Date.from_date(AS_OF)
    count = ql.Thirty360(ql.Thirty360.European)
    values = []
    for loan in loans.itertuples():
        life = ql.Period(loan.months, ql.Months)
        schedule = ql.sinkingSchedule(today, life, ql.Monthly, ql.NullCalendar())
        if loan.repayment == "annuity":
            balances = ql.sinkingNotionals(life, ql.Monthly, loan.coupon, loan.amount)
        else:
            balances = np.linspace(loan.amount, 0, loan.months + 1).tolist()
        flows = ql.AmortizingFixedRateBond(0, balances, schedule, [loan.coupon], count, ql.Unadjusted).cashflows()
        leg = ql.Leg(flows)
        values.append([ql.CashFlows.npv(leg, curve, False, today, today) for curve in curves])
    return np.array(values)


def seconds_of(work: Callable[..., object], *arguments: object) -> float:
    """One call's."""
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def main() -> None:
    """Print each measure beside its target."""
    curves = quantlib_curves()
    few, many, million = (monthly_loans(count, np.random.default_rng(0)) for count in (PEER_LOANS, 100_000, 1_000_000))
    difference = abs(ours(few) / quantlibs(few, curves) - 1).max()
    print(f"QuantLib {ql.__version__}; the largest difference in value is {difference:.1e} of it")

    rounds = [
        (seconds_of(quantlibs, few, curves), seconds_of(ours, many), seconds_of(ours, million)) for _ in range(ROUNDS)
    ]
    theirs, of_many, of_million = np.min(rounds, axis=0)
    theirs_each, ours_each = theirs / len(few), of_million / len(million)
    print(f"A loan: QuantLib {1e6 * theirs_each:,.0f} microseconds, ours {1e6 * ours_each:.2f}")
    print(f"Times as fast: {theirs_each / ours_each:,.0f} (target: 100)")
    print(f"A million loans: {of_million:.2f} s, which is {of_million / of_many:.1f} times 100,000's (linear: 10)")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(f"Peak memory of the whole process: {peak / 1e9:.2f} GB (target: under 2)")


if __name__ == "__main__":
    main()
