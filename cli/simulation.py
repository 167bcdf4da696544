"""The engine on a file."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from .app import command
from .options import Format, Style
from .reading import Decimal, Map, Sheet, Unit, read_options
from .terminal import say

if TYPE_CHECKING:
    from ..settings import Settings
    from ..sources import ReadOptions

By = StrEnum("By", "exposure_id obligor_id sector rating")
Model = StrEnum("Model", "copula creditriskplus")


@command()
def simulate(
    settings: "Settings",
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="With obligor_id, exposure, pd, lgd; optionally sector, lgd_sd, loading."),
    ],
    loading: Annotated[
        float | None, typer.Option(metavar="NUMBER", help="For rows without their own. Default: by Basel's formula.")
    ] = None,
    factor_correlation: Annotated[
        str | None, typer.Option(metavar="NUMBER|FILE", help="A number, or a file with a square table. Default: 1.")
    ] = None,
    repair: Annotated[bool, typer.Option("--repair", help="Take the nearest valid correlation matrix.")] = False,
    distribution: Annotated[
        str | None, typer.Option(metavar="LAW", help="normal, t:5, nig:1, gh:1,0.5 or mixture:0.35@0.9,6.85@0.1.")
    ] = None,
    confidence: Annotated[list[float] | None, typer.Option(metavar="LEVEL", help="Repeat for several.")] = None,
    scenarios: Annotated[int | None, typer.Option(metavar="COUNT", help="Default: 100,000.")] = None,
    precision: Annotated[
        float | None, typer.Option(metavar="FRACTION", help="In place of scenarios: CVaR's error as a share of it.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="NUMBER", help="Of the random numbers. Default: 0.")] = None,
    threads: Annotated[int | None, typer.Option(metavar="COUNT", help="Default: every core.")] = None,
    cluster: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Of a Dask scheduler.")] = None,
    recovery_correlation: Annotated[
        float | None, typer.Option(metavar="FRACTION", help="How far random recoveries fall with the factor.")
    ] = None,
    contributions: Annotated[By | None, typer.Option(help="Print contributions by this column.")] = None,
    trade: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Print what the exposures in this file would add.")
    ] = None,
    model: Annotated[
        Model, typer.Option(help="CreditRisk+ is exact, and reads pd_sd in place of a loading.")
    ] = Model.copula,
    weight: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="CreditRisk+: a column of weights in one sector. Repeat it."),
    ] = None,
    loss_unit: Annotated[
        float | None,
        typer.Option(metavar="AMOUNT", help="CreditRisk+: losses are rounded up to it. Default: a small one."),
    ] = None,
    columns: Map = None,
    unit: Unit = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
    style: Format = Style.table,
) -> None:
    """Simulate the losses of a portfolio file, with no database."""
    from ..jobs import simulating
    from ..models import portfolio
    from ..reports.tables import print_frame

    reading = read_options(columns=columns, unit=unit, decimal=decimal, sheet=sheet)
    if model == Model.creditriskplus:
        of_copula = {
            "--loading": loading,
            "--factor-correlation": factor_correlation,
            "--repair": repair or None,
            "--distribution": distribution,
            "--scenarios": scenarios,
            "--precision": precision,
            "--recovery-correlation": recovery_correlation,
            "--contributions": contributions,
            "--trade": trade,
        }
        _refuse_any(of_copula, model)
        _print_creditriskplus(file, reading, weight or [], loss_unit, confidence or settings.confidence, style)
        return
    _refuse_any({"--weight": weight, "--loss-unit": loss_unit}, model)
    if trade and (contributions or precision):
        raise InputError("--trade goes with neither --contributions nor --precision")
    rows = simulating.read_portfolio(file, reading)
    if trade:
        rows = simulating.with_trade(rows, simulating.read_portfolio(trade, reading))
    correlations = simulating.Correlations(
        loading=loading,
        between_factors=factor_correlation,
        repair=repair,
        recovery=_given_or(recovery_correlation, settings.recovery_correlation),
    )
    for assumption in simulating.assumptions(rows, correlations):
        say(assumption)
    book = simulating.portfolio_of(file, rows, correlations)

    if scenarios is None and precision is None:
        scenarios = _scenarios_set_by_user(settings)
    options: dict[str, Any] = {
        "confidence": confidence or settings.confidence,
        "scenarios": scenarios,
        "seed": _given_or(seed, settings.seed),
        "law": distribution or settings.distribution,
        "threads": _given_or(threads, settings.threads),
        "cluster": cluster or settings.cluster,
    }
    if trade:
        print_frame(portfolio.marginal_risk(book, rows["proposed"].to_numpy(), **options), style)
        return
    simulating.warm_up(options["law"])
    found = portfolio.simulate(book, precision=precision, contributions=contributions is not None, **options)
    if contributions:
        print_frame(simulating.contributions_by(rows, found, contributions.value), style)
    else:
        print_frame(found.to_frame(), style)


def _refuse_any(options: dict[str, Any], model: str) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{name} does not go with --model {model}")


def _print_creditriskplus(
    file: Path, reading: "ReadOptions", weights: list[str], unit: float | None, levels: Sequence[float], style: Style
) -> None:
    from ..jobs.creditriskplus_file import creditriskplus_of
    from ..reports.tables import print_frame

    table, assumptions = creditriskplus_of(file, reading, weights, unit, levels)
    for assumption in assumptions:
        say(assumption)
    print_frame(table, style)


def _given_or(option: Any, setting: Any) -> Any:
    """An option beats its setting, even where it is 0."""
    return setting if option is None else option


def _scenarios_set_by_user(settings: "Settings") -> int | None:
    """None leaves it to the engine, which takes more than the usual number for a level that needs them."""
    usual = type(settings).model_fields["scenarios"].default
    return None if settings.scenarios == usual else settings.scenarios
