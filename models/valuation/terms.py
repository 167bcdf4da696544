"""Loans' terms, checked, as the arrays that the kernels of ``payments`` read."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arguments import as_numbers
from ...errors import InputError
from ...ids import positions_among
from ..arrays import Floats, Integers
from ..book.schedules import sums_to_balance
from .curve import Curve
from .days import DAYS_A_YEAR, days_to, month_lengths, months_and_days

FREQUENCIES = (1, 2, 3, 4, 6, 12)
"""Payments a year that fall a whole number of months apart."""
REPAYMENTS = ("bullet", "linear", "annuity", "schedule")
BULLET, LINEAR, ANNUITY, SCHEDULE = range(len(REPAYMENTS))
_RATE_TYPES = ("fixed", "floating", "fee")
_FIXED, _FLOATING, _FEE = range(len(_RATE_TYPES))
_LONGEST_YEARS = 1000


class Terms(NamedTuple):
    """Each loan per unit of its amount. Days are 30E/360, from the as-of date. Arrays have an entry a loan."""

    maturity_month: Integers
    """How many months after the as-of date's."""
    maturity_day: Integers
    """Of the month."""
    frequency: Integers
    floating: np.ndarray
    coupon: Floats
    """NaN where a floating loan's is not given."""
    margin: Floats
    """NaN where it is not given."""
    repayment: Integers
    """A position in ``REPAYMENTS``."""
    first_repayment: Integers
    """In days."""
    balloon: Floats
    instalment_starts: Integers
    """(loans + 1,): where each loan's own schedule begins in the two arrays below."""
    instalment_days: Integers
    instalment_shares: Floats

    def of(self, loans: Integers) -> "Terms":
        """A copy of the terms of the loans at these positions, which it numbers from 0."""
        old_starts = self.instalment_starts[loans]
        counts = self.instalment_starts[loans + 1] - old_starts
        starts = np.append(0, np.cumsum(counts))
        instalments = np.arange(starts[-1]) + np.repeat(old_starts - starts[:-1], counts)
        by_loan = {name: column[loans] for name, column in self._asdict().items() if not name.startswith("instalment")}
        return Terms(
            **by_loan,
            instalment_starts=starts,
            instalment_days=self.instalment_days[instalments],
            instalment_shares=self.instalment_shares[instalments],
        )


class Calendar(NamedTuple):
    """What all loans share, as far as the last maturity."""

    as_of_day: int
    """Of the month."""
    month_lengths: Integers
    risk_free: Floats
    """The discount factor of each day."""


class CheckedLoans(NamedTuple):
    """A table of loans, ready for the kernels."""

    amount: Floats
    terms: Terms
    calendar: Calendar
    instalment_dates: np.ndarray
    """Beside ``terms.instalment_days``."""


def checked_loans(
    table: pd.DataFrame, as_of: date, risk_free: Curve | None, repayments: pd.DataFrame | None
) -> CheckedLoans:
    """From columns that are named as those of the inputs exposures and repayments. See ``cash_flows``."""
    if not isinstance(table, pd.DataFrame) or "amount" not in table or "maturity" not in table:
        raise InputError("loans must be a DataFrame with the columns amount and maturity, and a row for each loan")
    amount = numbers_in(table, "amount")
    maturity = dates_in(table, "maturity")
    frequency = np.nan_to_num(numbers_in(table, "frequency"), nan=1)
    first_repayment = dates_in(table, "first_repayment")
    balloon = np.nan_to_num(numbers_in(table, "balloon"))
    require(table, ~np.isnan(amount), "amount must be given")
    require(table, maturity > np.datetime64(as_of), f"maturity must be after {as_of}")
    maturity_month, maturity_day = months_and_days(maturity, as_of)
    require(table, maturity_month <= 12 * _LONGEST_YEARS, "maturity is over 1,000 years away")
    require(table, np.isin(frequency, FREQUENCIES), "frequency must be 1, 2, 3, 4, 6 or 12 payments a year")
    require(table, ~(first_repayment > maturity), "first_repayment must not be after maturity")
    require(table, (balloon >= 0) & (balloon <= np.maximum(amount, 0)), "balloon must lie from 0 to the amount")

    floating, coupon, margin = _rates(table)
    if risk_free is None:
        require(table, ~floating, "it floats, so give a risk_free curve")
    balloon_share = np.divide(balloon, amount, out=np.zeros(len(table)), where=amount > 0)
    instalments = _instalments(table, repayments, as_of, maturity)
    starts = np.searchsorted(instalments["loan"], np.arange(len(table) + 1))
    repayment = choices_in(table, "repayment", REPAYMENTS, empty=BULLET)
    has_schedule = np.diff(starts) > 0
    require(table, has_schedule | (repayment != SCHEDULE), "its repayment is schedule, but it has no repayments")
    terms = Terms(
        maturity_month=maturity_month,
        maturity_day=maturity_day,
        frequency=frequency.astype(np.int64),
        floating=floating,
        coupon=coupon,
        margin=margin,
        repayment=np.where(has_schedule, SCHEDULE, repayment),
        first_repayment=_days_or_zero(first_repayment, as_of),
        balloon=balloon_share,
        instalment_starts=starts,
        instalment_days=days_to(instalments["due"], as_of),
        instalment_shares=_instalment_shares(table, instalments, amount, balloon),
    )
    calendar = _calendar(as_of, int(maturity_month.max(initial=0)) + 1, risk_free)
    return CheckedLoans(amount, terms, calendar, instalments["due"].to_numpy("datetime64[D]"))


def _days_or_zero(dates: np.ndarray, as_of: date) -> Integers:
    days = np.zeros(len(dates), dtype=np.int64)
    is_given = ~np.isnat(dates)
    days[is_given] = days_to(dates[is_given], as_of)
    return days


def _calendar(as_of: date, months: int, risk_free: Curve | None) -> Calendar:
    years = np.arange(30 * months + 1) / DAYS_A_YEAR
    discount = np.ones(len(years)) if risk_free is None else risk_free.discount(years)
    return Calendar(as_of.day, month_lengths(as_of, months), discount)


def _rates(table: pd.DataFrame) -> tuple[np.ndarray, Floats, Floats]:
    """Whether each loan floats, its coupon and its margin. One with a margin and no coupon floats."""
    rate_type = choices_in(table, "rate_type", _RATE_TYPES, empty=_FIXED)
    coupon = np.where(rate_type == _FEE, 0.0, numbers_in(table, "coupon"))
    margin = numbers_in(table, "margin")
    require(table, ~np.isnan(coupon) | ~np.isnan(margin), "give a coupon or a margin")
    require(table, ~(coupon <= -1) & ~(margin <= -1), "a coupon or a margin is a fraction above -1")
    return (rate_type == _FLOATING) | np.isnan(coupon), coupon, margin


def _instalments(
    table: pd.DataFrame, repayments: pd.DataFrame | None, as_of: date, maturity: np.ndarray
) -> pd.DataFrame:
    """The columns loan, due and principal, in that order of rows. A loan is a position in the table."""
    if repayments is None or repayments.empty:
        return pd.DataFrame({"loan": np.zeros(0, np.int64), "due": np.zeros(0, "datetime64[s]"), "principal": 0.0})
    if "exposure_id" not in table or not {"exposure_id", "due", "principal"} <= set(repayments):
        raise InputError("repayments need the columns exposure_id, due and principal, and the loans an exposure_id")
    require(table, ~table["exposure_id"].duplicated().to_numpy(), "its exposure_id is another loan's too")
    loan = positions_among(repayments["exposure_id"], table["exposure_id"])
    due = dates_in(repayments, "due")
    principal = numbers_in(repayments, "principal")
    require(repayments, loan >= 0, "it has repayments, but is not among the loans")
    require(repayments, principal >= 0, "each repayment's principal must be at least 0")
    require(repayments, due > np.datetime64(as_of), f"each repayment must be due after {as_of}")
    require(repayments, due <= maturity[loan], "no repayment may be due after maturity")
    return pd.DataFrame({"loan": loan, "due": due, "principal": principal}).sort_values(["loan", "due"])


def _instalment_shares(table: pd.DataFrame, instalments: pd.DataFrame, amount: Floats, balloon: Floats) -> Floats:
    loan, principal = instalments["loan"].to_numpy(), instalments["principal"].to_numpy()
    counts = np.bincount(loan, minlength=len(table))
    is_whole = sums_to_balance(np.bincount(loan, principal, len(table)).astype(np.float64), counts, amount, balloon)
    require(table, is_whole | (counts == 0), "its repayments must add up to its amount")
    return np.divide(principal, amount[loan], out=np.zeros(len(loan)), where=amount[loan] > 0)


def numbers_in(table: pd.DataFrame, name: str) -> Floats:
    """NaN where a value, or the whole column, is not given."""
    if name not in table:
        return np.full(len(table), np.nan)
    values = as_numbers(name, table[name]).copy()
    require(table, ~np.isinf(values), f"{name} must be finite")
    return values


def dates_in(table: pd.DataFrame, name: str) -> np.ndarray:
    if name not in table or table[name].isna().all():
        return np.full(len(table), "NaT", "datetime64[D]")
    try:
        if pd.api.types.is_numeric_dtype(table[name]):
            raise ValueError("it holds numbers")
        return pd.to_datetime(table[name], format="ISO8601").to_numpy("datetime64[D]")
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold dates, or text such as 2030-06-30: {str(error).split('.')[0]}") from None


def choices_in(table: pd.DataFrame, name: str, choices: tuple[str, ...], empty: int) -> Integers:
    """Each row's position among the choices."""
    if name not in table:
        return np.full(len(table), empty)
    codes, words = pd.factorize(table[name])
    positions = np.append(pd.Index(choices).get_indexer(words), empty)[codes]  # an empty cell has the code -1
    require(table, positions >= 0, f"{name} must be one of {', '.join(choices)}")
    return positions


def require(table: pd.DataFrame, holds: np.ndarray | pd.Series, rule: str) -> None:
    """Raise an error that names the first loan to break the rule, if any does."""
    if not holds.all():
        position = np.argmax(~holds)
        which = table["exposure_id"].iloc[position] if "exposure_id" in table else f"at position {position}"
        raise InputError(f"loan {which}: {rule}")
