"""The covariances of obligors' falls below thresholds with the loss of their own families.

The series in ``covariances.py`` gives every obligor noise of its own. So what it counts within a family is worked out
here, to be taken off, and so is the true covariance on one shared index.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..arrays import Floats, Integers
from ..compiled import kernel
from .correlation import CERTAIN_SCORE, bivariate_normal_cdf
from .covariances import STEEP, series_length
from .families import running_sums
from .groups import Groups, summed_by
from .laws import Law


class _Branches(NamedTuple):
    """A branch is the members of one family that are in one group. A family's branches lie side by side."""

    family: Integers
    """(branches,)"""
    group: Integers
    """(branches,)"""
    steps: Floats
    """(branches, steps): what it loses by falling below each threshold."""

    def select(self, kept: np.ndarray) -> "_Branches":
        """Those that the mask keeps."""
        return _Branches(self.family[kept], self.group[kept], self.steps[kept])


def with_shared_noise(family: Integers, chances: Floats, steps: Floats) -> Floats:
    """(members, steps): each fall's covariance with its family's loss, under any law.

    ``chances`` and ``steps`` have that shape too. To fall below two thresholds is to fall below the lower, so falls
    with the chances p <= q have the covariance p (1 - q).
    """
    family_of_fall = np.repeat(family, steps.shape[1])
    rarest_first = np.lexsort((chances.ravel(), family_of_fall))
    family_of_fall = family_of_fall[rarest_first]
    chance = chances.ravel()[rarest_first]
    step = steps.ravel()[rarest_first]

    from_rarer = running_sums(family_of_fall, chance * step)
    from_likelier = running_sums(family_of_fall[::-1], ((1 - chance) * step)[::-1])[::-1]
    from_itself = chance * (1 - chance) * step  # both sums include it
    covariances = np.empty(steps.size)
    covariances[rarest_first] = (1 - chance) * from_rarer + chance * from_likelier - from_itself
    return covariances.reshape(steps.shape)


def with_own_noise(family: Integers, group: Integers, steps: Floats, groups: Groups, law: Law) -> Floats:
    """(members, steps): each fall's covariance with the loss of its family's twins, which have noise of their own."""
    # A branch is a family and a group, as one number.
    numbers, branch_of = np.unique(family * len(groups.loading) + group, return_inverse=True)
    family_of_branch, group_of_branch = np.divmod(numbers, len(groups.loading))
    branches = _Branches(family_of_branch, group_of_branch, summed_by(branch_of, steps, len(numbers)))
    steep = abs(groups.loading[branches.group]) > STEEP
    covariances = np.empty(branches.steps.shape)
    covariances[~steep] = _by_series(branches.select(~steep), groups, law)
    covariances[steep] = _by_pairs(branches.select(steep), groups, law)
    return covariances[branch_of]


def _by_series(branches: _Branches, groups: Groups, law: Law) -> Floats:
    """(branches, steps): the covariance of the means given w, plus the mean of Mehler's expansion given w.

    That is the sum over n of rho^n h_n(c) h_n(d), as in ``covariances.py``, over the branches of one family.
    """
    _, first_branch = np.unique(branches.family, return_index=True)
    rho = groups.loading[branches.group[first_branch]] ** 2
    terms = np.array([series_length(correlation) for correlation in rho], dtype=np.int64)
    starts = np.append(first_branch, len(branches.family)) * branches.steps.shape[1]
    thresholds, threshold_of = np.unique(groups.thresholds[branches.group].ravel(), return_inverse=True)
    nodes = list(zip(law.nodes.w, law.nodes.weights, strict=True))
    mean_chance = sum(weight * ndtr(thresholds / np.sqrt(w)) for w, weight in nodes)
    covariances = np.zeros(branches.steps.size)
    for w, weight in nodes:
        limits = np.clip(thresholds / np.sqrt(w), -CERTAIN_SCORE, CERTAIN_SCORE)
        given_w = _GivenW(limits, np.exp(-(limits**2) / 2) / np.sqrt(2 * np.pi), ndtr(limits) - mean_chance)
        covariances += weight * _series_given_w(given_w, threshold_of, branches.steps.ravel(), starts, rho, terms)
    return covariances.reshape(branches.steps.shape)


class _GivenW(NamedTuple):
    """Each array has one value for each distinct threshold."""

    limit: Floats
    """The threshold over sqrt(w)."""
    density: Floats
    """The normal density at the limit."""
    moved_by_w: Floats
    """The chance of a fall, less its mean over w."""


@kernel(fastmath={"reassoc", "contract"})
def _series_given_w(
    given_w: _GivenW, threshold_of: Integers, steps: Floats, starts: Integers, rho: Floats, terms: Integers
) -> Floats:
    """(falls,), with each family's falls beginning at its place in ``starts``."""
    covariances = np.empty(len(steps))
    for family in range(len(rho)):
        falls = slice(starts[family], starts[family + 1])
        step = steps[falls]
        limit = given_w.limit[threshold_of[falls]]
        moved_by_w = given_w.moved_by_w[threshold_of[falls]]
        found = moved_by_w * (moved_by_w * step).sum()

        # h_n of each limit, and h_(n - 1), by the recurrence of Hermite's polynomials.
        hermite = given_w.density[threshold_of[falls]]
        previous = np.zeros(len(step))
        power = 1.0
        for n in range(1, terms[family] + 1):
            power *= rho[family]
            of_family = 0.0
            for fall in range(len(step)):
                of_family += hermite[fall] * step[fall]
            current_weight = 1 / np.sqrt(n + 1)
            previous_weight = (n - 1) / np.sqrt(n * (n + 1))
            for fall in range(len(step)):
                found[fall] += power * of_family * hermite[fall]
                following = current_weight * limit[fall] * hermite[fall] - previous_weight * previous[fall]
                previous[fall] = hermite[fall]
                hermite[fall] = following
        covariances[falls] = found
    return covariances


def _by_pairs(branches: _Branches, groups: Groups, law: Law) -> Floats:
    """(branches, steps), from the bivariate normal. A pair of groups is computed once for all families."""
    table = pd.DataFrame({"family": branches.family, "branch": np.arange(len(branches.family))})
    covariances = np.zeros(branches.steps.shape)
    for group in np.unique(branches.group):
        # One row for each of the group's branches and each branch of the same family.
        pairs = table[branches.group == group].merge(table, on="family", suffixes=("", "_other"))
        other = pairs["branch_other"].to_numpy()
        other_groups, place = np.unique(branches.group[other], return_inverse=True)
        between = _between_groups(group, other_groups, groups, law)
        with_other = np.einsum("pst,pt->ps", between[place], branches.steps[other])
        np.add.at(covariances, pairs["branch"].to_numpy(), with_other)
    return covariances


def _between_groups(group: int, other_groups: Integers, groups: Groups, law: Law) -> Floats:
    """(other groups, own steps, their steps): the covariances of falls, for groups with one factor and loading."""
    own = groups.thresholds[group, :, None]
    others = groups.thresholds[other_groups, None, :]
    rho = groups.loading[group] ** 2
    both_fall = sum(
        weight * bivariate_normal_cdf(own / np.sqrt(w), others / np.sqrt(w), rho)
        for w, weight in zip(law.nodes.w, law.nodes.weights, strict=True)
    )
    return both_fall - law.cdf(own) * law.cdf(others)
