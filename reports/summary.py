"""A run at a glance: the tables and warnings that both the terminal and the page begin with."""

import pandas as pd

from ..models.book.reconciliation import REASONS_OF_DEFAULT
from .allowances import allowance_text, stage_table
from .book import defaulted_text, print_book
from .capital import capital_text, totals_table
from .content import Notice, Report
from .figures import level_text, money, rounds_to_zero
from .names import name_of
from .outlook import forecast_text
from .tables import print_named

SYNTHETIC_NOTICE = (
    "The firms are synthetic, so these figures describe no real book, and their correlations prove nothing."
)
_GRAVEST_FIRST = ("breach", "warning", "note")
_FAMILY_OF_STEP = {"revaluation": "transition", "asset_values": "structural"}
"""The step that decides which obligors each family of models takes in."""
_LACKS_OF_A_SKIPPED_STEP = (
    "lacks asset values",
    "lacks distances to default",
    "lacks a book",
    "lacks a scenario that can be used",
    "lacks both regulatory capital and the transition models' risk",
)
"""Such a step says no more than the skipped one that it follows."""
_TOLD_BY_THE_FORECAST = "market_signals"
_WATCHED_IN_TERMINAL = 5


def risk_table(report: Report) -> pd.DataFrame:
    """The copula's loss by basis, model and level, with the headline model first."""
    rows = report.table("portfolio_risk", "method == 'copula'")
    rows = rows.sort_values(["basis", "model", "confidence"], ascending=[False, False, True])
    return rows[
        ["model", "basis", "confidence", "expected_loss", "var", "var_se", "cvar", "cvar_se", "economic_capital"]
    ]


def distance_table(report: Report) -> pd.DataFrame:
    """The whole portfolio's distances to default by the historical method: the book's, and then the market's."""
    rows = report.table("portfolio_distance", "method == 'historical'")
    rows = rows.sort_values(["weighting", "model"], ascending=False)
    return rows[["weighting", "model", "obligors", "dd", "cdd", "pd", "cpd"]]


def _left_out(report: Report) -> pd.DataFrame:
    """The exclusions, but for the defaults that the reconciliation shows."""
    rows = report.table("exclusions")
    return rows if report.table("reconciliation").empty else rows[~rows["reason"].isin(REASONS_OF_DEFAULT)]


def exclusion_table(report: Report) -> pd.DataFrame:
    """The obligors and the exposure left out, by step and reason. With no book, the share is empty."""
    groups = _left_out(report).groupby(["step", "reason"], as_index=False)
    rows = groups.agg(obligors=("obligor_id", "size"), exposure=("exposure", "sum"))
    if not report.book:
        return rows.assign(share=float("nan"))
    return rows.assign(share=rows["exposure"] / report.book)


def zero_columns(exclusions: pd.DataFrame) -> tuple[str, ...]:
    """The columns of the exclusion table that say nothing, because every firm in it is outside the book."""
    if exclusions["exposure"].any():
        return ()
    return ("exposure", "share")


def watch_table(report: Report) -> pd.DataFrame:
    """The watchlist from the lowest DD up, with the book's own firms first."""
    rows = report.table("watchlist")
    rows = rows.assign(in_book=rows["exposure"] > 0).sort_values(["in_book", "dd_rank"], ascending=[False, True])
    columns = ["obligor_id", "sector", "grade", "exposure", "dd", "cdd", "dd_year_before", "dd_fall", "reason"]
    return report.with_obligor_names(rows[[*columns, "implied_grade", "dd_percentile"]])


def skipped_text(step: str, detail: str) -> str:
    """A skipped step and what it lacked, from its row of v_run_steps: "Forward curves, for lack of spreads"."""
    return f"{name_of('step', step)}, for lack of {detail.removeprefix('lacks ')}"


def _left_out_text(report: Report) -> str:
    """The share of exposure that each family of models left out, or "" if neither left out any."""
    done = set(report.table("run_steps", "status == 'done'")["step"])
    left_out = _left_out(report).groupby("step")["exposure"].sum()
    clauses = []
    for step, family in _FAMILY_OF_STEP.items():
        if report.book and step in done and left_out.get(step, 0) > 0:
            share = left_out[step] / report.book
            amount = "under 0.1%" if rounds_to_zero(share) else f"{share:.1%}"
            clauses.append(f"{amount} of exposure is left out of the {family} models")
    return ", and ".join(clauses).capitalize()


def warnings_of(report: Report) -> list[Notice]:
    """The findings from the gravest down, the skipped steps, the exposure left out, and the report's own notes."""
    notices = [Notice(finding.severity, finding.detail) for finding in report.table("findings").itertuples()]
    notices.sort(key=lambda notice: _GRAVEST_FIRST.index(notice.severity))
    for row in report.table("run_steps", "status == 'skipped'").itertuples():
        if row.detail not in _LACKS_OF_A_SKIPPED_STEP and row.step != _TOLD_BY_THE_FORECAST:
            notices.append(Notice("skipped", skipped_text(row.step, row.detail)))
    left_out = _left_out_text(report)
    if left_out:
        notices.append(Notice("note", left_out))
    return notices + [Notice("note", note) for note in report.notes]


def print_heading(report: Report) -> None:
    """Which run it is, and whether its firms are invented."""
    print(f"Run {report.run_id}: {report.as_of}, {report.label}")
    if report.synthetic:
        print(SYNTHETIC_NOTICE)


def print_summary(report: Report) -> None:
    """Print whatever the run has of its losses, forecast, allowances, capital, distances, exclusions and warnings."""
    print_heading(report)
    _print_losses(report)
    if forecast_text(report):
        print(f"\n{forecast_text(report)}")
    if len(report.table("allowance_groups")):
        print_named(stage_table(report), allowance_text(report))
    if len(report.table("capital_totals")):
        print_named(totals_table(report), capital_text(report))
    if len(report.table("reconciliation")):
        print_book(report.table("reconciliation"), report.currency, "The book")
    _print_distances(report)
    _print_exclusions(report)
    notices = warnings_of(report)
    if notices:
        print()
    for notice in notices:
        print(f"{name_of('severity', notice.severity)}: {notice.text}")


def _print_losses(report: Report) -> None:
    lead = report.headline()
    if lead is None:
        return
    currency = f"{report.currency} " if report.currency else ""
    print(
        f"\nExposure {currency}{money(lead['exposure'])}. Over {report.horizon}: "
        f"expected loss {money(lead['expected_loss'])}; "
        f"at {level_text(lead['confidence'])}, VaR {money(lead['var'])} and CVaR {money(lead['cvar'])} "
        f"({lead['cvar'] / lead['exposure']:.1%} of exposure)."
    )
    print(f"That is from {report.cause_of_loss}. {defaulted_text(report)}".rstrip())
    print_named(risk_table(report), "Portfolio loss by the copula (TTC: the average year; PIT: the latest year)")


def _print_distances(report: Report) -> None:
    distances = distance_table(report)
    if distances.empty:
        return
    print_named(distances, "Distance to default (by exposure: your book; by default point: the market)")
    watched = watch_table(report).drop(columns=["name", "dd_percentile"], errors="ignore")
    print_named(watched.head(_WATCHED_IN_TERMINAL), "Top of the watchlist")


def _print_exclusions(report: Report) -> None:
    exclusions = exclusion_table(report)
    zeros = zero_columns(exclusions)
    title = "Left out, with no exposure" if zeros else "Left out"
    print_named(exclusions.drop(columns=list(zeros)), title)
