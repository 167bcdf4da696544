"""Second-order corrections to the one-factor limit's tail: for large names, and for several factors.

Both come from one term. Let m(y) and v(y) be the mean and variance of the loss given the factor y. Then VaR exceeds
the limit's, m(y), by about -(v' - v x (m'' / m' + y)) / (2 m'), all taken at y = N^-1(1 - confidence).
The mean of that term over the worse levels is what CVaR gains: -n(y) v / (2 m' (1 - confidence)), n being the normal
density.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...arguments import check_paired
from ...errors import InputError
from ..arrays import Floats, checked_list
from ..cluster import on_this_thread
from ..portfolio import Portfolio
from ..portfolio.batches import batched
from ..portfolio.correlation import CERTAIN_SCORE, bivariate_normal_cdf
from ..portfolio.groups import Groups, grouped
from ..portfolio.laws import NORMAL
from ..portfolio.moments import recovery_covariances
from ..portfolio.recovery import has_random_recovery
from ..tail import check_confidence

_ROUNDING = 1e-12
_BOOM = 4.5  # a factor so high that the years beyond it hardly count in any tail


@dataclass(frozen=True)
class MultiFactorVar:
    """VaR in three parts, and CVaR, in the unit of the book's losses."""

    limit: float
    """VaR of the infinitely fine book on the one factor that best stands for all."""
    sector_adjustment: float
    """What it adds that the sectors do not all move with that factor."""
    granularity_adjustment: float
    """What it adds that the number of names is finite, and that their recoveries are random."""
    cvar: float
    """The limit's CVaR, with the same two adjustments."""

    @property
    def var(self) -> float:
        """The sum of the three parts."""
        return self.limit + self.sector_adjustment + self.granularity_adjustment

    def __str__(self) -> str:
        return (
            f"VaR {self.var:.6g} (limit {self.limit:.6g}, sectors {self.sector_adjustment:+.6g}, "
            f"granularity {self.granularity_adjustment:+.6g}), CVaR {self.cvar:.6g}"
        )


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
    check_paired(pd=pd, loss=loss, correlation=correlation)
    pd, loss, correlation = np.broadcast_arrays(
        checked_list("pd", pd, 0, 1, of="obligor"),
        checked_list("loss", loss, of="obligor"),
        checked_list("correlation", correlation, 0, 1, of="obligor"),
    )
    factor = ndtri(1 - check_confidence(confidence))
    given = _conditional(ndtri(pd), np.sqrt(correlation), factor)
    variance = _Variance(
        value=loss**2 @ (given.pd * (1 - given.pd)),
        slope=loss**2 @ (given.slope * (1 - 2 * given.pd)),
    )
    return _correction(variance, loss, given, factor)


def pykhtin(book: Portfolio, confidence: float = 0.999) -> MultiFactorVar:
    """Pykhtin's multi-factor adjustment to VaR and CVaR, for a default-mode book under the normal law.

    It finds the one factor that best stands for all, takes the limit's VaR on it, and corrects for the variance that
    is left: that between obligors, and that of each obligor alone. Recoveries may be random, if they are
    independent of the factors and between obligors: the variance of a loss in default then adds to the obligor's own.

    Its time grows with the square of the number of distinct (PD, loading, sector) groups.
    """
    _check_covered(book)
    factor = ndtri(1 - check_confidence(confidence))
    groups = grouped(book, NORMAL)
    obligor_loss = np.bincount(book.obligor_index, book.losses[:, 1], book.obligors)
    loss = np.bincount(groups.of_obligor, obligor_loss).astype(np.float64)
    squared_loss = np.bincount(groups.of_obligor, obligor_loss**2)
    recovery_variance = np.bincount(groups.of_obligor, _variances_given_default(book))

    loading = _effective_loading(groups, loss, book.factor_correlation, factor)
    threshold = groups.thresholds[:, 0]
    given = _conditional(threshold, loading, factor)
    _check_one_tail(threshold, loading, loss, factor)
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
    name_variance += float(recovery_variance @ given.pd)
    name_slope += float(recovery_variance @ given.slope)

    sector_adjustment = _correction(_Variance(sector_variance, sector_slope), loss, given, factor)
    name_adjustment = _correction(_Variance(name_variance, name_slope), loss, given, factor)

    limit_cvar = loss @ bivariate_normal_cdf(threshold, factor, loading) / (1 - confidence)
    variance = sector_variance + name_variance
    mean_slope = loss @ given.slope
    cvar_adjustment = -_density(factor) * variance / (2 * mean_slope * (1 - confidence))
    found = MultiFactorVar(
        limit=float(loss @ given.pd),
        sector_adjustment=sector_adjustment,
        granularity_adjustment=name_adjustment,
        cvar=float(limit_cvar + cvar_adjustment),
    )
    _check_possible(found, book)
    return found


def _check_covered(book: Portfolio) -> None:
    if book.losses.shape[1] != 2 or book.losses[:, 0].any():
        raise InputError(
            "Pykhtin's adjustment takes a default-mode book, with no migration and no times of default; use simulate"
        )
    if book.leader is not None and (book.leader != np.arange(book.obligors)).any():
        raise InputError("Pykhtin's adjustment takes obligors that each have an index of their own; use simulate")
    if has_random_recovery(book) and book.recovery_correlation > 0:
        raise InputError(
            f"Pykhtin's adjustment takes recoveries that are independent of the factors, but recovery_correlation is "
            f"{book.recovery_correlation:g}; use simulate"
        )


def _check_one_tail(threshold: Floats, loading: Floats, loss: Floats, factor: float) -> None:
    """The formulas take the worst losses to be those of the lowest factors."""
    at_level = loss @ _conditional(threshold, loading, factor).pd
    in_a_boom = loss @ _conditional(threshold, loading, _BOOM).pd
    if in_a_boom > at_level:
        raise InputError("the adjustment needs a loss that falls as the factor rises, and this book has two tails")


def _check_possible(found: MultiFactorVar, book: Portfolio) -> None:
    """A second-order term overshoots when a few names make the tail, and then means nothing."""
    largest_losses = book.losses[:, 1]
    if book.lgd is not None and book.lgd_sd is not None:
        largest_losses = largest_losses + np.where(book.lgd_sd > 0, book.amount * (1 - book.lgd), 0.0)
    most = np.maximum(largest_losses, 0).sum()
    least = np.minimum(book.losses[:, 1], 0).sum()
    if not least <= found.var <= most:
        raise InputError(
            f"the adjustment gives a VaR of {found.var:.6g}, and the book can lose from {least:.6g} to {most:.6g}: "
            "it has too few names or too little correlation for the formula; use simulate"
        )


def _variances_given_default(book: Portfolio) -> Floats:
    """(obligors,): the variance of each obligor's loss once it has defaulted."""
    if not has_random_recovery(book):
        return np.zeros(book.obligors)
    all_default = replace(book, probabilities=np.array([[0.0, 1.0]]), class_index=np.zeros_like(book.class_index))
    covariances = recovery_covariances(on_this_thread, batched(all_default, NORMAL, random_recovery=True))
    return np.bincount(book.obligor_index, covariances, book.obligors).astype(np.float64)


def _effective_loading(groups: Groups, loss: Floats, factor_correlation: Floats, factor: float) -> Floats:
    """Each group's loading on one mix of the factors, in which each counts by its sector's stand-alone VaR.

    A group with a negative loading has its bad years where its factor is high, so it counts against that factor.
    """
    stand_alone_var = loss * _conditional(groups.thresholds[:, 0], abs(groups.loading), factor).pd
    direction = np.where(groups.loading < 0, -1.0, 1.0)
    mix = np.bincount(groups.factor, direction * stand_alone_var, len(factor_correlation))
    mix_variance = mix @ factor_correlation @ mix
    if not mix_variance > _ROUNDING * stand_alone_var.sum() ** 2:
        raise InputError(
            "the adjustment needs a loss that moves with the factor: here there is none, or it cancels out"
        )
    correlation_with_mix = factor_correlation @ mix / np.sqrt(mix_variance)
    return groups.loading * correlation_with_mix[groups.factor]


def _density(score: Floats) -> Floats:
    return np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi)


def _conditional(threshold: Floats, loading: Floats, factor: float) -> _Conditional:
    """pd = N((threshold - loading x factor) / sqrt(1 - loading^2)), with its derivatives."""
    if (abs(loading) >= 1).any() or not loading.any():
        raise InputError("the adjustment needs correlations below 1, and not all 0")
    noise = np.sqrt(1 - loading**2)
    steepness = loading / noise
    score = np.clip(threshold / noise - steepness * factor, -CERTAIN_SCORE, CERTAIN_SCORE)
    density = _density(score)
    return _Conditional(score=score, pd=ndtr(score), slope=-steepness * density, bend=-(steepness**2) * score * density)


def _correction(variance: _Variance, loss: Floats, given: _Conditional, factor: float) -> float:
    """Martin and Wilde's term, as at the top of this file."""
    mean_slope = loss @ given.slope
    mean_bend = loss @ given.bend
    if mean_slope == 0:
        raise InputError("the adjustment needs a loss that moves with the factor")
    return float(-(variance.slope - variance.value * (mean_bend / mean_slope + factor)) / (2 * mean_slope))
