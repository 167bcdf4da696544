"""The grades that a model works on, and which symbols belong to each."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..errors import InputError
from .symbols import DEFAULT, NOTCHES, WITHDRAWN, standard_symbol

NOT_RATED = -1
"""The rank of a withdrawn rating."""


@dataclass(frozen=True)
class Scale:
    """Grades from best to worst. The last is default. A grade's rank is its position, from 0."""

    grades: tuple[str, ...]
    members: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The grade of each further symbol. An agency's is looked up as given, in S&P's spelling, and by its letters."""
    pds: tuple[float, ...] | None = field(default=None, compare=False)
    """The one-year PD of each grade above default, on a master scale that has them."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "grades", tuple(self.grades))  # a frozen dataclass refuses plain assignment
        if len(self.grades) < 2 or len(set(self.grades)) < len(self.grades):
            raise InputError(f"a scale needs two or more distinct grades, ending in default; got {self.grades}")
        for symbol, grade in self.members.items():
            if grade not in self.grades:
                raise InputError(f"symbol {symbol!r} is mapped to {grade!r}, which is not a grade of the scale")
        if self.pds is not None:
            object.__setattr__(self, "pds", tuple(map(float, self.pds)))
            _check_pds(self.grades[:-1], self.pds)

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> "Scale":
        """A master scale from the columns grade, rank and, optionally, symbols parted by | and pd.

        The last grade is default. If its PD is under 1, a default grade is added after it.
        """
        repeated_ranks = frame["rank"][frame["rank"].duplicated()]
        if len(repeated_ranks):
            raise InputError(f"rank {repeated_ranks.iloc[0]} is given to two grades")
        frame = frame.sort_values("rank")
        grades = tuple(frame["grade"])
        pds = None
        if "pd" in frame and frame["pd"].iloc[:-1].notna().any():
            if frame["pd"].iloc[-1] < 1:
                grades += (default_name(grades),)
            pds = tuple(frame["pd"].iloc[: len(grades) - 1])
        scale = cls(grades, _members(frame), pds)
        *others, last = grades
        default_comes_early = any(standard_symbol(grade) == DEFAULT for grade in others)
        if default_comes_early and standard_symbol(last) != DEFAULT and pds is None:
            raise InputError(f"the highest rank must be default's, but it is {last}'s")
        return scale

    @property
    def default(self) -> int:
        """The rank of default, which is also the number of other grades."""
        return len(self.grades) - 1

    def find(self, symbol: str) -> int | None:
        """A symbol's rank, NOT_RATED for a withdrawal, or None if the scale does not know it."""
        standard = standard_symbol(symbol)
        spellings = [symbol]
        if standard is not None:
            spellings += [standard, _letters(standard)]
        for spelling in spellings:
            grade = self.members.get(spelling, spelling)
            if grade in self.grades:
                return self.grades.index(grade)
        if standard == DEFAULT:
            return self.default
        if standard == WITHDRAWN:
            return NOT_RATED
        return None

    def rank(self, symbol: str) -> int:
        """A symbol's rank, or NOT_RATED for a withdrawal. An unknown symbol is an error."""
        rank = self.find(symbol) if isinstance(symbol, str) else None
        if rank is None:
            raise InputError(f"rating {symbol!r} is not a known symbol on the scale {', '.join(self.grades)}")
        return rank

    def ranks(self, symbols: Iterable[str]) -> NDArray[np.int64]:
        """Each symbol's ``rank``. A symbol is looked up once, however often it comes."""
        codes, distinct = pd.factorize(pd.Series(symbols), use_na_sentinel=False)
        distinct_ranks = np.array([self.rank(symbol) for symbol in distinct], dtype=np.int64)
        return distinct_ranks[codes]


def default_name(grades: Collection[str]) -> str:
    """For a default grade that is added to these. Some banks' D is a grade like any other."""
    return "Default" if DEFAULT in grades else DEFAULT


def _check_pds(grades: tuple[str, ...], pds: tuple[float, ...]) -> None:
    if len(pds) != len(grades):
        raise InputError(f"a scale's pds are one for each of its {len(grades)} grades above default; got {len(pds)}")
    for grade, one_year_pd, better_pd in zip(grades, pds, (0.0, *pds), strict=False):
        if not 0 <= one_year_pd < 1:
            raise InputError(f"grade {grade} needs a PD of at least 0, and under 1")
        if one_year_pd < better_pd:
            raise InputError(f"the PD of grade {grade} is under that of a better grade")


def _members(frame: pd.DataFrame) -> dict[str, str]:
    """The grade of each symbol in a master scale's table. A grade is a symbol for itself."""
    members = {grade: grade for grade in frame["grade"]}
    if "symbols" not in frame:
        return members
    for grade, cell in zip(frame["grade"], frame["symbols"], strict=True):
        for symbol in _listed_symbols(cell):
            if symbol in members and members[symbol] != grade:
                raise InputError(f"symbol {symbol!r} is mapped to both {members[symbol]} and {grade}")
            members[symbol] = grade
    return members


def _listed_symbols(cell: object) -> list[str]:
    """The symbols in a cell such as "AAA | AA". An empty cell has none."""
    if not isinstance(cell, str):
        return []
    parts = [part.strip() for part in cell.split("|")]
    return [part for part in parts if part]


def _letters(notch: str) -> str:
    """BBB for BBB+, BBB or BBB-."""
    return notch.rstrip("+-")


_FIRST_CCC = NOTCHES.index("CCC+")
_CCC_MEMBERS = dict.fromkeys(NOTCHES[_FIRST_CCC:], "CCC")
_LETTER_MEMBERS = {notch: _letters(notch) for notch in NOTCHES[:_FIRST_CCC]}

LETTER_SCALE = Scale(("AAA", "AA", "A", "BBB", "BB", "B", "CCC", DEFAULT), _LETTER_MEMBERS | _CCC_MEMBERS)
"""The agencies' letter grades. CCC includes CC and C."""
NOTCH_SCALE = Scale((*NOTCHES[:_FIRST_CCC], "CCC", DEFAULT), _CCC_MEMBERS)
"""The agencies' notches down to B-, and then one grade CCC for all below."""
