"""A stored run again, under stress."""

from dataclasses import replace

import pandas as pd

from ..errors import InputError
from ..settings import Settings
from ..store import Database, Inputs
from ..store.runs import Run, book_value, find_runs, get_run, read_result, stored_settings
from .night import Night, Stress
from .running import Progress, label_for, quiet, run_night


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


def beside_base(db: Database, base: Run, stressed: Run) -> tuple[pd.DataFrame, float | None]:
    """Both runs' copula risk, and the value that wider spreads and downgrades take at once, unless the base is pruned."""
    key, names = ["model", "basis", "confidence"], ["expected_loss", "var", "cvar"]
    before, after = (
        read_result(db, "portfolio_risk", run.run_id, method="copula")[key + names] for run in (base, stressed)
    )
    table = before.merge(after, "right", key, suffixes=("_base", "_stressed"))
    table = table[key + [f"{name}_{side}" for name in names for side in ("base", "stressed")]]
    table["cvar_change_pct"] = table["cvar_stressed"] / table["cvar_base"] - 1
    repricing = None if base.pruned else book_value(db, base.run_id) - book_value(db, stressed.run_id)
    return table.sort_values(key, ascending=[False, False, True]), repricing
