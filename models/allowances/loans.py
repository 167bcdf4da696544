"""A table of loans, checked, as the allowance models read it."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ids import is_among
from ...ratings import Scale, TransitionMatrix
from ...ratings.master import known_pds, nearest_grades
from ...ratings.scale import NOT_RATED
from ..arrays import Floats, Integers
from ..book.amounts import conversion_factors
from ..book.guarantees import is_better
from ..book.products import PRODUCTS
from ..valuation import Curve
from ..valuation.payments import last_days, running_rates
from ..valuation.terms import CheckedLoans, checked_loans, dates_in, numbers_in, require

STANDING = ["rank", "own_pd", "guarantor_rank", "guarantor_pd", "guaranteed_share"]
"""The columns of ``HeldLoans.rows`` that say whose risk a loan bears, and how great that is."""


@dataclass(frozen=True, eq=False)
class HeldLoans:
    """Loans in the order of their table."""

    as_of: date
    scale: Scale
    rows: pd.DataFrame
    """Numbered from 0: amount, called (ccf x undrawn), cancellable, lgd, coupon, rate (to discount at),
    days_left, days_past_due, own_stage (0 for none), origination_rank, origination_pd, fx_rate, and ``STANDING``."""
    schedules: CheckedLoans
    exposure_ids: pd.Series | None

    @property
    def ead(self) -> Floats:
        """The exposure at default today."""
        return self.rows["amount"].to_numpy() + self.rows["called"].to_numpy()


class _Standing(NamedTuple):
    rank: Integers
    own_pd: Floats


def held_loans(
    table: pd.DataFrame,
    as_of: date,
    matrix: TransitionMatrix,
    risk_free: Curve | None = None,
    repayments: pd.DataFrame | None = None,
) -> HeldLoans:
    """See ``allowances`` for the columns."""
    if not isinstance(table, pd.DataFrame) or not {"amount", "maturity", "lgd"} <= set(table):
        raise InputError("loans must be a DataFrame with the columns amount, maturity and lgd, and a row for each loan")
    scale = matrix.scale
    own_stage = numbers_in(table, "stage")
    require(table, np.isnan(own_stage) | np.isin(own_stage, (1, 2, 3)), "stage must be 1, 2 or 3")
    rank, own_pd = _standing(table, "rating", "pd", matrix)
    rank = np.where((rank == NOT_RATED) & (own_stage == 3), scale.default, rank)
    require(table, rank != NOT_RATED, "it needs a pd, or a rating that the matrix has a row for")
    guarantor = _standing(table, "guarantor_rating", "guarantor_pd", matrix)
    origination = _standing(table, "origination_rating", "origination_pd", matrix)
    lgd = _fractions(table, "lgd")
    require(table, ~np.isnan(lgd), "lgd must be given")
    days_past_due = np.nan_to_num(numbers_in(table, "days_past_due"))
    require(table, days_past_due >= 0, "days_past_due must be at least 0")
    fx_rate = np.nan_to_num(numbers_in(table, "fx_rate"), nan=1.0)
    require(table, fx_rate > 0, "fx_rate must be above 0")

    schedules = _schedules(table, rank == scale.default, as_of, risk_free, repayments)
    require(table, schedules.amount >= 0, "amount must be at least 0")
    coupon = running_rates(schedules.terms, schedules.calendar)
    rows = {
        "amount": schedules.amount,
        "called": _called(table),
        "cancellable": (_products(table) == "cancellable").to_numpy(bool) if "product" in table else False,
        "lgd": lgd,
        "coupon": coupon,
        "rate": _discount_rates(table, coupon),
        "days_left": last_days(schedules.terms, schedules.calendar),
        "days_past_due": days_past_due,
        "own_stage": np.nan_to_num(own_stage).astype(np.int8),
        "origination_rank": origination.rank,
        "origination_pd": origination.own_pd,
        "fx_rate": fx_rate,
        "rank": rank,
        "own_pd": own_pd,
        "guarantor_rank": guarantor.rank,
        "guarantor_pd": guarantor.own_pd,
        "guaranteed_share": _guaranteed_shares(table, guarantor, _Standing(rank, own_pd), matrix),
    }
    exposure_ids = table["exposure_id"].reset_index(drop=True) if "exposure_id" in table else None
    return HeldLoans(as_of, scale, pd.DataFrame(rows, copy=False), schedules, exposure_ids)


def _standing(table: pd.DataFrame, rating: str, own: str, matrix: TransitionMatrix) -> _Standing:
    """The rank and the own PD in two columns. The rank is NOT_RATED where neither gives a PD."""
    scale = matrix.scale
    rank = np.full(len(table), NOT_RATED)
    if rating in table:
        codes, symbols = pd.factorize(table[rating])
        rank = np.append(scale.ranks(symbols), NOT_RATED)[codes]  # an empty cell has the code -1
    own_pd = _fractions(table, own)
    has_own_pd = ~np.isnan(own_pd)
    by_pd_alone = has_own_pd & (rank == NOT_RATED)
    if by_pd_alone.any():
        rank[by_pd_alone] = nearest_grades(own_pd[by_pd_alone], known_pds(matrix))
    rank[own_pd == 1] = scale.default
    rank[~matrix.observed[rank] & ~has_own_pd] = NOT_RATED
    return _Standing(rank, own_pd)


def _fractions(table: pd.DataFrame, name: str) -> Floats:
    values = numbers_in(table, name)
    require(table, ~((values < 0) | (values > 1)), f"{name} must be a fraction from 0 to 1")
    return values


def _called(table: pd.DataFrame) -> Floats:
    undrawn = np.nan_to_num(numbers_in(table, "undrawn"))
    if not undrawn.any():
        return undrawn
    require(table, undrawn >= 0, "undrawn must be at least 0")
    given = table.reindex(columns=["product"]).assign(ccf=_fractions(table, "ccf"))
    return conversion_factors(given).to_numpy() * undrawn


def _guaranteed_shares(
    table: pd.DataFrame, guarantor: _Standing, borrower: _Standing, matrix: TransitionMatrix
) -> Floats:
    """0 unless the guarantor is the better name."""
    share = _fractions(table, "guaranteed_share")
    has_guarantor = guarantor.rank != NOT_RATED
    require(table, has_guarantor | ~(share > 0), "a guaranteed_share needs a guarantor_rating or a guarantor_pd")
    if not has_guarantor.any():
        return np.zeros(len(table))

    def with_pds(standing: _Standing) -> pd.DataFrame:
        names = pd.DataFrame(standing._asdict())
        return names.assign(pd=names["own_pd"].fillna(pd.Series(matrix.probabilities[standing.rank, -1])))

    follows_guarantor = has_guarantor & is_better(with_pds(guarantor), with_pds(borrower))
    return np.where(follows_guarantor, np.nan_to_num(share, nan=1.0), 0.0)


def _products(table: pd.DataFrame) -> pd.Series:
    products = table["product"]
    require(table, products.isna() | products.isin(PRODUCTS), f"product must be one of {', '.join(PRODUCTS)}")
    return products


def _schedules(
    table: pd.DataFrame, in_default: np.ndarray, as_of: date, risk_free: Curve | None, repayments: pd.DataFrame | None
) -> CheckedLoans:
    """A loan in default is owed at once, whatever its terms say, so they need not be given."""
    if in_default.any():
        owed_at_once = {
            "maturity": np.where(in_default, np.datetime64(as_of + timedelta(days=1)), dates_in(table, "maturity")),
            "coupon": np.where(in_default, 0.0, numbers_in(table, "coupon")),
        }
        unread = [name for name in ("rate_type", "repayment", "first_repayment", "balloon") if name in table]
        table = table.assign(**owed_at_once, **{name: table[name].mask(in_default) for name in unread})
        if repayments is not None and "exposure_id" in table and "exposure_id" in repayments:
            repayments = repayments[~is_among(repayments["exposure_id"], table["exposure_id"][in_default])]
    return checked_loans(table, as_of, risk_free, repayments)


def _discount_rates(table: pd.DataFrame, coupon: Floats) -> Floats:
    effective_rate = numbers_in(table, "effective_rate")
    rates = np.where(np.isnan(effective_rate), coupon, effective_rate)
    require(table, (rates > -1) & (rates <= 1), "its effective_rate or coupon must be a fraction, such as 0.06")
    return rates
