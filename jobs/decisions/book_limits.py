"""The night's checks as limits on a scaled book, for the names that could break them.

Rows that are not scaled, such as those in default, count as they are.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...models.arrays import Floats
from ...models.book.groups import names_for_limits
from ...models.capital.rules import rules_with
from ...models.optimising import Limit
from ...models.portfolio.groups import sums_at
from ...settings import Settings
from ..books import Book
from ..night.given import NightInputs
from ..night.outcome import Skipped
from ..night.steps.capital import regulatory_capital
from ..night.steps.large_exposures import counterparty_names, counterparty_stakes
from ..night.steps.reconciliation import Reconciliation


class Holding(NamedTuple):
    """Some rows' amounts, summed."""

    by_position: Floats
    unscaled: float
    """Of the rows that are in no position."""


class Positions(NamedTuple):
    """The positions that the book's rows belong to, and their bounds."""

    position: pd.Series
    """By the label of each row that is scaled."""
    lower: Floats
    upper: Floats

    def holding(self, amounts: pd.Series) -> Holding:
        """That of amounts under their rows' labels."""
        sums = sums_at(self._positions_of(amounts), amounts.to_numpy(), len(self.lower) + 1)
        return Holding(sums[:-1], sums[-1])

    def that_could_exceed(self, amounts: pd.Series, names: pd.Series, most: float) -> dict[str, Holding]:
        """Each name whose rows would add up to more than this at their upper bounds."""
        upper = np.append(self.upper, 1.0)[self._positions_of(amounts)]
        largest = (amounts * upper).groupby(names.array).sum()
        return {name: self.holding(amounts[(names == name).array]) for name in largest.index[largest > most]}

    def _positions_of(self, amounts: pd.Series) -> np.ndarray:
        """A row that is in none has one past the last."""
        return self.position.reindex(amounts.index, fill_value=len(self.lower)).to_numpy()


def share_limits(book: Book, positions: Positions, settings: Settings) -> dict[str, Limit]:
    """A name's exposure less its share of the scaled book's may not be above 0."""
    rows = book.rows[["obligor_id", "group_id", "sector", "ead"]][~book.repaid]
    whole = positions.holding(rows["ead"])
    smallest_book = float(whole.by_position @ positions.lower + whole.unscaled)
    limits = {}
    for share, names in (
        (settings.checks.sector_limit, rows["sector"]),
        (settings.checks.obligor_limit, names_for_limits(rows["obligor_id"], rows["group_id"])),
    ):
        if share is not None:
            for name, own in positions.that_could_exceed(rows["ead"], names, share * smallest_book).items():
                limit = Limit(own.by_position - share * whole.by_position, most=share * whole.unscaled - own.unscaled)
                limits[f"{name} at most {share:.1%} of exposure"] = limit
    return limits


def large_exposure_limits(
    reconciliation: Reconciliation, given: NightInputs, positions: Positions, settings: Settings
) -> dict[str, Limit]:
    """One for each counterparty that could exceed its share of tier1_capital, if that is set."""
    if settings.tier1_capital is None:
        return {}
    no_allowances = Skipped(lacks="allowances")  # a limit needs none
    capital = regulatory_capital(reconciliation, given.ratings, given.risk_free, no_allowances, settings)
    stakes = counterparty_stakes(reconciliation.account, capital).set_index("row")
    share = rules_with(settings.basel)["large_exposure_limit"]
    most = share * settings.tier1_capital
    return {
        f"{name} at most {share:.1%} of Tier 1 capital": Limit(own.by_position, most=most - own.unscaled)
        for name, own in positions.that_could_exceed(stakes["ead"], counterparty_names(stakes), most).items()
    }
