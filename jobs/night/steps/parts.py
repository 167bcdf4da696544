"""Exposures in the parts that the loss models take. A part has one obligor, and is either drawn or undrawn."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ....models.arrays import Floats
from ....models.valuation.runoff import Runoff
from ...books import Book


class Parts(NamedTuple):
    """A plain loan is one part. One with an undrawn amount and a guarantor for half of it is four."""

    rows: pd.DataFrame
    """The columns exposure (its position), obligor_id (who bears the risk), is_drawn, amount (its share of the EAD),
    lgd, lgd_sd and years_left."""
    values: Floats
    """(parts, grades above default): at the horizon. What is undrawn is worth its amount in every grade."""
    runoff: Runoff


def split_into_parts(exposures: pd.DataFrame, drawn_values: Floats, drawn_runoff: Runoff, years_left: Floats) -> Parts:
    """From each exposure's balance's values and repayments. The undrawn can be lost until maturity."""
    guaranteed = exposures["guaranteed_share"].to_numpy()
    bearers = ((exposures["obligor_id"], 1 - guaranteed), (exposures["guarantor_id"], guaranteed))
    drawn = exposures["amount"].to_numpy()
    undrawn = (exposures["ccf"] * exposures["undrawn"]).to_numpy()
    undrawn_values = np.broadcast_to(undrawn[:, None], drawn_values.shape)
    kinds = (
        (True, drawn, drawn_values, drawn_runoff),
        (False, undrawn, undrawn_values, Runoff.of_bullets(years_left)),
    )

    rows, values, runoffs = [], [], []
    count = 0
    for is_drawn, amount, whole_values, runoff in kinds:
        for obligor_id, share in bearers:
            # Every exposure has a part, even if a ccf of 0 leaves nothing at stake.
            has_part = (share > 0) & ((amount > 0) | (is_drawn & (undrawn == 0)))
            part = exposures[["lgd", "lgd_sd"]].assign(
                exposure=np.arange(len(exposures)),
                obligor_id=obligor_id,
                is_drawn=is_drawn,
                amount=amount * share,
                years_left=years_left,
            )
            rows.append(part[has_part])
            values.append(whole_values[has_part] * share[has_part, None])
            runoffs.append(runoff.renumbered(np.where(has_part, count + np.cumsum(has_part) - 1, -1)))
            count += has_part.sum()
    return Parts(pd.concat(rows, ignore_index=True), np.concatenate(values), Runoff.joined(runoffs))


def obligors_at_risk(exposures: pd.DataFrame, standing: pd.DataFrame, book: Book) -> pd.DataFrame:
    """The borrowers and the guarantors, in the order of their ids: rank, own_pd, sector, group_id and leader.

    ``leader`` is the position of the obligor whose risk index it shares: its group's largest borrower, or itself.
    """
    ids = pd.Index(pd.concat([exposures["obligor_id"], exposures["guarantor_id"].dropna()]).unique()).sort_values()
    obligors = standing.loc[ids, ["rank", "own_pd"]].join(book.obligors[["sector", "group_id"]])
    borrowed = exposures.groupby("obligor_id")["ead"].sum().reindex(ids, fill_value=0.0).reset_index(drop=True)
    largest = borrowed.groupby(obligors["group_id"].array).transform("idxmax")
    return obligors.assign(leader=largest.fillna(borrowed.index.to_series()).to_numpy(np.int64))
