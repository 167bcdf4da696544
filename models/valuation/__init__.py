"""CreditMetrics revaluation: what a loan is worth in one year, in each grade that its obligor may then have."""

from .curve import Curve
from .loans import cash_flows, horizon_values, loan_values

__all__ = ["Curve", "cash_flows", "horizon_values", "loan_values"]
