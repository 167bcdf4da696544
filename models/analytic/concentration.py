"""How unevenly a book is spread over names or sectors."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import checked


@dataclass(frozen=True)
class Concentration:
    herfindahl: float
    """The sum of squared shares."""
    effective_number: float
    """How many equal parts would have the same Herfindahl index."""
    gini: float
    largest_share: float
    top_ten_share: float


def concentration(amounts: ArrayLike) -> Concentration:
    share = np.sort(checked("amounts", amounts))[::-1]
    if not share.sum() > 0:
        raise InputError("the amounts are all zero")
    share, count = share / share.sum(), len(share)
    herfindahl = float((share**2).sum())
    gini = float(((count - 1 - 2 * np.arange(count)) * share).sum() / count)
    return Concentration(herfindahl, 1 / herfindahl, gini, float(share[0]), float(share[:10].sum()))
