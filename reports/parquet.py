"""Rows into a Parquet file."""

import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet

from ..errors import InputError
from .files import Batches, has_time, is_date_text


def write_parquet(path: Path, names: list[str], batches: Batches) -> None:
    """Write the rows, with dates as real ones.

    A column's type is known only after its last row, so batches wait in a scratch file until then.
    """
    schema = pa.schema([(name, pa.null()) for name in names])
    batch_bytes = []
    with tempfile.TemporaryFile(dir=path.parent) as scratch:
        try:
            for batch in batches:
                table = _arrow_table(names, batch)
                schema = pa.unify_schemas([schema, table.schema], promote_options="permissive")
                batch_bytes.append(scratch.write(_serialised(table)))
        except pa.ArrowException as error:
            raise InputError(f"Parquet needs distinct column names, and one type in each column: {error}") from None
        scratch.seek(0)
        with pyarrow.parquet.ParquetWriter(path, schema) as writer:
            for size in batch_bytes:
                table = pa.ipc.open_stream(scratch.read(size)).read_all()
                writer.write_table(table.cast(schema))


def _arrow_table(names: list[str], batch: Iterable[Sequence[Any]]) -> pa.Table:
    arrays = [pa.array(column) for column in zip(*batch, strict=True)]
    return pa.table([_with_dates(name, array) for name, array in zip(names, arrays, strict=True)], names=names)


def _with_dates(name: str, array: pa.Array) -> pa.Array:
    """The column as dates or times, if all its text is such."""
    if not pa.types.is_string(array.type):
        return array
    distinct = array.drop_null().unique().to_pylist()
    if not distinct or not all(is_date_text(name, text) for text in distinct):
        return array
    return array.cast(pa.timestamp("us") if has_time(distinct[0]) else pa.date32())


def _serialised(table: pa.Table) -> pa.Buffer:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as stream:
        stream.write_table(table)
    return sink.getvalue()
