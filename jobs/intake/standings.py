"""What a tape's empty grades and PDs mean for the stored ones.

A tape that gives an obligor a grade or a PD gives its whole standing, so the other is withdrawn if its cell is empty.
An obligor with neither keeps what is stored, which may have come from another file, and that is a warning.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...ids import is_among
from ...ratings.symbols import WITHDRAWN, standard_symbol
from ...sources import Reading, part_of
from ...wording import first_few
from .doubts import Doubt
from .prospect import Prospect

_KEY = ["obligor_id", "date"]
_KIND_OF_COLUMN = {"rating": "ratings", "pd": "obligor_pds"}


def withdrawals(tapes: list[Reading], prospect: Prospect) -> list[Reading]:
    """Further readings of the tapes: NR for each grade that they withdraw, and an empty PD for each PD."""
    found = []
    for tape in tapes:
        if not any(tape.gives(column) and tape.rows[column].hasnans for column in _KIND_OF_COLUMN):
            continue
        cells = _standings(tape)
        stated = cells[cells["rating"].notna() | cells["pd"].notna()]
        for column, nothing in (("rating", {"rating": WITHDRAWN, "agency": np.nan}), ("pd", {"pd": np.nan})):
            lacking = stated[stated[column].isna()]
            if tape.gives(column) and len(lacking):
                ended = lacking[_has_in_force(lacking, column, prospect)]
                if len(ended):
                    part = part_of(tape, _KIND_OF_COLUMN[column], ended.assign(**nothing))
                    note = f"the earlier {column} of {_named(ended)} is withdrawn, since its cell is empty"
                    found.append(replace(part, notes=[note]))
    return found


def standing_doubts(tapes: list[Reading], prospect: Prospect) -> list[Doubt]:
    """Of obligors that keep a stored standing, and of those whose standing another portfolio gave differently."""
    doubts = []
    for tape in tapes:
        cells = _standings(tape)
        silent = cells[cells["rating"].isna() & cells["pd"].isna()]
        if len(silent) and (tape.gives("rating") or tape.gives("pd")):
            kept = silent[_has_in_force(silent, "rating", prospect) | _has_in_force(silent, "pd", prospect)]
            if len(kept):
                detail = f"it has no grade or PD for {_named(kept)}, so the earlier one stands. To end it, write NR"
                doubts.append(Doubt(tape.file, "ratings", detail))
        changed = _changed_for_other_portfolios(cells, prospect)
        if len(changed):
            detail = f"another portfolio has {_named(changed)} with another grade or PD. This file's stands for both"
            doubts.append(Doubt(tape.file, "ratings", detail))
    return doubts


def _standings(tape: Reading) -> pd.DataFrame:
    """A row for each obligor and date, with a rating and a pd if any of its rows has one."""
    rows = tape.rows[[*_KEY, "rating", "pd"]].rename_axis("row").reset_index()
    rows["rating"] = rows["rating"].astype("category")  # or each cell would become a Python object
    firsts = rows.groupby(_KEY, sort=False, as_index=False).first()
    return firsts.astype({"rating": "str"}).set_index("row").rename_axis(None)


def _has_in_force(cells: pd.DataFrame, column: str, prospect: Prospect) -> np.ndarray:
    """For each obligor and date, whether its latest value so far is one, and no withdrawal. An agency's is not ours."""
    rows = prospect.rows(_KIND_OF_COLUMN[column])
    if column == "rating":
        rows = rows[rows["agency"].isna()]
        withdrawn = [symbol for symbol in rows["rating"].unique() if standard_symbol(symbol) == WITHDRAWN]
        rows = rows.assign(rating=rows["rating"].mask(rows["rating"].isin(withdrawn)))
    asked = cells[_KEY].assign(position=range(len(cells)))
    so_far = asked.merge(rows[[*_KEY, column]], on="obligor_id", suffixes=("", "_given"))
    so_far = so_far[so_far["date_given"] <= so_far["date"]].sort_values("date_given", kind="stable")
    latest = so_far.drop_duplicates("position", keep="last")
    return asked["position"].isin(latest.loc[latest[column].notna(), "position"]).to_numpy()


def _changed_for_other_portfolios(cells: pd.DataFrame, prospect: Prospect) -> pd.DataFrame:
    changed = [cells.iloc[:0]]
    for timestamp, own in cells.groupby("date"):
        shared = own[is_among(own["obligor_id"], prospect.other_portfolios(timestamp.date())["obligor_id"])]
        for column, kind in _KIND_OF_COLUMN.items() if len(shared) else ():
            stored = prospect.stored_rows(kind, timestamp.date())[["obligor_id", column]].dropna()
            both = shared.dropna(subset=column).merge(stored, on="obligor_id", suffixes=("", "_stored"))
            changed.append(both[both[column] != both[f"{column}_stored"]])
    return pd.concat(changed)


def _named(rows: pd.DataFrame) -> str:
    return first_few(rows["obligor_id"].unique())
