"""The record of a night as it goes, which outlasts a step that fails."""

import time
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, ParamSpec, TypeVar

import pandas as pd

from ...memory import release_all_freed_memory
from ..findings import Finding
from ..progress import Progress, quiet
from .outcome import Outcome

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value", bound=Outcome)


class StepRecord(NamedTuple):
    """A row of v_run_steps."""

    step: str
    status: Literal["done", "skipped", "failed"]
    seconds: float
    detail: str | None


class Journal:
    """How each step ended, and what was found. No step can see it."""

    def __init__(self, before_step: Progress = quiet, findings: Iterable[Finding] = ()) -> None:
        self._before_step = before_step
        self.steps: list[StepRecord] = []
        self.findings = list(findings)

    def take(self, step: Callable[Arguments, Value], /, *values: Arguments.args, **named: Arguments.kwargs) -> Value:
        """Call the step, and write down how it ended."""
        name = step.__name__
        self._before_step(name)
        release_all_freed_memory()
        started = time.perf_counter()
        try:
            outcome = step(*values, **named)
        except BaseException:
            self.steps.append(StepRecord(name, "failed", time.perf_counter() - started, None))
            raise
        seconds = time.perf_counter() - started
        if outcome.lacks is None:
            self.steps.append(StepRecord(name, "done", seconds, None))
        else:
            self.steps.append(StepRecord(name, "skipped", seconds, f"lacks {outcome.lacks}"))
        self.findings += outcome.findings
        return outcome

    def tables(self) -> dict[str, pd.DataFrame]:
        """The rows of v_run_steps and v_findings."""
        steps = pd.DataFrame(self.steps, columns=StepRecord._fields)
        findings = pd.DataFrame(self.findings, columns=Finding._fields).rename(columns={"name": "finding"})
        return {"run_steps": steps.reset_index(names="position"), "findings": findings.reset_index(names="position")}
