"""What a user can say about a file when the file does not say it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..errors import InputError

UNITS = {"fraction": 1, "percent": 100, "bp": 10_000, "counts": 0}
RATES = ("zero", "par", "continuous", "yield")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    columns: Mapping[str, str] = field(default_factory=dict)
    """--map: our column's name to the file's."""
    values: Mapping[str, str] = field(default_factory=dict)
    """--value: one value for a column that the file lacks."""
    where: Mapping[str, str] = field(default_factory=dict)
    """--where: keep the rows whose cell in the file's column is this, or one of these parted by |."""
    units: Mapping[str, str] = field(default_factory=dict)
    """--unit: fraction, percent, bp or counts, by our column's name; the key "" stands for every rate."""
    sheet: str | None = None
    date_format: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    rates: str | None = None
    """Curves: zero, par or continuous. Spreads: yield."""
    rescale: bool = False
    skip_bad: bool = False

    def __post_init__(self) -> None:
        for option, given, allowed in (
            *(("--unit", unit, tuple(UNITS)) for unit in self.units.values()),
            ("--rates", self.rates, RATES),
            ("--decimal", self.decimal, (".", ",")),
        ):
            if given is not None and given not in allowed:
                raise InputError(f"{option} is {given!r}; it must be one of {' '.join(allowed)}")
