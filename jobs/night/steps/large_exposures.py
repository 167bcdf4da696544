"""The book's claims on each obligor or group, against Tier 1 capital."""

from dataclasses import dataclass

import pandas as pd

from ....ids import looked_up
from ....models.book.groups import names_for_limits
from ....models.capital.rules import NOT_COVERED, rules_with
from ....settings import MethodSettings
from ...accounts import Account
from ...findings import Finding
from ..outcome import Outcome, Skipped
from .capital import Capital
from .capital_terms import is_live
from .reconciliation import Reconciliation

_COUNTERPARTY = ["group_id", "is_group"]
_MOST_FINDINGS = 10


@dataclass(frozen=True, eq=False)
class LargeExposures(Outcome):
    """Those that are large, before or after collateral and guarantees."""

    v_large_exposures: pd.DataFrame


def large_exposures(
    reconciliation: Reconciliation | Skipped, capital: Capital | Skipped, settings: MethodSettings
) -> LargeExposures | Skipped:
    """Basel's LEX. A group is one counterparty, and sovereigns are exempt."""
    if isinstance(reconciliation, Skipped):
        return Skipped(lacks="a book")
    tier1 = settings.tier1_capital
    if tier1 is None:
        return Skipped(lacks="the setting tier1_capital")
    rules = rules_with(settings.basel)
    limit = rules["large_exposure_limit"]
    stakes = counterparty_stakes(reconciliation.account, capital)
    sums = stakes.groupby(_COUNTERPARTY, as_index=False)[["ead", "gross_ead"]].sum()
    sums = sums.assign(share_of_tier1=sums["ead"] / tier1, breach=(sums["ead"] > limit * tier1).astype(int))
    is_large = sums[["ead", "gross_ead"]].max(axis=1) >= rules["large_exposure"] * tier1
    rows = sums[is_large | (sums["breach"] == 1)].sort_values("ead", ascending=False, kind="stable")
    return LargeExposures(rows, findings=tuple(_breaches(rows[rows["breach"] == 1], limit)))


def counterparty_stakes(account: Account, capital: Capital | Skipped) -> pd.DataFrame:
    """What each row adds to whom: row (its label in the book), group_id, is_group, gross_ead and ead.

    An obligor in no group is a counterparty under its own id. A product that has no weight counts at its plain EAD.
    """
    rows, obligors = account.book.rows, account.book.obligors
    others = rows[["obligor_id", "ead"]][is_live(account) & rows["product"].isin(NOT_COVERED)]
    others = others[looked_up(others["obligor_id"], obligors["obligor_type"]) != "sovereign"]
    tables = [others.assign(row=others.index, gross_ead=others["ead"])]
    if isinstance(capital, Capital):
        stakes = capital.stakes.assign(row=capital.loans.index[capital.stakes["loan"]])
        parties = rows.loc[stakes["row"], ["obligor_id", "guarantor_id"]].set_axis(stakes.index)
        tables.append(
            stakes.assign(obligor_id=parties["obligor_id"].mask(stakes["on_guarantor"], parties["guarantor_id"]))
        )
    stakes = pd.concat(tables, ignore_index=True)
    group_id = looked_up(stakes["obligor_id"], obligors["group_id"])
    stakes = stakes.assign(group_id=group_id.fillna(stakes["obligor_id"]), is_group=group_id.notna().astype(int))
    return stakes[["row", *_COUNTERPARTY, "gross_ead", "ead"]]


def counterparty_names(rows: pd.DataFrame) -> pd.Series:
    """Such as "Group G", or the obligor's id."""
    return names_for_limits(rows["group_id"], rows["group_id"].where(rows["is_group"] == 1))


def _breaches(rows: pd.DataFrame, limit: float) -> list[Finding]:
    shares = rows["share_of_tier1"].set_axis(counterparty_names(rows)).head(_MOST_FINDINGS)
    details = [f"{name} is {share:.1%} of Tier 1 capital; the limit is {limit:.1%}" for name, share in shares.items()]
    if len(rows) > _MOST_FINDINGS:
        details.append(f"In all, {len(rows):,} counterparties are over that limit; see v_large_exposures")
    return [Finding("breach", "large_exposure", detail) for detail in details]
