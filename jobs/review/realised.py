"""What happened to a book: the defaults that no rating shows, and the loss on the loans that a run held."""

from datetime import date

import numpy as np
import pandas as pd

from ...errors import InputError
from ...models import backtest as scoring
from ...models.arrays import Floats
from ...models.backtest.losses import default_days
from ...models.book.arrears import defaulted_by_arrears
from ...ratings import RatingHistory
from ...ratings.symbols import WITHDRAWN
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run
from ..books import Book, read_book
from ..night.steps.loans import Loans, value_book
from .stored import as_it_was
from .valuing import ready_to_value


def unrated_defaults(inputs: Inputs, settings: Settings, default_grade: str) -> pd.DataFrame:
    """Defaults by arrears, or by an own PD of 1, as the rating actions of two agencies of their own.

    Each is withdrawn when a later book, or a later PD, no longer shows it.
    """
    actions = []
    late_days = inputs.book_dates(with_arrears=True)
    in_default = pd.Index([], dtype="str")
    for day in inputs.book_dates():
        now = pd.Index([], dtype="str")
        if day in late_days:
            rows = read_book(inputs, day, settings.currency).rows
            now = defaulted_by_arrears(rows, settings.default_days, settings.default_share)
        actions += [(each, day, "(arrears)", default_grade) for each in now.difference(in_default)]
        actions += [(each, day, "(arrears)", WITHDRAWN) for each in in_default.difference(now)]
        in_default = now

    pds = inputs.read("obligor_pds")
    is_default = pds["pd"] == 1
    was_default = is_default.groupby(pds["obligor_id"]).shift(fill_value=False)
    for row in pds[is_default != was_default].itertuples():
        actions.append((row.obligor_id, row.date, "(own PD)", default_grade if row.pd == 1 else WITHDRAWN))
    table = pd.DataFrame(actions, columns=["obligor_id", "date", "agency", "rating"])
    return table.astype({"obligor_id": "str", "date": "datetime64[s]", "agency": "str", "rating": "str"})


def loss_of_run(db: Database, run: Run, today: Settings, history: RatingHistory, end: date) -> float:
    """On the book that the run saw, at its curves and exchange rates."""
    given, _, settings = as_it_was(db, run, today)
    ready = ready_to_value(given, settings)
    loans = value_book(ready.account, ready.discounting, settings)
    held = scoring.HeldParts(
        obligor_id=loans.parts["obligor_id"],
        rank=loans.obligors["rank"].to_numpy()[loans.obligor_index],
        values=loans.values,
        runoff=loans.runoff,
    )
    if given.scale != history.scale:
        raise InputError(f"the run of {run.as_of} had another scale; run that date again")
    end_rank = scoring.end_ranks(held, history, run.as_of, end)
    curves = ready.discounting.curves
    if curves is not None and not curves.quoted[end_rank].all():
        raise InputError(f"the run of {run.as_of} has no value for a grade that was reached: it lacked that spread")
    unpaid = _unpaid_shares(loans, given.book, default_days(history, run.as_of, end), Inputs(db), end)
    return scoring.realised_loss(held, history, run.as_of, end, unpaid)


def _unpaid_shares(loans: Loans, book: Book, defaulted_on: pd.Series, inputs: Inputs, end: date) -> Floats:
    """For each part whose obligor defaulted, the share of its balance that the first book after that still shows.

    A loan that is not repaid when it is due defaults later, and has not run off meanwhile. One with a new maturity is
    a renewal, which the forecast did not hold.
    """
    parts = loans.parts
    exposure_ids = loans.v_exposures["exposure_id"].to_numpy()[parts["exposure"]]
    at_start = book.booked.set_index("exposure_id").loc[exposure_ids].set_axis(parts.index)
    default_day = defaulted_on.reindex(parts["obligor_id"]).set_axis(parts.index)
    unpaid = pd.Series(np.nan, parts.index).where(parts["is_drawn"] & (at_start["amount"] > 0), 0.0)
    for day in inputs.book_dates():
        is_first_after = unpaid.isna() & (default_day <= pd.Timestamp(day))
        if day <= end and is_first_after.any():
            later = inputs.latest("exposures", day).set_index("exposure_id").reindex(exposure_ids).set_axis(parts.index)
            share = (later["amount"] / at_start["amount"]).where(later["maturity"] == at_start["maturity"], 0.0)
            unpaid = unpaid.mask(is_first_after, share.clip(0, 1))
    return unpaid.fillna(0.0).to_numpy()
