"""A study's and a backtest's tables, laid out for reading."""

from collections.abc import Iterator, Mapping

import pandas as pd

Titled = Iterator[tuple[str, pd.DataFrame]]


def _wide(rows: pd.DataFrame, index: list[str], column: str, value: str) -> pd.DataFrame:
    """In the order in which the rows come."""
    table = (
        rows.astype(dict.fromkeys(index, object))
        .groupby([*index, column], sort=False)[value]
        .first()
        .unstack(sort=False)
    )
    return table[list(rows[column].unique())].rename_axis(columns=None).reset_index()


def correlation_table(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each measure, with PIT beside TTC, and a column for each indicator and lag."""
    rows = rows.assign(basis=rows["basis"].fillna(""), stars=rows["stars"].fillna(""))
    rows = rows.sort_values(["model", "method", "measure", "basis", "indicator", "lag"])
    rows["cell"] = [
        (f"{row.r:+.2f}{row.stars}{' <' * row.better_lag}" if row.r == row.r else "none") + f" (n {row.n})"
        for row in rows.itertuples()
    ]
    rows["column"] = rows["indicator"] + " lag " + rows["lag"].astype(str)
    return _wide(rows, ["model", "method", "measure", "basis"], "column", "cell")


MAIN_MEASURES = "(method == 'copula' and measure == 'cvar') or (method == 'historical' and measure in ('dd', 'cdd'))"
CORRELATION_KEY = "Pearson's r; * and ** are significant at 95% and 99%, and < marks the better lag"


def study_tables(tables: Mapping[str, pd.DataFrame]) -> Titled:
    measures = tables.get("study_measures", pd.DataFrame())
    if len(measures):
        yearly = measures[measures["span"].str.isdigit()].rename(columns={"span": "year"})
        for method, rows in yearly.groupby("method"):
            rows = rows.assign(
                name=rows["model"].str[-1].str.upper().replace("I", "i") + (" " + rows["basis"]).str.rstrip()
            )
            moved, priced = rows[rows["basis"] != ""], rows[rows["basis"] == ""]
            parts = [
                moved.assign(name=moved["name"] + label, value=100 * moved[c])
                for c, label in (("plain", " VaR%"), ("conditional", " CVaR%"))
            ]
            parts += [
                priced.assign(name=priced["name"] + f" {c.upper()}", value=priced[c])
                for c in ("dd", "cdd")
                if c in priced
            ]
            yield (
                f"By year, {method}",
                _wide(pd.concat(parts).sort_values(["year", "name"]), ["year"], "name", "value").round(2),
            )
        if len(periods := measures[~measures["span"].str.isdigit()]):
            names = [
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
            yield "By period: volatility, or VaR and CVaR as shares of exposure", periods.reindex(columns=names)
    if "study_errors" in tables:
        yield "Standard error of the mean daily asset return", tables["study_errors"]
        stability = _wide(tables["study_stability"], ["span", "measure"], "simulations", "share_within")
        yield "Share of 1,000 sets within 1.96 historical standard errors, by simulations in a set", stability
    if len(tables["correlations"]):
        yield f"Correlations. {CORRELATION_KEY}", correlation_table(tables["correlations"])
    if len(within := tables.get("period_correlations", ())):
        for period, rows in within.groupby("period", sort=False):
            if rows["r"].notna().any():
                rows = rows.query(MAIN_MEASURES)
                yield f"Correlations within {period}", correlation_table(rows)
    if "study_sectors" in tables:
        rows = tables["study_sectors"]
        moves = [f", {move:+.0f}" if move == move else "" for move in rows["movement"]]
        rows = rows.assign(
            cell=[
                f"{v:.3g} ({rank}{move})" for v, rank, move in zip(rows["value"], rows["risk_rank"], moves, strict=True)
            ]
        )
        for period, part in rows.groupby("period", sort=False):
            yield (
                f"Sectors in {period}: value (rank from 1 for the safest, movement)",
                _wide(part, ["sector", "obligors"], "measure", "cell"),
            )
        yield "Spearman tests of sector ranks", tables["study_rank_tests"]


def lights_table(rows: pd.DataFrame) -> pd.DataFrame:
    """Each year's light by grade, with its defaults over its obligors."""
    cells = (
        rows["light"] + " " + rows["defaults"].astype(int).astype(str) + "/" + rows["obligors"].astype(int).astype(str)
    )
    order = rows["grade_rank"].fillna(-1)
    table = _wide(
        rows.assign(cell=cells, order=order).sort_values("order", kind="stable"), ["basis", "year"], "grade", "cell"
    )
    return table.sort_values(["basis", "year"], ascending=[False, True])


def backtest_tables(tables: Mapping[str, pd.DataFrame]) -> Titled:
    if len(tables.get("pd_backtest", ())):
        yield "PD lights: by the Jeffreys test, and defaults / obligors", lights_table(tables["pd_backtest"])
    if len(tables.get("discrimination", ())):
        names = [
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
        yield "Discrimination: all years pooled", tables["discrimination"].query("year != year").reindex(columns=names)
    if len(rows := tables.get("var_backtest", ())):
        rows = rows.query("model == 'xtreme_t' and basis == 'ttc'")
        rows = rows[rows["confidence"] == min(rows["confidence"], key=lambda level: abs(level - 0.99))]
        yield (
            "VaR backtest: Xtreme-T (TTC) against the next year's loss",
            rows[["as_of", "confidence", "var", "cvar", "realised_loss", "breach"]],
        )
    if len(tests := tables.get("backtest_tests", ())):
        overall = tests[tests["year"].isna() & ~tests["subject"].str.startswith("xtreme_i")]
        overall = overall[(overall["test"] != "normal_test") | overall["subject"].str.endswith(" all")]
        yield (
            "Tests over all years",
            overall[["test", "subject", "n", "statistic", "p_value", "light", "note"]].sort_values(["test", "subject"]),
        )
