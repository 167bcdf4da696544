"""Each firm's daily returns in rising order: as they happened, or drawn from their percentiles.

These are the historical and the Monte Carlo methods of Allen, Powell and Singh (2016).
"""

from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Literal, NamedTuple

import numpy as np

from ...errors import InputError
from ..arrays import Floats
from ..cluster import blocks, mapper
from ..interpolation import read_percentiles
from ..streams import stream

Method = Literal["historical", "monte_carlo"]
Measure = Callable[[Floats, Floats], Floats]
"""Takes samples of one length, a row in rising order for each firm, and those firms' centres. Gives a row for each."""

# Firms in a piece of work. A drawn sample is far longer than a history.
_HISTORICAL_BLOCK = 1024
_MONTE_CARLO_BLOCK = 64
_SAMPLES_AT_ONCE = 4
"""Drawn samples that are measured together: few enough to stay in the processor's cache."""


class _Firms(NamedTuple):
    returns: Floats
    centres: Floats
    names: list[str]


class _Drawing(NamedTuple):
    measure: Measure
    draws: int
    seed: int


def ordered_uniforms(random: np.random.Generator, draws: int) -> Floats:
    """Independent uniform draws in rising order. Their gaps are exponential, so no sort is needed."""
    reached = np.cumsum(random.standard_exponential(draws + 1))
    return reached[:-1] / reached[-1]


def measure_samples(
    returns: Floats,
    measure: Measure,
    *,
    centres: Floats | None = None,
    method: Method = "historical",
    draws: int = 20_000,
    seed: int = 0,
    names: Sequence[str] | None = None,
    threads: int | None = None,
    cluster: str | None = None,
) -> Floats:
    """One row of measures for each firm, from daily returns (firms, days) with NaN on missing days.

    ``centres`` are for a measure that needs a return for each firm to take distances from. They are 0 if not given.
    A firm's draws depend only on the seed and its name, which is its position if there are no ``names``.
    """
    if method not in ("historical", "monte_carlo"):
        raise InputError(f"method is {method!r}; it must be historical or monte_carlo")
    if method == "monte_carlo" and not (isinstance(draws, Integral) and draws >= 2):
        raise InputError(f"draws is {draws}; it must be a whole number of at least 2")
    if names is not None and len(names) != len(returns):
        raise InputError(f"there are {len(names)} names for {len(returns)} firms")
    if len(returns) == 0 or (np.isfinite(returns).sum(axis=1) < 2).any():
        raise InputError("every firm needs a converged fit; take `fit.select(fit.converged)` first")
    listed_names = [str(name) for name in (range(len(returns)) if names is None else names)]
    centre = np.zeros(len(returns)) if centres is None else centres

    size = _HISTORICAL_BLOCK if method == "historical" else _MONTE_CARLO_BLOCK
    pieces = (_Firms(returns[block], centre[block], listed_names[block]) for block in blocks(len(returns), size))
    with mapper(threads, cluster) as run:
        if method == "historical":
            return np.concatenate(list(run(_measure_histories, measure, pieces)))
        return np.concatenate(list(run(_measure_draws, _Drawing(measure, draws, seed), pieces)))


def _measure_histories(measure: Measure, firms: _Firms) -> Floats:
    ordered = np.sort(firms.returns, axis=1)  # NaN sorts last
    lengths = np.isfinite(ordered).sum(axis=1)
    groups = []
    measures = []
    for length in np.unique(lengths):
        rows = np.flatnonzero(lengths == length)
        groups.append(rows)
        measures.append(measure(ordered[rows, :length], firms.centres[rows]))
    firm_order = np.argsort(np.concatenate(groups))
    return np.concatenate(measures)[firm_order]


def _measure_draws(drawing: _Drawing, firms: _Firms) -> Floats:
    ordered = np.sort(firms.returns, axis=1)
    lengths = np.isfinite(ordered).sum(axis=1)

    def sample_of(firm: int) -> Floats:
        percentiles = ordered_uniforms(stream(drawing.seed, firms.names[firm]), drawing.draws)
        return read_percentiles(ordered[firm, : lengths[firm]], percentiles)

    measures = []
    for few in blocks(len(ordered), _SAMPLES_AT_ONCE):
        samples = np.array([sample_of(firm) for firm in range(few.start, few.stop)])
        measures.append(drawing.measure(samples, firms.centres[few]))
    return np.concatenate(measures)
