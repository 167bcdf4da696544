"""Exposures in the parts that the loss models take. A part has one obligor, and is either drawn or undrawn."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats
from .runoff import Runoff


class Parts(NamedTuple):
    """A plain loan is one part. One with an undrawn amount and a guarantor for half of it is four."""

    rows: pd.DataFrame
    """The columns exposure (its position), obligor_id (who bears the risk), is_drawn, amount (its share of the EAD),
    lgd, lgd_sd and years_left."""
    values: Floats
    """(parts, grades above default): at the horizon. What is undrawn is worth its amount in every grade."""
    runoff: Runoff


class _Stake(NamedTuple):
    """Each exposure's drawn or undrawn amount at default, before any guarantee."""

    is_drawn: bool
    exists: np.ndarray
    amount: Floats
    values: Floats
    runoff: Runoff


def split_into_parts(
    exposures: pd.DataFrame, drawn_values: Floats, drawn_runoff: Runoff, years_left: Floats, horizon: float = 1.0
) -> Parts:
    """From each exposure's balance's values and repayments. The undrawn can be lost until maturity."""
    balance = exposures["amount"].to_numpy()
    called = (exposures["ccf"] * exposures["undrawn"]).to_numpy()
    # Every exposure has a part, even if a ccf of 0 leaves nothing at stake.
    drawn = _Stake(True, (balance > 0) | (called == 0), balance, drawn_values, drawn_runoff)
    in_every_grade = np.broadcast_to(called[:, None], drawn_values.shape)
    undrawn = _Stake(False, called > 0, called, in_every_grade, Runoff.of_bullets(years_left, horizon))

    exposures = exposures.assign(exposure=np.arange(len(exposures)), years_left=years_left)
    guaranteed = exposures["guaranteed_share"].to_numpy()
    pieces = []
    for stake in (drawn, undrawn):
        pieces.append(_borne_by(exposures["obligor_id"], 1 - guaranteed, stake, exposures))
        pieces.append(_borne_by(exposures["guarantor_id"], guaranteed, stake, exposures))
    return _joined(pieces)


def _borne_by(obligor_id: pd.Series, share: Floats, stake: _Stake, exposures: pd.DataFrame) -> Parts:
    """This share of each stake, where there is any."""
    has_part = stake.exists & (share > 0)
    position_of_part = np.where(has_part, np.cumsum(has_part) - 1, -1)
    rows = exposures[["exposure", "lgd", "lgd_sd", "years_left"]].assign(
        obligor_id=obligor_id, is_drawn=stake.is_drawn, amount=stake.amount * share
    )
    values = stake.values[has_part] * share[has_part, None]
    return Parts(rows[has_part], values, stake.runoff.renumbered(position_of_part))


def _joined(pieces: list[Parts]) -> Parts:
    runoffs = []
    parts_before = 0
    for piece in pieces:
        runoffs.append(piece.runoff._replace(loan=piece.runoff.loan + parts_before))
        parts_before += len(piece.rows)
    rows = pd.concat([piece.rows for piece in pieces], ignore_index=True)
    return Parts(rows, np.concatenate([piece.values for piece in pieces]), Runoff.joined(runoffs))
