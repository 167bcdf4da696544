"""Merton's model: equity is a one-year call on the firm's assets, struck at its default point.

    E = V N(d1) - F exp(-r) N(d2)        d1 = (ln(V / F) + r) / sigma + sigma / 2        d2 = d1 - sigma

E is the market value of equity, V that of the assets, sigma their yearly volatility, F the default point, and r the
risk-free rate. V and sigma cannot be observed, and are fitted here.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...arguments import as_list, as_number, check_paired, check_same_labels, index_of
from ...errors import InputError
from ..arrays import Floats
from ..cluster import blocks, mapper
from . import kernels
from .kernels import TRADING_DAYS
from .panels import panel_of_levels, refuse_firms

Estimator = Literal["kmv", "duan", "two_equation"]
Drift = Literal["mean", "risk_free", "zero"]
_ESTIMATORS = {"kmv": kernels.KMV, "duan": kernels.DUAN, "two_equation": kernels.TWO_EQUATION}
_FIRMS_PER_BLOCK = 32


@dataclass(frozen=True, eq=False)
class MertonFit:
    """The assets that each firm's equity implies. Where ``converged`` is false the fitted values are NaN."""

    default_point: Floats
    """F, in money."""
    asset_value: Floats
    """V on the firm's last day, in money."""
    asset_volatility: Floats
    """sigma, a year."""
    returns: Floats
    """Daily log returns of the assets, shape (firms, days). NaN on a firm's first day and on the days it lacks."""
    rate: float
    """r, a year, continuously compounded."""
    labels: pd.Index | None = field(default=None, repr=False)
    """The firms', if they came in a DataFrame. Later steps refuse arguments that are labelled otherwise."""

    @property
    def converged(self) -> np.ndarray:
        """Whether each firm has a fit."""
        return np.isfinite(self.asset_volatility)

    @property
    def mean_return(self) -> Floats:
        """Each firm's mean log return of assets, a day."""
        days = np.isfinite(self.returns).sum(axis=1)
        return np.nansum(self.returns, axis=1) / np.where(self.converged, days, np.nan)

    def select(self, firms: np.ndarray) -> Self:
        """The fit of some of the firms, by mask or position."""
        return type(self)(
            self.default_point[firms],
            self.asset_value[firms],
            self.asset_volatility[firms],
            self.returns[firms],
            self.rate,
            None if self.labels is None else self.labels[firms],
        )

    def cushion(self, drift: Drift = "mean") -> Floats:
        """ln(V / F) + mu - sigma^2 / 2: the numerator of DD in equation 1 of Allen, Powell and Singh (2016).

        ``drift`` chooses mu: the assets' mean return a year as in the paper, the risk-free rate, or zero.
        """
        drifts = {"mean": TRADING_DAYS * self.mean_return, "risk_free": self.rate, "zero": 0.0}
        if drift not in drifts:
            raise InputError(f"drift is {drift!r}; it must be one of {', '.join(drifts)}")
        return np.log(self.asset_value / self.default_point) + drifts[drift] - self.asset_volatility**2 / 2


class Benchmark(NamedTuple):
    """All that Xtreme-Q takes from a long ``MertonFit``, whose returns are too many to keep. NaN where it failed."""

    asset_volatility: Floats
    """sigma_b, a year."""
    mean_return: Floats
    """A day."""

    @property
    def converged(self) -> np.ndarray:
        """Whether each firm has a fit."""
        return np.isfinite(self.asset_volatility)

    def select(self, firms: np.ndarray) -> "Benchmark":
        """That of some of the firms, by mask or position."""
        return Benchmark(self.asset_volatility[firms], self.mean_return[firms])


class MertonSolution(NamedTuple):
    """Each firm's assets on one day."""

    asset_value: Floats
    """V, in money."""
    asset_volatility: Floats
    """sigma, a year."""


class DefaultPoint(NamedTuple):
    """Each firm's default point, and how it was found."""

    amount: Floats
    """F, in money. NaN where no rule applies."""
    rule: np.ndarray
    """The name of the rule that gave it, or an empty string."""


def fit_merton(
    equity: ArrayLike,
    default_point: ArrayLike,
    rate: float,
    *,
    estimator: Estimator = "kmv",
    threads: int | None = None,
    cluster: str | None = None,
) -> MertonFit:
    """Fit asset values to daily market values of equity, shape (firms, days) or (days,), with NaN on missing days.

    A DataFrame has a row for each day, and the fit's firms are in the order of its columns.
    ``rate`` is the one-year risk-free rate, continuously compounded. The estimators of sigma are:

    - ``kmv``: iterate until the asset values have the volatility that priced them, as in Powell and Allen (2009);
    - ``duan``: maximise Duan's likelihood of the equity values;
    - ``two_equation``: solve the equations of ``solve_merton`` on the last day alone.

    The bits are the same on any number of ``threads``, and on the Dask scheduler whose address is ``cluster``.
    """
    given = panel_of_levels("equity", equity)
    equities = np.ascontiguousarray(given.values)
    points = as_list("default_point", default_point, of="firm").copy()
    firms = len(equities)
    if estimator not in _ESTIMATORS:
        raise InputError(f"estimator is {estimator!r}; it must be one of {', '.join(_ESTIMATORS)}")
    if points.shape != (firms,):
        raise InputError(f"equity has shape {equities.shape} and default_point {points.shape}; give one row a firm")
    check_same_labels(equity=given.firms, default_point=index_of(default_point))
    _check_debt_and_rate(points, rate)

    asset_value, asset_volatility, returns = np.empty(firms), np.empty(firms), np.empty(equities.shape)
    every_block = blocks(firms, _FIRMS_PER_BLOCK)
    pieces = ((equities[block], points[block]) for block in every_block)
    with mapper(threads, cluster) as run:
        for block, fitted in zip(every_block, run(_fit_block, (float(rate), estimator), pieces), strict=True):
            asset_value[block], asset_volatility[block], returns[block] = fitted
    return MertonFit(points, asset_value, asset_volatility, returns, float(rate), given.firms)


def _fit_block(method: tuple[float, Estimator], firms: tuple[Floats, Floats]) -> tuple[Floats, Floats, Floats]:
    """Each firm's V, its sigma and its assets' returns."""
    rate, estimator = method
    equity, default_point = firms
    asset_value = np.full(len(equity), np.nan)
    asset_volatility = np.full(len(equity), np.nan)
    returns = np.full(equity.shape, np.nan)
    kernels.fit_firms(equity, default_point, rate, _ESTIMATORS[estimator], asset_volatility, asset_value, returns)
    return asset_value, asset_volatility, returns


def solve_merton(
    equity: ArrayLike, equity_volatility: ArrayLike, default_point: ArrayLike, rate: float
) -> MertonSolution:
    """Each firm's V and sigma from one day's equity E and its yearly volatility sigma_E.

    They solve Merton's two equations: E = V N(d1) - F exp(-r) N(d2), and sigma_E x E = N(d1) x sigma x V.
    """
    check_paired(equity=equity, equity_volatility=equity_volatility, default_point=default_point)
    equities, volatilities, points = np.broadcast_arrays(
        as_list("equity", equity, of="firm"),
        as_list("equity_volatility", equity_volatility, of="firm"),
        as_list("default_point", default_point, of="firm"),
    )
    if not len(equities):
        raise InputError("there is no firm to solve for")
    usable = (equities > 0) & (volatilities > 0) & np.isfinite(equities + volatilities)
    refuse_firms(~usable, "equity and volatility must be positive")
    _check_debt_and_rate(points, rate)
    solved = np.array(
        [
            kernels.solve_two_equations(scaled_equity, volatility, float(rate))
            for scaled_equity, volatility in zip(equities / points, volatilities, strict=True)
        ]
    )
    refuse_firms(~np.isfinite(solved).all(axis=1), "the two equations have no solution that could be found")
    log_asset, asset_volatility = solved.T
    return MertonSolution(np.exp(log_asset) * points, asset_volatility)


def kmv_default_point(
    current_liabilities: Floats, long_term_debt: Floats, total_liabilities: Floats, bank_share: float = 0.75
) -> DefaultPoint:
    """KMV's default point, F = current liabilities + long-term debt / 2. NaN marks a missing figure.

    The fallbacks are this product's own. Without long-term debt it takes half of the other liabilities. Without current
    liabilities, as for a bank, it takes ``bank_share`` of all liabilities.
    """
    other_liabilities = np.maximum(total_liabilities - current_liabilities, 0)
    point_by_rule = {  # the first that applies is taken
        "long_term_debt": current_liabilities + long_term_debt / 2,
        "other_liabilities": current_liabilities + other_liabilities / 2,
        "total_liabilities": bank_share * total_liabilities,
    }
    applies = [np.isfinite(point) for point in point_by_rule.values()]
    return DefaultPoint(
        amount=np.select(applies, list(point_by_rule.values()), np.nan),
        rule=np.select(applies, list(point_by_rule.keys()), ""),
    )


def _check_debt_and_rate(default_point: Floats, rate: float) -> None:
    usable = (default_point > 0) & np.isfinite(default_point)
    refuse_firms(~usable, "the default point must be positive")
    if not -1 < as_number("rate", rate) < 10:
        raise InputError(f"rate is {rate}; it must be a fraction a year, such as 0.03")
