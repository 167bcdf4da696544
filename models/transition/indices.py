"""The historical and Monte Carlo methods of Allen, Powell and Singh (2016) for Xtreme-T and Xtreme-i.

Both add up each obligor's own tail, and scale the sum for diversification. They are indices for comparing years. Only
the copula simulation gives a quantile of the portfolio's loss.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ...arguments import as_list, as_numbers, check_paired, check_same_labels, index_of
from ...errors import InputError
from ...ratings import TransitionMatrix
from ...ratings.evidence import with_pd_floor
from ...ratings.labels import in_scale_order
from ..arrays import Floats, Integers, checked_list
from ..cluster import Mapper, blocks, on_this_thread
from ..portfolio import Moments, Portfolio, moments
from ..portfolio.groups import summed_by
from ..tail import tails_of_rows
from ..valuation.loans import without_default_gains
from ..valuation.runoff import Runoff
from .industry import industry_adjusted
from .timing import with_default_times

_OBLIGORS_AT_ONCE = 4096
"""Each block has its own random stream, so that threads change no result. Another size would change the draws."""


class ClassRows(NamedTuple):
    """A book's classes. The obligors of a class share a grade and an industry factor."""

    probabilities: Floats
    """Of each end grade, shape (classes, end grades)."""
    class_index: np.ndarray
    """Each obligor's class."""


@dataclass(frozen=True)
class RiskIndex:
    """A book's risk over one year. Money amounts, diversified unless they say otherwise."""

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


def migration_book(
    values: ArrayLike,
    ranks: ArrayLike,
    matrix: TransitionMatrix,
    *,
    asset_correlation: float,
    industry_factor: ArrayLike = 1.0,
    maturity_years: ArrayLike = 1.0,
) -> Portfolio:
    """A one-factor book with one exposure an obligor, from horizon values (obligors, end grades) and current ranks.

    A loss is the value with the grade unchanged less the value in the end grade. With an ``industry_factor`` for each
    obligor the book is Xtreme-i's, and without one it is Xtreme-T's. Default is never a gain, and a loan whose
    ``maturity_years`` is under 1 is lost only if default comes first.
    """
    value, rank = _values_and_ranks(values, ranks, matrix)
    check_paired(ranks=ranks, industry_factor=industry_factor, maturity_years=maturity_years)
    above_default = (rank >= 0) & (rank < matrix.scale.default)
    if not above_default.all() or not matrix.observed[rank].all():
        raise InputError("every rank must be that of a grade above default for which the matrix has a row")
    if not 0 <= asset_correlation <= 1:
        raise InputError(f"asset_correlation is {asset_correlation}; it must lie from 0 to 1")
    allowed_sizes = (1, len(rank))
    if np.size(industry_factor) not in allowed_sizes or np.size(maturity_years) not in allowed_sizes:
        raise InputError("industry_factor and maturity_years each take one value, or one for each obligor")
    years_left = np.broadcast_to(checked_list("maturity_years", maturity_years, of="obligor"), rank.shape)
    value = without_default_gains(value, rank)
    classes = class_rows(matrix, rank, as_list("industry_factor", industry_factor, of="obligor"))
    obligor = np.arange(len(rank))
    unchanged_value = value[obligor, rank]
    book = Portfolio(
        probabilities=classes.probabilities,
        class_index=classes.class_index,
        loading=np.full(len(rank), np.sqrt(asset_correlation)),
        factor_index=np.zeros(len(rank), dtype=np.int64),
        factor_correlation=np.ones((1, 1)),
        obligor_index=obligor,
        losses=unchanged_value[:, None] - value,
        amount=unchanged_value,
    )
    return with_default_times(book, Runoff.of_bullets(years_left))


def _values_and_ranks(values: ArrayLike, ranks: ArrayLike, matrix: TransitionMatrix) -> tuple[Floats, Integers]:
    """As arrays with a row an obligor. Columns that are labelled by grade are put in the scale's order."""
    check_same_labels(values=index_of(values) if isinstance(values, pd.DataFrame) else None, ranks=index_of(ranks))
    value = np.atleast_2d(as_numbers("values", values))
    rank = checked_list("ranks", ranks, -np.inf, of="obligor")
    needed = (len(rank), len(matrix.scale.grades))
    if value.shape != needed:
        raise InputError(f"values has shape {value.shape}; a row for each rank and a column for each grade is {needed}")
    if (rank != np.floor(rank)).any():
        raise InputError("ranks must be whole numbers")
    if isinstance(values, pd.DataFrame | pd.Series):
        value = value[:, in_scale_order("grades of values", values.axes[-1], matrix.scale)]
    return value, rank.astype(np.int64)


def class_rows(
    matrix: TransitionMatrix, rank: np.ndarray, industry_factor: ArrayLike, pd_floor: float = 0.0
) -> ClassRows:
    """The distinct rows of end-grade probabilities in a book, and each obligor's row. No factor breaks the floor."""
    obligor_factor = np.broadcast_to(np.asarray(industry_factor), rank.shape)
    factors, factor_index = np.unique(obligor_factor, return_inverse=True)
    matrices = [with_pd_floor(industry_adjusted(matrix, factor), pd_floor) for factor in factors]
    stacked_matrices = np.concatenate([each.probabilities for each in matrices])
    obligor_row = factor_index * len(matrix.scale.grades) + rank
    used_rows, class_index = np.unique(obligor_row, return_inverse=True)
    return ClassRows(stacked_matrices[used_rows], class_index)


def risk_index(
    book: Portfolio,
    confidence: float = 0.95,
    *,
    method: Literal["historical", "monte_carlo"] = "historical",
    draws: int = 20_000,
    seed: int = 0,
    exact: Moments | None = None,
) -> RiskIndex:
    """The sum of the obligors' own stdevs, VaRs and CVaRs, each times the book's diversification.

    ``historical`` takes each obligor's exact loss distribution, and ``monte_carlo`` takes ``draws`` of its end grade.
    Recoveries are fixed at their means. Pass the book's ``exact`` moments if they are at hand.
    """
    if method not in ("historical", "monte_carlo"):
        raise InputError(f"method is {method!r}; it must be historical or monte_carlo")
    if draws < 1:
        raise InputError(f"draws is {draws}; it must be at least 1")
    if book.lgd_sd is not None and np.any(book.lgd_sd):
        raise InputError("the historical and monte_carlo methods take a book with fixed recoveries")
    alone = stand_alone(on_this_thread, book, [confidence], draws if method == "monte_carlo" else None, seed)
    undiversified_stdev = alone.stdev if method == "historical" else stand_alone(on_this_thread, book, levels=()).stdev
    return alone.indices(diversification((exact or moments(book)).stdev, undiversified_stdev))[0]


class StandAlone(NamedTuple):
    """The sums of the obligors' own figures, at fixed recoveries."""

    levels: Sequence[float]
    expected_loss: float
    stdev: float
    var: Floats
    cvar: Floats
    """(levels,), both."""

    def indices(self, diversified_by: float) -> list[RiskIndex]:
        """One for each level."""
        stdev = diversified_by * self.stdev
        return [
            RiskIndex(
                expected_loss=self.expected_loss,
                stdev=stdev,
                var=float(diversified_by * var),
                cvar=float(diversified_by * cvar),
                normal_var=float(ndtri(level) * stdev),
                diversification=diversified_by,
                undiversified_var=float(var),
                undiversified_cvar=float(cvar),
            )
            for level, var, cvar in zip(self.levels, self.var, self.cvar, strict=True)
        ]


class _Obligors(NamedTuple):
    """A block of them. Both arrays have the shape (obligors, states)."""

    number: int
    losses: Floats
    probabilities: Floats


def stand_alone(
    run: Mapper, book: Portfolio, levels: Sequence[float], draws: int | None = None, seed: int = 0
) -> StandAlone:
    """From each obligor's exact loss distribution, or else from so many ``draws`` of its end state."""
    losses = summed_by(book.obligor_index, book.losses, book.obligors)
    pieces = (
        _Obligors(number, losses[block], book.probabilities[book.class_index[block]])
        for number, block in enumerate(blocks(book.obligors, _OBLIGORS_AT_ONCE))
    )
    parts = list(run(_block_stand_alone, (levels, draws, seed), pieces))
    return StandAlone(
        levels,
        expected_loss=sum(part.expected_loss for part in parts),
        stdev=sum(part.stdev for part in parts),
        var=np.sum([part.var for part in parts], axis=0),
        cvar=np.sum([part.cvar for part in parts], axis=0),
    )


def _block_stand_alone(shared: tuple[Sequence[float], int | None, int], obligors: _Obligors) -> StandAlone:
    levels, draws, seed = shared
    number, losses, probabilities = obligors
    if draws is not None:  # counting uniform draws between thresholds is one multinomial draw
        random = np.random.Generator(np.random.PCG64(seed).jumped(number))
        probabilities = random.multinomial(draws, probabilities) / draws
    mean = np.einsum("os,os->o", probabilities, losses)
    stdev = np.sqrt(np.einsum("os,os->o", probabilities, (losses - mean[:, None]) ** 2))
    var, cvar = tails_of_rows(losses, levels, probabilities)
    return StandAlone(levels, float(mean.sum()), float(stdev.sum()), var.sum(axis=1), cvar.sum(axis=1))


def diversification(stdev: float, undiversified_stdev: float) -> float:
    """A book's exact stdev over the sum of its obligors' own, and at most 1. A book with no risk has 1."""
    return min(stdev / undiversified_stdev, 1.0) if undiversified_stdev > 0 else 1.0
