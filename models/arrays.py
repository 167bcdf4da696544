"""The array types that the models pass around, and the checks of an array that a caller gave."""

from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ..arguments import as_list, as_numbers
from ..errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]


def read_only(values: ArrayLike, dtype: type) -> np.ndarray:
    """A view in C's order that cannot be written. Numba compiles a kernel anew for each form of array that it meets."""
    view: np.ndarray = np.ascontiguousarray(values, dtype=dtype).view()
    view.flags.writeable = False
    return view


def frozen(values: np.ndarray) -> np.ndarray:
    """The array itself, which can no longer be written. A ``Portfolio`` shares such an array, and copies any other."""
    values.flags.writeable = False
    return values


def is_frozen(values: object, dtype: type) -> bool:
    """Whether it is a ``frozen`` array of this type in C's order, and no view of one that may still be written."""
    if not isinstance(values, np.ndarray) or values.dtype != dtype or values.ndim == 0:
        return False
    return values.flags.owndata and values.flags.c_contiguous and not values.flags.writeable


def distinct_pairs(first: ArrayLike, second: ArrayLike) -> tuple[Integers, Integers]:
    """Where each distinct pair of numbers first comes, in the pairs' rising order; and each entry's pair."""
    # NumPy sorts complex numbers by both parts, and far faster than it does the rows of a table.
    packed = np.asarray(first) + 1j * np.asarray(second)
    _, first_entry, pair_of_entry = np.unique(packed, return_index=True, return_inverse=True)
    return first_entry, pair_of_entry


def checked(name: str, values: ArrayLike, low: float = 0, high: float = np.inf) -> Floats:
    """The values as an array of one or more finite numbers within the bounds."""
    array = np.atleast_1d(as_numbers(name, values))
    if not array.size:
        raise InputError(f"{name} is empty")
    good = np.isfinite(array) & (array >= low) & (array <= high)
    if not good.all():
        place = tuple(np.argwhere(~good)[0])
        where = f" at position {place[0]}" if array.size > 1 else ""
        wanted = "finite" if np.isinf(array[place]) else f"a number from {low:g} to {high:g}"
        raise InputError(f"{name}{where} is {array[place]:g}; it must be {wanted}")
    return array


def checked_list(name: str, values: ArrayLike, low: float = 0, high: float = np.inf, *, of: str) -> Floats:
    """``checked`` for values along one axis, with an entry for each ``of``, such as "period"."""
    return checked(name, as_list(name, values, of), low, high)


def checked_pool(name: str, values: ArrayLike, low: float = 0, high: float = np.inf, *, of: str) -> Floats:
    """``checked`` for entries that are summed, so that a plain array may have any shape. A DataFrame is one column."""
    is_column = np.shape(as_numbers(name, values))[1:] == (1,)
    if is_column or isinstance(values, pd.DataFrame):
        return checked_list(name, values, low, high, of=of)
    return checked(name, values, low, high)


def check_flags(name: str, flags: Floats) -> Floats:
    """The flags, if each is 0 or 1."""
    between = (flags != 0) & (flags != 1)
    if between.any():
        position = np.argmax(between)
        raise InputError(f"{name} at position {position} is {flags.flat[position]:g}; it must be 0 or 1")
    return flags
