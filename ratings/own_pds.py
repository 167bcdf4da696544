"""Obligors' own PDs beside their ratings."""

from datetime import date

import numpy as np
import pandas as pd
import scipy

from ..ids import looked_up, sorted_union
from .history import RatingHistory, year_time
from .master import nearest_grades
from .matrix import Floats
from .scale import NOT_RATED


def graded(history: RatingHistory, own_pds: pd.DataFrame, grade_pds: Floats, day: date) -> pd.DataFrame:
    """By obligor: its rank on the day, or NOT_RATED, and its own_pd, or NaN.

    ``own_pds`` has each obligor's latest, in the columns obligor_id, date and pd. One lapses if the grade changes
    after its date. An obligor with a PD and no grade takes the nearest of ``grade_pds``, and a PD of 1 is a default.
    """
    rank = pd.Series(history.ranks_at(day), history.obligors)
    last_change = looked_up(own_pds["obligor_id"], history.last_changes()).to_numpy()
    has_lapsed = last_change > year_time(own_pds["date"].to_numpy())
    own_pd = own_pds[~has_lapsed].set_index("obligor_id")["pd"]

    ids = sorted_union(rank.index, own_pd.index).rename("obligor_id")
    table = looked_up(ids, rank).to_frame("rank").assign(own_pd=looked_up(ids, own_pd))
    return _with_grades_from_pds(table, grade_pds, history.scale.default)


def graded_on(
    history: RatingHistory, own_pds: pd.DataFrame, grade_pds: Floats, obligor_id: pd.Series, days: pd.Series
) -> pd.DataFrame:
    """As ``graded``, for each entry of ``obligor_id`` on a day of its own. ``own_pds`` has those of every date."""
    wanted = pd.DataFrame({"obligor_id": obligor_id.astype("str"), "time": year_time(days.to_numpy())})
    wanted = wanted.sort_values("time", kind="stable")

    def latest(events: pd.DataFrame) -> pd.DataFrame:
        events = events.astype({"obligor_id": "str"}).sort_values("since", kind="stable")
        return pd.merge_asof(wanted, events, left_on="time", right_on="since", by="obligor_id").set_axis(wanted.index)

    spells = {"obligor_id": history.obligors[history.obligor], "since": history.start, "rank": history.rank}
    spell = latest(pd.DataFrame(spells))
    own = latest(own_pds[["obligor_id", "pd"]].assign(since=year_time(own_pds["date"].to_numpy())))
    table = pd.DataFrame({"rank": spell["rank"], "own_pd": own["pd"].mask(spell["since"] > own["since"])})
    return _with_grades_from_pds(table, grade_pds, history.scale.default).reindex(obligor_id.index)


def _with_grades_from_pds(table: pd.DataFrame, grade_pds: Floats, default: int) -> pd.DataFrame:
    table["rank"] = table["rank"].fillna(NOT_RATED).astype(np.int64)
    ungraded = (table["rank"] == NOT_RATED) & table["own_pd"].notna()
    if ungraded.any() and (grade_pds > 0).any():
        table.loc[ungraded, "rank"] = nearest_grades(table.loc[ungraded, "own_pd"].to_numpy(), grade_pds)
    table.loc[table["own_pd"] == 1, "rank"] = default
    return table


def moved_with_grade(own_pd: Floats, old_grade_pd: Floats, new_grade_pd: Floats) -> Floats:
    """An own PD after a change of grade: its normal threshold moves as far as the grade's did.

    From a grade whose PD is 0 there is no such distance, and it is then at least the new grade's.
    """
    ndtri = scipy.special.ndtri
    with np.errstate(invalid="ignore"):
        distance = ndtri(new_grade_pd) - ndtri(old_grade_pd)
        moved = scipy.special.ndtr(ndtri(own_pd) + distance)
    return np.select(
        [new_grade_pd == old_grade_pd, own_pd == old_grade_pd, np.isfinite(distance)],
        [own_pd, new_grade_pd, moved],
        default=np.fmax(own_pd, new_grade_pd),
    )
