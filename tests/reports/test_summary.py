from datetime import date

import pandas as pd
import pytest

from xtreme.reports.content import Report
from xtreme.reports.summary import warnings_of


def report_of(steps, unvalued=0.0, unpriced=0.0):
    """A run on a book of 1,000,000, of which each family of models left some out."""
    tables = {
        "findings": pd.DataFrame(columns=["severity", "detail"]),
        "run_steps": pd.DataFrame(steps, columns=["step", "status", "detail"]),
        "exclusions": pd.DataFrame({"step": ["revaluation", "asset_values"], "exposure": [unvalued, unpriced]}),
    }
    return Report(1, date(2009, 12, 31), "official", "0.1.0", 0.99, 1e6, False, tables)


@pytest.mark.parametrize(
    ("unvalued", "unpriced", "notes"),
    [
        (0, 0, []),
        (0, 499, ["Under 0.1% of exposure is left out of the structural models"]),
        (
            20_000,
            1,
            [
                "2.0% of exposure is left out of the transition models, "
                "and under 0.1% of exposure is left out of the structural models"
            ],
        ),
    ],
)
def test_only_a_family_that_left_something_out_is_named(unvalued, unpriced, notes):
    steps = [("revaluation", "done", None), ("asset_values", "done", None)]
    assert [notice.text for notice in warnings_of(report_of(steps, unvalued, unpriced))] == notes


def test_a_skipped_step_says_what_it_lacked():
    report = report_of([("forward_curves", "skipped", "lacks spreads")])
    assert warnings_of(report) == [("skipped", "Forward curves, for lack of spreads")]
