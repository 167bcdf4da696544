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

FIRST_YEAR = 2000
YEARS = 10
ACTIONS = 10  # of each obligor
DEFAULT_RANK = len(LETTER_SCALE.grades) - 1


def events(count: int) -> pd.DataFrame:
    """Ten actions an obligor over ten years, the first at the very start."""
    random = np.random.default_rng(0)
    obligors = count // ACTIONS
    days = _draw_days(random, obligors)
    rank = _draw_ranks(random, obligors)
    rating = pd.Categorical.from_codes(rank.ravel(), LETTER_SCALE.grades)
    eve = np.datetime64(f"{FIRST_YEAR - 1}-12-31")
    dates = (eve + days.ravel()).astype("datetime64[s]")
    return pd.DataFrame({"obligor_id": np.arange(count) // ACTIONS, "date": dates, "rating": rating})


def _draw_days(random: np.random.Generator, obligors: int) -> np.ndarray:
    """Shape (obligors, actions): rising days from 0."""
    days = np.sort(random.integers(1, 365 * YEARS, (obligors, ACTIONS), dtype=np.int32), axis=1)
    days[:, 0] = 0
    return days + np.arange(ACTIONS)  # so that no two of an obligor's actions share a day


def _draw_ranks(random: np.random.Generator, obligors: int) -> np.ndarray:
    """Shape (obligors, actions): a walk of at most one grade a step, which starts alive and stays in default."""
    start = random.integers(0, DEFAULT_RANK, (obligors, 1))
    walk = random.integers(-1, 2, (obligors, ACTIONS)).cumsum(axis=1)
    rank = np.clip(start + walk, 0, DEFAULT_RANK)
    rank[:, 0] = np.minimum(rank[:, 0], DEFAULT_RANK - 1)
    has_defaulted = np.maximum.accumulate(rank, axis=1) == DEFAULT_RANK
    rank[has_defaulted] = DEFAULT_RANK
    return rank.astype(np.int8)


def our_seconds(frame: pd.DataFrame, estimator: str) -> float:
    """From the raw events, for all ten years pooled."""
    last_year = FIRST_YEAR + YEARS - 1
    return best_seconds(lambda: estimate_matrix(RatingHistory(frame), FIRST_YEAR, last_year, estimator=estimator))


def peer_seconds(frame: pd.DataFrame, estimator: str) -> float:
    """transitionMatrix's fit alone, on events that are already in the form that it wants."""
    import transitionMatrix
    from transitionMatrix.estimators.aalen_johansen_estimator import AalenJohansenEstimator
    from transitionMatrix.estimators.cohort_estimator import CohortEstimator

    states = transitionMatrix.StateSpace([(str(rank), grade) for rank, grade in enumerate(LETTER_SCALE.grades)])
    if estimator == "cohort":
        data = _as_cohorts(frame)
        intervals = {"method": "goodman", "alpha": 0.05}
        peer = CohortEstimator(states=states, cohort_bounds=list(range(ACTIONS)), ci=intervals)
    else:
        data = _as_moves(frame)
        peer = AalenJohansenEstimator(states=states)
    with contextlib.redirect_stdout(io.StringIO()):
        return best_seconds(lambda: peer.fit(data), repeats=1)


def _as_cohorts(frame: pd.DataFrame) -> pd.DataFrame:
    """Each obligor's n-th action is its state at time n."""
    state = frame["rating"].cat.codes.astype(int)
    return pd.DataFrame({"ID": frame["obligor_id"], "Time": np.arange(len(frame)) % ACTIONS, "State": state})


def _as_moves(frame: pd.DataFrame) -> pd.DataFrame:
    """Moves in order of time, in years. An obligor's first is from its grade to the same grade."""
    state = frame["rating"].cat.codes.astype(int)
    previous = state.groupby(frame["obligor_id"]).shift().fillna(state).astype(int)
    years = (frame["date"] - frame["date"].min()).dt.days / 365
    moves = pd.DataFrame({"ID": frame["obligor_id"], "Time": years, "From": previous, "To": state})
    moves = moves.sort_values(["Time", "ID"], ignore_index=True)
    # The peer fails unless the last time has only one row, so the last row is repeated a year later.
    last = moves.tail(1)
    return pd.concat([moves, last.assign(Time=last["Time"] + 1)], ignore_index=True)


def seconds_at_size(count: int, estimator: str) -> float:
    """Our time for this many events, which are made here so that a fresh process need not be sent them."""
    return our_seconds(events(count), estimator)


def main() -> None:
    """Print each estimator's time, and how it grows with the events."""
    frame = events(100_000)
    for estimator in ("cohort", "aalen_johansen"):
        seconds = our_seconds(frame, estimator)
        print(f"{estimator}: {seconds * 1e3:.0f} ms for 100,000 events")
        if find_spec("transitionMatrix"):
            verdict(f"{estimator}: transitionMatrix / ours", peer_seconds(frame, estimator) / seconds, at_least=50)
        small_seconds, _ = in_fresh_process(seconds_at_size, 1_000_000, estimator)
        large_seconds, gigabytes = in_fresh_process(seconds_at_size, 10_000_000, estimator)
        growth = large_seconds / small_seconds
        verdict(f"{estimator}: ten million events ({large_seconds:.1f} s) / one million", growth, at_most=12)
        verdict(f"{estimator}: ten million events, GB", gigabytes, at_most=2)


if __name__ == "__main__":
    main()
