"""The loss of an infinitely fine one-factor book: Vasicek's limit, and Wehrspohn's for every law."""

from itertools import pairwise

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...errors import InputError
from ..arrays import Floats, checked
from ..portfolio import NORMAL, Law, parse_law
from ..portfolio.correlation import bivariate_normal_cdf
from ..portfolio.laws import SmoothLaw
from ..tail import check_confidence, tail


def limit_tail(pd: ArrayLike, loss: ArrayLike, correlation: ArrayLike, confidence: float) -> tuple[float, float]:
    """VaR and CVaR of an infinitely fine book whose parts differ, under the normal law. ``loss`` is that in default."""
    c, rho = ndtri(checked("pd", pd, 0, 1)), checked("correlation", correlation, 0, 1)
    amount, z = checked("loss", loss), ndtri(1 - check_confidence(confidence))
    var = amount * ndtr((c - np.sqrt(rho) * z) / np.sqrt(np.maximum(1 - rho, 1e-30)))
    return float(var.sum()), float((amount * bivariate_normal_cdf(c, z, np.sqrt(rho))).sum() / (1 - confidence))


class LimitDistribution:
    """The loss of infinitely many like obligors, as a share of exposure. With the normal law it is Vasicek's."""

    def __init__(self, pd: float, correlation: float, lgd: float = 1.0, law: Law | str = NORMAL) -> None:
        self.pd, self.lgd = float(checked("pd", pd, 0, 1)[0]), float(checked("lgd", lgd, 1e-12, 1)[0])
        self.correlation, self.law = float(checked("correlation", correlation, 0, 1)[0]), parse_law(law)
        self._threshold = float(self.law.quantile(pd))
        w, self._weights = self.law.nodes
        if isinstance(self.law, SmoothLaw):  # a low correlation makes the integrands steep in w
            scores = np.linspace(-8.5, 8.5, 8001)
            w, self._weights = self.law.mixing_quantile(scores), np.exp(-(scores**2) / 2)
            self._weights /= self._weights.sum()
        self._limits = self._threshold / np.sqrt(w)

    def _outcomes(self) -> tuple[Floats, Floats] | None:
        """The losses and their chances, where there are only a few."""
        if self.correlation == 1 or self.pd in (0, 1):
            return np.array([0, self.lgd]), np.array([1 - self.pd, self.pd])
        if self.correlation == 0 and (self.pd == 0.5 or not isinstance(self.law, SmoothLaw)):
            return self.lgd * ndtr(self._limits), self._weights
        return None

    def _score(self, loss: ArrayLike) -> Floats:
        return ndtri(np.clip(np.asarray(loss, dtype=np.float64) / self.lgd, 0, 1))

    def _factor(self, score: Floats) -> Floats:
        """For each w, minus the factor at which the default rate is N(score)."""
        return (np.sqrt(1 - self.correlation) * score[..., None] - self._limits) / np.sqrt(self.correlation)

    def exceedance(self, loss: ArrayLike) -> Floats:
        """The chance of a greater loss: Theorem 2, and Theorem 3 where the correlation is 0."""
        if outcomes := self._outcomes():
            return ((outcomes[0] > np.asarray(loss)[..., None]) * outcomes[1]).sum(axis=-1)
        score = self._score(loss)
        if self.correlation > 0:
            return (ndtr(-self._factor(score)) * self._weights).sum(axis=-1)
        with np.errstate(divide="ignore"):  # the default rate is N(threshold / sqrt(w)), on one side of a half
            below = np.where(score * self._threshold > 0, self.law.mixing_cdf((self._threshold / score) ** 2), 1.0)
        return 1 - below if self._threshold < 0 else below

    def cdf(self, loss: ArrayLike) -> Floats:
        return 1 - self.exceedance(loss)

    def density(self, loss: ArrayLike) -> Floats:
        """Theorem 4."""
        if not (0 < self.correlation < 1 and 0 < self.pd < 1):
            raise InputError("the density needs a PD and a correlation strictly between 0 and 1")
        score = self._score(loss)
        inside = np.isfinite(score)
        score = np.where(inside, score, 0.0)
        ratio = (np.exp((score[..., None] ** 2 - self._factor(score) ** 2) / 2) * self._weights).sum(axis=-1)
        return inside * np.sqrt((1 - self.correlation) / self.correlation) / self.lgd * ratio

    def quantile(self, confidence: float) -> float:
        size = 1 - check_confidence(confidence)
        if outcomes := self._outcomes():
            return float(tail(outcomes[0], confidence, outcomes[1]).var)
        if self.law is NORMAL:
            return limit_tail(self.pd, self.lgd, self.correlation, confidence)[0]
        return self.lgd * ndtr(
            scipy.optimize.brentq(lambda x: self.exceedance(self.lgd * ndtr(x)) - size, -40, 40, xtol=1e-13)
        )

    def cvar(self, confidence: float) -> float:
        if outcomes := self._outcomes():
            return float(tail(outcomes[0], confidence, outcomes[1]).cvar)
        if self.law is NORMAL:
            return limit_tail(self.pd, self.lgd, self.correlation, confidence)[1]
        var = self.quantile(confidence)
        edges = var + (self.lgd - var) * np.append(0, np.logspace(-4, 0, 9))
        excess = sum(
            scipy.integrate.quad(self.exceedance, *span, epsabs=1e-7 * var * (1 - confidence))[0]
            for span in pairwise(edges)
        )
        return var + excess / (1 - confidence)
