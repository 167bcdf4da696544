"""The pack's evidence, section by section."""

from dataclasses import replace

import pandas as pd

from ...wording import counted
from .. import charts, reviews
from ..content import WORKBOOK_ONLY, Document, Section, Table
from ..names import setting_value_name
from ..sections import model_risk_section
from .content import Pack
from .findings import findings_of

_ROWS = 150
"""On the page. The workbook has them all."""
_TEST_COLUMNS = ["test", "subject", "year", "n", "statistic", "p_value", "power", "light", "note"]
_PD_COLUMNS = ["basis", "year", "grade", "obligors", "defaults", "pd", "jeffreys_p", "correlated_p", "power", "light"]


def pack_document(pack: Pack) -> Document:
    """It opens with the findings."""
    report = pack.last_run
    years = f"{pack.first_year} to {pack.last_year}" if pack.first_year < pack.last_year else str(pack.last_year)
    runs = pack.table("runs")
    subtitle = f"Runs labelled {report.label}, from {runs['as_of'].min():%Y-%m-%d} to {runs['as_of'].max():%Y-%m-%d}."
    parts = (_figures, _data, _settings, _backtests, _challengers, _approvals, _provenance)
    introduction = "The findings come first, from the gravest down. Each rests on a table below."
    return Document(
        f"Validation of {years}", report, subtitle, [part(pack) for part in parts], findings_of(pack), [], introduction
    )


def _tables(*tables: Table) -> list[Table]:
    """Without the empty ones. The others show many rows, unless they are for the workbook alone."""
    return [replace(table, most=_ROWS) if table.most else table for table in tables if len(table.rows)]


def _figures(pack: Pack) -> Section:
    rows, of_run = pack.table("figures"), ["as_of", "run_id", "currency"]
    tables = _tables(
        Table("Losses", rows[[*of_run, "horizon_years", "confidence", "expected_loss", "var", "cvar", "cvar_se"]]),
        Table("Allowance and capital", rows[[*of_run, "exposure", "allowance", "regulatory_capital"]]),
    )
    text = (
        "Of each year's last run, and of every approved one. The losses are Xtreme-T's, by the copula, through the "
        "cycle. Regulatory capital is under each run's own approach, after the output floor."
    )
    return Section("The figures", text, tables=tables)


def _data(pack: Pack) -> Section:
    lines = pack.table("reconciliation").groupby(["as_of", "run_id", "line"], as_index=False)
    book = lines[["exposures", "drawn", "undrawn", "ead"]].sum()
    text = "Every row of a book is performing, defaulted or excluded. An obligor that a step leaves out has a reason."
    tables = _tables(
        Table("Books", book),
        Table("Exclusions", pack.table("exclusions")),
        Table("Rows set aside", pack.table("rejected")),
        Table("Warnings of the loads", pack.table("load_warnings")[["load_id", "file", "kind", "detail"]]),
        Table("Corrections", pack.table("corrections")[["load_id", "kind", "superseded", "earliest"]]),
        Table("Findings of every run", pack.table("findings").drop(columns=["label", "position"]), most=WORKBOOK_ONLY),
    )
    return Section("The data and its exclusions", text, tables=tables)


def _settings(pack: Pack) -> Section:
    changes = pack.table("setting_changes")

    def named(column: str) -> list[str]:
        pairs = zip(changes["name"], changes[column], strict=True)
        return ["Not in that release" if pd.isna(value) else setting_value_name(name, value) for name, value in pairs]

    text = (
        f"Each change is against the run before, in order of date, over {counted(len(pack.table('runs')), 'run')} "
        f"less any that failed. The settings are those of run {pack.last_run.run_id}, the last."
    )
    tables = _tables(
        Table("Changes of settings", changes.assign(old_value=named("old_value"), new_value=named("new_value"))),
        Table("Settings", pack.last_run.table("run_settings")),
    )
    return Section("The settings, and every change to them", text, tables=tables)


def _backtests(pack: Pack) -> Section:
    title = "Backtests"
    if pack.table("backtests").empty:
        return Section(title, needs="a year that has ended, with ratings and a matrix at its start")
    pd_tests, var_tests = pack.table("pd_backtest"), pack.table("var_backtest")
    tests = pack.table("backtest_tests")[_TEST_COLUMNS]
    drawn, tables = [], []
    if len(pd_tests):
        tables.append(
            Table(
                "PD tests of all grades",
                pd_tests.loc[pd_tests["grade_rank"].isna(), _PD_COLUMNS].drop(columns="grade"),
            )
        )
        tables.append(Table("PD lights", reviews.lights_table(pd_tests), lights=tuple(pd_tests["grade"].unique())))
    tables.append(Table("Tests over all years", tests.loc[reviews.overall_tests(tests).index]))
    tables.append(Table("Discrimination", reviews.pooled_discrimination(pack.table("discrimination"))))
    if len(var_tests):
        forecasts = reviews.headline_forecasts(var_tests)
        drawn.append(charts.backtest_chart(forecasts))
        tables.append(Table("VaR backtest", forecasts))
    if len(pack.table("cycle_backtest")):
        drawn.append(charts.cycle_chart(pack.table("cycle_backtest"), pack.last_run.synthetic))
        tables.append(Table("Bases compared", reviews.bases_table(pack.tables)))
    tables += [
        Table("Every PD test", pd_tests[_PD_COLUMNS], folded=True),
        Table("Every other test", tests, folded=True),
        Table("Discrimination by year", pack.table("discrimination"), most=WORKBOOK_ONLY),
        Table("Migration", pack.table("migration_backtest"), most=WORKBOOK_ONLY),
    ]
    power = "Power is the chance that a test would catch a wrong model, such as one whose true PDs are double. "
    power += " The AUC has a standard error in its place."
    notes = [note if note.endswith(".") else f"{note}." for note in pack.backtest_notes]
    return Section(title, " ".join([reviews.LIGHTS, power, *notes]), charts=drawn, tables=_tables(*tables))


def _challengers(pack: Pack) -> Section:
    last = model_risk_section(pack.last_run)
    tables = [
        *(replace(table, folded=False) for table in last.tables),
        Table("Challengers of every run", pack.table("model_risk"), most=WORKBOOK_ONLY),
    ]
    text = f"On {pack.last_run.as_of}; the workbook has the other runs'. {last.text}" if last.text else ""
    return replace(last, title="Challengers", text=text, tables=_tables(*tables))


def _approvals(pack: Pack) -> Section:
    approvals = pack.table("approvals").drop(columns="label")
    if approvals.empty:
        return Section("Approvals", "No run of these years is approved. To sign one: xtreme approve RUN_ID")
    if pack.has_roles:
        text = "Each name is the database role that signed. The database refuses to change or remove an approval."
    else:
        text = "Each name is a login. Whoever can write the SQLite file can forge one: it is a record and no proof."
    tables = _tables(
        Table("Approvals", approvals), Table("Restatements", pack.table("restatements").drop(columns="label"))
    )
    return Section("Approvals", text, tables=tables)


def _provenance(pack: Pack) -> Section:
    made = ["last_load_id", "version", "build", "libraries"]
    runs = pack.table("figures")[["as_of", "run_id", "created_by", "finished_at", "seed", *made]]
    backtest = pack.table("backtests").reindex(columns=["backtest_id", "created_at", *made])
    files = pack.table("files")[
        ["load_id", "created_at", "created_by", "reverts", "file", "kind", "rows_read", "sha256"]
    ]
    text = (
        "A figure comes from its run. A run saw every load up to its last one, and nothing later. The build is a "
        "checksum of the code. To compute any run again and compare it bit for bit: xtreme replay RUN_ID"
    )
    tables = _tables(
        Table("Runs", runs),
        Table("Backtest", backtest),
        Table(
            "The file of each run's book", pack.table("book_files")[["as_of", "run_id", "load_id", "file", "sha256"]]
        ),
        Table("Files", files),
        Table("Every run", pack.table("runs"), most=WORKBOOK_ONLY),
    )
    return Section("Where each figure came from", text, tables=tables)
