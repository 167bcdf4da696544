"""A group takes the factor and the loading of its largest borrower, and a deal or a trade may change who that is."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...ids import positions_among
from ...models.arrays import Integers
from ...models.book.groups import leaders_of
from ...models.portfolio import Portfolio
from ...models.portfolio.groups import sums_at
from ...wording import first_few
from .rebuilding import Rebuilt


class GroupLeaders:
    """For books that have the obligors at these positions in the rebuilt one."""

    def __init__(self, rebuilt: Rebuilt, obligors: Integers) -> None:
        facts = rebuilt.loans.obligors.iloc[obligors]
        self._group_id = facts["group_id"]
        self._loading = np.sqrt(rebuilt.correlations.of_obligors(facts["sector"], rebuilt.matrices.long_run_pd(facts)))
        self._factor_index = rebuilt.correlations.factor_index(facts["sector"])
        exposures = rebuilt.loans.v_exposures
        self._borrower = positions_among(exposures["obligor_id"], facts.index)
        self._ead = exposures["ead"].to_numpy()

    def led_as_if(self, book: Portfolio, held: np.ndarray) -> Portfolio:
        """The book, with the leaders that it would have if the bank held each performing row at this scale."""
        is_here = self._borrower >= 0
        borrowed = sums_at(self._borrower[is_here], (held * self._ead)[is_here], book.obligors)
        leader = leaders_of(self._group_id, borrowed)
        if book.leader is not None and np.array_equal(leader, book.leader):
            return book
        return replace(book, leader=leader, loading=self._loading[leader], factor_index=self._factor_index[leader])

    def groups_that_differ(self, book: Portfolio, other: Portfolio) -> pd.Index:
        """Those whose factor or loading is another in the one book than in the other."""
        differs = (book.loading != other.loading) | (book.factor_index != other.factor_index)
        return pd.Index(self._group_id[differs].dropna().unique())


def note_on_leaders(groups: pd.Index) -> list[str]:
    """Of ``groups_that_differ``, if there are any."""
    if groups.empty:
        return []
    return [
        f"Note: another borrower becomes the largest of group {first_few(groups)}, and gives the whole group its "
        "correlation. The change in CVaR includes that"
    ]
