"""The exact loss distribution of a finite one-factor book."""

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ...errors import InputError
from ..arrays import Floats, checked
from ..portfolio import NORMAL, Law, parse_law

_MOST_UNITS = 2_000_000


def finite_distribution(
    pd: ArrayLike, loss: ArrayLike, correlation: ArrayLike, unit: float = 1.0, law: Law | str = NORMAL
) -> tuple[Floats, Floats]:
    """Every possible loss and its probability. Each obligor's ``loss`` in default must be a multiple of ``unit``.

    Given the factor, defaults are independent, so characteristic functions multiply. The factor is integrated on a
    grid finer than the conditional distribution's own width.
    """
    law = parse_law(law)
    p, size, rho = np.broadcast_arrays(
        checked("pd", pd, 0, 1),
        checked("loss", loss) / checked("unit", unit, 1e-300),
        checked("correlation", correlation, 0, 1),
    )
    units = np.rint(size)
    if (abs(size - units) > 1e-9 * np.maximum(units, 1)).any() or units.sum() > _MOST_UNITS:
        raise InputError(f"each loss must be a whole multiple of unit, and their sum at most {_MOST_UNITS:,} units")
    kinds, counts = np.unique(np.column_stack([p, units, rho]), axis=0, return_counts=True)
    total, thresholds = int(units.sum()), law.quantile(kinds[:, 0])
    length = scipy.fft.next_fast_len(total + 1, real=True)
    turns = np.expm1(-2j * np.pi * kinds[:, 1, None] * np.arange(length // 2 + 1) / length)
    loading, noise = np.sqrt(kinds[:, 2]), np.sqrt(np.maximum(1 - kinds[:, 2], 1e-30))
    step = np.clip(1 / np.sqrt(len(p) * ((loading / noise) ** 2).max() + 1), 2e-3, 0.2)
    spectrum = np.zeros(length // 2 + 1, dtype=np.complex128)
    for w, weight in zip(*law.nodes, strict=True):
        limits = thresholds / np.sqrt(w)
        # An obligor with correlation 1 jumps at its threshold, so cells end there.
        edges = np.union1d(np.arange(-8.5, 8.5, step), np.clip(limits[kinds[:, 2] == 1], -8.5, 8.5))
        factors = (edges[1:] + edges[:-1]) / 2
        masses = np.diff(ndtr(edges)) if (kinds[:, 2] == 1).any() else np.exp(-(factors**2) / 2)
        for factor, mass in zip(factors, masses / masses.sum(), strict=True):
            if weight * mass > 1e-18:
                chance = ndtr((limits - loading * factor) / noise)
                spectrum += weight * mass * ((1 + chance[:, None] * turns) ** counts[:, None]).prod(axis=0)
    return unit * np.arange(total + 1.0), np.maximum(scipy.fft.irfft(spectrum, length)[: total + 1], 0.0)
