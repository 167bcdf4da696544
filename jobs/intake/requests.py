"""What an import is asked to read."""

from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

import pandas as pd

from ...errors import InputError
from ...kinds import Field, Kind
from ...seeds.published import GRADES, MATRIX
from ...sources import NamedBytes, ReadOptions, Source, fault_lines, read_source

PUBLISHED_MATRIX = "published: CreditMetrics Technical Document (J.P. Morgan 1997)"
_SECTOR_TABLE = Kind(
    "sector table",
    "The sector of each industry code",
    (Field("code", "text", "A code, or its first digits", key=True), Field("sector", "text", "Its sector")),
)


class Request(NamedTuple):
    """One source, and what the user has said about it."""

    source: Source
    kind: str | None
    """None lets its name or its headings tell."""
    options: ReadOptions
    mapping: str | None = None
    """The saved mapping that the kind and the options come from, if any."""
    saved_units: Mapping[str, str] = MappingProxyType({})
    """The units that it gives and the user has not."""
    saved_headings: frozenset[str] = frozenset()
    """Those of the file that it was saved from."""


def published_matrix() -> Request:
    """CreditMetrics' one-year matrix, as the TTC matrix of a user who has none."""
    table = pd.DataFrame.from_dict(MATRIX, orient="index", columns=[*GRADES, "D"])
    return Request(NamedBytes(PUBLISHED_MATRIX, table.to_csv(index_label="from").encode()), "matrices", ReadOptions())


def sector_table(path: Path) -> dict[str, str]:
    """From a file with the columns code and sector."""
    reading = read_source(path, _SECTOR_TABLE, ReadOptions())
    rows = reading.rows.drop_duplicates()
    faults = reading.faults + reading.faults_at(rows[rows["code"].duplicated()], "code", "is given two sectors")
    if faults:
        raise InputError("\n".join(fault_lines(faults)))
    return dict(zip(rows["code"], rows["sector"], strict=True))
