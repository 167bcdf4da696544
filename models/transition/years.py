"""Default over several years: one state for each period in which it may strike, each with a loss of its own."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..portfolio import Portfolio
from ..valuation.runoff import Runoff
from .timing import default_by, owed_in_default

_QUARTERS = np.linspace(0, 1, 5)
_WHOLE_YEAR = np.array([0.0, 1.0])


class DefaultYear(NamedTuple):
    """The exposures as they stand at the start of one year, or of a last part of one."""

    loss: Floats
    """(exposures,): in a default that comes before any of the year's repayments."""
    owed: Floats
    """(exposures,): the share of today's amount that is left."""
    runoff: Runoff
    """The year's repayments, as shares of what is left, at times from 0 to 1."""


def with_default_years(book: Portfolio, years: Sequence[DefaultYear], cumulative_pds: Floats) -> Portfolio:
    """The book with its one state of default split by year, and by quarter where a year has repayments.

    ``cumulative_pds`` (classes, years) ends in the book's own PDs. The lower an obligor's risk index, the earlier its
    default. Each exposure's expected loss is exact.
    """
    own_class = book.class_index[book.obligor_index]
    by_start = np.column_stack([np.zeros(len(cumulative_pds)), cumulative_pds[:, :-1]])
    chances, losses, outstanding = [], [], []
    for year, defaulted, defaulted_by_end in zip(years, by_start.T, cumulative_pds.T, strict=True):
        alive = 1 - defaulted
        year_pd = np.divide(defaulted_by_end - defaulted, alive, out=np.zeros(len(alive)), where=alive > 0).clip(0, 1)
        edges = np.tile(_QUARTERS if len(year.runoff.loan) else _WHOLE_YEAR, (len(alive), 1))
        still_owed = owed_in_default(year.runoff, own_class, year_pd, edges)
        chances.append(alive.clip(0)[:, None] * np.diff(default_by(year_pd[:, None], edges), axis=1))
        losses.append(year.loss[:, None] * still_owed)
        outstanding.append(year.owed[:, None] * still_owed)

    def earliest_last(by_period: list[Floats]) -> Floats:
        return np.hstack(by_period)[:, ::-1]

    return replace(
        book,
        probabilities=np.hstack([book.probabilities[:, :-1], earliest_last(chances)]),
        losses=np.hstack([book.losses[:, :-1], earliest_last(losses)]),
        outstanding=earliest_last(outstanding),
    )
