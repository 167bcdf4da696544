"""One borrower's page: where it stands, its facilities, and how that has changed."""

import pandas as pd

from ..models.book.reconciliation import MATURED
from . import charts
from .content import LONG_TABLE_ROWS, Document, Notice, Report, Section, Table, Tile
from .figures import level_text, money, share_text
from .names import name_of

_LOAN = ["as_of", "exposure_id"]
_MOST_FACILITIES = 500
_TERMS = [
    *("exposure_id", "product", "currency", "status", "drawn", "undrawn", "ead", "lgd", "maturity", "guarantor_id"),
    "days_past_due",
]
_RISK = ["exposure_id", "stage", "reason", "allowance", "risk_weight", "capital", "cvar_contribution"]


def borrower_document(report: Report, obligor_id: str) -> Document:
    """``report`` has only this obligor's rows, of several dates."""
    facts = report.table("obligors").set_index("obligor_id").reindex([obligor_id]).iloc[0]
    loans = _loans(report)
    history = _history(report, loans)
    today = history.set_index("as_of").reindex([pd.Timestamp(report.as_of)]).iloc[0]
    name = obligor_id if pd.isna(facts["name"]) else f"{facts['name']} ({obligor_id})"
    sections = [_facilities(report, loans), _over_time(history), _rating_actions(report)]
    return Document(
        title=f"{name} on {report.as_of}",
        report=report,
        subtitle=report.subtitle,
        sections=sections,
        notices=_notices(report),
        tiles=_tiles(report, today),
        introduction=_description(facts),
    )


def _loans(report: Report) -> pd.DataFrame:
    """A row for each date and facility. A run of release 0.1.0 has only those that it valued."""
    valued = report.table("exposures")[[*_LOAN, "exposure", "maturity"]]
    loans = report.table("book").merge(valued, how="outer", on=_LOAN)
    for name, columns in (
        ("allowances", ["stage", "reason", "allowance"]),
        ("capital", ["risk_weight", "rwa"]),
        ("contributions", ["expected_loss", "cvar_contribution"]),
    ):
        loans = loans.merge(report.table(name)[[*_LOAN, *columns]], how="left", on=_LOAN, suffixes=("", "_of_stage"))
    ratio = report.table("capital_rules").set_index("rule")["value"].get("capital_ratio", float("nan"))
    return loans.assign(
        ead=loans["ead"].fillna(loans["exposure"]).mask(loans["reason"] == MATURED),
        reason=loans["reason"].fillna(loans["reason_of_stage"].where(loans["stage"] > 1)),
        capital=ratio * loans["rwa"],
    )


def _history(report: Report, loans: pd.DataFrame) -> pd.DataFrame:
    """A row for each date."""
    by_date = loans.groupby("as_of")
    amounts = by_date[["ead", "expected_loss", "allowance", "capital", "cvar_contribution"]].sum(min_count=1)
    parts = [
        report.table("ratings").set_index("as_of")[["grade"]],
        by_date[["pd", "stage"]].max(),
        report.table("distances").set_index("as_of")[["dd", "cdd"]],
        amounts.rename(columns={"ead": "exposure"}),
    ]
    return pd.concat(parts, axis="columns", sort=True).rename_axis("as_of").reset_index()


def _description(facts: pd.Series) -> str:
    labels = {"sector": "Sector", "group_id": "Group", "country": "Country", "obligor_type": "Type"}
    stated = facts.copy()
    stated["obligor_type"] = name_of("asset_class", facts["obligor_type"])
    return " ".join(f"{label}: {stated[key]}." for key, label in labels.items() if pd.notna(stated[key]))


def _tiles(report: Report, today: pd.Series) -> list[Tile]:
    standing = [f"PD {today['pd']:.2%}"] if pd.notna(today["pd"]) else []
    if pd.notna(today["dd"]):
        standing.append(f"DD {today['dd']:.2f}")
    tiles = [Tile("Grade", today["grade"] if pd.notna(today["grade"]) else "None", "", standing)]
    lead = report.headline()
    share_of_book = share_text(today["exposure"] / report.book) if report.book else ""
    share_of_cvar = "" if lead is None or not lead["cvar"] else share_text(today["cvar_contribution"] / lead["cvar"])
    amounts = (
        ("Exposure", "exposure", f"{share_of_book} of the book's"),
        ("Allowance", "allowance", f"Worst stage: {today['stage']:.0f}"),
        ("Regulatory capital", "capital", f"{name_of('approach', report.setting('capital_approach'))}, with no floor"),
        (f"Part of CVaR {level_text(report.confidence)}", "cvar_contribution", f"{share_of_cvar} of the book's"),
    )
    return tiles + [Tile(title, money(today[key]), "", [line]) for title, key, line in amounts if pd.notna(today[key])]


def _notices(report: Report) -> list[Notice]:
    left_out = report.table("exclusions", "step != 'asset_values'")
    large = [
        Notice(
            "breach" if row.breach else "note", f"Large exposure: {row.group_id} is {row.share_of_tier1:.1%} of Tier 1"
        )
        for row in report.table("large_exposures").itertuples()
    ]
    return [
        *large,
        *(Notice("warning", detail) for detail in report.table("flags")["detail"]),
        *(
            Notice("note", f"{name_of('step', row.step)} left out some or all of it: {row.reason}")
            for row in left_out.itertuples()
        ),
        *(Notice("note", note) for note in report.notes),
    ]


def _facilities(report: Report, loans: pd.DataFrame) -> Section:
    title = "Facilities"
    today = loans[loans["as_of"] == pd.Timestamp(report.as_of)].sort_values("ead", ascending=False, kind="stable")
    rows = today.assign(days_past_due=today["days_past_due"].where(today["days_past_due"] > 0))
    guarantees = report.table("guarantees")[["exposure_id", "obligor_id", "ead", "guaranteed"]]
    tables = [
        Table(title, rows[_TERMS], most=_MOST_FACILITIES),
        Table("Their risk and capital", rows[_RISK], most=_MOST_FACILITIES),
        Table("Its guarantees that count in VaR", guarantees, most=LONG_TABLE_ROWS),
    ]
    text = f"Amounts are converted to {report.currency}." if report.currency else ""
    if rows.empty:
        text = "It has none on this date."
    return Section(title, text, tables=[table for table in tables if len(table.rows)])


def _over_time(history: pd.DataFrame) -> Section:
    title = "Over time"
    risk = {"cvar_contribution": "Part of CVaR", "capital": "Regulatory capital", "allowance": "Allowance"}
    wanted = [
        ("Exposure", {"exposure": "Exposure"}, "money"),
        ("Risk and capital", risk, "money"),
        ("Probability of default", {"pd": "PD"}, "pd"),
        ("Distance to default", {"dd": "DD", "cdd": "CDD"}, "stdevs"),
    ]
    drawn = [
        charts.history_chart(caption, history, columns, unit)
        for caption, columns, unit in wanted
        if history[list(columns)].notna().any(axis="columns").sum() > 1
    ]
    return Section(title, charts=drawn, tables=[Table("History", history[::-1], most=LONG_TABLE_ROWS)])


def _rating_actions(report: Report) -> Section:
    title = "Rating actions"
    actions = report.table("actions")[["date", "agency", "rating"]].sort_values("date", ascending=False, kind="stable")
    if actions.empty:
        return Section(title, "There are none.")
    return Section(title, tables=[Table(title, actions, most=LONG_TABLE_ROWS)])
