"""A stored run again, under stress."""

from dataclasses import replace

import pandas as pd

from ...errors import InputError
from ...headline import OFFICIAL
from ...settings import Settings
from ...store import Database, Inputs
from ...store.runs import Run, find_runs, get_run, read_result
from ..night.labels import label_for
from ..night.recipe import Recipe
from ..night.running import run_night
from ..night.stress import Stress
from ..progress import Progress, quiet
from .repricing import horizon_values_of
from .stored import as_it_was, is_stress
from .valuing import ready_to_value

_LONGEST_LABEL = 100


def run_stress(
    db: Database, settings: Settings, base: Run, stress: Stress, label: str | None, progress: Progress = quiet
) -> Run:
    """With the base's own inputs and settings, so that the stress is the only difference."""
    if not stress.given():
        raise InputError("name at least one stress; see xtreme stress --help")
    if is_stress(db, base):
        raise InputError(f"run {base.run_id} is a stress itself; give every stress in one command on its base")
    if read_result(db, "portfolio_risk", base.run_id).empty:
        raise InputError(f"run {base.run_id} has no portfolio risk to stress; v_run_steps says what it lacked")
    recipe = replace(Recipe.of_run(db, base, settings), stress=stress)

    usual_label = f"stress-{recipe.fingerprint()[:6]}-{base.label}"[:_LONGEST_LABEL]
    label = label_for(None, label or usual_label)
    others = find_runs(db, label=label, limit=1)
    if label == OFFICIAL or (others and not is_stress(db, others[0])):
        raise InputError(f"the label {label} belongs to unstressed runs; choose another")
    published = run_night(Inputs(db, base.last_load_id), recipe, label, progress)
    return get_run(db, published.run_id)


def beside_base(db: Database, settings: Settings, base: Run, stressed: Run) -> pd.DataFrame:
    """Both runs' copula risk, and cvar_change_pct = (stressed CVaR + repricing) / base CVaR - 1.

    Wider spreads and downgrades take value at once, which leaves less to lose in the year. Without that repricing a
    stress could seem to lower the risk.
    """
    key = ["model", "basis", "confidence"]
    before = read_result(db, "portfolio_risk", base.run_id, method="copula")
    after = read_result(db, "portfolio_risk", stressed.run_id, method="copula")
    both = before.merge(after, how="right", on=key, suffixes=("_base", "_stressed"))
    figures = [f"{name}_{side}" for name in ("expected_loss", "var", "cvar") for side in ("base", "stressed")]
    table = both[key + figures]
    table["repricing"] = (_loan_values(db, base, settings) - _loan_values(db, stressed, settings)).sum()
    table["cvar_change_pct"] = (table["cvar_stressed"] + table["repricing"]) / table["cvar_base"] - 1
    return table.sort_values(key, ascending=[False, False, True])


def new_warnings(db: Database, base: Run, stressed: Run) -> list[str]:
    """The stressed run's warnings that its base lacks, such as that of loans which it had to leave out."""
    known, found = (read_result(db, "findings", run.run_id, severity="warning")["detail"] for run in (base, stressed))
    return found[~found.isin(known)].tolist()


def _loan_values(db: Database, run: Run, today: Settings) -> pd.Series:
    """By exposure_id: at the horizon, with every grade unchanged."""
    given, _, settings = as_it_was(db, run, today)
    ready = ready_to_value(given, settings)
    return horizon_values_of(given.book, ready.account.standing, given.scale, ready.discounting, settings)["unchanged"]
