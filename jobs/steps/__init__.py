"""The night, as a list of steps. A step reads what earlier ones left on the night, and adds results to it."""

import time
from collections.abc import Callable, Iterable

from ..night import Lacks, Night
from .distances import distance_to_default, watchlist
from .firms import asset_values
from .grades import composite_ratings, transition_matrices
from .loans import forward_curves, revaluation
from .model_risk import model_risk
from .sectors import sector_factors
from .transition import capital_buffers, transition_risk

Step = Callable[[Night], None]
INGREDIENTS: tuple[Step, ...] = (composite_ratings, transition_matrices, forward_curves, asset_values, sector_factors)
STEPS: tuple[Step, ...] = (
    *INGREDIENTS,
    distance_to_default,
    watchlist,
    revaluation,
    transition_risk,
    model_risk,
    capital_buffers,
)


def compute(night: Night, steps: Iterable[Step] = STEPS, before: Callable[[str], None] = lambda step: None) -> Night:
    """Take the steps in order. Nothing is stored."""
    for step in steps:
        before(step.__name__)
        started, status, detail = time.perf_counter(), "failed", None
        try:
            step(night)
            status = "done"
        except Lacks as lack:
            status, detail = "skipped", f"lacks {lack}"
        finally:
            night.steps.append((step.__name__, status, time.perf_counter() - started, detail))
    return night
