"""Tables of other kinds of rate, turned into the annually compounded zero rates and the spreads that are stored."""

import numpy as np
import pandas as pd

from ...errors import InputError
from ...models.arrays import Floats

# Rounding drops the noise of the arithmetic, so that 0.027 less 0.02 is stored as 0.007.
SPREAD_DECIMALS = 14
_ZERO_RATE_DECIMALS = 12
_LONGEST_BILL_YEARS = 0.5
_LOWEST_TYPICAL_SPREAD = -0.01  # the best names may yield a little less than the curve
_MOST_CURVE_AGE = np.timedelta64(35, "D")


def zero_from_par(rows: pd.DataFrame) -> pd.DataFrame:
    """Bootstrap each date's par yields, as the US Treasury quotes them: half-yearly coupons, and none up to six months.

    The rows given and returned have the columns date, tenor (years) and rate (a fraction). With y the par yield of
    the n-th half year, linear between the given tenors and flat outside them, its discount factor is

        D[n] = (1 - y / 2 * (D[1] + ... + D[n - 1])) / (1 + y / 2)

    and its zero rate is D[n] ** (-2 / n) - 1. Zero rates are linear between half years. Up to six months, the zero
    rate of tenor t is (1 + y * t) ** (1 / t) - 1. The interpolation is this product's own.
    """
    table = rows.pivot(index="date", columns="tenor", values="rate")
    # Dates that have the same tenors are bootstrapped together.
    tenor_sets, set_of_date = np.unique(table.notna().to_numpy(), axis=0, return_inverse=True)
    parts = []
    for number, has_tenor in enumerate(tenor_sets):
        zero_rates = _bootstrapped(table.loc[set_of_date == number, has_tenor])
        parts.append(zero_rates.stack().rename("rate").reset_index())
    return pd.concat(parts)


def _bootstrapped(par: pd.DataFrame) -> pd.DataFrame:
    """Zero rates from par yields. Both are dates x tenors, with no gaps."""
    tenors = par.columns.to_numpy(np.float64)
    par_yields = par.to_numpy()
    coupon_times = np.arange(1, np.ceil(2 * tenors[-1]) + 1) / 2  # years
    coupons = par_yields @ _interpolation_weights(tenors, coupon_times) / 2
    discounts = _discount_factors(coupons)
    impossible_days = par.index[(discounts <= 0).any(axis=1)]
    if len(impossible_days):
        raise InputError(f"the par yields of {impossible_days[0]:%Y-%m-%d} imply a discount factor below zero")
    bond_rates = (discounts ** (-1 / coupon_times) - 1) @ _interpolation_weights(coupon_times, tenors)
    bill_rates = (1 + par_yields * np.minimum(tenors, _LONGEST_BILL_YEARS)) ** (1 / tenors) - 1
    zero_rates = np.where(tenors <= _LONGEST_BILL_YEARS, bill_rates, bond_rates)
    return pd.DataFrame(zero_rates.round(_ZERO_RATE_DECIMALS), par.index, par.columns)


def _interpolation_weights(known: Floats, wanted: Floats) -> Floats:
    """Known x wanted times. Values at the known times, times this, are the linear interpolation at the wanted ones."""
    return np.array([np.interp(wanted, known, unit_vector) for unit_vector in np.eye(len(known))])


def _discount_factors(coupons: Floats) -> Floats:
    """Dates x half years: the factors at which the bond of each maturity, with its half-yearly coupon, is worth 1."""
    discounts = np.empty_like(coupons)
    annuity = np.zeros(len(coupons))
    for step in range(coupons.shape[1]):
        discounts[:, step] = (1 - coupons[:, step] * annuity) / (1 + coupons[:, step])
        annuity += discounts[:, step]
    return discounts


def spreads_from_yields(rows: pd.DataFrame, curves: pd.DataFrame) -> pd.DataFrame:
    """Each currency's yields over its own curve, or else over that which names no currency, or the only one."""
    curve_currency = curves["currency"].fillna("")
    parts = []
    for currency, own_rows in rows.groupby(rows["currency"].fillna("")):
        serving = currency if currency in curve_currency.array else ""
        is_only_one = not currency and curve_currency.nunique() == 1
        parts.append(_over_curve(own_rows, curves if is_only_one else curves[curve_currency == serving]))
    return pd.concat(parts).loc[rows.index]


def _over_curve(rows: pd.DataFrame, curves: pd.DataFrame) -> pd.DataFrame:
    """The rows with each yield, in the column ``spread``, less the risk-free zero rate of its tenor.

    That rate is from the latest of ``curves`` (date, tenor, rate) on or before the row's date, at most 35 days old,
    and is linear between its tenors. A row may lack a tenor only if every curve is flat.
    """
    if rows["tenor"].isna().any() and curves.groupby("date")["rate"].nunique().max() > 1:
        raise InputError("to turn a yield into a spread, its tenor must be known. Give one, as in --value tenor=5")
    tenors = rows["tenor"].fillna(1.0).to_numpy()  # on a flat curve any tenor serves
    curve_of_day = dict(iter(curves.groupby("date")))
    curve_days = np.array(list(curve_of_day), dtype="datetime64[s]")
    risk_free = np.empty(len(rows))
    for day, places in rows.groupby("date").indices.items():
        latest = np.searchsorted(curve_days, np.datetime64(day), side="right") - 1
        if latest < 0 or np.datetime64(day) - curve_days[latest] > _MOST_CURVE_AGE:
            raise InputError(
                f"the yields of {pd.Timestamp(day):%Y-%m-%d} need a risk-free curve of that time; import it first"
            )
        curve = curve_of_day[pd.Timestamp(curve_days[latest])]
        risk_free[places] = np.interp(tenors[places], curve["tenor"], curve["rate"])
    spreads = (rows["spread"] - risk_free).round(SPREAD_DECIMALS)
    if spreads.median() < _LOWEST_TYPICAL_SPREAD:
        raise InputError(
            f"the yields by grade lie typically {-spreads.median():.2%} below the risk-free curve. "
            "If they are spreads already, give --rates spread; if not, check their unit and the curve's"
        )
    return rows.assign(spread=spreads)
