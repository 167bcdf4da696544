"""Numbers as people write them."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ...models.arrays import Floats
from .draft import Draft

_MISSING = ("", ".", "-", "--", "\u2013", "\u2014", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd")
_CURRENCY = r"([$€£¥]|\b(?:USD|EUR|GBP|CHF|JPY)\b)"
_SYMBOLS = {"$": "USD", "€": "EUR", "£": "GBP", "¥": "JPY"}
_SPACES = "[ '\u00a0\u2009\u202f\u2019]"


def is_missing(cells: pd.Series) -> np.ndarray:
    if cells.dtype.kind == "f":
        return cells.isna().to_numpy()
    return cells.fillna("").str.lower().isin(_MISSING).to_numpy()


def _shows(mark: str, other: str) -> str:
    """What a number looks like only if ``mark`` is its decimal mark."""
    mark, other = re.escape(mark), re.escape(other)
    return (
        rf"^[^{mark}]*(?:{mark}(?:\d{{1,2}}|\d{{4,}})(?:[^\d.,]|$)|(?:^|[^\d.,])0?{mark}\d|\d{{4}}{mark}\d|"
        rf"{other}\d{{3}}[.,]\d)"
    )


def decimal_mark(columns: Iterable[tuple[str, pd.Series]], separator: str) -> str:
    """One mark serves the whole file. Where no number shows which it is, only a CSV with commas can be trusted."""
    texts = [(name, cells) for name, cells in columns if cells.dtype.kind != "f"]
    if separator != ";" and not any(cells.str.contains(",", regex=False).any() for _, cells in texts):
        return "."
    comma, point = (sum(cells.str.contains(_shows(*marks)).sum() for _, cells in texts) for marks in (",.", ".,"))
    if comma or point or separator == ",":
        return "," if comma > point else "."
    for name, cells in texts:
        for row, text in cells[cells.str.contains(r"\d[.,]\d")].head(1).items():
            raise InputError(
                f"row {row}, column {name}: {text!r} may have a decimal mark or a thousands separator, and no other "
                "number shows which. Give --decimal , or --decimal ."
            )
    return "."


def parse_numbers(draft: Draft, name: str, mark: str) -> tuple[Floats, Floats]:
    """The numbers, NaN where empty or refused, and what each cell's own sign says to divide by: 1, 100 or 10,000."""
    cells = draft.cells[name]
    if cells.dtype.kind == "f" or mark == ".":
        try:
            given = pa.array(cells, from_pandas=True)
            given = given if cells.dtype.kind == "f" else pc.if_else(pc.equal(given, ""), None, given)
            values = given.cast(pa.float64()).to_numpy(zero_copy_only=False)
            draft.refuse(np.isinf(values), name, "is not a finite number")
            return np.where(np.isinf(values), np.nan, values), np.ones(1)
        except pa.ArrowInvalid:
            pass
    codes, distinct = pd.factorize(cells)
    text = (
        pd.Series(distinct)
        .str.replace("^[\u2212\u2013]", "-", regex=True)
        .str.replace(r"^\((.*)\)$", r"-\1", regex=True)
    )
    text = text.str.replace(r"^([\d.,]+)-$", r"-\1", regex=True)
    draft.currencies |= {
        _SYMBOLS.get(sign, sign)
        for sign in text[text.str.contains(_CURRENCY.replace("(", "(?:", 1))].str.extract(_CURRENCY)[0]
    }
    divisor = np.select([text.str.endswith("%"), text.str.contains(r"(?i)bps?$")], [100.0, 10_000.0], 1.0)
    text = text.str.replace(rf"{_SPACES}*(?:{_CURRENCY}|(?i:%|bps?)$){_SPACES}*", "", regex=True)
    group, point = rf"(?:{_SPACES}|{re.escape('.' if mark == ',' else ',')})", re.escape(mark)
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{2,3}})*{group}\d{{3}})"
    valid = text.str.fullmatch(rf"[-+]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d{{1,2}})?").to_numpy()
    values = np.full(len(text), np.nan)
    values[valid] = (
        text[valid].str.replace(group, "", regex=True).str.replace(",", ".").astype(object).astype(np.float64)
    )
    reason = "is not a number" + " with a decimal comma, as the file's others are" * (mark == ",")
    draft.refuse((~valid & ~is_missing(pd.Series(distinct)))[codes], name, reason)
    return values[codes], divisor[codes]


def divided(values: Floats, divisor: Floats | float) -> Floats:
    """Division by a power of ten that gives the very number a file of fractions would: 5.13% is 0.0513."""
    if np.all(divisor == 1):
        return values
    distinct, place = np.unique(values / divisor, return_inverse=True)
    return np.array([float(f"{value:.15g}") for value in distinct])[place]
