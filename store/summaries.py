"""What an import asks of large stored inputs, answered without bringing their rows into memory."""

from dataclasses import dataclass
from datetime import date

import pandas as pd
import sqlalchemy as sa

from .database import fetch
from .inputs import Inputs
from .reach import latest_date, visible


@dataclass(frozen=True)
class BookSummary:
    """The stored book of one date."""

    date: date
    exposures: int
    balances: pd.Series
    """By currency, in order, and then under NaN for the rows that name none."""
    portfolios: set[str]


def latest_book(inputs: Inputs, until: date) -> BookSummary | None:
    """Of the latest book on or before the day, if there is one."""
    with inputs.db.reading() as connection:
        return latest_book_as_of_load(inputs.load_id, until, connection)


def latest_book_as_of_load(load_id: int, until: date, connection: sa.Connection) -> BookSummary | None:
    """The same on a connection, which may be that of a load in progress."""
    day = latest_date(connection, "exposures", load_id, until)
    if day is None:
        return None
    # Whole units add up exactly, where a plain sum of millions of amounts would drift.
    balance = "sum(round(amount)) + sum(amount - round(amount))"
    query = (
        f"SELECT currency, portfolio, count(*) AS exposures, {balance} AS balance FROM input_exposures "
        f"WHERE date = :day AND {visible(load_id)} GROUP BY currency, portfolio"
    )
    parts = fetch(connection, query, day=day).astype({"currency": "str"})
    balances = parts.groupby("currency", dropna=False)["balance"].sum()
    return BookSummary(day, int(parts["exposures"].sum()), balances, set(parts["portfolio"].dropna()))


def distinct_values(inputs: Inputs, kind: str, column: str) -> pd.Series:
    """Those of a column of text, in no order."""
    query = f"SELECT DISTINCT {column} FROM input_{kind} WHERE {visible(inputs.load_id)}"
    return inputs.db.frame(query)[column].astype("str")
