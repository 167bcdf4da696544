"""Basel's formula for one claim, as CRE31 prints it."""

from math import exp, log, sqrt
from statistics import NormalDist

N = NormalDist()


def risk_weight(pd, lgd, maturity=2.5, *, sales=None, large_financial=False):
    """1 is 100%. ``sales`` are an SME's, in millions of euros."""
    blend = (1 - exp(-50 * pd)) / (1 - exp(-50))
    r = 0.12 * blend + 0.24 * (1 - blend)
    if sales is not None:
        r -= 0.04 * (1 - (max(sales, 5) - 5) / 45)
    if large_financial:
        r *= 1.25
    b = (0.11852 - 0.05478 * log(pd)) ** 2
    k = lgd * N.cdf(N.inv_cdf(pd) / sqrt(1 - r) + sqrt(r / (1 - r)) * N.inv_cdf(0.999)) - pd * lgd
    return 12.5 * k * (1 + (maturity - 2.5) * b) / (1 - 1.5 * b)
