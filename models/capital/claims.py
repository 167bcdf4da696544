"""A table of loans, checked, as the arrays that the approaches read."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...ids import mapped
from ...ratings import LETTER_SCALE
from ...ratings.scale import NOT_RATED
from ..arrays import Floats, Integers
from ..book.products import COLLATERAL_TYPES, OBLIGOR_TYPES, PRODUCTS, SENIORITIES
from ..valuation.terms import choices_in, numbers_in, require
from .rules import NOT_COVERED, Rules

CORPORATE, FINANCIAL, LARGE_FINANCIAL, SOVEREIGN = range(len(OBLIGOR_TYPES))
_UNSECURED = len(COLLATERAL_TYPES)
_SHORT_MONTHS = 3
_SUBORDINATED = [place for place, name in enumerate(SENIORITIES) if "subordinated" in name]


class Claims(NamedTuple):
    """Loans as claims on one obligor each. Every array has an entry for each loan."""

    # The obligor
    obligor_type: Integers
    """A position in ``OBLIGOR_TYPES``."""
    pd: Floats
    """With no floor. It is 1 in default, and NaN if there is none."""
    letter: Integers
    """The agencies' rating, as a rank on the letter scale, or NOT_RATED."""
    sales: Floats
    """Its group's, in euros a year, or NaN."""
    may_be_advanced: np.ndarray
    # The loan
    drawn: Floats
    undrawn: Floats
    standard_ccf: Floats
    own_ccf: Floats
    own_lgd: Floats
    maturity: Floats
    """The measured one in years, before its floor and its cap."""
    is_subordinated: np.ndarray
    is_short: np.ndarray
    """Whether it was granted for three months or less."""
    # Its collateral
    cover: Floats
    """The value after the haircut."""
    has_financial_collateral: np.ndarray
    """That is the only kind that the standardised approach counts."""
    secured_lgd: Floats
    secured_lgd_floor: Floats

    @property
    def financial_cover(self) -> Floats:
        """The cover, or 0 if the collateral is of another kind."""
        return np.where(self.has_financial_collateral, self.cover, 0.0)

    def of(self, loans: Integers | slice) -> "Claims":
        """Those at these positions."""
        return Claims._make(array[loans] for array in self)


class Guarantees(NamedTuple):
    """The loans that have one. Every array has an entry for each of those."""

    loan: Integers
    """Its position among all the loans."""
    share: Floats
    claims: Claims
    """The same loans as senior, unsecured claims on their guarantors."""


def claims_in(table: pd.DataFrame, rules: Rules) -> Claims:
    """The claims on the borrowers. See ``risk_weights`` for the columns."""
    product = choices_in(table, "product", PRODUCTS, empty=PRODUCTS.index("commitment"))
    has_own_rules = np.isin(product, [PRODUCTS.index(name) for name in NOT_COVERED])
    require(table, ~has_own_rules, f"no weight is given for {', '.join(NOT_COVERED)}")
    for name in ("amount", "lgd", "maturity_years"):
        require(table, table[name].notna(), f"{name} must be given")
    standard_ccf = standard_ccfs(table.reindex(columns=["product"])["product"], rules)
    own_ccf = _numbers(table, "ccf", highest=1)

    collateral = choices_in(table, "collateral_type", COLLATERAL_TYPES, empty=_UNSECURED)

    def collateral_rule(name: str) -> Floats:
        by_type = [rules[f"{name}_{kind}"] for kind in COLLATERAL_TYPES]
        return np.array([*by_type, 0.0])[collateral]

    haircut = np.fmax(_numbers(table, "collateral_haircut", highest=1), collateral_rule("haircut"))
    collateral_value = np.nan_to_num(_numbers(table, "collateral_value"))
    return Claims(
        **_obligors(table, "", rules),
        drawn=_numbers(table, "amount"),
        undrawn=np.nan_to_num(_numbers(table, "undrawn")),
        standard_ccf=standard_ccf,
        own_ccf=np.where(np.isnan(own_ccf), standard_ccf, own_ccf),
        own_lgd=_numbers(table, "lgd", highest=1),
        maturity=_numbers(table, "maturity_years"),
        is_subordinated=np.isin(choices_in(table, "seniority", SENIORITIES, empty=0), _SUBORDINATED),
        is_short=_numbers(table, "original_months") <= _SHORT_MONTHS,
        cover=np.where(collateral != _UNSECURED, collateral_value * (1 - haircut), 0.0),
        has_financial_collateral=collateral == COLLATERAL_TYPES.index("financial"),
        secured_lgd=collateral_rule("lgd"),
        secured_lgd_floor=collateral_rule("lgd_floor"),
    )


def guarantees_in(table: pd.DataFrame, on_borrowers: Claims, rules: Rules) -> Guarantees:
    """Those of the table that ``on_borrowers`` was made from."""
    share = _numbers(table, "guaranteed_share", highest=1)
    loan = np.flatnonzero(share > 0)
    guaranteed = on_borrowers.of(loan)
    guarantors = _obligors(table.iloc[loan], "guarantor_", rules)
    guarantors["may_be_advanced"] &= guaranteed.may_be_advanced
    never = np.zeros(len(loan), dtype=bool)
    claims = guaranteed._replace(**guarantors, is_subordinated=never, is_short=never, cover=np.zeros(len(loan)))
    return Guarantees(loan, share[loan], claims)


def standard_ccfs(product: pd.Series, rules: Rules) -> Floats:
    """A product that has no conversion factor of its own takes a commitment's."""
    own = {name: rules[f"ccf_{name}"] for name in PRODUCTS if f"ccf_{name}" in rules}
    return np.nan_to_num(mapped(product, own), nan=rules["ccf_commitment"])


def _obligors(table: pd.DataFrame, prefix: str, rules: Rules) -> dict[str, np.ndarray]:
    """The fields of ``Claims`` that describe the obligor, from the columns that have this prefix."""
    type_column = f"{prefix}type" if prefix else "obligor_type"
    obligor_type = choices_in(table, type_column, OBLIGOR_TYPES, empty=CORPORATE)
    letter = np.full(len(table), NOT_RATED)
    if f"{prefix}rating" in table:
        codes, symbols = pd.factorize(table[f"{prefix}rating"])
        letter = np.append(LETTER_SCALE.ranks(symbols), NOT_RATED)[codes]  # an empty cell has the code -1
    one_year_pd = _numbers(table, f"{prefix}pd", highest=1)
    sales = _numbers(table, f"{prefix}turnover_eur")
    is_small_enough = (obligor_type == CORPORATE) & ~(sales > rules["advanced_turnover"])
    return {
        "obligor_type": obligor_type.astype(np.int8),
        "pd": np.where(letter == LETTER_SCALE.default, 1.0, one_year_pd),
        "letter": letter.astype(np.int8),
        "sales": np.where(sales > 0, sales, np.nan),
        "may_be_advanced": is_small_enough | (obligor_type == SOVEREIGN),
    }


def _numbers(table: pd.DataFrame, name: str, highest: float = np.inf) -> Floats:
    """NaN where the cell is empty, or there is no such column."""
    values = numbers_in(table, name)
    bounds = "at least 0" if highest == np.inf else f"a fraction from 0 to {highest:g}"
    require(table, ~((values < 0) | (values > highest)), f"{name} must be {bounds}")
    return values
