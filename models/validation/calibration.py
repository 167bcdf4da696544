"""Were the PDs high enough? Every p-value but Hosmer and Lemeshow's is one-sided: small means that PD is too low."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, chdtrc, ndtr

from ...errors import InputError
from ...ratings.low_default import at_least
from ..arrays import Floats, checked
from .verdict import Verdict


def _grades(obligors: ArrayLike, defaults: ArrayLike, pd: ArrayLike) -> tuple[Floats, ...]:
    n, d, p = np.broadcast_arrays(
        checked("obligors", obligors, 1), checked("defaults", defaults), checked("pd", pd, 0, 1)
    )
    if (d > n).any():
        raise InputError(f"the grade at position {np.argmax(d > n)} has more defaults than obligors")
    return n, d, p


def jeffreys_test(obligors: ArrayLike, defaults: ArrayLike, pd: ArrayLike) -> Floats:
    """The ECB's test: the beta distribution function at PD, with shapes D + 1/2 and n - D + 1/2."""
    n, d, p = _grades(obligors, defaults, pd)
    return betainc(d + 0.5, n - d + 0.5, p)


def binomial_test(obligors: ArrayLike, defaults: ArrayLike, pd: ArrayLike, correlation: ArrayLike = 0.0) -> Floats:
    """The chance of at least so many defaults, mixed over one factor if there is an asset correlation."""
    n, d, p, rho = np.broadcast_arrays(*_grades(obligors, defaults, pd), checked("correlation", correlation, 0, 0.999))
    return np.array([at_least(*grade) for grade in zip(d, n, p, rho, strict=True)])


def hosmer_lemeshow(obligors: ArrayLike, defaults: ArrayLike, pd: ArrayLike) -> Verdict:
    """Over all grades at once, with a degree of freedom for each, since the PDs were not fitted to these defaults."""
    n, d, p = _grades(obligors, defaults, pd)
    open_ = (p > 0) & (p < 1)
    if (d != n * p)[~open_].any():
        return Verdict(np.inf, 0.0)
    statistic = float(((d - n * p)[open_] ** 2 / (n * p * (1 - p))[open_]).sum())
    return Verdict(statistic, float(chdtrc(open_.sum(), statistic)) if open_.any() else 1.0)


def normal_test(default_rates: ArrayLike, pd: ArrayLike) -> Verdict:
    """The Basel Committee's test over several years. It allows for correlation within a year."""
    errors = checked("default_rates", default_rates, 0, 1) - checked("pd", pd, 0, 1)
    if len(errors) < 2 or not np.ptp(errors) > 1e-15:
        raise InputError("the normal test needs two or more years whose errors differ")
    z = float(errors.sum() / (np.sqrt(len(errors)) * errors.std(ddof=1)))
    return Verdict(z, float(ndtr(-z)))
