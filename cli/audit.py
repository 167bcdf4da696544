"""Commands that show where a stored number came from, and sign it off."""

from typing import TYPE_CHECKING, Annotated

import typer

from .. import headline
from .app import command
from .options import Format, Style
from .terminal import progress_bar, say

if TYPE_CHECKING:
    import pandas as pd

    from ..settings import Settings

_EXAMPLES_A_VIEW = 3


@command()
def replay(
    settings: "Settings",
    run_id: Annotated[int, typer.Argument(metavar="RUN_ID", help="See v_runs.")],
    style: Format = Style.table,
) -> None:
    """Compute a stored run again, and compare every value.

    Exits with 1 if anything differs, even by rounding alone. As CSV or JSON it lists every difference.
    """
    from ..jobs.review import replay as job
    from ..reports.tables import print_frame, print_rows
    from ..store import open_database
    from ..store.runs import get_run

    with open_database(settings.db) as db, progress_bar() as progress:
        found = job.replay(db, settings, get_run(db, run_id), progress)
    identical = found.differences.empty
    if identical and style == Style.table:
        print("identical")
    elif identical:
        print_rows(["result"], [[("identical",)]], style)
    elif style == Style.table:
        _print_differences(found.differences)
    else:
        print_frame(found.differences, style)
    say("\n".join(found.remarks))
    if not identical:
        raise typer.Exit(1)


def _print_differences(differences: "pd.DataFrame") -> None:
    from ..jobs.review.differences import ROUNDING, by_column
    from ..reports.tables import print_frame

    print_frame(by_column(differences), title="How far each result differs")
    beyond_rounding = differences[differences["kind"] != ROUNDING]
    if len(beyond_rounding):
        largest_first = beyond_rounding.sort_values("relative", ascending=False, kind="stable")
        examples = largest_first.groupby("view").head(_EXAMPLES_A_VIEW).sort_index()
        examples = examples[["view", "row", "column", "stored", "replayed"]].astype({"stored": str, "replayed": str})
        print_frame(examples, title="The largest in each view that are not rounding (--format csv lists them all)")
    print()


@command()
def explain(
    settings: "Settings",
    run_a: Annotated[int, typer.Argument(metavar="RUN_A", help="The first run's id; see v_runs.")],
    run_b: Annotated[int, typer.Argument(metavar="RUN_B", help="The second run's.")],
    model: Annotated[str, typer.Option("--model", metavar="MODEL", help="xtreme_t or xtreme_i.")] = headline.MODEL,
    basis: Annotated[str, typer.Option("--basis", metavar="BASIS", help="ttc, pit or forecast.")] = headline.BASIS,
    confidence: Annotated[
        float | None, typer.Option(metavar="LEVEL", help="Default: the second run's level nearest 99%.")
    ] = None,
    style: Format = Style.table,
) -> None:
    """Split the change in CVaR between two runs by its causes."""
    from ..jobs.review import explain as job
    from ..reports.names import name_of
    from ..reports.tables import print_frame, print_named
    from ..store import open_database
    from ..store.runs import get_run

    figure = job.Figure(model, basis, confidence)
    with open_database(settings.db) as db, progress_bar() as progress:
        table = job.explain(db, settings, get_run(db, run_a), get_run(db, run_b), figure, progress)
    if style == Style.table:
        name = f"{name_of('model', model)} on the {name_of('basis', basis)} basis"
        print_named(table, f"CVaR of {name}: the first run's, each change, and the second run's")
    else:
        print_frame(table, style)


@command()
def approve(
    settings: "Settings",
    run_id: Annotated[int, typer.Argument(metavar="RUN_ID", help="See v_runs.")],
    note: Annotated[str | None, typer.Option(metavar="TEXT", help="Kept with the approval.")] = None,
    anyway: Annotated[
        bool, typer.Option("--anyway", help="Even if a later run has its place, or its inputs were corrected.")
    ] = False,
) -> None:
    """Sign off a run. That cannot be changed or undone, and the run is never pruned."""
    from ..store import approvals, open_database
    from ..store.runs import get_run

    with open_database(settings.db) as db:
        run = get_run(db, run_id)
        signed = approvals.approve(db, run, note, anyway)
    print(f"{signed.approved_by} approved run {run_id} ({run.as_of}, {run.label}) at {signed.approved_at} UTC")
    if db.path:
        say("On SQLite the name is a record, and no proof.")
