"""A test's outcome."""

from typing import NamedTuple


class Verdict(NamedTuple):
    statistic: float
    p_value: float


def traffic_light(p_value: float) -> str:
    """Amber if the test rejects at 95%, and red at 99.9%."""
    return "red" if p_value < 0.001 else "amber" if p_value < 0.05 else "green"
