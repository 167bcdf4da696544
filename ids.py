"""Looking up ids and other text, of which a book may have millions. pandas would make a Python object of each."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc


def is_among(ids: pd.Series | pd.Index, others: pd.Series | pd.Index) -> np.ndarray:
    """``ids.isin(others)``."""
    if not isinstance(others.dtype, pd.StringDtype) or not isinstance(ids.dtype, pd.StringDtype):
        return np.asarray(ids.isin(others))
    found = pc.is_in(_as_arrow(ids), value_set=_as_arrow(others))
    return found.to_numpy(zero_copy_only=False)


def has_key_among(rows: pd.DataFrame, others: pd.DataFrame, key: list[str]) -> np.ndarray:
    """Whether each row has the same values in these columns as any of the others. Two empty cells are the same."""
    both = pd.concat([rows[key], others[key]], ignore_index=True)
    key_number = both.groupby(key, sort=False, dropna=False).ngroup().to_numpy()
    return np.isin(key_number[: len(rows)], key_number[len(rows) :])


def mapped(labels: pd.Series, numbers: Mapping[str, float] | pd.Series) -> np.ndarray:
    """Each label's number, or NaN."""
    codes, distinct = pd.factorize(labels)
    of_distinct = [numbers.get(label, np.nan) for label in distinct]
    return np.array([*of_distinct, np.nan], dtype=np.float64)[codes]  # an empty label has the code -1


def _as_arrow(ids: pd.Series | pd.Index) -> pa.ChunkedArray:
    return pa.chunked_array(pa.array(ids.astype("str").array), pa.large_string())
