"""Looking up ids and other text, of which a book may have millions. pandas would make a Python object of each."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

Table = TypeVar("Table", pd.DataFrame, pd.Series)


def is_among(ids: pd.Series | pd.Index, others: pd.Series | pd.Index) -> np.ndarray:
    """``ids.isin(others)``."""
    if not _are_text(ids, others):
        return np.asarray(ids.isin(others))
    found = pc.is_in(_as_arrow(ids), value_set=_as_arrow(others))
    return found.to_numpy(zero_copy_only=False)


def positions_among(ids: pd.Series | pd.Index, others: pd.Series | pd.Index) -> np.ndarray:
    """Each id's position among the others, or -1. It raises if any of the others comes twice."""
    if len(ids) == 0:
        return np.zeros(0, dtype=np.int64)
    if not _are_text(ids, others):
        return pd.Index(others).get_indexer(ids)
    known = _as_arrow(others)
    if pc.count_distinct(known, mode="all").as_py() < len(known):
        raise pd.errors.InvalidIndexError("an id comes twice among those to look in")
    return pc.index_in(_as_arrow(ids), value_set=known).fill_null(-1).to_numpy().astype(np.int64)


def looked_up(ids: pd.Series | pd.Index, by_id: Table) -> Table:
    """``by_id.reindex(ids)``, under the index of ``ids``. An unknown id gets an empty row."""
    rows = by_id.reset_index(drop=True).reindex(positions_among(ids, by_id.index))
    return rows.set_axis(ids if isinstance(ids, pd.Index) else ids.index)


def sorted_union(*ids: pd.Series | pd.Index) -> pd.Index:
    """Each id once, in order. Empty cells are left out."""
    every_id = pd.concat([pd.Series(each.array) for each in ids], ignore_index=True)
    return pd.Index(every_id.dropna().drop_duplicates().sort_values())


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


def _are_text(*ids: pd.Series | pd.Index) -> bool:
    return all(isinstance(each.dtype, pd.StringDtype) for each in ids)


def _as_arrow(ids: pd.Series | pd.Index) -> pa.ChunkedArray:
    return pa.chunked_array(pa.array(ids.astype("str").array), pa.large_string())
