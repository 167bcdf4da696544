"""Sector correlations over several years, in which firms come and go. The method is this product's own."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Integers
from ..compiled import kernel
from .correlation import SectorCorrelations, correlations_matching

_COHORT_DAYS = 63
"""Firms whose prices begin in the same quarter of the window are taken together."""


def long_run_correlations(returns: Floats | Sequence[Floats], sector: Integers) -> SectorCorrelations:
    """From daily returns (firms, days), NaN where missing, and each firm's sector from 0, or -1 for none.

    Two sectors' mean correlation is that of their pairs of firms, each weighted by the days that both firms have.
    A pair's returns are standardised from the later firm's first quarter on. So a firm that was listed only lately is
    held against the others' returns since then, and not against a crisis that it missed.

    It reads a firm at a time and copies none, so the returns may be a list of rows.
    """
    firms = np.bincount(sector[sector >= 0])
    first_days = {
        firm: np.isfinite(row).argmax() // _COHORT_DAYS * _COHORT_DAYS
        for firm, row in enumerate(returns)
        if sector[firm] >= 0 and np.isfinite(row).any()  # a firm whose long fit failed has no returns
    }
    products = np.zeros((len(firms), len(firms)))
    pair_days = np.zeros_like(products)
    for start in sorted(set(first_days.values())):
        # By sector and day: the sum of the standardised returns, and how many there are.
        new_scores, new_counts, old_scores, old_counts = np.zeros((4, len(firms), len(returns[0]) - start))
        for firm, first_day in first_days.items():
            if first_day == start:
                _add_standardised(returns[firm][start:], new_scores[sector[firm]], new_counts[sector[firm]])
            elif first_day < start:
                _add_standardised(returns[firm][start:], old_scores[sector[firm]], old_counts[sector[firm]])
        # The squares of a firm's standardised returns add up to their number.
        with_itself = np.diag(new_counts.sum(axis=1))
        products += _over_new_pairs(new_scores, old_scores) - with_itself
        pair_days += _over_new_pairs(new_counts, old_counts) - with_itself
    return correlations_matching(products / np.maximum(pair_days, 1), firms)


@kernel()
def _add_standardised(returns: Floats, scores: Floats, counts: Floats) -> None:
    """Add to ``scores`` one firm's returns with a mean of 0 and a stdev of 1, and 1 to ``counts`` on each of its days.

    A firm whose returns do not vary adds nothing.
    """
    days, total, squares = 0, 0.0, 0.0
    for value in returns:
        if np.isfinite(value):
            days += 1
            total += value
    mean = total / days
    for value in returns:
        if np.isfinite(value):
            squares += (value - mean) ** 2
    if not squares > 0:
        return
    per_stdev = np.sqrt(days / squares)
    for day in range(len(returns)):
        if np.isfinite(returns[day]):
            scores[day] += (returns[day] - mean) * per_stdev
            counts[day] += 1


def _over_new_pairs(new: Floats, old: Floats) -> Floats:
    """(sectors, sectors): two firms' products, summed over the days and the pairs of which one firm or both are new.

    ``new`` and ``old`` are sums over firms, (sectors, days). A new firm is paired with itself too.
    """
    new_with_old = np.einsum("sd,td->st", new, old)
    return np.einsum("sd,td->st", new, new) + new_with_old + new_with_old.T
