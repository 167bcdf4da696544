"""Second-order corrections to the one-factor limit's VaR: for large names, and for several factors.

Both come from one term. Let m(y) and v(y) be the mean and variance of the loss given the factor y. Then VaR exceeds
the limit's, m(y), by about -(v' - v x (m'' / m' + y)) / (2 m'), all taken at y = N^-1(1 - confidence).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...errors import InputError
from ..arrays import Floats, checked
from ..portfolio import Portfolio
from ..portfolio.correlation import CERTAIN_SCORE, bivariate_normal_cdf
from ..portfolio.groups import Groups, grouped
from ..portfolio.laws import NORMAL
from ..portfolio.recovery import has_random_recovery
from ..tail import check_confidence


@dataclass(frozen=True)
class MultiFactorVar:
    """VaR in three parts, in the unit of the book's losses."""

    limit: float
    """VaR of the infinitely fine book on the one factor that best stands for all."""
    sector_adjustment: float
    """What it adds that the sectors do not all move with that factor."""
    granularity_adjustment: float
    """What it adds that the number of names is finite."""

    @property
    def var(self) -> float:
        """The sum of the three parts."""
        return self.limit + self.sector_adjustment + self.granularity_adjustment


class _Conditional(NamedTuple):
    """Each obligor's or group's chance of default, given the factor."""

    score: Floats
    pd: Floats
    """N(score)"""
    slope: Floats
    """The first derivative of ``pd`` by the factor."""
    bend: Floats
    """The second."""


class _Variance(NamedTuple):
    """The variance of the loss given the factor, and its derivative by the factor."""

    value: float
    slope: float


def granularity_adjustment(pd: ArrayLike, loss: ArrayLike, correlation: ArrayLike, confidence: float = 0.999) -> float:
    """What a finite number of names adds to the limit's VaR, in the unit of ``loss``.

    Each argument is one number, or one for each obligor. ``loss`` is the loss in default, and ``correlation`` the
    asset correlation. With p the PD given the factor, the variance that the limit leaves out is sum(loss^2 p (1 - p)).
    """
    pd, loss, correlation = np.broadcast_arrays(
        checked("pd", pd, 0, 1), checked("loss", loss), checked("correlation", correlation, 0, 1)
    )
    factor = ndtri(1 - check_confidence(confidence))
    given = _conditional(ndtri(pd), np.sqrt(correlation), factor)
    variance = _Variance(
        value=loss**2 @ (given.pd * (1 - given.pd)),
        slope=loss**2 @ (given.slope * (1 - 2 * given.pd)),
    )
    return _correction(variance, loss, given, factor)


def pykhtin(book: Portfolio, confidence: float = 0.999) -> MultiFactorVar:
    """Pykhtin's multi-factor adjustment for a default-mode book with fixed recoveries, under the normal law.

    It finds the one factor that best stands for all, takes the limit's VaR on it, and corrects for the variance that
    is left: that between obligors, and that of each obligor alone.

    Its time grows with the square of the number of distinct (PD, loading, sector) groups.
    """
    default_mode = book.losses.shape[1] == 2 and not book.losses[:, 0].any()
    if not default_mode or has_random_recovery(book):
        raise InputError("Pykhtin's adjustment takes a default-mode book with fixed recoveries")
    factor = ndtri(1 - check_confidence(confidence))
    groups = grouped(book, NORMAL)
    obligor_loss = np.bincount(book.obligor_index, book.losses[:, 1], book.obligors)
    loss = np.bincount(groups.of_obligor, obligor_loss).astype(np.float64)
    squared_loss = np.bincount(groups.of_obligor, obligor_loss**2)

    loading = _effective_loading(groups, loss, book.factor_correlation, factor)
    given = _conditional(groups.thresholds[:, 0], loading, factor)
    noise = np.sqrt(1 - loading**2)
    sector_variance = sector_slope = name_variance = name_slope = 0.0
    for i in range(len(loss)):
        # Group i against every group: the asset correlation, and rho, what the one factor leaves of it.
        correlation = groups.loading[i] * groups.loading * book.factor_correlation[groups.factor[i], groups.factor]
        rho = (correlation - loading[i] * loading) / (noise[i] * noise)
        both_default = bivariate_normal_cdf(given.score[i], given.score, rho)
        pd_if_i_at_threshold = ndtr((given.score - rho * given.score[i]) / np.sqrt(1 - rho**2))
        sector_variance += loss[i] * (loss @ (both_default - given.pd[i] * given.pd))
        sector_slope += 2 * loss[i] * given.slope[i] * (loss @ (pd_if_i_at_threshold - given.pd))
        name_variance += squared_loss[i] * (given.pd[i] - both_default[i])
        name_slope += squared_loss[i] * given.slope[i] * (1 - 2 * pd_if_i_at_threshold[i])
    return MultiFactorVar(
        limit=float(loss @ given.pd),
        sector_adjustment=_correction(_Variance(sector_variance, sector_slope), loss, given, factor),
        granularity_adjustment=_correction(_Variance(name_variance, name_slope), loss, given, factor),
    )


def _effective_loading(groups: Groups, loss: Floats, factor_correlation: Floats, factor: float) -> Floats:
    """Each group's loading on one mix of the factors, in which each counts by its sector's stand-alone VaR."""
    stand_alone_var = loss * _conditional(groups.thresholds[:, 0], groups.loading, factor).pd
    mix = np.bincount(groups.factor, stand_alone_var, len(factor_correlation))
    correlation_with_mix = factor_correlation @ mix / np.sqrt(mix @ factor_correlation @ mix)
    return groups.loading * correlation_with_mix[groups.factor]


def _conditional(threshold: Floats, loading: Floats, factor: float) -> _Conditional:
    """pd = N((threshold - loading x factor) / sqrt(1 - loading^2)), with its derivatives."""
    if (abs(loading) >= 1).any() or not loading.any():
        raise InputError("the adjustment needs correlations below 1, and not all 0")
    noise = np.sqrt(1 - loading**2)
    steepness = loading / noise
    score = np.clip(threshold / noise - steepness * factor, -CERTAIN_SCORE, CERTAIN_SCORE)
    density = np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi)
    return _Conditional(score=score, pd=ndtr(score), slope=-steepness * density, bend=-(steepness**2) * score * density)


def _correction(variance: _Variance, loss: Floats, given: _Conditional, factor: float) -> float:
    """Martin and Wilde's term, as at the top of this file."""
    mean_slope = loss @ given.slope
    mean_bend = loss @ given.bend
    if mean_slope == 0:
        raise InputError("the adjustment needs a loss that moves with the factor")
    return float(-(variance.slope - variance.value * (mean_bend / mean_slope + factor)) / (2 * mean_slope))
