"""A stored run computed again, and what the comparison means."""

from dataclasses import dataclass

import pandas as pd

from ...builds import Build, this_build
from ...by_exposure import as_frame
from ...errors import InputError, XtremeError
from ...headline import headline_level, headline_row
from ...settings import Settings
from ...store import Database
from ...store.bulk import typed
from ...store.runs import Run, read_result, stored_settings
from ...store.schema.run_results import RUN_RESULTS
from ..progress import Progress, quiet
from .differences import ONLY_REPLAYED, ONLY_STORED, REAL, ROUNDING, Accuracy, differences
from .stored import recomputed

_PROCESSOR = "Another kind of processor can move a simulated figure, but only within its standard error."


@dataclass(frozen=True)
class Replay:
    """How a stored run compares with the same run today."""

    differences: pd.DataFrame
    """Empty if every stored value came out the same, bit for bit. Its columns are those of ``differences``."""
    remarks: list[str]
    """Which build made the run, and what the differences mean."""


def replay(db: Database, settings: Settings, run: Run, progress: Progress = quiet) -> Replay:
    """Compute the run again from the inputs and the settings that it had. Nothing is written."""
    try:
        again = recomputed(db, run, settings, progress)
    except InputError as error:
        if run.made_by == this_build():
            raise
        raise XtremeError(
            f"{_makers(run)} This build cannot compute it again: {error}\nIts stored results stand as they were."
        ) from error

    stored_risk = read_result(db, "portfolio_risk", run.run_id)
    accuracy = Accuracy(
        standard_error=min(stored_risk["cvar_se"].dropna(), default=0.0),
        has_simulated_moments=stored_settings(db, run.run_id)["recovery_correlation"] > 0,
        is_of_first_release=run.made_by.id is None,  # only 0.1.0 recorded no build id
    )
    parts = []
    pruned = []
    has_detail = False
    for result in RUN_RESULTS:
        stored = read_result(db, result.name, run.run_id)
        replayed = typed(as_frame(again.get(result.name, pd.DataFrame())), result.key, result.values)
        if result.detail and run.pruned and stored.empty and len(replayed):
            pruned.append(f"v_{result.name}")
            continue
        has_detail |= result.detail and len(stored) > 0
        parts.append(differences(result, stored, replayed, accuracy))
    found = pd.concat(parts, ignore_index=True)

    remarks = [_makers(run)]
    if pruned and has_detail:
        remarks.append(f"Its rows in {', '.join(pruned)} were pruned, and all the others were compared.")
    elif pruned:
        remarks.append("Its rows by obligor and exposure were pruned, so only its summaries were compared.")
    if len(found):
        remarks.append(_counts(found["kind"]))
        headline_change = _headline_change(stored_risk, again.get("portfolio_risk", pd.DataFrame()))
        if headline_change:
            remarks.append(headline_change)
        remarks.append(_cause(run.made_by, found["kind"]))
    return Replay(found, remarks)


def _makers(run: Run) -> str:
    then, now = run.made_by, this_build()
    if then == now:
        return f"Run {run.run_id} was made by this same build: Xtreme Credit {now}."
    if then.id == now.id:
        text = f"Run {run.run_id} was made by this same code, Xtreme Credit {now}."
    else:
        text = f"Run {run.run_id} was made by Xtreme Credit {then}, and this is {now}."
    if then.libraries and now.libraries and then.libraries != now.libraries:
        old = set(then.libraries.split(", "))
        new = set(now.libraries.split(", "))
        text += f" It had {', '.join(sorted(old - new))}, and this has {', '.join(sorted(new - old))}."
    return text


def _counts(kinds: pd.Series) -> str:
    meanings = {
        REAL: "by more than rounding",
        ROUNDING: "by rounding alone",
        ONLY_STORED: "stored, but not computed today",
        ONLY_REPLAYED: "computed today, but not stored",
    }
    counts = kinds.value_counts()
    parts = [f"{counts[kind]:,} {meaning}" for kind, meaning in meanings.items() if kind in counts]
    differ = "1 value differs" if len(kinds) == 1 else f"{len(kinds):,} values differ"
    return f"{differ}: {'; '.join(parts)}."


def _headline_change(stored: pd.DataFrame, replayed: pd.DataFrame) -> str | None:
    level = headline_level(stored["confidence"])
    then = headline_row(stored, level)
    now = headline_row(replayed, level)
    if then is None or now is None:
        return None
    name = f"The headline CVaR at {100 * level:g}%"
    if now["cvar"] == then["cvar"]:
        return f"{name} is the same."
    text = f"{name} was {then['cvar']:,.2f}, and comes out as {now['cvar']:,.2f}"
    if then["cvar_se"] > 0:
        text += f": {abs(now['cvar'] - then['cvar']) / then['cvar_se']:.2g} standard errors of the simulation away"
    return f"{text}."


def _cause(made_by: Build, kinds: pd.Series) -> str:
    now = this_build()
    if (kinds == ROUNDING).all():
        return "Only rounding differs, as it may with another processor, other libraries or other code."
    if made_by.id != now.id:
        return (
            f"The builds differ, and so may their methods. {_PROCESSOR} The stored figures stand as they were "
            "reported; to reproduce them, replay with the build that made them."
        )
    if made_by.libraries != now.libraries:
        return "The code is the same, but the libraries are not. Replay it with the versions that it had."
    return (
        f"The code and the libraries are the same. {_PROCESSOR} Any other difference means that the database was "
        "changed outside Xtreme Credit."
    )
