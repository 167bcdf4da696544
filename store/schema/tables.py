"""The tables, as this release expects the revisions to have made them."""

from collections.abc import Sequence
from datetime import date

import sqlalchemy as sa

from ...kinds import KINDS, Field, Kind
from .columns import Column, Result, columns, day, integer, text
from .outlook_results import MOVEMENTS
from .packed import BOOK_ROWS, FOLDED, LOOKUP_OF, LOOKUPS, PACKED, POSITION, SHARED_COLUMNS, SHEET, SLOT
from .review_results import BACKTEST_RESULTS, STUDY_RESULTS
from .run_results import RUN_RECORDS, RUN_RESULTS

RESULTS = {result.name: result for result in (*RUN_RESULTS, MOVEMENTS, *RUN_RECORDS, *STUDY_RESULTS, *BACKTEST_RESULTS)}
OWNERS = {"run": "runs", "study": "studies", "backtest": "backtests"}
EMPTY = {"text": "", "integer": 0, "number": 0.0, "date": date(1, 1, 1)}
"""What an optional key column holds when it is empty, since a key cannot be NULL. Views show NULL."""

_TYPES: dict[str, sa.types.TypeEngine] = {
    # Byte order on PostgreSQL too, so that text sorts the same on both databases.
    "text": sa.Text().with_variant(sa.Text(collation="C"), "postgresql"),
    "date": sa.Date(),
    "timestamp": sa.DateTime(),
    "integer": sa.BigInteger().with_variant(sa.Integer(), "sqlite"),
    "number": sa.Double(),
}
METADATA = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)
_REFERENCES = {
    "load_id": "loads.load_id",
    "superseded_by": "loads.load_id",
    "last_load_id": "loads.load_id",
    "reverts": "loads.load_id",
    "run_id": "runs.run_id",
    "study_id": "studies.study_id",
    "backtest_id": "backtests.backtest_id",
}


def _table(
    name: str,
    key: tuple[Column, ...],
    values: tuple[Column, ...],
    *extras: sa.schema.SchemaItem,
    linked: bool = True,
    numbered: bool = False,
) -> sa.Table:
    """A ``numbered`` table's key counts up by itself.

    ``linked`` is false for the bulkiest tables: PostgreSQL checks a foreign key row by row, at great cost.
    """

    def made(column: Column) -> sa.Column:
        is_own_number = numbered and column in key
        foreign_keys = []
        if linked and column.name in _REFERENCES and not is_own_number:
            foreign_keys.append(sa.ForeignKey(_REFERENCES[column.name]))
        return sa.Column(
            column.name,
            _TYPES[column.type],
            *foreign_keys,
            primary_key=column in key,
            autoincrement=is_own_number,
            nullable=column.optional and column not in key,
        )

    table = sa.Table(name, METADATA, *map(made, key + values), *extras, sqlite_with_rowid=numbered)
    table.info.update(key=key, values=values)
    return table


def input_column(field: Field) -> Column:
    """An input kind's field as it is stored."""
    type_ = "text" if field.type == "rating" else field.type
    return Column(field.name, type_, field.meaning, field.unit, field.may_be_withdrawn or not field.required)


def kind_key(kind: Kind) -> tuple[Column, ...]:
    """The columns that identify a row of the kind."""
    return tuple(input_column(field) for field in kind.fields if field.key)


def kind_values(kind: Kind) -> tuple[Column, ...]:
    """Its other columns."""
    return tuple(input_column(field) for field in kind.fields if not field.key)


def _input_table(kind: Kind) -> sa.Table:
    checks = []
    for field in kind.fields:
        bounds = {">=": field.low, ">": field.above, "<=": field.high}
        rule = " AND ".join(f"{field.name} {sign} {bound}" for sign, bound in bounds.items() if bound is not None)
        if rule:
            empty = f" OR {field.name} = 0" if field.key and not field.required else ""
            checks.append(sa.CheckConstraint(rule + empty, name=field.name))
    key = columns(*kind_key(kind), "load_id")
    values = columns(*kind_values(kind), SUPERSEDED_BY)
    return _table(f"input_{kind.name}", key, values, *checks, linked=not kind.bulky)


def _result_table(result: Result) -> sa.Table:
    return _table(result.table, columns(f"{result.owner}_id") + result.key, result.values, linked=not result.detail)


def _packed_tables() -> list[sa.Table]:
    def table(name: str, key: Sequence[Column], values: Sequence[Column]) -> sa.Table:
        return _table(name, columns("run_id", *key), tuple(values), linked=False)

    codes = [lookup.code for lookup in LOOKUPS]
    in_rows = [column for name, column in SHARED_COLUMNS.items() if name not in LOOKUP_OF]
    made = [table(BOOK_ROWS, columns("exposure_id"), [POSITION, *codes, *in_rows])]
    for lookup in LOOKUPS:
        made.append(table(lookup.table, [lookup.code], [SHARED_COLUMNS[name] for name in lookup.names]))
    for folded in FOLDED.values():
        made.append(table(folded.keys_table, folded.key, [SHEET, SLOT]))
        made.append(table(folded.sheets_table, [SHEET, POSITION], folded.sheet_columns))
    return made


SUPERSEDED_BY = integer("superseded_by?", "The load that corrected or removed the row")
_MADE_BY = columns(
    text("build?", "A checksum of the code that made it; empty if release 0.1.0 did"),
    text("libraries?", "The versions of Python and of the numerical libraries that it was made with"),
)
CREATED_BY = text("created_by?", "The database role on PostgreSQL, and the user's login on SQLite; empty from 0.1.0")
LOADS = _table(
    "loads",
    columns("load_id"),
    columns("created_at version", integer("reverts?", "The load that this one undoes"), CREATED_BY),
    numbered=True,
)
LOAD_FILES = _table(
    "load_files",
    columns("load_id position"),
    columns(
        "file kind",
        text("sha256?", "The file's checksum"),
        integer("rows_read", "Good rows that it gave"),
        text("inferred?", "How it was read"),
        text("currency?", "The one currency of its prices or balance sheets, if it names one"),
        text("mapping?", "The saved mapping that it was read with"),
    ),
)
LOAD_CHANGES = _table(
    "load_changes",
    columns("load_id kind"),
    columns(
        integer("added", "Rows that were new or corrected"),
        integer("superseded", "Stored rows that were corrected or removed"),
        day("earliest?", "The earliest date that a change is about"),
        day("reach?", "The latest date that the kind had rows of afterwards, if it has dates and the load noted it"),
    ),
)
REJECTED_ROWS = _table(
    "rejected_rows",
    columns("load_id position"),
    columns(
        "file",
        integer("file_row?", "The row in the file"),
        text("file_column?", "The column"),
        text("value?", "The cell, as written"),
        "reason",
        text("content?", "The whole row"),
    ),
)
LOAD_WARNINGS = _table(
    "load_warnings",
    columns("load_id position"),
    columns(
        text("file?", "The file in doubt; empty if the doubt is about the stored rows as a whole"),
        "kind",
        text("detail", "What is in doubt, and what settles it"),
    ),
)
_OPTION = columns(
    text("option_name", "An option of xtreme import, without its dashes"), text("value", "What follows the option")
)
LOAD_OPTIONS = _table("load_options", columns("load_id position"), columns("file", *_OPTION))
MAPPINGS = _table("mappings", columns(text("mapping", "Its name"), "position"), _OPTION)
INPUTS = {name: _input_table(kind) for name, kind in KINDS.items()}
RUNS = _table(
    "runs",
    columns("run_id"),
    columns(
        "as_of label status started_at finished_at? error? book_as_of? last_load_id",
        integer("seed", "Seed of the simulations"),
        "version",
        text("fingerprint", "A checksum of the settings and stress"),
        integer("pruned", "1 if the rows by obligor and exposure have been removed, else 0"),
        *_MADE_BY,
        CREATED_BY,
    ),
    sa.CheckConstraint("status IN ('running', 'succeeded', 'failed')", name="status"),
    sa.Index(None, "status"),
    numbered=True,
)
LATEST_RUNS = _table("latest_runs", columns("as_of label"), columns("run_id"), sa.Index(None, "run_id", unique=True))
APPROVALS = _table(
    "approvals",
    columns("run_id", text("approved_by", "The database role on PostgreSQL. On SQLite a login, which proves nothing")),
    columns(Column("approved_at", "timestamp", "When it was signed"), text("note?", "The approver's own words")),
)
POOLS = _table(
    "run_pools",
    columns("run_id"),
    columns(text("content", "The headline model's pool of small names, as JSON that only the run's build reads")),
    linked=False,
)
"""It spares xtreme price the reading of a large book. It is no result, and has no view."""
MATRICES = _table(
    "transition_matrices",
    columns("basis year? from_rating to_rating"),
    columns("source probability from_rank to_rank"),
)
STUDIES = _table(
    "studies",
    columns("study_id"),
    columns(
        text("kind", "study, or refresh for the nightly correlations"),
        "label first_year last_year",
        text("step", "year, quarter or month"),
        "last_load_id created_at version",
        *_MADE_BY,
    ),
    numbered=True,
)
BACKTESTS = _table(
    "backtests",
    columns("backtest_id"),
    columns("label first_year last_year last_load_id created_at version", *_MADE_BY),
    numbered=True,
)
SCHEDULED = _table(
    "scheduled_jobs",
    columns(text("job", "night, study or backtest"), day("due", "The day on which it was due")),
    columns(text("status", "started (the schedule's first day), succeeded or failed"), "finished_at error?"),
)
RESULT_TABLES = {name: _result_table(result) for name, result in RESULTS.items() if name not in PACKED}
PACKED_TABLES = {table.name: table for table in _packed_tables()}
DETAIL_TABLES = (*PACKED_TABLES.values(), *(table for name, table in RESULT_TABLES.items() if RESULTS[name].detail))
"""Those that hold runs' rows by obligor or exposure."""
