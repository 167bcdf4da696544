"""Closed forms for portfolio loss: limits, exact small books, adjustments for concentration, CreditRisk+ and Basel."""

from .adjustments import granularity_adjustment, pykhtin
from .basel import basel_correlation, irb_capital
from .concentration import Concentration, concentration
from .creditriskplus import creditriskplus
from .finite import finite_distribution
from .limit import LimitDistribution, limit_tail

__all__ = [
    "Concentration",
    "LimitDistribution",
    "basel_correlation",
    "concentration",
    "creditriskplus",
    "finite_distribution",
    "granularity_adjustment",
    "irb_capital",
    "limit_tail",
    "pykhtin",
]
