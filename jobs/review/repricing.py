"""What loans are worth at the horizon, for the value that a change of grades or of curves takes at once."""

import pandas as pd

from ...ratings import Scale
from ...settings import MethodSettings
from ..accounts import account_of
from ..books import Book
from ..night.steps.loans import Discounting, value_book


def horizon_values_of(
    book: Book, standing: pd.DataFrame, scale: Scale, discounting: Discounting, settings: MethodSettings
) -> pd.DataFrame:
    """By exposure_id: obligor_id, ead, floats, and the value with every grade ``unchanged`` and ``in_default``.

    It has the performing loans whose grades have spreads. A value needs no matrix, so none is left out for want of one.
    """
    account = account_of(book, standing, scale, settings)
    loans = value_book(account, discounting, settings)
    rows = loans.v_exposures.assign(
        unchanged=loans.by_exposure(loans.unchanged_values), in_default=loans.by_exposure(loans.values[:, -1])
    )
    if discounting.curves is not None:
        rows = rows[discounting.curves.quoted[rows["rank"].to_numpy()]]
    return rows.set_index("exposure_id")[["obligor_id", "ead", "floats", "unchanged", "in_default"]]
