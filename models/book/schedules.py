"""Loans' own schedules of repayment."""

from datetime import date

import numpy as np
import pandas as pd

from ...ids import is_among, looked_up
from ..arrays import Floats, Integers


def sums_to_balance(scheduled: Floats, instalments: Integers, amount: Floats, balloon: Floats) -> np.ndarray:
    """Whether each schedule repays its amount, with or without the balloon. An instalment may be rounded to a cent."""
    rounding = 0.01 * instalments + 1e-9 * abs(amount)
    return (abs(scheduled - amount) <= rounding) | (abs(scheduled + balloon - amount) <= rounding)


def remaining_shares(repayments: pd.DataFrame, book: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """The instalments that are due after the as-of date: exposure_id, due, and the share that each repays.

    A book that is older than the as-of date keeps its balances. So the instalments that are left are scaled up to
    repay all of one, or all but its balloon if the schedule leaves that out.
    """
    loans = book.loc[book["amount"] > 0, ["exposure_id", "amount", "balloon"]].set_index("exposure_id")
    rows = repayments[is_among(repayments["exposure_id"], loans.index)]
    own_loan = looked_up(rows["exposure_id"], loans)
    amount, balloon = own_loan["amount"], own_loan["balloon"].fillna(0.0)
    scheduled = rows.groupby("exposure_id")["principal"].transform("sum")
    leaves_out_balloon = abs(scheduled + balloon - amount) < abs(scheduled - amount)
    to_repay = 1 - (balloon / amount).where(leaves_out_balloon, 0.0)

    rows = rows[(rows["due"] > pd.Timestamp(as_of)) & (rows["principal"] > 0)]
    share_of_rest = rows["principal"] / rows.groupby("exposure_id")["principal"].transform("sum")
    return rows[["exposure_id", "due"]].assign(share=share_of_rest * to_repay[rows.index])
