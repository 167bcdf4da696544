"""Several readings of one kind into one table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..kinds import Kind
from ..memory import release_arrow_memory
from .reading import Reading
from .tables.draft import Fault
from .tables.rates import zero_from_par

# Below this, a key can take in one more column and still fit in 64 bits.
_LARGEST_SAFE_KEY = 2**31


class Merged(NamedTuple):
    """The one table that several readings make."""

    rows: pd.DataFrame
    """In the order of the kind's key, with no key twice."""
    faults: list[Fault]
    """Of the rows that contradict each other. None of them is in ``rows``."""
    repeats: int
    """How many rows were dropped because they only repeat another."""


@dataclass(frozen=True)
class _Duplicates:
    """The rows whose key an earlier row has. Each array has one entry for each such row."""

    later: np.ndarray
    """The row's place in the table."""
    first: np.ndarray
    """The place of the first row with its key."""
    clashes: np.ndarray
    """Whether the two contradict each other."""


def merged(readings: Sequence[Reading]) -> Merged:
    """Readings of one kind as one table.

    A curve's par yields become zero rates. Spreads gain a column ``is_yield``, which marks those that are still
    yields, since only the caller has the stored curve.
    """
    kind = readings[0].kind
    rows = pd.concat([reading.rows for reading in readings]) if len(readings) > 1 else readings[0].rows
    row_counts = [len(reading.rows) for reading in readings]
    numbers = np.arange(len(readings), dtype=np.min_scalar_type(len(readings)))
    origin = np.repeat(numbers, row_counts)  # which reading each row is from
    key = _key_numbers(rows, kind)
    release_arrow_memory()
    faults: list[Fault] = []
    repeats = 0
    sorted_and_distinct = (key[1:] > key[:-1]).all()
    if not sorted_and_distinct:
        order = np.argsort(key, kind="stable")
        key, origin = key[order], origin[order]
        rows = _in_order(rows, order)
        del order  # 8 bytes for each of many millions of prices
        duplicates = _duplicates(rows, key, kind)
        faults = _clash_faults(duplicates, rows, origin, readings)
        repeats = int((~duplicates.clashes).sum())
        clashing_keys = key[duplicates.later[duplicates.clashes]]
        keep = ~np.isin(key, clashing_keys)
        keep[duplicates.later] = False
        rows, origin = rows[keep], origin[keep]
    rows = rows.reset_index(drop=True)

    rates = np.array([reading.rates or "" for reading in readings])
    if kind.name == "curves":
        is_par = (rates == "par")[origin]
        if is_par.any():
            by_currency = rows[is_par].groupby("currency", dropna=False)
            zero_rates = [zero_from_par(par).assign(currency=currency) for currency, par in by_currency]
            rows = pd.concat([rows[~is_par], *zero_rates]).astype({"currency": "str"})
            rows = rows.sort_values(kind.key, ignore_index=True)
    elif kind.name == "spreads":
        rows["is_yield"] = (rates == "yield")[origin]
    return Merged(rows, faults, repeats)


def _in_order(rows: pd.DataFrame, order: np.ndarray) -> pd.DataFrame:
    """As ``rows.iloc[order]``, with less memory: a column that is empty throughout is shared, and not copied."""
    columns = {}
    for name, column in rows.reset_index(drop=True).items():
        columns[name] = column if column.isna().all() else column.iloc[order].reset_index(drop=True)
        release_arrow_memory()
    return pd.DataFrame(columns, copy=False).set_axis(rows.index[order])


def _key_numbers(rows: pd.DataFrame, kind: Kind) -> np.ndarray:
    """One integer for each row, which sorts and compares as its key columns do. Each column is one digit of it."""
    key = np.zeros(len(rows), dtype=np.int64)
    for name in kind.key:
        codes, distinct = pd.factorize(rows[name], sort=True)  # an empty cell has the code -1
        if key.max(initial=0) >= _LARGEST_SAFE_KEY:
            _, key = np.unique(key, return_inverse=True)  # the same order in smaller numbers
        key *= len(distinct) + 1  # in place, since the rows may be tens of millions
        key += codes
        key += 1
        del codes  # before the next column's are made
    return key


def _duplicates(rows: pd.DataFrame, sorted_key: np.ndarray, kind: Kind) -> _Duplicates:
    later = np.flatnonzero(sorted_key[1:] == sorted_key[:-1]) + 1
    first = np.searchsorted(sorted_key, sorted_key[later])
    if kind.replaced_by is not None:
        # Two like rows of a book may be two loans, and a matrix's would be counted twice in its row's sum.
        return _Duplicates(later, first, clashes=np.ones(len(later), dtype=bool))
    later_rows = rows.iloc[later].reset_index(drop=True)
    first_rows = rows.iloc[first].reset_index(drop=True)
    same_cells = (later_rows == first_rows) | (later_rows.isna() & first_rows.isna())
    return _Duplicates(later, first, clashes=~same_cells.all(axis=1).to_numpy())


def _clash_faults(
    duplicates: _Duplicates, rows: pd.DataFrame, origin: np.ndarray, readings: Sequence[Reading]
) -> list[Fault]:
    """A fault for each later row, and then for each first row, since neither of the two can be trusted."""
    kind = readings[0].kind
    key_columns = ", ".join(kind.key)
    later_places = duplicates.later[duplicates.clashes]
    first_places = duplicates.first[duplicates.clashes]
    faults = []
    for later, first in zip(later_places, first_places, strict=True):
        key_cells = rows.iloc[later][kind.key].dropna()
        key_text = ", ".join(str(cell).removesuffix(" 00:00:00") for cell in key_cells)
        reason = f"is a duplicate of row {rows.index[first]}"
        if origin[first] != origin[later]:
            reason += f" of {readings[origin[first]].file}"
        if kind.replaced_by is None:
            reason += ", with other values"
        faults.append(Fault(readings[origin[later]].file, rows.index[later], key_columns, key_text, reason))
    for first in np.unique(first_places):
        file = readings[origin[first]].file
        faults.append(Fault(file, rows.index[first], key_columns, None, "is repeated by a later row"))
    return faults
