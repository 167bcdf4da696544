"""The five results by exposure, packed into fewer and narrower rows. Their views show what they did.

The rows move a run at a time, inside the database, so memory does not grow with the number of runs.
"""

import re
from itertools import groupby
from typing import Any, NamedTuple

import sqlalchemy as sa
from alembic import op

from xtreme.errors import InputError
from xtreme.migrations.types import INTEGER, TEXT

revision = "0012"
down_revision = "0011"

OLD_RESULTS = ("book", "exposures", "allowances", "revaluations", "risk_contributions")
OLD_TABLES = [f"run_{name}" for name in OLD_RESULTS]
OLD_VIEWS = [f"v_{name}" for name in OLD_RESULTS]

# Each new column's type, and the old columns that it stands for: of run_book b, run_exposures e and run_allowances a.
BORROWER = {
    "obligor_id": (TEXT, "b.obligor_id e.obligor_id a.obligor_id"),
    "group_id": (TEXT, "b.group_id"),
    "sector": (TEXT, "e.sector"),
    "grade": (TEXT, "b.grade e.grade"),
    "pd": (sa.Double, "b.pd"),
    "asset_correlation": (sa.Double, "e.asset_correlation"),
    "long_run_asset_correlation": (sa.Double, "e.long_run_asset_correlation"),
}
TERMS = {
    "currency": (TEXT, "b.currency"),
    "status": (TEXT, "b.status"),
    "reason": (TEXT, "b.reason"),
    "portfolio": (TEXT, "b.portfolio e.portfolio"),
    "product": (TEXT, "b.product"),
    "ccf": (sa.Double, "b.ccf"),
    "days_past_due": (INTEGER, "b.days_past_due"),
    "stage": (INTEGER, "a.stage"),
    "stage_reason": (TEXT, "a.reason"),
}
OWN = {
    "drawn": (sa.Double, "b.drawn"),
    "undrawn": (sa.Double, "b.undrawn"),
    "ead": (sa.Double, "b.ead e.exposure"),
    "lgd": (sa.Double, "b.lgd e.lgd"),
    "guarantor_id": (TEXT, "b.guarantor_id"),
    "guaranteed": (sa.Double, "b.guaranteed"),
    "maturity": (sa.Date, "e.maturity"),
    "ecl_12m": (sa.Double, "a.ecl_12m"),
    "ecl_lifetime": (sa.Double, "a.ecl_lifetime"),
    "allowance": (sa.Double, "a.allowance"),
    "allowance_exposure": (sa.Double, "a.exposure"),
}
SHARED: dict[str, tuple[Any, str]] = BORROWER | TERMS | OWN


class Fold(NamedTuple):
    """An old table whose rows go side by side: those that differ in the last key column, ``slots`` to a sheet."""

    old_table: str
    prefix: str
    key: dict[str, Any]
    slots: int
    once: tuple[str, ...]
    in_each_slot: tuple[str, ...]


VALUES = Fold("run_revaluations", "run_revaluation", {"end_grade": TEXT}, 8, once=(), in_each_slot=("value",))
CONTRIBUTIONS = Fold(
    "run_risk_contributions",
    "run_contribution",
    {"model": TEXT, "basis": TEXT, "confidence": sa.Double},
    3,
    once=("expected_loss", "stdev_contribution"),
    in_each_slot=("cvar_contribution", "cvar_contribution_se"),
)


class Sheet(NamedTuple):
    """The old rows of one sheet: those with the key's leading columns ``group``, and any of ``last`` after them."""

    group: dict[str, str]
    last: list[Any]
    row_count: int


def upgrade() -> None:
    """Make the new tables, move every run into them, and drop the old ones."""
    config = op.get_context().config
    progress = config.attributes.get("progress", lambda _: None) if config else lambda _: None
    _refuse_views_of_old_tables()
    _prepare()
    _create_tables()
    runs = _run("SELECT run_id, as_of FROM runs ORDER BY run_id").all()
    for number, (run_id, as_of) in enumerate(runs, start=1):
        progress(f"packing run {number} of {len(runs)}, of {as_of}")
        _move_book(run_id)
        _move_folded(VALUES, run_id)
        _move_folded(CONTRIBUTIONS, run_id)
    _drop_old_tables()


def _run(statement: str, **parameters: Any) -> Any:
    return op.get_bind().execute(sa.text(statement), parameters)


def _is_sqlite() -> bool:
    return op.get_bind().dialect.name == "sqlite"


def _refuse_views_of_old_tables() -> None:
    """Before any work is done. PostgreSQL would refuse only at the end, and SQLite would leave them broken."""
    if _is_sqlite():
        reads_old_table = re.compile(rf"\b(FROM|JOIN|,)\s*\W?({'|'.join(OLD_TABLES)})\b(?!\.)", re.IGNORECASE)
        views = _run("SELECT name, sql FROM sqlite_master WHERE type = 'view'")
        found = [name for name, text in views if reads_old_table.search(text)]
    else:
        found = _run(
            "SELECT DISTINCT r.ev_class::regclass::text FROM pg_depend d JOIN pg_rewrite r ON r.oid = d.objid "
            "WHERE d.classid = 'pg_rewrite'::regclass AND d.refobjid = ANY(CAST(:tables AS regclass[]))",
            tables=OLD_TABLES,
        ).scalars()
    others = sorted(set(found) - set(OLD_VIEWS))
    if others:
        raise InputError(
            f"the upgrade replaces the tables {', '.join(OLD_TABLES)}, which these views read: {', '.join(others)}. "
            f"Build them on {', '.join(OLD_VIEWS)} instead, and upgrade again. Nothing was changed"
        )


def _prepare() -> None:
    if _is_sqlite():
        # Some builds overwrite every page that is freed, and all those would pass through the write-ahead log.
        _run("PRAGMA secure_delete = FAST")
        return
    # Analysts may go on reading, but a run that was stored from now on would be left behind.
    _run(f"LOCK TABLE {', '.join(OLD_TABLES)} IN EXCLUSIVE MODE")
    # The new tables have no statistics, and a loop that is planned for one row of each would never end.
    _run("SET LOCAL enable_nestloop = off")
    _run("SET LOCAL jit = off")
    _run("SET LOCAL extra_float_digits = 3")  # a number's text then has every digit
    _run("SET LOCAL statement_timeout = 0")


def _create_tables() -> None:
    def create(name: str, key: dict[str, Any], required: dict[str, Any], optional: dict[str, Any]) -> None:
        op.create_table(
            name,
            *(sa.Column(column, type_) for column, type_ in ({"run_id": INTEGER} | key).items()),
            *(sa.Column(column, type_, nullable=False) for column, type_ in required.items()),
            *(sa.Column(column, type_) for column, type_ in optional.items()),
            sa.PrimaryKeyConstraint("run_id", *key, name=f"pk_{name}"),
            sqlite_with_rowid=False,
        )

    def types(shared: dict[str, Any]) -> dict[str, Any]:
        return {name: type_ for name, (type_, _) in shared.items()}

    numbers = {"position": INTEGER, "borrower": INTEGER, "terms": INTEGER}
    create("run_book_rows", {"exposure_id": TEXT}, numbers, types(OWN))
    create("run_book_borrowers", {"borrower": INTEGER}, {}, types(BORROWER))
    create("run_book_terms", {"terms": INTEGER}, {}, types(TERMS))
    for fold in (VALUES, CONTRIBUTIONS):
        create(f"{fold.prefix}_keys", fold.key, {"sheet": INTEGER, "slot": INTEGER}, {})
        figures = [*fold.once, *(f"{name}_{slot}" for slot in range(1, fold.slots + 1) for name in fold.in_each_slot)]
        first_optional = len(fold.once) + 1
        required = dict.fromkeys(figures[:first_optional], sa.Double)
        optional = dict.fromkeys(figures[first_optional:], sa.Double)
        create(f"{fold.prefix}_sheets", {"sheet": INTEGER, "position": INTEGER}, required, optional)
    _run(f"CREATE TEMPORARY TABLE moving AS {_joined_book()} LIMIT 0", run=0)


def _same(first: str, second: str) -> str:
    """SQL for whether two values are the same, where NULL is NULL and 0 is not -0."""
    if _is_sqlite():  # it keeps no -0
        return f"{first} IS {second}"
    return f"CAST({first} AS TEXT) IS NOT DISTINCT FROM CAST({second} AS TEXT)"


def _joined_book() -> str:
    """A query for the three results of the run side by side, with each row's position and codes."""
    merged = []
    agreements = []
    for name, (_, listed) in SHARED.items():
        first, *others = listed.split()
        value = f"coalesce({', '.join(listed.split())})" if others else first
        merged.append(f"{value} AS {name}")
        if others:
            agreements += [f"({old[0]}.exposure_id IS NULL OR {_same(old, value)})" for old in (first, *others)]

    def rows_of(table: str, columns: str = "*") -> str:
        return f"SELECT {columns} FROM {table} WHERE run_id = :run"

    def code(shared: dict[str, Any]) -> str:
        numbers = [name for name, (type_, _) in shared.items() if type_ is sa.Double]
        signs_of_zeros = [f"CASE WHEN {name} = 0 THEN CAST({name} AS TEXT) END" for name in numbers]
        return f"dense_rank() OVER (ORDER BY {', '.join([*shared, *signs_of_zeros])}) - 1"

    aliases = {"b": "run_book", "e": "run_exposures", "a": "run_allowances"}
    ids = " UNION ".join(rows_of(table, "exposure_id") for table in aliases.values())
    joins = " ".join(
        f"LEFT JOIN {table} {alias} ON {alias}.run_id = :run AND {alias}.exposure_id = i.exposure_id"
        for alias, table in aliases.items()
    )
    rows = f"SELECT i.exposure_id, {', '.join(merged)}, {' AND '.join(agreements)} AS agrees FROM ({ids}) i {joins}"
    return (
        f"SELECT j.*, row_number() OVER (ORDER BY exposure_id) - 1 AS position, {code(BORROWER)} AS borrower, "
        f"{code(TERMS)} AS terms FROM ({rows}) j"
    )


def _move_book(run_id: int) -> None:
    _run("DELETE FROM moving" if _is_sqlite() else "TRUNCATE moving")
    _run(f"INSERT INTO moving {_joined_book()}", run=run_id)
    odd = _run("SELECT min(exposure_id) FROM moving WHERE NOT agrees").scalar()
    if odd is not None:
        raise _altered(run_id, f"run_book, run_exposures and run_allowances disagree about the exposure {odd}")
    for table, code, shared in (("run_book_borrowers", "borrower", BORROWER), ("run_book_terms", "terms", TERMS)):
        listed = ", ".join([code, *shared])
        distinct = f"SELECT DISTINCT {listed} FROM moving"
        _run(f"INSERT INTO {table} (run_id, {listed}) SELECT {run_id}, d.* FROM ({distinct}) d ORDER BY {code}")
    listed = ", ".join(["exposure_id", "position", "borrower", "terms", *OWN])
    _run(f"INSERT INTO run_book_rows (run_id, {listed}) SELECT {run_id}, {listed} FROM moving ORDER BY position")


def _move_folded(fold: Fold, run_id: int) -> None:
    stored: list[Sheet] = []
    for sheet in _sheets(fold, run_id):
        number = next((n for n, other in enumerate(stored, start=1) if _repeats(fold, run_id, sheet, other)), None)
        if number is None:
            stored.append(sheet)
            number = len(stored)
            _fill_sheet(fold, run_id, sheet, number)
        for slot, last in enumerate(sheet.last, start=1):
            key = dict(zip(fold.key, [*sheet.group.values(), last], strict=True))
            row = {"run_id": run_id, **key, "sheet": number, "slot": slot}
            _run(f"INSERT INTO {fold.prefix}_keys ({', '.join(row)}) VALUES (:{', :'.join(row)})", **row)


def _sheets(fold: Fold, run_id: int) -> list[Sheet]:
    *leading, _ = fold.key
    listed = ", ".join(fold.key)
    query = f"SELECT {listed}, count(*) FROM {fold.old_table} WHERE run_id = :run GROUP BY {listed} ORDER BY {listed}"
    sheets = []
    for group, rows in groupby(_run(query, run=run_id).all(), key=lambda row: row[:-2]):
        counts = {row[-2]: row[-1] for row in rows}
        for start in range(0, len(counts), fold.slots):
            last = list(counts)[start : start + fold.slots]
            sheets.append(Sheet(dict(zip(leading, group, strict=True)), last, sum(counts[each] for each in last)))
    return sheets


def _rows_of(fold: Fold, run_id: int, sheet: Sheet) -> tuple[str, dict[str, Any]]:
    """The condition for the sheet's rows in the old table ``o``, and its parameters: slot_1 and so on among them."""
    slots = {f"slot_{slot}": last for slot, last in enumerate(sheet.last, start=1)}
    conditions = [f"o.run_id = {run_id}", *(f"o.{name} = :{name}" for name in sheet.group)]
    conditions.append(f"o.{list(fold.key)[-1]} IN (:{', :'.join(slots)})")
    return " AND ".join(conditions), sheet.group | slots


def _repeats(fold: Fold, run_id: int, sheet: Sheet, other: Sheet) -> bool:
    """Whether another model's sheet has the very same figures, as Xtreme-i's are Xtreme-T's where no firm is listed."""
    if "model" not in sheet.group or sheet._replace(group=sheet.group | {"model": other.group["model"]}) != other:
        return False
    condition, parameters = _rows_of(fold, run_id, sheet)
    is_twin = " AND ".join(f"t.{name} = o.{name}" for name in ("run_id", "basis", "confidence", "exposure_id"))
    same = " AND ".join(_same(f"t.{name}", f"o.{name}") for name in (*fold.once, *fold.in_each_slot))
    query = (
        f"SELECT 1 FROM {fold.old_table} o LEFT JOIN {fold.old_table} t ON t.model = :other AND {is_twin} "
        f"WHERE {condition} AND NOT ({same}) LIMIT 1"
    )
    return _run(query, other=other.group["model"], **parameters).first() is None


def _fill_sheet(fold: Fold, run_id: int, sheet: Sheet, number: int) -> None:
    condition, parameters = _rows_of(fold, run_id, sheet)
    figures = {name: f"max({name})" for name in fold.once}
    for slot in range(1, len(sheet.last) + 1):
        in_slot = f"{list(fold.key)[-1]} = :slot_{slot}"
        figures |= {f"{name}_{slot}": f"max(CASE WHEN {in_slot} THEN {name} END)" for name in fold.in_each_slot}
    is_whole = " AND ".join([f"count(*) = {len(sheet.last)}", *(f"min({name}) = max({name})" for name in fold.once)])
    side_by_side = (
        f"SELECT exposure_id, {', '.join(f'{value} AS {name}' for name, value in figures.items())} "
        f"FROM {fold.old_table} o WHERE {condition} GROUP BY exposure_id HAVING {is_whole}"
    )
    listed = ", ".join(figures)
    filled = _run(
        f"INSERT INTO {fold.prefix}_sheets (run_id, sheet, position, {listed}) "
        f"SELECT {run_id}, {number}, e.position, {listed} FROM ({side_by_side}) w CROSS JOIN run_book_rows e "
        f"WHERE e.run_id = {run_id} AND e.exposure_id = w.exposure_id AND e.maturity IS NOT NULL "
        "ORDER BY w.exposure_id",
        **parameters,
    ).rowcount
    if filled * len(sheet.last) != sheet.row_count:
        raise _altered(run_id, f"the rows of {fold.old_table} do not fit each other, or those of run_exposures")


def _altered(run_id: int, what: str) -> InputError:
    return InputError(
        f"run {run_id} was changed outside Xtreme Credit: {what}. Put its rows right, or delete them from "
        f"{', '.join(OLD_TABLES)}, and upgrade again. Nothing was changed"
    )


def _drop_old_tables() -> None:
    _run("DROP TABLE moving")
    if not _is_sqlite():
        for view in OLD_VIEWS:
            _detach(view)
    for table in OLD_TABLES:
        op.drop_table(table)
    if not _is_sqlite():
        _run("SET LOCAL enable_nestloop TO DEFAULT")


def _detach(view: str) -> None:
    """Leave a view its columns but no table, until the upgrade ends by making it anew.

    To drop it would drop its grants, and the views that analysts have built on it.
    """
    columns = _run(
        "SELECT attname, format_type(atttypid, atttypmod), quote_ident(c.collname) FROM pg_attribute "
        "LEFT JOIN pg_collation c ON c.oid = attcollation "
        "WHERE attrelid = to_regclass(:view) AND attnum > 0 ORDER BY attnum",
        view=view,
    )
    items = []
    for name, type_, collation in columns:
        collated = f" COLLATE {collation}" if collation else ""
        items.append(f"CAST(NULL AS {type_}){collated} AS {name}")
    if items:
        _run(f"CREATE OR REPLACE VIEW {view} AS SELECT {', '.join(items)} WHERE false")
