"""The engine on a file."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from .app import Format, Style, command, pairs, say
from .data import Decimal, Map, Sheet, Unit, units

if TYPE_CHECKING:
    from ..settings import Settings

By = StrEnum("By", "exposure_id obligor_id sector rating")


@command()
def simulate(
    settings: "Settings",
    file: Annotated[Path, typer.Argument(help="obligor_id, exposure, pd, lgd; optionally sector, lgd_sd, loading.")],
    loading: Annotated[
        float | None, typer.Option(help="For rows without their own. Default: by Basel's formula.")
    ] = None,
    factor_correlation: Annotated[
        str | None, typer.Option(help="A number, or a file with a square table. Default: 1.")
    ] = None,
    repair: Annotated[bool, typer.Option("--repair", help="Take the nearest valid correlation matrix.")] = False,
    distribution: Annotated[
        str | None, typer.Option(help="normal, t:5, nig:1, gh:1,0.5 or mixture:0.35@0.9,6.85@0.1.")
    ] = None,
    confidence: Annotated[list[float] | None, typer.Option(help="Repeat for several levels.")] = None,
    scenarios: Annotated[int | None, typer.Option(help="Default: 100,000.")] = None,
    precision: Annotated[
        float | None, typer.Option(help="In place of scenarios: CVaR's error as a share of it.")
    ] = None,
    seed: int | None = None,
    threads: Annotated[int | None, typer.Option(help="Default: every core.")] = None,
    cluster: Annotated[str | None, typer.Option(help="The address of a Dask scheduler.")] = None,
    recovery_correlation: Annotated[
        float | None, typer.Option(help="How far random recoveries fall with the factor.")
    ] = None,
    contributions: Annotated[By | None, typer.Option(help="Print contributions by this column.")] = None,
    trade: Annotated[Path | None, typer.Option(help="Print what the exposures in this file would add.")] = None,
    columns: Map = None,
    unit: Unit = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
    style: Format = Style.table,
) -> None:
    """Simulate the loss distribution of a portfolio file. No database is used."""
    import numpy as np

    from ..jobs import simulating
    from ..models import portfolio
    from ..models.analytic import basel_correlation
    from ..reports.tables import print_frame
    from ..sources import ReadOptions

    if trade and (contributions or precision):
        raise InputError("--trade goes with neither --contributions nor --precision")
    reading = ReadOptions(columns=pairs("--map", columns), units=units(unit), decimal=decimal, sheet=sheet)
    rows = simulating.read_portfolio(file, reading)
    if trade:
        rows, proposed = simulating.with_trade(rows, simulating.read_portfolio(trade, reading))
    if loading is None and "loading" not in rows:
        say("No loading is given, so each obligor has Basel's corporate correlation at its PD.")
        rows["loading"] = np.sqrt(basel_correlation(rows["pd"]))
    if factor_correlation is None and "sector" in rows and rows["sector"].nunique() > 1:
        say("No --factor-correlation is given, so all sectors share one factor.")
    try:
        book = portfolio.Portfolio.from_frame(
            rows,
            loading=loading,
            factor_correlation=simulating.factor_correlation(factor_correlation or "1", repair),
            recovery_correlation=settings.recovery_correlation
            if recovery_correlation is None
            else recovery_correlation,
        )
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    if (
        scenarios is None
        and precision is None
        and settings.scenarios != type(settings).model_fields["scenarios"].default
    ):
        scenarios = settings.scenarios
    options: dict[str, Any] = {"confidence": confidence or settings.confidence, "scenarios": scenarios}
    options |= {"seed": settings.seed if seed is None else seed, "law": distribution or settings.distribution}
    options |= {"threads": settings.threads if threads is None else threads, "cluster": cluster or settings.cluster}
    if trade:
        print_frame(portfolio.marginal_risk(book, proposed, **options), style)
        return
    simulating.warm_up(options["law"])
    found = portfolio.simulate(book, precision=precision, contributions=contributions is not None, **options)
    print_frame(
        simulating.contributions_by(rows, found, contributions.value) if contributions else found.to_frame(), style
    )
