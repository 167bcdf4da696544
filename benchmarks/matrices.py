"""Matrix estimates from synthetic rating events, against PyPI's transitionMatrix if it is installed.

python benchmarks/matrices.py
"""

import contextlib
import io
from importlib.util import find_spec

import numpy as np
import pandas as pd
from timing import best_seconds, in_fresh_process, verdict

from xtreme.ratings import LETTER_SCALE, RatingHistory, estimate_matrix

YEARS = 10


def events(count: int) -> pd.DataFrame:
    """Ten actions an obligor over ten years, the first at the very start."""
    random, shape = np.random.default_rng(0), (count // 10, 10)
    days = np.sort(random.integers(1, 365 * YEARS, shape, dtype=np.int32), axis=1) * (np.arange(10) > 0) + np.arange(10)
    rank = np.clip(random.integers(0, 7, (shape[0], 1)) + random.integers(-1, 2, shape).cumsum(axis=1), 0, 7)
    rank[:, 0] = np.minimum(rank[:, 0], 6)
    rank = np.where(np.maximum.accumulate(rank, axis=1) == 7, 7, rank).astype(np.int8)
    rating = pd.Categorical.from_codes(rank.ravel(), LETTER_SCALE.grades)
    dates = (np.datetime64("1999-12-31") + days.ravel()).astype("datetime64[s]")
    return pd.DataFrame({"obligor_id": np.arange(count) // 10, "date": dates, "rating": rating})


def ours(frame: pd.DataFrame, estimator: str) -> float:
    """From the raw events, for all ten years pooled."""
    return best_seconds(lambda: estimate_matrix(RatingHistory(frame), 2000, 2000 + YEARS - 1, estimator=estimator))


def peer(frame: pd.DataFrame, estimator: str) -> float:
    """Its fit alone, on events that are already in the form that it wants."""
    import transitionMatrix
    from transitionMatrix.estimators.aalen_johansen_estimator import AalenJohansenEstimator
    from transitionMatrix.estimators.cohort_estimator import CohortEstimator

    space = transitionMatrix.StateSpace([(str(rank), grade) for rank, grade in enumerate(LETTER_SCALE.grades)])
    data = pd.DataFrame({"ID": frame["obligor_id"], "State": frame["rating"].cat.codes.astype(int)})
    if estimator == "cohort":
        data.insert(1, "Time", np.arange(len(data)) % 10)
        fit = CohortEstimator(states=space, cohort_bounds=list(range(10)), ci={"method": "goodman", "alpha": 0.05}).fit
    else:
        data["Time"] = (frame["date"] - frame["date"].min()).dt.days / 365
        data["From"] = data.groupby("ID")["State"].shift().fillna(data["State"]).astype(int)
        data = data.rename(columns={"State": "To"}).sort_values(["Time", "ID"], ignore_index=True)[
            ["ID", "Time", "From", "To"]
        ]
        data.loc[len(data)] = data.iloc[-1] + [0, 1, 0, 0]  # it fails unless the last time has only one row
        data = data.astype({"ID": int, "From": int, "To": int})
        fit = AalenJohansenEstimator(states=space).fit
    with contextlib.redirect_stdout(io.StringIO()):
        return best_seconds(lambda: fit(data), 1)


def sized(count: int, estimator: str) -> float:
    return ours(events(count), estimator)


def main() -> None:
    frame = events(100_000)
    for estimator in ("cohort", "aalen_johansen"):
        seconds = ours(frame, estimator)
        print(f"{estimator}: {seconds * 1e3:.0f} ms for 100,000 events")
        if find_spec("transitionMatrix"):
            verdict(f"{estimator}: transitionMatrix / ours", peer(frame, estimator) / seconds, at_least=50)
        (tenth, _), (whole, gigabytes) = (in_fresh_process(sized, count, estimator) for count in (10**6, 10**7))
        verdict(f"{estimator}: ten million events ({whole:.1f} s) / one million", whole / tenth, at_most=12)
        verdict(f"{estimator}: ten million events, GB", gigabytes, at_most=2)


if __name__ == "__main__":
    main()
