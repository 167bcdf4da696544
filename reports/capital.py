"""Regulatory capital: the book's totals, the same beside economic capital, and large exposures."""

import pandas as pd

from ..models.book.reconciliation import MATURED
from ..models.capital.rules import APPROACHES, NOT_COVERED
from . import charts
from .content import LONG_TABLE_ROWS, Report, Section, Table
from .figures import level_text, money, share_text

_SECTORS_IN_A_CHART = 15
_TOTALS = ["approach", "exposure", "rwa", "floored_rwa", "capital", "fully_floored_rwa", "expected_loss", "shortfall"]


def capital_section(report: Report) -> Section:
    """The page's part, and the workbook's sheets."""
    title = "Regulatory capital"
    if report.table("capital_totals").empty:
        return Section(title, needs="loans to corporates, financial firms or sovereigns, and a run by this release")
    sentences = [capital_text(report), _shortfall_text(report)]
    drawn = []
    tables = [Table("Capital by approach", totals_table(report))]
    if len(report.table("capital_groups")):
        sentences.append(_comparison_text(report))
        for dimension in ("sector", "grade"):
            rows = _group_table(report, dimension)
            charted = rows.head(_SECTORS_IN_A_CHART) if dimension == "sector" else rows
            drawn.append(charts.capital_chart(f"Capital by {dimension}", charted, dimension))
            tables.append(Table(f"Capital by {dimension}", rows, folded=True, most=LONG_TABLE_ROWS))
    if report.setting("tier1_capital"):
        sentences.append(_large_exposure_text(report))
    optional_tables = [
        Table("Large exposures", _large_exposure_table(report)),
        Table("Not weighted", _not_weighted(report)),
        Table("Your own parameters", report.table("capital_rules", "value != basel_value"), most=LONG_TABLE_ROWS),
    ]
    tables += [table for table in optional_tables if len(table.rows)]
    return Section(title, " ".join(filter(None, sentences)), charts=drawn, tables=tables)


def totals_table(report: Report) -> pd.DataFrame:
    """A row for each approach."""
    rows = report.table("capital_totals").set_index("approach").loc[list(APPROACHES)].reset_index()
    return rows.rename(columns={"ead": "exposure"})[_TOTALS]


def capital_text(report: Report) -> str:
    """The total of the approach that the run leads with."""
    lead = _leading_total(report)
    text = f"Basel 3.1's {lead['approach']} approach calls for capital of {money(lead['capital'])}"
    text += f", on risk-weighted assets (RWA) of {money(lead['floored_rwa'])}."
    if lead["floored_rwa"] > lead["rwa"]:
        text += f" The output floor of {share_text(lead['output_floor'])} binds."
    return text


def _leading_total(report: Report) -> pd.Series:
    return report.table("capital_totals", f"approach == '{report.setting('capital_approach')}'").iloc[0]


def _shortfall_text(report: Report) -> str:
    lead = _leading_total(report)
    if pd.isna(lead["shortfall"]):
        return ""
    side = "over" if lead["shortfall"] > 0 else "under"
    return f"Its expected loss is {money(abs(lead['shortfall']))} {side} the allowance."


def _group_table(report: Report, dimension: str) -> pd.DataFrame:
    """Sectors with the most economic capital first, and grades in the scale's order."""
    rows = report.table("capital_groups", f"dimension == '{dimension}'")
    rows = rows.rename(columns={"name": dimension, "ead": "exposure"})
    rows = rows.assign(uncharged=rows["economic_capital"] - rows["regulatory_capital"])
    if dimension == "grade":
        ranks = report.table("run_matrices").groupby("from_rating")["from_rank"].first()
        rows = rows.sort_values("grade", key=lambda grade: grade.map(ranks))
    else:
        rows = rows.sort_values("economic_capital", ascending=False, kind="stable")
    return rows[[dimension, "exposure", "rwa", "regulatory_capital", "economic_capital", "uncharged"]]


def _comparison_text(report: Report) -> str:
    sectors = _group_table(report, "sector")
    level = level_text(report.table("capital_groups")["confidence"].iloc[0])
    text = (
        f"The performing loans that have a weight need economic capital of {money(sectors['economic_capital'].sum())}, "
        f"which is their share of VaR at {level} less expected loss. Before the floor, Basel charges them "
        f"{money(sectors['regulatory_capital'].sum())}, and takes no account of concentration."
    )
    worst = sectors.loc[sectors["uncharged"].idxmax()]
    if worst["uncharged"] > 0 and len(sectors) > 1:
        text += f" Most goes uncharged in {worst['sector']}: {money(worst['uncharged'])}."
    return text


def _large_exposure_text(report: Report) -> str:
    tier1 = money(report.setting("tier1_capital"))
    if report.table("large_exposures").empty:
        return f"No exposure is large against Tier 1 capital of {tier1}; sovereigns are exempt."
    return f"Large exposures are measured against Tier 1 capital of {tier1}; sovereigns are exempt."


def _large_exposure_table(report: Report) -> pd.DataFrame:
    rows = report.table("large_exposures").sort_values("ead", ascending=False, kind="stable")
    is_group = rows["is_group"] == 1
    table = pd.DataFrame(
        {
            "obligor_id": rows["group_id"].mask(is_group),
            "group_id": rows["group_id"].where(is_group),
            "gross_exposure": rows["gross_ead"],
            "exposure": rows["ead"],
            "share_of_tier1": rows["share_of_tier1"],
            "light": rows["breach"].map({0: "green", 1: "red"}),
        }
    )
    return report.with_obligor_names(table)


def _not_weighted(report: Report) -> pd.DataFrame:
    rows = report.table("book")
    rows = rows[rows["product"].isin(NOT_COVERED) & (rows["ead"] > 0) & (rows["reason"] != MATURED)]
    return rows.sort_values("ead", ascending=False, kind="stable")[["exposure_id", "obligor_id", "product", "ead"]]
