"""Synthetic monthly annuities and linear loans of up to 30 years."""

from datetime import date

import numpy as np
import pandas as pd

AS_OF = date(2025, 12, 15)
LONGEST_MONTHS = 360


def monthly_loans(count: int, random: np.random.Generator) -> pd.DataFrame:
    """Each pays on the as-of date's day of the month, so that no side has a stub or a month's end to settle."""
    months = random.integers(1, LONGEST_MONTHS + 1, count)
    return pd.DataFrame(
        {
            "amount": random.lognormal(12, 1, count),
            "coupon": random.uniform(0.02, 0.09, count),
            "maturity": (np.datetime64(AS_OF, "M") + months).astype("datetime64[D]") + (AS_OF.day - 1),
            "frequency": 12,
            "repayment": random.choice(["annuity", "linear"], count),
            "months": months,
        }
    )
