"""A stored run again, under stress."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import InputError
from ..settings import Settings
from ..store import Database, Inputs
from ..store.runs import Run, find_runs, get_run, read_result, stored_settings
from .night import Night, Stress
from .running import Progress, label_for, quiet, run_night
from .steps import composite_ratings, compute, forward_curves, revaluation, transition_matrices


def run_stress(
    db: Database, settings: Settings, base: Run, stress: Stress, label: str | None, progress: Progress = quiet
) -> Run:
    """With the base's own inputs and settings, so that the stress is the only difference."""
    if not stress.given():
        raise InputError("name at least one stress; see xtreme stress --help")
    night = Night.of_run(Inputs(db), base, settings)
    if night.stress.given():
        raise InputError(f"run {base.run_id} is a stress itself; give every stress in one command on its base")
    if read_result(db, "portfolio_risk", base.run_id).empty:
        raise InputError(f"run {base.run_id} has no portfolio risk to stress; v_run_steps says what it lacked")
    night = replace(night, stress=stress)
    label = label_for(None, label or f"stress-{night.fingerprint()[:6]}-{base.label}"[:100])
    others = find_runs(db, label=label, limit=1)
    if label == "official" or (others and "stress" not in stored_settings(db, others[0].run_id)):
        raise InputError(f"the label {label} belongs to unstressed runs; choose another")
    return get_run(db, run_night(night, label, progress)[0])


def _book_value(night: Night) -> float:
    """At the horizon, with every grade unchanged."""
    loans = compute(night, (composite_ratings, transition_matrices, forward_curves, revaluation)).loans
    assert loans is not None
    return float(loans.values[np.arange(len(loans.values)), loans.exposures["rank"]].sum())


def beside_base(db: Database, settings: Settings, base: Run, stressed: Run) -> pd.DataFrame:
    """Both runs' copula risk.

    Wider spreads and downgrades take value at once, which leaves less to lose in the year. Without that repricing a
    stress could seem to lower the risk, so the change in CVaR includes it.
    """
    key, names = ["model", "basis", "confidence"], ["expected_loss", "var", "cvar"]
    before, after = (read_result(db, "portfolio_risk", run.run_id, method="copula") for run in (base, stressed))
    table = before.merge(after, "right", key, suffixes=("_base", "_stressed"))
    table = table[key + [f"{name}_{side}" for name in names for side in ("base", "stressed")]]
    worth, stressed_worth = (_book_value(Night.of_run(Inputs(db), run, settings)) for run in (base, stressed))
    table["repricing"] = worth - stressed_worth
    table["cvar_change_pct"] = (table["cvar_stressed"] + table["repricing"]) / table["cvar_base"] - 1
    return table.sort_values(key, ascending=[False, False, True])
