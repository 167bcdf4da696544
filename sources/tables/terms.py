"""A loan's terms as banks write them: its seniority, its frequency, and a maturity that is none."""

import re

from .headers import plain

_COUPONS_A_YEAR = {
    "annual": "1",
    "annually": "1",
    "yearly": "1",
    "semiannual": "2",
    "semiannually": "2",
    "halfyearly": "2",
    "quarterly": "4",
    "monthly": "12",
    **{"a": "1", "y": "1", "1y": "1", "12m": "1"},
    **{"s": "2", "sa": "2", "6m": "2", "semi": "2", "biannual": "2"},
    **{"q": "4", "3m": "4", "m": "12", "1m": "12"},
}
_SENIOR = "(senior|sr|snr|sen)"
_SUBORDINATED = "(sub|subord|subordinate|subordinated)"
_FIRST_LIEN = "((1st|first)lien|1l)"
# Over plain text. The last spelling may be Markit's. A second lien and a mezzanine loan fit no class, and are refused.
_SENIORITIES = {
    "senior secured": rf"{_SENIOR}?(sec|secd|secured){_FIRST_LIEN}?|{_FIRST_LIEN}{_SENIOR}?(secured)?|secdom",
    "senior unsecured": rf"{_SENIOR}?(uns|unsec|unsecd|unsecured)|unsecured{_SENIOR}|{_SENIOR}preferred|snrfor",
    "senior subordinated": rf"{_SENIOR}{_SUBORDINATED}",
    "subordinated": rf"{_SUBORDINATED}(unsecured)?|(lower)?tier2|l?t2|sublt2",
    "junior subordinated": rf"(junior|jr|jnr){_SUBORDINATED}|jrsubut2",
}
_INSTRUMENT = re.compile(r"(term)?(debt|notes?|bonds?|loans?)$")
_OPEN_ENDED = re.compile(
    r"(?i).*(?<!\d)(9999|2999|4712)(?!\d).*|(9999|2999)\d{4}|2958465"  # the last is 9999-12-31 in Excel's day numbers
    r"|overdraft|(on |repayable on )?(demand|call)|perp(etual)?|evergreen|revolving|open([ -]?ended)?"
    r"|undated|no maturity|until further notice|ufn|b\.?a\.?w\.?|unbefristet"
)
_FIRST_YEARS = "(?:0001|1753|1800|1899|1900|1901)"
# What a system writes for no date: zeros, or the first day of its calendar.
_NULL_DATE = re.compile(
    rf"[0:./ -]*0|(?:{_FIRST_YEARS}(?:[-/.]\d|\d{{4}}$)|\w+[-/. ]\w+[-/., ]+{_FIRST_YEARS}\b"
    r"|1970-?01-?01|0?1[-/.](?:0?1|Jan)[-/.]1970).*"
)


def coupons_a_year(text: str) -> str:
    """The number for a word such as quarterly; any other text as it is."""
    return _COUPONS_A_YEAR.get(plain(text), text)


def seniority(text: str) -> str:
    """Our name for a seniority such as Sr Unsecured or 1st lien; any other text as it is."""
    words = _INSTRUMENT.sub("", plain(text))
    return next((name for name, pattern in _SENIORITIES.items() if re.fullmatch(pattern, words)), text)


def is_open_ended(text: str) -> bool:
    """Whether a maturity says that there is none, by a word or by a date that stands for never or for nothing."""
    return bool(_OPEN_ENDED.fullmatch(text) or _NULL_DATE.fullmatch(text))
