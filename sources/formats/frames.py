"""Tables whose columns have types: a DataFrame, or a Parquet file."""

from typing import Any
from uuid import UUID

import numpy as np
import pandas as pd
import pyarrow as pa

from ...errors import InputError
from .limits import MOST_BYTES, MOST_COLUMNS, MOST_PARQUET_CELLS
from .sheet import Sheet, cell_text

_UUID_BYTES = 16


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    """A DataFrame as a sheet. Its column names are the header, a row for each level, and its rows count from 1.

    Columns of floats stay numbers, and all others become text.
    """
    frame = _with_index_as_columns(frame)
    levels = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    head = [[cell_text(name) for name in level] for level in levels]
    body = frame.set_axis(range(frame.shape[1]), axis=1).set_axis(range(1, len(frame) + 1))
    for place, column in body.items():
        body[place] = _floats(column) if pd.api.types.is_float_dtype(column) else _texts(column)
    return Sheet(head, body=lambda start: body)


def _floats(column: pd.Series) -> pd.Series:
    """NumPy's own doubles, with NaN for an empty cell of a nullable column."""
    if column.dtype.itemsize == 8:
        return column.astype("float64")
    singles = pd.Series(column.to_numpy("float32", na_value=np.nan), column.index)
    return singles.astype("str").astype("float64")  # 0.06, and not 0.0599999987


def _texts(column: pd.Series) -> Any:
    if isinstance(column.dtype, pd.StringDtype):
        return column.astype("str")
    try:
        codes, distinct = pd.factorize(column)
    except (TypeError, pa.ArrowNotImplementedError):  # its cells are lists or records
        codes, distinct = pd.factorize(column.map(str, na_action="ignore"))
    values = list(distinct)
    are_bytes = all(isinstance(value, bytes) for value in values)
    texts = _texts_of_bytes(values) if are_bytes else [cell_text(value) for value in values]
    return pd.array([*texts, ""], dtype="str").take(codes)  # an empty cell has the code -1, and so takes the last


def _texts_of_bytes(values: list[bytes]) -> list[str]:
    """A binary column as other files would write it: as the text that it holds, or as UUIDs, or else in hex."""
    texts = [value.decode(errors="surrogateescape").rstrip("\0").strip() for value in values]
    if all(text.isprintable() for text in texts):
        return texts
    if all(len(value) == _UUID_BYTES for value in values):
        return [str(UUID(bytes=value)) for value in values]
    return [value.hex() for value in values]


def _with_index_as_columns(frame: pd.DataFrame) -> pd.DataFrame:
    """An index is data if it has a name, or holds dates or text. Mere row numbers are not."""
    if frame.index.name or isinstance(frame.index, pd.DatetimeIndex | pd.MultiIndex):
        if frame.index.nlevels == 1:
            frame = frame.rename_axis(frame.index.name or "date")
        return frame.reset_index()
    if pd.api.types.is_string_dtype(frame.index):
        return frame.reset_index(names="")
    return frame


def is_parquet(data: bytes) -> bool:
    """Whether the bytes begin as a Parquet file does."""
    return data.startswith(b"PAR1")


def parquet_sheet(data: bytes) -> Sheet:
    """A Parquet file as a sheet. Its size is checked from its metadata, before any row is read."""
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(data))
        metadata = file.metadata
        cells = metadata.num_rows * metadata.num_columns
        size = sum(metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
        if metadata.num_columns > MOST_COLUMNS or cells > MOST_PARQUET_CELLS or size > MOST_BYTES:
            raise InputError(
                f"it is past the limit of {MOST_COLUMNS:,} columns, {MOST_PARQUET_CELLS:,} cells or 4 GiB; split it"
            )
        # Each column is freed as soon as it is converted, so that a large file's rows are not held twice.
        return frame_sheet(
            file.read().to_pandas(
                date_as_object=False, integer_object_nulls=True, split_blocks=True, self_destruct=True
            )
        )
    except (pa.ArrowException, OSError, TypeError) as error:
        raise InputError(f"the Parquet data cannot be read ({error})") from None
