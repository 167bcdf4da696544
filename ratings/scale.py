"""The grades that a model works on, and which symbols belong to each."""

from collections.abc import Iterable, Mapping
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

    def __post_init__(self) -> None:
        object.__setattr__(self, "grades", tuple(self.grades))
        if len(self.grades) < 2 or len(set(self.grades)) < len(self.grades):
            raise InputError(f"a scale needs two or more distinct grades, ending in default; got {self.grades}")
        for symbol, grade in self.members.items():
            if grade not in self.grades:
                raise InputError(f"symbol {symbol!r} is mapped to {grade!r}, which is not a grade of the scale")

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> "Scale":
        """A master scale from the columns grade, rank and, optionally, symbols parted by |. The last is default."""
        if frame["rank"].duplicated().any():
            raise InputError(f"rank {frame['rank'][frame['rank'].duplicated()].iloc[0]} is given to two grades")
        ordered, members = frame.sort_values("rank"), {grade: grade for grade in frame["grade"]}
        for grade, symbols in zip(frame["grade"], frame.get("symbols", [None] * len(frame)), strict=True):
            for symbol in filter(None, map(str.strip, symbols.split("|"))) if isinstance(symbols, str) else ():
                if members.setdefault(symbol, grade) != grade:
                    raise InputError(f"symbol {symbol!r} is mapped to both {members[symbol]} and {grade}")
        scale = cls(tuple(ordered["grade"]), members)
        last = scale.grades[-1]
        if any(standard_symbol(grade) == DEFAULT for grade in scale.grades[:-1]) and standard_symbol(last) != DEFAULT:
            raise InputError(f"the highest rank must be default's, but it is {last}'s")
        return scale

    @property
    def default(self) -> int:
        """The rank of default, which is also the number of other grades."""
        return len(self.grades) - 1

    def find(self, symbol: str) -> int | None:
        """A symbol's rank, NOT_RATED for a withdrawal, or None if the scale does not know it."""
        standard = standard_symbol(symbol)
        for spelling in (symbol, standard or symbol, (standard or symbol).rstrip("+-") if standard else symbol):
            if (grade := self.members.get(spelling, spelling)) in self.grades:
                return self.grades.index(grade)
        return {DEFAULT: self.default, WITHDRAWN: NOT_RATED}.get(standard or "")

    def rank(self, symbol: str) -> int:
        """A symbol's rank, or NOT_RATED for a withdrawal. An unknown symbol is an error."""
        rank = self.find(symbol) if isinstance(symbol, str) else None
        if rank is None:
            raise InputError(f"rating {symbol!r} is not a known symbol on the scale {', '.join(self.grades)}")
        return rank

    def ranks(self, symbols: Iterable[str]) -> NDArray[np.int64]:
        codes, distinct = pd.factorize(pd.Series(symbols), use_na_sentinel=False)
        return np.array([self.rank(symbol) for symbol in distinct], dtype=np.int64)[codes]


_BELOW_B = dict.fromkeys(NOTCHES[NOTCHES.index("CCC+") :], "CCC")
LETTER_SCALE = Scale(
    ("AAA", "AA", "A", "BBB", "BB", "B", "CCC", DEFAULT), {notch: notch.rstrip("+-") for notch in NOTCHES} | _BELOW_B
)
NOTCH_SCALE = Scale((*NOTCHES[: NOTCHES.index("CCC+")], "CCC", DEFAULT), _BELOW_B)
