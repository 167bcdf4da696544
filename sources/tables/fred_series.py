"""What FRED's series are. Its downloads do not say."""

import re
from typing import NamedTuple

from .headers import without_unit

SPREAD_SERIES = {
    "BAMLC0A1CAAA": "AAA",
    "BAMLC0A2CAA": "AA",
    "BAMLC0A3CA": "A",
    "BAMLC0A4CBBB": "BBB",
    "BAMLH0A1HYBB": "BB",
    "BAMLH0A2HYB": "B",
    "BAMLH0A3HYC": "CCC",
}


class Series(NamedTuple):
    kind: str
    name: str
    """The indicator, the rating or the tenor."""
    rates: str | None = None


def known_series(heading: str) -> Series | None:
    """All of these are in percent."""
    series = without_unit(heading).strip().upper()
    if re.fullmatch(r"D?GS\d+(MO)?|SVENPY\d+", series):
        return Series("curves", series, "par")
    if re.fullmatch(r"SVENY\d+", series):
        return Series("curves", series, "continuous")
    if series.removesuffix("EY") in SPREAD_SERIES:
        return Series("spreads", SPREAD_SERIES[series.removesuffix("EY")], "yield" if series.endswith("EY") else None)
    if re.fullmatch(r"(DR|COR)ALACB[SN]", series):
        return Series("indicators", "delinquency" if series.startswith("DR") else "charge_off")
    return None
