"""The firms that are nearest default or have fallen furthest in a year, and each firm against its grade."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....headline import headline_distances
from ....ids import looked_up
from ....models.outlook import early_warning
from ....models.structural.distance import dd_fall
from ....ratings import Scale
from ....settings import Settings
from ...books import Book
from ..given import PastMarket, ReadPrices
from ..outcome import Outcome, Skipped
from .distances import Distances
from .firms import past_dd
from .grades import Grades


@dataclass(frozen=True, eq=False)
class Watchlist(Outcome):
    """The firms to look at."""

    v_watchlist: pd.DataFrame
    v_early_warning: pd.DataFrame


def watchlist(
    distances: Distances | Skipped,
    read_prices: ReadPrices,
    year_before: PastMarket,
    grades: Grades | Skipped,
    scale: Scale,
    book: Book,
    settings: Settings,
) -> Watchlist | Skipped:
    """The firms with the lowest DD, and as many more with the greatest ``dd_fall``, by Xtreme-S on history.

    The fall is from the DD of a year before, or from the benchmark's where there is none. Each list is drawn twice:
    among all firms, and among those in the book.
    """
    if isinstance(distances, Skipped):
        return Skipped(lacks="distances to default")
    firms = headline_distances(distances.v_obligor_distance)
    firms = firms.set_index("obligor_id").sort_values("dd", kind="stable")
    firms["benchmark_dd"] = distances.v_obligor_market.set_index("obligor_id")["benchmark_dd"]
    firms["exposure"] = book.exposure.reindex(firms.index)
    firms["grade"] = None
    if isinstance(grades, Grades):
        firms["grade"] = looked_up(firms.index, grades.v_ratings.set_index("obligor_id")["grade"])
    earlier_prices = list(read_prices(*year_before.market.window))
    firms["dd_year_before"] = past_dd(earlier_prices, year_before, settings).reindex(firms.index)
    earlier_dd = firms["dd_year_before"].fillna(firms["benchmark_dd"])
    firms["dd_fall"] = dd_fall(firms["dd"].to_numpy(), earlier_dd.to_numpy())
    firms["dd_rank"] = firms["dd"].rank(method="first").astype(int)
    firms["fall_rank"] = (-firms["dd_fall"]).rank(method="first").astype(int)

    lowest_of_all, fallen_of_all = _lists(firms, settings.watchlist_size)
    lowest_in_book, fallen_in_book = _lists(firms[firms["exposure"] > 0], settings.watchlist_size)
    low = firms.index.isin([*lowest_of_all, *lowest_in_book])
    fallen = firms.index.isin([*fallen_of_all, *fallen_in_book])
    firms["reason"] = np.select([low & fallen, low], ["low and fallen", "low"], default="fallen")
    warned = _against_grade(firms, scale)
    return Watchlist(
        v_watchlist=firms[low | fallen].join(warned[["implied_grade", "dd_percentile"]]).reset_index(),
        v_early_warning=warned.join(firms[["dd_year_before", "dd_fall", "exposure"]]).reset_index(),
    )


def _against_grade(firms: pd.DataFrame, scale: Scale) -> pd.DataFrame:
    """The ``early_warning`` of the firms that have a grade above default."""
    rated = firms[firms["grade"].isin(scale.grades[:-1])]
    if rated.empty:
        return pd.DataFrame(columns=["implied_grade", "dd_percentile"])
    return early_warning(rated["dd"], rated["grade"], scale)


def _lists(firms: pd.DataFrame, size: int) -> tuple[pd.Index, pd.Index]:
    """The lowest firms, and those that fell furthest.

    The lowest have mostly fallen too, and would crowd out a firm on its way down. So the second list goes on until it
    has ``size`` others.
    """
    lowest = firms.nsmallest(size, "dd_rank").index
    by_fall = firms[firms["dd_fall"] > 0].sort_values("fall_rank").index
    is_other = ~by_fall.isin(lowest)
    others_before = np.cumsum(is_other) - is_other
    return lowest, by_fall[others_before < size]
