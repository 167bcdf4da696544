"""Beta-distributed loss given default, tabulated against a normal score."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import betaincinv, ndtr

from ..arrays import Floats, Integers
from .book import Portfolio

SCORE_REACH = 6.0
"""A table runs from minus this score to plus it, in even steps."""
FIXED = -1
"""In place of a table's number, for an exposure whose lgd is not random."""
_SCORES = np.linspace(-SCORE_REACH, SCORE_REACH, 241)
_DENSITY = np.exp(-(_SCORES**2) / 2)
_WEIGHTS = _DENSITY / _DENSITY.sum()


class RecoveryTables(NamedTuple):
    """One table for each distinct pair of lgd and lgd_sd."""

    tables: Floats
    """(tables, scores): the beta quantile at N(score), less its mean."""
    table_of: Integers
    """(exposures,): each exposure's table, or ``FIXED``."""


def has_random_recovery(book: Portfolio) -> bool:
    """Whether any exposure has a positive lgd_sd."""
    return book.lgd_sd is not None and bool(book.lgd_sd.any())


def recovery_tables(book: Portfolio) -> RecoveryTables:
    """The tables of a book's random recoveries.

    A beta distribution with mean m and stdev s has the parameters m x n and (1 - m) x n, where n = m (1 - m) / s^2 - 1.
    """
    table_of = np.full(book.exposures, FIXED, dtype=np.int64)
    if book.lgd is None or book.lgd_sd is None or not book.lgd_sd.any():
        return RecoveryTables(np.zeros((0, len(_SCORES))), table_of)
    random = book.lgd_sd > 0
    # Each pair is packed in a complex number, because NumPy finds distinct numbers much faster than distinct rows.
    pairs, pair_of = np.unique(book.lgd[random] + 1j * book.lgd_sd[random], return_inverse=True)
    table_of[random] = pair_of
    mean = pairs.real[:, None]
    spread = pairs.imag[:, None]
    size = mean * (1 - mean) / spread**2 - 1
    lgd = betaincinv(mean * size, (1 - mean) * size, ndtr(_SCORES))
    # The table's own mean is taken off, so that the error of tabulating does not move the expected loss.
    return RecoveryTables(lgd - (lgd * _WEIGHTS).sum(axis=1, keepdims=True), table_of)


def recovery_covariances(book: Portfolio) -> Floats:
    """(exposures,): given default, the covariance of each exposure's loss with its obligor's.

    One score drives all of an obligor's recoveries, so two lgds' covariance is the mean product of their tables.
    """
    tables, table_of = recovery_tables(book)
    exposures = pd.DataFrame({"obligor": book.obligor_index, "table": table_of, "amount": book.amount})
    exposures = exposures[table_of != FIXED]
    held = exposures.groupby(["obligor", "table"], as_index=False)["amount"].sum()
    # One row for each exposure and each table of its obligor's, with the amount that the obligor has on that table.
    own_tables = exposures[["obligor", "table"]].reset_index(names="exposure")
    pairs = own_tables.merge(held, on="obligor", suffixes=("", "_other"))

    # Many rows share a pair of tables. Number the pairs, and compute each once.
    distinct, pair_of = np.unique(pairs["table"] * len(tables) + pairs["table_other"], return_inverse=True)
    own, other = np.divmod(distinct, len(tables))
    lgd_covariance = (tables[own] * tables[other] * _WEIGHTS).sum(axis=1)
    return book.amount * np.bincount(pairs["exposure"], lgd_covariance[pair_of] * pairs["amount"], book.exposures)
