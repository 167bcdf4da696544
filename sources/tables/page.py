"""A sheet whose header is found, while the evidence on how to read it is weighed."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ...errors import InputError
from ...models.arrays import Floats
from ..formats.sheet import Markup, as_text
from ..options import ReadOptions
from .clues import Clues
from .draft import Fault
from .headers import plain
from .layouts import Layout
from .numbers import decimal_mark, lenient_numbers


@dataclass
class Page:
    """All of the file's columns, used or not, and all that stands around them. Each step of drafting narrows it."""

    clues: Clues
    layout: Layout
    body: pd.DataFrame
    """The rows under the header, indexed by their numbers in the file. Its columns are places."""
    title: str
    """What stands above the header."""
    sheet_name: str
    separator: str
    markup: Markup
    places: dict[str, int] = field(default_factory=dict)
    """The place that is chosen for each of our columns."""
    footnotes: str = ""
    """What stands under the table."""
    rates: str | None = None
    """What kind of rate a curve or a table by grade is found to hold, as ``--rates`` would say."""
    above: list[str] = field(default_factory=list)
    """The cells of the last row of the title, by place."""
    remarks: list[str] = field(default_factory=list)
    """The rows under the table that are no data."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    @property
    def kind(self) -> str:
        """The kind's name."""
        return self.layout.kind.name

    @property
    def has_money(self) -> bool:
        """Whether the kind has a column of money."""
        return any(field.unit == "money" for field in self.layout.kind.fields)

    @property
    def options(self) -> ReadOptions:
        """What the user has said of the file."""
        return self.clues.options

    @property
    def dispensable(self) -> set[str]:
        """The columns that the kind has gained since its release, but for those that an option speaks of."""
        options = self.options
        spoken_of = {*options.columns, *options.values, *options.units, *options.words, *options.missing}
        return {field.name for field in self.layout.kind.fields if field.added} - spoken_of

    @property
    def unused(self) -> dict[int, str]:
        """The heading of each column that gives none of ours, by place."""
        used = {*self.places.values(), *self.layout.across}
        return {place: heading for place, heading in enumerate(self.layout.header) if place not in used}

    def heading(self, place: int) -> str:
        """As a message gives it. A column with no heading goes by its number."""
        return self.layout.header[place] or str(place + 1)

    def text(self, place: int) -> pd.Series:
        """A column's cells as text."""
        return as_text(self.body[place])

    def numbers(self, place: int) -> Floats:
        """A column's numbers as evidence: NaN wherever a cell is none, and no fault."""
        try:
            mark = self.options.decimal or decimal_mark([("", self.body[place])], self.separator)
        except InputError:  # the column alone does not show its mark; either way its numbers keep their proportions
            mark = "," if self.separator == ";" else "."
        return lenient_numbers(self.body[place], mark)

    def unused_place(self, *headings: str) -> int | None:
        """The unused column that has the first of these headings, in any case and spacing."""
        by_heading = {plain(heading): place for place, heading in reversed(self.unused.items())}
        return next((by_heading[plain(heading)] for heading in headings if plain(heading) in by_heading), None)

    def keep(self, rows: np.ndarray | pd.Series) -> None:
        """Drop every row but those marked True."""
        if not rows.all():
            self.body = self.body[rows]
