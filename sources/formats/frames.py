"""Tables whose columns have types: a DataFrame, or a Parquet file."""

import pandas as pd
import pyarrow as pa

from ...errors import InputError
from .limits import MOST_BYTES, MOST_COLUMNS, MOST_PARQUET_CELLS
from .sheet import Sheet, cell_text


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    """A DataFrame as a sheet. Its column names are the header, a row for each level, and its rows count from 1.

    Columns of floats stay numbers, and all others become text.
    """
    frame = _with_index_as_columns(frame)
    levels = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    head = [[cell_text(name) for name in level] for level in levels]
    body = frame.set_axis(range(frame.shape[1]), axis=1).set_axis(range(1, len(frame) + 1))
    for place, column in body.items():
        if not (pd.api.types.is_float_dtype(column) or isinstance(column.dtype, pd.StringDtype)):
            codes, distinct = pd.factorize(column)
            texts = [*map(cell_text, distinct), ""]  # an empty cell has the code -1, and so takes the last
            body[place] = pd.array(texts, dtype="str").take(codes)
        elif column.dtype == "float32":  # 0.06, and not 0.0599999987
            body[place] = column.astype("str").astype("float64")
    return Sheet(head, body=lambda start: body)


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
        return frame_sheet(file.read().to_pandas(date_as_object=False, integer_object_nulls=True))
    except (pa.ArrowException, OSError, TypeError) as error:
        raise InputError(f"the Parquet data cannot be read ({error})") from None
