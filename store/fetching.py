"""Fast reads of many rows into a frame. Only a batch of them is ever held as Python objects."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import sqlalchemy as sa

from ..memory import release_arrow_memory
from .bulk import ARROW_TYPES, key_order
from .schema.columns import Column
from .schema.tables import EMPTY

_BATCH_ROWS = 4_000
_FEW_COLUMNS = 5  # to skip fewer saves less than it costs to count them
# Only a field with nothing in it is NULL: the text "NA" is text, and an empty one is quoted.
_NULLS_OF_COPY = {"null_values": [""], "strings_can_be_null": True, "quoted_strings_can_be_null": False}


def read_rows(
    connection: sa.Connection, key: Sequence[Column], values: Sequence[Column], source: str, **parameters: Any
) -> pd.DataFrame:
    """These columns in key order, in the types that ``typed`` gives, and with empty keys as missing.

    ``source`` is all that follows FROM. There ``:name`` marks a parameter; those that it does not mention are ignored.
    """
    used = {name: value for name, value in parameters.items() if re.search(rf":{name}\b", source)}
    if connection.dialect.name == "sqlite":
        empty = _empty_columns(connection, values, source, used)
        read_batches = _sqlite_batches
    else:  # COPY passes over a NULL at next to no cost
        empty = []
        read_batches = _postgres_batches
    wanted = [column for column in (*key, *values) if column not in empty]
    query = sa.text(f"SELECT {', '.join(column.name for column in wanted)} FROM {source}").bindparams(**used)
    pieces: dict[str, list[pa.Array]] = {column.name: [] for column in (*key, *values)}
    for batch in read_batches(connection, query, wanted):
        for column, piece in zip(wanted, batch.columns, strict=True):
            is_empty = piece.null_count == len(piece)
            pieces[column.name].append(pa.nulls(len(piece)) if is_empty else piece)  # these take no memory
    frame = _frame(pieces, key, values)
    release_arrow_memory()
    return frame


def _empty_columns(
    connection: sa.Connection, values: Sequence[Column], source: str, parameters: Mapping[str, Any]
) -> list[Column]:
    """Columns that are not worth fetching: SQLite counts a NULL several times faster than its driver hands one over."""

    def all_null(candidates: list[Column], rows: str) -> list[Column]:
        if len(candidates) < _FEW_COLUMNS:
            return []
        query = sa.text(f"SELECT {', '.join(f'count({column.name})' for column in candidates)} FROM {rows}")
        counts = connection.execute(query.bindparams(**parameters)).one()
        return [column for column, count in zip(candidates, counts, strict=True) if count == 0]

    optional = [column for column in values if column.optional]
    empty_at_first = all_null(optional, f"(SELECT * FROM {source} LIMIT {_BATCH_ROWS})")
    return all_null(empty_at_first, source)


def _sqlite_batches(connection: sa.Connection, query: sa.TextClause, wanted: list[Column]) -> Iterator[pa.RecordBatch]:
    """Dates come as ISO text."""
    as_fetched = ARROW_TYPES | {"date": pa.string()}
    row_type = pa.struct([(column.name, as_fetched[column.type]) for column in wanted])
    with connection.execute(query) as result:
        while rows := result.cursor.fetchmany(_BATCH_ROWS):
            yield pa.RecordBatch.from_struct_array(pa.array(rows, row_type))


def _postgres_batches(
    connection: sa.Connection, query: sa.TextClause, wanted: list[Column]
) -> Iterator[pa.RecordBatch]:
    """COPY sends each row as a line of CSV, which Arrow parses."""
    types = {column.name: ARROW_TYPES[column.type] for column in wanted}
    compiled = query.compile(connection)
    # Whatever the server's own settings: ISO dates, and every digit of a number.
    connection.exec_driver_sql("SET LOCAL DateStyle = ISO; SET LOCAL extra_float_digits = 3; SET LOCAL jit = off")
    with connection.connection.cursor().copy(f"COPY ({compiled}) TO STDOUT (FORMAT csv)", compiled.params) as copy:
        lines = iter(copy)
        while text := b"".join(islice(lines, _BATCH_ROWS)):
            yield from pyarrow.csv.read_csv(
                pa.BufferReader(text),
                pyarrow.csv.ReadOptions(column_names=list(types), use_threads=False, block_size=len(text) + 1),
                pyarrow.csv.ParseOptions(newlines_in_values=True),
                pyarrow.csv.ConvertOptions(column_types=types, **_NULLS_OF_COPY),
            ).to_batches()


def _frame(pieces: dict[str, list[pa.Array]], key: Sequence[Column], values: Sequence[Column]) -> pd.DataFrame:
    """It takes each column's pieces away as it goes, which frees their memory."""
    keys = pa.table({column.name: _joined(pieces[column.name], column) for column in key})
    order, row_count = key_order(keys), len(keys)
    del keys  # before the other columns are joined
    series = {}
    gaps: dict[str, pd.Series] = {}  # the empty columns of a type share one array, until one of them is written to
    for column in (*key, *values):
        own = pieces.pop(column.name)
        if row_count and all(pa.types.is_null(piece.type) for piece in own):
            if column.type not in gaps:
                gaps[column.type] = _series(_joined([pa.nulls(row_count)], column), column)
            series[column.name] = gaps[column.type].copy(deep=False)
            continue
        array = _joined(own, column)
        if order is not None:
            array = array.take(order)
        if column.optional and column in key:
            array = pc.if_else(pc.equal(array, EMPTY[column.type]), None, array)
        series[column.name] = _series(array, column)
    return pd.DataFrame(series, copy=False)


def _joined(pieces: list[pa.Array], column: Column) -> pa.ChunkedArray:
    arrow_type = ARROW_TYPES[column.type]
    return pa.chunked_array([piece.cast(arrow_type) for piece in pieces], arrow_type)


def _series(array: pa.ChunkedArray, column: Column) -> pd.Series:
    if column.type == "text":
        return pd.Series(array.combine_chunks(), dtype="str")
    values = array.to_numpy(zero_copy_only=False)
    if column.type == "date":
        return pd.Series(values.astype("datetime64[s]"), copy=False)
    is_whole = column.type == "integer" and not column.optional  # an optional one needs NaN for its gaps
    return pd.Series(values.astype(np.int64 if is_whole else np.float64), copy=False)
