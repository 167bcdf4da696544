"""Each exposure's grade when it was granted. It is settled as the book is read, so that no stress rewrites the past."""

import numpy as np
import pandas as pd

from ...ids import is_among
from ...ratings import RatingHistory, Scale
from ...ratings.own_pds import graded_on
from ...ratings.scale import NOT_RATED
from ...store import Inputs
from ..books import Book
from .given import Ratings


def origination_of(inputs: Inputs, book: Book, ratings: Ratings, scale: Scale) -> pd.DataFrame:
    """By row of the book: rank and own_pd, from its origination_rating, or else its obligor's standing on its start."""
    rows = book.booked
    symbols = rows["origination_rating"].dropna().unique()
    rank = rows["origination_rating"].map({symbol: scale.find(symbol) for symbol in symbols})
    found = pd.DataFrame({"rank": rank.astype(np.float64).fillna(NOT_RATED).astype(np.int64), "own_pd": np.nan})

    by_start = rows[(found["rank"] == NOT_RATED) & rows["start"].notna()]
    if len(by_start):
        days = by_start["start"].clip(upper=pd.Timestamp(book.date))
        own_pds = inputs.read("obligor_pds", days.max().date())
        history = RatingHistory(ratings.actions[is_among(ratings.actions["obligor_id"], by_start["obligor_id"])], scale)
        found.loc[by_start.index] = graded_on(history, own_pds, ratings.grade_pds, by_start["obligor_id"], days)
    return found
