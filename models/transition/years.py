"""Default over several years: one state for each period in which it may strike, each with a loss of its own."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..portfolio import Portfolio
from ..valuation.parts import Parts
from ..valuation.runoff import Runoff
from .timing import default_by, owed_latest_first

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


def year_spans(horizon: float) -> list[tuple[int, float]]:
    """The start and the end of each year up to the horizon."""
    return [(start, min(start + 1.0, horizon)) for start in range(ceil(horizon))]


def default_year(parts: Parts, start: int, end: float, unit_values: Floats | None) -> DefaultYear:
    """The one-year rule for the parts as they stand ``start`` years from today. What they paid before then is kept.

    ``unit_values`` has each part's value at ``end`` in its grade of today, per unit of today's amount. It is None in
    default mode. A part without such a value, like an undrawn one, is worth what it owes.
    """
    amount, lgd = parts.rows["amount"].to_numpy(), parts.rows["lgd"].to_numpy()
    owed = parts.runoff.left_after(start, len(amount))
    value = owed if unit_values is None else np.where(parts.rows["is_drawn"], unit_values, owed)
    in_year = parts.runoff.between(start, end)
    owed_by_loan = owed[in_year.loan]
    share = np.divide(in_year.share, owed_by_loan, out=np.zeros(len(owed_by_loan)), where=owed_by_loan > 0)
    return DefaultYear(
        amount * np.maximum(value - (1 - lgd) * owed, 0.0), owed, Runoff(in_year.loan, in_year.years, share)
    )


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
        still_owed = owed_latest_first(year.runoff, own_class, year_pd, edges)[:, ::-1]  # earliest first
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
