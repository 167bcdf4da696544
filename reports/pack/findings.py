"""What a validator should know first, in plain words."""

from collections.abc import Iterable, Iterator

import pandas as pd

from ...headline import headline_rows
from ...models.book.reconciliation import UNMEASURABLE
from ...wording import counted, first_few
from ..content import Notice
from ..figures import level_text, money, share_text
from ..names import name_of
from ..reviews import headline_forecasts, overall_tests, pooled_discrimination
from .content import Pack

_GRAVEST_FIRST = ("breach", "warning", "note")
_REJECTIONS = {"red": ("breach", "99.9%"), "amber": ("warning", "95%")}
_MOST_NAMED = 6


def findings_of(pack: Pack) -> list[Notice]:
    """From the gravest down."""
    parts = (_backtests, _challengers, _data, _settings, _nightly_checks, _approvals)
    notices = [notice for part in parts for notice in part(pack)]
    return sorted(notices, key=lambda notice: _GRAVEST_FIRST.index(notice.severity))


def _named(items: Iterable[object]) -> str:
    return first_few(dict.fromkeys(items), _MOST_NAMED)


def _dates(rows: pd.DataFrame) -> str:
    return _named(rows["as_of"].dt.strftime("%Y-%m-%d"))


def _runs(rows: pd.DataFrame) -> str:
    return _named(f"run {row.run_id} ({row.as_of:%Y-%m-%d})" for row in rows.itertuples())


def _backtests(pack: Pack) -> Iterator[Notice]:
    if pack.table("backtests").empty:
        yield Notice("warning", f"Nothing was backtested: {'; '.join(pack.backtest_notes)}.")
        return
    yield from _pd_findings(pack.table("pd_backtest"))
    yield from _var_findings(pack.table("var_backtest"))
    pooled = pooled_discrimination(pack.table("discrimination")).dropna(subset="auc")
    for row in pooled[(pooled["score"] == "grade") & (pooled["sample"] == "rated")].itertuples():
        text = (
            f"A defaulter had a worse grade than a survivor with a chance of {row.auc:.0%} (the AUC; 50% is no better "
            f"than chance). That rests on {counted(int(row.defaults), 'default')}."
        )
        yield Notice("note", text)

    tests = overall_tests(pack.table("backtest_tests"))
    for light, (severity, _) in _REJECTIONS.items():
        rejected = tests[tests["light"] == light]
        if len(rejected):
            names = [
                f"{name_of('test', row.test)} ({name_of('subject', row.subject)})" for row in rejected.itertuples()
            ]
            yield Notice(severity, f"Over all years, these tests are {light}: {'; '.join(names)}.")
    too_weak = (tests["light"] == "inconclusive").sum()
    if too_weak:
        text = f"{too_weak} of the {len(tests)} tests over all years are too weak to catch a wrong model."
        yield Notice("note", text)


def _pd_findings(tests: pd.DataFrame) -> Iterator[Notice]:
    """The whole book's tests on each basis; and then single grades', on the basis that capital rests on."""
    if tests.empty:
        yield Notice("warning", "PDs were not backtested.")
    for basis, rows in tests.groupby("basis"):
        name = f"The {name_of('basis', basis)} PDs" if basis != "forecast" else "The forecast PDs"
        whole = rows[rows["grade_rank"].isna()]
        for light, (severity, level) in _REJECTIONS.items():
            years = whole.loc[whole["light"] == light]
            if len(years):
                cases = [
                    f"{row.year} ({row.defaults} against {row.pd * row.obligors:.1f} expected)"
                    for row in years.itertuples()
                ]
                yield Notice(
                    severity, f"{name} were too low, at {level} confidence, for the defaults of {_named(cases)}."
                )
        rejected = whole["light"].isin(_REJECTIONS)
        if not rejected.any():
            strong = (whole["light"] == "green").sum()
            text = (
                f"{name} of all grades together were not rejected in {counted(len(whole), 'year')}. "
                f"The test could have caught a doubled PD in {strong or 'none'} of them."
            )
            yield Notice("note", text)
        red = rows[rows["grade_rank"].notna() & (rows["light"] == "red")]
        if basis == "ttc" and len(red):
            cases = [f"{row.grade} in {row.year}" for row in red.itertuples()]
            yield Notice("breach", f"{name} of single grades were too low, at 99.9% confidence: {_named(cases)}.")


def _var_findings(var_backtest: pd.DataFrame) -> Iterator[Notice]:
    if var_backtest.empty:
        yield Notice("warning", "VaR was not backtested.")
        return
    forecasts = headline_forecasts(var_backtest)
    level = forecasts["confidence"].iloc[0]
    years = forecasts.loc[forecasts["breach"] == 1, "as_of"].dt.year + 1
    record = f"{len(years)} of {counted(len(forecasts), 'year')}, where {(1 - level) * len(forecasts):.2g} is expected"
    if len(years):
        yield Notice("warning", f"The loss passed the VaR at {level_text(level)} in {record}: {_named(years)}.")
    else:
        yield Notice(
            "note", f"The loss passed the VaR at {level_text(level)} in {record}. So few years cannot validate it."
        )


def _challengers(pack: Pack) -> Iterator[Notice]:
    report = pack.last_run
    rows = report.table("model_risk")
    if rows.empty:
        yield Notice("warning", f"The run of {report.as_of} has no loss forecast, and so no challengers.")
        return
    own_rows = headline_rows(report.table("portfolio_risk"))
    own = own_rows.loc[own_rows["confidence"].idxmax()]
    rows = rows[rows["confidence"] == own["confidence"]].sort_values("var")
    text = (
        f"On {report.as_of}, VaR at {level_text(own['confidence'])} is {money(own['var'])}. "
        f"Challengers give {_challengers_var(rows.iloc[0])} to {_challengers_var(rows.iloc[-1])}."
    )
    yield Notice("note", text)


def _challengers_var(row: pd.Series) -> str:
    counting = ", counting only defaults" if row["losses"] == "default" else ""
    return f"{money(row['var'])} ({name_of('approach', row['approach'])}{counting})"


def _data(pack: Pack) -> Iterator[Notice]:
    figures = pack.table("figures")
    missing = sorted(set(range(pack.first_year, pack.last_year + 1)) - set(figures["as_of"].dt.year))
    if missing:
        yield Notice("warning", f"There is no run in {_named(missing)}.")
    exclusions = pack.table("exclusions")
    left_out = exclusions[exclusions["reason"].isin(UNMEASURABLE)].groupby("run_id")["exposure"].sum()
    share = (left_out / (left_out + figures.set_index("run_id")["exposure"])).dropna()
    if share.any():
        worst = figures[figures["run_id"] == share.idxmax()]
        text = f"Loans with no PD are in no VaR: at most {share_text(share.max())} of exposure, on {_dates(worst)}."
        yield Notice("warning", text)
    if figures["pruned"].any():
        yield Notice(
            "warning",
            f"Pruning has removed the exclusions of {_runs(figures[figures['pruned'] == 1])}.",
        )
    set_aside = int(pack.table("rejected")["rows"].sum())
    warnings = len(pack.table("load_warnings"))
    corrected = int(pack.table("corrections")["superseded"].sum())
    clauses = []
    if set_aside:
        clauses.append(f"{counted(set_aside, 'row')} set aside")
    if warnings:
        clauses.append(f"{counted(warnings, 'warning')} given")
    if corrected:
        clauses.append(f"{counted(corrected, 'stored row')} later corrected or removed")
    if clauses:
        yield Notice("note", f"In the loads: {'; '.join(clauses)}.")


def _settings(pack: Pack) -> Iterator[Notice]:
    changes = pack.table("setting_changes").dropna(subset=["old_value", "new_value"])
    if len(changes):
        text = f"Settings changed in {counted(changes['run_id'].nunique(), 'run')}: {_named(changes['name'])}."
        yield Notice("warning", text)
    else:
        yield Notice("note", "No setting changed.")
    own_rules = pack.last_run.setting("basel")
    if own_rules:
        yield Notice("note", f"These of Basel's parameters are the bank's own: {_named(own_rules)}.")
    runs = pack.table("runs")
    builds = runs.loc[runs["status"] == "succeeded", "build"].nunique(dropna=False)
    if builds > 1:
        yield Notice("warning", f"The runs were made by {builds} builds of the software, whose methods may differ.")
    failed = runs[runs["status"] == "failed"]
    if len(failed):
        yield Notice("note", f"{counted(len(failed), 'run')} failed, and published nothing: {_dates(failed)}.")


def _nightly_checks(pack: Pack) -> Iterator[Notice]:
    findings = pack.table("findings")
    total = (pack.table("runs")["status"] == "succeeded").sum()
    for severity, verb in (("breach", "Limits were broken"), ("warning", "The nightly checks warned")):
        runs = findings[findings["severity"] == severity].groupby("finding")["run_id"].nunique()
        if len(runs):
            cases = [
                f"{name_of('finding', name)} in {count:,}" for name, count in runs.sort_values(ascending=False).items()
            ]
            yield Notice(severity, f"{verb}, among {counted(total, 'run')}: {'; '.join(cases)}.")


def _approvals(pack: Pack) -> Iterator[Notice]:
    figures, approvals = pack.table("figures"), pack.table("approvals")
    unsigned = figures[~figures["run_id"].isin(approvals["run_id"])]
    if len(unsigned):
        yield Notice("warning", f"Nobody has approved {_runs(unsigned)}.")
    signed = approvals.merge(figures[["run_id", "created_by"]])
    by_another = signed.loc[signed["approved_by"] != signed["created_by"], "run_id"]
    by_maker_alone = signed[~signed["run_id"].isin(by_another)]
    if len(by_maker_alone):
        yield Notice("warning", f"Nobody but the maker has approved {_runs(by_maker_alone)}.")
    for run_id, rows in pack.table("restatements").groupby("run_id"):
        later = rows["replaced_by"].iloc[-1]
        outcome = "Its date has not been run since" if pd.isna(later) else f"Run {later:.0f} has taken its place"
        cause = f"load {_named(rows['load_id'])} changed its {_named(rows['kind'])}"
        yield Notice("warning", f"Approved run {run_id} of {_dates(rows)} is restated: {cause}. {outcome}.")
    if len(approvals) and not pack.has_roles:
        yield Notice("note", "The database is a SQLite file, where a name is a record and no proof.")
