"""Which input rows a load can see, and how far their dates go."""

from datetime import date

import sqlalchemy as sa

from ..kinds import KINDS
from .database import Database


def visible(load_id: int | None) -> str:
    """The SQL condition on an input table for the rows that stood after this load."""
    return f"load_id <= {load_id} AND (superseded_by IS NULL OR superseded_by > {load_id})"


def priced_obligors() -> str:
    """A table ``firms`` of ids, found by hopping along the key and not by reading every row. Its last id is NULL."""
    return (
        "WITH RECURSIVE firms(id) AS (SELECT min(obligor_id) FROM input_prices UNION ALL "
        "SELECT (SELECT min(obligor_id) FROM input_prices WHERE obligor_id > id) FROM firms WHERE id IS NOT NULL)"
    )


def latest_date(connection: sa.Connection, kind: str, load_id: int, until: date = date.max) -> date | None:
    """The latest date on or before ``until`` that the kind had rows of after this load."""
    column = KINDS[kind].dated_by
    so_far = f"{column} <= :until AND {visible(load_id)}"
    if kind == "prices":  # firm by firm, which the key answers without a scan
        of_one_firm = f"SELECT date FROM input_prices WHERE obligor_id = f.id AND {so_far} ORDER BY date DESC LIMIT 1"
        query = f"{priced_obligors()} SELECT max(({of_one_firm})) FROM firms f"
    elif KINDS[kind].key[0] == column:  # the key is then read from its end, and only until a row fits
        query = f"SELECT {column} FROM input_{kind} WHERE {so_far} ORDER BY 1 DESC LIMIT 1"
    else:
        query = f"SELECT max({column}) FROM input_{kind} WHERE {so_far}"
    found = connection.scalar(sa.text(query).bindparams(until=until))
    return None if found is None else date.fromisoformat(str(found))


def reach_of(db: Database, kind: str) -> date | None:
    """The latest date that the kind has rows of now. Its last load noted that, unless an earlier release made it."""
    noted = db.rows("SELECT reach FROM load_changes WHERE kind = :kind ORDER BY load_id DESC LIMIT 1", kind=kind)
    if noted and noted[0][0] is not None:
        return date.fromisoformat(noted[0][0])
    [(load_id,)] = db.rows("SELECT coalesce(max(load_id), 0) FROM loads")
    with db.reading() as connection:
        return latest_date(connection, kind, load_id)


def has_rows(db: Database, kind: str, load_id: int) -> bool:
    """Whether the kind had any rows after this load."""
    return bool(db.rows(f"SELECT 1 FROM input_{kind} WHERE {visible(load_id)} LIMIT 1"))
