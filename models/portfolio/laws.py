"""Wehrspohn's laws for the risk index sqrt(w) x Z. A law is the distribution of w; its scale does not matter."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from ...errors import InputError
from ..arrays import Floats
from ..interpolation import read_percentiles

_SPELLINGS = "normal, t:DEGREES, nig:SHAPE, gh:LAMBDA,SHAPE or mixture:VARIANCE@CHANCE,VARIANCE@CHANCE,..."


class Law(ABC):
    """The distribution of a risk index."""

    name: str

    @property
    @abstractmethod
    def nodes(self) -> tuple[Floats, Floats]:
        """Values of w and weights that sum to 1, with which to take the mean of a smooth function of w."""

    @abstractmethod
    def mixing_quantile(self, score: ArrayLike) -> Floats:
        """w at the probability N(score). A standard normal score gives a sample of w."""

    @abstractmethod
    def mixing_cdf(self, w: ArrayLike) -> Floats:
        """The chance that the mixing variable is at most ``w``."""

    def tail_dependence(self, correlation: float) -> float:
        """The limit of P(Y is extreme | X is extreme). It is 0 unless w has a power tail."""
        return float(correlation == 1)

    def cdf(self, index: ArrayLike) -> Floats:
        w, weight = self.nodes
        return (ndtr(np.asarray(index, dtype=np.float64)[..., None] / np.sqrt(w)) * weight).sum(axis=-1)

    def quantile(self, probability: ArrayLike) -> Floats:
        score = ndtri(np.asarray(probability, dtype=np.float64))
        spline, unit = self._lower_half
        distance = unit * np.sinh(spline(np.minimum(abs(score), spline.x[-1])))
        return np.where(np.isfinite(score), np.sign(score) * distance, score)

    @cached_property
    def _lower_half(self) -> tuple["scipy.interpolate.CubicSpline", float]:
        """asinh of the index against its normal score, which is close to a straight line."""
        spread = np.sqrt(self.nodes[0])
        unit = float(spread.min())
        grid = np.linspace(0, np.arcsinh(9 * spread.max() / unit), 4000)
        score = -ndtri(self.cdf(-unit * np.sinh(grid)))
        rising = np.append(True, score[1:] > np.maximum.accumulate(score)[:-1]) & np.isfinite(score)
        return scipy.interpolate.CubicSpline(score[rising], grid[rising]), unit


class FiniteMixture(Law):
    """w takes a few values."""

    def __init__(self, variances: Sequence[float], chances: Sequence[float]) -> None:
        w, chance = np.array(variances, dtype=np.float64), np.array(chances, dtype=np.float64)
        if w.shape != chance.shape or not ((w > 0) & (w < np.inf) & (chance > 0)).all() or abs(chance.sum() - 1) > 1e-9:
            raise InputError("a mixture needs positive variances, and positive chances that add up to 1")
        order = np.argsort(w)
        self._w, self._chance = w[order], chance[order] / chance.sum()
        self.name = "mixture:" + ",".join(f"{value:g}@{share:g}" for value, share in zip(w, chance, strict=True))

    @property
    def nodes(self) -> tuple[Floats, Floats]:
        return self._w, self._chance

    def mixing_quantile(self, score: ArrayLike) -> Floats:
        return self._w[np.searchsorted(ndtri(np.cumsum(self._chance)[:-1]), np.asarray(score))]

    def mixing_cdf(self, w: ArrayLike) -> Floats:
        return np.append(0, np.cumsum(self._chance))[np.searchsorted(self._w, np.asarray(w), side="right")]


class Normal(FiniteMixture):
    """w = 1: CreditMetrics."""

    def __init__(self) -> None:
        super().__init__([1.0], [1.0])
        self.name = "normal"

    def quantile(self, probability: ArrayLike) -> Floats:
        return ndtri(np.asarray(probability, dtype=np.float64))


class SmoothLaw(Law):
    """A law given by the density of ln w. A new one needs only ``log_density``."""

    @abstractmethod
    def log_density(self, log_w: Floats) -> Floats:
        """The log of the density of ln w, less any constant."""

    def _grid(self, depth: float, points: int) -> tuple[Floats, Floats]:
        """Even steps over the span of ln w where the density is within exp(-depth) of its peak, with their weights."""
        grid = np.linspace(-150, 150, 6001)
        for count in (6001, points):
            height = self.log_density(grid)
            inside = np.flatnonzero(height > height.max() - depth)
            grid = np.linspace(grid[max(inside[0] - 1, 0)], grid[min(inside[-1] + 1, len(grid) - 1)], count)
        weight = np.exp(self.log_density(grid) - height.max())
        return grid, weight / weight.sum()

    @cached_property
    def nodes(self) -> tuple[Floats, Floats]:
        # On an even grid the trapezoid rule converges exponentially.
        grid, weight = self._grid(36, max(int(np.ptp(self._grid(36, 2)[0]) / 0.2), 48))
        return np.exp(grid), weight

    @cached_property
    def _scores(self) -> tuple[Floats, Floats]:
        """ln w at the edges of fine cells, and its normal score there."""
        grid, weight = self._grid(45, 20_001)
        below, above = np.cumsum(weight)[:-1], np.cumsum(weight[::-1])[::-1][1:]
        return (grid[1:] + grid[:-1]) / 2, np.where(below < above, 1, -1) * ndtri(np.minimum(below, above))

    @cached_property
    def _by_even_score(self) -> Floats:
        return np.interp(np.linspace(-9, 9, 20_001), *self._scores[::-1])

    def mixing_quantile(self, score: ArrayLike) -> Floats:
        shares = (np.asarray(score, dtype=np.float64) / 9 + 1) / 2
        return np.exp(read_percentiles(self._by_even_score, shares.ravel())).reshape(shares.shape)

    def mixing_cdf(self, w: ArrayLike) -> Floats:
        log_w = np.log(np.maximum(np.asarray(w, dtype=np.float64), 1e-300))
        return ndtr(np.interp(log_w, *self._scores, left=-np.inf, right=np.inf))


class StudentT(SmoothLaw):
    """w = degrees / chi-square."""

    def __init__(self, degrees: float) -> None:
        if not 1 <= degrees <= 1e6:
            raise InputError(f"Student's t needs from 1 to 1,000,000 degrees of freedom; got {degrees:g}")
        self.degrees, self.name = degrees, f"t:{degrees:g}"

    def log_density(self, log_w: Floats) -> Floats:
        return -self.degrees / 2 * (log_w + np.exp(-log_w))

    def quantile(self, probability: ArrayLike) -> Floats:
        chance = np.asarray(probability, dtype=np.float64)
        return np.where((chance > 0) & (chance < 1), stdtrit(self.degrees, chance), ndtri(chance))

    def tail_dependence(self, correlation: float) -> float:
        if correlation <= -1:
            return 0.0
        return float(2 * stdtr(self.degrees + 1, -np.sqrt((self.degrees + 1) * (1 - correlation) / (1 + correlation))))


class GeneralisedHyperbolic(SmoothLaw):
    """The symmetric law: w has SciPy's ``geninvgauss(order, shape)``. A smaller shape gives heavier tails."""

    def __init__(self, order: float, shape: float) -> None:
        if not (abs(order) <= 100 and 1e-3 <= shape <= 1e6):
            raise InputError(f"lambda must lie from -100 to 100, and the shape from 0.001 to 1e6; got {order}, {shape}")
        self.order, self.shape, self.name = order, shape, f"gh:{order:g},{shape:g}"

    def log_density(self, log_w: Floats) -> Floats:
        return self.order * log_w - self.shape * np.cosh(log_w)


class NormalInverseGaussian(GeneralisedHyperbolic):
    """lambda = -1/2. The shape is alpha x delta, and the excess kurtosis is 3 / shape."""

    def __init__(self, shape: float) -> None:
        super().__init__(-0.5, shape)
        self.name = f"nig:{shape:g}"


NORMAL = Normal()


@lru_cache(maxsize=64)
def parse_law(law: str | Law) -> Law:
    """A law from its name: ``normal``, ``t:5``, ``nig:1``, ``gh:1,0.5`` or ``mixture:0.35@0.9,6.85@0.1``."""
    if isinstance(law, Law):
        return law
    family, _, rest = law.lower().replace(" ", "").partition(":")
    try:
        terms = [[float(number) for number in term.split("@")] for term in rest.split(",") if term]
    except ValueError:
        terms = [[]]
    match family, terms:
        case "normal", []:
            return NORMAL
        case "t", [[degrees]]:
            return StudentT(degrees)
        case "nig", [[shape]]:
            return NormalInverseGaussian(shape)
        case "gh", [[order], [shape]]:
            return GeneralisedHyperbolic(order, shape)
        case "mixture", [_, *_] if all(len(term) == 2 for term in terms):
            return FiniteMixture([term[0] for term in terms], [term[1] for term in terms])
    raise InputError(f"distribution is {law!r}; write {_SPELLINGS}")
