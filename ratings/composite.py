"""One grade for an obligor that several agencies rate."""

import numpy as np
import pandas as pd

from .scale import NOT_RATED, Scale


def composite_ranks(ratings: pd.DataFrame, scale: Scale) -> pd.Series:
    """Each obligor's rank from every agency's latest rating: of two the worse, of three or more the second best.

    Any agency's default is a default. A withdrawal removes that agency's view, and with no view left the rank is
    NOT_RATED. ``ratings`` has the columns obligor_id, date, agency and rating.
    """
    latest = ratings.sort_values("date", kind="stable").drop_duplicates(["obligor_id", "agency"], keep="last")
    views = pd.DataFrame({"obligor_id": latest["obligor_id"], "rank": scale.ranks(latest["rating"])})
    held = views[views["rank"] != NOT_RATED].sort_values("rank").groupby("obligor_id")
    second_best = held.head(2).groupby("obligor_id")["rank"].max()
    rank = second_best.mask(held["rank"].max() == scale.default, scale.default)
    return rank.reindex(views["obligor_id"].drop_duplicates().sort_values(), fill_value=NOT_RATED).astype(np.int64)
