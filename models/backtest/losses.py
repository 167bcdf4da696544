"""What a book then lost, against the VaR that was forecast for it."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...ratings import RatingHistory
from ...ratings.history import day_of, year_time
from ...ratings.scale import NOT_RATED
from ..arrays import Floats, Integers
from ..valuation.days import years_to
from ..valuation.runoff import Runoff

_SINGLE_PRECISION = 1e-6


class HeldParts(NamedTuple):
    """The book at the start of the year, as the forecast valued it. Each part has one obligor."""

    obligor_id: pd.Series
    rank: Integers
    values: Floats
    """(parts, end grades)"""
    runoff: Runoff


def end_ranks(held: HeldParts, history: RatingHistory, start: date, end: date) -> Integers:
    """Each part's obligor's. A withdrawn name keeps its last grade, and one with no history that of the start."""
    default = history.scale.default
    defaulted = history.outcomes(start, end) == default
    last_grade = history.last_grades(end)
    # One whose last grade is a default from before the year has been performing since, without a rating.
    by_obligor = np.where(defaulted, default, np.where(last_grade == default, NOT_RATED, last_grade))
    end_rank = pd.Series(by_obligor, history.obligors).reindex(held.obligor_id, fill_value=NOT_RATED).to_numpy()
    return np.where(end_rank == NOT_RATED, held.rank, end_rank)


def realised_loss(held: HeldParts, history: RatingHistory, start: date, end: date, unpaid: Floats | float = 0) -> float:
    """The sum, over the book held at the start, of the forecast's value in the start grade less that in the end grade.

    So it is a loss from migration and default alone. A default loses only the share that was still owed on its day:
    that of the contract, or each part's ``unpaid`` share if that is more.
    """
    end_rank = end_ranks(held, history, start, end)
    part = np.arange(len(end_rank))
    loss = held.values[part, held.rank] - held.values[part, end_rank]
    days = default_days(history, start, end).reindex(held.obligor_id).fillna(pd.Timestamp(start))
    return float((loss * np.maximum(held.runoff.owed_at(years_to(days, start)), unpaid)).sum())


def default_days(history: RatingHistory, start: date, end: date) -> pd.Series:
    """By obligor, for those that defaulted in the span: when they first did."""
    in_span = (year_time(start) < history.start) & (history.start <= year_time(end))
    defaults = in_span & (history.rank == history.scale.default)
    days = pd.Series(day_of(history.start[defaults]), history.obligors[history.obligor[defaults]], "datetime64[s]")
    return days.groupby(level=0).min()


def var_table(portfolio_risk: pd.DataFrame, loss: float) -> pd.DataFrame:
    """The copula's rows, with realised_loss, and breach: 1 where the loss exceeded VaR, else 0."""
    forecast = portfolio_risk[portfolio_risk["method"] == "copula"]
    # The simulation sums in single precision, and a loss equal to VaR is no breach.
    breach = loss > forecast["var"] + _SINGLE_PRECISION * abs(loss)
    return forecast.assign(realised_loss=loss, breach=breach.astype(int))
