"""A horizon other than a year: each obligor's chance of each grade there, and of default on the way."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...ratings.rows import floored
from ..arrays import Floats, Integers
from ..outlook.paths import Outlook, YearRows, chained, classes_of, rows_to_horizon
from .industry import tilted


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
        paths.append(np.stack(list(chained(used_rank, used_rank, rows_to_horizon(horizon, yearly, used_rank))), axis=1))
    by_year = np.concatenate(paths).clip(0, 1)  # (classes, years, grades)
    return HorizonRows(by_year[:, -1], class_index, by_year[:, :, -1])


def _tilted_years(yearly: Iterator[YearRows], rank: Integers, factor: float, pd_floor: float) -> Iterator[YearRows]:
    def adjusted(rows: Floats, from_rank: Integers) -> Floats:
        rows = tilted(rows, from_rank, np.full(len(rows), factor))
        return floored(rows / rows.sum(axis=1, keepdims=True), pd_floor)

    for year in yearly:
        yield YearRows(adjusted(year.of_grades, np.arange(len(year.of_grades))), adjusted(year.of_obligors, rank))
