"""From the file's totals to what is modelled."""

import math

import pandas as pd

from ..arrays import Floats

LINES = ("performing", "defaulted", "excluded", "negative")
IN_ARREARS = "in default by arrears"
IN_DEFAULT = "already in default"
REASONS_OF_DEFAULT = (IN_ARREARS, IN_DEFAULT)
MATURED = "matured"
UNRATED = "unrated"
NO_ROW = "no matrix has a row for its grade"
UNMEASURABLE = (UNRATED, NO_ROW)
"""Why a live exposure may have no PD."""


def reconciliation(booked: pd.DataFrame, account: pd.DataFrame, rate: Floats) -> pd.DataFrame:
    """By currency and line: the count, and the amounts in both currencies. A currency's lines add up to its total.

    ``booked`` has the rows as they were imported, and ``account`` the same rows with their status, currency, ead and
    lgd. Negative amounts count as 0 under their rows' status, and make a line of their own.
    """
    amounts = pd.DataFrame({"drawn_in_currency": booked["amount"], "undrawn_in_currency": booked["undrawn"]}).fillna(0)
    default_loss = (account["lgd"] * account["ead"]).where(account["status"] == "defaulted", 0.0)
    by_status = amounts.clip(lower=0).assign(line=account["status"], ead=account["ead"], default_loss=default_loss)
    negative = amounts.clip(upper=0).assign(line="negative", ead=0.0, default_loss=0.0)
    rows = pd.concat([by_status, negative[(amounts < 0).any(axis=1)]])
    rate_of_row = pd.Series(rate, booked.index)[rows.index].to_numpy()
    for name in ("drawn", "undrawn"):
        in_currency = rows[f"{name}_in_currency"]
        rows[name] = (in_currency / rate_of_row).where(in_currency != 0, 0.0)
    lines = rows.assign(currency=account["currency"][rows.index].array).groupby(["currency", "line"], dropna=False)
    # fsum is exact, so that hundreds of billions still agree to the cent.
    return lines.agg(lambda column: math.fsum(column.to_numpy())).assign(exposures=lines.size()).reset_index()
