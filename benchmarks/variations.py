"""The benchmark portfolio, and variations of it that are ever more like a bank's book. All are synthetic."""

from dataclasses import replace

import numpy as np
import pandas as pd
from timing import DATA

from xtreme.models.portfolio import Portfolio
from xtreme.models.transition.timing import with_default_times
from xtreme.models.valuation.runoff import Runoff
from xtreme.seeds.published import GRADES, MATRIX

BOOK_FILE = DATA / "benchmark_portfolio.csv"
LOADING = 0.45
FACTOR_CORRELATION = 0.5
# What a unit of face is worth at the horizon, in each of GRADES.
_HORIZON_VALUES = np.array([1.02, 1.02, 1.01, 1.0, 0.95, 0.9, 0.78])
_LGD_SD = 0.25
_EXPOSURES_A_NAME = 3
_GROUP_SIZE = 4
_SHARE_IN_GROUPS = 0.2


def default_book(frame: pd.DataFrame, recovery_correlation: float = 0.0) -> Portfolio:
    """The book in default mode, with one factor for each sector."""
    return Portfolio.from_frame(
        frame, loading=LOADING, factor_correlation=FACTOR_CORRELATION, recovery_correlation=recovery_correlation
    )


def random_recovery_book(frame: pd.DataFrame, recovery_correlation: float = 0.0) -> Portfolio:
    """The same with a beta-distributed lgd."""
    return default_book(frame.assign(lgd_sd=_LGD_SD), recovery_correlation)


def own_terms_book(frame: pd.DataFrame) -> Portfolio:
    """The book in default mode, with no two obligors sharing a PD, a loading, an lgd or an lgd_sd."""
    random = np.random.default_rng(0)
    lgd, lgd_sd = _own_lgds(random, len(frame))
    own_pd = frame["pd"] * random.uniform(0.5, 1.5, len(frame))
    return default_book(frame.assign(pd=own_pd, loading=random.uniform(0.3, 0.6, len(frame)), lgd=lgd, lgd_sd=lgd_sd))


def bank_book(frame: pd.DataFrame) -> Portfolio:
    """Those obligors in migration mode, each with three amortising exposures, and a fifth of them in groups."""
    random = np.random.default_rng(1)
    names = own_terms_book(frame)
    rank = frame["rating"].map(GRADES.index).to_numpy()
    moves = np.array(list(MATRIX.values()))[rank, :-1]
    own_pd = names.probabilities[names.class_index, -1:]

    leader = np.arange(names.obligors)
    grouped = int(_SHARE_IN_GROUPS * names.obligors)
    leader[:grouped] -= leader[:grouped] % _GROUP_SIZE

    obligor = np.repeat(np.arange(names.obligors), _EXPOSURES_A_NAME)
    amount = names.amount[obligor] * random.dirichlet(np.ones(_EXPOSURES_A_NAME), names.obligors).ravel()
    lgd, lgd_sd = _own_lgds(random, len(obligor))
    from_grade = _HORIZON_VALUES[rank[obligor], None] - _HORIZON_VALUES
    book = replace(
        names,
        probabilities=np.hstack([moves / moves.sum(axis=1, keepdims=True) * (1 - own_pd), own_pd]),
        class_index=np.arange(names.obligors),
        loading=names.loading[leader],
        factor_index=names.factor_index[leader],
        leader=leader,
        obligor_index=obligor,
        losses=amount[:, None] * np.column_stack([from_grade, lgd]),
        amount=amount,
        lgd=lgd,
        lgd_sd=lgd_sd,
        exposure_ids=None,
    )
    return with_default_times(book, _quarterly_instalments(random, len(obligor)))


def _own_lgds(random: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray]:
    lgd = random.uniform(0.1, 0.8, count)
    return lgd, np.sqrt(lgd * (1 - lgd)) * random.uniform(0.2, 0.6, count)


def _quarterly_instalments(random: np.random.Generator, loans: int) -> Runoff:
    """Equal ones over two to ten years, from a day of each loan's own."""
    loan = np.repeat(np.arange(loans), 4)
    years = (random.integers(1, 90, loans)[:, None] / 360 + np.arange(4) / 4).ravel()
    return Runoff(loan, years, share=1 / random.integers(8, 41, loans)[loan])
