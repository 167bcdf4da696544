"""Daily prices as a dense panel. They are most of the database, so they bypass the usual row-by-row reading."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import chain

import numpy as np
import pandas as pd
import sqlalchemy as sa

from ..models.arrays import Floats

_PACKED = np.dtype([("day", ">i4"), ("close", ">f8"), ("adjusted", ">f8")])


@dataclass(frozen=True, eq=False)
class PricePanel:
    """Shape (firms, days), NaN where there is no price. Every firm and every day has at least one."""

    obligors: pd.Index
    days: np.ndarray
    close: Floats
    adjusted: Floats

    def between(self, after: date, until: date) -> "PricePanel":
        span = slice(*np.searchsorted(self.days, np.array([after, until], dtype="datetime64[D]"), side="right"))
        firms = ~np.isnan(self.close[:, span]).all(axis=1)
        chosen = slice(None) if firms.all() else firms
        return PricePanel(self.obligors[firms], self.days[span], self.close[chosen, span], self.adjusted[chosen, span])


def priced_obligors() -> str:
    """A table ``firms`` of ids, found by hopping along the key and not by reading every row. Its last id is NULL."""
    return (
        "WITH RECURSIVE firms(id) AS (SELECT min(obligor_id) FROM input_prices UNION ALL "
        "SELECT (SELECT min(obligor_id) FROM input_prices WHERE obligor_id > id) FROM firms WHERE id IS NOT NULL)"
    )


def _series(connection: sa.Connection, where: str) -> Iterator[tuple[str, np.ndarray, Floats, Floats]]:
    cursor = connection.connection.cursor()
    if connection.dialect.name == "sqlite":
        query = "SELECT julianday(date) - 2440587.5, close, ifnull(adj_close, -1.0) FROM input_prices"
        for (name,) in cursor.execute(f"{priced_obligors()} SELECT id FROM firms WHERE id IS NOT NULL").fetchall():
            rows = cursor.execute(f"{query} WHERE obligor_id = ? AND {where}", (name,)).fetchall()
            day, close, adjusted = np.fromiter(chain.from_iterable(rows), np.float64, 3 * len(rows)).reshape(-1, 3).T
            yield name, day.astype(np.int32), close.copy(), adjusted.copy()
        return
    packed = "int4send(date - DATE '1970-01-01') || float8send(close) || float8send(coalesce(adj_close, -1))"
    series = f"SELECT string_agg({packed}, '') FROM input_prices WHERE obligor_id = id AND {where}"
    cursor.execute("SET LOCAL jit = off")
    for name, data in cursor.stream(f"{priced_obligors()} SELECT id, ({series}) FROM firms", binary=True):
        rows = np.frombuffer(data or b"", _PACKED)
        yield name, rows["day"], rows["close"], rows["adjusted"]


def read_prices(connection: sa.Connection, visible: str, after: date, until: date) -> PricePanel:
    found = [one for one in _series(connection, f"date > '{after}' AND date <= '{until}' AND {visible}") if len(one[1])]
    first = (after - date(1970, 1, 1)).days
    traded = np.zeros((until - after).days + 1, dtype=bool)
    for _, days, _, _ in found:
        traded[days - first] = True
    place = np.cumsum(traded) - 1
    close, adjusted = np.full((2, len(found), traded.sum()), np.nan)
    for firm, (_, days, closes, adjusted_closes) in enumerate(found):
        at = place[days - first]
        close[firm, at], adjusted[firm, at] = closes, adjusted_closes
    adjusted[adjusted < 0] = np.nan
    days = (np.flatnonzero(traded) + first).astype("datetime64[D]")
    return PricePanel(pd.Index([one[0] for one in found], dtype="str"), days, close, adjusted)
