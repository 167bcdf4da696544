"""What a file's name says of its table."""

import re
from pathlib import Path

from .kinds import KINDS

_KIND_OF_WORD = {
    **{kind: kind for kind in KINDS},
    **{kind.removesuffix("s"): kind for kind in KINDS if kind != "repayments"},
    "exchange_rates": "fx_rates",
    "eurofxref": "fx_rates",
    "matrix": "matrices",
    "loans": "exposures",
}
_EXTENSIONS = re.compile(r"(\.(csv|tsv|txt|json|xlsx?|parquet|gz))+$", re.IGNORECASE)
_DATE = re.compile(r"(?<!\d)((?:19|20)\d\d)[-_.]?(0[1-9]|1[0-2])[-_.]?(0[1-9]|[12]\d|3[01])(?!\d)")
_STOOQ_NAME = re.compile(r"(?:^|_)([a-z0-9-]+)_us_d$")  # aapl_us_d
_TICKER = re.compile(r"[A-Z]{1,6}([.-][A-Z]{1,2})?")  # AAPL or BRK.B


def kind_in_name(file: str) -> str | None:
    """The kind that a file's name gives, if any.

    In "rating_matrix" or "obligor_ratings" the last word says what the file is. Of two that end together, the longer
    wins.
    """
    words = _between_underscores(Path(file).name)
    found = [word for word in _KIND_OF_WORD if f"_{word}_" in words]
    found = [word for word in found if _KIND_OF_WORD[word] != "scenarios"] or found  # as in curves_base_scenario
    last = max(found, key=lambda word: (words.rindex(word) + len(word), len(word)), default=None)
    kind = None if last is None else _KIND_OF_WORD[last]
    says_tape = ("_tape_" in words or "_loantape_" in words) and not re.search("tape_.*exposure", words)
    return "tape" if says_tape and kind in (None, "exposures") else kind


def date_in_name(file: str) -> str | None:
    """The one date that a file's name has, year first, as in tape_2025-12-31.csv or tape20251231.csv."""
    found = {"-".join(parts) for parts in _DATE.findall(Path(file).name)}
    return found.pop() if len(found) == 1 else None


def _between_underscores(name: str) -> str:
    """Each word in lower case with an underscore on either side: defaultRates 2020.csv is _default_rates_csv_."""
    parted_at_capitals = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name)
    words = re.sub(r"[^a-z]+", "_", parted_at_capitals.lower())
    return f"_{words}_"


def ticker_in_name(file: str) -> str | None:
    """The ticker in the name of a Stooq download; or else the name's word in capitals, if it has only one."""
    stem = _EXTENSIONS.sub("", Path(file).name)
    stooq = _STOOQ_NAME.search(stem)
    if stooq:
        return stooq[1].upper()
    tickers = [word for word in re.split(r"[_ ]", stem) if _TICKER.fullmatch(word)]
    return tickers[0] if len(tickers) == 1 else None
