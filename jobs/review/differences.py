"""Two sets of one result's rows, value by value."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...store.schema.columns import Column, Result

ROUNDING = "rounding"
REAL = "real"
ONLY_STORED = "only stored"
ONLY_REPLAYED = "only replayed"

_WHOLE_ROW = "(row)"
_LAST_DIGITS = 1e-9
"""As a share of the value. Double precision has 16 digits, and long sums and iterated fits lose several."""
_LAST_DIGITS_OF_FIRST_RELEASE = 2e-7
"""Release 0.1.0 fitted a year's shift to eight decimals. A small PD magnifies that error, so its runs get this."""
_NEAR_ZERO = 1e-12
"""As a share of the column's largest value. Where terms cancel, rounding is large beside what is left."""
# The simulation works in single precision, and its rounding can tip one obligor in one scenario into another grade.
_SINGLE_PRECISION = 1e-6
_SIMULATED_AMOUNT = 1e-3
"""As a share of the simulation's standard error."""
_SIMULATED_RATIO = 1e-4
"""As a share of the value."""
_SIMULATED = {
    "portfolio_risk": ("var", "cvar", "var_se", "cvar_se", "economic_capital"),
    "risk_contributions": ("cvar_contribution", "cvar_contribution_se"),
    "group_contributions": ("cvar_contribution", "cvar_contribution_se"),
    "loss_distribution": ("loss", "exceedance"),
    "model_risk": ("var", "cvar", "cvar_se", "capital"),
    "capital_buffers": ("multiple", "required_ratio", "buffer"),
}
_MOMENTS = ("stdev", "normal_var", "stdev_contribution")


class Accuracy(NamedTuple):
    """What decides how much rounding a run's figures may hold."""

    standard_error: float
    """Of the simulation's CVaR, in money."""
    has_simulated_moments: bool
    """The stdev is exact, unless recoveries move with the factor."""
    is_of_first_release: bool


class _Tolerance(NamedTuple):
    """A difference is rounding if it is at most ``share x value + amount``. Each holds one number for each row."""

    share: pd.Series
    amount: pd.Series


def differences(result: Result, stored: pd.DataFrame, replayed: pd.DataFrame, accuracy: Accuracy) -> pd.DataFrame:
    """One row for each value that is not the same bit for bit, and for each row that only one side has.

    The columns are view, row, column, stored, replayed, difference, relative and kind. ``relative`` is the size of the
    difference over that of the larger value.
    """
    key = [column.name for column in result.key]
    both = stored.merge(replayed, how="outer", on=key, suffixes=("", "_replayed"), indicator="found_in")
    unmatched = both[both["found_in"] != "both"]
    matched = both[both["found_in"] == "both"]

    parts = [_unmatched_rows(unmatched)]
    for column in result.values:
        tolerance = _tolerance(result, column, matched, accuracy)
        parts.append(_changed_values(column, matched[column.name], matched[f"{column.name}_replayed"], tolerance))
    parts = [part for part in parts if len(part)]
    if not parts:
        return pd.DataFrame()

    found = pd.concat(parts)
    found.insert(0, "view", f"v_{result.name}")
    found.insert(1, "row", [" ".join(map(str, row)) for row in both.loc[found.index, key].itertuples(index=False)])
    return found.reset_index(drop=True)


def by_column(found: pd.DataFrame) -> pd.DataFrame:
    """For each view, column and kind of difference: how many values differ, and by how much at most."""
    sizes = found.assign(size=found["difference"].abs())
    return sizes.groupby(["view", "column", "kind"], sort=False, as_index=False).agg(
        values=("row", "size"), largest_difference=("size", "max"), largest_relative=("relative", "max")
    )


def _tolerance(result: Result, column: Column, rows: pd.DataFrame, accuracy: Accuracy) -> _Tolerance:
    is_simulated_moment = accuracy.has_simulated_moments and column.name in _MOMENTS
    simulated = pd.Series(column.name in _SIMULATED.get(result.name, ()) or is_simulated_moment, index=rows.index)
    if "cvar_se" in rows:  # the rows with no standard error come from a formula
        simulated &= rows["cvar_se"].notna()

    share = pd.Series(_LAST_DIGITS_OF_FIRST_RELEASE if accuracy.is_of_first_release else _LAST_DIGITS, index=rows.index)
    amount = pd.Series(0.0, index=rows.index)
    if column.unit == "money":
        share[simulated] = _SINGLE_PRECISION
        amount[simulated] = _SIMULATED_AMOUNT * accuracy.standard_error
    else:
        share[simulated] = _SIMULATED_RATIO
    return _Tolerance(share, amount)


def _unmatched_rows(rows: pd.DataFrame) -> pd.DataFrame:
    is_stored = rows["found_in"] == "left_only"
    return pd.DataFrame(
        {
            "column": _WHOLE_ROW,
            "stored": is_stored.astype(object),
            "replayed": (~is_stored).astype(object),
            "difference": np.nan,
            "relative": np.nan,
            "kind": np.where(is_stored, ONLY_STORED, ONLY_REPLAYED),
        }
    )


def _changed_values(column: Column, stored: pd.Series, replayed: pd.Series, tolerance: _Tolerance) -> pd.DataFrame:
    same = (stored == replayed) | (stored.isna() & replayed.isna())
    old = stored[~same]
    new = replayed[~same]
    rows = pd.DataFrame(
        {
            "column": column.name,
            "stored": old.astype(object),
            "replayed": new.astype(object),
            "difference": np.nan,
            "relative": np.nan,
            "kind": REAL,
        }
    )
    if column.type in ("number", "integer"):
        size = np.maximum(old.abs(), new.abs())
        rows["difference"] = new - old
        rows["relative"] = rows["difference"].abs() / size
    if column.type == "number":
        largest = stored[np.isfinite(stored)].abs().max()
        allowed = tolerance.share[~same] * size + tolerance.amount[~same] + _NEAR_ZERO * largest
        rounded = np.isfinite(size) & (rows["difference"].abs() <= allowed)
        rows.loc[rounded, "kind"] = ROUNDING
    rows.loc[old.isna(), "kind"] = ONLY_REPLAYED
    rows.loc[new.isna(), "kind"] = ONLY_STORED
    return rows
