"""Other kinds of rate, turned into annually compounded zero rates and spreads over them."""

import numpy as np
import pandas as pd

from ...errors import InputError

_MOST_CURVE_AGE = np.timedelta64(35, "D")


def zero_from_par(rows: pd.DataFrame) -> pd.DataFrame:
    """Bootstrap each date's par yields, as the US Treasury quotes them: half-yearly coupons, and none up to six months.

    Par yields between the given tenors are linear, and flat below the shortest.
    """
    table, parts = rows.pivot(index="date", columns="tenor", values="rate"), []
    patterns, pattern_of = np.unique(table.notna().to_numpy(), axis=0, return_inverse=True)
    for number, given in enumerate(patterns):
        par = table.loc[pattern_of == number, given]
        tenors, yields = par.columns.to_numpy(np.float64), par.to_numpy()
        grid = np.arange(1, np.ceil(2 * tenors[-1]) + 1) / 2
        coupons = yields @ np.array([np.interp(grid, tenors, unit) for unit in np.eye(len(tenors))]) / 2
        discount, annuity = np.empty_like(coupons), np.zeros(len(coupons))
        for step in range(len(grid)):
            discount[:, step] = (1 - coupons[:, step] * annuity) / (1 + coupons[:, step])
            annuity += discount[:, step]
        for day in par.index[(discount <= 0).any(axis=1)][:1]:
            raise InputError(f"the par yields of {day:%Y-%m-%d} imply a discount factor below zero")
        zeros = (discount ** (-1 / grid) - 1) @ np.array([np.interp(tenors, grid, unit) for unit in np.eye(len(grid))])
        zeros = np.where(tenors <= 0.5, (1 + yields * np.minimum(tenors, 0.5)) ** (1 / tenors) - 1, zeros)
        parts.append(pd.DataFrame(zeros.round(12), par.index, par.columns).stack().rename("rate").reset_index())
    return pd.concat(parts)


def spreads_from_yields(rows: pd.DataFrame, curves: pd.DataFrame) -> pd.DataFrame:
    """Each yield less the risk-free zero rate of its tenor, from the latest curve."""
    if rows["tenor"].isna().any() and curves.groupby("date")["rate"].nunique().max() > 1:
        raise InputError("to turn a yield into a spread, its tenor must be known. Give one, as in --value tenor=5")
    by_day = dict(iter(curves.groupby("date")))
    days, risk_free = np.array(list(by_day), dtype="datetime64[s]"), np.empty(len(rows))
    tenors = rows["tenor"].fillna(1.0).to_numpy()
    for day, places in rows.groupby("date").indices.items():
        latest = np.searchsorted(days, np.datetime64(day), side="right") - 1
        if latest < 0 or np.datetime64(day) - days[latest] > _MOST_CURVE_AGE:
            raise InputError(
                f"the yields of {pd.Timestamp(day):%Y-%m-%d} need a risk-free curve of that time; import it first"
            )
        curve = by_day[pd.Timestamp(days[latest])]
        risk_free[places] = np.interp(tenors[places], curve["tenor"], curve["rate"])
    return rows.assign(spread=(rows["spread"] - risk_free).round(14))
