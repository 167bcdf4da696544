"""When in the year default strikes, and so whether a loan is still owed (Li 2000).

The chance of default by the time t is 1 - (1 - PD)^t, and the lower an obligor's risk index, the earlier its default.
So the state of default splits into one state for each period of the year, and the loss models need know no more.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers, frozen
from ..portfolio import Portfolio
from ..portfolio.groups import sums_at
from ..valuation.runoff import Runoff

_MONTH_ENDS = np.arange(1, 12) / 12
_EARLY_DAYS = np.array([2, 7, 15]) / 360
"""The earliest defaults weigh most in a tail, so the first month is cut finer."""
_MOST_CUTS = 14
"""The times that part an obligor's periods. Each costs the simulation as much as a grade does."""
_MOST_OWN_CALENDARS = 1000
"""An obligor with periods of its own shares no probabilities with others, and so is slower to simulate."""


class _Calendars(NamedTuple):
    """The ways in which the year is cut into periods."""

    edges: Floats
    """(calendars, periods + 1): times from 0 to 1. One with fewer periods than the most repeats the 1."""
    of_obligor: Integers
    """(obligors,): each one's calendar."""


def default_by(one_year_pd: Floats, years: Floats) -> Floats:
    """The chance of default within so many years: 1 - (1 - PD)^t. The two arrays broadcast."""
    with np.errstate(divide="ignore", invalid="ignore"):  # a PD of 1 has an infinite hazard
        return np.where(years > 0, -np.expm1(years * np.log1p(-one_year_pd)), 0.0)


def with_default_times(book: Portfolio, runoff: Runoff) -> Portfolio:
    """The book in which a default loses only the share of an exposure that has not been repaid by then.

    Each exposure's expected loss is exact. So is its whole distribution, unless it is repaid within a period.
    """
    if len(runoff.loan) == 0:
        return book
    # A new class for each pair of a class and a calendar.
    calendars = _calendars(book, runoff)
    old_classes = len(book.probabilities)
    pairs, class_index = np.unique(calendars.of_obligor * old_classes + book.class_index, return_inverse=True)
    calendar, old_class = np.divmod(pairs, old_classes)
    probabilities = book.probabilities[old_class]
    edges = calendars.edges[calendar]  # (classes, periods + 1)
    class_pd = probabilities[:, -1:]
    chance_in_period = np.diff(default_by(class_pd, edges), axis=1)

    own_class = class_index[book.obligor_index]
    outstanding = owed_latest_first(runoff, own_class, class_pd[:, 0], edges)
    grades = book.losses.shape[1] - 1
    losses = np.empty((book.exposures, grades + outstanding.shape[1]))
    losses[:, :grades] = book.losses[:, :-1]
    np.multiply(book.losses[:, -1:], outstanding, out=losses[:, grades:])
    return replace(
        book,
        probabilities=frozen(np.hstack([probabilities[:, :-1], chance_in_period[:, ::-1]])),
        class_index=class_index,
        losses=frozen(losses),
        outstanding=frozen(outstanding),
    )


def mean_owed_in_default(runoff: Runoff, one_year_pd: Floats) -> Floats:
    """For each loan, given a default within the year: the mean share of it that is still owed then."""
    lives = runoff.to_the_horizon(len(one_year_pd))
    chance_of_loss = sums_at(
        lives.loan, lives.share * default_by(one_year_pd[lives.loan], lives.years), len(one_year_pd)
    )
    return np.divide(chance_of_loss, one_year_pd, out=np.ones(len(one_year_pd)), where=one_year_pd > 0)


def owed_latest_first(runoff: Runoff, own_class: Integers, class_pd: Floats, edges: Floats) -> Floats:
    """(exposures, periods): the mean share of the exposure that is still owed when default comes in each period.

    A repayment is still owed in every period before its own, and in the share of its own period's defaults that come
    first. ``edges`` rise, but the result ends in the earliest period, as a book's states end in the worst.
    """
    exposures, periods = len(own_class), edges.shape[1] - 1
    of_class = own_class[runoff.loan]
    period = np.zeros(len(of_class), dtype=np.int64)
    for cut in edges.T[1:-1]:
        period += cut[of_class] <= runoff.years
    by_edge = default_by(class_pd[:, None], edges)
    by_start = by_edge[of_class, period]
    in_period = by_edge[of_class, period + 1] - by_start
    before_repayment = default_by(class_pd[of_class], runoff.years) - by_start
    comes_first = np.divide(before_repayment, in_period, out=np.zeros(len(period)), where=in_period > 0)

    # One large array serves throughout: what is repaid in each period, then by its end, and then what is left.
    column = periods - 1 - period
    cell = runoff.loan * periods + column
    owed = np.zeros((exposures, periods))
    np.add.at(owed.reshape(-1), cell, runoff.share)
    earliest_first = owed[:, ::-1]
    np.cumsum(earliest_first, axis=1, out=earliest_first)
    np.subtract(1, owed, out=owed)
    np.add.at(owed.reshape(-1), cell, runoff.share * np.clip(comes_first, 0, 1))
    return np.clip(owed, 0, 1, out=owed)


def _calendars(book: Portfolio, runoff: Runoff) -> _Calendars:
    """One for the whole book if it has few maturities. Else the obligors with most at stake each have their own.

    Each repayment counts as a small loan that matures on its day.
    """
    maturity = runoff.years
    obligor = book.obligor_index[runoff.loan]
    loss = abs(book.losses[runoff.loan, -1]) * runoff.share
    of_obligor = np.zeros(book.obligors, dtype=np.int64)
    own_cuts = []
    if len(np.unique(maturity)) > _MOST_CUTS:
        at_stake = np.bincount(obligor, loss, book.obligors)
        borrowers = np.unique(obligor)
        largest = borrowers[np.argsort(-at_stake[borrowers], kind="stable")[:_MOST_OWN_CALENDARS]]
        of_obligor[largest] = 1 + np.arange(len(largest))
        by_calendar = np.argsort(of_obligor[obligor], kind="stable")
        first_loans = np.searchsorted(of_obligor[obligor][by_calendar], of_obligor[largest])
        own_cuts = [_own_cuts(maturity[loans], loss[loans]) for loans in np.split(by_calendar, first_loans)[1:]]
    shared_cuts = _shared_cuts(maturity[of_obligor[obligor] == 0])
    return _Calendars(_as_edges([shared_cuts, *own_cuts]), of_obligor)


def _shared_cuts(maturities: Floats) -> Floats:
    """Every maturity, or else the early days and the month ends."""
    distinct = np.unique(maturities)
    return distinct if len(distinct) <= _MOST_CUTS else np.append(_EARLY_DAYS, _MONTH_ENDS)


def _own_cuts(maturities: Floats, loss: Floats) -> Floats:
    """Every maturity of one obligor's loans, or else the month ends and the maturities with the largest losses."""
    distinct, maturity_of = np.unique(maturities, return_inverse=True)
    if len(distinct) <= _MOST_CUTS:
        return distinct
    largest_first = distinct[np.argsort(-np.bincount(maturity_of, loss), kind="stable")]
    not_month_ends = largest_first[~np.isin(largest_first, _MONTH_ENDS)]
    return np.sort(np.append(_MONTH_ENDS, not_month_ends[: _MOST_CUTS - len(_MONTH_ENDS)]))


def _as_edges(cuts_by_calendar: list[Floats]) -> Floats:
    """Each calendar's rising cuts, after a 0 and before as many 1s as make the rows equally long."""
    within_year = [cuts[cuts > 0] for cuts in cuts_by_calendar]
    edges = np.ones((len(within_year), max(map(len, within_year)) + 2))
    edges[:, 0] = 0
    for calendar, cuts in enumerate(within_year):
        edges[calendar, 1 : 1 + len(cuts)] = cuts
    return edges
