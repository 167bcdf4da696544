"""When a guaranteed share follows its guarantor."""

import pandas as pd


def is_better(guarantor: pd.DataFrame, borrower: pd.DataFrame) -> pd.Series:
    """Row by row, from rank, pd and own_pd: a better grade and no higher own PD, or the same grade and a lower PD."""
    has_lower_pd = (guarantor["rank"] == borrower["rank"]) & (guarantor["pd"] < borrower["pd"])
    has_better_grade = (guarantor["rank"] < borrower["rank"]) & ~(guarantor["own_pd"] > borrower["own_pd"])
    return has_better_grade | has_lower_pd
