"""Basel's internal-ratings-based capital for corporate exposures."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ..arrays import Floats, checked

PD_FLOOR = 0.0005


def basel_correlation(pd: ArrayLike, large_financial: ArrayLike = False) -> Floats:
    """R, which falls from 24% to 12% as PD rises. It is a quarter higher for large financial firms."""
    f = np.expm1(-50 * checked("pd", pd, 0, 1)) / np.expm1(-50)
    return (0.12 * f + 0.24 * (1 - f)) * np.where(large_financial, 1.25, 1.0)


def irb_capital(pd: ArrayLike, lgd: ArrayLike, maturity: ArrayLike = 2.5, large_financial: ArrayLike = False) -> Floats:
    """K, as a share of exposure; the risk weight is 12.5 K.

    PD is floored at 0.05%, and maturity kept within 1 and 5.
    """
    p = np.maximum(checked("pd", pd, 0, 1), PD_FLOOR)
    r, b = basel_correlation(p, large_financial), (0.11852 - 0.05478 * np.log(p)) ** 2
    stressed = ndtr((ndtri(p) + np.sqrt(r) * ndtri(0.999)) / np.sqrt(1 - r))
    m = np.clip(checked("maturity", maturity), 1, 5)
    return checked("lgd", lgd, 0, 1) * (stressed - p) * (1 + (m - 2.5) * b) / (1 - 1.5 * b)
