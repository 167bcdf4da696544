"""Linear interpolation in a table of even steps, which needs no search."""

import numpy as np

from .arrays import Floats
from .compiled import kernel


@kernel()
def read_percentiles(table: Floats, shares: Floats) -> Floats:
    """The table's values at shares from 0 to 1 of its length: shape (shares,). A share beyond an end reads that end.

    If the table holds a sample in rising order, these are the sample's percentiles.
    """
    found = np.empty(len(shares))
    last = len(table) - 1
    for draw in range(len(shares)):
        place = min(max(shares[draw], 0.0), 1.0) * last
        below = min(int(place), last - 1)
        found[draw] = table[below] + (place - below) * (table[below + 1] - table[below])
    return found
