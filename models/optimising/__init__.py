"""The scaling of a book's positions that has the least CVaR, after Rockafellar and Uryasev (2000).

losses.py      each position's loss in each scenario
limits.py      the books that are allowed, and which limits conflict if none is
programme.py   their linear programme, solved exactly on groups of scenarios
search.py      the same for many positions, by mixing whole books
frontier.py    a credit portfolio's best books, judged on fresh scenarios
"""

from .limits import Limit
from .search import Optimum, least_cvar

__all__ = ["Limit", "Optimum", "least_cvar"]
