"""Tables of exchange rates: which currency is the base, and which way round the rates are."""

import re
from typing import NamedTuple

import pandas as pd

from .clues import Clues
from .draft import Draft
from .money import currency_code

_UNITS = r"(?:units?|ccy|fcy?|currency|foreign(?: currency)?)"
_RATE = r"(?:(?:fx|exchange|spot|mid|closing) )?(?:rate|fx)"
# Over a heading in lower case with single spaces.
_PER_BASE = re.compile(
    rf"(?:(?:{_UNITS}|{_RATE}) )*(?:per|/) ?(?:1 |one )?(?P<base>[a-z]{{3,4}})|1 (?P<one>[a-z]{{3}}) ?="
)
_IN_BASE = re.compile(
    rf"(?P<base>[a-z]{{3,4}}) ?(?:per|/) ?(?:1 |one )?{_UNITS}|(?:{_RATE}|value) (?:to|in) (?P<one>[a-z]{{3}})"
)
_ECB_COLUMNS = ("USD", "JPY", "CZK", "DKK", "GBP", "HUF")
_EURO = "EUR"


class Quotation(NamedTuple):
    """What a heading such as "Units per EUR" says."""

    base: str
    is_inverse: bool
    """The column has units of the base for one of the currency."""


def quotation_in(heading: str) -> Quotation | None:
    """None if the heading names no base."""
    text = " ".join(re.sub(r"[_()\[\]]", " ", heading.lower()).split())
    for pattern, is_inverse in ((_PER_BASE, False), (_IN_BASE, True)):
        found = pattern.fullmatch(text)
        base = currency_code(found["base"] or found["one"]) if found else None
        if base:
            return Quotation(base, is_inverse)
    return None


def base_of_columns(headings: list[str]) -> str | None:
    """The euro, for the ECB's table, which has a column for each other currency and never names it."""
    in_order = tuple(heading for heading in headings if heading in _ECB_COLUMNS)
    return _EURO if in_order == _ECB_COLUMNS and _EURO not in headings else None


def checked_rates(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    """Rates as units of currency for one of the base. The base's own row, which must be 1, is not stored."""
    quotation = quotation_in(draft.heading("rate"))
    if quotation and quotation.is_inverse:
        rows["rate"] = 1 / rows["rate"].where(~draft.bad)
        draft.notes.append(f"{draft.heading('rate')} is turned round, to units for one {quotation.base}")
    is_base = (rows["base"] == rows["currency"]).to_numpy()
    draft.refuse(is_base & (rows["rate"] != 1) & ~draft.bad, "rate", "is the base's own rate, and must be 1")
    kept = ~is_base | draft.bad
    draft.keep(kept)
    return rows[kept]
