"""What a step, a check or the inbox has to tell the operator. A run stores them in v_findings."""

from typing import Literal, NamedTuple

import pandas as pd

Severity = Literal["note", "warning", "breach"]
_NAMED_EXPOSURES = 3


class Finding(NamedTuple):
    """One remark on a run."""

    severity: Severity
    name: str
    """The check's name, by which the setting checks.block can stop publication."""
    detail: str


def about_exposures(severity: Severity, name: str, exposures: pd.DataFrame, what: str) -> list[Finding]:
    """A finding that counts these exposures, sums their EAD and names the largest, if there are any."""
    if exposures.empty:
        return []
    largest = ", ".join(exposures.nlargest(_NAMED_EXPOSURES, "ead")["exposure_id"])
    total = f"{exposures['ead'].sum():,.0f}"
    if len(exposures) == 1:
        return [Finding(severity, name, f"Exposure {largest}, of {total}, is {what}")]
    return [Finding(severity, name, f"{len(exposures):,} exposures, of {total}, are {what}. The largest: {largest}")]
