"""Percent and basis points into fractions, and the doubts about a column that gives no unit."""

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...kinds import Field
from ...models.arrays import Floats
from ..options import UNITS, ReadOptions
from .draft import Draft
from .numbers import Numbers

_RATE_COLUMNS = ("coupon", "rate", "spread")
_RATE_INDICATORS = ("cds_spread", "delinquency", "charge_off")
# As a fraction, a typical interest rate or spread above this is more likely a percentage.
_HIGHEST_TYPICAL_RATE = 0.35
# If more of a column than this is above 1, the unit is wrong, and not just a few rows.
_MOST_SHARE_ABOVE_ONE = 0.05


class Fractions(NamedTuple):
    """A column's values as fractions, and whether the file or the user gave the unit."""

    values: Floats
    unit_was_given: bool


def divided(values: Floats, divisor: Floats | float) -> Floats:
    """Division by a power of ten that gives the very number a file of fractions would: 5.13% is 0.0513.

    The quotient is rounded to 15 significant digits, all of which a float keeps.
    """
    if np.all(divisor == 1):
        return values
    distinct, places = np.unique(values / divisor, return_inverse=True)
    return np.array([float(f"{value:.15g}") for value in distinct])[places]


def in_fractions(numbers: Numbers, name: str, draft: Draft, options: ReadOptions) -> Fractions:
    """The column ``name`` as fractions. A cell's own sign gives its unit; else --unit does; else the heading."""
    unit = options.units.get(name) or options.units.get("") or draft.units.get(name)
    if unit == "counts" and name != "probability":
        raise InputError("--unit counts is for matrices")
    column_divisor = UNITS[unit or "fraction"]
    has_sign = numbers.divisors != 1
    if has_sign.any():
        draft.notes.append(f"{name} has percent or basis point signs")
        if not unit:
            draft.refuse(~has_sign & (abs(numbers.values) > 0), name, "has no % sign, though others in its column do")
        draft.units[name] = "fraction"
        divisors = np.where(has_sign, numbers.divisors, column_divisor)
        return Fractions(divided(numbers.values, divisors), unit_was_given=True)
    if unit:
        draft.notes.append(f"{name} is in {unit}")
        if name == "probability":  # so that the matrix's rules do not divide again
            draft.units[name] = "counts" if unit == "counts" else "fraction"
    return Fractions(divided(numbers.values, column_divisor), unit_was_given=unit is not None)


def unit_advice(name: str) -> str:
    """The sentence that closes a fault about a value too high to be a fraction."""
    return f". If the column is in percent or basis points, give --unit {name}=percent or {name}=bp"


def check_typical_rate(values: Floats, field: Field, draft: Draft) -> None:
    """Refuse rates with no unit that would be allowed as fractions, but are mostly too high to be believed."""
    name = field.name
    if draft.kind.name == "indicators":
        is_rate = draft.cells["indicator"].isin(_RATE_INDICATORS).to_numpy()
    else:
        is_rate = np.full(len(values), name in _RATE_COLUMNS)
    rates = values[is_rate & np.isfinite(values) & (values != 0)]
    if not len(rates) or np.median(rates) <= _HIGHEST_TYPICAL_RATE:
        return
    if field.high and (rates > field.high).any():  # those rows are refused one by one, with the same advice
        return
    first = np.argmax(is_rate & (values > _HIGHEST_TYPICAL_RATE))
    raise InputError(
        f"row {draft.cells.index[first]}, column {draft.heading(name)}: {values[first]:g} may be a "
        f"percentage, basis points or a fraction. Give --unit {name}=percent, {name}=bp or {name}=fraction"
    )


def check_few_above_one(values: Floats, field: Field, draft: Draft) -> None:
    """Refuse a column with no unit in which --skip-bad would drop the large percentages, and misread the small."""
    positive = values[values > 0]
    if field.high and len(positive) and (positive > 1).mean() > _MOST_SHARE_ABOVE_ONE:
        raise InputError(f"column {draft.heading(field.name)} has many values above 1{unit_advice(field.name)}")
