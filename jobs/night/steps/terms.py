"""A book's rows as the loan models take them: with what a row leaves open filled in."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ....dates import add_years
from ....models.book.schedules import remaining_shares
from ....models.valuation import Curve
from ....settings import MethodSettings
from ...books import Book
from ...findings import Finding, about_exposures
from ..given import RiskFree


class FilledTerms(NamedTuple):
    """What ``cash_flows`` needs, and what had to be assumed."""

    loans: pd.DataFrame
    repayments: pd.DataFrame
    findings: list[Finding]

    def in_currency(self, currency: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The loans and the repayments of one currency, where "" is none."""
        loans = self.loans[self.loans["currency"].fillna("") == currency]
        return loans, self.repayments[self.repayments["exposure_id"].isin(loans["exposure_id"])]


def gives_no_rate(rows: pd.DataFrame) -> pd.Series:
    """Whether each row has neither a coupon nor a margin, and is no fee either."""
    return rows["coupon"].isna() & rows["margin"].isna() & (rows["rate_type"] != "fee")


def assumed_maturity(rows: pd.DataFrame, book: Book, settings: MethodSettings) -> pd.Series:
    """What has no maturity, or is past it, is repaid ``open_maturity_years`` from the book's date."""
    is_open = ~(rows["maturity"] > pd.Timestamp(book.date))
    return rows["maturity"].mask(is_open, pd.Timestamp(add_years(book.date, settings.open_maturity_years)))


def floating_curve(risk_free: RiskFree, currency: str, settings: MethodSettings) -> Curve:
    """The curve whose forward rates a currency's floating loans pay."""
    return risk_free.by_currency.get(currency) or risk_free.home or Curve(1, settings.fallback_rate)


def filled_terms(rows: pd.DataFrame, book: Book, risk_free: RiskFree, settings: MethodSettings) -> FilledTerms:
    """``rows`` are some of the book's, under their labels there."""
    loans = rows.assign(maturity=assumed_maturity(rows, book, settings))
    loans["first_repayment"] = loans["first_repayment"].mask(loans["first_repayment"] > loans["maturity"])

    no_rate = gives_no_rate(rows)
    loans.loc[no_rate, "margin"] = 0.0 if book.assumed_margins is None else book.assumed_margins
    if risk_free.home is None:  # with no forward rates, the best guess of a floating rate is today's
        loans.loc[(loans["rate_type"] == "floating") & loans["coupon"].notna(), "rate_type"] = "fixed"

    is_of_this_book = book.repayments["date"].isin(book.booked["date"].iloc[:1])
    shares = remaining_shares(book.repayments[is_of_this_book], book.booked, book.date)
    shares = shares[shares["exposure_id"].isin(loans["exposure_id"])]
    last_due = shares.groupby("exposure_id")["due"].max().reindex(loans["exposure_id"]).set_axis(loans.index)
    is_open_ended = rows["maturity"].isna() & last_due.isna()
    loans["maturity"] = loans["maturity"].mask(rows["maturity"].isna() & last_due.notna(), last_due)
    earlier_schedules = book.repayments.loc[~is_of_this_book, "exposure_id"]
    had_schedule = loans["exposure_id"].isin(earlier_schedules) & loans["repayment"].isna()
    lacks_schedule = ((loans["repayment"] == "schedule") | had_schedule) & ~loans["exposure_id"].isin(
        shares["exposure_id"]
    )
    loans.loc[lacks_schedule, "repayment"] = "bullet"

    if settings.rollover:
        horizon = pd.Timestamp(add_years(book.date, 1))
        renewed = loans["maturity"] <= horizon
        loans.loc[renewed, ["maturity", "repayment"]] = [horizon, "bullet"]
        shares = shares[~shares["exposure_id"].isin(loans.loc[renewed, "exposure_id"])]
    amounts = shares["exposure_id"].map(loans.set_index("exposure_id")["amount"]).astype(np.float64)

    life = "one more year" if settings.open_maturity_years == 1 else f"{settings.open_maturity_years} more years"
    is_drawn = rows["amount"] > 0
    findings = [
        *about_exposures(
            "warning",
            "past_due",
            rows[rows["maturity"] < rows["date"]],
            f"still in the book after maturity, and taken as owed for {life}",
        ),
        *about_exposures("note", "no_maturity", rows[is_open_ended], f"open-ended, and taken as owed for {life}"),
        *about_exposures(
            "note", "no_rate", rows[no_rate & is_drawn], "booked with no rate, and taken to float at the grade's spread"
        ),
        *about_exposures(
            "warning",
            "no_schedule",
            rows[lacks_schedule & is_drawn],
            "taken as repaid at maturity, for want of repayments with this book's date",
        ),
    ]
    return FilledTerms(loans, shares.assign(principal=shares["share"] * amounts), findings)
