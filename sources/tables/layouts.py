"""Finds a sheet's header and layout.

A *long* table has our columns side by side. A *wide* one has a column for each tenor, grade, ticker or indicator, and
that heading is the column's *label*. A *place* is a column's position in the sheet, counted from 0.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...errors import InputError
from ...file_names import ticker_in_name
from ...kinds import BOOK_KINDS, Field, Kind
from ..formats.sheet import Sheet
from .clues import Clues
from .draft import RISK_FREE, ROW_OBLIGORS
from .exchange_rates import base_of_columns, quotation_in
from .fred_series import known_series
from .headers import is_loose, plain, spellings, tenor_years, unit_of, without_unit
from .money import currency_code

_NOT_TICKERS = {"open", "high", "low", "volume", "close", "adjclose", "dividends", "stocksplits", "openint"}
_ROW_OBLIGORS_HEADINGS = {"noutstanding", "cnt", "count", "n", "obligors", "issuers", "numberofratingsoutstanding"}
_YFINANCE_CORNERS = {"price", "ticker", "attributes", "symbols", "date", ""}
_YFINANCE_COLUMNS = {"close": "close", "adjclose": "adj_close"}
_PERIOD = re.compile(r"(?i)(19|20)\d\d([ :-]?Q[1-4]|-\d\d(-\d\d)?)?|Q[1-4][ :-]?(19|20)\d\d")
_ROWS_UNDER_TITLE = 5  # a title has its table within so many rows
_UNIT = Field("unit", "text", "Of a scenario's value, and is not stored", required=False)
_LIMIT = Field("limit", "number", "Gives the undrawn, and is not stored", "money", required=False, low=0, added=True)


class WideColumn(NamedTuple):
    """One labelled column of a wide table."""

    label: str
    """The tenor, grade, ticker or indicator."""
    holds: str
    """Which of our columns its cells belong to."""


@dataclass
class Layout:
    """Where a sheet has each of a kind's columns."""

    kind: Kind
    start: int
    """The first row after the header, counted from 0."""
    header: list[str]
    columns: dict[str, list[int]]
    """The places that may hold each of our columns, best first."""
    values: dict[str, str]
    """From --value, the file's name or its title: the value of a column throughout, or of its empty cells."""
    across: dict[int, WideColumn] = field(default_factory=dict)
    """A wide table's labelled columns, by place."""
    label_column: str = ""
    """Which of our columns the labels belong to."""
    is_stacked: bool = False
    """Whether its header is yfinance's, of two or three rows."""

    @property
    def missing(self) -> list[str]:
        """The kind's required columns that this layout does not give."""
        given = {*self.columns, *self.values, self.label_column}
        given.update(column.holds for column in self.across.values())
        # The rules fill these in: a matrix's basis from its year, a scale's ranks from its order, and shares of counts.
        given.update(("basis", "rank"))
        if "count" in given:
            given.add("probability")
        return [field.name for field in self.kind.fields if field.required and field.name not in given]

    def place_of(self, heading: str) -> int | None:
        """The first place with this heading, in any case and spacing."""
        return mapped_place(heading, self.header)


def find_layout(kind: Kind, sheet: Sheet, clues: Clues) -> Layout:
    """The first row that is a whole header for the kind; else the nearest miss, with what it is ``missing``."""
    if kind.name in BOOK_KINDS:
        kind = replace(kind, fields=(*kind.fields, _LIMIT))
    elif kind.name == "scenarios":  # a rule gives a vintage to each row that lacks one
        fields = [replace(each, required=each.name != "vintage") for each in kind.fields]
        kind = replace(kind, fields=(*fields, _UNIT))
    nearest = None
    for row, cells in enumerate(sheet.head):
        if not any(cells):
            continue
        for layout in _possible_layouts(_TrialHeader(kind, sheet, row, clues)):
            if _is_title(layout.header, sheet, row):
                continue
            if not layout.missing:
                return layout
            may_be_nearest = not layout.across or kind.name == "fx_rates"
            if may_be_nearest and (nearest is None or _found_count(layout) > _found_count(nearest)):
                nearest = layout
    if nearest is None:
        raise InputError("it is empty")
    return nearest


def _found_count(layout: Layout) -> int:
    return len(layout.columns) + len(layout.across) + len(layout.values)


def _is_title(header: list[str], sheet: Sheet, row: int) -> bool:
    """A lone word above a table is its title, even if it could name a column."""
    rows_below = sheet.head[row + 1 : row + 1 + _ROWS_UNDER_TITLE]
    return _filled_cells(header) == 1 and any(_filled_cells(cells) > 1 for cells in rows_below)


def _filled_cells(cells: list[str]) -> int:
    return len(cells) - cells.count("")


@dataclass(frozen=True)
class _WideShape:
    """How a kind is laid out wide. The first four fields name our columns."""

    keys: list[str]
    """Those that stay columns of their own."""
    side: str
    """The key that runs down the left side, where it may have no heading."""
    labels: str
    cells: str
    is_label: Callable[[str], bool]


@dataclass(frozen=True)
class _TrialHeader:
    """One row of a sheet, tried as the header of one kind."""

    kind: Kind
    sheet: Sheet
    row: int
    clues: Clues

    @property
    def headings(self) -> list[str]:
        return self.sheet.head[self.row]

    @property
    def values(self) -> dict[str, str]:
        return {name: value for name, value in self.clues.options.values.items() if name in self.columns}

    @property
    def columns(self) -> list[str]:
        """Those to look for. Which column gives the amounts' currency is left for ``currencies`` to weigh."""
        return [name for name in self.kind.columns if name != "currency" or self.kind.name == "fx_rates"]

    @property
    def _sums_of_money(self) -> list[str]:
        """The columns that a heading such as Balloon % cannot give."""
        is_tape = self.kind.name == "tape"
        return [field.name for field in self.kind.fields if field.unit == "money" and (is_tape or field.added)]

    def is_grade(self, heading: str) -> bool:
        return self.clues.is_rating(without_unit(heading))

    def long(self) -> Layout:
        return Layout(self.kind, self.row + 1, self.headings, self._places(self.columns), self.values)

    def wide(self, shape: _WideShape) -> Layout:
        columns = self._places(shape.keys)
        corner = self.headings[0]
        side_is_lacking = shape.side not in columns and shape.side not in self.values
        corner_is_free = not shape.is_label(corner) and [0] not in columns.values()
        # A matrix's corner may say anything. Another table's must be empty.
        if side_is_lacking and corner_is_free and (not corner or shape.side == "from_rating"):
            columns[shape.side] = [0]
        taken = _best_places(columns)
        across = {
            place: WideColumn(without_unit(heading), shape.cells)
            for place, heading in enumerate(self.headings)
            if place not in taken and heading and shape.is_label(heading)
        }
        label_column = shape.labels if across else ""
        return Layout(self.kind, self.row + 1, self.headings, columns, self.values, across, label_column)

    def _places(self, wanted: list[str]) -> dict[str, list[int]]:
        """Each heading serves one column: first as the user mapped it, then by our own name, and then by a synonym."""
        options = self.clues.options
        plain_headings = [plain(heading) for heading in self.headings]
        found: dict[str, list[int]] = {}
        for name, heading in options.columns.items():
            if name == "risk_free" and self.kind.name == "spreads":
                name = RISK_FREE
            elif name not in self.columns:
                continue
            mapped = mapped_place(heading, self.headings)
            if mapped is not None:
                found[name] = [mapped]

        places_of_heading = defaultdict(list)
        for place, heading in enumerate(plain_headings):
            places_of_heading[heading].append(place)

        def claim(name: str, its_spellings: Iterable[str]) -> None:
            # The heading Country is the country, even where it is the obligor too.
            taken = set() if name == "country" else _best_places(found)
            if name in self._sums_of_money:
                taken |= {place for place, heading in enumerate(self.headings) if unit_of(heading)}
            places = [
                place
                for spelling in its_spellings
                for place in places_of_heading.get(spelling, ())
                if place not in taken
            ]
            if places:
                found[name] = places

        unsettled = [name for name in wanted if name not in options.columns and name not in options.values]
        # A column that the kind gained later takes no heading from an older one.
        later = {"country", *(field.name for field in self.kind.fields if field.added)}
        for names in ([name for name in unsettled if name not in later], [name for name in unsettled if name in later]):
            for name in names:
                claim(name, [plain(name)])
            for name in names:
                if name not in found:
                    claim(name, spellings(name))
        if self.kind.name == "scenarios" and "date" in unsettled and "date" not in found:
            claim("date", ["period", "year"])
        if self.kind.name in BOOK_KINDS and "obligor_id" in unsettled and "obligor_id" not in found:
            named = found.get("name") or places_of_heading.get("name")
            if named:
                found["obligor_id"] = named
        for name in wanted:  # --value never replaces what the file gives
            if name in options.values and name not in options.columns:
                claim(name, [each for each in spellings(name) if not is_loose(each, name, self.kind.name)])
        return found


def mapped_place(wanted: str, headings: list[str]) -> int | None:
    """The place of the heading that --map names, or of the first that is there of several parted by |.

    A heading such as "Country / Economy Code" is found by "Country Code" too, and the other way round.
    """
    if not wanted:
        return None
    if wanted in headings:
        return headings.index(wanted)
    for spelled in (plain, _without_alternative):
        spellings_there = [spelled(heading) for heading in headings]
        for name in (wanted, *wanted.split("|")):
            if spelled(name) in spellings_there:
                return spellings_there.index(spelled(name))
    return None


def _without_alternative(heading: str) -> str:
    return plain(re.sub(r" / \w+", "", heading))


def _best_places(columns: dict[str, list[int]]) -> set[int]:
    return {places[0] for places in columns.values()}


def _possible_layouts(trial: _TrialHeader) -> Iterator[Layout]:
    """Each way to read the row as a header, best first."""
    long = trial.long()
    yield long
    match trial.kind.name:
        case "matrices":
            yield from _square_matrix(trial)
        case "curves":
            yield _curves_by_tenor(trial)
        case "fx_rates":
            yield from _exchange_rates(trial, long)
        case "default_rates":
            yield _default_rates_by_grade(trial)
        case "spreads":
            yield _spreads_by_grade(trial)
        case "indicators":
            if "indicator" in long.values or "indicator" in long.columns:
                yield _indicator_by_grade(trial)
            yield _indicators_by_name(trial)
        case "scenarios":
            yield from _wide_scenarios(trial, long)
        case "prices":
            yield from _yfinance_prices(trial)
            ticker = ticker_in_name(trial.clues.file)
            if ticker:
                yield replace(long, values={"obligor_id": ticker, **long.values})
            if _may_be_tickers(long):
                yield _prices_by_ticker(trial)


def _square_matrix(trial: _TrialHeader) -> Iterator[Layout]:
    shape = _WideShape(
        keys=["basis", "year", "from_rating"],
        side="from_rating",
        labels="to_rating",
        cells="probability",
        is_label=trial.is_grade,
    )
    layout = trial.wide(shape)
    for place, heading in enumerate(trial.headings):
        if plain(heading) in _ROW_OBLIGORS_HEADINGS and place not in layout.across:
            layout.columns[ROW_OBLIGORS] = [place]
        elif plain(heading) in spellings("rating") and "from_rating" not in trial.clues.options.columns:
            layout.columns["from_rating"] = [place]
    if len(layout.across) > 1:
        yield layout


def _curves_by_tenor(trial: _TrialHeader) -> Layout:
    def is_tenor(heading: str) -> bool:
        series = known_series(heading)
        if series:
            return series.kind == "curves" and not (series.rates == "par" and has_zero_rates)
        return bool(tenor_years(heading))  # a tenor of 0 is none

    # The Fed's file has par yields beside the zero rates that they come from.
    has_zero_rates = any(plain(heading).startswith("sveny") for heading in trial.headings)
    return trial.wide(_WideShape(keys=["date"], side="date", labels="tenor", cells="rate", is_label=is_tenor))


def _exchange_rates(trial: _TrialHeader, long: Layout) -> Iterator[Layout]:
    """The base may be named in the rate's heading, or be the ECB's, which has a column for each currency."""
    for place, heading in enumerate(trial.headings):
        quotation = quotation_in(heading)
        if quotation and long.columns.get("rate", [place]) == [place]:
            yield replace(long, columns=long.columns | {"rate": [place]}, values=long.values | {"base": quotation.base})

    def is_currency(heading: str) -> bool:
        return len(heading) == 3 and currency_code(heading) is not None

    wide = trial.wide(_WideShape(["date", "base"], side="date", labels="currency", cells="rate", is_label=is_currency))
    base = base_of_columns(trial.headings)
    yield replace(wide, values={"base": base, **wide.values}) if base else wide


def _default_rates_by_grade(trial: _TrialHeader) -> Layout:
    shape = _WideShape(keys=["year"], side="year", labels="rating", cells="default_rate", is_label=trial.is_grade)
    return trial.wide(shape)


def _spreads_by_grade(trial: _TrialHeader) -> Layout:
    def is_grade_or_series(heading: str) -> bool:
        series = known_series(heading)
        return series.kind == "spreads" if series else trial.is_grade(heading)

    shape = _WideShape(
        keys=["date", "tenor"], side="date", labels="rating", cells="spread", is_label=is_grade_or_series
    )
    return trial.wide(shape)


def _indicator_by_grade(trial: _TrialHeader) -> Layout:
    shape = _WideShape(keys=["date", "indicator"], side="date", labels="rating", cells="value", is_label=trial.is_grade)
    return trial.wide(shape)


def _indicators_by_name(trial: _TrialHeader) -> Layout:
    def is_name(heading: str) -> bool:
        return plain(heading) != "value"

    shape = _WideShape(keys=["date", "rating"], side="date", labels="indicator", cells="value", is_label=is_name)
    return trial.wide(shape)


def _wide_scenarios(trial: _TrialHeader, long: Layout) -> Iterator[Layout]:
    """A column for each variable, as the Federal Reserve has it; or a row for each, and a column for each period."""

    def is_variable(heading: str) -> bool:
        return plain(heading) != "value"

    def is_period(heading: str) -> bool:
        return bool(_PERIOD.fullmatch(heading.strip()))

    if "variable" in long.columns:
        keys = ["vintage", "scenario", "variable", "unit"]
        yield trial.wide(_WideShape(keys, side="variable", labels="date", cells="value", is_label=is_period))
    else:
        keys = ["vintage", "scenario", "date", "unit"]
        yield trial.wide(_WideShape(keys, side="date", labels="variable", cells="value", is_label=is_variable))


def _may_be_tickers(long: Layout) -> bool:
    """Any word may be a ticker, so the headings are taken for tickers only if none is a field of a price file."""
    has_price_field = any(plain(heading) in _NOT_TICKERS for heading in long.header)
    return not has_price_field and "close" not in long.columns and "obligor_id" not in long.columns


def _prices_by_ticker(trial: _TrialHeader) -> Layout:
    def is_ticker(heading: str) -> bool:
        return heading != ""

    return trial.wide(_WideShape(keys=["date"], side="date", labels="obligor_id", cells="close", is_label=is_ticker))


def _yfinance_prices(trial: _TrialHeader) -> Iterator[Layout]:
    """yfinance's header: a row of fields and a row of tickers, in either order, and then perhaps one for the date."""
    head = trial.sheet.head
    start = trial.row + 2
    if start > len(head):
        return
    fields, tickers = head[trial.row : start]
    if len(fields) != len(tickers):
        return
    if "close" in map(plain, tickers):
        fields, tickers = tickers, fields
    if plain(fields[0]) not in _YFINANCE_CORNERS or plain(tickers[0]) not in _YFINANCE_CORNERS:
        return
    across = {
        place: WideColumn(tickers[place], _YFINANCE_COLUMNS[plain(name)])
        for place, name in enumerate(fields)
        if plain(name) in _YFINANCE_COLUMNS
    }
    if not all(column.label for column in across.values()):
        return
    if start < len(head) and plain("".join(head[start])) in ("date", "datetime"):
        start += 1
    header = ["Date"] + [f"{name} {ticker}" for name, ticker in zip(fields[1:], tickers[1:], strict=True)]
    yield Layout(
        trial.kind, start, header, {"date": [0]}, values={}, across=across, label_column="obligor_id", is_stacked=True
    )
