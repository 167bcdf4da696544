"""The totals of the book that an import brings, as a run of its date would reconcile them."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...models.book.reconciliation import reconciliation
from ...ratings import RatingHistory, Scale
from ...ratings.own_pds import graded
from ...settings import Settings
from ..accounts import account_of, standing_of
from ..books import Book, rates_for
from ..matrices import Matrices, grade_pds
from .prospect import Prospect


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
    book = Book(
        date=day,
        booked=booked,
        obligors=prospect.rows("obligors").set_index("obligor_id"),
        rates=rates_for(booked, prospect.quotes(day), settings.currency),
        repayments=prospect.schedules(day),
    )
    actions = prospect.rows("ratings")
    on_the_scale = [symbol for symbol in actions["rating"].unique() if scale.find(symbol) is not None]
    actions = actions[(actions["date"] <= pd.Timestamp(day)) & actions["rating"].isin(on_the_scale)]
    own_pds = prospect.latest_of_each("obligor_pds", ["obligor_id"], day).dropna(subset="pd")
    pds = np.array(scale.pds) if scale.pds else grade_pds(Matrices(ttc=None, pit={}), scale)
    standing = standing_of(book, graded(RatingHistory(actions, scale), own_pds, pds, day), scale, settings)
    rows = account_of(book, standing, scale, settings).rows

    is_new = ~booked["exposure_id"].isin(prospect.other_portfolios(day)["exposure_id"])
    lines = reconciliation(booked[is_new], rows[is_new], book.rates.of(booked["currency"])[is_new])
    reasons = rows.loc[is_new & (rows["status"] == "excluded"), "reason"].value_counts()
    return Reconciled(day, book.rates.base, lines, reasons)
