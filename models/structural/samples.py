"""Each firm's daily returns in rising order: as they happened, or drawn from their percentiles."""

from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np

from ...errors import InputError
from ..arrays import Floats
from ..compiled import in_blocks
from ..interpolation import read_percentiles
from ..streams import stream

Method = Literal["historical", "monte_carlo"]


def ordered_uniforms(random: np.random.Generator, draws: int) -> Floats:
    """Independent uniform draws in rising order. Their gaps are exponential, so no sort is needed."""
    reached = np.cumsum(random.standard_exponential(draws + 1))
    return reached[:-1] / reached[-1]


def measure_samples(
    returns: Floats,
    measure: Callable[[Floats, np.ndarray], Floats],
    *,
    method: Method = "historical",
    draws: int = 20_000,
    seed: int = 0,
    names: Sequence[str] | None = None,
    threads: int | None = None,
) -> Floats:
    """Call ``measure(samples, firms)`` on groups of firms whose samples have one length, and gather its rows.

    ``samples`` has one ordered row for each position in ``firms``. A firm's draws depend on its name and the seed.
    """
    if method not in ("historical", "monte_carlo"):
        raise InputError(f"method is {method!r}; it must be historical or monte_carlo")
    lengths = np.isfinite(returns).sum(axis=1)
    if not len(lengths) or (lengths < 2).any():
        raise InputError("every firm needs a converged fit; take `fit.select(fit.converged)` first")

    def block(start: int, stop: int) -> Floats:
        firms, ordered = np.arange(start, stop), np.sort(returns[start:stop], axis=1)  # NaN sorts last
        if method == "monte_carlo":
            samples = np.empty((len(firms), draws))
            for row, firm in enumerate(range(start, stop)):
                shares = ordered_uniforms(stream(seed, str(firm if names is None else names[firm])), draws)
                samples[row] = read_percentiles(ordered[row, : lengths[firm]], shares)
            return measure(samples, firms)
        groups = [np.flatnonzero(lengths[firms] == length) for length in np.unique(lengths[firms])]
        rows = [measure(ordered[group, : lengths[firms[group[0]]]], firms[group]) for group in groups]
        return np.concatenate(rows)[np.argsort(np.concatenate(groups))]

    return np.concatenate(in_blocks(block, len(returns), 16 if method == "monte_carlo" else 1024, threads))
