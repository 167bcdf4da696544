"""A study's and a backtest's tables, laid out for reading."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import pandas as pd

from ..headline import headline_level, headline_rows
from .names import name_of, with_headings

CORRELATION_KEY = "Pearson's r; * and ** are significant at 95% and 99%, and < marks the better lag"
_MAIN_MEASURES = "(method == 'copula' and measure == 'cvar') or (method == 'historical' and measure in ('dd', 'cdd'))"
_PERIOD_COLUMNS = [
    "span",
    "model",
    "basis",
    "method",
    "plain",
    "conditional",
    "ratio",
    "normal_ratio",
    "f_statistic",
    "p_value",
    "dd",
    "cdd",
]
_DISCRIMINATION_COLUMNS = [
    "score",
    "sample",
    "obligors",
    "defaults",
    "auc",
    "auc_se",
    "accuracy_ratio",
    "brier",
    "p_value",
    "note",
]


class TitledTable(NamedTuple):
    """A table for ``print_named``."""

    title: str
    rows: pd.DataFrame


def _wide(rows: pd.DataFrame, index: list[str], column: str, value: str) -> pd.DataFrame:
    """A pivot table whose rows and columns are in the order in which they first come."""
    groups = rows.astype(dict.fromkeys(index, object)).groupby([*index, column], sort=False)
    table = groups[value].first().unstack(sort=False)
    in_order = list(rows[column].unique())
    return table[in_order].rename_axis(columns=None).reset_index()


def study_tables(tables: Mapping[str, pd.DataFrame]) -> Iterator[TitledTable]:
    """The tables that a study prints, from those that it stores."""
    if len(tables.get("study_measures", ())):
        yield from _measure_tables(tables["study_measures"])
    if "study_errors" in tables:
        yield TitledTable("Standard error of the mean daily asset return", tables["study_errors"])
        yield TitledTable(
            "Share of 1,000 sets within 1.96 historical standard errors, by simulations in a set",
            _stability_table(tables["study_stability"]),
        )
    if len(tables["correlations"]):
        yield _overall_correlations(tables["correlations"])
    if len(tables.get("period_correlations", ())):
        for period, rows in tables["period_correlations"].groupby("period", sort=False):
            if rows["r"].notna().any():
                yield TitledTable(f"Correlations within {period}", correlation_table(main_measures(rows)))
    if "study_sectors" in tables:
        for period, rows in tables["study_sectors"].groupby("period", sort=False):
            title = f"Sectors in {period}: value (rank from 1 for the safest, movement)"
            yield TitledTable(title, _sector_table(rows))
        if tables["study_rank_tests"]["rho"].notna().any():
            yield TitledTable("Spearman tests of sector ranks", tables["study_rank_tests"])


def _measure_tables(measures: pd.DataFrame) -> Iterator[TitledTable]:
    """The years by each method, and then the named periods."""
    is_year = measures["span"].str.isdigit()
    for method, rows in measures[is_year].groupby("method"):
        yield TitledTable(f"By year: {name_of('method', method)}", _year_table(rows))
    if not is_year.all():
        periods = measures[~is_year].reindex(columns=_PERIOD_COLUMNS)
        yield TitledTable("By period: volatility, or VaR and CVaR as shares of exposure", periods)


def _year_table(measures: pd.DataFrame) -> pd.DataFrame:
    """A row for each year: the structural models' distances, and the others' risk as a percentage of exposure."""
    cells = []
    for row in measures.itertuples():
        model = name_of("model", row.model)
        if row.basis:
            basis = name_of("basis", row.basis)
            cells.append((row.span, f"{model} {basis} VaR (%)", 100 * row.plain))
            cells.append((row.span, f"{model} {basis} CVaR (%)", 100 * row.conditional))
        else:
            cells.append((row.span, f"{model} DD", row.dd))
            cells.append((row.span, f"{model} CDD", row.cdd))
    rows = pd.DataFrame(cells, columns=["year", "heading", "value"]).sort_values(["year", "heading"])
    table = _wide(rows, ["year"], "heading", "value").round(2)
    return with_headings(table, {heading: heading for heading in rows["heading"]})


def _stability_table(stability: pd.DataFrame) -> pd.DataFrame:
    table = _wide(stability, ["span", "measure"], "simulations", "share_within")
    return with_headings(table, {size: f"{size:,}" for size in stability["simulations"]})


def _sector_cell(row: Any) -> str:
    if pd.isna(row.movement):
        return f"{row.value:.3g} ({row.risk_rank})"
    return f"{row.value:.3g} ({row.risk_rank}, {row.movement:+.0f})"


def _sector_table(sectors: pd.DataFrame) -> pd.DataFrame:
    """One period's sectors, with a column for each measure."""
    cells = [_sector_cell(row) for row in sectors.itertuples()]
    return _wide(sectors.assign(cell=cells), ["sector", "obligors"], "measure", "cell")


def main_measures(correlations: pd.DataFrame) -> pd.DataFrame:
    """The rows of the copula's CVaR, and of DD and CDD by the historical method."""
    return correlations.query(_MAIN_MEASURES)


def _overall_correlations(correlations: pd.DataFrame) -> TitledTable:
    if correlations["r"].notna().any():
        return TitledTable(f"Correlations. {CORRELATION_KEY}", correlation_table(correlations))
    return TitledTable("No correlation could be computed", correlations[["indicator", "reason"]].drop_duplicates())


def _correlation_cell(row: Any) -> str:
    if pd.isna(row.r):
        return f"none (n {row.n})"
    mark = " <" if row.better_lag else ""
    return f"{row.r:+.2f}{row.stars}{mark} (n {row.n})"


def correlation_table(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each measure, with PIT beside TTC, and a column for each indicator and lag."""
    rows = rows.assign(basis=rows["basis"].fillna(""), stars=rows["stars"].fillna(""))
    rows = rows.sort_values(["model", "method", "measure", "basis", "indicator", "lag"])
    rows["cell"] = [_correlation_cell(row) for row in rows.itertuples()]
    rows["column"] = rows["indicator"] + " lag " + rows["lag"].astype(str)
    headings = {row.column: f"{name_of('indicator', row.indicator)}, lag {row.lag}" for row in rows.itertuples()}
    return with_headings(_wide(rows, ["model", "method", "measure", "basis"], "column", "cell"), headings)


def backtest_tables(tables: Mapping[str, pd.DataFrame]) -> Iterator[TitledTable]:
    """The tables that a backtest prints, from those that it stores."""
    if len(tables.get("pd_backtest", ())):
        title = "PD lights: by the Jeffreys test, and defaults / obligors"
        yield TitledTable(title, lights_table(tables["pd_backtest"]))
    if len(tables.get("discrimination", ())):
        yield TitledTable("Discrimination: all years pooled", pooled_discrimination(tables["discrimination"]))
    if len(tables.get("var_backtest", ())):
        title = "VaR backtest: Xtreme-T (TTC) against the next year's loss"
        yield TitledTable(title, headline_forecasts(tables["var_backtest"]))
    if len(tables.get("backtest_tests", ())):
        yield TitledTable("Tests over all years", overall_tests(tables["backtest_tests"]))


def lights_table(rows: pd.DataFrame) -> pd.DataFrame:
    """Each year's light by grade, with its defaults over its obligors."""
    cells = [f"{row.light} {int(row.defaults)}/{int(row.obligors)}" for row in rows.itertuples()]
    # The total of all grades has no rank, and comes first.
    by_rank = rows.assign(cell=cells).sort_values("grade_rank", kind="stable", na_position="first")
    table = _wide(by_rank, ["basis", "year"], "grade", "cell").sort_values(["basis", "year"], ascending=[False, True])
    headings = {row.grade: "All grades" if pd.isna(row.grade_rank) else row.grade for row in rows.itertuples()}
    return with_headings(table, headings)


def pooled_discrimination(discrimination: pd.DataFrame) -> pd.DataFrame:
    """How well each score ranked the defaulters of all years together."""
    return discrimination[discrimination["year"].isna()].reindex(columns=_DISCRIMINATION_COLUMNS)


def headline_forecasts(var_backtest: pd.DataFrame) -> pd.DataFrame:
    """Each year end's headline VaR and CVaR, beside the loss of the year that followed."""
    level = headline_level(headline_rows(var_backtest)["confidence"])
    return headline_rows(var_backtest, level)[["as_of", "confidence", "var", "cvar", "realised_loss", "breach"]]


def overall_tests(tests: pd.DataFrame) -> pd.DataFrame:
    """The tests over all years, less Xtreme-i's and the normal tests of single grades."""
    of_xtreme_i = tests["subject"].str.startswith("xtreme_i")
    of_one_grade = (tests["test"] == "normal_test") & ~tests["subject"].str.endswith(" all")
    rows = tests[tests["year"].isna() & ~of_xtreme_i & ~of_one_grade]
    return rows[["test", "subject", "n", "statistic", "p_value", "light", "note"]].sort_values(["test", "subject"])
