"""Zero-coupon curves."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import Floats


@dataclass(frozen=True, eq=False, init=False)
class Curve:
    """Annually compounded zero rates by tenor in years: linear between tenors, and flat beyond them."""

    tenors: Floats
    rates: Floats

    def __init__(self, tenors: ArrayLike, rates: ArrayLike) -> None:
        years, values = (np.atleast_1d(np.asarray(given, dtype=np.float64)) for given in (tenors, rates))
        if years.ndim != 1 or years.shape != values.shape or not 0 < len(years) == len(np.unique(years)):
            raise InputError("a curve needs one rate for each of one or more distinct tenors")
        if not (np.isfinite(years + values).all() and (years >= 0).all() and (values > -1).all()):
            raise InputError("a curve's tenors must be at least 0, and its rates finite and above -1")
        order = np.argsort(years)
        object.__setattr__(self, "tenors", years[order])
        object.__setattr__(self, "rates", values[order])

    def rate(self, years: ArrayLike) -> Floats:
        return np.interp(np.asarray(years, dtype=np.float64), self.tenors, self.rates)

    def __add__(self, spread: "Curve") -> "Curve":
        tenors = np.union1d(self.tenors, spread.tenors)
        return Curve(tenors, self.rate(tenors) + spread.rate(tenors))

    def discount(self, years: ArrayLike) -> Floats:
        """D(t) = (1 + r(t))^-t."""
        return (1 + self.rate(years)) ** -np.asarray(years, dtype=np.float64)

    def forward_discount(self, years: ArrayLike) -> Floats:
        """The value at the one-year horizon of 1 paid ``years`` after it: D(1 + t) / D(1)."""
        return self.discount(1 + np.asarray(years, dtype=np.float64)) / self.discount(1.0)
