"""Each obligor's grade."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ....ratings import RatingHistory, Scale
from ....ratings.scale import NOT_RATED
from ..outcome import Outcome, Skipped


@dataclass(frozen=True, eq=False)
class Grades(Outcome):
    """The composite ratings on the book's date."""

    ranks: pd.Series
    """By obligor: its grade's place on the scale, or NOT_RATED."""
    v_ratings: pd.DataFrame


def composite_ratings(ratings: pd.DataFrame, scale: Scale, book_date: date) -> Grades | Skipped:
    """One grade from each obligor's latest ratings: the worse of two agencies', and the second best of more."""
    if ratings.empty:
        return Skipped(lacks=f"ratings dated on or before {book_date}")
    history = RatingHistory(ratings, scale)
    ranks = pd.Series(history.ranks_at(book_date), history.obligors)
    rated = ranks[ranks != NOT_RATED]
    rows = {"obligor_id": rated.index, "grade": np.array(scale.grades)[rated], "grade_rank": rated.to_numpy()}
    return Grades(ranks, v_ratings=pd.DataFrame(rows))
