"""Sectors ranked by market risk and by credit risk, period by period (Powell and Allen 2009)."""

from itertools import combinations
from typing import NamedTuple

import pandas as pd

from ...headline import headline_distances
from ..validation.comparison import correlation

_MARKET_RISK = "equity_cvar"
_CREDIT_RISK = ("dd", "cdd", "pd", "cpd")
_HIGHER_IS_SAFER = ("dd", "cdd", "equity_ratio")


class _Ranking(NamedTuple):
    period: str
    measure: str


def sector_values(sector_distance: pd.DataFrame, firms: pd.DataFrame, fewest_firms: int) -> pd.DataFrame:
    """One row for each large enough sector and each measure: sector, obligors, measure and value.

    Credit risk is Xtreme-S's, weighted by default point. ``firms`` has a row for each fitted firm, with sector,
    equity_cvar, total_liabilities and total_assets.
    """
    sectors = headline_distances(sector_distance).query("weighting == 'default_point'").set_index("sector")
    reported = firms.query("total_assets > 0 and total_liabilities >= 0")
    totals = reported.groupby("sector")[["total_liabilities", "total_assets"]].sum()
    sectors["equity_ratio"] = 1 - totals["total_liabilities"] / totals["total_assets"]
    sectors[_MARKET_RISK] = firms.groupby("sector")[_MARKET_RISK].mean()
    large = sectors[sectors["obligors"] >= fewest_firms].reset_index()
    measures = [_MARKET_RISK, *_CREDIT_RISK, "equity_ratio"]
    return large.melt(["sector", "obligors"], measures, var_name="measure").dropna()


def rank_sectors(values: pd.DataFrame) -> pd.DataFrame:
    """To the columns period, sector, measure and value, add risk_rank, from 1 for the safest, and movement.

    Movement is the first period's rank less this one's, so a negative one is for the worse.
    """
    ranks = _risk(values).groupby([values["period"], values["measure"]]).rank(method="min").astype(int)
    ranked = values.assign(risk_rank=ranks)
    in_first_period = ranked["period"] == ranked["period"].iloc[0]
    first_ranks = ranked[in_first_period].set_index(["sector", "measure"])["risk_rank"]
    first_rank = first_ranks.reindex(pd.MultiIndex.from_frame(ranked[["sector", "measure"]])).to_numpy()
    return ranked.assign(movement=(first_rank - ranks).where(~in_first_period))


def rank_tests(values: pd.DataFrame) -> pd.DataFrame:
    """Spearman's rho and its test: market against credit risk within each period, and each measure across periods."""
    periods = list(values["period"].unique())
    pairs = []
    for period in periods:
        pairs += [(_Ranking(period, _MARKET_RISK), _Ranking(period, measure)) for measure in _CREDIT_RISK]
    for one, other in combinations(periods, 2):
        pairs += [(_Ranking(one, measure), _Ranking(other, measure)) for measure in (_MARKET_RISK, *_CREDIT_RISK)]

    risk = values.assign(risk=_risk(values)).pivot(index="sector", columns=["period", "measure"], values="risk")
    rows = []
    for first, second in pairs:
        ranks = risk[[first, second]].dropna().rank()
        found = correlation(ranks[first], ranks[second])
        rows.append(
            {
                "period": first.period,
                "measure": first.measure,
                "other_period": second.period,
                "other_measure": second.measure,
                "rho": found.r,
                "p_value": found.p_value,
                "n": found.n,
                "stars": found.stars,
            }
        )
    return pd.DataFrame(rows)


def _risk(values: pd.DataFrame) -> pd.Series:
    """Each value, signed so that higher is riskier."""
    return values["value"].mask(values["measure"].isin(_HIGHER_IS_SAFER), -values["value"])
