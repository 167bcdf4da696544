"""What the reader of some deals' prices should be told."""

import numpy as np
import pandas as pd

from ...ids import is_among, looked_up
from ...models.capital.rules import NOT_COVERED
from ...wording import counted
from .deals import Deals, obligors_in
from .income import NO_CURVE
from .needed import Needed
from .rebuilding import Rebuilt

_MOST_NAMED = 3


def notes_on_obligors(deals: Deals, before: Needed, book: Rebuilt) -> list[str]:
    """What the file says of an obligor that is in the book, and that is not used; and sectors that the run lacks."""
    account = book.reconciliation.account
    stated = deals.of_kind("obligors").set_index("obligor_id")
    ratings = deals.of_kind("ratings").set_index("obligor_id")["rating"]
    stated = stated.assign(
        rank=pd.Series(account.scale.ranks(ratings), ratings.index),
        pd=deals.of_kind("obligor_pds").set_index("obligor_id")["pd"],
    )
    is_known = is_among(stated.index, obligors_in(before.given.book))
    in_run = looked_up(stated.index, account.book.obligors).assign(
        rank=looked_up(stated.index, account.standing["rank"]), pd=looked_up(stated.index, account.pds)
    )
    notes = []
    for column in ("rank", "pd", "sector", "group_id", "obligor_type", "turnover"):
        differs = is_known & stated[column].notna() & (stated[column] != in_run[column])
        if differs.any():
            what = "grade" if column == "rank" else column
            notes.append(f"Warning: the file gives {_named(stated.index[differs])} another {what}. The run's stands")
    sectors = in_run["sector"].dropna()
    unknown = sectors[~is_among(sectors, before.sectors)]
    if len(unknown) and len(book.correlations.sectors):
        notes.append(f"Warning: the run knows no sector {_named(unknown.unique())}, so the market's factor serves")
    return notes


def notes_on_figures(by_deal: pd.DataFrame) -> list[str]:
    """Why a deal's figure is empty, or means something else than usual."""
    cases = {
        "no return, since the file gives no rate": by_deal["is_assumed"],
        f"no return, since {NO_CURVE}": by_deal["margin"].isna() & ~by_deal["is_assumed"],
        "nothing drawn, so its margins are fees on its whole limit": by_deal["amount"] == 0,
        "no regulatory capital, since Basel has other rules for its product": by_deal["product"].isin(NOT_COVERED),
    }
    return [f"Note: {_named(by_deal['exposure_id'][holds])}: {what}" for what, holds in cases.items() if holds.any()]


def _named(names: pd.Index | pd.Series | np.ndarray) -> str:
    listed = ", ".join(list(names)[:_MOST_NAMED])
    return listed if len(names) <= _MOST_NAMED else f"{listed} and {counted(len(names) - _MOST_NAMED, 'other')}"
