"""The expected loss and the CVaR that sets of a book's rows add to its other rows."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...ids import is_among, positions_among
from ...models.arrays import Integers
from ...models.book.groups import leaders_of
from ...models.cluster import mapper
from ...models.portfolio import Portfolio
from ...models.portfolio.additions import Trade, added_cvar
from ...models.portfolio.condensed import Condensed, pool_without
from ...models.portfolio.groups import sums_at
from ...models.portfolio.moments import expected_losses
from ...models.portfolio.sample import Measures
from ...models.portfolio.split import families_part, part_of
from ...settings import Settings
from .rebuilding import Rebuilt, request_of


def added_risk(
    book: Rebuilt, sets: Sequence[pd.Index], settings: Settings, condensed: Condensed | None, names: pd.Index | None
) -> tuple[Measures, pd.DataFrame]:
    """The measures of the other rows, and for each set of rows' labels its expected_loss, cvar and cvar_se.

    With a ``condensed`` book, only the obligors in ``names`` are taken from ``book``. The rest are in its pool.
    """
    loans, rows = book.loans, book.reconciliation.account.rows
    labels = rows.index[rows["status"] == "performing"]
    is_in_set = [labels.isin(each) for each in sets]
    is_proposed = np.any(is_in_set, axis=0)

    is_kept = np.ones(len(loans.obligors), dtype=bool) if names is None else is_among(loans.obligors.index, names)
    obligors, parts = np.flatnonzero(is_kept), np.flatnonzero(is_kept[loans.obligor_index])
    exposure_of_part = loans.parts["exposure"].to_numpy()[parts]
    leading = _Leading(book, obligors, part_of(book.portfolio, obligors, parts))
    as_it_is = leading.book_holding(~is_proposed, otherwise=leading.book)
    trades = [Trade(held[exposure_of_part], leading.book_holding(~is_proposed | held, as_it_is)) for held in is_in_set]

    request = request_of(settings)
    with mapper(settings.threads, cluster=None) as run:
        pool = None
        if condensed is not None:
            was_pooled = ~is_among(loans.obligors.index[obligors], pd.Index(condensed.drawn, dtype="str"))
            pooled_parts = np.flatnonzero(was_pooled[as_it_is.obligor_index] & ~is_proposed[exposure_of_part])
            pool = condensed.pool
            if len(pooled_parts):
                pool = pool_without(run, pool, families_part(as_it_is, pooled_parts), request.law)
        base, added = added_cvar(run, as_it_is, trades, request, pool)
    expected = expected_losses(as_it_is)
    return base, pd.DataFrame(added).assign(expected_loss=[expected[trade.exposures].sum() for trade in trades])


class _Leading:
    """A group takes the factor and the loading of its largest borrower, and a deal may change who that is."""

    def __init__(self, rebuilt: Rebuilt, obligors: Integers, book: Portfolio) -> None:
        """``book`` has the obligors at these positions in the rebuilt one."""
        self.book = book
        facts = rebuilt.loans.obligors.iloc[obligors]
        self._group_id = facts["group_id"]
        self._loading = np.sqrt(rebuilt.correlations.of_obligors(facts["sector"], rebuilt.matrices.long_run_pd(facts)))
        self._factor_index = rebuilt.correlations.factor_index(facts["sector"])
        exposures = rebuilt.loans.v_exposures
        self._borrower = positions_among(exposures["obligor_id"], facts.index)
        self._ead = exposures["ead"].to_numpy()

    def book_holding(self, held: np.ndarray, otherwise: Portfolio) -> Portfolio:
        """With the leaders that the rows of this mask give. ``otherwise`` serves if it has just those."""
        counts = held & (self._borrower >= 0)
        leader = leaders_of(self._group_id, sums_at(self._borrower[counts], self._ead[counts], self.book.obligors))
        if otherwise.leader is not None and np.array_equal(leader, otherwise.leader):
            return otherwise
        return replace(self.book, leader=leader, loading=self._loading[leader], factor_index=self._factor_index[leader])
