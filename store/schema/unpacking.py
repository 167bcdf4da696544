"""The SQL that gives a packed result's rows back, for its view and for the jobs that read it."""

from collections.abc import Sequence
from typing import NamedTuple

from .columns import Column, Result
from .packed import BOOK_ROWS, FOLDED, LOOKUP_OF, LOOKUPS, PACKED, SHARERS, Folded, Sharer


class Unpacked(NamedTuple):
    """The two halves of a SELECT."""

    expressions: dict[str, str]
    """By the column's name."""
    source: str
    """All that follows FROM."""


def stored_rows(result: Result, dialect: str) -> str:
    """What to select from for the result's rows of every owner: its table, or a subquery that stands for one."""
    if result.name not in PACKED:
        return result.table
    rows = unpacked(result, result.key + result.values, "runs", dialect)
    return f"(SELECT r.run_id AS run_id, {_listed(rows.expressions)} FROM {rows.source}) AS stored"


def unpacked(result: Result, shown: Sequence[Column], runs: str, dialect: str) -> Unpacked:
    """These columns of the result, for each run ``r`` of the table ``runs``."""
    expressions = _expressions(result, shown)
    joins = _joins(result, shown)
    # In SQLite CROSS JOIN fixes the tables' order, so that each row is found by its key.
    joined = f"{' CROSS JOIN '.join(joins)} WHERE {' AND '.join(joins.values())}"
    if dialect == "sqlite":
        return Unpacked(expressions, f"{runs} r CROSS JOIN {joined}")
    # PostgreSQL reorders at most eight tables, so a query that joined two such views would read every run of one.
    # The ORDER BY sorts nothing. It makes the subquery count as one table, and still lets conditions into it.
    of_one_run = f"SELECT {_listed(expressions)} FROM {joined} ORDER BY e.run_id"
    return Unpacked({name: f"t.{name}" for name in expressions}, f"{runs} r CROSS JOIN LATERAL ({of_one_run}) t")


def _listed(expressions: dict[str, str]) -> str:
    return ", ".join(f"{expression} AS {name}" for name, expression in expressions.items())


def _joins(result: Result, shown: Sequence[Column]) -> dict[str, str]:
    """Each table with its condition, in the order of the result's key.

    ``e`` is the exposure's row. Of a folded result, ``k`` is the rest of the key, and ``s`` the sheet's row.
    """
    sharer = _sharer_of(result)
    exposure = {f"{BOOK_ROWS} e": f"e.run_id = r.run_id AND e.{sharer.mark} IS NOT NULL"}
    for lookup in LOOKUPS:
        if any(sharer.stored_name(column.name) in lookup.names for column in shown):
            code = lookup.code.name
            exposure[f"{lookup.table} {code}"] = f"{code}.run_id = r.run_id AND {code}.{code} = e.{code}"
    if result.name not in FOLDED:
        return exposure
    folded = FOLDED[result.name]
    key = {f"{folded.keys_table} k": "k.run_id = r.run_id"}
    sheet = {f"{folded.sheets_table} s": "s.run_id = r.run_id AND s.sheet = k.sheet AND s.position = e.position"}
    if result.key[0].name == "exposure_id":
        return exposure | key | sheet
    return key | exposure | sheet


def _sharer_of(result: Result) -> Sharer:
    """A folded result borrows its other columns from the exposures."""
    return SHARERS["exposures" if result.name in FOLDED else result.name]


def _expressions(result: Result, shown: Sequence[Column]) -> dict[str, str]:
    own = _folded_expressions(FOLDED[result.name]) if result.name in FOLDED else {}
    sharer = _sharer_of(result)
    return {column.name: own.get(column.name) or _shared_expression(sharer, column.name) for column in shown}


def _shared_expression(sharer: Sharer, name: str) -> str:
    stored = sharer.stored_name(name)
    alias = LOOKUP_OF[stored].code.name if stored in LOOKUP_OF else "e"
    return f"{alias}.{stored}"


def _folded_expressions(folded: Folded) -> dict[str, str]:
    expressions = {column.name: f"k.{column.name}" for column in folded.key}
    for column in folded.result.values:
        name = column.name
        if name in folded.once:
            expressions[name] = f"s.{name}"
            continue
        choices = " ".join(
            f"WHEN {slot} THEN s.{folded.stored_name(name, slot)}" for slot in range(1, folded.slots + 1)
        )
        # With the cast, SQLite compares it as a number even with a parameter that is given as text.
        expressions[name] = f"CAST(CASE k.slot {choices} END AS DOUBLE PRECISION)"
    return expressions
