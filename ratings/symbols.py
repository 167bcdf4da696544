"""The symbols of S&P, Fitch, Moody's and DBRS, translated to S&P's."""

import re
from functools import lru_cache

DEFAULT = "D"
WITHDRAWN = "NR"

_INVESTMENT_GRADE = ("AAA", "AA+", "AA", "AA-", "A+", "A", "A-", "BBB+", "BBB", "BBB-")
_SPECULATIVE_GRADE = ("BB+", "BB", "BB-", "B+", "B", "B-", "CCC+", "CCC", "CCC-", "CC", "C")
NOTCHES = _INVESTMENT_GRADE + _SPECULATIVE_GRADE
"""S&P's symbols above default, from best to worst."""

# Moody's name for each letter grade that has notches.
_MOODYS_LETTERS = {"AA": "AA", "A": "A", "BAA": "BBB", "BA": "BB", "B": "B", "CAA": "CCC"}
_MOODYS_SIGNS = {"": "", "1": "+", "2": "", "3": "-"}
_DBRS_SIGNS = {"(HIGH)": "+", "HIGH": "+", "H": "+", "(LOW)": "-", "LOW": "-", "L": "-"}

# The spellings that follow no pattern, parted by spaces.
_OTHER_SPELLINGS = {
    "CCC": "CCC/C CCC-C CCCTOC CAA-C CAA.C CAA/C CAA_C CS",
    "CC": "CA CA-C CC/C CC(HIGH) CC(LOW)",
    "C": "C(HIGH) C(LOW)",
    DEFAULT: """
        D DD DDD SD RD LD D/SD SD/D
        DEF DEFAULT DEFAULTED INDEFAULT SELECTIVEDEFAULT RESTRICTEDDEFAULT LIMITEDDEFAULT
    """,
    WITHDRAWN: """
        NR N.R. N/R NOTRATED UNRATED
        WR WD WITHDRAWN WITHDRAWN(OTHER) RATINGWITHDRAWN WITHDRAWAL
        PAIDOFF PIF PAIDINFULL
        DISCONTINUED DISC DISC.-W/DRWN DISC.-REPAID DISCONTINUED-REPAID
    """,
}


def _all_spellings() -> dict[str, str]:
    """S&P's symbol for every known one, in upper case and without spaces."""
    standard = {notch: notch for notch in NOTCHES}
    for moodys_letters, letters in _MOODYS_LETTERS.items():
        for number, sign in _MOODYS_SIGNS.items():
            standard[moodys_letters + number] = letters + sign
        for word, sign in _DBRS_SIGNS.items():
            standard[letters + word] = letters + sign
    for symbol, spellings in _OTHER_SPELLINGS.items():
        for spelling in spellings.split():
            standard[spelling] = symbol
    return standard


_SPELLINGS = _all_spellings()

# What may follow a symbol without changing it: an outlook, a watch mark, or a note on how the rating was made.
_WATCH = "(?:RATING|CREDIT|ON)?WATCH|OUTLOOK|UNDERREVIEW|REVIEWFOR|CW|RUR|RW[NPE]|UR|UCO"
_DIRECTION = "STABLE|STA|POSITIVE|POS|NEGATIVE|NEG|DEVELOPING|DEV|EVOLVING|UPGRADE|DOWNGRADE"
_NOTE = "UNSOLICITED|PRELIM|EXP|SF|HYB|PI"
_REMARK = f"(?:{_WATCH}|{_DIRECTION}|{_NOTE}|[-:.])+"
_SUFFIX = re.compile(
    rf"""
      \( (?:{_REMARK}|U|P|CR)? \)    # in brackets: (NEGATIVE), (SF), ()
    | [/,;]? \* [-+]?                # a watch mark: *-, /*+
    | [/,;.]? (?![-:]) {_REMARK}     # bare: /STABLE, PI. A dash at its start would belong to the symbol.
    | -PD                            # Moody's probability of default rating
    | [UE]                           # unsolicited, expected
    """,
    re.VERBOSE,
)
_DASHES = re.compile("[\u2010-\u2015\u2212]")  # those of typesetting, and the minus sign

# These bound the search, which tries every way of cutting the text.
_LONGEST_SYMBOL = 24
_LONGEST_SUFFIXES = 48
_MOST_SUFFIXES = 4


@lru_cache(maxsize=4096)
def standard_symbol(symbol: str) -> str | None:
    """S&P's notch for an agency's symbol, "D" for any default, "NR" for any withdrawal, or None if unknown."""
    text = re.sub(r"\s+", "", symbol)
    text = _DASHES.sub("-", text).upper()
    text = text.removeprefix("(P)")  # provisional
    if text.endswith("/LD") and standard_symbol(text.removesuffix("/LD")):  # Moody's mark of a limited default
        return DEFAULT
    for cut in range(min(len(text), _LONGEST_SYMBOL), 0, -1):  # the longest symbol that leaves only suffixes
        spelling, rest = text[:cut], text[cut:]
        if spelling in _SPELLINGS and _only_suffixes(rest, _MOST_SUFFIXES):
            return _SPELLINGS[spelling]
    return None


def _only_suffixes(text: str, most: int) -> bool:
    """Whether the text can be cut into no more than ``most`` suffixes."""
    if not text:
        return True
    if most == 0 or len(text) > _LONGEST_SUFFIXES:
        return False
    for cut in range(len(text), 0, -1):
        first, rest = text[:cut], text[cut:]
        if _SUFFIX.fullmatch(first) and _only_suffixes(rest, most - 1):
            return True
    return False


AGENCIES = ("sp", "moodys", "fitch", "dbrs", "eganjones")
"""The standard names of those that are known."""


def standard_agency(name: str) -> str:
    """One name for each agency, so that two spellings never count as two views."""
    plain = re.sub(r"[^a-z0-9]", "", name.lower())
    if re.fullmatch("(sp|snp|sandp)(global.*|ratings.*)?|standard(and)?poor.*", plain):
        return "sp"
    if plain.startswith("moody"):
        return "moodys"
    for agency in ("fitch", "dbrs", "eganjones"):
        if agency in plain:
            return agency
    return plain or name  # a name in another script has no plain form
