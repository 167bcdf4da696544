"""Merton's model: equity is a one-year call on the firm's assets, struck at its default point."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import Floats
from ..compiled import in_blocks
from . import kernels
from .kernels import TRADING_DAYS

Estimator = Literal["kmv", "duan", "two_equation"]
Drift = Literal["mean", "risk_free", "zero"]
_ESTIMATORS = {"kmv": kernels.KMV, "duan": kernels.DUAN, "two_equation": kernels.TWO_EQUATION}


@dataclass(frozen=True, eq=False)
class MertonFit:
    """One entry for each firm. Where ``converged`` is false the fitted values are NaN."""

    default_point: Floats
    asset_value: Floats
    """On the firm's last day."""
    asset_volatility: Floats
    """A year."""
    returns: Floats
    """Daily log returns of the assets, shape (firms, days). NaN on a firm's first day and on the days it lacks."""
    rate: float

    @property
    def converged(self) -> np.ndarray:
        return np.isfinite(self.asset_volatility)

    @property
    def mean_return(self) -> Floats:
        """A day."""
        return np.nansum(self.returns, axis=1) / np.where(self.converged, np.isfinite(self.returns).sum(axis=1), np.nan)

    def select(self, firms: np.ndarray) -> Self:
        """The fit of some of the firms, by mask or position."""
        return type(self)(
            self.default_point[firms],
            self.asset_value[firms],
            self.asset_volatility[firms],
            self.returns[firms],
            self.rate,
        )

    def cushion(self, drift: Drift = "mean") -> Floats:
        """DD's numerator: ln(V / F) + mu - sigma^2 / 2."""
        drifts = {"mean": TRADING_DAYS * self.mean_return, "risk_free": self.rate, "zero": 0.0}
        if drift not in drifts:
            raise InputError(f"drift is {drift!r}; it must be one of {', '.join(drifts)}")
        return np.log(self.asset_value / self.default_point) + drifts[drift] - self.asset_volatility**2 / 2


def fit_merton(
    equity: ArrayLike,
    default_point: ArrayLike,
    rate: float,
    *,
    estimator: Estimator = "kmv",
    threads: int | None = None,
) -> MertonFit:
    """Fit asset values to daily market values of equity, shape (firms, days) or (days,), with NaN on missing days.

    ``rate`` is the one-year risk-free rate, continuously compounded. ``kmv`` iterates until the asset values have the
    volatility that priced them; ``duan`` maximises the likelihood; ``two_equation`` solves on the last day alone.
    """
    values = np.ascontiguousarray(np.atleast_2d(np.asarray(equity, dtype=np.float64)))
    points = np.atleast_1d(np.array(default_point, dtype=np.float64))
    if estimator not in _ESTIMATORS:
        raise InputError(f"estimator is {estimator!r}; it must be one of {', '.join(_ESTIMATORS)}")
    if values.ndim != 2 or points.shape != (len(values),):
        raise InputError(f"equity has shape {values.shape} and default_point {points.shape}; give one row a firm")
    _refuse(((values <= 0) | np.isinf(values)).any(axis=1), "equity must be positive, or NaN on a missing day")
    _check_terms(points, rate)
    sigma, value, returns = np.full(len(values), np.nan), np.full(len(values), np.nan), np.full(values.shape, np.nan)

    def fit(start: int, stop: int) -> None:
        part = slice(start, stop)
        kernels.fit_firms(
            values[part], points[part], float(rate), _ESTIMATORS[estimator], sigma[part], value[part], returns[part]
        )

    in_blocks(fit, len(values), 32, threads)
    return MertonFit(points, value, sigma, returns, float(rate))


def solve_merton(
    equity: ArrayLike, equity_volatility: ArrayLike, default_point: ArrayLike, rate: float
) -> tuple[Floats, Floats]:
    """Asset value and asset volatility from one day's equity and its yearly volatility: the two-equation solve."""
    value, volatility, point = np.broadcast_arrays(
        *(np.atleast_1d(np.asarray(given, dtype=np.float64)) for given in (equity, equity_volatility, default_point))
    )
    _refuse(
        ~((value > 0) & (volatility > 0) & np.isfinite(value + volatility)), "equity and volatility must be positive"
    )
    _check_terms(point, rate)
    solved = np.array(
        [kernels.solve_two_equations(*firm, float(rate)) for firm in zip(value / point, volatility, strict=True)]
    )
    _refuse(~np.isfinite(solved).all(axis=1), "the two equations have no solution that could be found")
    return np.exp(solved[:, 0]) * point, solved[:, 1]


def kmv_default_point(
    current_liabilities: Floats, long_term_debt: Floats, total_liabilities: Floats, bank_share: float = 0.75
) -> tuple[Floats, np.ndarray]:
    """F, and the name of the rule that gave it. NaN marks a missing figure, and F where no rule applies."""
    rules = {
        "long_term_debt": current_liabilities + long_term_debt / 2,
        "other_liabilities": current_liabilities + np.maximum(total_liabilities - current_liabilities, 0) / 2,
        "total_liabilities": bank_share * total_liabilities,
    }
    applies = [np.isfinite(point) for point in rules.values()]
    return np.select(applies, list(rules.values()), np.nan), np.select(applies, list(rules), "")


def _check_terms(default_point: Floats, rate: float) -> None:
    _refuse(~((default_point > 0) & np.isfinite(default_point)), "the default point must be positive")
    if not -1 < rate < 10:
        raise InputError(f"rate is {rate}; it must be a fraction a year, such as 0.03")


def _refuse(wrong: np.ndarray | np.bool_, rule: str) -> None:
    if wrong.any():
        raise InputError(f"firm at position {np.argmax(wrong)}: {rule}")
