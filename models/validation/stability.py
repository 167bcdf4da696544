"""The ECB's tests of migration and concentration, and a realised matrix against its forecast.

Counts have a row for each of the K grades above default, the same K columns, and any more for default and exits.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, ndtr

from ...errors import InputError
from ..arrays import Floats, checked
from .verdict import Verdict


def _counts(counts: ArrayLike) -> Floats:
    table = checked("counts", counts)
    if table.ndim != 2 or table.shape[1] < len(table):
        raise InputError(f"counts has shape {table.shape}; it needs a row and a column for each grade")
    return table


def migration_bandwidth(counts: ArrayLike) -> tuple[float, float]:
    """Upper (downgrades) and lower: how far obligors moved, over how far they could have.

    NaN if none moved that way.
    """
    table = _counts(counts)
    start, end = np.indices((len(table), len(table)))
    moves, furthest = table[:, : len(table)], np.maximum(len(table) - 1 - start, start)
    upper, lower = (
        float((abs(start - end) * moves)[side].sum() / (furthest * moves)[side].sum()) if moves[side].any() else np.nan
        for side in (end > start, end < start)
    )
    return upper, lower


def migration_z(counts: ArrayLike) -> tuple[Floats, Floats]:
    """z and p for each cell against its neighbour nearer the diagonal, which should be the fuller. NaN if undefined."""
    table = _counts(counts)
    start, end = np.indices((len(table), len(table)))
    n = np.maximum(table.sum(axis=1, keepdims=True), 1e-300)
    p = table[:, : len(table)] / n
    q = p[start, end + np.sign(start - end)]
    variance = (p * (1 - p) + q * (1 - q) + 2 * p * q) / n
    z = (q - p) / np.sqrt(np.where((variance > 0) & (start != end), variance, np.nan))
    return z, ndtr(z)


def concentration_test(now: ArrayLike, initial: ArrayLike) -> Verdict:
    """The ECB's Herfindahl index of today's counts by grade, and a p-value that is small if it has risen."""
    counts = [checked(name, given) for name, given in (("now", now), ("initial", initial))]
    grades = len(counts[0])
    if grades < 2 or len(counts[1]) != grades or not all(each.any() for each in counts):
        raise InputError("the concentration test needs two sets of counts over the same two or more grades")
    cv, first = (np.sqrt(grades * ((each / each.sum() - 1 / grades) ** 2).sum()) for each in counts)
    p_value = ndtr(-np.sqrt(grades - 1) * (cv - first) / np.sqrt(cv**2 * (0.5 + cv**2))) if cv > 0 else 1.0
    return Verdict(float(1 + np.log((cv**2 + 1) / grades) / np.log(grades)), float(p_value))


def matrix_test(counts: ArrayLike, forecast: ArrayLike) -> Verdict:
    """Pearson's chi-square of realised counts against forecast rows, for independent obligors.

    In each row the rarest cells are pooled until they expect five obligors. p is NaN if no row is large enough.
    """
    table, rows = _counts(counts), checked("forecast", forecast, 0, 1)
    if table.shape != rows.shape:
        raise InputError(f"counts has shape {table.shape}, and forecast {rows.shape}")
    statistic, freedom = 0.0, 0
    for seen, chance in zip(table, rows, strict=True):
        order = np.argsort(chance, kind="stable")
        seen, expected = seen[order], chance[order] * seen.sum()
        pooled = max(int((expected < 5).sum()), int(np.searchsorted(np.cumsum(expected), 5)) + 1)
        if pooled < len(seen):
            seen, expected = (np.append(each[:pooled].sum(), each[pooled:]) for each in (seen, expected))
            statistic, freedom = statistic + ((seen - expected) ** 2 / expected).sum(), freedom + len(seen) - 1
    return Verdict(float(statistic), float(chdtrc(freedom, statistic)) if freedom else np.nan)
