"""The outlooks on which a run's allowances are measured, and their weights."""

from dataclasses import replace
from typing import NamedTuple

from ....errors import InputError
from ....models.allowances.weights import WeightedOutlooks, weighted_outlooks
from ....models.book.conventions import FORECAST, THROUGH_THE_CYCLE
from ....settings import MethodSettings
from ...findings import Finding
from ..outcome import Skipped
from .matrices import RunMatrices
from .scenarios import Scenarios, scenario_named


class RunOutlooks(NamedTuple):
    """The TTC matrix, the forecast if there is one, and every scenario that has a path."""

    weighted: WeightedOutlooks
    findings: list[Finding]


def run_outlooks(
    matrices: RunMatrices, scenarios: Scenarios | Skipped, settings: MethodSettings
) -> RunOutlooks | Skipped:
    """The weight goes to the scenarios where scenario_weights are set; else to the forecast; else to the TTC matrix.

    Weights that cannot be honoured give no allowance, since one on another footing would pass for theirs.
    """
    outlooks = {THROUGH_THE_CYCLE: matrices.outlooks["ttc"]}
    if "forecast" in matrices.outlooks:
        outlooks[FORECAST] = matrices.outlooks["forecast"]
    if isinstance(scenarios, Scenarios):
        for name, path in scenarios.paths.items():
            outlooks[name] = matrices.outlook_of(path["shift"].tolist(), path["shift_se"].tolist())

    findings = []
    if settings.scenario_weights:
        if isinstance(scenarios, Skipped):
            return _not_measured(f"{scenarios.lacks}, for scenario_weights")
        weights = _scenario_weights(scenarios, settings)
        unusable = sorted(set(weights) & set(scenarios.faults))
        if unusable:
            return _not_measured(f"scenario {unusable[0]}, which has a weight: {scenarios.faults[unusable[0]]}")
    elif FORECAST in outlooks:
        weights = {FORECAST: 1.0}
    else:
        weights = {THROUGH_THE_CYCLE: 1.0}
        detail = (
            "Allowances are on the TTC matrix, which does not look ahead, for want of a forecast or scenario_weights"
        )
        findings.append(Finding("warning", "ttc_allowances", detail))

    withdrawn = matrices.long_run.withdrawn
    if settings.withdrawn_ratings == "absorbing" and withdrawn is not None and withdrawn.any():
        outlooks = {name: replace(outlook, withdrawn="absorbing") for name, outlook in outlooks.items()}
    elif settings.withdrawn_ratings == "absorbing":
        detail = "withdrawn_ratings is absorbing, but changes nothing: the TTC matrix has no not-rated column"
        findings.append(Finding("warning", "no_withdrawals", detail))
    return RunOutlooks(weighted_outlooks(outlooks, weights), findings)


def _scenario_weights(scenarios: Scenarios, settings: MethodSettings) -> dict[str, float]:
    """Those above 0, by the scenarios' stored names."""
    weights: dict[str, float] = {}
    for given, weight in settings.scenario_weights.items():
        try:
            name = scenario_named(given, [*scenarios.paths, *scenarios.faults])
        except InputError as error:
            raise InputError(f"setting scenario_weights: {error}") from None
        if name in weights:
            raise InputError(f"setting scenario_weights names {name} twice")
        weights[name] = weight
    return {name: weight for name, weight in weights.items() if weight > 0}


def _not_measured(lacks: str) -> Skipped:
    finding = Finding("warning", "no_allowances", f"There are no allowances, for want of {lacks}")
    return Skipped(lacks=lacks, findings=(finding,))
