"""A family is a leader and the obligors that share its risk index. An obligor that shares with none is one too.

Each member keeps its own thresholds on that index, so the weaker never outlives the stronger. A bank's group
of connected obligors is a family here, since the engine's own "groups" are obligors with the same thresholds, loading
and factor. An obligor's twin is another of its group, with noise of its own.
"""

import numpy as np

from ..arrays import Floats, Integers
from ..compiled import kernel
from .book import Portfolio


def leaders(book: Portfolio) -> Integers:
    """(obligors,): the position of each one's leader, which may be itself."""
    return np.arange(book.obligors) if book.leader is None else book.leader


def has_relatives(book: Portfolio) -> np.ndarray:
    """(obligors,): whether each one's family has other members."""
    leader = leaders(book)
    return np.bincount(leader)[leader] > 1


@kernel()
def running_sums(family: Integers, values: Floats) -> Floats:
    """Cumulative sums that start afresh with each family, whose values must lie side by side."""
    sums = values.copy()
    for place in range(1, len(values)):
        if family[place] == family[place - 1]:
            sums[place] += sums[place - 1]
    return sums
