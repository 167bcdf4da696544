"""A year's defaults against the PDs that were forecast for it."""

import numpy as np
import pandas as pd

from ...ratings import TransitionMatrix
from ..analytic import basel_correlation
from ..validation import binomial_test, jeffreys_test, traffic_light


def calibration_table(counts: pd.DataFrame, forecast: TransitionMatrix) -> pd.DataFrame:
    """The ECB's (2019) Jeffreys test, and the binomial with and without Basel's correlation: by grade, and for "all".

    ``counts`` is that of ``cohort_counts``. A grade for which the matrix has no row has no forecast to score.
    """
    counts = counts[forecast.observed[counts.index]]
    if counts.empty:
        return pd.DataFrame()
    by_grade = counts.assign(
        grade=np.array(forecast.scale.grades)[counts.index],
        grade_rank=counts.index,
        pd=forecast.probabilities[counts.index, -1],
    )
    by_grade["correlation"] = basel_correlation(by_grade["pd"])
    rows = pd.concat([by_grade, _all_grades(by_grade)], ignore_index=True)

    obligors, defaults, pd_ = rows["obligors"], rows["defaults"], rows["pd"]
    rows["default_rate"] = defaults / obligors
    rows["jeffreys_p"] = jeffreys_test(obligors, defaults, pd_)
    rows["binomial_p"] = binomial_test(obligors, defaults, pd_)
    rows["correlated_p"] = binomial_test(obligors, defaults, pd_, rows["correlation"])
    # Jeffreys's p falls to 0 with PD even where nobody defaulted, which is no evidence that PD is too low.
    rows["light"] = rows["jeffreys_p"].where(defaults > 0, 1.0).map(traffic_light)
    return rows


def _all_grades(by_grade: pd.DataFrame) -> pd.DataFrame:
    """One row, whose PD is the mean over obligors and whose correlation is the mean over expected defaults."""
    obligors = by_grade["obligors"].sum()
    expected_defaults = by_grade["obligors"] * by_grade["pd"]
    weights = expected_defaults if expected_defaults.any() else None
    row = {
        "grade": "all",
        "source": by_grade["source"].iloc[0],
        "obligors": obligors,
        "defaults": by_grade["defaults"].sum(),
        "pd": expected_defaults.sum() / obligors,
        "correlation": np.average(by_grade["correlation"], weights=weights),
    }
    return pd.DataFrame([row])
