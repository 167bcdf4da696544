"""Correlation matrices: checking, repairing and factoring them, and the bivariate normal distribution."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, owens_t

from ...errors import InputError
from ..arrays import Floats

_ROUNDING = 1e-9


def _symmetric(matrix: ArrayLike) -> Floats:
    given = np.asarray(matrix, dtype=np.float64)
    if given.ndim != 2 or given.shape[0] != given.shape[1] or not np.isfinite(given).all():
        raise InputError("a correlation matrix must be square, and hold finite numbers")
    for row, column in np.argwhere(abs(given - given.T) > _ROUNDING)[:1]:
        raise InputError(f"the correlation matrix is not symmetric at row {row + 1}, column {column + 1}")
    if (abs(np.diag(given) - 1) > _ROUNDING).any() or (abs(given) > 1 + _ROUNDING).any():
        raise InputError("a correlation matrix has 1 on its diagonal, and numbers from -1 to 1 elsewhere")
    return given


def check_correlation(matrix: ArrayLike) -> None:
    """Refuse a matrix that no random variables can have."""
    smallest = np.linalg.eigvalsh(_symmetric(matrix))[0]
    if smallest < -_ROUNDING:
        raise InputError(
            f"the correlation matrix is not positive semi-definite: its smallest eigenvalue is {smallest:.6g}. "
            "Correct it, or have it repaired (--repair, or nearest_correlation in Python)"
        )


def nearest_correlation(matrix: ArrayLike) -> Floats:
    """The valid correlation matrix nearest in Frobenius norm, by Higham's alternating projections."""
    current = _symmetric(matrix)
    if np.linalg.eigvalsh(current)[0] >= -_ROUNDING / 10:
        return current
    correction = np.zeros_like(current)
    for _ in range(1000):
        start = current - correction
        values, vectors = np.linalg.eigh(start)
        valid = (vectors * np.maximum(values, 0)) @ vectors.T
        correction, current = valid - start, valid.copy()
        np.fill_diagonal(current, 1.0)
        if abs(np.diag(valid) - 1).max() < 1e-11:
            break
    scale = np.sqrt(np.diag(valid))
    return np.clip((valid + valid.T) / 2 / np.outer(scale, scale), -1, 1)


def correlation_root(matrix: Floats) -> Floats:
    """The symmetric square root. It exists for singular matrices, and unlike eigenvectors it is unique."""
    values, vectors = np.linalg.eigh(matrix)
    root = np.einsum("ik,k,jk->ij", vectors, np.sqrt(np.where(values > _ROUNDING, values, 0.0)), vectors)
    return root / np.linalg.norm(root, axis=1, keepdims=True)


def bivariate_normal_cdf(first: ArrayLike, second: ArrayLike, correlation: ArrayLike) -> Floats:
    """P(X < first, Y < second), by Owen's T function. Limits may be infinite, and the correlation 1 or -1."""
    h, k = (np.clip(np.asarray(limit, dtype=np.float64), -40, 40) for limit in (first, second))
    h, k = np.where(h == 0, 1e-150, h), np.where(k == 0, 1e-150, k)
    rho = np.clip(np.asarray(correlation, dtype=np.float64), -1, 1)
    root = np.sqrt(np.maximum(1 - rho**2, 1e-30))
    inside = (ndtr(h) + ndtr(k)) / 2 - owens_t(h, (k / h - rho) / root) - owens_t(k, (h / k - rho) / root)
    lowest, highest = np.maximum(ndtr(h) - ndtr(-k), 0), ndtr(np.minimum(h, k))
    joint = np.minimum(np.maximum(inside - (h * k < 0) / 2, lowest), highest)
    return np.where(rho == 1, highest, np.where(rho == -1, lowest, joint))
