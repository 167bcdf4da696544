"""Fast writes of whole frames, and the way back to frames with the right types."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import sqlalchemy as sa

from ..errors import XtremeError
from .schema.columns import Column
from .schema.tables import EMPTY

ARROW_TYPES = {"text": pa.large_string(), "integer": pa.int64(), "number": pa.float64(), "date": pa.date32()}
_CHUNK_ROWS = 30_000  # converted at a time, which bounds the memory
_SQLITE_VARIABLES = 990  # in one statement; older builds of SQLite allow 999
_LARGEST_WHOLE_FLOAT = 2**53
_HELD_BACK = 10  # one row in this many; see _filling_pages


def write(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame, name: str = "", **constants: Any) -> None:
    """Insert rows into ``table``, or into its stand-in of this ``name``. Optional columns may be left out.

    ``constants`` are columns with one value in every row, such as ``run_id=7``. An infinite number, or a missing
    value in a required column, raises ``XtremeError``.
    """
    for start in range(0, len(frame), _CHUNK_ROWS):
        _write_chunk(connection, table, frame.iloc[start : start + _CHUNK_ROWS], name or table.name, constants)


def write_compactly(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame, **constants: Any) -> None:
    """``write`` for rows that go together at the table's end, as a run's do: in the order that takes the least room."""
    key = [column for column in table.info["key"] if column.name in frame]
    stored = frame[[column.name for column in table.columns if column.name in frame]]
    order = key_order(pa.table({column.name: checked_array(frame, column, table.name, in_key=True) for column in key}))
    if order is None:
        order = np.arange(len(frame))
    for start in range(0, len(frame), _CHUNK_ROWS):
        rows = order[start : start + _CHUNK_ROWS]
        if connection.dialect.name == "sqlite":
            rows = _filling_pages(rows)
        _write_chunk(connection, table, stored.take(rows), table.name, constants)


def key_order(keys: pa.Table) -> np.ndarray | None:
    """The positions that sort rows by these columns, which have no gaps. None if the rows are in order already."""
    is_in_order = pa.scalar(True)
    for column in reversed(keys.columns):
        earlier, later = column[:-1], column[1:]
        is_in_order = pc.or_(pc.less(earlier, later), pc.and_(pc.equal(earlier, later), is_in_order))
    if keys.num_rows < 2 or pc.all(is_in_order).as_py():
        return None
    return pc.sort_indices(keys, [(name, "ascending") for name in keys.column_names]).to_numpy().astype(np.int64)


def _filling_pages(rows: np.ndarray) -> np.ndarray:
    """Rows that come in key order leave an eighth of each of SQLite's pages empty. Those that come last fill it."""
    is_held_back = np.arange(len(rows)) % _HELD_BACK == 0
    return np.concatenate([rows[~is_held_back], rows[is_held_back]])


def _write_chunk(
    connection: sa.Connection, table: sa.Table, chunk: pd.DataFrame, name: str, constants: Mapping[str, Any]
) -> None:
    key = table.info["key"]
    chunk = chunk.assign(**constants)
    arrays = {}
    for column in key + table.info["values"]:
        if column.name in chunk or column in key:
            array = checked_array(chunk, column, name, in_key=column in key)
            if array.null_count < len(array):
                arrays[column.name] = array
    target = f"{name} ({', '.join(arrays)})"
    cursor = connection.connection.cursor()
    if connection.dialect.name == "sqlite":
        _insert_into_sqlite(cursor, target, list(arrays.values()))
    else:
        _copy_into_postgres(cursor, target, pa.table(arrays))


def checked_array(frame: pd.DataFrame, column: Column, table_name: str, in_key: bool = False) -> pa.Array:
    """One column as it is stored. A key cannot be NULL, so its gaps are filled with ``EMPTY``."""
    array = _arrow_array(frame, column)
    has_gaps = array.null_count > 0
    has_infinity = column.type == "number" and pc.any(pc.is_inf(array)).as_py()
    if has_infinity or (has_gaps and not column.optional):
        raise XtremeError(f"{table_name}.{column.name} came out empty or infinite, so nothing was stored")
    if in_key and has_gaps:
        return array.fill_null(EMPTY[column.type])
    return array


def _arrow_array(frame: pd.DataFrame, column: Column) -> pa.Array:
    """One column in its declared type; all null if the frame lacks it."""
    arrow_type = ARROW_TYPES[column.type]
    values = frame.get(column.name)
    if values is None or values.isna().all():
        return pa.nulls(len(frame), arrow_type)
    array = pa.array(values, from_pandas=True).cast(arrow_type)
    if isinstance(array, pa.ChunkedArray):
        return array.combine_chunks()
    return array


def _copy_into_postgres(cursor: Any, target: str, rows: pa.Table) -> None:
    csv = pa.BufferOutputStream()
    pyarrow.csv.write_csv(rows, csv, pyarrow.csv.WriteOptions(include_header=False))
    with cursor.copy(f"COPY {target} FROM STDIN (FORMAT csv)") as copy:
        copy.write(memoryview(csv.getvalue()))


def _insert_into_sqlite(cursor: Any, target: str, arrays: Sequence[pa.Array]) -> None:
    """Many rows to a statement, which spares SQLite most of its work for each.

    A whole number that is the same in every row, such as the run's, is written into the statement. OR FAIL spares
    SQLite a journal by which to undo one statement: an error undoes the whole transaction anyway.
    """
    marks = []
    bound = []
    for array in arrays:
        if _is_one_integer(array):
            marks.append(str(array[0].as_py()))
        else:
            marks.append("?")
            bound.append(array)
    all_are_numbers = all(_fits_a_float(array) for array in bound)
    cells = np.empty((len(arrays[0]), len(bound)), dtype=np.float64 if all_are_numbers else object)
    for place, array in enumerate(bound):
        cells[:, place] = _sqlite_values(array)

    rows_per_batch = _SQLITE_VARIABLES // len(arrays)
    batch_count = len(cells) // rows_per_batch
    batched_rows = batch_count * rows_per_batch
    one_row = f"({','.join(marks)})"
    if batch_count:
        batches = cells[:batched_rows].reshape(batch_count, rows_per_batch * len(bound))
        one_batch = ",".join([one_row] * rows_per_batch)
        cursor.executemany(f"INSERT OR FAIL INTO {target} VALUES {one_batch}", map(np.ndarray.tolist, batches))
    cursor.executemany(f"INSERT OR FAIL INTO {target} VALUES {one_row}", cells[batched_rows:].tolist())


def _fits_a_float(array: pa.Array) -> bool:
    """Whether a float holds every value exactly. In an integer column, SQLite turns it back into an integer."""
    if pa.types.is_integer(array.type):
        return array.null_count == 0 and pc.max(pc.abs(array)).as_py() < _LARGEST_WHOLE_FLOAT
    return pa.types.is_floating(array.type)


def _is_one_integer(array: pa.Array) -> bool:
    return pa.types.is_integer(array.type) and array.null_count == 0 and pc.min(array) == pc.max(array)


def _sqlite_values(array: pa.Array) -> np.ndarray:
    """A column as values that SQLite's driver takes, with dates as ISO text.

    A gap is NaN, which SQLite stores as NULL, and which its driver passes on several times faster than None.
    """
    if pa.types.is_floating(array.type) or (pa.types.is_integer(array.type) and array.null_count == 0):
        return array.to_numpy(zero_copy_only=False)
    # Ids and dates repeat, so each distinct one is made into a Python object only once.
    coded = array.dictionary_encode()
    distinct = coded.dictionary
    if pa.types.is_date(array.type):
        distinct = distinct.cast(pa.string())
    values = np.append(distinct.to_numpy(zero_copy_only=False).astype(object), np.nan)
    return values[coded.indices.fill_null(len(distinct)).to_numpy()]


def typed(frame: pd.DataFrame, key: Sequence[Column], values: Sequence[Column]) -> pd.DataFrame:
    """Stored rows with text, dates and numbers in fixed types, even if there are none, and empty keys as missing."""
    result = {}
    for column in (*key, *values):
        series = frame.get(column.name)
        if series is None or series.isna().all():
            series = pd.Series(np.nan, index=frame.index)  # much quicker to convert than a column of None
        elif column.optional and column in key:
            series = series.mask(series == _empty_as_fetched(column))
        result[column.name] = _in_declared_type(series, column)
    return pd.DataFrame(result)


def _empty_as_fetched(column: Column) -> object:
    """What an empty key looks like in a query's rows, where dates are ISO text."""
    empty = EMPTY[column.type]
    return str(empty) if column.type == "date" else empty


def _in_declared_type(series: pd.Series, column: Column) -> pd.Series:
    if column.type == "date":
        return pd.to_datetime(series.astype(object), format="ISO8601").astype("datetime64[s]")
    if column.type == "text":
        return series.astype("str")
    if column.type == "integer" and not column.optional:  # an optional one needs NaN for its gaps
        return series.astype(np.int64)
    return series.astype(np.float64)
