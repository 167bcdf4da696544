"""The portfolio as the loss models see it: who can move where, how they move together, and what each move costs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import Floats, Integers
from .correlation import check_correlation

Labels: TypeAlias = Sequence[Any] | np.ndarray | pd.Index | pd.Series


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
    """(obligors,)"""
    factor_correlation: Floats
    """(factors, factors)"""
    obligor_index: Integers
    """(exposures,)"""
    losses: Floats
    """(exposures, states): of either sign and in any order. The last column is the loss at mean recovery."""
    amount: Floats
    """(exposures,)"""
    lgd: Floats | None = None
    """(exposures,): the mean loss given default, as a share of the amount."""
    lgd_sd: Floats | None = None
    """(exposures,): where positive, a beta-distributed L adds amount x (L - lgd) to the loss in default."""
    recovery_correlation: float = 0.0
    """rho in L = beta quantile at N(-(sqrt(rho) x factor + sqrt(1 - rho) x noise)), with one noise an obligor."""
    obligor_ids: Labels | None = None
    """They key the random streams, so that an obligor's noise does not change when others come and go."""
    exposure_ids: Labels | None = None

    def __post_init__(self) -> None:
        obligors, exposures = np.size(self.class_index), np.size(self.obligor_index)
        if obligors == 0 or exposures == 0:
            raise InputError("the portfolio is empty: it needs at least one obligor and one exposure")
        self._keep_ids("obligor_ids", obligors)
        self._keep_ids("exposure_ids", exposures)

        rows = self._keep("probabilities", None, 0, 1)
        if rows.ndim != 2 or rows.shape[1] < 2:
            raise InputError(f"probabilities has shape {rows.shape}; it needs a row a class and two states or more")
        totals = rows.sum(axis=1)
        for row in np.flatnonzero(abs(totals - 1) > 1e-9)[:1]:
            raise InputError(f"row {row} of probabilities adds up to {totals[row]:.10g}; it must add up to 1")
        correlation = self._keep("factor_correlation", None, -1 - 1e-9, 1 + 1e-9)
        if correlation.ndim != 2:
            raise InputError(f"factor_correlation has shape {correlation.shape}; it must be a square matrix")
        check_correlation(correlation)

        self._keep("class_index", (obligors,), 0, len(rows) - 1, "obligor", whole=True)
        self._keep("factor_index", (obligors,), 0, len(correlation) - 1, "obligor", whole=True)
        self._keep("loading", (obligors,), -1, 1, "obligor")
        self._keep("obligor_index", (exposures,), 0, obligors - 1, "exposure", whole=True)
        self._keep("losses", (exposures, rows.shape[1]), -np.inf, np.inf, "exposure")
        self._keep("amount", (exposures,), -np.inf, np.inf, "exposure")
        self._check_recovery(exposures)

    @property
    def obligors(self) -> int:
        return len(self.class_index)

    @property
    def exposures(self) -> int:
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
        missing = [name for name in ("obligor_id", "exposure", "pd", "lgd") if name not in frame]
        if missing:
            raise InputError(f"the portfolio has no column {', '.join(missing)}")
        if frame.empty:
            raise InputError("the portfolio is empty: it has no rows")
        owner, names = pd.factorize(_labels(frame, "obligor_id"))
        first = np.unique(owner, return_index=True)[1]
        if "exposure_id" not in frame and len(names) < len(frame):
            raise InputError(
                f"obligor_id {names[np.bincount(owner).argmax()]} is a duplicate; "
                "to give an obligor several exposures, add an exposure_id column"
            )

        def by_obligor(name: str, values: np.ndarray) -> np.ndarray:
            for row in np.flatnonzero(values != values[first][owner])[:1]:
                raise InputError(f"obligor {names[owner[row]]} has more than one {name}; its rows must agree")
            return values[first]

        if loading is None and "loading" not in frame:
            raise InputError("no loading is given: pass one, or add a loading column")
        if loading is not None and not -1 <= loading <= 1:
            raise InputError(f"loading is {loading}; it must lie from -1 to 1")
        amount, lgd = _column(frame, "exposure", 0, np.inf), _column(frame, "lgd", 0, 1)
        chances, class_index = np.unique(by_obligor("pd", _column(frame, "pd", 0, 1)), return_inverse=True)
        sector, sectors = np.zeros(len(frame), dtype=np.int64), pd.Index(["all"])
        if "sector" in frame:
            sector, sectors = pd.factorize(_labels(frame, "sector"), sort=True)
        return cls(
            probabilities=np.column_stack([1 - chances, chances]),
            class_index=class_index,
            loading=by_obligor("loading", _column(frame, "loading", -1, 1, blank=loading)),
            factor_index=by_obligor("sector", sector),
            factor_correlation=_by_sector(factor_correlation, sectors),
            obligor_index=owner,
            losses=np.column_stack([np.zeros(len(frame)), amount * lgd]),
            amount=amount,
            lgd=lgd,
            lgd_sd=_column(frame, "lgd_sd", 0, 0.5, blank=0.0) if "lgd_sd" in frame else None,
            recovery_correlation=recovery_correlation,
            obligor_ids=names,
            exposure_ids=_labels(frame, "exposure_id") if "exposure_id" in frame else names,
        )

    def _name(self, owner: str, position: int) -> str:
        ids = self.obligor_ids if owner == "obligor" else self.exposure_ids if owner == "exposure" else None
        return f"{owner} {position if ids is None else ids[position]}"

    def _keep(
        self, name: str, shape: tuple[int, ...] | None, low: float, high: float, owner: str = "row", whole: bool = False
    ) -> np.ndarray:
        """Check a field and replace it with a read-only copy."""
        try:
            values = np.array(getattr(self, name), dtype=np.float64, order="C", ndmin=1)
        except (TypeError, ValueError):
            raise InputError(f"{name} must be an array of numbers") from None
        if shape is not None and values.shape != shape:
            raise InputError(f"{name} has shape {values.shape}; this portfolio needs {shape}")
        good = np.isfinite(values) & (values >= low) & (values <= high)
        if whole:
            good &= values == np.floor(values)
        for place in np.argwhere(~good)[:1]:
            rule = _rule(low, high, "whole" if whole else "finite")
            raise InputError(f"{name} of {self._name(owner, place[0])} is {values[tuple(place)]:g}; {rule}")
        values = values.astype(np.int64) if whole else values
        values.flags.writeable = False
        object.__setattr__(self, name, values)
        return values

    def _keep_ids(self, name: str, count: int) -> None:
        if getattr(self, name) is None:
            return
        ids = np.array(getattr(self, name), dtype=object)
        if ids.shape != (count,):
            raise InputError(f"{name} has shape {ids.shape}; this portfolio needs {(count,)}")
        for position in np.flatnonzero(pd.isna(ids))[:1]:
            raise InputError(f"{name} is blank at position {position}")
        # Compared as text, which is how they key the streams.
        for position in np.flatnonzero(pd.Index([str(label) for label in ids], dtype=object).duplicated())[:1]:
            raise InputError(f"{name} has a duplicate: {ids[position]}")
        ids.flags.writeable = False
        object.__setattr__(self, name, ids)

    def _check_recovery(self, exposures: int) -> None:
        if not 0 <= self.recovery_correlation <= 1:
            raise InputError(f"recovery_correlation is {self.recovery_correlation}; it must lie from 0 to 1")
        if self.lgd is None:
            if self.lgd_sd is not None:
                raise InputError("lgd_sd is given without lgd")
            return
        mean = self._keep("lgd", (exposures,), 0, 1, "exposure")
        if self.lgd_sd is not None:
            spread = self._keep("lgd_sd", (exposures,), 0, 0.5, "exposure")
            limit = np.sqrt(mean * (1 - mean))
            for row in np.flatnonzero((spread > 0) & (spread >= limit))[:1]:
                raise InputError(
                    f"lgd_sd of {self._name('exposure', row)} is {spread[row]:g}; "
                    f"a beta distribution with mean {mean[row]:g} needs less than {limit[row]:.4g}"
                )


def _rule(low: float, high: float, kind: str = "finite") -> str:
    bounds = f" from {low:.7g} to {high:.7g}" if high < np.inf else f" of at least {low:g}" if low > -np.inf else ""
    return f"it must be a {kind} number{bounds}"


def _labels(frame: pd.DataFrame, name: str) -> pd.Series:
    labels = frame[name]
    for row in np.flatnonzero(labels.isna() | (labels.astype(str).str.strip() == ""))[:1]:
        raise InputError(f"{name} is blank in row {row + 1}")
    return labels


def _column(frame: pd.DataFrame, name: str, low: float, high: float, blank: float | None = None) -> Floats:
    """A column as numbers. Its empty cells take ``blank``, or are refused if there is none."""
    given = frame[name] if name in frame else pd.Series(np.nan, index=frame.index)
    values = pd.to_numeric(given, errors="coerce").to_numpy(dtype=np.float64, na_value=np.nan)
    if blank is not None:
        values = np.where(given.isna(), blank, values)
    for row in np.flatnonzero(~(np.isfinite(values) & (values >= low) & (values <= high)))[:1]:
        obligor = frame["obligor_id"].iloc[row]
        raise InputError(f"{name} of obligor {obligor} (row {row + 1}) is {given.iloc[row]}; {_rule(low, high)}")
    return values


def _by_sector(given: float | pd.DataFrame | ArrayLike | None, sectors: pd.Index) -> Floats:
    count = len(sectors)
    if given is None:
        if count > 1:
            raise InputError(f"the portfolio has {count} sectors, so it needs a factor_correlation")
        return np.ones((1, 1))
    if isinstance(given, pd.DataFrame):
        for sector in sectors:
            if sector not in given.index or sector not in given.columns:
                raise InputError(f"factor_correlation has no row and column for sector {sector}")
        given = given.loc[sectors, sectors]
    try:
        matrix = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("factor_correlation must be a number or a matrix of numbers") from None
    if matrix.ndim == 0:
        if not -1 <= matrix <= 1:
            raise InputError(f"factor_correlation is {given}; it must lie from -1 to 1")
        return np.where(np.eye(count, dtype=bool), 1.0, matrix)
    if matrix.shape != (count, count):
        raise InputError(f"factor_correlation has shape {matrix.shape}; the portfolio has {count} sectors")
    return matrix
