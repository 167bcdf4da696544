"""PDs for grades with few defaults or none."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..errors import InputError
from .matrix import Floats

_FACTORS = np.linspace(-8, 8, 3201)
_WEIGHTS = np.exp(-(_FACTORS**2) / 2) / np.exp(-(_FACTORS**2) / 2).sum()


def at_least(defaults: float, obligors: float, pd: float, correlation: float = 0.0) -> float:
    """The chance of this many defaults or more: the binomial, mixed over one normal factor."""
    if not 0 < defaults <= obligors:
        return float(defaults <= 0)
    given = scipy.special.ndtr((scipy.special.ndtri(pd) - np.sqrt(correlation) * _FACTORS) / np.sqrt(1 - correlation))
    return min(float(scipy.special.betainc(defaults, obligors - defaults + 1, given) @ _WEIGHTS), 1.0)


def pluto_tasche(obligors: ArrayLike, defaults: ArrayLike, confidence: float = 0.9, correlation: float = 0.0) -> Floats:
    """The most prudent upper bound on each grade's PD, best grade first. Each is pooled with all worse ones."""
    n, d = (np.atleast_1d(np.asarray(given, dtype=np.float64)) for given in (obligors, defaults))
    if n.shape != d.shape or not ((d >= 0) & (d <= n)).all() or not (0 < confidence < 1 and 0 <= correlation < 1):
        raise InputError("give defaults from 0 to obligors for each grade, and confidence and correlation as fractions")

    def bound(pool: float, seen: float) -> float:
        if seen + 1 > pool:
            return 1.0
        return float(
            scipy.optimize.brentq(lambda p: at_least(seen + 1, pool, p, correlation) - confidence, 0, 1, xtol=1e-14)
        )

    return np.array([bound(n[grade:].sum(), d[grade:].sum()) for grade in range(len(n))])
