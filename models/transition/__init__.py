"""Xtreme-T and Xtreme-i (Allen, Powell and Singh 2016): tail risk from rating migration."""

from .indices import RiskIndex, migration_book, risk_index
from .industry import industry_adjusted, industry_factors

__all__ = ["RiskIndex", "industry_adjusted", "industry_factors", "migration_book", "risk_index"]
