"""Allowances: by stage, sector and grade, under each outlook, and their movement."""

import pandas as pd

from ..models.book.conventions import CAUSES, FORECAST, THROUGH_THE_CYCLE
from . import charts
from .content import LONG_TABLE_ROWS, Report, Section, Table
from .figures import money
from .names import name_of
from .tables import print_named

_STAGE_COLUMNS = ["stage_1", "stage_2", "stage_3"]
_OUTLOOK_WORDS = {THROUGH_THE_CYCLE: "the TTC matrix", FORECAST: "the forecast"}
_LARGEST_EXPOSURES = 1000


def allowance_section(report: Report) -> Section:
    """The page's part, and the workbook's sheets."""
    title = "Allowances"
    if report.table("allowance_groups").empty:
        return Section(title, needs="exposures, and their obligors' PDs or else ratings and a matrix")
    sensitivity = sensitivity_table(report)
    labels = [name_of("outlook", name) for name in sensitivity["outlook"]]
    drawn = [
        charts.bar_chart(
            "Allowance with each outlook at a weight of 100%", labels, sensitivity["allowance"], "Allowance"
        )
    ]
    tables = [Table("Allowance by stage", stage_table(report)), Table("Allowance sensitivity", sensitivity)]
    movements = report.table("allowance_movements")
    if len(movements):
        by_cause = _by_stage(movements, "cause", "amount").reindex(CAUSES).dropna()["all_stages"]
        labels = [name_of("cause", cause) for cause in by_cause.index]
        drawn.append(charts.bar_chart(f"Change since {_since(movements)}, by cause", labels, by_cause, "Change"))
        tables.append(Table("Allowance movement", movement_table(movements, stage_table(report))))
    for dimension in ("sector", "grade"):
        tables.append(Table(f"Allowance by {dimension}", _group_table(report, dimension), True, LONG_TABLE_ROWS))
    by_exposure = report.table("allowances")
    if len(by_exposure):  # a pruned run has none
        tables.append(Table("Largest allowances", by_exposure.nlargest(_LARGEST_EXPOSURES, "allowance"), folded=True))
    return Section(title, allowance_text(report), charts=drawn, tables=tables)


def allowance_text(report: Report) -> str:
    """The total, what it rests on, and the same on the TTC matrix."""
    total = stage_table(report).iloc[-1]
    outlooks = sensitivity_table(report).set_index("outlook")
    weighted = outlooks.index[outlooks["weight_pct"] > 0]
    footing = _OUTLOOK_WORDS.get(weighted[0], "the weighted scenarios")
    standard = name_of("accounting", report.setting("accounting"))
    text = (
        f"The {standard} allowance is {money(total['allowance'])}, {total['coverage']:.2%} of exposure, on {footing}."
    )
    if weighted[0] != THROUGH_THE_CYCLE:
        text += f" On the TTC matrix it would be {money(outlooks.at[THROUGH_THE_CYCLE, 'allowance'])}."
    return text


def stage_table(report: Report) -> pd.DataFrame:
    """A row for each stage, and last the total."""
    groups = report.table("allowance_groups", "dimension == 'grade'")
    sums = groups.groupby("stage")[["exposures", "exposure", "allowance"]].sum().reindex([1, 2, 3], fill_value=0)
    rows = pd.concat([sums.set_axis(["1", "2", "3"]), sums.sum().to_frame("Total").T])
    return _with_coverage(rows.astype({"exposures": int})).reset_index(names="stage")


def sensitivity_table(report: Report) -> pd.DataFrame:
    """Each outlook's weight, and the allowance if it had all of it."""
    rows = report.table("allowance_outlooks")
    table = _by_stage(rows, "outlook", "allowance").rename(columns={"all_stages": "allowance"})
    table.insert(0, "weight_pct", rows.groupby("outlook")["weight"].first())
    reported = (table["weight_pct"] * table["allowance"]).sum()
    table["change_pct"] = table["allowance"] / reported - 1 if reported else float("nan")
    return table.sort_values("allowance", kind="stable").reset_index()


def movement_table(movements: pd.DataFrame, stages: pd.DataFrame) -> pd.DataFrame:
    """By stage: the opening allowance, each cause, and the closing one, which is that of ``stages``."""
    causes = _by_stage(movements, "cause", "amount").reindex(CAUSES).dropna()
    closing = pd.Series(stages["allowance"].to_numpy(), causes.columns)
    opening = (closing - causes.sum()).round(6) + 0.0  # so that no stage opens at minus nothing
    table = pd.concat([opening.to_frame("opening").T, causes, closing.to_frame("closing").T])
    return table.reset_index(names="cause")


def print_allowances(report: Report, movements: pd.DataFrame) -> None:
    """All that the terminal shows of them."""
    print(allowance_text(report))
    print_named(stage_table(report), "By stage")
    print_named(sensitivity_table(report), "With each outlook at a weight of 100%")
    if len(movements):
        print_named(movement_table(movements, stage_table(report)), f"Movement since {_since(movements)}")


def _since(movements: pd.DataFrame) -> str:
    return f"{pd.Timestamp(movements['from_as_of'].iloc[0]):%Y-%m-%d}"


def _by_stage(rows: pd.DataFrame, key: str, amount: str) -> pd.DataFrame:
    table = rows.pivot_table(amount, key, "stage", aggfunc="sum").reindex(columns=[1, 2, 3]).fillna(0.0)
    return table.set_axis(_STAGE_COLUMNS, axis="columns").assign(all_stages=table.sum(axis=1))


def _group_table(report: Report, dimension: str) -> pd.DataFrame:
    rows = report.table("allowance_groups", f"dimension == '{dimension}'")
    sums = _with_coverage(rows.groupby("name")[["exposure", "allowance"]].sum())
    table = sums.join(_by_stage(rows, "name", "allowance")[_STAGE_COLUMNS])
    return table.sort_values("allowance", ascending=False, kind="stable").reset_index(names=dimension)


def _with_coverage(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(coverage=rows["allowance"] / rows["exposure"].where(rows["exposure"] > 0))
