"""Daily prices as dense panels. They are most of the database, so they bypass the usual row-by-row reading.

A run reads them a batch of firms at a time, and so never holds them all.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain
from typing import NamedTuple

import numpy as np
import pandas as pd
import sqlalchemy as sa

from ..models.arrays import Floats
from .reach import priced_obligors

FIRMS_PER_BATCH = 128
_MOST_HELD_PRICES = 20_000_000
"""At 16 bytes each."""
_EPOCH = date(1970, 1, 1)  # day 0, as in NumPy
_EPOCH_JULIAN_DAY = 2440587.5
# One price as PostgreSQL's int4send and float8send write it: big-endian, with no padding.
_PACKED = np.dtype([("day", ">i4"), ("close", ">f8"), ("adjusted", ">f8")])


@dataclass(frozen=True, eq=False)
class PricePanel:
    """Closing and adjusted prices of shape (firms, days), NaN where there is none.

    ``obligors`` labels the rows, and ``days``, in rising order, the columns. Every firm and every day has at least
    one closing price.
    """

    obligors: pd.Index
    days: np.ndarray
    close: Floats
    adjusted: Floats

    def between(self, after: date, until: date) -> "PricePanel":
        """The days later than ``after`` and up to ``until``, for the firms that have a price on any of them."""
        bounds = np.array([after, until], dtype="datetime64[D]")
        start, stop = np.searchsorted(self.days, bounds, side="right")
        span = slice(start, stop)
        priced = ~np.isnan(self.close[:, span]).all(axis=1)
        firms = slice(None) if priced.all() else priced  # a slice shares the prices' memory, and a mask copies them
        return PricePanel(self.obligors[priced], self.days[span], self.close[firms, span], self.adjusted[firms, span])


class _FirmPrices(NamedTuple):
    """One firm's prices, each array of shape (prices,)."""

    obligor_id: str
    days: np.ndarray
    """Since ``_EPOCH``."""
    close: Floats
    adjusted: Floats
    """-1 where there is none: a NULL cannot be packed among numbers, and no price is negative."""


def listed_obligors(connection: sa.Connection) -> list[str]:
    """In order, every obligor that any load has brought a price of."""
    return sorted(connection.scalars(sa.text(f"{priced_obligors()} SELECT id FROM firms WHERE id IS NOT NULL")))


def are_few_enough_to_hold(firms: int, after: date, until: date) -> bool:
    """Whether a job may keep so many firms' prices of this span in memory from one date to the next."""
    return bool(firms * np.busday_count(after, until) <= _MOST_HELD_PRICES)


def read_prices(
    connection: sa.Connection, visible: str, obligors: Sequence[str], after: date, until: date
) -> PricePanel:
    """Their prices later than ``after`` and up to ``until``, of the rows that meet the SQL condition ``visible``."""
    where = f"date > '{after}' AND date <= '{until}' AND {visible}"
    read_firms = _firms_from_sqlite if connection.dialect.name == "sqlite" else _firms_from_postgres
    firms = [firm for firm in read_firms(connection, obligors, where) if len(firm.days)]
    return _panel(firms, after, until)


def _firms_from_sqlite(connection: sa.Connection, obligors: Sequence[str], where: str) -> Iterator[_FirmPrices]:
    """One query for each firm, whose rows hold only numbers and so go into an array in one pass."""
    cursor = connection.connection.cursor()
    query = (
        f"SELECT julianday(date) - {_EPOCH_JULIAN_DAY}, close, ifnull(adj_close, -1.0) FROM input_prices "
        f"WHERE obligor_id = ? AND {where}"
    )
    for obligor_id in obligors:
        rows = cursor.execute(query, (obligor_id,)).fetchall()
        cells = np.fromiter(chain.from_iterable(rows), dtype=np.float64, count=3 * len(rows))
        days, close, adjusted = cells.reshape(-1, 3).T
        yield _FirmPrices(obligor_id, days.astype(np.int32), close.copy(), adjusted.copy())  # copies let cells be freed


def _firms_from_postgres(connection: sa.Connection, obligors: Sequence[str], where: str) -> Iterator[_FirmPrices]:
    """One row for each firm, in which the server has packed all its prices into bytes that NumPy reads in place."""
    cursor = connection.connection.cursor()
    one_price = f"int4send(date - DATE '{_EPOCH}') || float8send(close) || float8send(coalesce(adj_close, -1))"
    all_prices = f"SELECT string_agg({one_price}, '') FROM input_prices WHERE obligor_id = id AND {where}"
    cursor.execute("SET LOCAL jit = off")
    query = f"SELECT id, ({all_prices}) FROM unnest(%s::text[]) WITH ORDINALITY AS firms (id, place) ORDER BY place"
    for obligor_id, packed in cursor.stream(query, [list(obligors)], binary=True):
        prices = np.frombuffer(packed or b"", _PACKED)
        yield _FirmPrices(obligor_id, prices["day"], prices["close"], prices["adjusted"])


def _panel(firms: list[_FirmPrices], after: date, until: date) -> PricePanel:
    """The firms side by side, with a column for each day on which any of them traded."""
    first_day = (after - _EPOCH).days
    traded = np.zeros((until - after).days + 1, dtype=bool)  # for each calendar day from first_day
    for firm in firms:
        traded[firm.days - first_day] = True
    column_of_day = np.cumsum(traded) - 1

    close, adjusted = np.full((2, len(firms), traded.sum()), np.nan)
    for row, firm in enumerate(firms):
        columns = column_of_day[firm.days - first_day]
        close[row, columns] = firm.close
        adjusted[row, columns] = firm.adjusted
    adjusted[adjusted < 0] = np.nan

    obligors = pd.Index([firm.obligor_id for firm in firms], dtype="str")
    days = (np.flatnonzero(traded) + first_day).astype("datetime64[D]")
    return PricePanel(obligors, days, close, adjusted)
