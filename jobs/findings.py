"""What a step, a check or the inbox has to tell the operator. A run stores them in v_findings."""

from typing import Literal, NamedTuple


class Finding(NamedTuple):
    """One remark on a run."""

    severity: Literal["note", "warning", "breach"]
    name: str
    """The check's name, by which the setting checks.block can stop publication."""
    detail: str
