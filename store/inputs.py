"""Reading the inputs as they stood after one load, whatever has been corrected since."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

import pandas as pd
import sqlalchemy as sa

from ..dates import last_ended_year
from ..kinds import KINDS
from .bulk import typed
from .database import Database, fetch
from .prices import PricePanel, priced_obligors, read_prices
from .schema.tables import INPUTS


def visible(load_id: int | None) -> str:
    return f"load_id <= {load_id} AND (superseded_by IS NULL OR superseded_by > {load_id})"


class Inputs:
    def __init__(self, db: Database, load_id: int | None = None, connection: sa.Connection | None = None) -> None:
        self.db, self._connection = db, connection
        self._panel: PricePanel | None = None
        self._held: tuple[date, date] | None = None
        self._keep = False
        if load_id is None:
            load_id = db.frame("SELECT coalesce(max(load_id), 0) FROM loads").iat[0, 0]
        self.load_id = int(load_id)

    @contextmanager
    def _reading(self) -> Iterator[sa.Connection]:
        if self._connection is not None:
            yield self._connection
        else:
            with self.db.reading() as connection:
                yield connection

    def _select(self, kind: str, what: str, where: str = "1 = 1", **parameters: Any) -> pd.DataFrame:
        query = f"SELECT {what} FROM input_{kind} WHERE {where} AND {visible(self.load_id)}"
        with self._reading() as connection:
            return fetch(connection, query, **parameters)

    def read(self, kind: str, until: date | None = None, since: date | None = None) -> pd.DataFrame:
        """Rows in key order, dated from ``since`` to ``until``. A year counts once it has ended."""
        declared, rules = KINDS[kind], ["1 = 1"]
        if until is not None and declared.dated_by == "year":
            rules.append(f"year <= {last_ended_year(until)}")
        elif until is not None and declared.dated_by:
            rules.append(f"{declared.dated_by} <= :until")
        if since is not None:
            rules.append(f"{declared.dated_by} >= :since")
        rows = self._select(kind, ", ".join(declared.columns), " AND ".join(rules), until=until, since=since)
        info = INPUTS[kind].info
        rows = typed(rows.sort_values(declared.key, ignore_index=True), info["key"][:-1], info["values"][:-1])
        return rows[declared.columns]

    def latest_date(self, kind: str, until: date = date.max) -> date | None:
        column = KINDS[kind].dated_by
        with self._reading() as connection:
            found = fetch(
                connection,
                f"SELECT {column} FROM input_{kind} WHERE {column} <= :until AND {visible(self.load_id)} "
                "ORDER BY 1 DESC LIMIT 1"
                if KINDS[kind].key[0] == column
                else f"SELECT max({column}) FROM input_{kind} WHERE {column} <= :until AND {visible(self.load_id)}",
                until=until,
            ).dropna()
        return date.fromisoformat(found.iat[0, 0]) if len(found) else None

    def latest(self, kind: str, until: date) -> pd.DataFrame:
        """The rows of the latest date on or before ``until``."""
        found = self.latest_date(kind, until) or until
        return self.read(kind, found, found)

    def latest_price_date(self, until: date = date.max) -> date | None:
        """Looked up firm by firm, which the key answers without a scan."""
        last = f"SELECT date FROM input_prices WHERE obligor_id = f.id AND date <= :until AND {visible(self.load_id)}"
        query = f"{priced_obligors()} SELECT max(({last} ORDER BY date DESC LIMIT 1)) FROM firms f"
        found = self.db.frame(query, until=until).dropna()
        return date.fromisoformat(found.iat[0, 0]) if len(found) else None

    def holds(self, after: date, until: date) -> bool:
        return self._held is not None and self._held[0] <= after and until <= self._held[1]

    def hold_prices(self, after: date, until: date, keep: bool = False) -> None:
        """Read this span once, when it is first needed, for the windows inside it. ``keep`` outlasts a release."""
        if not self.holds(after, until):
            self._held, self._panel, self._keep = (after, until), None, keep

    def release_prices(self) -> None:
        if not self._keep:
            self._held, self._panel = None, None

    def prices(self, after: date, until: date) -> PricePanel:
        self.hold_prices(after, until)
        if self._panel is None:
            assert self._held is not None
            with self._reading() as connection:
                self._panel = read_prices(connection, visible(self.load_id), *self._held)
        return self._panel.between(after, until)

    def changed_since(self, load_id: int, until: date) -> bool:
        """Whether a later load changed anything that a run of this date could see. Runs do not read indicators."""
        query = (
            "SELECT 1 FROM load_changes WHERE load_id > :load AND load_id <= :last AND kind <> 'indicators' "
            "AND (earliest IS NULL OR earliest <= :until) LIMIT 1"
        )
        return not self.db.frame(query, load=load_id, last=self.load_id, until=until).empty
