"""The portfolio as the loss models see it: who can move where, how they move together, and what each move costs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import Floats, Integers, frozen, is_frozen
from .correlation import check_correlation
from .frames import BookFrame, number_rule, sector_correlation

Labels: TypeAlias = Sequence[Any] | np.ndarray | pd.Index | pd.Series

_ROUNDING = 1e-9
_LARGEST_LGD_SD = 0.5
"""No share from 0 to 1 can have a larger stdev."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Portfolio:
    """Obligors, their exposures and their factors. Valid once built: the arrays are checked, copied and read-only.

    An obligor's risk index is sqrt(w) x (loading x its factor + sqrt(1 - loading^2) x noise). The lower the index,
    the worse the end state. Default mode is the case of two states.
    """

    probabilities: Floats
    """(classes, states): the chance of each end state, best first and default last."""
    class_index: Integers
    """(obligors,): each obligor's row of ``probabilities``."""
    loading: Floats
    """(obligors,): from -1 to 1. Its square is the asset correlation of two like obligors."""
    factor_index: Integers
    """(obligors,): each obligor's row of ``factor_correlation``."""
    factor_correlation: Floats
    """(factors, factors)"""
    obligor_index: Integers
    """(exposures,): the position of each exposure's obligor."""
    losses: Floats
    """(exposures, states): of either sign and in any order. The last column is the loss at mean recovery."""
    amount: Floats
    """(exposures,): money, in the unit of ``losses``."""
    lgd: Floats | None = None
    """(exposures,): the mean loss given default, as a share of the amount."""
    lgd_sd: Floats | None = None
    """(exposures,): where positive, a beta-distributed L adds amount x (L - lgd) to the loss in default."""
    recovery_correlation: float = 0.0
    """How far L rises as the obligor's factor falls. Given default, L keeps its beta distribution and its mean."""
    outstanding: Floats | None = None
    """(exposures, periods), where the last states are all default, in ever earlier periods of the year: the share of
    the exposure that is still owed in each. It scales L's part of the loss. ``losses`` already allows for it."""
    leader: Integers | None = None
    """(obligors,): the position of the obligor whose risk index each one shares, or its own. A leader leads itself,
    and its family has its loading and factor. Each member keeps its own probabilities and its own random recovery."""
    obligor_ids: Labels | None = None
    """They key the random streams, so that an obligor's noise does not change when others come and go."""
    exposure_ids: Labels | None = None

    def __post_init__(self) -> None:
        obligors = np.size(self.class_index)
        exposures = np.size(self.obligor_index)
        if obligors == 0 or exposures == 0:
            raise InputError("the portfolio is empty: it needs at least one obligor and one exposure")
        self._keep_ids("obligor_ids", obligors)
        self._keep_ids("exposure_ids", exposures)
        self._keep_probabilities()
        self._keep_factor_correlation()

        classes, states = self.probabilities.shape
        factors = len(self.factor_correlation)
        self._keep("class_index", 0, classes - 1, shape=(obligors,), per="obligor", whole=True)
        self._keep("factor_index", 0, factors - 1, shape=(obligors,), per="obligor", whole=True)
        self._keep("loading", -1, 1, shape=(obligors,), per="obligor")
        self._keep("obligor_index", 0, obligors - 1, shape=(exposures,), per="exposure", whole=True)
        self._keep("losses", -np.inf, np.inf, shape=(exposures, states), per="exposure")
        self._keep("amount", -np.inf, np.inf, shape=(exposures,), per="exposure")
        self._keep_recovery()
        self._keep_outstanding()
        self._keep_leader()

    @property
    def obligors(self) -> int:
        """The number of obligors."""
        return len(self.class_index)

    @property
    def exposures(self) -> int:
        """The number of exposures."""
        return len(self.obligor_index)

    @classmethod
    def from_frame(
        cls,
        frame: pd.DataFrame,
        *,
        loading: float | None = None,
        factor_correlation: float | pd.DataFrame | ArrayLike | None = None,
        recovery_correlation: float = 0.0,
    ) -> "Portfolio":
        """A default-mode book from columns obligor_id, exposure, pd, lgd, and optionally sector, lgd_sd, loading.

        A row is an obligor. With an exposure_id column a row is an exposure, and an obligor may have several.
        ``loading`` serves the rows that have none of their own. ``factor_correlation`` is one number for every pair
        of sectors, a DataFrame labelled by sector, or a matrix in the sorted order of the sectors.
        """
        rows = BookFrame(frame)
        if loading is None and "loading" not in frame:
            raise InputError("no loading is given: pass one, or add a loading column")
        if loading is not None and not -1 <= loading <= 1:
            raise InputError(f"loading is {loading}; it must lie from -1 to 1")
        amount = rows.numbers("exposure", 0, np.inf)
        lgd = rows.numbers("lgd", 0, 1)
        obligor_pd = rows.by_obligor("pd", rows.numbers("pd", 0, 1))
        distinct_pd, class_index = np.unique(obligor_pd, return_inverse=True)
        sector_index, sectors = rows.sectors()
        return cls(
            probabilities=np.column_stack([1 - distinct_pd, distinct_pd]),
            class_index=class_index,
            loading=rows.by_obligor("loading", rows.numbers("loading", -1, 1, blank=loading)),
            factor_index=rows.by_obligor("sector", sector_index),
            factor_correlation=sector_correlation(factor_correlation, sectors),
            obligor_index=rows.obligor_index,
            losses=np.column_stack([np.zeros(len(frame)), amount * lgd]),
            amount=amount,
            lgd=lgd,
            lgd_sd=rows.numbers("lgd_sd", 0, _LARGEST_LGD_SD, blank=0.0) if "lgd_sd" in frame else None,
            recovery_correlation=recovery_correlation,
            obligor_ids=rows.obligor_ids,
            exposure_ids=rows.labels("exposure_id") if "exposure_id" in frame else rows.obligor_ids,
        )

    def _keep(
        self,
        name: str,
        low: float,
        high: float,
        *,
        shape: tuple[int, ...] | None = None,
        per: str = "row",
        whole: bool = False,
    ) -> np.ndarray:
        """Check a field of numbers, and replace it with a read-only copy. ``per`` is what an error calls its rows."""
        values = getattr(self, name)
        if not is_frozen(values, np.int64 if whole else np.float64):
            try:
                values = np.array(values, dtype=np.float64, order="C", ndmin=1)
            except (TypeError, ValueError):
                raise InputError(f"{name} must be an array of numbers") from None
        if shape is not None and values.shape != shape:
            raise InputError(f"{name} has shape {values.shape}; this portfolio needs {shape}")

        def allowed(numbers: np.ndarray) -> np.ndarray:
            good = np.isfinite(numbers) & (numbers >= low) & (numbers <= high)
            return good & (numbers == np.floor(numbers)) if whole else good

        # The least and the greatest speak for a large array, since either is NaN if any number is.
        if not allowed(values if whole or not values.size else np.array([values.min(), values.max()])).all():
            place = tuple(np.argwhere(~allowed(values))[0])
            rule = number_rule(low, high, whole)
            raise InputError(f"{name} of {self._row_name(per, place[0])} is {values[place]:g}; {rule}")
        if whole:
            values = values.astype(np.int64, copy=False)
        self._set_read_only(name, values)
        return values

    def _keep_ids(self, name: str, count: int) -> None:
        if getattr(self, name) is None:
            return
        ids = getattr(self, name)
        if not is_frozen(ids, object):
            ids = np.array(ids, dtype=object)
        if ids.shape != (count,):
            raise InputError(f"{name} has shape {ids.shape}; this portfolio needs {(count,)}")
        blank = np.flatnonzero(pd.isna(ids))
        if len(blank):
            raise InputError(f"{name} is blank at position {blank[0]}")
        # Compared as text, which is how they key the streams.
        is_text = pd.api.types.infer_dtype(ids) == "string"
        texts = pd.Index(ids if is_text else [str(label) for label in ids], dtype=object)
        repeated = np.flatnonzero(texts.duplicated())
        if len(repeated):
            raise InputError(f"{name} has a duplicate: {ids[repeated[0]]}")
        self._set_read_only(name, ids)

    def _keep_probabilities(self) -> None:
        rows = self._keep("probabilities", 0, 1)
        if rows.ndim != 2 or rows.shape[1] < 2:
            raise InputError(f"probabilities has shape {rows.shape}; it needs a row a class and two states or more")
        totals = rows.sum(axis=1)
        bad_rows = np.flatnonzero(abs(totals - 1) > _ROUNDING)
        if len(bad_rows):
            row = bad_rows[0]
            raise InputError(f"row {row} of probabilities adds up to {totals[row]:.10g}; it must add up to 1")

    def _keep_factor_correlation(self) -> None:
        correlation = self._keep("factor_correlation", -1 - _ROUNDING, 1 + _ROUNDING)
        if correlation.ndim != 2:
            raise InputError(f"factor_correlation has shape {correlation.shape}; it must be a square matrix")
        check_correlation(correlation)

    def _keep_recovery(self) -> None:
        if not 0 <= self.recovery_correlation <= 1:
            raise InputError(f"recovery_correlation is {self.recovery_correlation}; it must lie from 0 to 1")
        if self.lgd is None:
            if self.lgd_sd is not None:
                raise InputError("lgd_sd is given without lgd")
            return
        mean = self._keep("lgd", 0, 1, shape=(self.exposures,), per="exposure")
        if self.lgd_sd is None:
            return
        spread = self._keep("lgd_sd", 0, _LARGEST_LGD_SD, shape=(self.exposures,), per="exposure")
        limit = np.sqrt(mean * (1 - mean))
        too_wide = np.flatnonzero((spread > 0) & (spread >= limit))
        if len(too_wide):
            row = too_wide[0]
            raise InputError(
                f"lgd_sd of {self._row_name('exposure', row)} is {spread[row]:g}; "
                f"a beta distribution with mean {mean[row]:g} needs less than {limit[row]:.4g}"
            )

    def _keep_outstanding(self) -> None:
        if self.outstanding is None:
            return
        shape = self._keep("outstanding", 0, 1, per="exposure").shape
        most_periods = self.probabilities.shape[1] - 1
        if len(shape) != 2 or shape[0] != self.exposures or not 1 <= shape[1] <= most_periods:
            raise InputError(
                f"outstanding has shape {shape}; it needs a row an exposure, and from 1 to {most_periods} columns"
            )

    def _keep_leader(self) -> None:
        if self.leader is None:
            return
        leader = self._keep("leader", 0, self.obligors - 1, shape=(self.obligors,), per="obligor", whole=True)
        led_by_a_follower = np.flatnonzero(leader[leader] != leader)
        if len(led_by_a_follower):
            member = led_by_a_follower[0]
            its_leader = leader[member]
            raise InputError(
                f"leader of {self._row_name('obligor', member)} is {self._row_name('obligor', its_leader)}, "
                f"whose own leader is {self._row_name('obligor', leader[its_leader])}; a leader must lead itself"
            )
        for name, values in (("loading", self.loading), ("factor_index", self.factor_index)):
            differing = np.flatnonzero(values != values[leader])
            if len(differing):
                member = differing[0]
                its_leader = leader[member]
                raise InputError(
                    f"{name} of {self._row_name('obligor', member)} is {values[member]}; it must be "
                    f"{values[its_leader]}, like that of its leader, {self._row_name('obligor', its_leader)}"
                )

    def _set_read_only(self, name: str, values: np.ndarray) -> None:
        object.__setattr__(self, name, frozen(values))  # a frozen dataclass refuses plain assignment

    def _row_name(self, per: str, position: int) -> str:
        """Such as "obligor ACME", or "obligor 3" in a book with no ids."""
        ids = {"obligor": self.obligor_ids, "exposure": self.exposure_ids}.get(per)
        label = position if ids is None else ids[position]
        return f"{per} {label}"
