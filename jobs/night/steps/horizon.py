"""A horizon other than a year: each obligor's chances of reaching it, and what a default in each year loses."""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....models.allowances.survival import classes_of
from ....models.arrays import Floats, Integers
from ....models.outlook.paths import Outlook, YearRows, chained, until
from ....models.transition.industry import tilted
from ....models.transition.years import DefaultYear
from ....models.valuation.parts import Parts
from ....models.valuation.runoff import Runoff
from ....ratings.rows import floored


class HorizonRows(NamedTuple):
    """The distinct paths among some obligors."""

    probabilities: Floats
    """(classes, grades): of each grade at the horizon."""
    class_index: Integers
    cumulative_pds: Floats
    """(classes, years): by each year's end, the last of which is the horizon."""


def horizon_rows(obligors: pd.DataFrame, outlook: Outlook, industry_factor: Floats, horizon: float) -> HorizonRows:
    """The product of the yearly matrices, each tilted by the obligor's industry factor."""
    rank, own_pd = obligors["rank"].to_numpy(), obligors["own_pd"].to_numpy()
    class_index = np.empty(len(obligors), dtype=np.int64)
    paths: list[Floats] = []
    for factor in np.unique(industry_factor):
        members = np.flatnonzero(industry_factor == factor)
        classes = classes_of(rank[members], own_pd[members], outlook.matrix.scale.default)
        used, of_member = np.unique(classes.of_obligor, return_inverse=True)
        used_rank = classes.rank[used]
        yearly = _tilted_years(
            outlook.yearly_rows(used_rank, classes.own_pd[used]), used_rank, factor, outlook.pd_floor
        )
        class_index[members] = sum(map(len, paths)) + of_member
        paths.append(np.stack(list(chained(used_rank, used_rank, until(horizon, yearly, used_rank))), axis=1))
    by_year = np.concatenate(paths).clip(0, 1)  # (classes, years, grades)
    return HorizonRows(by_year[:, -1], class_index, by_year[:, :, -1])


def _tilted_years(yearly: Iterator[YearRows], rank: Integers, factor: float, pd_floor: float) -> Iterator[YearRows]:
    def adjusted(rows: Floats, from_rank: Integers) -> Floats:
        rows = tilted(rows, from_rank, np.full(len(rows), factor))
        return floored(rows / rows.sum(axis=1, keepdims=True), pd_floor)

    for year in yearly:
        yield YearRows(adjusted(year.of_grades, np.arange(len(year.of_grades))), adjusted(year.of_obligors, rank))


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
