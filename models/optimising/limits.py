"""The books that are allowed: a scale for each position within its bounds, and sums of them within limits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ...errors import InputError, XtremeError
from ..arrays import Floats, checked_list

_INFEASIBLE = 2  # linprog's status


class Limit(NamedTuple):
    """The sum of each position's scale times its weight must lie from ``least`` to ``most``."""

    weights: ArrayLike
    least: float = -np.inf
    most: float = np.inf


class Impossible(InputError):
    """No book within the bounds keeps to these limits together, though it could to any fewer of them."""

    def __init__(self, names: Sequence[str], advice: str = "") -> None:
        together = " together" if len(names) > 1 else ""
        super().__init__(f"no book within the bounds can meet{together}: {'; '.join(names)}. {advice}".rstrip(". "))
        self.names = list(names)


class Cheapest(NamedTuple):
    """The solution of a linear programme."""

    scale: Floats
    prices: Floats
    """(rows,): by how much the cost falls for each unit that a row's limit is eased."""


@dataclass(frozen=True, eq=False)
class Allowed:
    """lower <= scale <= upper, and rows @ scale <= most. A limit with two sides has two rows."""

    lower: Floats
    upper: Floats
    rows: Floats
    """Each is divided by its ``size``, which suits the solver's tolerances."""
    most: Floats
    size: Floats
    names: list[str]

    @classmethod
    def of(cls, positions: int, lower: ArrayLike, upper: ArrayLike, limits: Mapping[str, Limit]) -> Self:
        """From what a caller gives."""

        def for_each_position(name: str, values: ArrayLike) -> Floats:
            array = checked_list(name, values, -np.inf, of="position")
            if len(array) not in (1, positions):
                raise InputError(f"{name} has {len(array)} entries, but there are {positions} positions")
            return np.broadcast_to(array, positions).copy()

        lowest, highest = for_each_position("lower", lower), for_each_position("upper", upper)
        if (lowest > highest).any():
            raise InputError(f"lower is above upper at position {np.argmax(lowest > highest)}")
        rows, most, names = [], [], []
        for name, limit in limits.items():
            weights = for_each_position(f"the limit {name}", limit.weights)
            if not limit.least <= limit.most:
                raise InputError(f"the limit {name} runs from {limit.least} to {limit.most}")
            for sign, bound in ((1, limit.most), (-1, limit.least)):
                if np.isfinite(bound):
                    rows.append(sign * weights)
                    most.append(sign * bound)
                    names.append(name)
        table = np.array(rows).reshape(len(rows), positions)
        size = abs(table).max(axis=1, initial=0.0)
        size[size == 0] = 1.0
        return cls(lowest, highest, table / size[:, None], np.array(most) / size, size, names)

    def near(self, scale: Floats, radius: float) -> Self:
        """Those in which no position is further from this book than a share of its range."""
        reach = radius * (self.upper - self.lower)
        return replace(self, lower=np.maximum(self.lower, scale - reach), upper=np.minimum(self.upper, scale + reach))

    def cheapest(self, costs: Floats) -> Cheapest:
        """The allowed book with the least sum of scale times cost."""
        unit = abs(costs).max() or 1.0
        found = self._solution(costs / unit, np.arange(len(self.most)))
        if found.status == _INFEASIBLE:
            raise Impossible(self._conflict())
        check_solved(found)
        return Cheapest(found.x, -found.ineqlin.marginals * unit / self.size)

    def _solution(self, costs: Floats, rows: np.ndarray) -> Any:
        bounds = np.column_stack([self.lower, self.upper])
        return scipy.optimize.linprog(
            costs, self.rows[rows], self.most[rows], bounds=bounds, options={"presolve": False}
        )

    def _conflict(self) -> list[str]:
        """Each limit is dropped in turn, and stays out if the others still cannot be met."""
        kept = np.arange(len(self.most))
        for row in reversed(range(len(self.most))):
            others = kept[kept != row]
            if self._solution(np.zeros(len(self.lower)), others).status == _INFEASIBLE:
                kept = others
        return [self.names[row] for row in kept]


def check_solved(found: Any) -> None:
    """Raise unless ``linprog`` reached its optimum."""
    if not found.success:
        raise XtremeError(f"a linear programme could not be solved: {found.message}")
