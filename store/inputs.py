"""Reading the inputs as they stood after one load, whatever has been corrected since."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import cached_property
from typing import Any

import pandas as pd
import sqlalchemy as sa

from ..dates import last_ended_year
from ..kinds import KINDS
from .bulk import typed
from .database import Database, fetch
from .fetching import read_rows
from .prices import FIRMS_PER_BATCH, PricePanel, are_few_enough_to_hold, listed_obligors, read_prices
from .reach import latest_date, visible
from .schema.tables import kind_key, kind_values

_READ_BY_RUNS = tuple(kind for kind in KINDS if kind != "indicators")


def typed_input(rows: pd.DataFrame, kind: str) -> pd.DataFrame:
    """Rows with all the kind's columns, in their order and their types."""
    declared = KINDS[kind]
    return typed(rows, kind_key(declared), kind_values(declared))[declared.columns]


class Inputs:
    """The inputs after one load: the latest, unless another is named. A connection lets it see a load in progress."""

    def __init__(self, db: Database, load_id: int | None = None, connection: sa.Connection | None = None) -> None:
        if load_id is None:
            load_id = db.frame("SELECT coalesce(max(load_id), 0) FROM loads").iat[0, 0]
        self.db = db
        self.load_id = int(load_id)
        self._connection = connection
        self._held_span: tuple[date, date] | None = None
        self._held_prices: list[PricePanel] | None = None

    def read(self, kind: str, until: date | None = None, since: date | None = None) -> pd.DataFrame:
        """Rows in key order, dated from ``since`` to ``until``. A year counts once it has ended."""
        declared = KINDS[kind]
        conditions = [visible(self.load_id)]
        if until is not None and declared.dated_by == "year":
            conditions.append(f"year <= {last_ended_year(until)}")
        elif until is not None and declared.dated_by:
            conditions.append(f"{declared.dated_by} <= :until")
        if since is not None:
            conditions.append(f"{declared.dated_by} >= :since")
        return self._rows(kind, " AND ".join(conditions), until=until, since=since)

    def latest_of_each(self, kind: str, by: Sequence[str], until: date) -> pd.DataFrame:
        """For each value of the columns ``by``, its rows of the latest date on or before ``until``."""
        listed = ", ".join(by)
        so_far = f"date <= :until AND {visible(self.load_id)}"
        latest = f"SELECT {listed}, max(date) FROM input_{kind} WHERE {so_far} GROUP BY {listed}"
        return self._rows(kind, f"{so_far} AND ({listed}, date) IN ({latest})", until=until)

    def book_dates(self, with_arrears: bool = False) -> list[date]:
        """The dates that have a book; or only those whose book has anything past due."""
        late = " AND (days_past_due > 0 OR maturity < date)" if with_arrears else ""
        days = self._fetch(f"SELECT DISTINCT date FROM input_exposures WHERE {visible(self.load_id)}{late}")
        return sorted(map(date.fromisoformat, days["date"]))

    def latest(self, kind: str, until: date) -> pd.DataFrame:
        """The rows of the latest date on or before ``until``."""
        day = self.latest_date(kind, until) or until
        return self.read(kind, until=day, since=day)

    def count_latest(self, kind: str, until: date) -> int:
        """How many rows ``latest`` would give."""
        query = f"SELECT count(*) FROM input_{kind} WHERE date = :day AND {visible(self.load_id)}"
        return int(self._fetch(query, day=self.latest_date(kind, until) or until).iat[0, 0])

    def latest_date(self, kind: str, until: date = date.max) -> date | None:
        """The latest date on or before ``until`` that the kind has rows of."""
        with self._reading() as connection:
            return latest_date(connection, kind, self.load_id, until)

    def latest_price_date(self, until: date = date.max) -> date | None:
        """The same for prices."""
        return self.latest_date("prices", until)

    def prices(self, after: date, until: date) -> PricePanel:
        """The prices of the days after one date, up to and including another."""
        with self._reading() as connection:
            return read_prices(connection, visible(self.load_id), listed_obligors(connection), after, until)

    def price_batches(self, after: date, until: date) -> Iterator[PricePanel]:
        """The same for a few firms at a time, in the order of their ids. No batch is empty."""
        if self._held_span is None or not self.holds_prices(after, until):
            return self._read_batches(after, until)
        if self._held_prices is None:
            self._held_prices = list(self._read_batches(*self._held_span))
        batches = (batch.between(after, until) for batch in self._held_prices)
        return (batch for batch in batches if len(batch.obligors))

    def hold_prices(self, after: date, until: date) -> None:
        """For a job of many dates: unless it is too large, read this span once and serve the batches inside it."""
        self._held_span = (after, until) if are_few_enough_to_hold(len(self.listed), after, until) else None
        self._held_prices = None

    def holds_prices(self, after: date, until: date) -> bool:
        """Whether the span lies within the one that is held."""
        if self._held_span is None:
            return False
        held_after, held_until = self._held_span
        return held_after <= after and until <= held_until

    def changed_since(self, load_id: int, until: date, kinds: Sequence[str] = _READ_BY_RUNS) -> bool:
        """Whether a later load changed anything of these kinds that a run of this date could see."""
        if load_id >= self.load_id:
            return False
        listed = ", ".join(f"'{kind}'" for kind in kinds)
        query = (
            f"SELECT 1 FROM load_changes WHERE load_id > :load AND load_id <= :last AND kind IN ({listed}) "
            "AND (earliest IS NULL OR earliest <= :until) LIMIT 1"
        )
        return not self._fetch(query, load=load_id, last=self.load_id, until=until).empty

    @contextmanager
    def _reading(self) -> Iterator[sa.Connection]:
        if self._connection is not None:
            yield self._connection
        else:
            with self.db.reading() as connection:
                yield connection

    def _fetch(self, query: str, **parameters: Any) -> pd.DataFrame:
        with self._reading() as connection:
            return fetch(connection, query, **parameters)

    def _rows(self, kind: str, condition: str, **parameters: Any) -> pd.DataFrame:
        declared = KINDS[kind]
        source = f"input_{kind} WHERE {condition}"
        with self._reading() as connection:
            rows = read_rows(connection, kind_key(declared), kind_values(declared), source, **parameters)
        return rows[declared.columns]

    @cached_property
    def listed(self) -> list[str]:
        """Every obligor that has any price."""
        with self._reading() as connection:
            return listed_obligors(connection)

    def _read_batches(self, after: date, until: date) -> Iterator[PricePanel]:
        for start in range(0, len(self.listed), FIRMS_PER_BATCH):
            obligors = self.listed[start : start + FIRMS_PER_BATCH]
            with self._reading() as connection:
                batch = read_prices(connection, visible(self.load_id), obligors, after, until)
            if len(batch.obligors):
                yield batch
