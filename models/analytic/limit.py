"""The loss of an infinitely fine one-factor book: Vasicek's limit, and Wehrspohn's (2003) for every law.

The theorems are numbered as in Wehrspohn.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...arguments import as_number, check_paired, without_nan
from ...errors import InputError
from ..arrays import Floats, checked, checked_pool
from ..portfolio import NORMAL, Law, parse_law
from ..portfolio.correlation import CERTAIN_SCORE, LEAST_VARIANCE, bivariate_normal_cdf
from ..portfolio.laws import Nodes, SmoothLaw
from ..tail import check_confidence, tail
from .finite import Outcomes


class LimitTail(NamedTuple):
    """In the unit of the losses."""

    var: float
    cvar: float


def limit_tail(pd: ArrayLike, loss: ArrayLike, correlation: ArrayLike, confidence: float) -> LimitTail:
    """VaR and CVaR of an infinitely fine book whose parts differ, under the normal law.

    ``pd``, ``loss`` and ``correlation`` are each one number, or one for each part. ``loss`` is what the part would
    lose if all of it defaulted. With c = N^-1(pd), y = N^-1(1 - confidence) and N2 the bivariate normal cdf:

        VaR = sum(loss x N((c - sqrt(correlation) y) / sqrt(1 - correlation)))
        CVaR = sum(loss x N2(c, y; sqrt(correlation))) / (1 - confidence)
    """
    check_paired(pd=pd, loss=loss, correlation=correlation)
    threshold = ndtri(checked_pool("pd", pd, 0, 1, of="part"))
    correlation = checked_pool("correlation", correlation, 0, 1, of="part")
    loss = checked_pool("loss", loss, of="part")
    factor = ndtri(1 - check_confidence(confidence))
    loading = np.sqrt(correlation)
    noise = np.sqrt(np.maximum(1 - correlation, LEAST_VARIANCE))
    var = (loss * ndtr((threshold - loading * factor) / noise)).sum()
    cvar = (loss * bivariate_normal_cdf(threshold, factor, loading)).sum() / (1 - confidence)
    return LimitTail(float(var), float(cvar))


class LimitDistribution:
    """The loss of infinitely many like obligors, as a share of exposure. With the normal law it is Vasicek's.

    Given the factor y and the mixing variable w, the loss is certain. With c the law's quantile at ``pd``, it is
    lgd x N((c / sqrt(w) - sqrt(correlation) y) / sqrt(1 - correlation)).
    """

    def __init__(self, pd: float, correlation: float, lgd: float = 1.0, law: Law | str = NORMAL) -> None:
        self.pd = float(checked("pd", as_number("pd", pd), 0, 1)[0])
        self.lgd = float(checked("lgd", as_number("lgd", lgd), 1e-12, 1)[0])
        self.correlation = float(checked("correlation", as_number("correlation", correlation), 0, 1)[0])
        self.law = parse_law(law)
        self._threshold = float(self.law.quantile(self.pd))
        nodes = _fine_nodes(self.law)
        self._weights = nodes.weights
        self._limits = self._threshold / np.sqrt(nodes.w)

    def exceedance(self, loss: ArrayLike) -> Floats:
        """The chance of a greater loss: Theorem 2, and Theorem 3 where the correlation is 0."""
        outcomes = self._outcomes()
        if outcomes is not None:
            greater = outcomes.losses > without_nan("loss", loss)[..., None]
            return np.where(greater, outcomes.probabilities, 0.0).sum(axis=-1)
        score = self._score(loss)
        if self.correlation > 0:
            return (ndtr(self._factor(score)) * self._weights).sum(axis=-1)
        # The default rate is N(threshold / sqrt(w)). It stays on one side of a half, and nears a half as w grows.
        with np.errstate(divide="ignore"):
            reachable = score * self._threshold > 0
            chance_of_smaller_w = np.where(reachable, self.law.mixing_cdf((self._threshold / score) ** 2), 1.0)
        return 1 - chance_of_smaller_w if self._threshold < 0 else chance_of_smaller_w

    def cdf(self, loss: ArrayLike) -> Floats:
        """The chance of at most this loss."""
        return 1 - self.exceedance(loss)

    def density(self, loss: ArrayLike) -> Floats:
        """The slope of ``cdf``: Theorem 4. It is 0 unless the loss lies strictly between 0 and lgd."""
        if not (0 < self.correlation < 1 and 0 < self.pd < 1):
            raise InputError("the density needs a PD and a correlation strictly between 0 and 1")
        score = self._score(loss)
        inside = np.isfinite(score)
        score = np.where(inside, score, 0.0)
        # The normal density at the factor over that at the score, for each w.
        ratios = np.exp((score[..., None] ** 2 - self._factor(score) ** 2) / 2)
        scale = np.sqrt((1 - self.correlation) / self.correlation) / self.lgd
        return np.where(inside, scale, 0.0) * (ratios * self._weights).sum(axis=-1)

    def quantile(self, confidence: float) -> float:
        """VaR: the smallest loss at which ``cdf`` reaches the confidence level."""
        size = 1 - check_confidence(confidence)
        outcomes = self._outcomes()
        if outcomes is not None:
            return float(tail(outcomes.losses, confidence, outcomes.probabilities).var)
        if self.law is NORMAL:
            return limit_tail(self.pd, self.lgd, self.correlation, confidence).var

        def surplus_chance(score: float) -> Floats:
            return self.exceedance(self.lgd * ndtr(score)) - size

        score = scipy.optimize.brentq(surplus_chance, -CERTAIN_SCORE, CERTAIN_SCORE, xtol=1e-13)
        return self.lgd * ndtr(score)

    def cvar(self, confidence: float) -> float:
        """The mean loss in the tail: VaR + (the integral of ``exceedance`` from VaR up) / (1 - confidence)."""
        outcomes = self._outcomes()
        if outcomes is not None:
            return float(tail(outcomes.losses, confidence, outcomes.probabilities).cvar)
        if self.law is NORMAL:
            return limit_tail(self.pd, self.lgd, self.correlation, confidence).cvar
        var = self.quantile(confidence)
        # Most of the integral may lie just above VaR, so the spans start short there and grow.
        edges = var + (self.lgd - var) * np.append(0, np.logspace(-4, 0, 9))
        tolerance = 1e-7 * var * (1 - confidence)
        areas = [scipy.integrate.quad(self.exceedance, low, high, epsabs=tolerance)[0] for low, high in pairwise(edges)]
        return var + sum(areas) / (1 - confidence)

    def _outcomes(self) -> Outcomes | None:
        """The losses and their chances, where there are only a few. None where the loss is continuous."""
        if self.correlation == 1 or self.pd in (0, 1):
            return Outcomes(np.array([0, self.lgd]), np.array([1 - self.pd, self.pd]))
        # With no correlation only w moves the loss, and at a PD of a half not even w does.
        if self.correlation == 0 and (self.pd == 0.5 or not isinstance(self.law, SmoothLaw)):
            return Outcomes(self.lgd * ndtr(self._limits), self._weights)
        return None

    def _score(self, loss: ArrayLike) -> Floats:
        """N^-1 of the default rate that gives this loss."""
        default_rate = np.clip(without_nan("loss", loss) / self.lgd, 0, 1)
        return ndtri(default_rate)

    def _factor(self, score: Floats) -> Floats:
        """For each w, the factor at which the default rate is N(score): shape (..., nodes)."""
        return (self._limits - np.sqrt(1 - self.correlation) * score[..., None]) / np.sqrt(self.correlation)


def _fine_nodes(law: Law) -> Nodes:
    """More nodes than a smooth law's own, because a low correlation makes the integrands steep in w."""
    if not isinstance(law, SmoothLaw):
        return law.nodes
    scores = np.linspace(-8.5, 8.5, 8001)
    density = np.exp(-(scores**2) / 2)
    return Nodes(law.mixing_quantile(scores), density / density.sum())
