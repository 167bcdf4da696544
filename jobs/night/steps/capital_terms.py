"""A book's rows as Basel's rules take them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ....ids import is_among, looked_up
from ....models.book.reconciliation import UNMEASURABLE
from ....models.capital.rules import Rules
from ....models.valuation.days import years_to
from ....ratings import LETTER_SCALE, NOTCH_SCALE, RatingHistory
from ....ratings.scale import NOT_RATED
from ....ratings.symbols import AGENCIES, WITHDRAWN, standard_agency, standard_symbol
from ....settings import Settings
from ...accounts import Account
from ...books import Book
from ...findings import Finding
from ..given import Ratings, RiskFree
from .terms import TERMS, filled_terms, payment_times

_AS_THEY_ARE = [
    *("exposure_id", "amount", "undrawn", "product", "lgd"),
    *("collateral_type", "collateral_value", "collateral_haircut"),
]
_MOST_YEARS_OF_SALES = 30
_REVOLVING = ("commitment", "cancellable")
_GUARANTORS_COLUMNS = {
    "pd": "guarantor_pd",
    "rating": "guarantor_rating",
    "obligor_type": "guarantor_type",
    "turnover_eur": "guarantor_turnover_eur",
}


class CapitalTerms(NamedTuple):
    """What ``claims_in`` reads, under the rows' labels in the book, and what had to be assumed."""

    loans: pd.DataFrame
    findings: list[Finding]


def is_live(account: Account) -> pd.Series:
    """Whether anything is at stake in each row. One that has no PD is left out of VaR, but still carries capital."""
    return (account.rows["status"] != "excluded") | account.rows["reason"].isin(UNMEASURABLE)


def impaired_obligors(account: Account) -> pd.Series:
    """Those with a loan that the bank itself puts in stage 3. For capital, such an obligor is in default."""
    rows = account.book.rows
    return rows["obligor_id"][(rows["stage"] == 3) & is_live(account)]


def capital_terms(
    account: Account, chosen: pd.Series, ratings: Ratings, risk_free: RiskFree, rules: Rules, settings: Settings
) -> CapitalTerms:
    """Of the rows that the mask chooses."""
    book = account.book
    given = book.rows[["ccf", "lgd", "seniority", "obligor_id", "guarantor_id", "guaranteed_share"]][chosen]
    obligors = _obligor_facts(account, ratings, rules)
    borrower = looked_up(given["obligor_id"], obligors)
    guarantor = looked_up(given["guarantor_id"], obligors).rename(columns=_GUARANTORS_COLUMNS)
    dates = book.rows[["date", "start", "maturity"]][chosen]
    has_lapsed = dates["maturity"] < dates["date"]  # nothing can be drawn after maturity

    loans = account.rows[_AS_THEY_ARE][chosen].join([borrower, guarantor])
    loans = loans.assign(
        undrawn=loans["undrawn"].mask(has_lapsed, 0.0),
        ccf=book.booked["ccf"][chosen],
        seniority=given["seniority"].mask(given["seniority"].isna() & given["lgd"].isna(), settings.seniority),
        maturity_years=_maturities(account, chosen, risk_free, settings),
        original_months=_whole_months(dates["start"], dates["maturity"]),
        guaranteed_share=given["guaranteed_share"].fillna(1.0).where(given["guarantor_id"].notna(), 0.0),
    )
    return CapitalTerms(loans, _findings(book))


def _obligor_facts(account: Account, ratings: Ratings, rules: Rules) -> pd.DataFrame:
    """By obligor, for all that are known, graded or in the book: pd, rating, obligor_type and turnover_eur."""
    book = account.book
    ids = account.standing.index.union(book.obligors.index)
    facts = looked_up(ids, book.obligors[["obligor_type"]])
    return facts.assign(
        pd=looked_up(ids, account.pds).mask(is_among(ids, impaired_obligors(account)), 1.0),
        rating=looked_up(ids, _agency_ratings(ratings, account)),
        turnover_eur=looked_up(ids, _group_sales(book, rules)),
    )


def _agency_ratings(ratings: Ratings, account: Account) -> pd.Series:
    """Each obligor's letter grade from the agencies' symbols alone, by the usual rule for several views.

    A master scale's own grade is no rating, even if it is spelled like one, unless an agency is said to have given it.
    """
    actions, scale = ratings.actions, account.scale
    symbols = actions["rating"].unique()
    is_agencys = actions["rating"].isin([symbol for symbol in symbols if standard_symbol(symbol)])
    if scale is not LETTER_SCALE and scale is not NOTCH_SCALE:
        agencies = [name for name in actions["agency"].dropna().unique() if standard_agency(name) in AGENCIES]
        is_agencys &= ~actions["rating"].isin(scale.grades) | actions["agency"].isin(agencies)
    if not is_agencys.any():
        return pd.Series(index=pd.Index([], dtype="str"), dtype="str")
    history = RatingHistory(actions.assign(rating=actions["rating"].where(is_agencys, WITHDRAWN)), LETTER_SCALE)
    rank = history.ranks_at(account.book.date)
    return pd.Series(pd.Categorical.from_codes(rank, LETTER_SCALE.grades), history.obligors)[rank != NOT_RATED]


def _group_sales(book: Book, rules: Rules) -> pd.Series:
    """By obligor, in euros: the turnover of all its group's members. A turnover of 0 counts as none.

    Where any member has none, the sum is only known to be too low. It then serves only if it is too large for an SME.
    """
    own = book.obligors["turnover"].where(book.obligors["turnover"] > 0) * _euro_rate(book)
    group_id = book.obligors["group_id"]
    of_group = own.groupby(group_id).transform("sum")
    lacks_some = own.isna().groupby(group_id).transform("any").eq(True)
    is_usable = ~lacks_some | (of_group > rules["sme_turnover"])
    return of_group.fillna(own).where(is_usable)


def _euro_rate(book: Book) -> float:
    """Euros for one of the reporting currency, or NaN."""
    return book.rates.rates["rate"].get("EUR", np.nan)


def _maturities(account: Account, chosen: pd.Series, risk_free: RiskFree, settings: Settings) -> pd.Series:
    """The cash flows' mean time; but the final maturity of what revolves, or has nothing drawn (CRE32.46-50)."""
    book = account.book
    rows = account.rows[[*TERMS, "product"]][chosen]
    terms = filled_terms(rows, book, risk_free, settings.changed(rollover=False))
    final = pd.Series(years_to(terms.loans["maturity"], book.date), rows.index)
    revolves = rows["product"].isin(_REVOLVING) | (rows["product"].isna() & (rows["undrawn"] > 0))
    return final.where(revolves | (rows["amount"] == 0), payment_times(terms, book, risk_free, settings)).clip(lower=0)


def _whole_months(start: pd.Series, end: pd.Series) -> pd.Series:
    """A month that is begun counts. From the end of one month to the end of another, they are whole."""
    months = 12 * (end.dt.year - start.dt.year) + end.dt.month - start.dt.month
    begins_another = (end.dt.day > start.dt.day) & ~start.dt.is_month_end
    return (months + begins_another).where(end >= start)


def _findings(book: Book) -> list[Finding]:
    findings = []
    if book.obligors["obligor_type"].isna().all():
        detail = "Every obligor is weighted as a corporate. Give banks and sovereigns an obligor type"
        findings.append(Finding("note", "no_obligor_types", detail))
    if np.isnan(_euro_rate(book)) and (book.obligors["turnover"] > 0).any():
        remedy = f"Import a rate from {book.rates.base} to EUR" if book.rates.base else "Set currency"
        detail = (
            "Turnover cannot be stated in euros, so no obligor counts as an SME, and none is barred from the advanced "
            f"approach for its size. {remedy}"
        )
        findings.append(Finding("warning", "no_euro_rate", detail))
    turnover = book.obligors["turnover"][book.obligors["turnover"] > 0]
    if len(turnover) and (looked_up(turnover.index, book.exposure) > _MOST_YEARS_OF_SALES * turnover).mean() > 0.5:
        detail = (
            f"Most obligors that have a turnover owe over {_MOST_YEARS_OF_SALES} times it, so too many may count as "
            "SMEs. If it is in thousands or millions, say so in its heading, and import it again"
        )
        findings.append(Finding("warning", "small_turnover", detail))
    return findings
