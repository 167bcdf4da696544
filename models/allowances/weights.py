"""The outlooks over which an allowance is weighted."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...arguments import as_number
from ...errors import InputError
from ...ratings import TransitionMatrix
from ..arrays import Floats
from ..book.conventions import WEIGHT_ROUNDING
from ..outlook import Outlook


class WeightedOutlooks(NamedTuple):
    """Outlooks on one TTC matrix, and their weights. One with the weight 0 is only shown beside the others."""

    outlooks: Mapping[str, Outlook]
    weights: Floats

    @property
    def through_the_cycle(self) -> Outlook:
        """The outlook with no shift, on which loans are staged."""
        return next(iter(self.outlooks.values())).through_the_cycle()

    def without_zero_weights(self) -> "WeightedOutlooks":
        """Without those that have no weight."""
        counted = {
            name: each for (name, each), weight in zip(self.outlooks.items(), self.weights, strict=True) if weight
        }
        return WeightedOutlooks(counted, self.weights[self.weights > 0])

    def mean(self, by_outlook: Floats) -> Floats:
        """Over the last axis."""
        return np.einsum("...o,o->...", by_outlook, self.weights)


def weighted_outlooks(
    outlook: TransitionMatrix | Outlook | Mapping[str, Outlook], weights: Mapping[str, float] | None
) -> WeightedOutlooks:
    """The outlooks by name, checked to share one TTC matrix, with weights that sum to 1."""
    if isinstance(outlook, TransitionMatrix):
        outlook = Outlook(outlook)
    outlooks = {"outlook": outlook} if isinstance(outlook, Outlook) else outlook
    if not isinstance(outlooks, Mapping) or not outlooks or not all(isinstance(o, Outlook) for o in outlooks.values()):
        raise InputError("outlook must be a TransitionMatrix, an Outlook, or a dictionary of Outlooks by name")
    check_one_ttc_matrix(list(outlooks.values()))
    if weights is None:
        if len(outlooks) > 1:
            raise InputError(f"give the weights of {', '.join(outlooks)}")
        return WeightedOutlooks(outlooks, np.ones(1))
    unknown = sorted(set(weights) - set(outlooks))
    if unknown:
        raise InputError(f"there is a weight for {unknown[0]!r}, but the outlooks are {', '.join(outlooks)}")
    shares = np.array([as_number(f"the weight of {name}", weights.get(name, 0.0)) for name in outlooks])
    if (shares < 0).any() or abs(shares.sum() - 1) > WEIGHT_ROUNDING:
        raise InputError(f"the weights must be at least 0 and sum to 1; they sum to {shares.sum():.6g}")
    return WeightedOutlooks(outlooks, shares / shares.sum())


def check_one_ttc_matrix(outlooks: Sequence[Outlook]) -> None:
    """Loans are staged on it, whichever outlook comes true."""
    first = outlooks[0].matrix
    for other in outlooks[1:]:
        if other.matrix.scale != first.scale or (other.matrix.probabilities != first.probabilities).any():
            raise InputError("the outlooks must share one TTC matrix, on which the loans are staged")
