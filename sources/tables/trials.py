"""Tries one row of a sheet as a header: which of our columns each of its headings would give."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ...kinds import BOOK_KINDS, Kind
from ..formats.sheet import Sheet
from .clues import Clues
from .draft import RISK_FREE
from .headers import is_loose, plain, spellings, unit_of, without_unit
from .layouts import Layout, WideColumn, mapped_place


@dataclass(frozen=True)
class WideShape:
    """How a kind is laid out wide. The first four fields name our columns."""

    keys: list[str]
    """Those that stay columns of their own."""
    side: str
    """The key that runs down the left side, where it may have no heading."""
    labels: str
    cells: str
    is_label: Callable[[str], bool]


@dataclass(frozen=True)
class TrialHeader:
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

    def wide(self, shape: WideShape) -> Layout:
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


def _best_places(columns: dict[str, list[int]]) -> set[int]:
    return {places[0] for places in columns.values()}
