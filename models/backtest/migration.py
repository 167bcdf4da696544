"""A year's changes of grade against the matrices that were forecast for it."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...ratings import Scale, TransitionMatrix
from ...ratings.scale import NOT_RATED
from ..arrays import Floats
from ..validation import migration_z

FORECAST_COLUMNS = {"ttc": "forecast_ttc", "pit": "forecast_pit", "forecast": "forecast_cycle"}
"""By basis."""


def move_counts(cohort: pd.DataFrame, scale: Scale) -> Floats:
    """Obligors by start grade and end grade, shape (K, K + 2) for K grades above default.

    The last two columns are default and withdrawal.
    """
    counts = np.zeros((scale.default, scale.default + 2))
    column = np.where(cohort["outcome"] == NOT_RATED, scale.default + 1, cohort["outcome"])
    np.add.at(counts, (cohort["rank"], column), 1)
    return counts


def migration_table(cohort: pd.DataFrame, forecasts: Mapping[str, TransitionMatrix], scale: Scale) -> pd.DataFrame:
    """One row a cell: the realised share beside each basis's forecast, and the ECB's (2019) z test.

    Shares are of the obligors that were not withdrawn, and a start grade with none is left out.
    """
    counts = move_counts(cohort, scale)
    still_rated = counts[:, :-1]
    held = np.flatnonzero(still_rated.any(axis=1))
    grades = np.array(scale.grades)
    start = np.repeat(held, len(grades))
    end = np.tile(np.arange(len(grades)), len(held))

    z, p_value = migration_z(counts)
    default_column = np.full((scale.default, 1), np.nan)  # the z test has none
    rows = pd.DataFrame(
        {
            "from_rating": grades[start],
            "to_rating": grades[end],
            "from_rank": start,
            "to_rank": end,
            "obligors": still_rated[start, end],
            "realised": still_rated[start, end] / still_rated.sum(axis=1)[start],
            "z": np.hstack([z, default_column])[start, end],
            "p_value": np.hstack([p_value, default_column])[start, end],
        }
    )
    for basis, matrix in forecasts.items():
        rows[FORECAST_COLUMNS[basis]] = np.where(matrix.observed[start], matrix.probabilities[start, end], np.nan)
    return rows
