"""Reproducing a stored run, and explaining the difference between two."""

import hashlib
import pickle
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..errors import InputError
from ..settings import Settings
from ..store import Database, Inputs
from ..store.bulk import typed
from ..store.runs import Run, read_result
from ..store.schema.run_results import RUN_RESULTS
from .night import Night
from .running import Progress, quiet
from .steps import INGREDIENTS, compute
from .steps.loans import valued
from .steps.transition import portfolio_of, simulated

PARTS = ("book", "ratings", "matrix", "curves", "correlations", "settings")


def replay(db: Database, settings: Settings, run: Run, progress: Progress = quiet) -> pd.DataFrame:
    """Every stored value that does not come out the same, bit for bit. Nothing is written."""
    night, found = compute(Night.of_run(Inputs(db), run, settings), before=progress), []
    for result in (result for result in RUN_RESULTS if not (result.detail and run.pruned)):
        key = [column.name for column in result.key]
        again = typed(night.results.get(result.name, pd.DataFrame()), result.key, result.values)
        both = read_result(db, result.name, run.run_id).merge(
            again, "outer", key, suffixes=("", "_again"), indicator=True
        )
        pairs = {"(row)": (both["_merge"] != "right_only", both["_merge"] != "left_only")}
        pairs |= {c.name: (both[c.name], both[f"{c.name}_again"]) for c in result.values}
        for name, (stored, replayed) in pairs.items():
            differs = (
                (stored != replayed)
                & (stored.notna() | replayed.notna())
                & ((both["_merge"] == "both") | (name == "(row)"))
            )
            if differs.any():
                rows = [" ".join(map(str, row)) for row in both.loc[differs, key].itertuples(index=False)]
                cells = {"stored": stored[differs].astype(object), "replayed": replayed[differs].astype(object)}
                found.append(pd.DataFrame({"view": f"v_{result.name}", "row": rows, "column": name} | cells))
    return pd.concat(found, ignore_index=True) if found else pd.DataFrame()


def explain(
    db: Database, settings: Settings, runs: Sequence[Run], model: str = "xtreme_t", basis: str = "ttc",
    confidence: float | None = None, progress: Progress = quiet,
) -> pd.DataFrame:  # fmt: skip
    """The first run's CVaR, the change due to each part, and the second run's CVaR.

    The parts are swapped one at a time on the same random numbers, forwards and backwards, and the two are averaged.
    """
    nights = [compute(Night.of_run(Inputs(db), run, settings), INGREDIENTS, progress) for run in runs]
    level = confidence or nights[1].settings.lead_confidence
    wanted = {"model": model, "basis": basis, "method": "copula", "confidence": level}
    stored = [read_result(db, "portfolio_risk", run.run_id, **wanted)["cvar"] for run in runs]
    for run, cvar in zip(runs, stored, strict=True):
        if cvar.empty:
            raise InputError(f"run {run.run_id} has no {model} CVaR on the {basis} basis at {level}")
    if nights[0].scale != nights[1].scale or (nights[0].quoted != nights[1].quoted).any():
        raise InputError(
            "the two runs differ in their scales or in which grades have spreads, so parts cannot be swapped"
        )
    known = {(0,) * len(PARTS): stored[0].iloc[0], (1,) * len(PARTS): stored[1].iloc[0]}
    seen: dict[bytes, float] = {}

    def cvar_of(sides: tuple[int, ...]) -> float:
        if sides not in known:
            progress(f"swapping {sum(sides)} of {len(PARTS)} parts")
            known[sides] = _mixed_cvar(
                dict(zip(PARTS, (nights[side] for side in sides), strict=True)), model, basis, level, seen
            )
        return float(known[sides])

    count = len(PARTS)
    forwards = np.diff([cvar_of((1,) * done + (0,) * (count - done)) for done in range(count + 1)])
    backwards = np.diff([cvar_of((0,) * (count - done) + (1,) * done) for done in range(count + 1)])[::-1]
    first, last = (f"run {run.run_id}, {run.as_of}" for run in runs)
    cvars = [stored[0].iloc[0], *((forwards + backwards) / 2), stored[1].iloc[0]]
    return pd.DataFrame({"part": [first, *PARTS, last], "cvar": cvars}).assign(confidence=level)


def _mixed_cvar(parts: dict[str, Night], model: str, basis: str, level: float, seen: dict[bytes, float]) -> float:
    book, settings, dependence, curves = (
        parts["book"],
        parts["settings"].settings,
        parts["correlations"].dependence,
        parts["curves"].curves,
    )
    ranks, matrices = parts["ratings"].ranks, parts["matrix"].matrices
    assert ranks is not None and book.ranks is not None and dependence is not None and curves is not None
    # An obligor that only one book has keeps that book's rating, so that it counts as a change of the book.
    ranks = ranks[ranks.index.isin(parts["ratings"].book["obligor_id"])].combine_first(book.ranks).astype(int)
    loans = valued(book.book, book.book_date, ranks, curves, book.scale, matrices["ttc"].observed, settings)
    if loans.exposures.empty:
        return 0.0
    portfolio = portfolio_of(loans, matrices, dependence, settings, model, basis)
    key = hashlib.sha256(pickle.dumps((vars(portfolio), settings.method()))).digest()
    if key not in seen:  # a part that did not change costs no simulation
        seen[key] = float(simulated(portfolio, settings).cvar[settings.confidence.index(level)])
    return seen[key]
