"""Backtests of PDs, rankings, matrices and tail forecasts, on plain arrays.

"The ECB" is its Instructions for reporting the validation results of internal models (2019), and "the Basel Committee"
its Working Paper 14. N is the normal cdf.
"""

from .calibration import binomial_test, hosmer_lemeshow, jeffreys_test, normal_test
from .discrimination import Discrimination, brier_score, discrimination
from .stability import concentration_test, matrix_test, migration_bandwidth, migration_z
from .tail_tests import acerbi_szekely, basel_light, christoffersen, kupiec
from .verdict import Verdict, traffic_light

__all__ = [
    "Discrimination",
    "Verdict",
    "acerbi_szekely",
    "basel_light",
    "binomial_test",
    "brier_score",
    "christoffersen",
    "concentration_test",
    "discrimination",
    "hosmer_lemeshow",
    "jeffreys_test",
    "kupiec",
    "matrix_test",
    "migration_bandwidth",
    "migration_z",
    "normal_test",
    "traffic_light",
]
