"""The years ahead: the forecast, how it has done, and each scenario's path."""

import pandas as pd

from . import charts, reviews
from .content import LONG_TABLE_ROWS, Report, Section, Table
from .figures import money
from .layout import wide
from .names import with_headings
from .tables import print_named

_PROJECTION_COLUMNS = [
    "scenario",
    "year",
    "shift",
    "extrapolated",
    "default_rate",
    "credit_loss",
    "allowance",
    "exposure",
    "rwa",
]
_MEAN_OVER_ERROR = (
    "The forecast matrix is the mean over that error, which raises the best grades' PDs even at a shift of 0. "
    "A PD of 0 stays 0."
)


def forecast_text(report: Report) -> str:
    """The forecast in a sentence, or "" if the run has none."""
    rows = report.table("cycle_forecast")
    if rows.empty:
        return ""
    forecast = rows.iloc[0]
    source = "distances to default" if forecast["signal"] == "dd" else "last year's shift, the weaker signal"
    return (
        f"The forecast for the next year is a shift of {forecast['shift']:+.2f} ± {forecast['shift_se']:.2f} "
        f"(0 is the TTC matrix, and more is worse), from {source}, fitted on {forecast['years']:.0f} years."
    )


def forecast_section(report: Report) -> Section:
    """With the backtest's record of it, if there is one."""
    title = "The year ahead"
    text = forecast_text(report)
    if not text:
        return Section(
            title, needs="a longer history of default rates or PIT matrices; the table of steps says what it lacked"
        )
    text += f" {_MEAN_OVER_ERROR}"
    tables = [Table("Forecast", report.table("cycle_forecast"), folded=True)]
    tables.append(Table("Forecast history", report.table("cycle_history"), folded=True, most=LONG_TABLE_ROWS))
    record = report.table("cycle_backtest")
    if record.empty:
        return Section(title, f"{text} To see how it has done, run xtreme backtest.", tables=tables)
    tables.insert(0, Table("Bases compared", reviews.bases_table(report.tables)))
    tables.append(Table("Cycle backtest", record, folded=True, most=LONG_TABLE_ROWS))
    chart = charts.cycle_chart(record, synthetic=report.synthetic)
    return Section(title, f"{text} {reviews.FORECAST_CAVEATS}", charts=[chart], tables=tables)


def projection_section(report: Report) -> Section:
    """Each scenario's path, with the link that gave it."""
    title = "Scenarios"
    rows = report.table("projections")
    if rows.empty:
        return Section(title, needs="scenarios, such as the Federal Reserve's, and a book with PDs")
    drawn = [
        charts.fan_chart("Default rate", rows, "default_rate"),
        charts.fan_chart("Credit loss in the year", rows, "credit_loss"),
        charts.fan_chart("Allowance at the year's end", rows, "allowance"),
    ]
    if rows["rwa"].notna().any():
        drawn.append(charts.fan_chart("Risk-weighted assets at the year's end", rows, "rwa"))
    tables = [
        Table("Projections", projection_table(rows), most=LONG_TABLE_ROWS),
        Table("Projected grades", grade_mix(report.table("projected_grades")), folded=True, most=LONG_TABLE_ROWS),
    ]
    if len(report.table("scenario_link")):
        tables.append(Table("Scenario link", report.table("scenario_link").drop(columns="position"), folded=True))
    bands = "A band holds 80% of the link's error, if every year's errs the same way."
    return Section(title, f"{projection_text(report)} {link_text(report)} {bands}", charts=drawn, tables=tables)


def projection_text(report: Report) -> str:
    """Which book is projected, and where it starts."""
    today = report.table("allowance_groups", "dimension == 'grade' and stage < 3")
    book = "is held level by rollover" if report.setting("rollover") else "runs off"
    text = (
        f"Expected values for the {money(today['exposure'].sum())} of exposure in stages 1 and 2, whose allowance is "
        f"{money(today['allowance'].sum())} today. The book {book}, and what defaults is written off."
    )
    if report.table("projections")["rwa"].notna().any():
        approach = report.setting("capital_approach")
        text += f" Risk-weighted assets (RWA) are the {approach} approach's, with no output floor."
    return text


def link_text(report: Report) -> str:
    """The fitted line and its errors."""
    rows = report.table("scenario_link")
    if rows.empty:
        return "The scenarios state their own shifts."
    fit = rows.iloc[0]
    terms = "".join(
        f" {'-' if row.coefficient < 0 else '+'} {abs(row.coefficient):.4g} x {row.term}"
        for row in rows[1:].itertuples()
    )
    return (
        f"The link, fitted on {fit['first_year']:.0f} to {fit['last_year']:.0f}: "
        f"shift = {fit['coefficient']:.4g}{terms}. "
        f"R squared is {fit['r_squared']:.2f}. Its error out of sample is {fit['left_out_error']:.3f}, against "
        f"{fit['shift_sd']:.3f} with no link. A shift outside {fit['lowest_shift']:.3f} to {fit['highest_shift']:.3f} "
        "is extrapolated."
    )


def projection_table(projections: pd.DataFrame) -> pd.DataFrame:
    """Without the bands."""
    rows = projections[_PROJECTION_COLUMNS].rename(columns={"default_rate": "default_rate_pct"})
    return rows.assign(extrapolated=rows["extrapolated"].map({0: "", 1: "yes"}))


def grade_mix(projected_grades: pd.DataFrame) -> pd.DataFrame:
    """Each grade's share of what performs, by scenario and year."""
    rows = projected_grades.sort_values("grade_rank", kind="stable")
    rows = rows.assign(column="share_" + rows["grade"])
    table = wide(rows, ["scenario", "year"], "column", "share").sort_values(["scenario", "year"])
    return with_headings(table, dict(zip(rows["column"], rows["grade"], strict=True)))


def print_projections(report: Report, scenarios: list[str]) -> None:
    """Of these scenarios."""

    def chosen(name: str) -> pd.DataFrame:
        return report.table(name)[report.table(name)["scenario"].isin(scenarios)]

    print(projection_text(report))
    print(link_text(report))
    print_named(projection_table(chosen("projections")), "By year; allowance, exposure and RWA are at its end")
    print_named(grade_mix(chosen("projected_grades")), "Mix of grades at each year's end")
