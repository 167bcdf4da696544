"""Each obligor's grade."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ....ratings import RatingHistory, Scale
from ....ratings.own_pds import graded
from ....ratings.scale import NOT_RATED
from ..given import Ratings
from ..outcome import Outcome, Skipped


@dataclass(frozen=True, eq=False)
class Grades(Outcome):
    """The composite ratings on the book's date."""

    obligors: pd.DataFrame
    """By obligor: rank, its grade's place on the scale or NOT_RATED; and own_pd, or NaN."""
    v_ratings: pd.DataFrame


def composite_ratings(ratings: Ratings, scale: Scale, book_date: date) -> Grades | Skipped:
    """One grade from each obligor's latest ratings: the worse of two agencies', and the second best of more.

    An obligor that has only a PD takes the grade whose PD is nearest.
    """
    if ratings.actions.empty and ratings.own_pds.empty:
        return Skipped(lacks=f"ratings or PDs dated on or before {book_date}")
    obligors = graded(RatingHistory(ratings.actions, scale), ratings.own_pds, ratings.grade_pds, book_date)
    rated = obligors["rank"][obligors["rank"] != NOT_RATED]
    rows = {"obligor_id": rated.index, "grade": np.array(scale.grades)[rated], "grade_rank": rated.to_numpy()}
    return Grades(obligors, v_ratings=pd.DataFrame(rows))
