"""CreditRisk+ (Credit Suisse First Boston 1997): Poisson defaults, whose rates move with independent gamma sectors.

An obligor's loss is rounded up to a whole number v of units, and its mean number of defaults m is lowered to keep its
expected loss. A sector whose factor has the variance s then has the generating function

    G(z) = (1 - s x the sum of m (z^v - 1))^(-1 / s)

and the book has the product of these. The document unrolls it by a recursion from G(0), which is too small for a float
in a large book. Here it is evaluated on the unit circle, and a Fourier transform gives the same probabilities. The base
of the power never has a real part under 1 there, so its logarithm is safe.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas  # pd is a probability here
import scipy
from numpy.typing import ArrayLike

from ...arguments import as_number, as_numbers, check_paired, check_same_labels, index_of, without_nan
from ...errors import InputError
from ..arrays import Floats, Integers, checked, checked_list
from ..portfolio.groups import sums_at
from ..tail import check_confidence

USUAL_VARIATION = 0.5
"""The stdev of a default rate over its mean, in the document's examples."""
_UNIT_ERROR = 1e-3
"""The unit is at most this share of the stdev, and rounding up to it adds at most this share to the variance."""
_RARE = 0.05
"""The largest losses, as far as their rates add up to this, may have no part in VaR."""
_NEGLIGIBLE = 1e-14
"""The chance of a loss beyond the last point."""
_HIGHEST_CONFIDENCE = 1 - 1e-9
_MOST_POINTS = 2**23
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class UnitDistribution:
    """The chance of losing 0, 1, 2 and more whole units."""

    unit: float
    probabilities: Floats
    expected_loss: float
    stdev: float

    def exceedance(self, loss: ArrayLike) -> Floats:
        """The chance of a loss above each of these."""
        units = np.floor(without_nan("loss", loss) / self.unit + _ROUNDING)
        return np.append(1.0, self._beyond())[np.clip(units + 1, 0, len(self.probabilities)).astype(np.int64)]

    def quantile(self, confidence: float) -> float:
        """VaR: the smallest loss whose cumulative probability reaches the level."""
        return self.unit * self._units_at(confidence)

    def interpolated_quantile(self, confidence: float) -> float:
        """The percentile as the document prints it: on a straight line between VaR and one unit less."""
        units = self._units_at(confidence)
        overshoot = 1 - confidence - self._beyond()[units]
        return self.unit * max(units - overshoot / self.probabilities[units], 0.0)

    def cvar(self, confidence: float) -> float:
        """The mean of the worst 1 - confidence of outcomes."""
        units = self._units_at(confidence)
        mean_excess = self._beyond()[units:].sum()
        return self.unit * (units + mean_excess / (1 - confidence))

    def _beyond(self) -> Floats:
        """The chance of more than each number of units."""
        return np.append(np.cumsum(self.probabilities[:0:-1])[::-1], 0.0)

    def _units_at(self, confidence: float) -> int:
        if check_confidence(confidence) > _HIGHEST_CONFIDENCE:
            raise InputError(f"confidence is {confidence}; CreditRisk+ is computed up to {_HIGHEST_CONFIDENCE}")
        return int(np.argmax(self._beyond() <= 1 - confidence))


class Sector(NamedTuple):
    """The parts of obligors' default rates that move with one factor."""

    loss: Floats
    rate: Floats
    variance: float
    """Of the factor, whose mean is 1. With 0 the defaults are plain Poisson ones."""


def creditriskplus(
    loss: ArrayLike,
    pd: ArrayLike,
    pd_sd: ArrayLike | None = None,
    *,
    sector: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    unit: float | None = None,
) -> UnitDistribution:
    """The loss distribution of obligors that lose ``loss``, net of recovery, at a default rate of ``pd`` ± ``pd_sd``.

    With no ``pd_sd`` it is half of ``pd``. Give each obligor's ``sector``, or ``weights`` of shape (obligors, sectors),
    or neither for a single sector. What an obligor's weights lack of 1 is specific risk, which has no factor.

    Losses are rounded up to a ``unit``. By default it is so small that this moves no figure by more than about 0.1%,
    unless that would take over two million points.
    """
    check_paired(loss=loss, pd=pd, **({} if pd_sd is None else {"pd_sd": pd_sd}))
    losses = checked_list("loss", loss, of="obligor")
    rates = checked_list("pd", pd, 0, 1, of="obligor")
    stdevs = USUAL_VARIATION * rates if pd_sd is None else checked_list("pd_sd", pd_sd, 0, 1, of="obligor")
    losses, rates, stdevs = np.broadcast_arrays(losses, rates, stdevs)
    check_same_labels(loss=index_of(loss), pd=index_of(pd), sector=index_of(sector), weights=index_of(weights))
    if (stdevs > greatest_stdev(rates)).any():
        place = np.argmax(stdevs > greatest_stdev(rates))
        raise InputError(f"pd_sd at position {place} is {stdevs[place]:g}, which no rate of {rates[place]:g} can have")
    if unit is not None and not as_number("unit", unit) > 0:
        raise InputError(f"unit is {unit}; it must be above 0")

    sectors = []
    specific_share = np.ones(len(losses))
    for members, weight in _memberships(sector, weights, len(losses)):
        rate = weight * rates[members]
        at_risk = losses[members] > 0
        variation = (weight * stdevs[members])[at_risk].sum() / (rate[at_risk].sum() or 1)
        sectors.append(Sector(losses[members], rate, variation**2))
        specific_share[members] -= weight
    sectors.append(Sector(losses, np.maximum(specific_share, 0) * rates, variance=0.0))
    return distribution_of(sectors, unit)


def greatest_stdev(rate: Floats) -> Floats:
    """That of a rate which is either 0 or 1, or the usual one if that is more. Beyond it, the units are mixed up."""
    return np.maximum(np.sqrt(rate * (1 - rate)), USUAL_VARIATION * rate)


def distribution_of(sectors: list[Sector], unit: float | None = None) -> UnitDistribution:
    """That of the sum of the sectors' losses."""
    sectors = [_at_risk(sector) for sector in sectors if (sector.loss * sector.rate).any()]
    if not sectors:
        return UnitDistribution(unit or 1.0, np.ones(1), expected_loss=0.0, stdev=0.0)
    if unit is None:
        fine_enough = min(_fine_unit(sectors), _fine_unit(_without_rare_losses(sectors)))
        unit = _round_number(max(fine_enough, 4 * _greatest_loss(sectors) / _MOST_POINTS))

    in_units = [_banded(sector, unit) for sector in sectors]
    needed = _greatest_loss(in_units)
    if needed > _MOST_POINTS:
        raise InputError(f"a unit of {unit:g} would take over {_MOST_POINTS:,} points; take a larger one")
    points = scipy.fft.next_fast_len(math.ceil(needed) + 1, real=True)
    generating_function = np.exp(sum(_log_on_circle(sector, points) for sector in in_units))
    probabilities = np.maximum(scipy.fft.irfft(generating_function, points), 0.0)
    return UnitDistribution(unit, probabilities, _expected_loss(sectors), stdev=unit * math.sqrt(_variance(in_units)))


def _memberships(sector: ArrayLike | None, weights: ArrayLike | None, obligors: int) -> list[tuple[Integers, Floats]]:
    """For each sector: its obligors' positions, and their weights in it."""
    if weights is None:
        labels = np.zeros(obligors) if sector is None else np.asarray(sector, dtype=object)
        if labels.shape != (obligors,) or pandas.isna(labels).any():
            raise InputError(f"sector must hold one label for each of {obligors} obligors")
        members = pandas.Series(np.arange(obligors)).groupby(labels, sort=False).indices.values()
        return [(positions, np.ones(len(positions))) for positions in members]
    if sector is not None:
        raise InputError("give each obligor's sector or its weights, but not both")
    table = as_numbers("weights", weights)
    if table.ndim != 2 or len(table) != obligors:
        raise InputError(f"weights has shape {table.shape}; it needs a row for each of {obligors} obligors")
    totals = checked("weights", table, 0, 1).sum(axis=1)
    if totals.max() > 1 + _ROUNDING:
        raise InputError(f"the weights at position {totals.argmax()} add up to {totals.max():g}, which is over 1")
    return [(np.flatnonzero(column), column[column > 0]) for column in table.T]


def _at_risk(sector: Sector) -> Sector:
    can_lose = sector.loss * sector.rate > 0
    return Sector(sector.loss[can_lose], sector.rate[can_lose], sector.variance)


def _banded(sector: Sector, unit: float) -> Sector:
    """With its losses in whole units, each of them once."""
    units = np.maximum(np.ceil(sector.loss / unit - _ROUNDING), 1)
    sizes, band = np.unique(units, return_inverse=True)
    return Sector(sizes, sums_at(band, sector.rate * sector.loss / (units * unit), len(sizes)), sector.variance)


def _fine_unit(sectors: list[Sector]) -> float:
    variance = _variance(sectors)
    return _UNIT_ERROR * min(math.sqrt(variance), variance / _expected_loss(sectors))


def _without_rare_losses(sectors: list[Sector]) -> list[Sector]:
    """They may make nearly all of the variance. If every loss is rare, none is left out."""
    loss = np.concatenate([sector.loss for sector in sectors])
    rate = np.concatenate([sector.rate for sector in sectors])
    largest_first = np.argsort(-loss)
    largest_kept = loss[largest_first[np.argmax(np.cumsum(rate[largest_first]) > _RARE)]]
    return [sector._replace(rate=sector.rate * (sector.loss <= largest_kept)) for sector in sectors]


def _expected_loss(sectors: list[Sector]) -> float:
    return sum(float(sector.loss @ sector.rate) for sector in sectors)


def _variance(sectors: list[Sector]) -> float:
    return sum(float(rate @ loss**2 + variance * (rate @ loss) ** 2) for loss, rate, variance in sectors)


def _round_number(most: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is no more than this. Round losses are then whole units."""
    power = 10.0 ** math.floor(math.log10(most))
    return max((multiple * power for multiple in (2, 5) if multiple * power <= most), default=power)


def _log_generating_function(excess: np.ndarray, variance: float) -> np.ndarray:
    """ln G(z), from the sum of m (z^v - 1)."""
    return excess if variance == 0 else -scipy.special.log1p(-variance * excess) / variance


def _log_on_circle(sector: Sector, points: int) -> np.ndarray:
    """ln G(z) at each z = exp(-2 pi i k / points), up to half way round."""
    rates_by_size = np.bincount((sector.loss % points).astype(np.int64), sector.rate, points)
    transformed = scipy.fft.rfft(rates_by_size)
    return _log_generating_function(transformed - transformed[0].real, sector.variance)


def _greatest_loss(sectors: list[Sector]) -> float:
    """One that is passed with a negligible chance, by Chernoff's bound: P(L >= x) <= G(e^t) / e^(t x) for any t."""
    scales = [math.sqrt(_variance(sectors)), *(float(sector.loss.max()) for sector in sectors)]
    scales += [variance * float(rate @ loss) for loss, rate, variance in sectors]
    least_bound, t = math.inf, 0.01 / max(scales)
    while True:  # the bound falls as t grows, until it rises again, or G has no value
        with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
            logs = [_log_generating_function(rate @ np.expm1(t * loss), variance) for loss, rate, variance in sectors]
        bound = (sum(logs) - math.log(_NEGLIGIBLE)) / t
        if not bound < least_bound:
            return least_bound
        least_bound, t = float(bound), 1.3 * t
