"""Regulatory beside economic capital, to show where concentration goes uncharged."""

from dataclasses import dataclass

import pandas as pd

from .... import headline
from ....settings import MethodSettings
from ..outcome import Outcome, Skipped
from .capital import Capital
from .reconciliation import Reconciliation
from .transition import Risk

_BASELS_LEVEL = 0.999


@dataclass(frozen=True, eq=False)
class CapitalComparison(Outcome):
    """By sector and by grade."""

    v_capital_groups: pd.DataFrame


def capital_comparison(
    reconciliation: Reconciliation | Skipped, capital: Capital | Skipped, risk: Risk | Skipped, settings: MethodSettings
) -> CapitalComparison | Skipped:
    """Of the performing loans that have a risk weight, before the output floor.

    Economic capital is the headline model's VaR less expected loss, at the level nearest Basel's. It is shared out in
    proportion to each loan's contribution to CVaR less its expected loss.
    """
    if isinstance(reconciliation, Skipped) or isinstance(capital, Skipped) or isinstance(risk, Skipped):
        return Skipped(lacks="both regulatory capital and the transition models' risk")
    level = min(settings.confidence, key=lambda level: abs(level - _BASELS_LEVEL))
    wanted = {"model": headline.MODEL, "basis": headline.BASIS, "confidence": level}
    shares = next(case.figures for case in risk.v_risk_contributions.cases if case.key == wanted)
    unexpected = shares["cvar_contribution"] - shares["expected_loss"]
    whole = headline.headline_rows(risk.v_portfolio_risk, level)["economic_capital"].item()

    rows = reconciliation.account.rows
    loans = rows[["sector", "grade"]][rows["status"] == "performing"]
    loans = loans.assign(economic_capital=whole * unexpected / (unexpected.sum() or 1))
    loans = loans.join(capital.loans[["ead", "rwa"]], how="inner")
    tables = []
    for dimension in ("sector", "grade"):
        groups = loans.groupby(loans[dimension].fillna(headline.NO_NAME).rename("name"))
        tables.append(groups[["ead", "rwa", "economic_capital"]].sum().reset_index().assign(dimension=dimension))
    sums = pd.concat(tables, ignore_index=True)
    return CapitalComparison(
        sums.assign(
            regulatory_capital=capital.rules["capital_ratio"] * sums["rwa"],
            approach=settings.capital_approach,
            confidence=level,
        )
    )
