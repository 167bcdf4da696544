"""Each obligor's grade, and the matrices that say where it may go."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ratings import LETTER_SCALE, NOTCH_SCALE, RatingHistory, TransitionMatrix
from ...ratings.scale import NOT_RATED
from ...ratings.symbols import NOTCHES, standard_symbol
from ..matrices import Sourced, cells_of, latest_pit, usable_matrices
from ..night import Lacks, Night

_FEW_OBLIGORS = 30


def composite_ratings(night: Night) -> None:
    actions = night.inputs.read("ratings", night.book_date)
    if actions.empty:
        raise Lacks(f"ratings dated on or before {night.book_date}")
    history = RatingHistory(_downgraded(night, actions) if night.stress.downgrades else actions, night.scale)
    night.ranks = pd.Series(history.ranks_at(night.book_date), history.obligors)
    rated = night.ranks[night.ranks != NOT_RATED]
    grades = np.array(night.scale.grades)[rated]
    night.add("ratings", pd.DataFrame({"obligor_id": rated.index, "grade": grades, "grade_rank": rated.to_numpy()}))


def _downgraded(night: Night, actions: pd.DataFrame) -> pd.DataFrame:
    """A downgrade stops at the last grade above default."""
    for sector in set(night.stress.downgrades) - set(night.sectors):
        raise InputError(
            f"there is no sector {sector!r}; there are: {', '.join(sorted(night.sectors.dropna().unique()))}"
        )
    scale = night.scale
    ladder = NOTCHES if scale in (LETTER_SCALE, NOTCH_SCALE) else scale.grades[:-1]

    def lower(symbol: str, notches: int) -> str:
        rank = scale.rank(symbol)
        if not notches or rank in (NOT_RATED, scale.default):
            return symbol
        place = NOTCHES.index(standard_symbol(symbol) or "") if ladder is NOTCHES else rank
        return ladder[min(max(place + notches, 0), len(ladder) - 1)]

    notches = night.sectors.reindex(actions["obligor_id"]).map(night.stress.downgrades).fillna(0).astype(int)
    return actions.assign(rating=list(map(lower, actions["rating"], notches)))


def transition_matrices(night: Night) -> None:
    night.usable = usable = usable_matrices(night.inputs, night.settings, night.scale, night.as_of)
    if None not in usable:
        raise Lacks("a matrix, or a rating history from which to estimate one")
    ttc, pit, stress = usable[None], latest_pit(usable), night.stress
    if night.pooled_from is not None:
        within = [each.matrix for year, each in usable.items() if year and year >= night.pooled_from]
        pit = Sourced(TransitionMatrix.mean(within), "mean", night.as_of.year) if within else None
    chosen = {"ttc": ttc} | ({"pit": pit} if pit else {})
    if stress.matrix_year is not None:
        every = usable_matrices(
            night.inputs, night.settings, night.scale, max(date(stress.matrix_year, 12, 31), night.as_of)
        )
        if stress.matrix_year not in every:
            raise InputError(
                f"there is no PIT matrix for {stress.matrix_year}: import one, or that year's default rates"
            )
        chosen = dict.fromkeys(("ttc", "pit"), every[stress.matrix_year])
    elif pit is None:
        night.find("note", "no_pit_matrix", "There is no usable PIT matrix, so only the TTC basis was computed")
    for basis, found in chosen.items():
        if borrowed := list(np.array(night.scale.grades)[ttc.matrix.observed & ~found.matrix.observed]):
            night.find(
                "note",
                "borrowed_rows",
                f"The {found.year} matrix has no row for {', '.join(borrowed)}; the TTC row serves",
            )
        if found.matrix.obligors is not None and found.source != "imported":
            thin = np.array(night.scale.grades)[(found.matrix.obligors > 0) & (found.matrix.obligors < _FEW_OBLIGORS)]
            if len(thin):
                detail = f"The {basis.upper()} matrix rests on under {_FEW_OBLIGORS} obligors for {', '.join(thin)}"
                night.find("warning", "thin_matrix", detail)
        matrix = found.matrix.completed_by(ttc.matrix)
        night.matrices[basis] = matrix = matrix.shifted(stress.cycle_shift) if stress.cycle_shift else matrix
        if not matrix.default_probabilities.any():
            night.find("warning", "no_defaults", f"The {basis.upper()} matrix ({found.source}) holds no default at all")
        night.add("run_matrices", cells_of(replace(found, matrix=matrix)).assign(basis=basis))
