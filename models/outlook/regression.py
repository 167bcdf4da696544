"""Least squares with an intercept, and the errors of its predictions."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats


@dataclass(frozen=True, eq=False)
class Regression:
    """y = intercept + slopes . x + error"""

    intercept: float
    slopes: Floats
    residual_sd: float
    r_squared: float
    left_out_error: float
    """The root mean square error of predicting each observation from all the others."""
    observations: int
    mean_x: Floats
    inverse_scatter: Floats
    """(X'X)^-1 of the centred variables."""

    def predict(self, x: Floats) -> Floats:
        """For each row of ``x``."""
        return self.intercept + x @ self.slopes

    def prediction_se(self, x: Floats) -> Floats:
        """s sqrt(1 + leverage): the error of the fitted line and that of a new observation together."""
        return self.residual_sd * np.sqrt(1 + _leverage(x - self.mean_x, self.inverse_scatter, self.observations))


def can_be_fitted(x: Floats) -> bool:
    """Whether every variable moves, and none is a combination of the others."""
    if (np.ptp(x, axis=0) <= 1e-12 * abs(x).max(axis=0)).any():
        return False
    standardised = (x - x.mean(axis=0)) / x.std(axis=0)
    return bool(np.linalg.matrix_rank(standardised, tol=1e-6) == x.shape[1])


def least_squares(x: Floats, y: Floats) -> Regression:
    """``x`` has a row for each observation, and at least two rows more than columns."""
    observations, variables = x.shape
    centred = x - x.mean(axis=0)
    inverse_scatter = np.linalg.inv(centred.T @ centred)
    slopes = inverse_scatter @ centred.T @ y
    residuals = y - y.mean() - centred @ slopes
    with np.errstate(divide="ignore", invalid="ignore"):  # an observation may decide a slope alone, or y be constant
        left_out = residuals / (1 - _leverage(centred, inverse_scatter, observations))
        r_squared = 1 - residuals.var() / y.var()
    return Regression(
        intercept=float(y.mean() - x.mean(axis=0) @ slopes),
        slopes=slopes,
        residual_sd=float(np.sqrt(residuals @ residuals / (observations - variables - 1))),
        r_squared=float(r_squared),
        left_out_error=float(np.sqrt(np.mean(left_out**2))),
        observations=observations,
        mean_x=x.mean(axis=0),
        inverse_scatter=inverse_scatter,
    )


def _leverage(centred: Floats, inverse_scatter: Floats, observations: int) -> Floats:
    return 1 / observations + ((centred @ inverse_scatter) * centred).sum(axis=1)
