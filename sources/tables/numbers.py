"""Numbers as people write them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...models.arrays import Floats
from ..options import Flag, Unsettled
from .draft import Draft

_MISSING = ("", ".", "-", "--", "\u2013", "\u2014", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd")
_CURRENCY = r"(?:[$€£¥]|\b(?:USD|EUR|GBP|CHF|JPY)\b)"
_CURRENCY_OF_SIGN = {"€": "EUR", "£": "GBP"}  # the others are shared by several currencies
_SPACES = "[ '\u00a0\u2009\u202f\u2019]"  # and apostrophes, which also part thousands
NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
"""For str.translate: the full-width digits, letters and signs of East Asian exports, as ASCII's."""
_OTHER_MARK = {".": ",", ",": "."}


class Numbers(NamedTuple):
    """A column's numbers as they are written, before any unit is applied."""

    values: Floats
    """NaN where a cell is empty or was refused."""
    divisors: Floats
    """What each cell's own sign says to divide by: 100 for %, 10,000 for bp, else 1. A single 1 may stand for all."""


def is_missing(cells: pd.Series) -> np.ndarray:
    """Which cells are empty, or hold a word for no value, such as n/a."""
    if cells.dtype.kind == "f":
        return cells.isna().to_numpy()
    return cells.fillna("").str.lower().isin(_MISSING).to_numpy()


def decimal_mark(columns: Iterable[tuple[str, pd.Series]], separator: str) -> str:
    """The one decimal mark of a whole file, by the vote of the numbers that can be read only one way.

    ``columns`` gives each column's heading and cells. Where no number shows the mark, only a CSV with commas can be
    trusted to have full stops.
    """
    texts = [(heading, cells) for heading, cells in columns if cells.dtype.kind != "f"]
    if separator != ";" and not any(cells.str.contains(",", regex=False).any() for _, cells in texts):
        return "."
    votes_for_comma = sum(cells.str.contains(_proof_of_mark(",")).sum() for _, cells in texts)
    votes_for_point = sum(cells.str.contains(_proof_of_mark(".")).sum() for _, cells in texts)
    if votes_for_comma or votes_for_point or separator == ",":
        return "," if votes_for_comma > votes_for_point else "."
    for heading, cells in texts:
        doubtful = cells[cells.str.contains(r"\d[.,]\d")]
        if len(doubtful):
            raise Unsettled(
                f"row {doubtful.index[0]}, column {heading}: {doubtful.iloc[0]!r} may have a decimal mark or a "
                "thousands separator, and no other number shows which. Give --decimal , or --decimal .",
                [Flag("decimal", "," if separator == ";" else ".")],
            )
    return "."


def _proof_of_mark(mark: str) -> str:
    """A pattern that a number has only if ``mark`` is its decimal mark. The examples are for a comma."""
    other = re.escape(_OTHER_MARK[mark])
    mark = re.escape(mark)
    proofs = [
        rf"{mark}(?:\d{{1,2}}|\d{{4,}})(?:[^\d.,]|$)",  # 1,25: the digits after it are not three
        rf"(?:^|[^\d.,])0?{mark}\d",  # 0,125: nothing or a zero before it
        rf"\d{{4}}{mark}\d",  # 1000,125: four digits before it
        rf"{other}\d{{3}}[.,]\d",  # 1.000,125 or 1.000.000: the other mark parts thousands
    ]
    return rf"^[^{mark}]*(?:{'|'.join(proofs)})"


def parse_numbers(draft: Draft, name: str, mark: str) -> Numbers:
    """One of the draft's columns as numbers, with ``mark`` as the decimal mark. A cell that is no number is refused."""
    cells = draft.cells[name]
    if cells.dtype.kind == "f" or mark == ".":
        values = _bare_numbers(cells)
        if values is not None:
            is_infinite = np.isinf(values)
            draft.refuse(is_infinite, name, "is not a finite number")
            return Numbers(np.where(is_infinite, np.nan, values), divisors=np.ones(1))
    codes, distinct = pd.factorize(cells)  # each distinct text is read once
    texts = pd.Series(distinct)
    draft.currencies |= _currencies(texts)
    values, divisors = _formatted_numbers(texts, mark)
    is_wrong = np.isnan(values) & ~is_missing(texts)
    reason = "is not a number with a decimal comma, as the file's others are" if mark == "," else "is not a number"
    draft.refuse(is_wrong[codes], name, reason)
    return Numbers(values[codes], divisors[codes])


def lenient_numbers(cells: pd.Series, mark: str) -> Floats:
    """The cells as numbers, with NaN for any that is none. 5% is 0.05."""
    values = _bare_numbers(cells) if cells.dtype.kind == "f" or mark == "." else None
    if values is not None:
        return np.where(np.isinf(values), np.nan, values)
    codes, distinct = pd.factorize(cells)
    values, divisors = _formatted_numbers(pd.Series(distinct), mark)
    return (values / divisors)[codes]


def _bare_numbers(cells: pd.Series) -> Floats | None:
    """The quick way, for a column of nothing but numbers such as -1234.5 and empty cells. None for any other."""
    try:
        array = pa.array(cells, from_pandas=True)
        if cells.dtype.kind != "f":
            array = pc.if_else(pc.equal(array, ""), None, array)
        return array.cast(pa.float64()).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:
        return None


def _formatted_numbers(texts: pd.Series, mark: str) -> Numbers:
    """Numbers such as (1.234,50 €) or 25 bp."""
    text = _with_leading_minus(texts if texts.str.isascii().all() else texts.str.translate(NARROW))
    divisors = np.select([text.str.endswith("%"), text.str.contains(r"(?i)bps?$")], [100.0, 10_000.0], default=1.0)
    text = text.str.replace(rf"{_SPACES}*(?:{_CURRENCY}|(?i:%|bps?)$){_SPACES}*", "", regex=True)

    thousands = rf"(?:{_SPACES}|{re.escape(_OTHER_MARK[mark])})"
    is_number = text.str.fullmatch(_number_pattern(thousands, re.escape(mark))).to_numpy()
    bare = text[is_number].str.replace(thousands, "", regex=True).str.replace(",", ".")
    values = np.full(len(text), np.nan)
    values[is_number] = bare.astype(object).astype(np.float64)
    return Numbers(values, divisors)


def _with_leading_minus(text: pd.Series) -> pd.Series:
    """A typeset minus or dash, an accountant's (5) and a trailing 5- all become -5."""
    text = text.str.replace("^[\u2212\u2013]", "-", regex=True)
    text = text.str.replace(r"^\((.*)\)$", r"-\1", regex=True)
    return text.str.replace(r"^([\d.,]+)-$", r"-\1", regex=True)


def _currencies(text: pd.Series) -> set[str]:
    signs = text[text.str.contains(_CURRENCY)].str.extract(f"({_CURRENCY})")[0]
    return {_CURRENCY_OF_SIGN.get(sign, sign) for sign in signs}


def _number_pattern(thousands: str, point: str) -> str:
    grouped = rf"[1-9]\d{{0,2}}(?:{thousands}\d{{2,3}})*{thousands}\d{{3}}"  # 1,234,567, or India's 12,34,567
    whole = rf"(?:\d+|{grouped})"
    exponent = r"(?:[eE][-+]?\d{1,2})"
    return rf"[-+]?(?:{whole}(?:{point}\d*)?|{point}\d+){exponent}?"
