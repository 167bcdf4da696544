"""Numbers as a reader wants them. Files and JSON always carry the full value."""

import math
from datetime import date
from numbers import Integral, Real
from typing import Any

_SHARES = (
    "share",
    "lgd",
    "confidence",
    "buffer",
    "required_ratio",
    "dd_fall",
    "cvar_change_pct",
    "coverage",
    "dd_percentile",
    "output_floor",
    "power",
    "return_on_capital",
    "risk_weight",
    "margin",
    "break_even_margin",
)
_SMALL_SHARES = ("coverage", "default_rate_pct", "margin", "break_even_margin")
_PARTS_OF_THE_BOOK = ("exposure_share", "cvar_share", "largest_share", "top_ten_share")
_MOST_DECIMALS = 4
_PLAIN_INTEGERS = ("year", "_id", "seed")
"""Endings of the columns whose numbers are labels, and so take no thousands separator."""
_BY_STAGE = ("stage_1", "stage_2", "stage_3", "all_stages")
_TO_THE_CENT = ("drawn", "undrawn", "drawn_in_currency", "undrawn_in_currency", "ead", "default_loss", *_BY_STAGE)
"""The columns that are held against a ledger."""
_TO_THE_SECOND = len("2000-12-31 23:59:59")


def _money_unit(size: float) -> tuple[float, str]:
    """What to divide an amount of this size by, and the suffix that says so."""
    if size >= 1e9:
        return 1e9, " bn"
    if size >= 1e6:
        return 1e6, " m"
    if size >= 1e4:
        return 1e3, " k"
    return 1, ""


def money(value: float, like: float | None = None) -> str:
    """Three or four digits, with k, m or bn. An error takes the unit of the figure that it is ``like``."""
    divisor, suffix = _money_unit(abs(value if like is None else like))
    scaled = value / divisor
    if like is not None and abs(scaled) < 1:
        return f"{scaled:.2g}{suffix}"
    if abs(scaled) < 10:
        return f"{scaled:,.2f}{suffix}"
    if suffix or abs(scaled) < 100:
        return f"{scaled:,.1f}{suffix}"
    return f"{scaled:,.0f}"


def level_text(confidence: float) -> str:
    """A confidence level with no needless zeros: 99% or 99.9%."""
    return f"{100 * confidence:g}%"


def share_text(share: float) -> str:
    """A part of a whole, in percent. A large book's parts are small, so under 1% it has up to four decimals."""
    if share == 0 or math.isnan(share) or abs(share) >= 0.01:
        return f"{share:.1%}"
    for_two_digits = 1 - math.floor(math.log10(100 * abs(share)))
    return f"{share:.{min(for_two_digits, _MOST_DECIMALS)}%}"


def rounds_to_zero(share: float) -> bool:
    """Whether a share would be written as 0.0%."""
    return f"{abs(share):.1%}" == "0.0%"


def is_share(column: str) -> bool:
    """Whether a column of this name holds fractions that are shown as percentages."""
    return column in _SHARES or column.startswith(("share_", "buffer_")) or column.endswith(("_share", "_pct"))


def holds_numbers(values: Any) -> bool:
    """Whether any of a column's values is a number, so that the column is aligned to the right."""
    return any(isinstance(value, Real) and not math.isnan(value) for value in values)


def shown(value: Any, column: str = "", rounded: bool = True) -> str:
    """One cell as text, which is empty for a missing value.

    ``rounded`` is false for an analyst's own query, whose columns may mean anything.
    """
    if value is None or (isinstance(value, float | date) and value != value):  # only NaN and NaT differ from themselves
        return ""
    if isinstance(value, date):
        return str(value)[:_TO_THE_SECOND].removesuffix(" 00:00:00")
    if not isinstance(value, Real) or isinstance(value, bool):
        return "".join(character if character.isprintable() else " " for character in str(value))
    if column.endswith(_PLAIN_INTEGERS) and float(value).is_integer():
        return str(int(float(value)))
    if rounded:
        return _rounded(value, column)
    return _in_full(value)


def _rounded(value: Real, column: str) -> str:
    number = float(value)
    if column == "confidence":
        return level_text(number)
    if column in _SMALL_SHARES:
        return f"{number:.2%}"
    if column in _PARTS_OF_THE_BOOK:
        return share_text(number)
    if is_share(column):
        return f"{number:.1%}"
    if column in _TO_THE_CENT:
        return f"{number:,.2f}"
    if isinstance(value, Integral) or abs(number) >= 1000:
        return f"{number:,.0f}"
    return f"{number:.4g}"


def _in_full(value: Real) -> str:
    if isinstance(value, Integral):
        return str(value)
    number = float(value)
    if abs(number) >= 100_000:
        return f"{number:,.0f}"
    return f"{number:.6g}"
