"""Each exposure's covariance with the book at fixed recoveries, in time linear in the book's size.

Given w, falls of two families below the limits c and d have the covariance sum over n >= 1 of rho^n h_n(c) h_n(d),
where h_n(c) = phi(c) He_(n-1)(c) / sqrt(n!). That is Mehler's expansion of the bivariate normal: phi is the normal
density, and He a Hermite polynomial. Each power of rho factors into the two loadings and the factors' correlation, so
no pair of families need be visited. The covariance of their means given w is a term n = 0, with h_0(c) = N(c) less the
fall's chance over all w.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats
from ..cluster import Mapper
from ..compiled import kernel
from .batches import FamilyBatches, batched
from .correlation import CERTAIN_SCORE, bivariate_normal_cdf
from .falls import ChanceCurves, Falls, covariances_by_exposure, falls_of
from .groups import sums_at

_STEEP_LOADING = 0.99
"""The series is too slow between two loadings above this, so such pairs are computed directly."""
_TOLERANCE = 1e-11
"""The series ends where rho^n is below this."""
# The two kinds of family, by their loading.
_GENTLE, _STEEP = 0, 1


class _Series(NamedTuple):
    """All that the second pass over the batches needs."""

    families: FamilyBatches
    terms: int
    book_terms: Floats
    """(kinds, values of w, factors, terms): what the terms of a family of that kind and factor are multiplied by.

    It is the sum of all families' terms, each times a power of the factors' correlation. For a steep family the sum is
    over the gentle ones alone.
    """


def covariances_with_book(run: Mapper, families: FamilyBatches) -> Floats:
    """(exposures,). ``families`` must cover the whole book, at fixed recoveries."""
    book, law = families.book, families.law
    batches = families.batches()
    size = abs(book.loading)
    terms = 1 + _series_length(size.max() * size[size <= _STEEP_LOADING].max(initial=0.0))
    of_gentle, of_steep = sum(run(_batch_totals, (families, terms), batches), np.zeros(()))
    of_all = of_gentle + of_steep
    book_terms = np.empty((2, *of_gentle.shape))
    for term in range(terms):
        correlation = book.factor_correlation**term
        book_terms[_GENTLE, :, :, term] = np.einsum("fg,wg->wf", correlation, of_all[:, :, term])
        book_terms[_STEEP, :, :, term] = np.einsum("fg,wg->wf", correlation, of_gentle[:, :, term])

    covariances = np.empty(book.exposures)
    of_batches = run(_batch_covariances, _Series(families, terms, book_terms), batches)
    covariances[families.exposures] = np.concatenate(list(of_batches))
    if size.max() > _STEEP_LOADING:
        steep = batched(book, law, size > _STEEP_LOADING)
        covariances[steep.exposures] += _between_steep_families(steep)
    return covariances


def _series_length(rho: float) -> int:
    """The number of terms that a correlation from 0 to below 1 needs."""
    return int(math.log(_TOLERANCE) / math.log(rho)) + 2 if rho > 0 else 0


def _batch_totals(shared: tuple[FamilyBatches, int], batch: range) -> Floats:
    """The sums of its falls' terms, each times the fall's loss. The shape is that of ``_Series.book_terms``."""
    families, terms = shared
    falls = falls_of(families.members(batch))
    curve_loss = sums_at(falls.curve, falls.added_moments[:, 0], len(falls.curves.chance))
    totals = np.zeros((2, len(families.law.nodes.w), len(families.book.factor_correlation), terms))
    for node, w in enumerate(families.law.nodes.w):
        totals[:, node] = _totals(falls.curves, curve_loss, _terms(falls.curves, w, terms), totals.shape[2])
    return totals


def _batch_covariances(series: _Series, batch: range) -> Floats:
    members = series.families.members(batch)
    falls = falls_of(members)
    covariances = _within_families(falls)
    for node, (w, weight) in enumerate(zip(*series.families.law.nodes, strict=True)):
        book_terms = np.ascontiguousarray(series.book_terms[:, node])
        covariances += weight * _between_families(falls, _terms(falls.curves, w, series.terms), book_terms)
    return covariances_by_exposure(members, falls, covariances)


@kernel(fastmath={"contract"})
def _terms(curves: ChanceCurves, w: float, terms: int) -> Floats:
    """(curves, terms): loading^n x h_n(threshold / sqrt(w)), by the recurrence of Hermite's polynomials."""
    found = np.empty((len(curves.chance), terms))
    n = np.arange(terms)
    current_weight = 1 / np.sqrt(n + 1)
    previous_weight = (n - 1) / np.sqrt(np.maximum(n * (n + 1), 1))
    for curve in range(len(found)):
        limit = min(max(curves.threshold[curve] / math.sqrt(w), -CERTAIN_SCORE), CERTAIN_SCORE)
        loading = curves.loading[curve]
        found[curve, 0] = math.erfc(-limit / math.sqrt(2)) / 2 - curves.chance[curve]
        previous = 0.0
        current = loading * math.exp(-(limit**2) / 2) / math.sqrt(2 * math.pi)
        for term in range(1, terms):
            found[curve, term] = current
            following = loading * limit * current_weight[term] * current - loading**2 * previous_weight[term] * previous
            previous, current = current, following
    return found


@kernel()
def _totals(curves: ChanceCurves, loss: Floats, terms: Floats, factors: int) -> Floats:
    totals = np.zeros((2, factors, terms.shape[1]))
    for curve in range(len(loss)):
        kind, factor, curve_loss = int(abs(curves.loading[curve]) > _STEEP_LOADING), curves.factor[curve], loss[curve]
        for term in range(terms.shape[1]):
            totals[kind, factor, term] += curve_loss * terms[curve, term]
    return totals


@kernel(fastmath={"reassoc", "contract"})
def _between_families(falls: Falls, terms: Floats, book_terms: Floats) -> Floats:
    """(falls,): the covariance given w with all the other families, but for those between two steep ones."""
    covariances = np.empty(len(falls.curve))
    of_others = np.empty(terms.shape[1])
    for family in range(len(falls.starts) - 1):
        first, end = falls.starts[family], falls.starts[family + 1]
        if first == end:
            continue
        is_steep = abs(falls.curves.loading[falls.curve[first]]) > _STEEP_LOADING
        kind, factor = int(is_steep), falls.curves.factor[falls.curve[first]]
        for term in range(len(of_others)):
            of_others[term] = book_terms[kind, factor, term]
        if not is_steep:  # the book's terms include its own
            for fall in range(first, end):
                curve, loss = falls.curve[fall], falls.added_moments[fall, 0]
                for term in range(len(of_others)):
                    of_others[term] -= loss * terms[curve, term]
        for fall in range(first, end):
            curve = falls.curve[fall]
            covariance = 0.0
            for term in range(len(of_others)):
                covariance += terms[curve, term] * of_others[term]
            covariances[fall] = covariance
    return covariances


@kernel()
def _within_families(falls: Falls) -> Floats:
    """(falls,): the covariance with the family's own loss, under any law.

    To fall below two thresholds is to fall below the lower, so falls with the chances p <= q have the covariance
    p (1 - q).
    """
    covariances = np.empty(len(falls.curve))
    for family in range(len(falls.starts) - 1):
        from_likelier = from_rarer = 0.0
        for fall in range(falls.starts[family], falls.starts[family + 1]):
            chance = falls.curves.chance[falls.curve[fall]]
            from_likelier += (1 - chance) * falls.added_moments[fall, 0]
            covariances[fall] = chance * from_likelier
        for fall in range(falls.starts[family + 1] - 1, falls.starts[family] - 1, -1):
            chance = falls.curves.chance[falls.curve[fall]]
            covariances[fall] += (1 - chance) * from_rarer
            from_rarer += chance * falls.added_moments[fall, 0]
    return covariances


def _between_steep_families(families: FamilyBatches) -> Floats:
    """For each of their exposures: the covariance with the other steep families, from the bivariate normal."""
    members = families.members(range(len(families.family_starts) - 1))
    falls = falls_of(members)
    curves, family, loss = falls.curves, falls.families(), falls.added_moments[:, 0]
    w, weights = families.law.nodes
    limits = np.clip(curves.threshold[:, None] / np.sqrt(w), -CERTAIN_SCORE, CERTAIN_SCORE)
    chance = (ndtr(limits) * weights).sum(axis=1)
    covariances = np.empty(len(loss))
    for curve in range(len(chance)):
        between_factors = families.book.factor_correlation[curves.factor[curve], curves.factor]
        rho = curves.loading[curve] * curves.loading * between_factors
        both_fall = (bivariate_normal_cdf(limits[curve], limits, rho[:, None]) * weights).sum(axis=1)
        with_family = np.bincount(family, (both_fall - chance[curve] * chance)[falls.curve] * loss)
        on_curve = falls.curve == curve
        covariances[on_curve] = with_family.sum() - with_family[family[on_curve]]
    return covariances_by_exposure(members, falls, covariances)
