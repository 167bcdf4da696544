"""What happened to a book: the defaults that no rating shows, and the loss on the loans that a run held."""

from datetime import date

import pandas as pd

from ...errors import InputError
from ...models import backtest as scoring
from ...models.book.arrears import defaulted_by_arrears
from ...ratings import RatingHistory
from ...ratings.symbols import WITHDRAWN
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run
from ..books import read_book
from ..night.steps.loans import value_book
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
    return scoring.realised_loss(held, history, run.as_of, end)
