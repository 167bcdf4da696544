"""The report's sections. Each function gives one, or says what it needs if the run has nothing for it."""

import pandas as pd

from ..headline import MODEL, NO_NAME, headline_rows
from . import charts, correlations, reviews
from .allowances import allowance_section
from .book import book_section
from .capital import capital_section
from .content import LONG_TABLE_ROWS, Document, Report, Section, Table
from .exposures import largest_exposures_section
from .figures import level_text, money, share_text, shown
from .names import name_of, named_values, with_headings
from .outlook import forecast_section, projection_section
from .summary import distance_table, exclusion_table, risk_table, warnings_of, watch_table, zero_columns
from .tiles import tiles, tiles_note

_TRANSITION_INPUTS = "exposures, and their obligors' PDs or else ratings and a matrix"
_STRUCTURAL_INPUTS = "a year of prices, and balance sheets"
_CONTRIBUTION_AMOUNTS = ["exposure", "expected_loss", "cvar_contribution"]

# How much the page shows. The workbook has everything.
_TOP_CONTRIBUTORS = 10
_WATCHED_FIRMS = 12
_GROUPS_IN_A_CHART = 15
_SECTOR_CHARTS = 24


def run_document(report: Report) -> Document:
    """The whole report of a run."""
    title = f"Credit risk on {report.as_of}"
    return Document(
        title, report, report.subtitle, sections(report), warnings_of(report), tiles(report), tiles_note(report)
    )


def sections(report: Report) -> list[Section]:
    """Every section, in the order in which a head of credit risk wants them."""
    return [
        _change(report),
        book_section(report),
        _losses(report),
        forecast_section(report),
        allowance_section(report),
        projection_section(report),
        capital_section(report),
        _contributors(report),
        largest_exposures_section(report),
        _watchlist(report),
        _matrices(report),
        _distances(report),
        _buffers(report),
        model_risk_section(report),
        correlations.correlation_section(report),
        _backtests(report),
        _provenance(report),
    ]


def _change(report: Report) -> Section:
    title = "What changed, and why"
    rows = report.table("change")
    if rows.empty:
        return Section(title, needs=f"an earlier run labelled {report.label}, and a loss forecast on both dates")
    # The first and last rows are the two runs' CVaR, and those between are the parts of the change.
    before = rows["cvar"].iloc[0]
    after = rows["cvar"].iloc[-1]
    causes = rows.iloc[1:-1].query("cvar != 0")
    since = report.table("previous_risk")["as_of"].iloc[0]
    tables = [Table("Change in CVaR", rows, folded=True)]
    if causes.empty:
        return Section(title, f"CVaR is {money(after)}, as it was on {since}.", tables=tables)
    largest = causes.loc[causes["cvar"].abs().idxmax()]
    text = (
        f"CVaR went from {money(before)} on {since} to {money(after)}. "
        f"The largest part, {money(largest['cvar'])}, is due to the {name_of('part', largest['part']).lower()}."
    )
    repricing = rows["repricing"].iloc[-1]
    if repricing:
        moved = "took" if repricing > 0 else "added"
        text += (
            f" Changes of grade and of rates {moved} {money(abs(repricing))} of value at once, which is not in CVaR."
        )
    labels = [name_of("part", part) for part in causes["part"]]
    chart = charts.bar_chart("Change in CVaR, by cause", labels, causes["cvar"], "Change")
    return Section(title, text, charts=[chart], tables=tables)


def _losses(report: Report) -> Section:
    title = "Loss distribution"
    lead = report.headline()
    if lead is None:
        return Section(title, needs=_TRANSITION_INPUTS)
    text = (
        f"Loss over {report.horizon} from {report.cause_of_loss}. TTC takes the average year's matrix. PIT takes the "
        "latest year's, which describes the year just ended. Only the forecast basis looks ahead. Xtreme-i adds "
        "industry factors."
    )
    curves = report.table("loss_distribution")
    chart = charts.loss_chart(curves[curves["model"] == MODEL], lead, report.horizon)
    tables = [Table("Portfolio risk", risk_table(report), folded=True)]
    exclusions = exclusion_table(report)
    if len(exclusions):
        tables.append(Table("Exclusions", exclusions, folded=True, hidden=zero_columns(exclusions)))
    return Section(title, text, charts=[chart], tables=tables)


def _shares(amounts: pd.Series) -> pd.Series:
    """Each amount over their sum, or the amounts themselves if they sum to 0."""
    return amounts / (amounts.sum() or 1)


def _ranked_with_shares(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows.assign(exposure_share=_shares(rows["exposure"]), cvar_share=_shares(rows["cvar_contribution"]))
    return rows.sort_values("cvar_contribution", ascending=False, kind="stable")


def _top_contributors_text(obligors: pd.DataFrame) -> str:
    if len(obligors) <= _TOP_CONTRIBUTORS:  # they would carry all of both
        return ""
    top = obligors.head(_TOP_CONTRIBUTORS)
    return (
        f"The ten largest contributors carry {share_text(top['cvar_share'].sum())} of CVaR on "
        f"{share_text(top['exposure_share'].sum())} of exposure."
    )


def _contributors(report: Report) -> Section:
    title = "Contributors and concentrations"
    groups = headline_rows(report.table("group_contributions"), report.confidence)
    if groups.empty:
        return Section(title, needs=_TRANSITION_INPUTS)
    text = ""
    drawn = []
    tables = []
    by_exposure = report.table("contributions")
    if len(by_exposure):  # a pruned run has none
        by_obligor = by_exposure.groupby(["obligor_id", "sector", "grade"], dropna=False, as_index=False)
        obligors = report.with_obligor_names(_ranked_with_shares(by_obligor[_CONTRIBUTION_AMOUNTS].sum()))
        text = _top_contributors_text(obligors)
        tables.append(Table("Top contributors", obligors, most=_TOP_CONTRIBUTORS))
    for dimension in ("sector", "grade", "group", "product", "currency"):
        rows = groups.loc[groups["dimension"] == dimension, ["name", *_CONTRIBUTION_AMOUNTS]]
        if rows.empty:
            continue
        rows = _ranked_with_shares(rows.rename(columns={"name": dimension}))
        caption, charted = f"By {dimension}", rows
        if dimension == "group":  # the other borrowers would dwarf every group
            caption, charted = "By group, without the borrowers in none", rows[rows["group"] != NO_NAME]
        if len(charted) > 1:
            largest = charted.head(_GROUPS_IN_A_CHART)
            labelled = largest.assign(**{dimension: named_values(largest, dimension)})
            drawn.append(charts.share_chart(caption, labelled, dimension))
        tables.append(Table(f"Risk by {dimension}", rows, folded=True))
    if (groups["dimension"] == "group").any():
        text = f"{text} In the measures of concentration, a group counts as one obligor.".lstrip()
    tables.append(Table("Concentration", report.table("concentration")))
    return Section(title, text, charts=drawn, tables=tables)


def _watchlist(report: Report) -> Section:
    title = "Watchlist"
    if report.table("watchlist").empty:
        return Section(title, needs=_STRUCTURAL_INPUTS)
    text = (
        "Firms whose distance to default is lowest, or has fallen furthest in a year; the book's come first. Where "
        "there is no DD of a year before, the fall is from the DD at long-run volatility. Markets move before "
        "ratings do."
    )
    tables = [Table(title, watch_table(report), most=_WATCHED_FIRMS)]
    warned = report.table("early_warning")
    if len(warned):
        text += (
            " The second table has the book's firms whose DD is lowest for their grade, which foretells a downgrade "
            "better than DD alone. The implied grade is the one whose median DD is nearest."
        )
        in_order = warned.assign(outside=~(warned["exposure"] > 0)).sort_values(["outside", "dd_percentile", "dd"])
        tables.append(Table("Early warning", report.with_obligor_names(in_order[warned.columns]), most=_WATCHED_FIRMS))
    return Section(title, text, tables=tables)


def _matrix_of(cells: pd.DataFrame) -> pd.DataFrame:
    """Start grades by end grades in the scale's order, less the row of default, which nobody leaves."""
    matrix = cells.pivot(index=["from_rank", "from_rating"], columns=["to_rank", "to_rating"], values="probability")
    matrix = matrix.sort_index().droplevel("from_rank")
    matrix = matrix.sort_index(axis="columns").droplevel("to_rank", axis="columns")
    return matrix.iloc[:-1]


def _matrix_caption(cell: pd.Series) -> str:
    """The basis, the year if there is one, and the source of the matrix that this cell is in."""
    if cell["source"] == "forecast":
        return "Forecast for the next year"
    basis_and_year = f"{name_of('basis', cell['basis'])} {shown(cell['year'], 'year')}".rstrip()
    return f"{basis_and_year} ({name_of('source', cell['source']).lower()})"


def _master_scale(cells: pd.DataFrame) -> Section:
    """In place of a matrix in which nobody migrates."""
    title = "Transition matrices"
    default = cells["to_rank"].max()
    pds = cells[(cells["to_rank"] == default) & (cells["from_rank"] < default)].sort_values("from_rank")
    if pds.empty:
        return Section(title, needs="a matrix, or a rating history")
    rows = pd.DataFrame({"grade": pds["from_rating"], "pd": pds["probability"]})
    text = "There is no matrix, so no obligor changes grade. These are the master scale's one-year PDs."
    return Section(title, text, tables=[Table("Master scale", rows, most=LONG_TABLE_ROWS)])


def _matrices(report: Report) -> Section:
    title = "Transition matrices"
    every_cell = report.table("run_matrices")
    if every_cell.empty:
        return Section(title, needs="a matrix, or a rating history")
    if (every_cell["source"] == "pds").all():
        return _master_scale(every_cell)
    drawn = []
    tables = []
    for basis in ("ttc", "pit", "forecast"):
        cells = every_cell[every_cell["basis"] == basis]
        if cells.empty:
            continue
        matrix = _matrix_of(cells)
        drawn.append(charts.matrix_chart(_matrix_caption(cells.iloc[0]), matrix))
        rows = with_headings(matrix.rename_axis(columns=None).reset_index(), {grade: grade for grade in matrix})
        tables.append(Table(f"{name_of('basis', basis)} matrix", rows, folded=True))
    return Section(title, charts=drawn, tables=tables)


def _distances(report: Report) -> Section:
    title = "Distance to default by sector"
    whole = distance_table(report)
    tables = [Table("Portfolio distance", whole)] if len(whole) else []
    rows = report.table("sector_history")
    if rows.empty and tables:
        return Section(title, "No sector has a distance of its own, so this is the whole portfolio's.", tables=tables)
    if rows.empty:
        return Section(title, needs=f"{_STRUCTURAL_INPUTS}, for obligors with sectors")
    weighting = "exposure" if (rows["weighting"] == "exposure").any() else "default_point"
    rows = rows[rows["weighting"] == weighting].sort_values(["sector", "as_of"])
    text = (
        f"Xtreme-S, weighted by {name_of('weighting', weighting).lower()}. Lower is nearer default. CDD takes the "
        "volatility of the worst days, so it shows the distance under stress."
    )
    # One scale for all sectors, which takes in 0 and leaves room for the markers.
    span = [min(rows["cdd"].min(), 0) - 0.3, rows["dd"].max() + 0.5]
    drawn = [charts.distance_chart(sector, history, span) for sector, history in rows.groupby("sector")]
    columns = ["as_of", "sector", "obligors", "dd", "cdd", "pd", "cpd"]
    tables.append(Table("Sector distance", rows[columns], folded=True))
    return Section(title, text, charts=drawn[:_SECTOR_CHARTS], tables=tables)


def _buffers(report: Report) -> Section:
    title = "Capital buffers"
    rows = report.table("buffers", "method != 'monte_carlo'")
    if rows.empty:
        return Section(title, needs=f"{_STRUCTURAL_INPUTS}; or both a PIT and a TTC matrix")
    rows = rows.merge(report.table("capital_buffers")[["model", "method", "required_ratio"]])
    text = (
        "Required capital is the normal ratio times the stress multiple. The buffer to build is that of the "
        "worst run so far."
    )
    columns = [
        "model",
        "multiple",
        "required_ratio",
        "peak_multiple",
        "buffer_to_build",
        "buffer_in_use",
        "share_in_use",
    ]
    return Section(title, text, tables=[Table(title, rows[columns].sort_values("model"))])


def _approach_label(approach: str, losses: str) -> str:
    name = name_of("approach", approach)
    return f"{name} (defaults only)" if losses == "default" else name


def model_risk_section(report: Report) -> Section:
    """The challengers."""
    title = "Model risk"
    rows = report.table("model_risk")
    if rows.empty:
        return Section(title, needs=_TRANSITION_INPUTS)
    rows = rows.sort_values(["confidence", "losses", "var"], ascending=[False, False, True])
    level = rows["confidence"].max()
    at_level = rows[rows["confidence"] == level]
    labels = [_approach_label(row.approach, row.losses) for row in at_level.itertuples()]
    chart = charts.bar_chart(f"VaR at {level_text(level)}", labels, at_level["var"], "VaR")
    text = (
        "The same book, PDs and correlations under laws with heavier tails than the normal, and under the "
        "usual formulas. CreditRisk+ is given the copula's standard deviation, so only the shape of its tail differs."
    )
    return Section(title, text, charts=[chart], tables=[Table(title, rows, folded=True)])


def _backtests(report: Report) -> Section:
    title = "Backtests"
    pd_tests = report.table("pd_backtest")
    discrimination = report.table("discrimination")
    var_tests = report.table("var_backtest")
    summary_tests = report.table("backtest_tests")
    drawn = []
    tables = []
    if len(pd_tests):
        grades = tuple(pd_tests["grade"].unique())
        tables.append(Table("PD lights", reviews.lights_table(pd_tests), most=LONG_TABLE_ROWS, lights=grades))
    if len(discrimination):
        tables.append(Table("Discrimination", reviews.pooled_discrimination(discrimination), most=LONG_TABLE_ROWS))
    if len(report.table("downgrade_backtest")):
        tables.append(Table("Downgrades foretold", reviews.pooled_downgrades(report.table("downgrade_backtest"))))
    if len(var_tests):
        forecasts = reviews.headline_forecasts(var_tests)
        drawn.append(charts.backtest_chart(forecasts))
        tables.append(Table("VaR backtest", forecasts, folded=True, most=LONG_TABLE_ROWS))
    if len(summary_tests):
        overall = reviews.overall_tests(summary_tests)
        tables.append(Table("Tests over all years", overall, folded=True, most=LONG_TABLE_ROWS))
    if len(pd_tests):
        tables.append(Table("PD backtest", pd_tests, folded=True))
    if not tables:
        return Section(title, needs="ratings and a matrix, and xtreme backtest over years up to this date")
    return Section(title, reviews.LIGHTS, charts=drawn, tables=tables)


def _provenance(report: Report) -> Section:
    maker = f"Xtreme Credit {report.version}"
    if report.build:
        maker += f" (build {report.build})"
    if report.libraries:
        maker += f", with {report.libraries}"
    text = f"Run {report.run_id}, by {maker}. To reproduce it: xtreme replay {report.run_id}"
    for approval in report.table("approvals").itertuples():
        text += f". {approval.approved_by} approved it on {approval.approved_at:%Y-%m-%d}"
    records = {"Inputs": "loads", "Settings": "run_settings", "Steps": "run_steps", "Findings": "findings"}
    tables = []
    for title, name in records.items():
        rows = report.table(name).drop(columns="position", errors="ignore")
        if len(rows):
            tables.append(Table(title, rows, folded=True, most=LONG_TABLE_ROWS))
    return Section("Inputs, settings and version", text, tables=tables)
