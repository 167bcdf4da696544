"""Rules that span a row or several rows, kind by kind."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ratings import Scale
from .book_rules import checked_book
from .clues import Clues
from .date_evidence import date_periods_by_their_ends
from .draft import RISK_FREE, Draft
from .exchange_rates import checked_rates
from .matrix_rules import checked_matrices
from .rates import SPREAD_DECIMALS
from .rating_actions import without_partial_withdrawals
from .same_day import one_rating_a_day
from .scenarios import checked_scenarios
from .withdrawals import without_repeated_defaults


def apply_rules(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    """The converted rows after their kind's rule, which may change them in place.

    Faults and notes go to the draft. A rule that drops a row drops it from the draft too, so the two stay in step.
    """
    rule = _RULES.get(draft.kind.name)
    return rule(rows, draft, clues) if rule and len(rows) else rows


def _scale(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    """Without ranks, the grades are in order from the best."""
    if "rank" not in rows:
        rows["rank"] = np.arange(1.0, len(rows) + 1)
    if "pd" in rows and rows["pd"].notna().any() and not draft.faults:
        _check_scale_pds(rows, draft)
    if not draft.faults:
        grades = Scale.from_frame(rows).grades
        draft.notes.append(f"{grades[0]} is the best grade, and {grades[-1]} is default")
    return rows


def _check_scale_pds(rows: pd.DataFrame, draft: Draft) -> None:
    """Every grade above default needs one, and none may be under a better grade's."""
    in_order = rows.sort_values("rank")["pd"]
    is_last = rows.index == in_order.index[-1]
    faults = {
        "is empty, though other grades have a PD": rows["pd"].isna() & ~is_last,
        "is default's PD, but a worse grade follows": (rows["pd"] == 1) & ~is_last,
        "is under the PD of a better grade": rows["pd"] < in_order.cummax().reindex(rows.index),
    }
    for reason, wrong in faults.items():
        draft.refuse(wrong, "pd", reason)


def _repayments(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    reason = "is not after the book's date. A schedule holds only what is still to be repaid"
    draft.refuse(rows["due"] <= rows["date"], "due", reason)
    return rows


def _ratings(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    rows = without_repeated_defaults(rows, draft, clues.scale)
    return one_rating_a_day(without_partial_withdrawals(rows, draft), draft, clues)


def _balance_sheets(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    if "filed_on" in rows:
        draft.refuse(rows["filed_on"] < rows["period_end"], "filed_on", "is before the period's end")
    return rows


def _prices(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    """A file with no column of ids is taken for a vendor's download."""
    date_periods_by_their_ends(rows, draft, clues.options)
    if "obligor_id" not in draft.headers:
        draft.notes.append("vendors adjust close for later splits, so shares_outstanding must be on today's basis")
    return rows


def _indicators(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    date_periods_by_their_ends(rows, draft, clues.options)
    return rows


def _curves(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    """A continuous rate r is exp(r) - 1 a year. Par yields wait until the tenors of all the files are merged."""
    date_periods_by_their_ends(rows, draft, clues.options)
    if draft.rates == "yield":
        raise InputError("a yield may be a zero rate or a par yield. Give --rates zero, par or continuous")
    if draft.rates == "continuous":
        draft.notes.append("continuous rates converted to annual compounding")
        rows["rate"] = np.expm1(rows["rate"].where(~draft.bad))
    return rows


def _spreads(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    """Yields that have a risk-free column beside them become spreads over it."""
    date_periods_by_their_ends(rows, draft, clues.options)
    if RISK_FREE in rows:
        draft.refuse(rows[RISK_FREE].isna() & ~draft.bad, RISK_FREE, "is empty")
        draft.notes.append("yields turned into spreads over the file's risk-free column")
        rows["spread"] = (rows["spread"] - rows[RISK_FREE]).round(SPREAD_DECIMALS)
        draft.rates = None
    return rows


_RULES: dict[str, Callable[[pd.DataFrame, Draft, Clues], pd.DataFrame]] = {
    "scale": _scale,
    "ratings": _ratings,
    "exposures": checked_book,
    "tape": checked_book,
    "portfolio": checked_book,
    "repayments": _repayments,
    "fx_rates": checked_rates,
    "matrices": checked_matrices,
    "curves": _curves,
    "spreads": _spreads,
    "prices": _prices,
    "balance_sheets": _balance_sheets,
    "indicators": _indicators,
    "scenarios": checked_scenarios,
}
