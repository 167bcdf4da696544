"""The limits that proposed loans would break: each that a name is over afterwards, if the loans add to that name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from ...models.capital.rules import rules_with
from ...settings import Settings
from ...store import Database
from ...store.runs import Run, exposure_by_obligor
from ..night.checks import concentrations
from ..night.outcome import Skipped
from ..night.steps.capital import Capital
from ..night.steps.large_exposures import counterparty_names, counterparty_stakes
from .rebuilding import Rebuilt


class _Broken(NamedTuple):
    row: int
    """The position of the set of loans."""
    limit: str
    """The name of the night's finding."""
    detail: str


def broken_limits(
    db: Database,
    run: Run,
    book: Rebuilt,
    capital: Capital | Skipped,
    sets: Sequence[pd.Index],
    cvar_after: pd.Series,
    settings: Settings,
) -> tuple[pd.DataFrame, list[str]]:
    """For each set of rows' labels, of which the last has them all; and a note if a limit could not be checked."""
    broken = [*_concentration(db, run, book, sets, settings), *_cvar(cvar_after, settings)]
    notes = []
    if settings.tier1_capital is None:
        notes.append("Note: large exposures were not checked, for lack of the setting tier1_capital")
    else:
        broken += _large_exposures(book, capital, sets, settings.tier1_capital, settings)
    return pd.DataFrame(broken, columns=_Broken._fields).astype({"row": int}).sort_values("row", kind="stable"), notes


def _large_exposures(
    book: Rebuilt, capital: Capital | Skipped, sets: Sequence[pd.Index], tier1: float, settings: Settings
) -> Iterator[_Broken]:
    limit = rules_with(settings.basel)["large_exposure_limit"]
    stakes = counterparty_stakes(book.reconciliation.account, capital)
    stakes["name"] = counterparty_names(stakes)
    before = stakes[~stakes["row"].isin(sets[-1])].groupby("name")["ead"].sum()
    for place, labels in enumerate(sets):
        added = stakes[stakes["row"].isin(labels)].groupby("name")["ead"].sum()
        for name, amount in added[added > 0].items():
            today = before.get(name, 0.0)
            if today + amount > limit * tier1:
                change = f"from {today / tier1:.1%} to {(today + amount) / tier1:.1%} of Tier 1 capital"
                yield _Broken(place, "large_exposure", _detail(name, change, limit))


def _concentration(
    db: Database, run: Run, book: Rebuilt, sets: Sequence[pd.Index], settings: Settings
) -> Iterator[_Broken]:
    limits = {name: getattr(settings.checks, name) for name in ("sector_limit", "obligor_limit")}
    if all(limit is None for limit in limits.values()):
        return
    whole = book.reconciliation.account.book
    exposure = exposure_by_obligor(db, run.run_id)
    before = concentrations(exposure, whole.obligors)
    for place, labels in enumerate(sets):
        new = whole.rows.loc[labels].groupby("obligor_id")["ead"].sum()
        for check, added in concentrations(new, whole.obligors).items():
            for name, amount in added.items():
                today = before[check].get(name, 0.0)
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
