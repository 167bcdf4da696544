"""Who is in default for being late."""

import numpy as np
import pandas as pd

_RESIDUE = 1e-6
"""Of an obligor's exposure at default."""


def days_past_due(rows: pd.DataFrame) -> pd.Series:
    """On the book's date. A balance that is still there after its maturity has been past due since that day."""
    since_maturity = (rows["date"] - rows["maturity"]).dt.days.where(rows["amount"] > 0)
    return np.fmax(rows["days_past_due"], since_maturity).fillna(0).clip(lower=0).astype(np.int64)


def defaulted_by_arrears(rows: pd.DataFrame, least_days: int, most_share: float) -> pd.Index:
    """The obligors whose balances that are so many days past due, or more, are over this share of all their balances.

    The share keeps a residue of cents from putting a country in default. So does a floor, where nothing else is drawn.
    """
    late = rows["amount"].where(days_past_due(rows) >= least_days, 0.0)
    sums = pd.DataFrame({"late": late, "drawn": rows["amount"], "ead": rows["ead"]}).groupby(rows["obligor_id"]).sum()
    residue = min(most_share, _RESIDUE)
    return sums.index[(sums["late"] > most_share * sums["drawn"]) & (sums["late"] > residue * sums["ead"])]
