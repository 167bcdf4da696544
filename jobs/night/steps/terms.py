"""A book's rows as the loan models take them: with what a row leaves open filled in."""

from math import ceil
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....dates import add_years
from ....ids import is_among, looked_up
from ....models.book.rates import gives_no_rate
from ....models.book.schedules import remaining_shares
from ....models.valuation import Curve
from ....models.valuation.loans import mean_payment_times
from ....models.valuation.terms import checked_loans
from ....settings import MethodSettings
from ...books import Book
from ...findings import Finding, about_exposures
from ..given import RiskFree

TERMS = [
    *("date", "exposure_id", "obligor_id", "currency", "amount", "undrawn", "ccf", "ead", "lgd"),
    *("rate_type", "coupon", "margin", "frequency", "maturity", "repayment", "first_repayment", "balloon"),
    *("guarantor_id", "guaranteed_share"),
]
"""The columns that every loan model reads. A step copies no others, since a book may have millions of rows."""


class FilledTerms(NamedTuple):
    """What ``cash_flows`` needs, and what had to be assumed."""

    loans: pd.DataFrame
    repayments: pd.DataFrame
    findings: list[Finding]

    def in_currency(self, currency: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The loans and the repayments of one currency, where "" is none."""
        loans = self.loans[self.loans["currency"].fillna("") == currency]
        return loans, _those_of(loans, self.repayments)


def filled_terms(rows: pd.DataFrame, book: Book, risk_free: RiskFree, settings: MethodSettings) -> FilledTerms:
    """``rows`` are some of the book's, under their labels there."""
    schedules = _own_schedules(rows, book)
    lacks_schedule = _lacks_schedule(rows, schedules, book)
    last_due = looked_up(rows["exposure_id"], schedules.groupby("exposure_id")["due"].max())
    rows = rows.assign(maturity=rows["maturity"].fillna(last_due))
    findings = _findings(rows, lacks_schedule, settings)

    maturity = assumed_maturity(rows, book, settings)
    loans = _with_rates(rows, book, risk_free).assign(
        maturity=maturity,
        first_repayment=rows["first_repayment"].mask(rows["first_repayment"] > maturity, maturity),
        repayment=rows["repayment"].mask(lacks_schedule, "bullet"),
    )
    if settings.rollover:
        horizon = pd.Timestamp(book.date) + pd.DateOffset(months=ceil(12 * settings.horizon_years))
        renewed = loans["maturity"] <= horizon
        loans.loc[renewed, ["maturity", "repayment"]] = [horizon, "bullet"]
        schedules = _those_of(loans[~renewed], schedules)
    return FilledTerms(loans, schedules, findings)


def assumed_maturity(rows: pd.DataFrame, book: Book, settings: MethodSettings) -> pd.Series:
    """What has no maturity, or is past it, is repaid ``open_maturity_years`` from the book's date."""
    is_open = ~(rows["maturity"] > pd.Timestamp(book.date))
    return rows["maturity"].mask(is_open, pd.Timestamp(add_years(book.date, settings.open_maturity_years)))


def payment_times(terms: FilledTerms, book: Book, risk_free: RiskFree, settings: MethodSettings) -> pd.Series:
    """Each loan's ``mean_payment_times``."""
    years = pd.Series(np.nan, terms.loans.index)
    for currency in terms.loans["currency"].fillna("").unique():
        loans, repayments = terms.in_currency(currency)
        checked = checked_loans(loans, book.date, floating_curve(risk_free, currency, settings), repayments)
        years[loans.index] = mean_payment_times(checked)
    return years


def floating_curve(risk_free: RiskFree, currency: str, settings: MethodSettings) -> Curve:
    """The curve whose forward rates a currency's floating loans pay."""
    return risk_free.by_currency.get(currency) or risk_free.home or Curve(1, settings.fallback_rate)


def _those_of(loans: pd.DataFrame, schedules: pd.DataFrame) -> pd.DataFrame:
    return schedules[is_among(schedules["exposure_id"], loans["exposure_id"])]


def _own_schedules(rows: pd.DataFrame, book: Book) -> pd.DataFrame:
    """The instalments that these rows have left, in the unit of their amounts."""
    shares = _those_of(rows, remaining_shares(book.own_repayments, book.booked, book.date))
    amounts = looked_up(shares["exposure_id"], rows.set_index("exposure_id")["amount"])
    return shares.assign(principal=shares["share"] * amounts)


def _lacks_schedule(rows: pd.DataFrame, schedules: pd.DataFrame, book: Book) -> pd.Series:
    """Whether each row has none, though it says that it has one, or had one in an earlier book and says nothing."""
    had_one = is_among(rows["exposure_id"], book.repayments["exposure_id"]) & rows["repayment"].isna()
    return ((rows["repayment"] == "schedule") | had_one) & ~is_among(rows["exposure_id"], schedules["exposure_id"])


def _with_rates(rows: pd.DataFrame, book: Book, risk_free: RiskFree) -> pd.DataFrame:
    assumed_margin = 0.0 if book.assumed_margins is None else book.assumed_margins.reindex(rows.index)
    rows = rows.assign(margin=rows["margin"].mask(gives_no_rate(rows), assumed_margin))
    if risk_free.home is None:  # with no forward rates, the best guess of a floating rate is today's
        rows.loc[(rows["rate_type"] == "floating") & rows["coupon"].notna(), "rate_type"] = "fixed"
    return rows


def _findings(rows: pd.DataFrame, lacks_schedule: pd.Series, settings: MethodSettings) -> list[Finding]:
    life = "one more year" if settings.open_maturity_years == 1 else f"{settings.open_maturity_years} more years"
    is_drawn = rows["amount"] > 0
    past_maturity = rows[rows["maturity"] < rows["date"]]
    open_ended = rows[rows["maturity"].isna()]
    without_rate = rows[gives_no_rate(rows) & is_drawn]
    without_schedule = rows[lacks_schedule & is_drawn]
    return [
        *about_exposures(
            "warning", "past_due", past_maturity, f"still in the book after maturity, and taken as owed for {life}"
        ),
        *about_exposures("note", "no_maturity", open_ended, f"open-ended, and taken as owed for {life}"),
        *about_exposures(
            "note", "no_rate", without_rate, "booked with no rate, and taken to float at the grade's spread"
        ),
        *about_exposures(
            "warning",
            "no_schedule",
            without_schedule,
            "taken as a bullet, for want of repayments with this book's date",
        ),
    ]
