"""Each loan's risk weight, with its guarantee."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...ratings.scale import NOT_RATED
from ..arrays import Floats
from ..book.products import OBLIGOR_TYPES
from .approaches import Weights, direct_weights, is_sme, standardised
from .claims import CORPORATE, Claims, Guarantees, claims_in, guarantees_in
from .rules import APPROACHES, Approach, Rules, rules_with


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
    an agency's rating, obligor_type and turnover_eur. For a guaranteed_share, the guarantor is described by
    guarantor_pd, guarantor_rating, guarantor_type and guarantor_turnover_eur. ``rules`` overrides parameters by name.

    The result has the columns approach, ead, pd, lgd, maturity, risk_weight (1 is 100%), rwa and expected_loss.
    """
    in_force = rules_with(rules or {})
    claims = claims_in(loans, in_force)
    guarantees = guarantees_in(loans, claims, in_force)
    tables = []
    for approach in APPROACHES:
        weights = weighted(claims, guarantees, approach, in_force).weights
        columns = {name: getattr(weights, name) for name in ("ead", "pd", "lgd", "maturity", "risk_weight", "rwa")}
        expected_loss = weights.ead * weights.loss_rate
        tables.append(pd.DataFrame({"approach": approach, **columns, "expected_loss": expected_loss}, loans.index))
    return pd.concat(tables)


def weighted(claims: Claims, guarantees: Guarantees, approach: Approach, rules: Rules) -> Weighted:
    """A guaranteed share takes the weight of a claim on the guarantor, unless that is no lower (CRE32.22)."""
    own = direct_weights(claims, approach, rules)
    of_guarantor = direct_weights(guarantees.claims, approach, rules)
    loan = guarantees.loan
    uses_formula = ~np.isnan(own.pd[loan])  # or else the loan is standardised, and so is its guarantee
    guarantors_weight = np.where(
        uses_formula, of_guarantor.risk_weight, standardised(guarantees.claims, rules).risk_weight
    )
    counts = _is_eligible(guarantees.claims, uses_formula) & (guarantors_weight < own.risk_weight[loan])

    share = np.zeros(len(own.ead))
    share[loan] = np.where(counts, guarantees.share, 0.0)
    risk_weight, loss_rate = own.risk_weight.copy(), own.loss_rate.copy()
    risk_weight[loan] += np.where(counts, guarantees.share * (guarantors_weight - risk_weight[loan]), 0.0)
    loss_rate[loan] += np.where(counts, guarantees.share * (of_guarantor.loss_rate - loss_rate[loan]), 0.0)
    return Weighted(own._replace(risk_weight=risk_weight, loss_rate=loss_rate), share)


def _is_eligible(on_guarantors: Claims, uses_formula: np.ndarray) -> np.ndarray:
    """The formula takes any guarantor with a PD. The standardised approach takes no unrated corporate (CRE22.76)."""
    is_recognised = (on_guarantors.obligor_type != CORPORATE) | (on_guarantors.letter != NOT_RATED)
    has_pd = ~np.isnan(on_guarantors.pd)
    return np.where(uses_formula, has_pd, is_recognised) & (on_guarantors.pd != 1)


def asset_classes(claims: Claims, rules: Rules) -> pd.Categorical:
    """Each borrower's type, with SMEs apart from other corporates."""
    names = [*OBLIGOR_TYPES, "sme"]
    return pd.Categorical.from_codes(np.where(is_sme(claims, rules), names.index("sme"), claims.obligor_type), names)
