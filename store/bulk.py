"""Fast writes of whole frames, and the way back to frames with the right types."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import sqlalchemy as sa

from ..errors import XtremeError
from .schema.columns import Column
from .schema.tables import EMPTY

_CHUNK = 100_000
_VARIABLES = 990
_ARROW = {"text": pa.string(), "integer": pa.int64(), "number": pa.float64(), "date": pa.date32()}


def write(connection: sa.Connection, table: sa.Table, frame: pd.DataFrame, name: str = "", **constants: Any) -> None:
    """Insert rows into ``table``, or into its stand-in of this ``name``. Optional columns may be left out."""
    key, name = table.info["key"], name or table.name
    described = [column for column in key + table.info["values"] if column.name in frame or column in key]
    described = [column for column in described if column.name not in constants]
    described += [column for column in key + table.info["values"] if column.name in constants]
    listed = f"{name} ({', '.join(column.name for column in described)})"
    cursor = connection.connection.cursor()
    for start in range(0, len(frame), _CHUNK):
        chunk = frame.iloc[start : start + _CHUNK].assign(**constants)
        arrays = [_array(chunk, column, column in key, name) for column in described]
        if connection.dialect.name == "sqlite":
            _insert(cursor, listed, arrays)
        else:
            text = pa.BufferOutputStream()
            rows = pa.table(arrays, names=[column.name for column in described])
            pyarrow.csv.write_csv(rows, text, pyarrow.csv.WriteOptions(include_header=False))
            with cursor.copy(f"COPY {listed} FROM STDIN (FORMAT csv)") as copy:
                copy.write(memoryview(text.getvalue()))


def _array(frame: pd.DataFrame, column: Column, keyed: bool, table: str) -> pa.Array:
    values = frame.get(column.name)
    if values is None or values.isna().all():
        array = pa.nulls(len(frame), _ARROW[column.type])
    else:
        array = pa.array(values, from_pandas=True).cast(_ARROW[column.type])
        array = array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
    infinite = column.type == "number" and np.isinf(array.to_numpy(zero_copy_only=False)).any()
    if infinite or (array.null_count and not column.optional):
        raise XtremeError(f"{table}.{column.name} came out empty or infinite, so nothing was stored")
    return array.fill_null(EMPTY[column.type]) if keyed and array.null_count else array


def _insert(cursor: Any, listed: str, arrays: Sequence[pa.Array]) -> None:
    """Many rows to a statement, which spares SQLite most of its work for each."""
    cells = np.empty((len(arrays[0]), len(arrays)), dtype=object)
    for place, array in enumerate(arrays):
        if pa.types.is_floating(array.type):
            cells[:, place] = array.to_numpy(zero_copy_only=False)  # SQLite stores NaN as NULL
        else:
            coded = array.dictionary_encode(null_encoding="encode")
            distinct = coded.dictionary.cast(pa.string()) if pa.types.is_date(array.type) else coded.dictionary
            cells[:, place] = np.array(distinct.to_pylist(), dtype=object)[coded.indices.to_numpy()]
    each, row = _VARIABLES // len(arrays), f"({','.join('?' * len(arrays))})"
    whole = len(cells) // each * each
    many = cells[:whole].reshape(-1, each * len(arrays)).tolist()
    cursor.executemany(f"INSERT INTO {listed} VALUES {','.join([row] * each)}", many)
    cursor.executemany(f"INSERT INTO {listed} VALUES {row}", cells[whole:].tolist())


def typed(frame: pd.DataFrame, key: Sequence[Column], values: Sequence[Column]) -> pd.DataFrame:
    """Stored rows with text, dates and numbers in fixed types, even if there are none, and empty keys as missing."""
    result = {}
    for column in (*key, *values):
        series = frame[column.name] if column.name in frame else pd.Series(None, frame.index, object)
        if column.optional and column in key:
            series = series.mask(series == (str(EMPTY["date"]) if column.type == "date" else EMPTY[column.type]))
        if column.type == "date":
            result[column.name] = pd.to_datetime(series.astype(object), format="ISO8601").astype("datetime64[s]")
        elif column.type == "text":
            result[column.name] = series.astype("str")
        else:
            whole = column.type == "integer" and not column.optional
            result[column.name] = series.astype(np.int64 if whole else np.float64)
    return pd.DataFrame(result)
