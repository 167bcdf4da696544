"""What a step returns."""

from dataclasses import dataclass, field, fields

import pandas as pd

from ...by_exposure import ResultRows
from ..findings import Finding


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    """The base of each step's own value.

    A field named ``v_something`` holds the rows of the view of that name, and is stored. Others serve later steps.
    """

    findings: tuple[Finding, ...] = ()
    lacks: str | None = None
    """What the step wanted and did not have. If it is set, v_run_steps shows the step as skipped."""

    def tables(self) -> dict[str, ResultRows]:
        """The tables that have rows, by their view's name without its v_."""
        views = {each.name: getattr(self, each.name) for each in fields(self) if each.name.startswith("v_")}
        return {name.removeprefix("v_"): rows for name, rows in views.items() if len(rows)}


@dataclass(frozen=True, eq=False, kw_only=True)
class Skipped(Outcome):
    """A step could not run for want of an input. The night goes on without it."""

    lacks: str = field()
    v_exclusions: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Why each obligor was left out, where the step gave up because none was left."""
