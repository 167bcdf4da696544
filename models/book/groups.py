"""Groups of connected obligors."""

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers


def leaders_of(group_id: pd.Series, borrowed: Floats) -> Integers:
    """For each obligor, the position of its group's largest borrower; or its own, if it has no group."""
    obligors = pd.DataFrame({"group_id": group_id.array, "borrowed": borrowed})  # labelled by position
    largest = obligors.groupby("group_id")["borrowed"].transform("idxmax")
    return np.where(largest.isna(), obligors.index, largest).astype(np.int64)


def names_for_limits(obligor_id: pd.Series, group_id: pd.Series) -> pd.Series:
    """Limits and concentration count a group as one name."""
    return ("Group " + group_id).fillna(obligor_id)
