"""A run at a glance: the tables that both the terminal and the page begin with."""

import pandas as pd

from .content import Report
from .figures import money, shown
from .tables import print_frame

SYNTHETIC = "The firms are synthetic, so these figures describe no real book, and their correlations prove nothing."
LEAD = "model == 'xtreme_t' and basis == 'ttc' and confidence == @level"


def risk_table(report: Report) -> pd.DataFrame:
    rows = report.table("portfolio_risk", "method == 'copula'")
    rows = rows.sort_values(["basis", "model", "confidence"], ascending=[False, False, True])
    return rows[
        ["model", "basis", "confidence", "expected_loss", "var", "var_se", "cvar", "cvar_se", "economic_capital"]
    ]


def distance_table(report: Report) -> pd.DataFrame:
    rows = report.table("portfolio_distance", "method == 'historical'").sort_values(
        ["weighting", "model"], ascending=False
    )
    return rows[["weighting", "model", "obligors", "dd", "cdd", "pd", "cpd"]]


def exclusion_table(report: Report) -> pd.DataFrame:
    rows = report.table("exclusions").groupby(["step", "reason"], as_index=False)
    rows = rows.agg(obligors=("obligor_id", "size"), exposure=("exposure", "sum"))
    return rows.assign(share=rows["exposure"] / (report.book or float("nan")))


def watch_table(report: Report) -> pd.DataFrame:
    """The book's own firms first."""
    rows = report.table("watchlist").assign(outside=lambda t: ~(t["exposure"] > 0)).sort_values(["outside", "dd_rank"])
    return report.named(
        rows[["obligor_id", "sector", "grade", "exposure", "dd", "cdd", "benchmark_dd", "dd_fall", "reason"]]
    )


def warnings_of(report: Report) -> list[tuple[str, str]]:
    """Severity and text: findings, skipped steps, and the share of exposure that each family of models left out."""
    order = {"breach": 0, "warning": 1, "note": 2}
    lines = sorted(
        report.table("findings")[["severity", "detail"]].itertuples(index=False, name=None),
        key=lambda line: order[line[0]],
    )
    lines += [
        ("skipped", f"{s.step} {s.detail}") for s in report.table("run_steps", "status == 'skipped'").itertuples()
    ]
    done = set(report.table("run_steps", "status == 'done'")["step"])
    left = report.table("exclusions").groupby("step")["exposure"].sum()
    shares = [
        f"{left.get(step, 0) / report.book:.1%} of exposure is left out of the {family} models"
        for step, family in (("revaluation", "transition"), ("asset_values", "structural"))
        if report.book and step in done
    ]
    lines += [("note", ", and ".join(shares))] if shares else []
    return lines + [("note", note) for note in report.notes]


def print_summary(report: Report) -> None:
    print(f"Run {report.run_id}: {report.as_of}, {report.label}" + f"\n{SYNTHETIC}" * report.synthetic)
    for lead in report.table("portfolio_risk", f"{LEAD} and method == 'copula'").itertuples():
        print(
            f"\nExposure {money(lead.exposure)}. Over one year: expected loss {money(lead.expected_loss)}; at "
            f"{shown(lead.confidence, 'confidence')}, VaR {money(lead.var)} and CVaR {money(lead.cvar)} "
            f"({lead.cvar / lead.exposure:.1%} of exposure)."
        )
        print_frame(
            risk_table(report), title="Portfolio loss by the copula (ttc: the average year; pit: the latest year)"
        )
    if len(distances := distance_table(report)):
        print_frame(distances, title="Distance to default (by exposure: your book; by default point: the market)")
        print_frame(watch_table(report).drop(columns="name", errors="ignore").head(5), title="Top of the watchlist")
    if len(exclusions := exclusion_table(report)):
        print_frame(exclusions, title="Left out")
    print()
    for severity, text in warnings_of(report):
        print(f"{severity.capitalize()}: {text}")
