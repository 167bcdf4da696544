"""What each loan earns over the risk-free rate."""

import numpy as np
import pandas as pd

from ...models.arrays import Floats
from ...models.book.rates import floats, gives_no_rate
from ...models.valuation.days import years_to
from ...settings import Settings
from ..night.given import RiskFree
from ..night.steps.terms import TERMS, FilledTerms, filled_terms, floating_curve, payment_times
from .rebuilding import Rebuilt

_GUARANTEES = ("guarantee", "performance_guarantee", "trade_credit")
NO_CURVE = "no risk-free curve is stored. Import one, give a column margin, or give --set fallback_rate=RATE"


def income_of(book: Rebuilt, risk_free: RiskFree, settings: Settings) -> pd.DataFrame:
    """For each performing row, under its label in the book. Amounts are means over the horizon, and rates are yearly.

    charged         the amount that its price is quoted on: the balance; or the whole limit, if it earns only a fee
    margin          that price, over the risk-free rate. NaN if only a curve could tell, and there is none
    other_income    the fee on what is undrawn beside a balance
    income          charged x margin + other_income
    states_a_fee    whether its rate is a fee on its whole limit
    is_assumed      whether the row gives no rate, so that its margin is its grade's spread
    """
    account, loans = book.reconciliation.account, book.loans
    rows = account.rows[[*TERMS, "product"]][account.rows["status"] == "performing"]
    terms = filled_terms(rows, account.book, risk_free, settings)
    horizon = settings.horizon_years
    parts, runoff = loans.parts, loans.runoff
    repaid = np.bincount(runoff.loan, runoff.share * (1 - runoff.years / horizon), len(parts))
    balance = loans.by_exposure((parts["amount"] * parts["is_drawn"]).to_numpy() * (1 - repaid))
    undrawn = rows["undrawn"] * np.minimum(years_to(terms.loans["maturity"], account.book.date) / horizon, 1)

    is_undrawn = rows["amount"] == 0
    states_a_fee = (rows["rate_type"] == "fee") | (is_undrawn & rows["product"].isin(_GUARANTEES))
    has_only_a_fee = states_a_fee | is_undrawn
    fee = rows["coupon"].fillna(rows["margin"]).where(states_a_fee)
    over_risk_free = terms.loans["margin"].fillna(rows["coupon"] - _risk_free_rates(terms, book, risk_free, settings))
    table = pd.DataFrame(
        {
            "charged": balance + undrawn.where(has_only_a_fee, 0.0),
            "margin": over_risk_free.mask(has_only_a_fee, fee.fillna(settings.pricing.undrawn_fee)),
            "other_income": settings.pricing.undrawn_fee * undrawn.mask(has_only_a_fee, 0.0),
            "states_a_fee": states_a_fee,
            "is_assumed": (gives_no_rate(rows) & ~has_only_a_fee) | (states_a_fee & fee.isna()),
        }
    )
    return table.assign(income=table["charged"] * table["margin"] + table["other_income"])


def _risk_free_rates(terms: FilledTerms, book: Rebuilt, risk_free: RiskFree, settings: Settings) -> Floats:
    """Each loan's currency's, paid as often as its coupon: to its next reset, or to its cash flows' mean time."""
    loans = terms.loans
    if risk_free.home is None and not settings.fallback_rate:
        return np.full(len(loans), np.nan)
    frequency = loans["frequency"].fillna(1).astype(float)
    mean_time = payment_times(terms, book.reconciliation.account.book, risk_free, settings)
    years = mean_time.mask(floats(loans), 1 / frequency)
    yearly = years.groupby(loans["currency"].fillna("")).transform(
        lambda own: floating_curve(risk_free, own.name, settings).rate(own)
    )
    return (frequency * ((1 + yearly) ** (1 / frequency) - 1)).to_numpy()
