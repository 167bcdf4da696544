"""Each loan's risk weight, with its guarantee."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ratings.scale import NOT_RATED
from ..arrays import Floats
from ..book.products import OBLIGOR_TYPES
from ..valuation.terms import numbers_in, require
from .approaches import Weights, direct_weights, is_sme, standardised
from .claims import CORPORATE, SOVEREIGN, Claims, Guarantees, claims_in, guarantees_in
from .rules import APPROACHES, Approach, Rules, rules_with

_OF_GUARANTOR = ["guarantor_pd", "guarantor_rating", "guarantor_type"]


class Weighted(NamedTuple):
    """Loans under one approach."""

    weights: Weights
    """The risk weight and the loss rate are blends of the borrower's and the guarantor's. The rest is its own."""
    guaranteed_share: Floats
    """The share of each loan whose guarantee counts."""


def risk_weights(loans: pd.DataFrame, rules: Mapping[str, float] | None = None) -> pd.DataFrame:
    """Basel 3.1's standardised, foundation and advanced weights: three rows for each loan, under its label.

    ``loans`` has the columns amount, lgd and maturity_years. It may add undrawn, ccf, product, seniority and the three
    of collateral, as the input exposures has them, and original_months. The borrower is described by pd (1 in default),
    an agency's rating, obligor_type and turnover_eur. A guarantor is described by guarantor_pd, guarantor_rating,
    guarantor_type and guarantor_turnover_eur, and covers all or a guaranteed_share. ``rules`` overrides parameters.

    The result has the columns approach, ead, pd, lgd, maturity, risk_weight (1 is 100%), rwa and expected_loss.
    """
    in_force = rules_with(rules or {})
    loans = _with_usual_meanings(loans)
    claims = claims_in(loans, in_force)
    guarantees = guarantees_in(loans, claims, in_force)
    tables = []
    for approach in APPROACHES:
        weights = weighted(claims, guarantees, approach, in_force).weights
        columns = {name: getattr(weights, name) for name in ("ead", "pd", "lgd", "maturity", "risk_weight", "rwa")}
        expected_loss = weights.ead * weights.loss_rate
        tables.append(pd.DataFrame({"approach": approach, **columns, "expected_loss": expected_loss}, loans.index))
    return pd.concat(tables)


def _with_usual_meanings(loans: pd.DataFrame) -> pd.DataFrame:
    """A guarantor with no share covers all, as on a tape. What would otherwise go unused is an error."""
    if not isinstance(loans, pd.DataFrame) or not {"amount", "lgd", "maturity_years"} <= set(loans):
        raise InputError("loans must be a DataFrame with the columns amount, lgd and maturity_years")
    if "turnover" in loans and "turnover_eur" not in loans:
        raise InputError("loans has a column turnover. Convert it to euros, and call it turnover_eur")
    given = loans.reindex(columns=[*_OF_GUARANTOR, "guaranteed_share", "collateral_type", "collateral_value"]).notna()
    require(loans, given["collateral_type"] | ~given["collateral_value"], "collateral_value needs a collateral_type")
    lacks_share = given[_OF_GUARANTOR].any(axis="columns") & ~given["guaranteed_share"]
    return loans.assign(guaranteed_share=np.where(lacks_share, 1.0, numbers_in(loans, "guaranteed_share")))


def weighted(claims: Claims, guarantees: Guarantees, approach: Approach, rules: Rules) -> Weighted:
    """A guaranteed share takes the weight of a claim on the guarantor, unless that is no lower (CRE32.22)."""
    own = direct_weights(claims, approach, rules)
    of_guarantor = direct_weights(guarantees.claims, approach, rules)
    loan = guarantees.loan
    uses_formula = ~np.isnan(own.pd[loan])  # or else the loan is standardised, and so is its guarantee
    # No floor binds the EAD of what a sovereign guarantees (CRE32.2), and the weight is of the loan's own EAD.
    is_unfloored = uses_formula & (guarantees.claims.obligor_type == SOVEREIGN) & (own.ead[loan] > 0)
    ead_share = np.divide(of_guarantor.ead, own.ead[loan], out=np.ones(len(loan)), where=is_unfloored)
    guarantors_loss_rate = ead_share * of_guarantor.loss_rate
    guarantors_weight = np.where(
        uses_formula, ead_share * of_guarantor.risk_weight, standardised(guarantees.claims, rules).risk_weight
    )
    counts = _is_eligible(guarantees.claims, own.pd[loan]) & (guarantors_weight < own.risk_weight[loan])

    share = np.zeros(len(own.ead))
    share[loan] = np.where(counts, guarantees.share, 0.0)
    risk_weight, loss_rate = own.risk_weight.copy(), own.loss_rate.copy()
    risk_weight[loan] += np.where(counts, guarantees.share * (guarantors_weight - risk_weight[loan]), 0.0)
    loss_rate[loan] += np.where(counts, guarantees.share * (guarantors_loss_rate - loss_rate[loan]), 0.0)
    return Weighted(own._replace(risk_weight=risk_weight, loss_rate=loss_rate), share)


def _is_eligible(on_guarantors: Claims, borrowers_pd: Floats) -> np.ndarray:
    """The standardised approach, where ``borrowers_pd`` is NaN, takes no unrated corporate (CRE22.76).

    The formula takes no guarantor with a higher PD than the borrower's: its weight falls again as a PD nears 1.
    """
    is_recognised = (on_guarantors.obligor_type != CORPORATE) | (on_guarantors.letter != NOT_RATED)
    is_no_worse = on_guarantors.pd <= borrowers_pd
    return np.where(np.isnan(borrowers_pd), is_recognised, is_no_worse) & (on_guarantors.pd != 1)


def asset_classes(claims: Claims, rules: Rules) -> pd.Categorical:
    """Each borrower's type, with SMEs apart from other corporates."""
    names = [*OBLIGOR_TYPES, "sme"]
    return pd.Categorical.from_codes(np.where(is_sme(claims, rules), names.index("sme"), claims.obligor_type), names)
