"""What is repaid before the horizon, and so cannot be lost in a later default."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers

_ROUNDING = 1e-12


class Runoff(NamedTuple):
    """An entry for each repayment, in any order."""

    loan: Integers
    """Its loan's position."""
    years: Floats
    """From the as-of date, and before the horizon."""
    share: Floats
    """Of the loan's amount today."""

    @classmethod
    def of_bullets(cls, years_left: Floats, horizon: float = 1.0) -> "Runoff":
        """For loans that are repaid whole at maturity."""
        short = np.flatnonzero(years_left < horizon)
        return cls(short, years_left[short], np.ones(len(short)))

    @classmethod
    def joined(cls, parts: Sequence["Runoff"]) -> "Runoff":
        """The repayments of all the parts, whose loans are numbered in one series."""
        return cls(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))

    def renumbered(self, position: Integers) -> "Runoff":
        """With each loan at the ``position`` given for it. One whose position is -1 is left out."""
        loan = position[self.loan]
        kept = loan >= 0
        return Runoff(loan[kept], self.years[kept], self.share[kept])

    def owed_at(self, years: Floats) -> Floats:
        """The share of each loan that is still owed at a time of its own. What is due at that very time is."""
        repaid = np.bincount(self.loan, self.share * (self.years < years[self.loan]), len(years))
        return np.maximum(1 - repaid, 0.0)

    def left_after(self, years: float, loans: int) -> Floats:
        """The share of each loan that is left once all that is due by then has been paid."""
        left = 1 - np.bincount(self.loan, self.share * (self.years <= years), loans)
        return np.where(left > _ROUNDING, left, 0.0)

    def between(self, start: float, end: float) -> "Runoff":
        """The repayments within a span, with their times as shares of it."""
        inside = (self.years > start) & (self.years < end)
        return Runoff(self.loan[inside], (self.years[inside] - start) / (end - start), self.share[inside])

    def to_the_horizon(self, loans: int) -> "Runoff":
        """With an entry at the one-year horizon too, for each loan of which anything is left then."""
        left = self.owed_at(np.ones(loans))
        outliving = np.flatnonzero(left > 0)
        return Runoff.joined([self, Runoff(outliving, np.ones(len(outliving)), left[outliving])])
