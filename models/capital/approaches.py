"""The weight of a claim on one obligor, under each approach. ``rules.py`` has the paragraphs of the parameters."""

from typing import NamedTuple

import numpy as np

from ...ratings.scale import NOT_RATED
from ..analytic.basel import capital_at, correlation_at, maturity_adjustment
from ..arrays import Floats
from .claims import CORPORATE, FINANCIAL, LARGE_FINANCIAL, SOVEREIGN, Claims
from .rules import BANDS, Approach, Rules

SHORTEST_MATURITY = 1.0
LONGEST_MATURITY = 5.0
_WEIGHT_OF_CAPITAL = 12.5
_SMALLEST_SME = 0.1
"""Sales count as at least this share of the largest SME's."""
_LEAST_PD_OF_ADJUSTMENT = 1e-5
"""Below about this, the maturity adjustment makes capital rise as PD falls, and at 2.9e-6 it divides by 0. Only a
sovereign's PD can be so low. Holding the adjustment there is this product's own rule."""
_BAND_OF_LETTER = np.array([0, 0, 1, 2, 3, 4, 5, 5, 6])
"""AAA to CCC, and default. NOT_RATED, which is -1, takes the last."""


class Weights(NamedTuple):
    """Every array has an entry for each loan. What the standardised weight does not rest on is NaN under it."""

    ccf: Floats
    provided_share: Floats
    """The part of a loan in default that is provided for, and that the standardised approach takes off."""
    ead: Floats
    pd: Floats
    lgd: Floats
    maturity: Floats
    risk_weight: Floats
    """1 is 100%."""
    loss_rate: Floats
    """Expected loss as a share of the EAD."""

    @property
    def rwa(self) -> Floats:
        """Risk-weighted assets."""
        return self.ead * self.risk_weight


def direct_weights(claims: Claims, approach: Approach, rules: Rules) -> Weights:
    """A claim that is barred from the advanced approach takes the foundation one. One with no PD is standardised."""
    if approach == "standardised":
        return standardised(claims, rules)
    weights = foundation(claims, rules)
    if approach == "advanced":
        weights = _where(claims.may_be_advanced, advanced(claims, rules), weights)
    has_pd = ~np.isnan(claims.pd)
    return weights if has_pd.all() else _where(has_pd, weights, standardised(claims, rules))


def standardised(claims: Claims, rules: Rules) -> Weights:
    """By the agencies' rating (CRE20). What financial collateral covers has no weight (CRE22)."""

    def by_rating(table: str) -> Floats:
        return np.array([rules[f"{table}_{band}"] for band in BANDS])[_BAND_OF_LETTER[claims.letter]]

    in_default = claims.pd == 1
    provided_share = np.where(in_default, claims.own_lgd, 0.0)
    is_financial = np.isin(claims.obligor_type, (FINANCIAL, LARGE_FINANCIAL))
    cases: list[tuple[np.ndarray, Floats | float]] = [
        (in_default & (provided_share >= rules["provided_share"]), rules["defaulted_provided"]),
        (in_default, rules["defaulted"]),
        (claims.is_subordinated, rules["subordinated"]),
        (claims.obligor_type == SOVEREIGN, by_rating("sovereign")),
        (is_financial & claims.is_short, by_rating("short_bank")),
        (is_financial, by_rating("bank")),
        (is_sme(claims, rules) & (claims.letter == NOT_RATED), rules["sme_unrated"]),
    ]
    weight = np.select([holds for holds, _ in cases], [weight for _, weight in cases], default=by_rating("corporate"))

    ead = (claims.drawn + claims.standard_ccf * claims.undrawn) * (1 - provided_share)
    unsecured_share = 1 - _secured_share(claims.financial_cover, ead)
    unused = np.full(len(ead), np.nan)
    return Weights(claims.standard_ccf, provided_share, ead, unused, unused, unused, weight * unsecured_share, unused)


def foundation(claims: Claims, rules: Rules) -> Weights:
    """The bank's PD, with the supervisor's LGD, conversion factor and maturity (CRE32)."""
    senior_lgd = np.where(claims.obligor_type == CORPORATE, rules["lgd_corporate"], rules["lgd_other"])
    unsecured_lgd = np.where(claims.is_subordinated, rules["lgd_subordinated"], senior_lgd)
    secured = _secured_share(claims.cover, claims.drawn + claims.standard_ccf * claims.undrawn)
    lgd = (1 - secured) * unsecured_lgd + secured * claims.secured_lgd
    fixed_maturity = rules["foundation_maturity"]
    maturity = np.full(len(lgd), fixed_maturity) if fixed_maturity else claims.maturity
    return _by_formula(claims, claims.standard_ccf, lgd, maturity, lgd_in_default=lgd, rules=rules)


def advanced(claims: Claims, rules: Rules) -> Weights:
    """The bank's own LGD and conversion factor, floored unless the obligor is a sovereign, and the real maturity."""
    is_floored = claims.obligor_type != SOVEREIGN
    ccf_floor = rules["ccf_floor"] * claims.standard_ccf
    ccf = np.where(is_floored, np.maximum(claims.own_ccf, ccf_floor), claims.own_ccf)
    secured = _secured_share(claims.cover, claims.drawn + ccf * claims.undrawn)
    lgd_floor = (1 - secured) * rules["lgd_floor"] + secured * claims.secured_lgd_floor
    lgd = np.where(is_floored, np.maximum(claims.own_lgd, lgd_floor), claims.own_lgd)
    return _by_formula(claims, ccf, lgd, claims.maturity, lgd_in_default=claims.own_lgd, rules=rules)


def is_sme(claims: Claims, rules: Rules) -> np.ndarray:
    """Whether each obligor is a corporate whose group's sales are known to be small."""
    return (claims.obligor_type == CORPORATE) & (claims.sales <= rules["sme_turnover"])


def _by_formula(
    claims: Claims, ccf: Floats, lgd: Floats, maturity: Floats, lgd_in_default: Floats, rules: Rules
) -> Weights:
    """CRE31's formula. In default, capital is the LGD less ``lgd_in_default``, the best estimate of the loss."""
    pd_floor = np.where(claims.obligor_type == SOVEREIGN, 0.0, rules["pd_floor"])
    one_year_pd = np.maximum(claims.pd, pd_floor)
    years = np.clip(maturity, SHORTEST_MATURITY, LONGEST_MATURITY)
    adjustment = maturity_adjustment(np.maximum(one_year_pd, _LEAST_PD_OF_ADJUSTMENT), years)
    performing = lgd * np.maximum(capital_at(one_year_pd, _correlation(claims, one_year_pd, rules)), 0) * adjustment
    in_default = one_year_pd == 1
    return Weights(
        ccf=ccf,
        provided_share=np.zeros(len(ccf)),
        ead=claims.drawn + ccf * claims.undrawn,
        pd=one_year_pd,
        lgd=lgd,
        maturity=years,
        risk_weight=_WEIGHT_OF_CAPITAL * np.where(in_default, lgd - lgd_in_default, performing),
        loss_rate=np.where(in_default, lgd_in_default, one_year_pd * lgd),
    )


def _correlation(claims: Claims, one_year_pd: Floats, rules: Rules) -> Floats:
    """R, less 0.04 x (1 - (S - 5) / 45) for an SME with sales of S million euros, or times 1.25."""
    correlation = correlation_at(one_year_pd)
    if rules["sme_turnover"]:
        size = np.maximum(claims.sales / rules["sme_turnover"], _SMALLEST_SME)
        relief = rules["sme_correlation"] * (1 - size) / (1 - _SMALLEST_SME)
        correlation -= np.where(is_sme(claims, rules), relief, 0.0)
    return correlation * np.where(claims.obligor_type == LARGE_FINANCIAL, rules["financial_correlation"], 1.0)


def _secured_share(cover: Floats, ead: Floats) -> Floats:
    return np.minimum(np.divide(cover, ead, out=np.zeros(len(ead)), where=ead > 0), 1.0)


def _where(condition: np.ndarray, chosen: Weights, otherwise: Weights) -> Weights:
    return Weights._make(np.where(condition, one, other) for one, other in zip(chosen, otherwise, strict=True))
