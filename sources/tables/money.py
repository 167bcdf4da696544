"""Currencies and multiples as people write them: EUR, £, GBp, USD m, EUR'000."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

# Of ISO 4217, those that credit is likely to be booked in.
_CODES = """
    AED ARS AUD BDT BGN BHD BRL BWP CAD CHF CLP CNH CNY COP CRC CZK DKK DOP DZD EGP EUR GBP GEL GHS HKD HRK HUF IDR ILS
    INR ISK JMD JOD JPY KES KRW KWD KZT LKR MAD MUR MXN MYR NGN NOK NZD OMR PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD
    THB TND TRY TWD TZS UAH UGX USD UYU VND XAF XDR XOF ZAR ZMW
"""
# The rest of it, with the withdrawn codes that histories of exchange rates still have. Many are also words.
_OTHER_CODES = """
    AFN ALL AMD ANG AOA ATS AWG AZN BAM BBD BEF BIF BMD BND BOB BOV BSD BTN BYN BYR BZD CDF CHE CHW CLF COU CUC CUP CVE
    CYP DEM DJF EEK ERN ESP ETB FIM FJD FKP FRF GIP GMD GNF GRD GTQ GYD HNL HTG IEP IQD IRR ITL KGS KHR KMF KPW KYD LAK
    LBP LRD LSL LTL LUF LVL LYD MDL MGA MKD MMK MNT MOP MRO MRU MTL MVR MWK MXV MZN NAD NIO NLG NPR PAB PGK PTE PYG ROL
    RWF SBD SCR SDG SHP SIT SKK SLE SLL SOS SRD SSP STN SVC SYP SZL TJS TMT TOP TRL TTD UYI UYW UZS VED VEF VES VUV WST
    XAG XAU XCD XCG XPD XPF XPT YER ZMK ZWG ZWL
"""
_ALL_CODES = frozenset(_CODES.split() + _OTHER_CODES.split())
_WIDELY_USED = "$ ¥ AUD BRL CAD CHF CNH CNY CZK DKK EUR GBP HKD HUF ILS INR JPY KRW MXN NOK NZD PLN SEK SGD USD ZAR"
_CODE_OF_NAME = {code: code for code in _CODES.split()} | {
    "US$": "USD",
    "US DOLLAR": "USD",
    "€": "EUR",
    "EURO": "EUR",
    "EUROS": "EUR",
    "£": "GBP",
    "STERLING": "GBP",
    "YEN": "JPY",
    "RMB": "CNY",
    "₹": "INR",
    "₩": "KRW",
    "ZŁ": "PLN",
    "KČ": "CZK",
    "R$": "BRL",
    "HK$": "HKD",
    "$": "$",
    "¥": "¥",
}
WIDELY_USED = frozenset(_WIDELY_USED.split())
"""These are taken for currencies wherever they stand. Another code, such as MAD or PEN, may be a branch or a word."""
_NAMES = "|".join(map(re.escape, _CODE_OF_NAME))
# A sign that several currencies share. The first is meant if nothing else in the file says which.
_CODES_OF_SIGN = {"$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN", "TWD"), "¥": ("JPY", "CNY", "CNH")}
# Some exchanges quote in hundredths. Only the case tells GBp from GBP.
_CODE_OF_HUNDREDTH = {"GBp": "GBP", "GBX": "GBP", "GBx": "GBP", "p": "GBP", "ZAc": "ZAR", "ZAC": "ZAR", "ILA": "ILS"}
_MULTIPLES = {
    1e3: r"k|t|'?000'?s?|thousands?|tsd\.?",
    1e6: r"m|mm|mn|mln|mio\.?|millions?",
    1e9: r"bn|bln|mrd\.?|billions?",
}
_SHORTEST_LONE_MULTIPLE = 2  # an m with no currency may be months


class Money(NamedTuple):
    """The unit of an amount."""

    currency: str | None
    """Its code, or a sign that several share. None if only a multiple is given."""
    multiple: float = 1.0
    """How much of the currency a 1 stands for: 0.01 for pence."""


@lru_cache(maxsize=4096)
def money_unit(text: str) -> Money | None:
    """The unit that the whole text names, if it is one of money."""
    text = re.sub(r"(?i)^in ", "", unicodedata.normalize("NFKC", text).strip()).removesuffix(".").replace("\u2019", "'")
    if text in _CODE_OF_HUNDREDTH:
        return Money(_CODE_OF_HUNDREDTH[text], 0.01)
    if text.lower() in ("pence", "gbx"):
        return Money("GBP", 0.01)
    if text.upper() in _CODE_OF_NAME:
        return Money(_CODE_OF_NAME[text.upper()])
    for multiple, words in _MULTIPLES.items():
        if len(text) >= _SHORTEST_LONE_MULTIPLE and re.fullmatch(words, text, re.IGNORECASE):
            return Money(None, multiple)
        for pattern in (rf"(?P<name>.+?) ?(?:in )?(?:{words})", rf"(?:{words}) ?(?:of )?(?P<name>{_NAMES})"):
            found = re.fullmatch(pattern, text, re.IGNORECASE)
            if found and found["name"].upper() in _CODE_OF_NAME:
                return Money(_CODE_OF_NAME[found["name"].upper()], multiple)
    return None


def currency_code(text: str) -> str | None:
    """The ISO code of a text that is known to name a currency, such as eur, € or $. None if it names none."""
    unit = money_unit(text)
    if unit and unit.currency:
        return min(distinct_currencies({unit.currency}))
    return text.upper() if text.upper() in _ALL_CODES else None


def distinct_currencies(found: set[str]) -> set[str]:
    """The codes, with a shared sign counted as the code beside it that it may stand for."""
    codes = found - set(_CODES_OF_SIGN)
    for sign in found - codes:
        if codes.isdisjoint(_CODES_OF_SIGN[sign]):
            codes.add(_CODES_OF_SIGN[sign][0])
    return codes
