"""The symbols of S&P, Fitch, Moody's and DBRS, translated to S&P's."""

import re
from functools import lru_cache

DEFAULT = "D"
WITHDRAWN = "NR"
NOTCHES = (
    "AAA", "AA+", "AA", "AA-", "A+", "A", "A-", "BBB+", "BBB", "BBB-", "BB+", "BB", "BB-", "B+", "B", "B-",
    "CCC+", "CCC", "CCC-", "CC", "C",
)  # fmt: skip


def _spellings() -> dict[str, str]:
    """Every known symbol, in upper case and without spaces."""
    known = {notch: notch for notch in NOTCHES}
    for moodys, letters in {"AA": "AA", "A": "A", "BAA": "BBB", "BA": "BB", "B": "B", "CAA": "CCC"}.items():
        known[moodys] = letters
        known |= {f"{moodys}{number}": letters + sign for number, sign in enumerate(("+", "", "-"), 1)}
        for word, sign in (("HIGH", "+"), ("LOW", "-")):
            known |= dict.fromkeys((f"{letters}({word})", letters + word, letters + word[0]), letters + sign)
    known |= {f"{letters}({word})": letters for letters in ("CC", "C") for word in ("HIGH", "LOW")}
    known |= {"CA": "CC", "CA-C": "CC", "CC/C": "CC"}
    known |= dict.fromkeys(("CCC/C", "CCC-C", "CCCTOC", "CAA-C", "CAA.C", "CAA/C", "CAA_C"), "CCC")
    known |= dict.fromkeys(("D", "DD", "DDD", "SD", "RD", "LD", "DEF", "DEFAULT", "DEFAULTED", "INDEFAULT"), DEFAULT)
    known |= dict.fromkeys(("SELECTIVEDEFAULT", "RESTRICTEDDEFAULT", "LIMITEDDEFAULT", "D/SD", "SD/D"), DEFAULT)
    known |= dict.fromkeys(("NR", "N.R.", "N/R", "WR", "WD", "NOTRATED", "UNRATED", "PAIDOFF", "PIF"), WITHDRAWN)
    known |= dict.fromkeys(("WITHDRAWN", "WITHDRAWN(OTHER)", "RATINGWITHDRAWN", "WITHDRAWAL", "PAIDINFULL"), WITHDRAWN)
    known |= dict.fromkeys(("DISCONTINUED", "DISC", "DISC.-W/DRWN", "DISC.-REPAID", "DISCONTINUED-REPAID"), WITHDRAWN)
    return known


_SPELLINGS = _spellings()
_VIEW = (
    r"(?:(?:RATING|CREDIT|ON)?WATCH|OUTLOOK|UNDERREVIEW|REVIEWFOR|CW|RUR|RW[NPE]|UR|UCO|STABLE|STA|POSITIVE|POS|NEGATIVE"
    r"|NEG|DEVELOPING|DEV|EVOLVING|UPGRADE|DOWNGRADE|UNSOLICITED|PRELIM|EXP|SF|HYB|PI|[-:.])+"
)
# What may follow a symbol without changing it: an outlook, a watch mark, or a note on how the rating was made.
_SUFFIX = re.compile(rf"(?:\((?:{_VIEW}|U|P|CR)?\)|[/,;]?\*[-+]?|[/,;.]?(?![-:]){_VIEW}|-PD|[UE])")


@lru_cache(maxsize=4096)
def standard_symbol(symbol: str) -> str | None:
    """S&P's notch for an agency's symbol, "D" for any default, "NR" for any withdrawal, or None if unknown."""
    text = re.sub("[\u2010-\u2015\u2212]", "-", re.sub(r"\s+", "", symbol)).upper().removeprefix("(P)")
    if text.endswith("/LD") and standard_symbol(text[:-3]):  # Moody's mark of a limited default
        return DEFAULT
    for cut in range(min(len(text), 24), 0, -1):  # the longest symbol that leaves only suffixes
        if text[:cut] in _SPELLINGS and _only_suffixes(text[cut:], 4):
            return _SPELLINGS[text[:cut]]
    return None


def _only_suffixes(text: str, most: int) -> bool:
    if not text or not most or len(text) > 48:
        return not text
    return any(
        _SUFFIX.fullmatch(text[:cut]) and _only_suffixes(text[cut:], most - 1) for cut in range(len(text), 0, -1)
    )


def standard_agency(name: str) -> str:
    """One name for each agency, so that two spellings never count as two views."""
    plain = re.sub(r"[^a-z0-9]", "", name.lower())
    for agency, pattern in {
        "sp": "(sp|snp|sandp)(global.*|ratings.*)?|standard(and)?poor.*",
        "moodys": "moody.*",
    }.items():
        if re.fullmatch(pattern, plain):
            return agency
    return next((agency for agency in ("fitch", "dbrs", "eganjones") if agency in plain), plain or name)
