"""The portfolio loss engine: correlated defaults and migrations, under normal and heavy-tailed laws."""

from .book import Portfolio
from .correlation import check_correlation, nearest_correlation
from .distribution import LossDistribution
from .laws import NORMAL, Law, parse_law
from .moments import Moments, family_loss_moments, moments
from .simulation import marginal_risk, simulate

__all__ = [
    "NORMAL",
    "Law",
    "LossDistribution",
    "Moments",
    "Portfolio",
    "check_correlation",
    "family_loss_moments",
    "marginal_risk",
    "moments",
    "nearest_correlation",
    "parse_law",
    "simulate",
]
