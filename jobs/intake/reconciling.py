"""The totals of the book that an import brings, as a run of its date would reconcile them."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...ids import is_among
from ...memory import release_arrow_memory
from ...models.book.reconciliation import reconciliation
from ...ratings import RatingHistory, Scale
from ...ratings.own_pds import graded
from ...settings import Settings
from ..accounts import account_of, standing_of
from ..books import Book, rates_for
from ..matrices import Matrices, grade_pds
from .prospect import Prospect

_OBLIGORS_AT_A_TIME = 50_000
_TOTALLED = ["status", "reason", "currency", "ead", "lgd"]


class Reconciled(NamedTuple):
    """Of the latest book among an import's rows."""

    date: date
    currency: str | None
    lines: pd.DataFrame
    """As in v_reconciliation. Converted amounts are NaN where there is no exchange rate yet."""
    reasons: pd.Series
    """How many rows are excluded for each reason."""


def reconciled(prospect: Prospect, scale: Scale, settings: Settings) -> Reconciled | None:
    """None if the import has no book. It knows nothing of matrices, so a run may exclude a grade that they lack."""
    day = prospect.book_day
    if day is None:
        return None
    booked = prospect.book(day)
    rates = rates_for(booked, prospect.quotes(day), settings.currency)
    schedules = prospect.schedules(day)
    no_facts = pd.DataFrame(columns=["sector", "group_id"], index=pd.Index([], dtype="str"))  # no total rests on them
    accounts = []
    for part, grades in _parts(booked, _grades(prospect, scale, day)):
        book = Book(date=day, booked=part, obligors=no_facts, rates=rates, repayments=schedules)
        standing = standing_of(book, grades, scale, settings)
        rows = account_of(book, standing, scale, settings).rows
        accounts.append(rows[_TOTALLED].assign(rate=rates.of(part["currency"])))
        release_arrow_memory()
    rows = pd.concat(accounts).sort_index()
    del accounts  # they are a second copy of the book

    is_new = ~is_among(booked["exposure_id"], prospect.other_portfolios(day)["exposure_id"])
    rows = rows[is_new]
    lines = reconciliation(booked[["amount", "undrawn"]][is_new], rows, rows["rate"].to_numpy())
    reasons = rows["reason"][rows["status"] == "excluded"].value_counts()
    return Reconciled(day, rates.base, lines, reasons)


def _grades(prospect: Prospect, scale: Scale, day: date) -> pd.DataFrame:
    """By obligor, as ``graded`` gives them."""
    actions = prospect.rows("ratings")
    on_the_scale = [symbol for symbol in actions["rating"].unique() if scale.find(symbol) is not None]
    actions = actions[(actions["date"] <= pd.Timestamp(day)) & actions["rating"].isin(on_the_scale)]
    own_pds = prospect.latest_of_each("obligor_pds", ["obligor_id"], day).dropna(subset="pd")
    pds = np.array(scale.pds) if scale.pds else grade_pds(Matrices(ttc=None, pit={}), scale)
    return graded(RatingHistory(actions, scale), own_pds, pds, day)


def _parts(booked: pd.DataFrame, grades: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, pd.DataFrame]]:
    """The book's rows and their obligors' grades, a part at a time, since an account takes more memory than its book.

    Each obligor's rows stay together, because its arrears count over all of them. A guarantor may be in another part,
    which changes no total.
    """
    obligor, ids = pd.factorize(booked["obligor_id"])
    grades = grades.reindex(ids)
    for first in range(0, len(ids), _OBLIGORS_AT_A_TIME):
        end = first + _OBLIGORS_AT_A_TIME
        yield booked[(first <= obligor) & (obligor < end)], grades.iloc[first:end]
