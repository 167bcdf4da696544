"""Second-order corrections to the one-factor limit's VaR: for large names, and for several factors."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...errors import InputError
from ..arrays import Floats, checked
from ..portfolio import Portfolio
from ..portfolio.correlation import bivariate_normal_cdf
from ..portfolio.groups import grouped
from ..portfolio.laws import NORMAL
from ..tail import check_confidence


def _conditional(threshold: Floats, loading: Floats, factor: float) -> tuple[Floats, Floats, Floats, Floats]:
    """Given the factor: the score of the PD, the PD, and its first two derivatives by the factor."""
    if (abs(loading) >= 1).any() or not loading.any():
        raise InputError("the adjustment needs correlations below 1, and not all 0")
    slope = loading / np.sqrt(1 - loading**2)
    score = np.clip(threshold / np.sqrt(1 - loading**2) - slope * factor, -40, 40)
    density = np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi)
    return score, ndtr(score), -slope * density, -(slope**2) * score * density


def _correction(variance: float, variance_slope: float, slope: float, bend: float, factor: float) -> float:
    """Martin and Wilde's term, from the conditional variance and the derivatives of the conditional mean loss."""
    if slope == 0:
        raise InputError("the adjustment needs a loss that moves with the factor")
    return float(-(variance_slope - variance * (bend / slope + factor)) / (2 * slope))


def granularity_adjustment(pd: ArrayLike, loss: ArrayLike, correlation: ArrayLike, confidence: float = 0.999) -> float:
    """What a finite number of names adds to the limit's VaR. ``loss`` is each one's loss in default."""
    chance, size, rho = np.broadcast_arrays(
        checked("pd", pd, 0, 1), checked("loss", loss), checked("correlation", correlation, 0, 1)
    )
    y = ndtri(1 - check_confidence(confidence))
    _, p, slope, bend = _conditional(ndtri(chance), np.sqrt(rho), y)
    return _correction(size**2 @ (p * (1 - p)), size**2 @ (slope * (1 - 2 * p)), size @ slope, size @ bend, y)


@dataclass(frozen=True)
class MultiFactorVar:
    limit: float
    """VaR of the infinitely fine book on the one factor that best stands for all."""
    sector_adjustment: float
    granularity_adjustment: float

    @property
    def var(self) -> float:
        return self.limit + self.sector_adjustment + self.granularity_adjustment


def pykhtin(book: Portfolio, confidence: float = 0.999) -> MultiFactorVar:
    """Pykhtin's multi-factor adjustment for a default-mode book with fixed recoveries, under the normal law.

    Its time grows with the square of the number of distinct (PD, loading, sector) groups.
    """
    if book.losses.shape[1] != 2 or book.losses[:, 0].any() or (book.lgd_sd is not None and book.lgd_sd.any()):
        raise InputError("Pykhtin's adjustment takes a default-mode book with fixed recoveries")
    groups, y = grouped(book, NORMAL), ndtri(1 - check_confidence(confidence))
    each = np.bincount(book.obligor_index, book.losses[:, 1], book.obligors)
    loss, squares = np.bincount(groups.of_obligor, each), np.bincount(groups.of_obligor, each**2)
    threshold, own, between = groups.thresholds[:, 0], groups.loading, book.factor_correlation
    mix = np.bincount(groups.factor, loss * _conditional(threshold, own, y)[1], len(between))
    loading = own * (between @ mix / np.sqrt(mix @ between @ mix))[groups.factor]
    score, p, slope, bend = _conditional(threshold, loading, y)
    rest, totals = np.sqrt(1 - loading**2), np.zeros((2, 2))
    for i in range(len(loss)):
        rho = (own[i] * own * between[groups.factor[i], groups.factor] - loading[i] * loading) / (rest[i] * rest)
        joint, given = bivariate_normal_cdf(score[i], score, rho), ndtr((score - rho * score[i]) / np.sqrt(1 - rho**2))
        totals[0] += loss[i] * (loss @ (joint - p[i] * p)), 2 * loss[i] * slope[i] * (loss @ (given - p))
        totals[1] += squares[i] * (p[i] - joint[i]), squares[i] * slope[i] * (1 - 2 * given[i])
    sectors, names = (_correction(v, v_slope, float(loss @ slope), float(loss @ bend), y) for v, v_slope in totals)
    return MultiFactorVar(float(loss @ p), sectors, names)
