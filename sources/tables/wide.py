"""Unfolds a wide table, which has one column for each tenor, grade, ticker or indicator, into a long one."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError
from ..formats.sheet import as_text
from .draft import HEADING, Draft
from .fred_series import known_series
from .headers import tenor_years, unit_of
from .layouts import Layout
from .money import Money, money_unit
from .numbers import is_missing

_CLOSING_BRACKETS = re.compile(r"(?P<before>.*\S)\s*[(\[](?P<inside>[^()\[\]]+)[)\]]")


class _Quotation(NamedTuple):
    """How a column's numbers are given, as far as its heading says."""

    unit: str | None
    rates: str | None


def unfolded(keys: pd.DataFrame, body: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """One row for each filled cell, label by label, beside its row's ``keys``. A matrix keeps its empty cells."""
    all_floats = all(body[place].dtype.kind == "f" for place in layout.across)
    parts = []
    for label, places in _places_by_label(layout).items():
        values = {name: body[place] if all_floats else as_text(body[place]) for name, place in places.items()}
        part = keys.assign(**values)
        if layout.label_column not in layout.values:
            part[layout.label_column] = _stored_label(label, layout)
        part[HEADING] = layout.header[min(places.values())]
        if layout.label_column != "to_rating":
            is_empty = np.all([is_missing(part[name]) for name in places], axis=0)
            part = part[~is_empty]
        parts.append(part)
    return pd.concat(parts)


def _places_by_label(layout: Layout) -> dict[str, dict[str, int]]:
    """For each label, the place of each of our columns. A ticker may have two: close and adj_close."""
    by_label: dict[str, dict[str, int]] = {}
    for place, column in layout.across.items():
        places = by_label.setdefault(column.label, {})
        if column.holds in places:
            raise InputError(f"two columns are headed {layout.header[place]!r}; rename one")
        places[column.holds] = place
    return by_label


def ticker_and_money(heading: str) -> tuple[str, Money | None]:
    """The two parts of a heading such as VOD.L (GBp). Without brackets, a currency may be part of the ticker."""
    units = []
    while (found := _CLOSING_BRACKETS.fullmatch(heading)) and (unit := money_unit(found["inside"])) and unit.currency:
        units.append(unit)
        heading = found["before"]
    return heading, units[0] if units else None


def _stored_label(label: str, layout: Layout) -> str:
    """A known series goes by our name for it. A ticker is never taken for a series."""
    if layout.label_column == "obligor_id":
        return ticker_and_money(label)[0]
    series = known_series(label)
    if series is None or layout.kind.name == "scenarios":
        return label
    is_yield_as_indicator = series.kind == "curves" and layout.label_column != "tenor"
    return label.strip().upper() if is_yield_as_indicator else series.name


def describe_wide(draft: Draft, layout: Layout, folded_rows: int) -> None:
    """Give an unfolded draft what its headings say: its notes, unit, kind of rate, and tenors in years.

    ``folded_rows`` is how many rows the table had before it was unfolded.
    """
    columns = list(layout.across.values())
    headings = [layout.header[place] for place in layout.across]
    empty_cells = folded_rows * len({column.label for column in columns}) - len(draft.cells)
    if empty_cells:
        draft.notes.append(f"{empty_cells:,} empty cells give no row")
    span = f"{headings[0]} to {headings[-1]}" if len(headings) > 1 else headings[0]
    draft.notes.append(f"one column for each {layout.label_column}: {span}")

    if layout.kind.name == "scenarios":  # each variable has a unit of its own
        return
    unit, rates = _shared_quotation(headings, layout.label_column)
    if unit:
        draft.units[columns[0].holds] = unit
    draft.rates = rates

    if layout.label_column == "tenor":
        tenors = draft.cells["tenor"]
        draft.cells["tenor"] = tenors.map({text: tenor_years(text) for text in tenors.unique()})


def _shared_quotation(headings: list[str], label_column: str) -> _Quotation:
    if label_column == "obligor_id":  # a ticker is never taken for a series
        return _Quotation(unit_of(headings[0]), rates=None)
    if label_column == "tenor" and _are_the_treasurys(headings):
        return _Quotation("percent", "par")
    quotations = {_quotation(heading) for heading in headings}
    if len(quotations) > 1:
        raise InputError("its columns are in different units, or hold different kinds of rate; split the file")
    return quotations.pop()


def _quotation(heading: str) -> _Quotation:
    series = known_series(heading)
    return _Quotation("percent", series.rates) if series else _Quotation(unit_of(heading), rates=None)


def _are_the_treasurys(headings: list[str]) -> bool:
    """The US Treasury heads its par yields, which are in percent, from "1 Mo" to "30 Yr"."""
    return "1 Yr" in headings and "10 Yr" in headings and any(heading.endswith(" Mo") for heading in headings)
