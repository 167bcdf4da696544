"""Sector loadings and factor correlations from firms' asset returns."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from ..portfolio import nearest_correlation


@dataclass(frozen=True)
class SectorCorrelations:
    within: Floats
    """Each sector's mean correlation between two of its firms: the square of its loading."""
    factors: Floats
    """Correlations between the sectors' factors. The last row and column are the market factor's."""


def sector_correlations(returns: Floats, sector: Integers) -> SectorCorrelations:
    """From daily returns (firms, days), NaN where missing, and each firm's sector from 0, or -1 for none.

    Scaled to unit length, two firms' returns have their correlation as their dot product. So the square of a sector's
    sum gives all of its pairs at once. A day that either firm lacks adds nothing to a pair.
    """
    count = np.bincount(sector[sector >= 0])
    sums = np.zeros((len(count), returns.shape[1]))
    for index in range(len(count)):
        members = returns[sector == index]
        centred = np.nan_to_num(members - np.nanmean(members, axis=1, keepdims=True))
        sums[index] = (centred / np.linalg.norm(centred, axis=1, keepdims=True)).sum(axis=0)
    mean = (np.einsum("sd,td->st", sums, sums) - np.diag(count)) / (np.outer(count, count) - np.diag(count))
    within = np.clip(np.diag(mean), 0.0, 1.0)
    scale = np.sqrt(np.outer(within, within))
    between = np.clip(np.divide(mean, scale, out=np.zeros_like(mean), where=scale > 0), -1.0, 1.0)
    np.fill_diagonal(between, 1.0)
    between = nearest_correlation(between)
    # The market is the mix of the sector factors by number of firms, which keeps the matrix positive semi-definite.
    variance = count @ between @ count
    market = np.clip(between @ count / np.sqrt(variance), -1, 1) if variance > 1e-9 else np.zeros(len(count))
    return SectorCorrelations(within, np.block([[between, market[:, None]], [market[None, :], np.ones((1, 1))]]))
