"""What a heading means if it is the id of one of FRED's or the Fed's series. Their downloads do not say."""

import re
from typing import NamedTuple

from .headers import without_unit

# The ICE BofA spreads. The same id with EY at its end is the effective yield.
_GRADE_OF_SPREAD_SERIES = {
    "BAMLC0A1CAAA": "AAA",
    "BAMLC0A2CAA": "AA",
    "BAMLC0A3CA": "A",
    "BAMLC0A4CBBB": "BBB",
    "BAMLH0A1HYBB": "BB",
    "BAMLH0A2HYB": "B",
    "BAMLH0A3HYC": "CCC",
}


class KnownSeries(NamedTuple):
    """Where a published series belongs among our kinds."""

    kind: str
    name: str
    """The indicator, the rating or the tenor."""
    rates: str | None = None
    """What kind of rate it is, as ``--rates`` would say."""


def known_series(heading: str) -> KnownSeries | None:
    """The series that a heading names, if it is a known one. All of these are in percent."""
    series_id = without_unit(heading).strip().upper()
    if re.fullmatch(r"D?GS\d+(MO)?|SVENPY\d+", series_id):
        return KnownSeries("curves", series_id, "par")
    if re.fullmatch(r"SVENY\d+", series_id):
        return KnownSeries("curves", series_id, "continuous")
    grade = _GRADE_OF_SPREAD_SERIES.get(series_id.removesuffix("EY"))
    if grade:
        return KnownSeries("spreads", grade, "yield" if series_id.endswith("EY") else None)
    if series_id in ("DRALACBS", "DRALACBN"):
        return KnownSeries("indicators", "delinquency")
    if series_id in ("CORALACBS", "CORALACBN"):
        return KnownSeries("indicators", "charge_off")
    return None
