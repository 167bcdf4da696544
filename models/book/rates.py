"""How a row's interest is set."""

import pandas as pd


def gives_no_rate(rows: pd.DataFrame) -> pd.Series:
    """Whether each row has neither a coupon nor a margin, and is no fee either."""
    return rows["coupon"].isna() & rows["margin"].isna() & (rows["rate_type"] != "fee")


def floats(rows: pd.DataFrame) -> pd.Series:
    """Whether each row's rate follows the risk-free one: it is said to, or it has no coupon and is no fee."""
    return (rows["rate_type"] == "floating") | (rows["coupon"].isna() & (rows["rate_type"] != "fee"))
