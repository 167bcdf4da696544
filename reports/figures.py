"""Numbers as a reader wants them. Files and JSON always carry the full value."""

import math
from datetime import date
from numbers import Integral, Real
from typing import Any

import pandas as pd

_SHARES = ("share", "confidence", "buffer", "required_ratio", "dd_fall", "cvar_change_pct")
_PLAIN_INTEGERS = ("year", "_id", "seed")


def money(value: float, like: float | None = None) -> str:
    """Three or four digits, with k, m or bn. An error takes the unit of the figure that it is ``like``."""
    size = abs(value if like is None else like)
    scale, unit = (
        (1e9, " bn") if size >= 1e9 else (1e6, " m") if size >= 1e6 else (1e3, " k") if size >= 1e4 else (1, "")
    )
    scaled = value / scale
    if like is not None and abs(scaled) < 1:
        return f"{scaled:.2g}{unit}"
    return f"{scaled:,.{2 if abs(scaled) < 10 else 1 if unit or abs(scaled) < 100 else 0}f}{unit}"


def is_share(column: str) -> bool:
    return column in _SHARES or column.startswith(("share_", "buffer_")) or column.endswith(("_share", "_pct"))


def shown(value: Any, column: str = "", rounded: bool = True) -> str:
    """``rounded`` is false for an analyst's own query, whose columns may mean anything."""
    if value is None or value is pd.NaT or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, date):
        return str(value)[:19].removesuffix(" 00:00:00")
    if not isinstance(value, Real) or isinstance(value, bool):
        return "".join(sign if sign.isprintable() else " " for sign in str(value))
    number = float(value)
    if column.endswith(_PLAIN_INTEGERS) and number.is_integer():
        return str(int(number))
    if rounded and is_share(column):
        return f"{100 * number:g}%" if column == "confidence" else f"{number:.1%}"
    if isinstance(value, Integral) or abs(number) >= (1000 if rounded else 100_000):
        return f"{number:,.0f}" if rounded or not isinstance(value, Integral) else str(value)
    return f"{number:.4g}" if rounded else f"{number:.6g}"
