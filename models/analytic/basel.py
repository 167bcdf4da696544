"""Basel's internal-ratings-based capital for corporate exposures. The coefficients are the accord's own."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...arguments import entry_by_entry
from ..arrays import Floats, check_flags, checked

PD_FLOOR = 0.0005
_CONFIDENCE = 0.999


def basel_correlation(pd: ArrayLike, large_financial: ArrayLike = False) -> Floats:
    """The asset correlation R, which falls from 24% to 12% as PD rises.

    R = 0.12 f + 0.24 (1 - f), where f = (1 - exp(-50 PD)) / (1 - exp(-50)). It is a quarter higher for large
    financial firms.
    """
    pd, large_financial = entry_by_entry(pd=pd, large_financial=large_financial)
    multiple = np.where(check_flags("large_financial", large_financial), 1.25, 1.0)
    return correlation_at(checked("pd", pd, 0, 1)) * multiple


def irb_capital(pd: ArrayLike, lgd: ArrayLike, maturity: ArrayLike = 2.5, large_financial: ArrayLike = False) -> Floats:
    """The capital K, as a share of exposure. The risk weight is 12.5 K.

    K = LGD x (N((N^-1(PD) + sqrt(R) N^-1(0.999)) / sqrt(1 - R)) - PD) x (1 + (M - 2.5) b) / (1 - 1.5 b),
    where b = (0.11852 - 0.05478 ln PD)^2. PD is floored at 0.05%, and the maturity M kept within 1 and 5 years.
    """
    pd, lgd, maturity, large_financial = entry_by_entry(
        pd=pd, lgd=lgd, maturity=maturity, large_financial=large_financial
    )
    pd = np.maximum(checked("pd", pd, 0, 1), PD_FLOOR)
    years = np.clip(checked("maturity", maturity), 1, 5)
    unexpected_loss = checked("lgd", lgd, 0, 1) * capital_at(pd, basel_correlation(pd, large_financial))
    return unexpected_loss * maturity_adjustment(pd, years)


def correlation_at(pd: Floats) -> Floats:
    """R of a plain corporate."""
    weight = np.expm1(-50 * pd) / np.expm1(-50)
    return 0.12 * weight + 0.24 * (1 - weight)


def capital_at(pd: Floats, correlation: Floats) -> Floats:
    """K at an LGD of 1 and a maturity of one year: the default rate of the worst year in 1,000, less the PD."""
    return ndtr((ndtri(pd) + np.sqrt(correlation) * ndtri(_CONFIDENCE)) / np.sqrt(1 - correlation)) - pd


def maturity_adjustment(pd: Floats, years: Floats) -> Floats:
    """What multiplies K at a longer maturity."""
    slope = (0.11852 - 0.05478 * np.log(pd)) ** 2
    return (1 + (years - 2.5) * slope) / (1 - 1.5 * slope)
