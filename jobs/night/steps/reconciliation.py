"""What becomes of each row of the book."""

from dataclasses import dataclass

import pandas as pd

from ....ids import looked_up
from ....models.book.reconciliation import reconciliation
from ....ratings import Scale
from ....ratings.scale import NOT_RATED
from ....settings import MethodSettings
from ...accounts import Account, account_of, standing_of
from ...books import Book
from ...findings import Finding, Severity, about_exposures
from ..outcome import Outcome, Skipped
from .grades import Grades
from .matrices import RunMatrices


@dataclass(frozen=True, eq=False)
class Reconciliation(Outcome):
    """The account of the book, and its totals."""

    account: Account
    v_book: pd.DataFrame
    v_reconciliation: pd.DataFrame
    v_exchange_rates: pd.DataFrame


def book_reconciliation(
    book: Book, grades: Grades | Skipped, matrices: RunMatrices | Skipped, scale: Scale, settings: MethodSettings
) -> Reconciliation | Skipped:
    """Each row's status and exposure at default, and the book's totals by currency.

    An obligor is in default by its grade, by a PD of 1, or by its arrears.
    """
    if book.booked.empty:
        return Skipped(lacks=f"exposures dated on or before {book.date} (--book-as-of takes a later book)")
    nobody = pd.DataFrame({"rank": [], "own_pd": []}, pd.Index([], dtype="str"))
    standing = standing_of(book, grades.obligors if isinstance(grades, Grades) else nobody, scale, settings)
    pds = matrices.ttc_pds(standing) if isinstance(matrices, RunMatrices) else None
    account = account_of(book, standing, scale, settings, pds)
    rows, rates = account.rows, book.rates.rates
    used_rates = rates[rates.index.isin([book.rates.base, *book.currencies])].rename_axis("currency").reset_index()
    return Reconciliation(
        account=account,
        v_book=rows.assign(drawn=rows["amount"], guaranteed=rows["guaranteed_share"] * rows["ead"]),
        v_reconciliation=reconciliation(book.booked, rows, book.rates.of(book.booked["currency"])),
        v_exchange_rates=used_rates.assign(base=book.rates.base),
        findings=tuple(_findings(book, rows, standing)),
    )


def _findings(book: Book, rows: pd.DataFrame, standing: pd.DataFrame) -> list[Finding]:
    booked = book.booked
    performs = rows["status"] == "performing"
    guarantor_rank = looked_up(booked["guarantor_id"], standing["rank"]).fillna(NOT_RATED)
    has_ungraded_guarantor = booked["guarantor_id"].notna() & (guarantor_rank == NOT_RATED)
    has_unknown_collateral = booked["lgd"].isna() & (rows["collateral_type"].isna() != (rows["collateral_value"] == 0))
    is_unlabelled = booked["currency"].isna() & bool(set(book.currencies) - {book.rates.base})
    cases: list[tuple[Severity, str, pd.Series, str]] = [
        ("note", "arrears", rows["days_past_due"] > 0, "past due, but not in default"),
        ("note", "ungraded_guarantor", has_ungraded_guarantor, "taken as not guaranteed: the guarantor has no grade"),
        (
            "warning",
            "collateral_unused",
            has_unknown_collateral,
            "taken as unsecured: collateral lacks a type or a value",
        ),
        ("warning", "no_currency", is_unlabelled, f"booked with no currency, and taken to be in {book.rates.base}"),
    ]
    return [
        finding
        for severity, name, holds, what in cases
        for finding in about_exposures(severity, name, rows[performs & holds], what)
    ]
