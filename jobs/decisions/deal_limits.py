"""The limits that proposed loans would break: each that a name is over afterwards, if the loans add to that name."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from ...models.capital.rules import rules_with
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, exposure_by_obligor
from ..night.checks import concentrations
from ..night.outcome import Skipped
from ..night.steps.capital import Capital
from ..night.steps.large_exposures import counterparty_names, counterparty_stakes
from .deals import DealRows
from .rebuilding import Rebuilt


class _Broken(NamedTuple):
    case: int
    """Its position among those that are priced."""
    limit: str
    """The name of the night's finding."""
    detail: str


def broken_limits(
    db: Database,
    run: Run,
    book: Rebuilt,
    capital: Capital | Skipped,
    deal_rows: DealRows,
    cvar_after: pd.Series,
    settings: Settings,
) -> pd.DataFrame:
    """The columns case, limit and detail. A limit that is not set is not checked."""
    broken = [
        *_concentration(db, run, book, deal_rows, settings),
        *_cvar(cvar_after, settings),
        *_large_exposures(book, capital, deal_rows, settings),
    ]
    return pd.DataFrame(broken, columns=_Broken._fields).astype({"case": int}).sort_values("case", kind="stable")


def _large_exposures(
    book: Rebuilt, capital: Capital | Skipped, deal_rows: DealRows, settings: Settings
) -> Iterator[_Broken]:
    tier1 = settings.tier1_capital
    if tier1 is None:
        return
    limit = rules_with(settings.basel)["large_exposure_limit"]
    stakes = counterparty_stakes(book.reconciliation.account, capital)
    stakes["name"] = counterparty_names(stakes)
    before = stakes[~stakes["row"].isin(deal_rows.labels)].groupby("name")["ead"].sum()
    for place, labels in enumerate(deal_rows.cases):
        added = stakes[stakes["row"].isin(labels)].groupby("name")["ead"].sum()
        for name, amount in added[added > 0].items():
            today = before.get(name, 0.0)
            if today + amount > limit * tier1:
                change = f"from {today / tier1:.1%} to {(today + amount) / tier1:.1%} of Tier 1 capital"
                yield _Broken(place, "large_exposure", _detail(name, change, limit))


def _concentration(db: Database, run: Run, book: Rebuilt, deal_rows: DealRows, settings: Settings) -> Iterator[_Broken]:
    limits = {name: getattr(settings.checks, name) for name in ("sector_limit", "obligor_limit")}
    if all(limit is None for limit in limits.values()):
        return
    with_deals = book.reconciliation.account.book
    exposure = exposure_by_obligor(db, run.run_id)
    by_name = concentrations(exposure, Inputs(db, run.last_load_id).read("obligors").set_index("obligor_id"))
    for place, labels in enumerate(deal_rows.cases):
        new = with_deals.rows.loc[labels].groupby("obligor_id")["ead"].sum()
        for check, added in concentrations(new, with_deals.obligors).items():
            for name, amount in added.items():
                today = by_name[check].get(name, 0.0)
                share = (today + amount) / (exposure.sum() + new.sum())
                if limits[check] is not None and share > limits[check]:
                    change = f"from {today / exposure.sum():.1%} to {share:.1%} of exposure"
                    yield _Broken(place, check, _detail(name, change, limits[check]))


def _cvar(cvar_after: pd.Series, settings: Settings) -> Iterator[_Broken]:
    limit = settings.checks.cvar_limit
    for place, cvar in enumerate(cvar_after):
        if limit is not None and cvar > limit:
            yield _Broken(place, "cvar_limit", f"CVaR would be {cvar:,.0f}; the limit is {limit:,.0f}")


def _detail(name: str, change: str, limit: float) -> str:
    return f"{name} would go {change}; the limit is {limit:.1%}"
