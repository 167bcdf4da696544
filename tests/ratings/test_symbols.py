"""Agencies' symbols, and their grades on a scale."""

import pytest

from xtreme import LETTER_SCALE, NOTCH_SCALE, InputError
from xtreme.ratings.symbols import standard_symbol


@pytest.mark.parametrize(
    ("symbols", "meaning"),
    [
        (
            (
                "Baa3|(P)Baa3|BBB-u|BBB- *-|BBB-/*+|BBB (low)|BBB- (Negative)|Baa3 (sf)|BBB-/Watch Neg|bbb\u2212|"
                "BBB-pi|Baa3 ()"
            ),
            "BBB-",
        ),
        ("A1|A+ (Under Review)|A (high)|A+/Stable|AH|A+(EXP)|A+sf", "A+"),
        ("D|SD|RD|DDD|Default|Ca-PD/LD|D (sf)", "D"),
        ("NR|WR|WD|Not rated|Withdrawn|Paid off", "NR"),
        ("CC+|AAAA|Baa4|A-1|P-1|F1+|N/A||BBB/BB|Stable|AA(bra)|BBB--", None),
    ],
)
def test_symbols(symbols, meaning):
    assert {symbol: standard_symbol(symbol) for symbol in symbols.split("|")} == dict.fromkeys(
        symbols.split("|"), meaning
    )


def test_scales():
    assert [LETTER_SCALE.rank(symbol) for symbol in ("Aa2", "Ca", "SD", "WR")] == [1, 6, 7, -1]
    assert NOTCH_SCALE.grades[NOTCH_SCALE.rank("Ba1")] == "BB+"
    with pytest.raises(InputError, match="'XYZ' is not a known symbol"):
        LETTER_SCALE.rank("XYZ")
