"""Finds a sheet's header and layout: our columns side by side, or one column for each tenor, grade or ticker."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ...errors import InputError
from ...kinds import Kind
from ...ratings.symbols import DEFAULT, standard_symbol
from ..formats.sheet import Sheet
from ..options import ReadOptions
from .fred_series import known_series
from .headers import plain, spellings, tenor_years, ticker_in_name, without_unit

IsRating = Callable[[str], bool]
_NOT_TICKERS = {"open", "high", "low", "volume", "close", "adjclose", "dividends", "stocksplits", "openint"}
_ROW_COUNTS = {"noutstanding", "cnt", "count", "n", "obligors", "issuers", "numberofratingsoutstanding"}
_RISK_FREE = {"riskfree", "treasury", "government", "ust"}


@dataclass
class Layout:
    kind: Kind
    start: int
    """The first row after the header, counted from 0."""
    header: list[str]
    columns: dict[str, list[int]]
    """The places that may hold each of our columns, best first."""
    values: dict[str, str]
    across: dict[int, tuple[str, str]] = field(default_factory=dict)
    """In a wide table: each place's label, and which of our columns its cells belong to."""
    label: str = ""
    """Which of our columns the labels belong to."""

    @property
    def missing(self) -> list[str]:
        have = {*self.columns, *self.values, self.label, *(name for _, name in self.across.values())}
        have |= {"basis", "rank"} | ({"probability"} if "count" in have else set())
        return [field.name for field in self.kind.fields if field.required and field.name not in have]


def _named(kind: Kind, header: list[str], options: ReadOptions, wanted: list[str]) -> dict[str, list[int]]:
    """Each heading serves one column: first as the user mapped it, then by our own name, and then by a synonym."""
    plains, found = [plain(heading) for heading in header], dict[str, list[int]]()
    for name, heading in options.columns.items():
        places = [p for p, text in enumerate(header) if text == heading] or [
            p for p, t in enumerate(plains) if t == plain(heading)
        ]
        if name in kind.columns and places:
            found[name] = places[:1]
    free = [name for name in wanted if name not in options.columns and name not in options.values]
    for own_name in (True, False):
        for name in (name for name in free if name not in found):
            taken = {places[0] for places in found.values()}
            names = spellings(name)[: 1 if own_name else None]
            if places := [
                p for text in names for p, heading in enumerate(plains) if heading == text and p not in taken
            ]:
                found[name] = places
    return found


def _candidates(
    kind: Kind, sheet: Sheet, row: int, file: str, options: ReadOptions, is_rating: IsRating
) -> Iterator[Layout]:
    header = sheet.head[row]
    values = {name: value for name, value in options.values.items() if name in kind.columns}

    def wide(keys: list[str], label: str, value: str, belongs: Callable[[str], object], first: str) -> Layout:
        named = _named(kind, header, options, keys)
        if first not in named and first not in values and not belongs(header[0]) and [0] not in named.values():
            named |= {first: [0]} if not header[0] or first == "from_rating" else {}
        taken = {places[0] for places in named.values()}
        across = {p: (without_unit(h), value) for p, h in enumerate(header) if p not in taken and h and belongs(h)}
        return Layout(kind, row + 1, header, named, values, across, label if across else "")

    long = Layout(kind, row + 1, header, _named(kind, header, options, kind.columns), values)
    yield long
    if kind.name == "matrices":
        square = wide(["basis", "year", "from_rating"], "to_rating", "probability", is_rating, "from_rating")
        for place, heading in enumerate(header):
            if plain(heading) in _ROW_COUNTS and place not in square.across:
                square.columns["_obligors"] = [place]
            elif plain(heading) in spellings("rating") and "from_rating" not in options.columns:
                square.columns["from_rating"] = [place]
        if len(square.across) > 1:
            yield square
    elif kind.name == "curves":
        yield wide(["date"], "tenor", "rate", tenor_years, "date")
    elif kind.name == "default_rates":
        yield wide(["year"], "rating", "default_rate", lambda h: is_rating(without_unit(h)), "year")
    elif kind.name == "spreads":
        table = wide(
            ["date", "tenor"], "rating", "spread", lambda h: is_rating(without_unit(h)) or known_series(h), "date"
        )
        if risk_free := [place for place, heading in enumerate(header) if plain(heading) in _RISK_FREE]:
            table.columns["_risk_free"] = risk_free
        yield table
    elif kind.name == "indicators":
        if "indicator" in values or "indicator" in long.columns:
            yield wide(["date", "indicator"], "rating", "value", lambda h: is_rating(without_unit(h)), "date")
        yield wide(["date", "rating"], "indicator", "value", lambda h: plain(h) != "value", "date")
    elif kind.name == "prices":
        yield from _stacked_prices(kind, sheet, row)
        if ticker := ticker_in_name(file):
            yield Layout(kind, row + 1, header, long.columns, {"obligor_id": ticker} | values)
        if not _NOT_TICKERS & set(map(plain, header)) and not {"close", "obligor_id"} & set(long.columns):
            yield wide(["date"], "obligor_id", "close", bool, "date")


def _stacked_prices(kind: Kind, sheet: Sheet, row: int) -> Iterator[Layout]:
    """yfinance's header: a row of fields and a row of tickers, in either order, and then perhaps one for the date."""
    if row + 1 >= len(sheet.head) or len(sheet.head[row]) != len(sheet.head[row + 1]):
        return
    fields, tickers = sheet.head[row : row + 2]
    if "close" in map(plain, tickers):
        fields, tickers = tickers, fields
    if {plain(fields[0]), plain(tickers[0])} <= {"price", "ticker", "attributes", "symbols", "date", ""}:
        names = {"close": "close", "adjclose": "adj_close"}
        across = {p: (tickers[p], names[plain(name)]) for p, name in enumerate(fields) if plain(name) in names}
        dated = row + 2 < len(sheet.head) and plain("".join(sheet.head[row + 2])) in ("date", "datetime")
        header = ["Date", *(f"{name} {ticker}" for name, ticker in zip(fields[1:], tickers[1:], strict=True))]
        if all(ticker for ticker, _ in across.values()):
            yield Layout(kind, row + 2 + dated, header, {"date": [0]}, {}, across, "obligor_id")


def find_layout(kind: Kind, sheet: Sheet, file: str, options: ReadOptions, is_rating: IsRating) -> Layout:
    """The first row that is a whole header for the kind; else the nearest miss, with what it is ``missing``."""
    nearest = None
    for row in (row for row, cells in enumerate(sheet.head) if any(cells)):
        for layout in _candidates(kind, sheet, row, file, options, is_rating):
            # A lone word above a table is its title, even if it could name a column.
            title = sum(map(bool, layout.header)) == 1 and any(
                sum(map(bool, r)) > 1 for r in sheet.head[row + 1 : row + 6]
            )
            if not layout.missing and not title:
                return layout
            if not title and not layout.across and (nearest is None or len(layout.columns) > len(nearest.columns)):
                nearest = layout
    if nearest is None:
        raise InputError("it is empty")
    return nearest


def kind_in_content(
    kinds: list[Kind], sheet: Sheet, file: str, options: ReadOptions, is_rating: IsRating
) -> list[Kind]:
    """The kinds that the sheet can be taken for without being told."""
    for row in sheet.head[:30]:
        if row and plain(row[0]) in ("date", "observationdate"):
            series = {known.kind if (known := known_series(heading)) else None for heading in row[1:] if heading}
            if len(series) == 1 and (None not in series or plain(row[0]) == "observationdate"):
                return [kind for kind in kinds if kind.name == (next(iter(series)) or "indicators")]
    found = []
    for kind in kinds if any(map(any, sheet.head)) else []:
        layout = find_layout(kind, sheet, file, options, is_rating)
        # Any table with a date could pass for these, and any with an id or a grade for those.
        vague = layout.label in ("indicator", "obligor_id") and layout.header[1:] == sheet.head[layout.start - 1][1:]
        if layout.label == "to_rating":  # and any with a column for each grade for a matrix, unless one is default
            vague = DEFAULT not in (standard_symbol(label) for label, _ in layout.across.values())
            if not layout.missing and not vague:
                return [kind]
        if not layout.missing and not vague and (kind.name not in ("obligors", "scale") or len(layout.columns) > 1):
            found.append(kind)
    return [kind for kind in found if kind.name not in ("obligors", "scale")] or found
