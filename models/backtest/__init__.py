"""A backtest's tables, from its cohorts, counts and losses. The tests themselves are in ``models.validation``.

Tables come and go with the columns of the views of the same names.
"""

from .calibration import calibration_table
from .cohorts import cohort_counts, cohort_of, published_counts, with_scores
from .cycle import cycle_tests, downgrade_table, log_likelihood
from .discrimination import discrimination_table
from .losses import HeldParts, end_ranks, realised_loss, var_table
from .migration import migration_table
from .summary import SummaryTest, pd_tests, stability_tests, tail_tests

__all__ = [
    "HeldParts",
    "SummaryTest",
    "calibration_table",
    "cohort_counts",
    "cohort_of",
    "cycle_tests",
    "discrimination_table",
    "downgrade_table",
    "end_ranks",
    "log_likelihood",
    "migration_table",
    "pd_tests",
    "published_counts",
    "realised_loss",
    "stability_tests",
    "tail_tests",
    "var_table",
    "with_scores",
]
