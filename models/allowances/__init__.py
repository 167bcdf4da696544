"""Expected credit losses under IFRS 9 and CECL: stages, allowances, their movement, and their path under scenarios."""

from .measuring import Allowances, allowances
from .movement import allowance_movement
from .projection import Projection, project
from .staging import Staging

__all__ = ["Allowances", "Projection", "Staging", "allowance_movement", "allowances", "project"]
