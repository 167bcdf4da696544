"""The firms that are nearest default, or furthest below their benchmark."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....headline import headline_distances
from ....models.structural.distance import dd_fall
from ..given import Book
from ..outcome import Outcome, Skipped
from .distances import Distances
from .grades import Grades


@dataclass(frozen=True, eq=False)
class Watchlist(Outcome):
    """The firms to look at."""

    v_watchlist: pd.DataFrame


def watchlist(distances: Distances | Skipped, grades: Grades | Skipped, book: Book, size: int) -> Watchlist | Skipped:
    """The ``size`` firms with the lowest DD, and as many with the greatest ``dd_fall``, by Xtreme-S on history.

    Each list is drawn twice: among all firms, and among those in the book.
    """
    if isinstance(distances, Skipped):
        return Skipped(lacks="distances to default")
    firms = headline_distances(distances.v_obligor_distance)
    firms = firms.set_index("obligor_id").sort_values("dd", kind="stable")
    firms["benchmark_dd"] = distances.v_obligor_market.set_index("obligor_id")["benchmark_dd"]
    firms["exposure"] = book.exposure.reindex(firms.index)
    if isinstance(grades, Grades):
        firms["grade"] = grades.v_ratings.set_index("obligor_id")["grade"].reindex(firms.index)
    firms["dd_fall"] = dd_fall(firms["dd"].to_numpy(), firms["benchmark_dd"].to_numpy())
    firms["dd_rank"] = firms["dd"].rank(method="first").astype(int)
    firms["fall_rank"] = (-firms["dd_fall"]).rank(method="first").astype(int)

    in_book = firms["exposure"] > 0
    low = _among_first(firms["dd_rank"], in_book, size)
    fallen = _among_first(firms["fall_rank"], in_book, size) & (firms["dd_fall"] > 0)
    firms["reason"] = np.select([low & fallen, low], ["low and fallen", "low"], default="fallen")
    return Watchlist(firms[low | fallen].reset_index())


def _among_first(rank: pd.Series, in_book: pd.Series, size: int) -> pd.Series:
    rank_in_book = rank[in_book].rank().reindex(rank.index)
    return (rank <= size) | (rank_in_book <= size)
