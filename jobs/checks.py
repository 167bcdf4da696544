"""What is checked before a run's results are published."""

import pandas as pd

from ..errors import XtremeError
from ..store.runs import find_runs, read_result
from .matrices import last_ended_year, latest_pit
from .night import Night


def headline(risk: pd.DataFrame, confidence: float) -> pd.Series | None:
    """The figure that limits and reports lead with: Xtreme-T's copula on the TTC basis."""
    rows = risk.query("model == 'xtreme_t' and basis == 'ttc' and method == 'copula'")
    rows = rows[rows["confidence"] == confidence]
    return rows.iloc[0] if len(rows) else None


def check(night: Night, label: str) -> None:
    _freshness(night)
    _book(night)
    if "portfolio_risk" in night.results:
        _cvar(night, label)
    if blocking := [detail for _, name, detail in night.findings if name in night.settings.checks.block]:
        raise XtremeError(f"not published, because checks.block forbids it: {'; '.join(blocking)}")


def _freshness(night: Night) -> None:
    rules = night.settings.checks
    for kind, name, days in (
        ("prices", "stale_prices", rules.price_days),
        ("curves", "stale_curves", rules.curve_days),
        ("spreads", "stale_curves", rules.curve_days),
        ("exposures", "stale_book", rules.book_days),
    ):
        today = night.book_date if kind == "exposures" else night.as_of
        dated = night.dated.get(kind) or (night.inputs.latest_price_date(today) if kind == "prices" else None)
        if dated and (today - dated).days > days:
            night.find("warning", name, f"The {kind} date from {dated}, {(today - dated).days} days before {today}")
    pit = latest_pit(night.usable)
    if pit and pit.year and last_ended_year(night.as_of) - pit.year > rules.matrix_years:
        night.find("warning", "stale_matrix", f"The latest PIT matrix is that of {pit.year}")


def _book(night: Night) -> None:
    rules, total = night.settings.checks, night.exposure.sum()
    if not night.book["amount"].sum() > 0:
        return
    valued = night.loans.exposures["amount"].sum() if night.loans and night.matrices else 0.0
    if (share := 1 - valued / night.book["amount"].sum()) > rules.excluded_share + 1e-12:
        night.find("warning", "excluded_share", f"The transition models leave out {share:.1%} of the book's exposure")
    by_sector = night.exposure.groupby(night.sectors.reindex(night.exposure.index)).sum()
    for name, amounts, limit in (
        ("sector", by_sector, rules.sector_limit),
        ("obligor", night.exposure, rules.obligor_limit),
    ):
        for part, amount in amounts[amounts > limit * total].items() if limit is not None else ():
            night.find(
                "breach", f"{name}_limit", f"{part} has {amount / total:.1%} of exposure; the limit is {limit:.1%}"
            )


def _cvar(night: Night, label: str) -> None:
    rules, level = night.settings.checks, night.settings.lead_confidence
    today = headline(night.results["portfolio_risk"], level)
    assert today is not None
    if rules.cvar_limit is not None and today["cvar"] > rules.cvar_limit:
        night.find("breach", "cvar_limit", f"CVaR is {today['cvar']:,.0f}; the limit is {rules.cvar_limit:,.0f}")
    for run in find_runs(night.inputs.db, label=label, before=night.as_of, limit=1):
        then = headline(read_result(night.inputs.db, "portfolio_risk", run.run_id), level)
        if then is not None and then["cvar"] > 0 and abs(change := today["cvar"] / then["cvar"] - 1) > rules.cvar_jump:
            night.find("warning", "cvar_jump", f"CVaR moved by {change:+.0%} since {run.as_of} (run {run.run_id})")
