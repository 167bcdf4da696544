"""The paper's two methods, which add up each obligor's own tail and scale the sum for diversification.

They are indices for comparing years. Only the copula simulation gives a quantile of the portfolio's loss.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ...errors import InputError
from ...ratings import TransitionMatrix
from ..arrays import Floats
from ..portfolio import Moments, Portfolio, moments
from ..tail import tail
from .industry import industry_adjusted


def migration_book(
    values: ArrayLike,
    ranks: ArrayLike,
    matrix: TransitionMatrix,
    *,
    asset_correlation: float,
    industry_factor: ArrayLike = 1.0,
) -> Portfolio:
    """A one-factor book with one exposure an obligor, from horizon values (obligors, end grades) and current ranks.

    With an ``industry_factor`` for each obligor the book is Xtreme-i's, and without one it is Xtreme-T's.
    """
    value, rank = np.atleast_2d(np.asarray(values, dtype=np.float64)), np.atleast_1d(np.asarray(ranks))
    if not ((rank >= 0) & (rank < matrix.scale.default)).all() or not matrix.observed[rank].all():
        raise InputError("every rank must be that of a grade above default for which the matrix has a row")
    if not 0 <= asset_correlation <= 1:
        raise InputError(f"asset_correlation is {asset_correlation}; it must lie from 0 to 1")
    probabilities, class_index = class_rows(matrix, rank, industry_factor)
    each = np.arange(len(rank))
    return Portfolio(
        probabilities=probabilities,
        class_index=class_index,
        loading=np.full(len(rank), np.sqrt(asset_correlation)),
        factor_index=np.zeros(len(rank), dtype=np.int64),
        factor_correlation=np.ones((1, 1)),
        obligor_index=each,
        losses=value[each, rank][:, None] - value,
        amount=value[each, rank],
    )


def class_rows(matrix: TransitionMatrix, rank: np.ndarray, industry_factor: ArrayLike) -> tuple[Floats, np.ndarray]:
    """The distinct rows of end-grade probabilities in a book, and each obligor's row."""
    factors, factor_of = np.unique(np.broadcast_to(np.asarray(industry_factor), rank.shape), return_inverse=True)
    rows = np.concatenate([industry_adjusted(matrix, factor).probabilities for factor in factors])
    used, class_index = np.unique(factor_of * len(matrix.scale.grades) + rank, return_inverse=True)
    return rows[used], class_index


@dataclass(frozen=True)
class RiskIndex:
    """Money amounts, diversified unless they say otherwise."""

    expected_loss: float
    stdev: float
    var: float
    cvar: float
    normal_var: float
    """The paper's parametric figure: the normal quantile times ``stdev``."""
    diversification: float
    """The portfolio's stdev over the sum of its obligors' own."""
    undiversified_var: float
    undiversified_cvar: float


def risk_index(
    book: Portfolio,
    confidence: float = 0.95,
    *,
    method: Literal["historical", "monte_carlo"] = "historical",
    draws: int = 20_000,
    seed: int = 0,
    exact: Moments | None = None,
) -> RiskIndex:
    """Sum each obligor's stdev, VaR and CVaR, from its exact loss distribution or from ``draws`` of its end grade.

    Recoveries are fixed at their means. Pass the book's ``exact`` moments if they are at hand.
    """
    if method not in ("historical", "monte_carlo"):
        raise InputError(f"method is {method!r}; it must be historical or monte_carlo")
    if book.lgd_sd is not None and np.any(book.lgd_sd):
        raise InputError("the historical and monte_carlo methods take a book with fixed recoveries")
    chance = book.probabilities[book.class_index]
    losses = np.column_stack([np.bincount(book.obligor_index, loss, len(chance)) for loss in book.losses.T])
    stand_alone = _stdevs(losses, chance).sum()
    diversification = min((exact or moments(book)).stdev / stand_alone, 1.0) if stand_alone > 0 else 1.0
    if method == "monte_carlo":  # counting uniform draws between thresholds is one multinomial draw
        chance = np.random.default_rng(seed).multinomial(draws, chance) / draws
    worst = tail(losses, confidence, chance)
    stdev = float(diversification * _stdevs(losses, chance).sum())
    return RiskIndex(
        expected_loss=float((chance * losses).sum()),
        stdev=stdev,
        var=float(diversification * worst.var.sum()),
        cvar=float(diversification * worst.cvar.sum()),
        normal_var=float(ndtri(confidence) * stdev),
        diversification=float(diversification),
        undiversified_var=float(worst.var.sum()),
        undiversified_cvar=float(worst.cvar.sum()),
    )


def _stdevs(losses: np.ndarray, chance: Floats) -> Floats:
    mean = (chance * losses).sum(axis=1, keepdims=True)
    return np.sqrt((chance * (losses - mean) ** 2).sum(axis=1))
