"""The expected loss and the CVaR that deals add to the other rows of their book."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...ids import is_among, sorted_union
from ...models.cluster import Mapper, mapper
from ...models.portfolio import Portfolio
from ...models.portfolio.additions import Trade, added_cvar
from ...models.portfolio.condensed import Condensed, pool_without
from ...models.portfolio.laws import Law
from ...models.portfolio.moments import expected_losses
from ...models.portfolio.pooling.pool import Pool
from ...models.portfolio.sample import Measures
from ...models.portfolio.split import families_part, part_of
from ...settings import Settings
from .deals import DealRows
from .leaders import GroupLeaders
from .needed import Pooled
from .rebuilding import Rebuilt, request_of


class AddedRisk(NamedTuple):
    """At the headline level."""

    without_deals: Measures
    by_case: pd.DataFrame
    """The columns expected_loss, cvar and cvar_se."""
    groups_led_anew: pd.Index
    """Those whose correlation changes in any case, because a deal makes another borrower their largest."""


def added_risk(book: Rebuilt, deal_rows: DealRows, settings: Settings, pooled: Pooled | None) -> AddedRisk:
    """With a pool, only the obligors that are drawn beside it are taken from ``book``."""
    loans, rows = book.loans, book.reconciliation.account.rows
    labels = rows.index[rows["status"] == "performing"]
    is_deal = labels.isin(deal_rows.labels)

    ids = loans.obligors.index
    is_drawn = np.ones(len(ids), dtype=bool) if pooled is None else is_among(ids, pooled.drawn)
    obligors, parts = np.flatnonzero(is_drawn), np.flatnonzero(is_drawn[loans.obligor_index])
    row_of_part = loans.parts["exposure"].to_numpy()[parts]
    drawn_book = part_of(book.portfolio, obligors, parts)
    leaders = GroupLeaders(book, obligors)
    led_as_today = leaders.led_as_if(drawn_book, held=~is_deal)
    trades = []
    for case in deal_rows.cases:
        is_made = labels.isin(case)
        trades.append(Trade(is_made[row_of_part], leaders.led_as_if(led_as_today, held=~is_deal | is_made)))

    request = request_of(settings)
    with mapper(settings.threads, cluster=None) as run:
        pool = None
        if pooled is not None:
            pool = _pool_beside(run, led_as_today, ~is_deal[row_of_part], pooled.condensed, request.law)
        without_deals, added = added_cvar(run, led_as_today, trades, request, pool)
    expected = expected_losses(led_as_today)
    by_case = pd.DataFrame(added).assign(expected_loss=[expected[trade.exposures].sum() for trade in trades])
    led_anew = sorted_union(*(leaders.groups_that_differ(led_as_today, trade.book) for trade in trades))
    return AddedRisk(without_deals, by_case, led_anew)


def _pool_beside(run: Mapper, book: Portfolio, is_old: np.ndarray, condensed: Condensed, law: Law) -> Pool:
    """The run's pool, less the exposures that it held and that are now drawn in ``book``."""
    was_drawn = is_among(pd.Index(book.obligor_ids, dtype="str"), pd.Index(condensed.drawn, dtype="str"))
    leaving = np.flatnonzero(is_old & ~was_drawn[book.obligor_index])
    if len(leaving) == 0:
        return condensed.pool
    return pool_without(run, condensed.pool, families_part(book, leaving), law)
