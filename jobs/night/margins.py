"""The margins of the loans that give no rate.

They are settled as the book is read, so that a stress or another date's spreads reprice such a loan like any other.
"""

from dataclasses import replace

import pandas as pd

from ...models.book.rates import gives_no_rate
from ...models.valuation.days import years_to
from ...settings import MethodSettings
from .given import NightInputs
from .outcome import Skipped
from .steps.curves import forward_curves
from .steps.grades import composite_ratings
from .steps.terms import assumed_maturity


def with_assumed_margins(given: NightInputs, settings: MethodSettings) -> NightInputs:
    """Each takes its grade's spread at its maturity, which makes it worth about par. With no spread, it takes 0."""
    book = given.book
    rows = book.rows[gives_no_rate(book.rows)]
    if rows.empty:
        return given
    grades = composite_ratings(given.ratings, given.scale, book.date)
    curves = forward_curves(given.risk_free, given.spreads, given.scale, given.as_of)
    if isinstance(grades, Skipped) or isinstance(curves, Skipped):
        return given
    years = pd.Series(years_to(assumed_maturity(rows, book, settings), book.date), rows.index)
    margins = pd.Series(0.0, rows.index)
    rank = rows["obligor_id"].map(grades.obligors["rank"])
    for (currency, own_rank), own_years in years.groupby([rows["currency"].fillna(""), rank]):
        spread = curves.of(currency).spreads.get(own_rank)
        if spread is not None:
            margins[own_years.index] = spread.rate(own_years)
    return replace(given, book=replace(book, assumed_margins=margins))
