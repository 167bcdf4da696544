"""Each year's forecasts, made from what was known on the 31 December before it, against what then happened."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..errors import InputError
from ..ratings import RatingHistory, Scale, TransitionMatrix
from ..ratings.scale import NOT_RATED
from ..settings import Settings
from ..store import Database, Inputs
from ..store.runs import find_runs, read_result, store_review
from . import scoring
from .matrices import latest_pit, model_scale, usable_matrices
from .night import Night, years_before
from .running import Progress, quiet, run_night
from .steps import compute


@dataclass(frozen=True)
class Backtest:
    backtest_id: int
    notes: list[str]
    tables: dict[str, pd.DataFrame]


def run_backtest(
    db: Database,
    settings: Settings,
    first_year: int,
    last_year: int,
    *,
    label: str = "official",
    initial_auc: float | None = None,
    progress: Progress = quiet,
) -> Backtest:
    inputs = Inputs(db)
    scale = model_scale(inputs, settings.scale)
    actions = inputs.read("ratings")
    history, rates = RatingHistory(actions, scale), inputs.read("default_rates").query("obligors > 0")
    watched = actions["date"].max().year if len(actions) else 0
    inputs.hold_prices(date(first_year - 1 - settings.benchmark_years, 12, 31), date(last_year - 1, 12, 31), keep=True)
    found: dict[str, list[pd.DataFrame]] = defaultdict(list)
    unscored: dict[str, list[int]] = defaultdict(list)
    looks_ahead = False
    for year in range(first_year, last_year + 1):
        start, end = date(year - 1, 12, 31), date(year, 12, 31)
        if end >= date.today():
            unscored["it has not ended"].append(year)
            continue
        progress(str(year))
        usable = usable_matrices(inputs, settings, scale, start, history)
        matrices = {"ttc": usable[None].matrix} if usable else {}
        matrices |= {"pit": pit.matrix.completed_by(matrices["ttc"])} if (pit := latest_pit(usable)) else {}
        looks_ahead |= bool(usable) and usable[None].source == "imported"
        cohort = pd.DataFrame(
            {"rank": history.ranks_at(start), "outcome": history.outcomes(start, end)}, history.obligors
        )
        cohort = cohort[(cohort["rank"] != NOT_RATED) & (cohort["rank"] != scale.default) & (year <= watched)]
        cohort["defaulted"] = cohort["outcome"] == scale.default
        counts = _counts(cohort, rates[rates["year"] == year], scale)
        if counts.empty or not matrices:
            unscored[
                "no matrix was usable at its start"
                if len(counts)
                else "neither ratings nor default rates with counts cover it"
            ].append(year)
        else:
            found["pd_backtest"] += [
                scoring.calibration(counts, matrix, year, basis) for basis, matrix in matrices.items()
            ]
        if len(cohort):
            found["cohorts"].append(cohort.assign(year=year, **_forecast_pd(cohort, matrices)))
            found["migration_backtest"].append(scoring.migration(cohort, matrices, scale, year))
            results = _forecast(Night(inputs, settings, start), label, progress)
            found["cohorts"][-1] = found["cohorts"][-1].join(_distances(results))
            if len(results.get("portfolio_risk", ())):
                found["var_backtest"].append(_realised(results, history, start, end))
    notes = [f"{', '.join(map(str, years))}: PDs not scored, because {why}" for why, years in unscored.items()]
    frames = {name: pd.concat(parts) for name, parts in found.items() if parts}
    if not frames:
        raise InputError("\n".join([f"no year from {first_year} to {last_year} can be scored", *notes]))
    if looks_ahead:
        notes.append(scoring.LOOK_AHEAD)
    cohorts = frames.pop("cohorts", None)
    if cohorts is not None:
        frames["discrimination"] = scoring.discrimination_table(cohorts, initial_auc)
    frames["backtest_tests"] = scoring.summary_tests(frames, cohorts, scale, looks_ahead)
    facts = {"label": label, "first_year": first_year, "last_year": last_year, "last_load_id": inputs.load_id}
    return Backtest(store_review(db, "backtest", frames, **facts), notes, frames)


def _counts(cohort: pd.DataFrame, rates: pd.DataFrame, scale: Scale) -> pd.DataFrame:
    """Obligors and defaults by rank: from the rating history, or failing that from imported rates with counts."""
    if len(cohort):
        return cohort.groupby("rank")["defaulted"].agg(obligors="size", defaults="sum").assign(source="ratings")
    rates = rates.assign(
        rank=scale.ranks(rates["rating"]), defaults=(rates["default_rate"] * rates["obligors"]).round()
    )
    rates = rates[rates["rank"].between(0, scale.default - 1)]
    return rates.groupby("rank")[["obligors", "defaults"]].sum().assign(source="default_rates")


def _forecast_pd(cohort: pd.DataFrame, matrices: dict[str, TransitionMatrix]) -> dict[str, np.ndarray]:
    if not matrices:
        return {"grade_pd": np.full(len(cohort), np.nan)}
    ttc = matrices["ttc"]
    return {"grade_pd": np.where(ttc.observed, ttc.probabilities[:, -1], np.nan)[cohort["rank"]]}


def _forecast(night: Night, label: str, progress: Progress) -> dict[str, pd.DataFrame]:
    """What was reported for the date. If nothing was, and there is a book or prices, it is run now."""
    inputs, db = night.inputs, night.inputs.db
    stored = find_runs(db, as_of=night.as_of, label=label)
    priced = (inputs.latest_price_date(night.as_of) or date.min) > years_before(night.as_of, 1)
    if not stored and (priced or inputs.latest_date("exposures", night.as_of)):
        run_night(night, label, progress, reuse=True)
        stored = find_runs(db, as_of=night.as_of, label=label)
    if not stored:
        return {}
    run = stored[0]
    if run.book_as_of not in (None, run.as_of):
        raise InputError(f"the runs labelled {label} hold a frozen book, which has no realised loss")
    names = ("portfolio_risk", "exposures", "revaluations", "obligor_distance")
    results = {name: read_result(db, name, run.run_id) for name in names}
    if run.pruned:
        results = compute(Night.of_run(inputs, run, night.settings)).results | {
            "portfolio_risk": results["portfolio_risk"]
        }
    return results | {"portfolio_risk": results["portfolio_risk"].assign(run_id=run.run_id)}


def _distances(results: dict[str, pd.DataFrame]) -> pd.DataFrame:
    rows = results.get("obligor_distance", pd.DataFrame(columns=["obligor_id", "model", "method", "dd", "cdd"]))
    rows = rows[(rows["model"] == "xtreme_s") & (rows["method"] == "historical")].set_index("obligor_id")
    dd, cdd = rows["dd"].astype(float), rows[["dd", "cdd"]].min(axis=1).astype(float)
    return pd.DataFrame({"dd": dd, "cdd": cdd, "dd_pd": ndtr(-dd), "cdd_pd": ndtr(-cdd)})


def _realised(results: dict[str, pd.DataFrame], history: RatingHistory, start: date, end: date) -> pd.DataFrame:
    """The loss of the book held at the start, at the forecast's own values. A withdrawn name keeps its last grade."""
    scale, exposures = history.scale, results["exposures"]
    ranks = np.where(history.outcomes(start, end) == scale.default, scale.default, history.last_grades(end))
    grades = pd.Series(np.array([*scale.grades, None])[ranks], history.obligors).reindex(exposures["obligor_id"])
    values = (
        results["revaluations"]
        .astype({"exposure_id": "str", "end_grade": "str"})
        .set_index(["exposure_id", "end_grade"])["value"]
    )
    ended = np.where(grades.isna(), exposures["grade"], grades)
    before, after = (
        values.reindex(pd.MultiIndex.from_arrays([exposures["exposure_id"], g])).to_numpy()
        for g in (exposures["grade"], ended)
    )
    if np.isnan(after).any():
        raise InputError(
            f"the run of {start} has no value for a grade that was reached: it lacked that spread, or had another scale"
        )
    risk, loss = results["portfolio_risk"].query("method == 'copula'"), float((before - after).sum())
    # The simulation sums in single precision, and a loss equal to VaR is no breach.
    return risk.assign(
        as_of=start, horizon=end, realised_loss=loss, breach=(loss > risk["var"] + 1e-6 * abs(loss)).astype(int)
    )
