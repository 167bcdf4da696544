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
    known |= dict.fromkeys(("D", "DD", "DDD", "SD", "RD", "LD", "DEF", "DEFAULT", "DEFAULTED"), DEFAULT)
    known |= dict.fromkeys(("NR", "WR", "WD", "NOTRATED", "WITHDRAWN", "WITHDRAWN(OTHER)", "PAIDOFF"), WITHDRAWN)
    return known


_SPELLINGS = _spellings()


@lru_cache(maxsize=4096)
def standard_symbol(symbol: str) -> str | None:
    """S&P's notch for an agency's symbol, "D" for any default, "NR" for any withdrawal, or None if unknown."""
    return _SPELLINGS.get(re.sub(r"\s+", "", symbol).upper())
