"""Beta-distributed loss given default, tabulated against a normal score."""

import numpy as np
import pandas as pd
from scipy.special import betaincinv, ndtr

from ..arrays import Floats, Integers
from .book import Portfolio

SCORE_REACH = 6.0
_SCORES = np.linspace(-SCORE_REACH, SCORE_REACH, 241)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()


def recovery_tables(book: Portfolio) -> tuple[Floats, Integers]:
    """Rows of lgd's excess over its mean at even scores, and each exposure's row, or -1 where lgd is fixed."""
    table_of = np.full(book.exposures, -1, dtype=np.int64)
    if book.lgd is None or book.lgd_sd is None or not book.lgd_sd.any():
        return np.zeros((0, len(_SCORES))), table_of
    random = book.lgd_sd > 0
    pairs, table_of[random] = np.unique(book.lgd[random] + 1j * book.lgd_sd[random], return_inverse=True)
    mean, spread = pairs.real[:, None], pairs.imag[:, None]
    size = mean * (1 - mean) / spread**2 - 1
    lgd = betaincinv(mean * size, (1 - mean) * size, ndtr(_SCORES))
    return lgd - (lgd * _WEIGHTS).sum(axis=1, keepdims=True), table_of


def recovery_covariances(book: Portfolio) -> Floats:
    """Given default, the covariance of each exposure's loss with its obligor's. One score drives all its recoveries."""
    tables, table_of = recovery_tables(book)
    rows = pd.DataFrame({"obligor": book.obligor_index, "table": table_of, "amount": book.amount})[table_of >= 0]
    held = rows.groupby(["obligor", "table"], as_index=False)["amount"].sum()
    pairs = rows[["obligor", "table"]].reset_index().merge(held, on="obligor", suffixes=("", "_other"))
    distinct, pair_of = np.unique(pairs["table"] * len(tables) + pairs["table_other"], return_inverse=True)
    products = (tables[distinct // len(tables)] * tables[distinct % len(tables)] * _WEIGHTS).sum(axis=1)
    return book.amount * np.bincount(pairs["index"], products[pair_of] * pairs["amount"], book.exposures)
