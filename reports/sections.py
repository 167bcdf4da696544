"""The report's sections, in the order in which a head of credit risk wants them."""

import pandas as pd

from . import charts
from .content import Report, Section, Table
from .figures import money, shown
from .reviews import CORRELATION_KEY, MAIN_MEASURES, backtest_tables, correlation_table
from .summary import LEAD, distance_table, exclusion_table, risk_table, watch_table

_TRANSITION = "exposures, ratings, a matrix, a curve and spreads"
_STRUCTURAL = "a year of prices, and balance sheets"


def lead_of(report: Report, table: str = "portfolio_risk") -> pd.Series | None:
    rows = report.table(table, f"{LEAD} and method == 'copula'")
    return rows.iloc[0] if len(rows) else None


def _change(report: Report) -> Section:
    section, rows = Section("What changed, and why"), report.table("change")
    if rows.empty:
        section.needs = f"an earlier run labelled {report.label}, with {_TRANSITION} on both dates"
        return section
    parts, (before, after) = rows.iloc[1:-1], rows["cvar"].iloc[[0, -1]]
    largest = parts.loc[parts["cvar"].abs().idxmax()]
    section.text = (
        f"CVaR went from {money(before)} on {report.table('previous_risk')['as_of'].iloc[0]} to {money(after)}."
    )
    section.text += f" The largest part, {money(largest['cvar'])}, is due to the {largest['part']}." * bool(
        largest["cvar"]
    )
    section.charts = [charts.bar_chart("Change in CVaR, by cause", parts["part"], parts["cvar"], "Change")]
    section.tables = [Table("Change in CVaR", rows, folded=True)]
    return section


def _losses(report: Report) -> Section:
    if (lead := lead_of(report)) is None:
        return Section("Loss distribution", needs=_TRANSITION)
    text = (
        "Loss over one year from defaults and changes of grade. TTC takes the average year's matrix. PIT takes the "
        "latest year's, which describes the year just ended and is no forecast. Xtreme-i adds industry factors."
    )
    tables = [Table("Portfolio risk", risk_table(report), folded=True)]
    tables += [Table("Exclusions", left, folded=True)] if len(left := exclusion_table(report)) else []
    chart = charts.loss_chart(report.table("loss_distribution", "model == 'xtreme_t'"), lead)
    return Section("Loss distribution", text, charts=[chart], tables=tables)


def _with_shares(rows: pd.DataFrame) -> pd.DataFrame:
    shares = {"exposure_share": rows["exposure"], "cvar_share": rows["cvar_contribution"]}
    rows = rows.assign(**{name: values / (values.sum() or 1) for name, values in shares.items()})
    return rows.sort_values("cvar_contribution", ascending=False, kind="stable")


def _contributors(report: Report) -> Section:
    section, groups = Section("Contributors and concentrations"), report.table("group_contributions", LEAD)
    if groups.empty:
        section.needs = _TRANSITION
        return section
    amounts = ["exposure", "expected_loss", "cvar_contribution"]
    if len(each := report.table("contributions")):
        summed = each.groupby(["obligor_id", "sector", "grade"], dropna=False, as_index=False)[amounts].sum()
        top = report.named(_with_shares(summed))
        section.text = (
            f"The ten largest contributors carry {top['cvar_share'].head(10).sum():.0%} of CVaR on "
            f"{top['exposure_share'].head(10).sum():.0%} of exposure."
        )
        section.tables.append(Table("Top contributors", top, most=10))
    for dimension in ("sector", "grade"):
        rows = _with_shares(
            groups[groups["dimension"] == dimension][["name", *amounts]].rename(columns={"name": dimension})
        )
        section.charts.append(charts.share_chart(f"By {dimension}", rows.head(15)))
        section.tables.append(Table(f"Risk by {dimension}", rows, folded=True))
    section.tables.append(Table("Concentration", report.table("concentration")))
    return section


def _watchlist(report: Report) -> Section:
    if report.table("watchlist").empty:
        return Section("Watchlist", needs=_STRUCTURAL)
    text = "Firms whose distance to default is lowest, or furthest below its long-run benchmark; the book's come first."
    return Section(
        "Watchlist",
        f"{text} Markets move before ratings do.",
        tables=[Table("Watchlist", watch_table(report), most=12)],
    )


def _matrices(report: Report) -> Section:
    section = Section("Transition matrices")
    section.needs = "a matrix, or a rating history" * report.table("run_matrices").empty
    for basis, cells in sorted(report.table("run_matrices").groupby("basis"), key=lambda pair: pair[0] != "ttc"):
        square = cells.pivot(index=["from_rank", "from_rating"], columns=["to_rank", "to_rating"], values="probability")
        square, first = (
            square.sort_index().sort_index(axis=1).droplevel(0).droplevel(0, axis=1).iloc[:-1],
            cells.iloc[0],
        )
        section.charts.append(
            charts.matrix_chart(f"{basis.upper()} {shown(first['year'], 'year')} ({first['source']})", square)
        )
        section.tables.append(
            Table(f"{basis.upper()} matrix", square.rename_axis(columns=None).reset_index(), folded=True)
        )
    return section


def _distances(report: Report) -> Section:
    section, rows = Section("Distance to default by sector"), report.table("sector_history")
    if rows.empty:
        section.needs = f"{_STRUCTURAL}, for obligors with sectors"
    else:
        weighting = "exposure" if (rows["weighting"] == "exposure").any() else "default_point"
        rows = rows[rows["weighting"] == weighting].sort_values(["sector", "as_of"])
        span = [min(rows["cdd"].min(), 0) - 0.3, rows["dd"].max() + 0.5]
        section.text = (
            f"Xtreme-S, weighted by {weighting.replace('_', ' ')}. Lower is nearer default. CDD takes the volatility "
            "of the worst days, so it shows the distance under stress."
        )
        section.charts = [charts.distance_chart(sector, part, span) for sector, part in rows.groupby("sector")][:24]
        section.tables = [
            Table("Sector distance", rows[["as_of", "sector", "obligors", "dd", "cdd", "pd", "cpd"]], folded=True)
        ]
    section.tables[:0] = [Table("Portfolio distance", whole)] if len(whole := distance_table(report)) else []
    return section


def _buffers(report: Report) -> Section:
    rows = report.table("buffers", "method != 'monte_carlo'")
    if rows.empty:
        return Section("Capital buffers", needs=f"{_STRUCTURAL}; or both a PIT and a TTC matrix")
    rows = rows.merge(report.table("capital_buffers")[["model", "method", "required_ratio"]])
    text = (
        "Required capital is the normal ratio times the stress multiple. The buffer to build is that of the "
        "worst run so far."
    )
    names = ["model", "multiple", "required_ratio", "peak_multiple", "buffer_to_build", "buffer_in_use", "share_in_use"]
    return Section("Capital buffers", text, tables=[Table("Capital buffers", rows[names].sort_values("model"))])


def _model_risk(report: Report) -> Section:
    rows = report.table("model_risk")
    if rows.empty:
        return Section("Model risk", needs=_TRANSITION)
    rows = rows.sort_values(["confidence", "losses", "var"], ascending=[False, False, True])
    top = rows[rows["confidence"] == rows["confidence"].max()]
    labels = top["approach"].str.replace("_", " ") + top["losses"].map({"migration": "", "default": " (defaults only)"})
    chart = charts.bar_chart(f"VaR at {shown(top['confidence'].iloc[0], 'confidence')}", labels, top["var"], "VaR")
    text = (
        "The same book, PDs and correlations under laws with heavier tails than the normal, and under the "
        "usual formulas."
    )
    return Section("Model risk", text, charts=[chart], tables=[Table("Model risk", rows, folded=True)])


def _correlations(report: Report) -> Section:
    section, rows, series = (
        Section("Models against indicators"),
        report.table("correlations"),
        report.table("study_series"),
    )
    if rows.empty:
        section.needs = "imported indicators, and xtreme study over years up to this date"
        return section
    drawn = {
        "Xtreme-T CVaR (PIT)": series.query(
            "model == 'xtreme_t' and basis == 'pit' and method == 'copula' and measure == 'cvar'"
        ),
        "Xtreme-S CDD, sign reversed": series.query(
            "model == 'xtreme_s' and method == 'historical' and measure == 'cdd'"
        ).eval("value = -value"),
    }
    for name, indicator in list(series.query("model == 'indicator'").groupby("measure"))[:8]:
        section.charts.append(charts.indicator_chart(name, indicator, {k: v for k, v in drawn.items() if len(v)}))
    section.text = f"{CORRELATION_KEY}. A distance falls as risk rises, so its r should be negative."
    section.text += " The firms are synthetic, so these correlations prove nothing." * report.synthetic
    chosen = rows.query(MAIN_MEASURES)
    section.tables = [
        Table("Main correlations", correlation_table(chosen).drop(columns="method")),
        Table("Correlations", rows, folded=True),
    ]
    return section


def _backtests(report: Report) -> Section:
    section = Section("Backtests")
    for heading, rows in backtest_tables(report.tables):
        name = heading.partition(":")[0]
        section.tables.append(Table(name, rows, folded=name not in ("PD lights", "Discrimination"), most=60))
        section.charts += [charts.backtest_chart(rows)] if name == "VaR backtest" else []
    section.tables += [Table("PD backtest", rows, folded=True)] if len(rows := report.table("pd_backtest")) else []
    section.needs = "ratings and a matrix, and xtreme backtest over years up to this date" * (not section.tables)
    section.text = (
        "A light is amber where the Jeffreys test rejects the PD at 95%, and red at 99.9%; beside it are defaults over "
        "obligors. It takes defaults as independent, so one bad year can turn it. A few years cannot "
        "validate a 99% VaR."
    ) * bool(section.tables)
    return section


def _provenance(report: Report) -> Section:
    text = f"Run {report.run_id}, by Xtreme Credit {report.version}. To reproduce it: xtreme replay {report.run_id}"
    names = {"Inputs": "loads", "Settings": "run_settings", "Steps": "run_steps", "Findings": "findings"}
    tables = [
        Table(title, report.table(name).drop(columns="position", errors="ignore"), True, 60)
        for title, name in names.items()
    ]
    return Section("Inputs, settings and version", text, tables=[table for table in tables if len(table.rows)])


def sections(report: Report) -> list[Section]:
    makers = (
        _change,
        _losses,
        _contributors,
        _watchlist,
        _matrices,
        _distances,
        _buffers,
        _model_risk,
        _correlations,
        _backtests,
    )
    return [make(report) for make in (*makers, _provenance)]
