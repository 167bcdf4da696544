"""Commands that look ahead: allowances and projections."""

from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from ..models.book.conventions import LONGEST_PROJECTION
from .app import command
from .options import BookAsOf, Format, Label, StoredDate, Style, day_option
from .terminal import progress_bar, say

if TYPE_CHECKING:
    from ..reports.content import Report
    from ..settings import Settings

_ALLOWANCE_FINDINGS = (
    "ttc_allowances",
    "weak_forecast",
    "unprovided",
    "no_origination",
    "missing_rows",
    "no_movement",
    "no_withdrawals",
    "scenario_start",
)
_SCENARIO_FINDINGS = ("bad_scenario", "scenario_start", "ended_quarter", "unprovided", "missing_rows", "no_withdrawals")


@command()
def allowances(
    settings: "Settings",
    as_of: StoredDate = None,
    since: Annotated[date | None, day_option(help="Give the movement since this run. Default: the one before.")] = None,
    label: Label = None,
    style: Format = Style.table,
) -> None:
    """Show a run's allowances by stage, and their movement by cause."""
    from ..jobs.night.movement import movement_between
    from ..jobs.review.reporting import outlook_summary
    from ..jobs.review.stored import chosen_run
    from ..reports.allowances import print_allowances, stage_table
    from ..reports.tables import print_frame
    from ..store import open_database

    with open_database(settings.db) as db:
        run = chosen_run(db, as_of, label)
        found = outlook_summary(db, run)
        if found.table("allowance_groups").empty:
            lacks = found.table("run_steps", "step == 'credit_allowances'")["detail"]
            why = f"it {lacks.item()}" if len(lacks) else "an earlier release made it; run that date again"
            raise InputError(f"run {run.run_id} has no allowances: {why}")
        movements = found.table("allowance_movements")
        if since:
            movements = movement_between(db, chosen_run(db, since, run.label), run, settings)
    if style == Style.table:
        _print_heading(found)
        print_allowances(found, movements)
    else:
        print_frame(movements if since else stage_table(found), style)
    _say_findings(found, _ALLOWANCE_FINDINGS)


@command()
def project(
    settings: "Settings",
    scenario: Annotated[list[str] | None, typer.Option(metavar="NAME", help="One to show. Default: all.")] = None,
    years: Annotated[
        int | None, typer.Option(min=1, max=LONGEST_PROJECTION, metavar="N", help="Default: the longest scenario's.")
    ] = None,
    as_of: Annotated[date | None, day_option(help="Where the years start. Default: the latest run's date.")] = None,
    book_as_of: BookAsOf = None,
    label: Annotated[
        str | None, typer.Option(metavar="NAME", help="To store the run under, if one is needed. Default: projection.")
    ] = None,
    style: Format = Style.table,
) -> None:
    """Show each scenario's defaults, grades, losses, allowance and risk-weighted assets by year."""
    from ..jobs.review import projections as job
    from ..jobs.review.reporting import outlook_summary
    from ..reports.outlook import print_projections
    from ..reports.tables import print_frame
    from ..store import open_database

    if years:
        settings = settings.changed(projection_years=years)
    with open_database(settings.db) as db, progress_bar() as progress:
        recipe = job.projection_recipe(db, settings, as_of, book_as_of)
        scenarios = job.chosen_scenarios(db, recipe.as_of, scenario or [])
        run = job.projected_run(db, recipe, label, progress)
        job.check_projected(db, run, scenarios)
        found = outlook_summary(db, run)
    if style == Style.table:
        _print_heading(found)
        print_projections(found, scenarios)
    else:
        rows = found.table("projections")
        print_frame(rows[rows["scenario"].isin(scenarios)], style)
    _say_findings(found, _SCENARIO_FINDINGS)


def _print_heading(report: "Report") -> None:
    from ..reports.summary import print_heading

    print_heading(report)
    print()


def _say_findings(report: "Report", names: tuple[str, ...]) -> None:
    findings = report.table("findings")
    lines = [
        f"{row.severity.capitalize()}: {row.detail}" for row in findings[findings["finding"].isin(names)].itertuples()
    ]
    if lines:
        say("\n".join(["", *lines]))
