"""Fast writes of whole frames, and the way back to frames with the right types."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import sqlalchemy as sa

from ..errors import XtremeError
from .schema.columns import Column
from .schema.tables import EMPTY

_CHUNK_ROWS = 100_000  # converted at a time, which bounds the memory
_SQLITE_VARIABLES = 990  # in one statement; older builds of SQLite allow 999
_ARROW_TYPES = {"text": pa.string(), "integer": pa.int64(), "number": pa.float64(), "date": pa.date32()}


def write(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame, name: str = "", **constants: Any) -> None:
    """Insert rows into ``table``, or into its stand-in of this ``name``. Optional columns may be left out.

    ``constants`` are columns with one value in every row, such as ``run_id=7``. An infinite number, or a missing
    value in a required column, raises ``XtremeError``.
    """
    name = name or table.name
    key = table.info["key"]
    columns = _written_columns(table, frame, constants)
    names = [column.name for column in columns]
    target = f"{name} ({', '.join(names)})"
    cursor = connection.connection.cursor()
    for start in range(0, len(frame), _CHUNK_ROWS):
        chunk = frame.iloc[start : start + _CHUNK_ROWS].assign(**constants)
        arrays = [_checked_array(chunk, column, column in key, name) for column in columns]
        if connection.dialect.name == "sqlite":
            _insert_into_sqlite(cursor, target, arrays)
        else:
            _copy_into_postgres(cursor, target, pa.table(arrays, names=names))


def _written_columns(table: sa.Table, frame: pd.DataFrame, constants: Mapping[str, Any]) -> list[Column]:
    """The whole key and the frame's other columns, with the constant ones last."""
    key = table.info["key"]
    varying = []
    constant = []
    for column in key + table.info["values"]:
        if column.name in constants:
            constant.append(column)
        elif column.name in frame or column in key:
            varying.append(column)
    return varying + constant


def _checked_array(frame: pd.DataFrame, column: Column, in_key: bool, table_name: str) -> pa.Array:
    """One column as it is stored. A key cannot be NULL, so its gaps are filled with ``EMPTY``."""
    array = _arrow_array(frame, column)
    has_gaps = array.null_count > 0
    has_infinity = column.type == "number" and np.isinf(array.to_numpy(zero_copy_only=False)).any()
    if has_infinity or (has_gaps and not column.optional):
        raise XtremeError(f"{table_name}.{column.name} came out empty or infinite, so nothing was stored")
    if in_key and has_gaps:
        return array.fill_null(EMPTY[column.type])
    return array


def _arrow_array(frame: pd.DataFrame, column: Column) -> pa.Array:
    """One column in its declared type; all null if the frame lacks it."""
    arrow_type = _ARROW_TYPES[column.type]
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
    """Many rows to a statement, which spares SQLite most of its work for each."""
    width = len(arrays)
    cells = np.empty((len(arrays[0]), width), dtype=object)
    for place, array in enumerate(arrays):
        cells[:, place] = _sqlite_values(array)

    rows_per_batch = _SQLITE_VARIABLES // width
    one_row = "(" + ",".join(["?"] * width) + ")"
    one_batch = ",".join([one_row] * rows_per_batch)
    batched_rows = len(cells) - len(cells) % rows_per_batch
    batches = cells[:batched_rows].reshape(-1, rows_per_batch * width)
    cursor.executemany(f"INSERT INTO {target} VALUES {one_batch}", batches.tolist())
    cursor.executemany(f"INSERT INTO {target} VALUES {one_row}", cells[batched_rows:].tolist())


def _sqlite_values(array: pa.Array) -> np.ndarray:
    """A column as values that SQLite's driver takes, with dates as ISO text."""
    if pa.types.is_floating(array.type):
        return array.to_numpy(zero_copy_only=False)  # SQLite stores NaN as NULL
    # Ids and dates repeat, so each distinct one is made into a Python object only once.
    coded = array.dictionary_encode(null_encoding="encode")
    distinct = coded.dictionary
    if pa.types.is_date(array.type):
        distinct = distinct.cast(pa.string())
    return np.array(distinct.to_pylist(), dtype=object)[coded.indices.to_numpy()]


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
