"""The array types that the models pass around, and the check of an array that a caller gave."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]


def checked(name: str, values: ArrayLike, low: float = 0, high: float = np.inf) -> Floats:
    """The values as an array of one or more finite numbers within the bounds."""
    array = np.atleast_1d(np.asarray(values, dtype=np.float64))
    if not array.size:
        raise InputError(f"{name} is empty")
    good = np.isfinite(array) & (array >= low) & (array <= high)
    if not good.all():
        place = tuple(np.argwhere(~good)[0])
        where = f" at position {place[0]}" if array.size > 1 else ""
        raise InputError(f"{name}{where} is {array[place]:g}; it must be a number from {low:g} to {high:g}")
    return array
