"""Each exposure's risk weights under Basel 3.1, and the book's totals."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....models.arrays import Floats
from ....models.capital.book import floored, output_floor_on, stakes_of
from ....models.capital.claims import Claims, Guarantees, claims_in, guarantees_in
from ....models.capital.rules import APPROACHES, NOT_COVERED, RULES, Approach, Rules, rules_with
from ....models.capital.weights import Weighted, asset_classes, weighted
from ....settings import Settings
from ...findings import about_exposures
from ..given import Ratings, RiskFree
from ..outcome import Outcome, Skipped
from .allowances import RunAllowances
from .capital_terms import capital_terms, is_live
from .reconciliation import Reconciliation


@dataclass(frozen=True, eq=False)
class Capital(Outcome):
    """The rows that are weighted: those with anything at stake, but for the products that have rules of their own."""

    rules: Rules
    claims: Claims
    guarantees: Guarantees
    loans: pd.DataFrame
    """Under the rows' labels in the book: standardised_rwa; and on the approach that the run leads with, ead, ccf, rwa
    and the guaranteed_share that counts."""
    stakes: pd.DataFrame
    """See ``stakes_of``."""
    v_risk_weights: pd.DataFrame
    v_capital_totals: pd.DataFrame
    v_capital_rules: pd.DataFrame
    v_exclusions: pd.DataFrame


def regulatory_capital(
    reconciliation: Reconciliation | Skipped,
    ratings: Ratings,
    risk_free: RiskFree,
    provided: RunAllowances | Skipped,
    settings: Settings,
) -> Capital | Skipped:
    """Under all three approaches, on the TTC PD."""
    if isinstance(reconciliation, Skipped):
        return Skipped(lacks="a book")
    account = reconciliation.account
    rows = account.rows
    has_own_rules = is_live(account) & rows["product"].isin(NOT_COVERED)
    is_weighted = is_live(account) & ~has_own_rules
    left_out = rows[["exposure_id", "obligor_id", "product", "ead"]][has_own_rules]
    what = f"given no risk weight, since Basel has other rules for: {', '.join(sorted(left_out['product'].unique()))}"
    findings = about_exposures("warning", "not_weighted", left_out, what)
    exclusions = _exclusion_rows(left_out)
    if not is_weighted.any():
        lacks = "a loan to a corporate, a financial firm or a sovereign"
        return Skipped(lacks=lacks, v_exclusions=exclusions, findings=tuple(findings))

    rules = rules_with(settings.basel)
    table, assumed = capital_terms(account, is_weighted, ratings, risk_free, rules, settings)
    claims = claims_in(table, rules)
    guarantees = guarantees_in(table, claims, rules)
    labels = table.index
    del table
    by_approach = {approach: weighted(claims, guarantees, approach, rules) for approach in APPROACHES}
    lead, guaranteed_share = by_approach[settings.capital_approach]

    named = rows[["exposure_id", "obligor_id", "ead"]][is_weighted]
    what = "given the standardised weight under every approach, for want of a PD"
    findings += [*assumed, *about_exposures("note", "standardised_only", named[np.isnan(claims.pd)], what)]
    allowance = provided.v_allowances["allowance"].reindex(labels) if isinstance(provided, RunAllowances) else np.nan
    floor = output_floor_on(risk_free.as_of, rules)
    return Capital(
        rules=rules,
        claims=claims,
        guarantees=guarantees,
        loans=pd.DataFrame(
            {
                "standardised_rwa": by_approach["standardised"].weights.rwa,
                "ead": lead.ead,
                "ccf": lead.ccf,
                "rwa": lead.rwa,
                "guaranteed_share": guaranteed_share,
            },
            labels,
        ),
        stakes=stakes_of(claims, guarantees, by_approach["standardised"]),
        v_risk_weights=named.assign(
            asset_class=asset_classes(claims, rules), **_weight_columns(by_approach, claims, rows["undrawn"][labels])
        ),
        v_capital_totals=_total_rows(by_approach, np.broadcast_to(allowance, len(labels)), floor, rules),
        v_capital_rules=_rule_rows(rules),
        v_exclusions=exclusions,
        findings=tuple(findings),
    )


def _exclusion_rows(left_out: pd.DataFrame) -> pd.DataFrame:
    rows = left_out.groupby(["obligor_id", "product"], as_index=False).agg(exposure=("ead", "sum"))
    return rows.assign(step="regulatory_capital", reason="no risk weight for " + rows["product"])


def _weight_columns(by_approach: dict[Approach, Weighted], claims: Claims, undrawn: pd.Series) -> dict[str, Floats]:
    """What can no longer be drawn has a ccf of 0, so that the views give the same EAD from the book's amounts."""
    standardised, foundation, advanced = (by_approach[approach].weights for approach in APPROACHES)
    can_be_drawn = claims.undrawn == undrawn.to_numpy()
    return {
        "drawn": claims.drawn,
        "undrawn": undrawn.to_numpy(),
        "standardised_ccf": np.where(can_be_drawn, standardised.ccf, 0.0),
        "provided_share": standardised.provided_share,
        "standardised_weight": standardised.risk_weight,
        "pd": foundation.pd,
        "foundation_lgd": foundation.lgd,
        "foundation_maturity": foundation.maturity,
        "foundation_weight": foundation.risk_weight,
        "advanced_ccf": np.where(can_be_drawn, advanced.ccf, 0.0),
        "advanced_lgd": advanced.lgd,
        "advanced_maturity": advanced.maturity,
        "advanced_weight": advanced.risk_weight,
    }


def _total_rows(by_approach: dict[Approach, Weighted], allowance: Floats, floor: float, rules: Rules) -> pd.DataFrame:
    """Expected loss is held against the allowance of the same loans: those that the formula weights (CRE35)."""
    rows = []
    for approach, (weights, _) in by_approach.items():
        row = {"approach": approach, "exposures": len(weights.ead), "ead": weights.ead.sum(), "rwa": weights.rwa.sum()}
        by_formula = ~np.isnan(weights.pd)
        if by_formula.any():
            row["expected_loss"] = (weights.ead * weights.loss_rate)[by_formula].sum()
            row["allowance"] = allowance[by_formula].sum()
            row["shortfall"] = row["expected_loss"] - row["allowance"]
        rows.append(row)
    totals = pd.DataFrame(rows)
    standardised_rwa = by_approach["standardised"].weights.rwa.sum()
    floored_rwa = floored(totals["rwa"], standardised_rwa, floor)
    return totals.assign(
        output_floor=floor,
        floored_rwa=floored_rwa,
        capital=rules["capital_ratio"] * floored_rwa,
        fully_floored_rwa=floored(totals["rwa"], standardised_rwa, rules["output_floor"]),
    )


def _rule_rows(rules: Rules) -> pd.DataFrame:
    rows = [(name, rules[name], rule.value, rule.paragraph) for name, rule in RULES.items()]
    return pd.DataFrame(rows, columns=["rule", "value", "basel_value", "paragraph"])
