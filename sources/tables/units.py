"""Percent and basis points into fractions, and the doubts about a column that gives no unit."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError
from ...kinds import Field
from ...models.arrays import Floats
from ..options import UNITS, Flag, ReadOptions, Unsettled
from .draft import RISK_FREE, Draft
from .numbers import Numbers
from .titles import unit_in_title

_RATE_COLUMNS = ("coupon", "margin", "effective_rate", "rate", "spread")
_ONLY_RATE_OF_KIND = ("rate", "spread", "default_rate")
_RATE_INDICATORS = ("cds_spread", "delinquency", "charge_off")
# As a fraction, a typical interest rate or spread above this is more likely a percentage.
_HIGHEST_TYPICAL_RATE = 0.35
# If more of a column than this is above 1, the unit is wrong, and not just a few rows.
_MOST_SHARE_ABOVE_ONE = 0.05
_MOST_MISS_OF_ONE = 0.1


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
    """The column ``name`` as fractions.

    A cell's own sign or percent format gives its unit; else --unit does; else the heading; else the title.
    """
    unit = _column_unit(numbers, name, draft, options)
    has_sign = np.broadcast_to(numbers.divisors != 1, numbers.values.shape)
    is_fraction = draft.shown_as_percent.get(name, np.zeros(len(has_sign), dtype=bool))
    is_bare = ~has_sign & ~is_fraction & (abs(numbers.values) > 0)
    divisors: Floats | float = UNITS[unit or "fraction"]
    label = name.strip("_")
    if has_sign.any():
        draft.notes.append(f"{label} has percent or basis point signs")
        if not unit:
            draft.refuse(is_bare, name, "has no % sign, though others in its column do")
        divisors = np.where(has_sign, numbers.divisors, divisors)
    if is_fraction.any():
        draft.notes.append(f"{label} is formatted as percentages, so its cells hold fractions")
        divisors = np.where(is_fraction, 1, divisors)
        if unit in ("percent", "bp") and is_bare.any():
            draft.warnings.append(
                f"column {draft.heading(name)} has cells with and without a percent format. Those without, first in "
                f"row {draft.cells.index[is_bare][0]}, are read as {unit}. Give them all one format"
            )
    cells_give_unit = has_sign.any() or (is_fraction.any() and not is_bare.any())
    if unit and not cells_give_unit:
        draft.notes.append(f"{label} is in {unit}")
    if name == "probability" and (unit or cells_give_unit):  # so that the matrix's rules do not divide again
        draft.units[name] = "counts" if unit == "counts" and not cells_give_unit else "fraction"
    return Fractions(divided(numbers.values, divisors), unit_was_given=bool(unit or cells_give_unit))


def _column_unit(numbers: Numbers, name: str, draft: Draft, options: ReadOptions) -> str | None:
    """The unit of the cells that do not give their own."""
    own = draft.units.get(name)
    if name == RISK_FREE:  # unless its heading differs, it is as the yields beside it are
        return own or options.unit_for("spread") or draft.units.get("spread")
    given = options.unit_for(name)
    if given == "counts" and name != "probability":
        raise InputError("--unit counts is for matrices")
    if {given, own} == {"percent", "bp"} and name not in options.units:
        draft.warnings.append(
            f"{name} is read in {given}, as --unit says of every rate, but its heading says {own}. "
            f"Settle it with --unit {name}={own} or --unit {name}={given}"
        )
    if name == "probability" and not given and _rows_sum_to_one(numbers, draft):
        draft.units.pop(name, None)
        return None
    return given or own or _unit_of_title(numbers, name, draft)


def _rows_sum_to_one(numbers: Numbers, draft: Draft) -> bool:
    """A square matrix's sums say more than its title: one that is saved from a workbook may have lost its signs."""
    if not draft.is_wide or (numbers.divisors != 1).any():
        return False
    sums = pd.Series(numbers.values, draft.cells.index).groupby(level=0).sum()
    return bool(abs(sums[sums > 0].median() - 1) < _MOST_MISS_OF_ONE)


def _unit_of_title(numbers: Numbers, name: str, draft: Draft) -> str | None:
    """A title is about all of a wide table's cells. Of a long one's, it settles only what cannot be fractions."""
    unit = unit_in_title(draft.title)
    if not unit or name in draft.shown_as_percent or (numbers.divisors != 1).any():
        return None
    largest = np.nanmax(numbers.values, initial=0)
    is_too_high = largest > (_HIGHEST_TYPICAL_RATE if name in _RATE_COLUMNS else 1)
    is_only_rate = draft.is_wide or name in _ONLY_RATE_OF_KIND
    if (draft.is_wide and unit == "percent") or (is_only_rate and is_too_high):
        draft.units[name] = unit
        return unit
    if is_only_rate and largest > 0:
        draft.warnings.append(
            f"{name} is read as fractions, but the title says {unit}. "
            f"Settle it with --unit {name}={unit} or --unit {name}=fraction"
        )
    return None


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
    raise Unsettled(
        f"row {draft.cells.index[first]}, column {draft.heading(name)}: {values[first]:g} may be a "
        f"percentage, basis points or a fraction. Give --unit {name}=percent, {name}=bp or {name}=fraction",
        [likely_unit(values, field)],
    )


def likely_unit(values: Floats, field: Field) -> Flag:
    """For a column that is too high to be of fractions: percent, unless it is too high for that too."""
    most_percent = 100 * (_HIGHEST_TYPICAL_RATE if field.name in _RATE_COLUMNS else 1)
    return Flag("unit", f"{field.name}={'bp' if np.nanmedian(values[values > 0]) > most_percent else 'percent'}")


def check_few_above_one(values: Floats, field: Field, draft: Draft) -> None:
    """Refuse a column with no unit in which --skip-bad would drop the large percentages, and misread the small."""
    positive = values[values > 0]
    if field.high and len(positive) and (positive > 1).mean() > _MOST_SHARE_ABOVE_ONE:
        raise InputError(f"column {draft.heading(field.name)} has many values above 1{unit_advice(field.name)}")
