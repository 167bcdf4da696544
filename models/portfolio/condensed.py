"""A large book in a small space: the pool of its small names, and the ids of the others.

With those others' exposures, it can be simulated again without reading the rest.
"""

import json
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..cluster import Mapper
from .batches import batched
from .book import Portfolio
from .laws import Law
from .pooling.grid import Axis, Grid
from .pooling.pool import Pool, tabulated
from .recovery import has_random_recovery
from .split import Split


@dataclass(frozen=True, eq=False)
class Condensed:
    """How a simulation parted its book."""

    pool: Pool
    drawn: list[str]
    """The obligors that were drawn one by one."""

    @classmethod
    def of(cls, split: Split) -> Self | None:
        """None if nothing was pooled."""
        layout = split.layout
        if layout.pool is None or layout.book.obligor_ids is None:
            return None
        return cls(layout.pool, [str(name) for name in layout.book.obligor_ids])

    def to_json(self) -> str:
        """With every bit of its numbers."""
        pool = self.pool
        arrays = {name: getattr(pool, name).tolist() for name in ("factors", "cumulants", "pulls")}
        return json.dumps({"grid": pool.grid, "least_loss": pool.least_loss, **arrays, "drawn": self.drawn})

    @classmethod
    def from_json(cls, text: str) -> Self:
        """Only the build that wrote the text is sure to read its grid rightly."""
        stored = json.loads(text)
        arrays = {name: np.array(stored[name]) for name in ("factors", "cumulants", "pulls")}
        grid = Grid(*(Axis(*axis) for axis in stored["grid"]))
        return cls(Pool(grid=grid, least_loss=stored["least_loss"], **arrays), stored["drawn"])


def pool_without(run: Mapper, pool: Pool, families: Portfolio, law: Law) -> Pool:
    """The pool less some of its families, whose cumulants are simply taken off."""
    leaving = tabulated(run, batched(families, law, random_recovery=has_random_recovery(families)), pool.grid)
    place = np.searchsorted(pool.factors, leaving.factors)
    cumulants, pulls = pool.cumulants.copy(), pool.pulls.copy()
    cumulants[place] -= leaving.cumulants
    pulls[place] -= leaving.pulls
    return replace(pool, cumulants=cumulants, pulls=pulls)
