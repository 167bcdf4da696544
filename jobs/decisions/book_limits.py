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


class Positions(NamedTuple):
    """The positions that the book's rows belong to, and their bounds."""

    position: pd.Series
    """By the label of each row that is scaled."""
    lower: Floats
    upper: Floats

    def by_position(self, amounts: pd.Series) -> tuple[Floats, float]:
        """The sums of these rows' amounts: for each position, and of the rows that are in none."""
        sums = sums_at(self._positions_of(amounts), amounts.to_numpy(), len(self.lower) + 1)
        return sums[:-1], sums[-1]

    def that_could_pass(self, amounts: pd.Series, names: pd.Series, most: float) -> list[tuple[str, Floats, float]]:
        """Each name whose rows add up to more than this at their upper bounds, with their ``by_position``."""
        largest = (amounts * np.append(self.upper, 1.0)[self._positions_of(amounts)]).groupby(names.array).sum()
        return [(name, *self.by_position(amounts[(names == name).array])) for name in largest.index[largest > most]]

    def _positions_of(self, amounts: pd.Series) -> np.ndarray:
        return self.position.reindex(amounts.index, fill_value=len(self.lower)).to_numpy()


def share_limits(book: Book, positions: Positions, settings: Settings) -> dict[str, Limit]:
    """A name's exposure less its share of the scaled book's may not be above 0."""
    rows = book.rows[["obligor_id", "group_id", "sector", "ead"]][~book.repaid]
    total, unscaled = positions.by_position(rows["ead"])
    smallest_book = float(total @ positions.lower + unscaled)
    limits = {}
    for share, names in (
        (settings.checks.sector_limit, rows["sector"]),
        (settings.checks.obligor_limit, names_for_limits(rows["obligor_id"], rows["group_id"])),
    ):
        if share is not None:
            for name, own, own_unscaled in positions.that_could_pass(rows["ead"], names, share * smallest_book):
                limit = Limit(own - share * total, most=share * unscaled - own_unscaled)
                limits[f"{name} at most {share:.1%} of exposure"] = limit
    return limits


def large_exposure_limits(
    reconciliation: Reconciliation, given: NightInputs, positions: Positions, settings: Settings
) -> dict[str, Limit]:
    """There are none without tier1_capital."""
    if settings.tier1_capital is None:
        return {}
    no_allowances = Skipped(lacks="nothing that a limit rests on")
    capital = regulatory_capital(reconciliation, given.ratings, given.risk_free, no_allowances, settings)
    stakes = counterparty_stakes(reconciliation.account, capital).set_index("row")
    share = rules_with(settings.basel)["large_exposure_limit"]
    most = share * settings.tier1_capital
    return {
        f"{name} at most {share:.1%} of Tier 1 capital": Limit(own, most=most - own_unscaled)
        for name, own, own_unscaled in positions.that_could_pass(stakes["ead"], counterparty_names(stakes), most)
    }
