"""Early warning: a firm whose distance to default is low for its grade is the likelier to be downgraded."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...arguments import as_list, check_same_labels, index_of
from ...errors import InputError
from ...ratings import LETTER_SCALE, Scale


def early_warning(dd: ArrayLike, rating: ArrayLike, scale: Scale = LETTER_SCALE) -> pd.DataFrame:
    """For each firm: grade, dd, dd_rank_in_grade (1 for the lowest), firms_in_grade, dd_percentile and implied_grade.

    The implied grade is the one whose firms' median DD is nearest. Every firm must have a grade above default.
    """
    check_same_labels(dd=index_of(dd), rating=index_of(rating))
    distances = as_list("dd", dd, of="firm")
    rank = scale.ranks(np.asarray(rating, dtype=object).ravel())
    if len(rank) != len(distances) or len(rank) == 0 or not np.isfinite(distances).all():
        raise InputError("give a finite dd and a rating for each of one or more firms")
    if not ((rank >= 0) & (rank < scale.default)).all():
        raise InputError("every firm needs a grade above default")

    grades = np.array(scale.grades)
    firms = pd.DataFrame({"grade": grades[rank], "dd": distances}, index_of(dd))
    by_grade = firms["dd"].groupby(rank)
    medians = by_grade.median()
    nearest = abs(distances[:, None] - medians.to_numpy()).argmin(axis=1)
    return firms.assign(
        dd_rank_in_grade=by_grade.rank(method="min").astype(np.int64),
        firms_in_grade=by_grade.transform("size"),
        dd_percentile=percentile_in_grade(firms["dd"], rank),
        implied_grade=grades[medians.index[nearest]],
    )


def percentile_in_grade(dd: pd.Series, grade: ArrayLike) -> pd.Series:
    """(rank - 1/2) / firms, so that a firm which is alone in its grade stands in the middle."""
    by_grade = dd.groupby(np.asarray(grade))
    return (by_grade.rank() - 0.5) / by_grade.transform("size")
