"""The three bases' forecasts of the credit cycle against what came, and the early warning against the downgrades."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...ratings import TransitionMatrix
from ...ratings.cycle import net_rates
from ..outlook.warning import percentile_in_grade
from ..validation import discrimination
from .cohorts import without_withdrawn
from .summary import SummaryTest, untested

_LEAST_PD = 1e-4
"""In the likelihood. Without it, one default in a grade whose PD is 0 would outweigh every other year."""
_PER_OBLIGORS = 1000


def log_likelihood(forecast: TransitionMatrix, long_run: TransitionMatrix, default_rates: pd.DataFrame) -> float:
    """For each 1,000 obligors: the mean of rate ln PD + (1 - rate) ln(1 - PD), with the weights of ``fitted_shift``.

    ``long_run`` says which grades have a PD, and what share of each is withdrawn. NaN if none has.
    """
    rank = long_run.scale.ranks(default_rates["rating"])
    usable = (rank >= 0) & (rank < long_run.scale.default) & long_run.observed[rank]
    rate, weight = net_rates(long_run, default_rates[usable], rank[usable])
    if not weight.any():
        return np.nan
    chance = forecast.probabilities[rank[usable], -1].clip(_LEAST_PD, 1 - _LEAST_PD)
    return _PER_OBLIGORS * float(np.average(rate * np.log(chance) + (1 - rate) * np.log1p(-chance), weights=weight))


def cycle_tests(cycle_backtest: pd.DataFrame) -> Iterator[SummaryTest]:
    """For each basis, over the years in which every basis has one: the shift's RMSE, and the mean log-likelihood."""
    errors = cycle_backtest.assign(error=cycle_backtest["shift"] - cycle_backtest["realised_shift"])
    for basis, error in _in_common_years(errors, "error").items():
        yield untested("shift_rmse", basis, np.sqrt((error**2).mean()), len(error), year=np.nan)
    for basis, likelihood in _in_common_years(cycle_backtest, "log_likelihood").items():
        yield untested("log_likelihood", basis, likelihood.mean(), len(likelihood), year=np.nan)


def _in_common_years(rows: pd.DataFrame, column: str) -> dict[str, pd.Series]:
    table = rows.pivot(index="year", columns="basis", values=column).dropna(how="all", axis=1).dropna()
    return dict(table.items()) if len(table) else {}


def downgrade_table(cohorts: pd.DataFrame) -> pd.DataFrame:
    """The AUC of three scores for a downgrade within the year, among the priced firms: by year, and pooled.

    ``cohorts`` has each year's rows of ``with_scores``, with the columns year and downgraded. DD is pooled by its rank
    within its year, so that no score gains from knowing which years were bad.
    """
    priced = cohorts.dropna(subset="dd")
    if priced.empty:
        return pd.DataFrame()
    year_and_grade = priced.groupby(["year", "rank"]).ngroup()
    scored = priced.assign(
        dd_in_grade=-percentile_in_grade(priced["dd"], year_and_grade),
        dd=-percentile_in_grade(priced["dd"], priced["year"]),
        grade=priced["rank"],
    )
    followed = without_withdrawn(scored)
    samples = [*followed.groupby("year"), (np.nan, followed)]
    return pd.DataFrame(
        [
            {"year": year, "score": score, **_auc(firms[score], firms["downgraded"])}
            for year, firms in samples
            for score in ("dd_in_grade", "dd", "grade")
        ]
    )


def _auc(risk: pd.Series, downgraded: pd.Series) -> dict[str, Any]:
    counts = {"obligors": len(downgraded), "downgrades": downgraded.sum()}
    if downgraded.all() or not downgraded.any():
        return counts | {"auc": np.nan, "auc_se": np.nan}
    found = discrimination(risk, downgraded)
    return counts | {"auc": found.auc, "auc_se": np.sqrt(found.variance)}
