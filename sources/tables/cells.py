"""Turns a draft's cells into checked values, column by column, as their kind declares them."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np
import pandas as pd

from ...errors import InputError
from ...kinds import Field, Kind
from ...models.arrays import Floats
from ..options import UNITS, ReadOptions
from .dates import day_first, parse_dates
from .draft import Draft
from .drafting import as_text
from .headers import plain, tenor_years
from .numbers import decimal_mark, divided, is_missing, parse_numbers

_FREQUENCIES = {
    "annual": "1",
    "annually": "1",
    "semiannual": "2",
    "semiannually": "2",
    "quarterly": "4",
    "monthly": "12",
}
_RATES = ("coupon", "rate", "spread")
_RATE_INDICATORS = ("cds_spread", "delinquency", "charge_off")
# As a fraction, a typical interest rate or spread above this is more likely a percentage.
_HIGHEST_TYPICAL = 0.35


def _each_distinct(cells: pd.Series, change: Callable[[str], str]) -> pd.Series:
    codes, distinct = pd.factorize(cells)
    changed = [change(text) for text in distinct]
    return cells if changed == list(distinct) else pd.Series(pd.array(changed, dtype="str").take(codes), cells.index)


def _tidy(text: str) -> str:
    """Without what spreadsheets put around a cell and the eye does not see."""
    text = re.sub(r'^="(.*)"$', r"\1", unicodedata.normalize("NFC", text))
    return re.sub("[\u200b\ufeff]", "", text).replace("\u00a0", " ").strip()


def converted(
    draft: Draft, kind: Kind, options: ReadOptions, separator: str, is_rating: Callable[[str], bool]
) -> pd.DataFrame:
    """A row for each of the draft's. Those with a fault are marked in ``draft.bad``."""
    extras = [Field(name, "number", "", required=False) for name in draft.cells if name in ("_obligors", "_risk_free")]
    fields = [field for field in (*kind.fields, *extras) if field.name in draft.cells]
    for field in fields:
        cells = draft.cells[field.name]
        if field.type not in ("number", "integer"):
            draft.cells[field.name] = _each_distinct(as_text(cells), _tidy)
        elif field.name == "frequency":
            draft.cells[field.name] = _each_distinct(as_text(cells), lambda text: _FREQUENCIES.get(plain(text), text))
        elif field.name == "tenor" and cells.dtype.kind != "f" and cells.str.contains("[A-Za-z]").any():
            years = cells.map({text: tenor_years(text) for text in cells.unique()}).astype(np.float64)
            draft.refuse(years.isna() & (cells != ""), field.name, "is not a tenor such as 5, 5Y or 6M")
            draft.cells[field.name] = years

    def of_type(*types: str) -> list[tuple[str, pd.Series]]:
        return [(draft.headers.get(f.name, f.name), draft.cells[f.name]) for f in fields if f.type in types]

    mark = options.decimal or decimal_mark(of_type("number", "integer"), separator)
    days_first = None if options.date_format else day_first(of_type("date"))
    draft.notes += ["decimal commas"] * (mark == ",")
    draft.notes += [f"dates begin with the {'day' if days_first else 'month'}"] * (days_first is not None)
    rows = pd.DataFrame(index=draft.cells.index)
    for field in fields:
        cells = draft.cells[field.name]
        if field.type == "date":
            rows[field.name] = parse_dates(cells, days_first, options.date_format, field.name == "maturity")
            if (unread := rows[field.name].isna().to_numpy()).any():
                draft.refuse(
                    unread & (field.required | ~is_missing(cells)), field.name, "is not a date such as 2010-03-31"
                )
        elif field.type in ("number", "integer"):
            rows[field.name] = _numbers(draft, field, kind, mark, options)
        else:
            rows[field.name] = _texts(draft, field, is_rating)
    return rows


def _texts(draft: Draft, field: Field, is_rating: Callable[[str], bool]) -> pd.Series:
    cells = draft.cells[field.name]
    empty = (cells == "").to_numpy()
    draft.refuse(empty & field.required, field.name, "is empty")
    if field.choices:
        choices = {plain(str(choice)): str(choice) for choice in field.choices}
        cells = _each_distinct(cells, lambda text: choices.get(plain(text), text))
        draft.refuse(~empty & ~cells.isin(field.choices), field.name, f"is not one of {', '.join(choices.values())}")
    if field.type == "rating":
        unknown = [text for text in cells.unique() if text and not is_rating(text)]
        draft.refuse(cells.isin(unknown), field.name, "is not a known rating; for a scale of your own, import it first")
    return cells.mask(empty) if empty.any() else cells


def _numbers(draft: Draft, field: Field, kind: Kind, mark: str, options: ReadOptions) -> Floats:
    name = field.name
    values, signs = parse_numbers(draft, name, mark)
    if np.isnan(values).any() and field.required:
        empty = is_missing(draft.cells[name])
        if name == "probability" and draft.layout == "wide":
            values = np.where(empty, 0.0, values)
        else:
            draft.refuse(empty, name, "is no value, and one is needed")
    advice = ""
    if field.unit == "fraction" or name in ("value", "_risk_free"):
        values, told = _in_fractions(draft, "spread" if name == "_risk_free" else name, values, signs, options)
        if name == "probability":  # its rows' sums settle its unit
            draft.refuse(values < 0, name, "is negative")
            return values
        advice = (
            "" if told else f". If the column is in percent or basis points, give --unit {name}=percent or {name}=bp"
        )
        doubted = np.full(len(values), name in _RATES)
        if kind.name == "indicators":
            doubted = draft.cells["indicator"].isin(_RATE_INDICATORS).to_numpy()
        typical = values[doubted & np.isfinite(values) & (values != 0)]
        if (
            not told
            and len(typical)
            and np.median(typical) > _HIGHEST_TYPICAL
            and not (typical > (field.high or np.inf)).any()
        ):
            at = np.argmax(doubted & (values > _HIGHEST_TYPICAL))
            raise InputError(
                f"row {draft.cells.index[at]}, column {draft.headers.get(name, name)}: {values[at]:g} may be a "
                f"percentage, basis points or a fraction. Give --unit {name}=percent, {name}=bp or {name}=fraction"
            )
        if (
            advice
            and options.skip_bad
            and len(typical := values[values > 0])
            and (typical > 1).mean() > 0.05
            and field.high
        ):
            raise InputError(f"column {draft.headers.get(name, name)} has many values above 1{advice}")
    else:
        draft.refuse(np.broadcast_to(signs != 1, values.shape), name, "cannot be a percentage")
    if field.type == "integer":
        draft.refuse((values % 1 > 0) | (abs(values) > 1e15), name, "is not a whole number")
    if field.choices:
        allowed = np.isin(values, field.choices) | np.isnan(values)
        draft.refuse(~allowed, name, f"is not one of {', '.join(map(str, field.choices))}")
    if field.low is not None:
        draft.refuse(values < field.low, name, f"is below {field.low:g}")
    if field.above is not None:
        draft.refuse(values <= field.above, name, f"must be above {field.above:g}")
    if field.high is not None:
        draft.refuse(values > field.high, name, f"is above {field.high:g}{advice}")
    return values


def _in_fractions(draft: Draft, name: str, values: Floats, signs: Floats, options: ReadOptions) -> tuple[Floats, bool]:
    """The values as fractions, and whether the file or the user gave the unit."""
    unit = options.units.get(name) or options.units.get("") or draft.units.get(name)
    if unit == "counts" and name != "probability":
        raise InputError("--unit counts is for matrices")
    if (signs != 1).any():
        draft.notes.append(f"{name} has percent or basis point signs")
        if not unit:
            draft.refuse((signs == 1) & (abs(values) > 0), name, "has no % sign, though others in its column do")
        draft.units[name] = "fraction"
        return divided(values, np.where(signs != 1, signs, UNITS[unit or "fraction"] or 1)), True
    if unit and name == "probability":
        draft.units[name] = "counts" if unit == "counts" else "fraction"
    draft.notes += [f"{name} is in {unit}"] if unit else []
    return divided(values, UNITS[unit or "fraction"] or 1), unit is not None
