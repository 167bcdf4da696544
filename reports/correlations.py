"""A study's correlations and their tests, laid out for the terminal and for the report."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from ..headline import headline_distances, headline_rows
from ..models.study.comparisons import ALIKE_WITHIN
from ..models.study.significance import SIGNIFICANCE
from . import charts
from .content import WORKBOOK_ONLY, Chart, Report, Section, Table
from .layout import TitledTable, wide
from .names import name_of, with_headings

_CORRELATION_KEY = (
    "Pearson's r; < marks the better lag. * and ** are the papers' test at 95% and 99%; "
    "! still holds at 95% after allowing for serial correlation and for the row's many tests"
)
_DIFFERENCE_KEY = (
    "Distances have their signs reversed. Different is by the adjusted p. Alike needs Low and High, a cautious 95% "
    f"interval for r less the other r, to be within {ALIKE_WITHIN} of 0. Undecided means that these dates cannot tell"
)
# The copula's CVaR, and every distance by the historical method.
_MAIN_MEASURES = "(method == 'copula' and measure == 'cvar') or (method == 'historical' and measure.str.endswith('dd'))"
_MAIN_PAIRS = "measure in ('var', 'cvar', 'book_cdd') and other_method != 'monte_carlo'"
_PAIR_COLUMNS = ["model", "basis", "method", "measure", "other_model", "other_method", "r", "r_of_changes"]
_DIFFERENCE_COLUMNS = ["comparison", "indicator", "lag", "r", "other_r", "low", "high", "adjusted_p", "verdict"]
_INDICATOR_CHARTS = 8


def printed_correlations(tables: Mapping[str, pd.DataFrame]) -> Iterator[TitledTable]:
    """The tables of correlations and their tests that a study prints, from those that it stores."""
    correlations = tables["correlations"]
    if len(correlations) and correlations["r"].isna().all():
        yield TitledTable("No correlation could be computed", correlations[["indicator", "reason"]].drop_duplicates())
    elif len(correlations):
        yield TitledTable(f"Correlations. {_CORRELATION_KEY}", correlation_table(correlations))
    differences = _difference_table(tables["study_differences"])
    yield TitledTable(f"Differences between correlations. {_DIFFERENCE_KEY}", differences)
    pairs = _pair_table(tables["study_pairs"])
    yield TitledTable("Models against each other. A gap is how far the first lies above the other on a date", pairs)
    influence = _influence_table(tables.get("study_influence", pd.DataFrame()))
    yield TitledTable("Correlations of the market's CDD, as the firms that move it most are left out", influence)
    if len(tables.get("period_correlations", ())):
        for period, rows in tables["period_correlations"].groupby("period", sort=False):
            if rows["r"].notna().any():
                yield TitledTable(f"Correlations within {period}", correlation_table(rows.query(_MAIN_MEASURES)))


def correlation_section(report: Report) -> Section:
    """The report's section on the label's newest study."""
    title = "Models against indicators"
    rows = report.table("correlations")
    if rows.empty:
        return Section(title, needs="imported indicators, and xtreme study over years up to this date")
    main = correlation_table(rows.query(_MAIN_MEASURES)).drop(columns="method")
    if rows["r"].notna().any():
        text = (
            f"{_CORRELATION_KEY}. A distance falls as risk rises, so its r should be negative. "
            "Compare models only on the same firms: the market is every priced firm, weighted by its debt."
        )
        tables = [Table("Main correlations", main), Table("Correlations", rows, folded=True)]
        if rows["adjusted_p"].isna().all():
            text += " This study has no ! test; run xtreme study again to have it."
        differences = _difference_table(report.table("study_differences"))
        if len(differences):
            text += f" In the table of differences: {_DIFFERENCE_KEY}."
        checks = {
            "Correlation differences": differences,
            "Models against each other": _pair_table(report.table("study_pairs")),
            "Market without its main firms": _influence_table(report.table("study_influence")),
        }
        tables += [Table(name, check, folded=True, most=len(check)) for name, check in checks.items() if len(check)]
        if report.synthetic:
            text += " The firms are synthetic, so these correlations prove nothing."
    else:
        text = f"No correlation could be computed: {'; '.join(rows['reason'].unique())}."
        tables = [Table("Main correlations", main, most=WORKBOOK_ONLY), Table("Correlations", rows, most=WORKBOOK_ONLY)]
    return Section(title, text, charts=_indicator_charts(report.table("study_series")), tables=tables)


def correlation_table(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each measure, with the book's first and PIT beside TTC, and a column for each indicator and lag."""
    rows = rows.assign(basis=rows["basis"].fillna(""), stars=rows["stars"].fillna(""))
    key = ["firms", "model", "method", "measure", "basis"]
    rows = rows.sort_values([*key, "indicator", "lag"])
    return _by_indicator(rows.assign(cell=[_correlation_cell(row) for row in rows.itertuples()]), key, "cell")


def _correlation_cell(row: Any) -> str:
    if pd.isna(row.r):
        return f"none (n {row.n})"
    holds = "!" if row.adjusted_p < SIGNIFICANCE else ""
    mark = " <" if row.better_lag else ""
    return f"{row.r:+.2f}{row.stars}{holds}{mark} (n {row.n})"


def _by_indicator(rows: pd.DataFrame, key: list[str], value: str) -> pd.DataFrame:
    """A column for each indicator and lag."""
    rows = rows.assign(column=rows["indicator"] + " lag " + rows["lag"].astype(str))
    headings = {row.column: f"{name_of('indicator', row.indicator)}, lag {row.lag}" for row in rows.itertuples()}
    return with_headings(wide(rows, key, "column", value), headings)


def _difference_table(differences: pd.DataFrame) -> pd.DataFrame:
    """The comparisons that could be tested."""
    if differences.empty:
        return differences
    return differences.loc[differences["p_value"].notna(), _DIFFERENCE_COLUMNS].round(3)


def _pair_table(pairs: pd.DataFrame) -> pd.DataFrame:
    if pairs.empty:
        return pairs
    main = pairs.query(_MAIN_PAIRS).sort_values(["method", "model", "measure", "basis"])
    return main[_PAIR_COLUMNS].assign(lowest_gap_pct=main["lowest_gap"], highest_gap_pct=main["highest_gap"])


def _influence_table(influence: pd.DataFrame) -> pd.DataFrame:
    if influence.empty or influence["r"].isna().all():
        return pd.DataFrame()
    table = _by_indicator(influence.round({"r": 2}), ["left_out"], "r")
    firms = influence.drop_duplicates("left_out")
    table.insert(1, "obligor_id", firms["obligor_id"].to_numpy())
    table.insert(2, "largest_share", firms["largest_share"].to_numpy())
    return table


def _indicator_charts(series: pd.DataFrame) -> list[Chart]:
    """A chart for each indicator, with one measure of each family of models, on the book's firms if it has any."""
    cvar = headline_rows(series, basis="pit")
    cvar = cvar[cvar["measure"] == "cvar"]
    book_cdd = headline_distances(series).query("measure == 'book_cdd'")
    market_cdd = headline_distances(series).query("measure == 'cdd'")
    measures = {}
    if len(cvar):
        measures["Xtreme-T CVaR (PIT)"] = cvar
    if len(book_cdd):
        measures["Xtreme-S book CDD, sign reversed"] = book_cdd.assign(value=-book_cdd["value"])
    elif len(market_cdd):
        measures["Xtreme-S market CDD, sign reversed"] = market_cdd.assign(value=-market_cdd["value"])
    indicators = list(series.query("model == 'indicator'").groupby("measure"))
    return [
        charts.indicator_chart(name_of("indicator", indicator), rows, measures)
        for indicator, rows in indicators[:_INDICATOR_CHARTS]
    ]
