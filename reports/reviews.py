"""A backtest's tables, laid out for reading."""

from collections.abc import Iterator, Mapping

import pandas as pd

from ..headline import headline_level, headline_rows
from .layout import TitledTable, wide
from .names import with_headings

FORECAST_CAVEATS = (
    "Each forecast used earlier years only, but its record flatters it: these are few years, with fewer crises; "
    "price histories mostly hold firms that survived; an imported TTC matrix includes later years; and the signal was "
    "one of eight that were tried on US firms over 2006 to 2018."
)
LIGHTS = (
    "A light is amber where the Jeffreys test rejects the PD at 95%, and red at 99.9%; beside it are defaults over "
    "obligors. It takes defaults as independent, so one bad year can turn it. A test that passes is green only if "
    "it would catch a doubled PD or breach rate four times in five. Otherwise it is inconclusive, shown as ? among "
    "the PD lights. A few years cannot validate a 99% VaR."
)
_BASES = ["ttc", "pit", "forecast"]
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


def backtest_tables(tables: Mapping[str, pd.DataFrame]) -> Iterator[TitledTable]:
    """The tables that a backtest prints, from those that it stores."""
    if len(tables.get("pd_backtest", ())):
        title = "PD lights: by the Jeffreys test, and defaults / obligors. ? is inconclusive: too few to tell"
        yield TitledTable(title, lights_table(tables["pd_backtest"]))
    if len(tables.get("discrimination", ())):
        yield TitledTable("Discrimination: all years pooled", pooled_discrimination(tables["discrimination"]))
    if len(tables.get("downgrade_backtest", ())):
        yield TitledTable("Downgrades foretold: all years pooled", pooled_downgrades(tables["downgrade_backtest"]))
    if len(tables.get("cycle_backtest", ())):
        yield TitledTable(
            "Each year's shift, and what was known the year before", shifts_table(tables["cycle_backtest"])
        )
        yield TitledTable("The bases compared, over the years that all of them have", bases_table(tables))
    if len(tables.get("var_backtest", ())):
        title = "VaR backtest: Xtreme-T (TTC) against the next year's loss"
        yield TitledTable(title, headline_forecasts(tables["var_backtest"]))
    if len(tables.get("backtest_tests", ())):
        yield TitledTable("Tests over all years", overall_tests(tables["backtest_tests"]))


def lights_table(rows: pd.DataFrame) -> pd.DataFrame:
    """Each year's light by grade, with its defaults over its obligors. An inconclusive one is a question mark."""
    lights = rows["light"].replace("inconclusive", "?")
    cells = [f"{row.light} {int(row.defaults)}/{int(row.obligors)}" for row in rows.assign(light=lights).itertuples()]
    # The total of all grades has no rank, and comes first.
    by_rank = rows.assign(cell=cells).sort_values("grade_rank", kind="stable", na_position="first")
    table = wide(by_rank, ["basis", "year"], "grade", "cell").sort_values(["basis", "year"], ascending=[False, True])
    if "year_share" in rows and (rows["year_share"] < 1).any():
        table.insert(2, "year_share", table["year"].map(rows.groupby("year")["year_share"].first()))
    headings = {row.grade: "All grades" if pd.isna(row.grade_rank) else row.grade for row in rows.itertuples()}
    return with_headings(table, headings)


def pooled_discrimination(discrimination: pd.DataFrame) -> pd.DataFrame:
    """How well each score ranked the defaulters of all years together."""
    return discrimination[discrimination["year"].isna()].reindex(columns=_DISCRIMINATION_COLUMNS)


def pooled_downgrades(downgrade_backtest: pd.DataFrame) -> pd.DataFrame:
    """How well each score ranked the downgrades of all years together."""
    pooled = downgrade_backtest[downgrade_backtest["year"].isna()]
    return pooled.drop(columns="year").sort_values("auc", ascending=False)


def shifts_table(cycle_backtest: pd.DataFrame) -> pd.DataFrame:
    """A row for each year."""
    rows = cycle_backtest.reindex(columns=["year", "basis", "shift", "shift_se", "signal", "realised_shift"])
    by_year = rows.set_index("year")
    ttc = by_year.query("basis == 'ttc'")
    pit = by_year.query("basis == 'pit'")
    forecast = by_year.query("basis == 'forecast'")
    columns = {
        "pit": pit["shift"],
        "forecast": forecast["shift"],
        "shift_se": forecast["shift_se"],
        "realised_shift": ttc["realised_shift"],
    }
    rounded = pd.DataFrame(columns).round(2) + 0.0  # with no minus before a zero
    return rounded.assign(signal=forecast["signal"]).reset_index()


def bases_table(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Each basis's error of the shift, its log-likelihood of the defaults, and the breaches of its headline VaR."""
    bases = [basis for basis in _BASES if basis in set(tables["cycle_backtest"]["basis"])]
    table = pd.DataFrame(index=pd.Index(bases, name="basis"))
    tests = tables.get("backtest_tests", pd.DataFrame(columns=["test", "subject", "n", "statistic"]))
    for test, count in (("shift_rmse", "years"), ("log_likelihood", "years_with_rates")):
        rows = tests[tests["test"] == test].set_index("subject")
        table[count], table[test] = rows["n"], rows["statistic"]
    if table["years_with_rates"].equals(table["years"]):
        table = table.drop(columns="years_with_rates")
    var_backtest = tables.get("var_backtest", pd.DataFrame())
    if len(var_backtest):
        level = headline_level(var_backtest["confidence"])
        rows = pd.concat([headline_rows(var_backtest, level, basis) for basis in bases])
        breaches = rows.pivot(index="as_of", columns="basis", values="breach").dropna()
        table = table.assign(confidence=level, var_years=breaches.count(), var_breaches=breaches.sum())
    return table.reset_index()


def headline_forecasts(var_backtest: pd.DataFrame) -> pd.DataFrame:
    """Each year end's headline VaR and CVaR, beside the loss of the year that followed."""
    level = headline_level(headline_rows(var_backtest)["confidence"])
    return headline_rows(var_backtest, level)[["as_of", "confidence", "var", "cvar", "realised_loss", "breach"]]


def overall_tests(tests: pd.DataFrame) -> pd.DataFrame:
    """The tests over all years, less Xtreme-i's, the normal tests of single grades, and those of ``bases_table``."""
    of_xtreme_i = tests["subject"].str.startswith("xtreme_i")
    of_one_grade = (tests["test"] == "normal_test") & ~tests["subject"].str.endswith(" all")
    of_cycle = tests["test"].isin(["shift_rmse", "log_likelihood"])
    rows = tests[tests["year"].isna() & ~of_xtreme_i & ~of_one_grade & ~of_cycle]
    return rows[["test", "subject", "n", "statistic", "p_value", "light", "note"]].sort_values(["test", "subject"])
