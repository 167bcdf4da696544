"""Rules that span a row or several rows, kind by kind."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ratings import Scale
from ...ratings.symbols import DEFAULT, standard_symbol
from ..options import ReadOptions
from .dates import period_ends
from .draft import Draft, Fault
from .numbers import divided

_MOST_ROUNDING = 0.03


def _scale(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> pd.DataFrame:
    if "rank" not in rows:
        rows["rank"] = np.arange(1.0, len(rows) + 1)
    if not draft.faults:
        grades = Scale.from_frame(rows).grades
        draft.notes.append(f"{grades[0]} is the best grade, and {grades[-1]} is default")
    return rows


def _exposures(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> pd.DataFrame:
    if "lgd_sd" in rows and "lgd" in rows:
        too_wide = (rows["lgd_sd"] > 0) & (rows["lgd_sd"] ** 2 >= rows["lgd"] * (1 - rows["lgd"]))
        draft.refuse(too_wide & ~draft.bad, "lgd_sd", "is more than a loss between 0 and 1 with this mean can vary")
    return rows


def _balance_sheets(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> pd.DataFrame:
    if "filed_on" in rows:
        draft.refuse(rows["filed_on"] < rows["period_end"], "filed_on", "is before the period's end")
    return rows


def _prices(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> pd.DataFrame:
    if "obligor_id" not in draft.headers:
        draft.notes.append("vendors adjust close for later splits, so shares_outstanding must be on today's basis")
    return rows


def _indicators(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> pd.DataFrame:
    for name in rows["indicator"][~draft.bad].unique():
        series = (rows["indicator"] == name).to_numpy() & ~draft.bad
        if ends := period_ends(rows["date"][series], only_quarters=draft.layout == "long"):
            rows.loc[series, "date"] = ends[0].to_numpy()
            draft.notes.append(f"{name}: each {ends[1]} is dated by its first day, and is stored under its last")
    return rows


def _curves(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> pd.DataFrame:
    if draft.rates == "yield":
        raise InputError("a yield may be a zero rate or a par yield. Give --rates zero, par or continuous")
    if draft.rates == "continuous":
        draft.notes.append("continuous rates converted to annual compounding")
        rows["rate"] = np.expm1(rows["rate"].where(~draft.bad))
    return rows


def _spreads(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> pd.DataFrame:
    if "_risk_free" in rows:
        draft.refuse(rows["_risk_free"].isna() & ~draft.bad, "_risk_free", "is empty")
        draft.notes.append("yields turned into spreads over the file's risk-free column")
        rows["spread"], draft.rates = (rows["spread"] - rows["_risk_free"]).round(14), None
    return rows


def _matrices(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> pd.DataFrame:
    rows["year"] = rows.get("year", np.nan)
    if "basis" not in rows:
        rows["basis"] = np.where(rows["year"].isna(), "ttc", "pit")
        if rows["year"].isna().any():
            draft.notes.append("no year, so it is the TTC matrix (--value year=YEAR makes it a PIT one)")
    draft.refuse(
        (rows["basis"] == "pit") & rows["year"].isna() & ~draft.bad, "year", "is empty, but a PIT matrix needs one"
    )
    draft.refuse((rows["basis"] == "ttc") & rows["year"].notna(), "year", "is given, but a TTC matrix has none")
    if "probability" not in rows:
        draft.refuse(rows["count"].isna() & ~draft.bad, "count", "is empty")
        rows["probability"], draft.units["probability"] = rows["count"], "counts"
    keys = [rows[name].to_numpy() for name in ("basis", "year", "from_rating")]
    row_of = rows.groupby(keys, dropna=False).ngroup().to_numpy()
    whole = np.bincount(row_of, draft.bad)[row_of] == 0  # a row with a bad cell has no sum to speak of
    cells = np.where(whole, rows["probability"], 0.0)
    total = np.bincount(row_of, cells)[row_of]
    unit = draft.units.get("probability") or _unit(cells, total, draft)
    if unit == "percent":
        cells, total = divided(cells, 100), total / 100
    if unit == "counts":
        rows["count"] = cells
    else:
        decimals = next((places for places in range(2, 7) if np.allclose(cells, cells.round(places), 0, 1e-11)), 7)
        allowed = np.minimum(np.bincount(row_of)[row_of] * 0.5 * 10.0**-decimals, _MOST_ROUNDING) + 1e-9
        _check_sums(rows, draft, row_of, total, (total > 0) & (abs(total - 1) > allowed), options.rescale)
    rows["probability"] = np.where((abs(total - 1) > 1e-12) & (total > 0), cells / np.where(total > 0, total, 1), cells)
    if "_obligors" in rows and unit != "counts":
        rows["count"] = rows["probability"] * rows["_obligors"]
    # Part of a matrix must never replace a whole one.
    matrix_of = rows.groupby(keys[:2], dropna=False).ngroup().to_numpy()
    draft.bad |= np.bincount(matrix_of, draft.bad)[matrix_of] > 0
    if (empty := (total == 0) & ~draft.bad).any():
        draft.notes.append(f"rows with nothing in them are left out: {', '.join(rows['from_rating'][empty].unique())}")
        draft.keep(~empty)
    return rows[~empty]


def _unit(cells: np.ndarray, total: np.ndarray, draft: Draft) -> str:
    sums = total[total > 0]
    if not len(sums) or (abs(sums - 1) < 0.5).mean() > 0.5 or (draft.layout == "long" and np.median(sums) < 50):
        return "fraction"
    unit = "counts" if (cells % 1 == 0).all() and (abs(sums - 100) <= 3).mean() < 0.5 else "percent"
    draft.notes.append(f"the rows' sums show that the cells are {unit}")
    return unit


def _check_sums(
    rows: pd.DataFrame, draft: Draft, row_of: np.ndarray, total: np.ndarray, off: np.ndarray, rescale: bool
) -> None:
    for at in np.flatnonzero(off)[np.unique(row_of[off], return_index=True)[1]]:
        row = rows.iloc[at]
        name = f"{'TTC' if pd.isna(row['year']) else int(row['year'])} row {row['from_rating']} sums to {total[at]:.6g}"
        if rescale:
            draft.notes.append(f"{name}, and was rescaled")
        else:
            reason = f"{name}, which its rounding cannot explain. Correct it, or give --rescale"
            draft.faults.append(Fault(draft.file, rows.index[at], None, None, reason))
    draft.bad |= off & (not rescale)
    if (~off & (total > 0) & (abs(total - 1) > 1e-12)).any():
        draft.notes.append("rows that miss 1 by their rounding were rescaled")


def _ratings(rows: pd.DataFrame, draft: Draft, options: ReadOptions) -> pd.DataFrame:
    """Of one agency's differing actions on a day, a default stands, else the last. The others are kept as set aside."""
    key = [name for name in ("obligor_id", "date", "agency") if name in rows]
    shared = np.flatnonzero(rows.duplicated(key, keep=False) & ~draft.bad)
    if not len(shared):
        return rows
    steps = rows.groupby([name for name in key if name != "date"], dropna=False)["date"].diff().dt.days
    newest_first = (steps < 0).any() and not (steps > 0).any()
    same_day = rows.iloc[shared].assign(at=shared, order=-shared if newest_first else shared)
    same_day["default"] = same_day["rating"].map(standard_symbol) == DEFAULT
    same_day = same_day.sort_values(["default", "order"])
    standing = same_day.groupby(key, dropna=False)["rating"].transform("last")
    lost = same_day[same_day["rating"].to_numpy() != standing.to_numpy()]
    if len(lost):
        which = "first" if newest_first else "last"
        draft.notes.append(f"{len(lost)} actions share a day with another; a default stands, else the {which} row")
        reason = "was replaced by another action of the same agency on the same day"
        draft.set_aside += [
            Fault(draft.file, row, draft.headers.get("rating"), text, reason) for row, text in lost["rating"].items()
        ]
    keep = ~np.isin(np.arange(len(rows)), lost["at"])
    draft.keep(keep)
    return rows[keep]


RULES: dict[str, Callable[[pd.DataFrame, Draft, ReadOptions], pd.DataFrame]] = {
    "scale": _scale,
    "ratings": _ratings,
    "exposures": _exposures,
    "portfolio": _exposures,
    "matrices": _matrices,
    "curves": _curves,
    "spreads": _spreads,
    "prices": _prices,
    "balance_sheets": _balance_sheets,
    "indicators": _indicators,
}
