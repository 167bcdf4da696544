"""What the steps of one run share."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from ..errors import InputError
from ..models.valuation import Curve
from ..ratings import Scale, TransitionMatrix
from ..settings import MethodSettings, Settings
from ..store import Inputs
from ..store.runs import Run, stored_settings
from .matrices import Matrices, model_scale

if TYPE_CHECKING:
    from .steps.firms import Firms
    from .steps.loans import Loans
    from .steps.sectors import Dependence


class Lacks(Exception):
    """A step cannot run for want of an input. The run goes on without it."""


@dataclass(frozen=True)
class Stress:
    matrix_year: int | None = None
    """Use this year's PIT matrix on both bases."""
    cycle_shift: float = 0.0
    """Move every threshold this many standard deviations towards default."""
    spread_multiple: float = 1.0
    spread_add: float = 0.0
    downgrades: dict[str, int] = field(default_factory=dict)
    """Notches by sector; on a master scale, grades."""
    correlation_add: float = 0.0
    """Added to every obligor's asset correlation."""

    def __post_init__(self) -> None:
        for name, low, high in (
            ("cycle_shift", -5, 5), ("spread_multiple", 0, 50), ("spread_add", -0.1, 0.5), ("correlation_add", -1, 1),
        ):  # fmt: skip
            if not low <= getattr(self, name) <= high:
                raise InputError(
                    f"{name} is {getattr(self, name)}; it must lie from {low} to {high} (rates are fractions)"
                )

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value != getattr(Stress(), name)}


@dataclass(eq=False)
class Night:
    inputs: Inputs
    settings: Settings
    as_of: date
    book_as_of: date | None = None
    stress: Stress = field(default_factory=Stress)
    sample: tuple[str, ...] | None = None
    """The only firms to fit, for a study's constant sample."""
    pooled_from: int | None = None
    """For a study's period: pool the years from this one to the as-of date."""
    benchmark_span: tuple[date, date] | None = None

    results: dict[str, pd.DataFrame] = field(default_factory=dict)
    findings: list[tuple[str, str, str]] = field(default_factory=list)
    steps: list[tuple[str, str, float, str | None]] = field(default_factory=list)

    # What steps leave for later ones.
    ranks: pd.Series | None = None
    usable: Matrices = field(default_factory=dict)
    matrices: dict[str, TransitionMatrix] = field(default_factory=dict)
    curves: list[Curve] | None = None
    quoted: np.ndarray = field(default_factory=lambda: np.zeros(0, dtype=bool))
    """Whether each grade has a spread, and so a value."""
    firms: "Firms | None" = None
    dependence: "Dependence | None" = None
    loans: "Loans | None" = None
    multiples: dict[tuple[str, str], float] = field(default_factory=dict)
    dated: dict[str, date] = field(default_factory=dict)
    """The date of each kind of input that was used."""

    @classmethod
    def of_run(cls, inputs: Inputs, run: Run, settings: Settings) -> Self:
        """A stored run's night, with the inputs and the settings that it had."""
        stored = stored_settings(inputs.db, run.run_id)
        stress, sample = Stress(**stored.pop("stress", {})), stored.pop("sample", None)
        then = settings.changed(**MethodSettings().model_dump() | stored)
        inputs = Inputs(inputs.db, run.last_load_id)
        return cls(inputs, then, run.as_of, run.book_as_of, stress, None if sample is None else tuple(sample))

    def recipe(self) -> dict[str, Any]:
        """Everything but the inputs that decides the results."""
        extras = {"stress": self.stress.given(), "sample": self.sample}
        return self.settings.method() | {name: value for name, value in extras.items() if value}

    def fingerprint(self) -> str:
        return hashlib.sha256(json.dumps(self.recipe(), sort_keys=True).encode()).hexdigest()[:16]

    @property
    def book_date(self) -> date:
        return self.book_as_of or self.as_of

    @cached_property
    def scale(self) -> Scale:
        return model_scale(self.inputs, self.settings.scale)

    @cached_property
    def sectors(self) -> pd.Series:
        return self.inputs.read("obligors").set_index("obligor_id")["sector"]

    @cached_property
    def book(self) -> pd.DataFrame:
        """The latest exposures, with their sectors. Empty if there are none."""
        book = self.inputs.latest("exposures", self.book_date)
        if len(book):
            self.dated["exposures"] = book["date"].iloc[0].date()
        elif self.book_as_of:
            raise InputError(
                f"there are no exposures dated on or before {self.book_as_of}, so there is no book to freeze"
            )
        return book.assign(sector=self.sectors.reindex(book["obligor_id"]).array)

    @cached_property
    def exposure(self) -> pd.Series:
        """By obligor, without what has matured."""
        live = self.book[self.book["maturity"] > pd.Timestamp(self.book_date)]
        return live.groupby("obligor_id")["amount"].sum()

    @cached_property
    def risk_free(self) -> Curve | None:
        rows = self.inputs.latest("curves", self.as_of)
        if rows.empty:
            return None
        self.dated["curves"] = rows["date"].iloc[0].date()
        return Curve(rows["tenor"], rows["rate"])

    def add(self, name: str, rows: pd.DataFrame | list[dict[str, Any]]) -> None:
        frame = pd.DataFrame(rows)
        if len(frame):
            self.results[name] = (
                pd.concat([self.results[name], frame], ignore_index=True) if name in self.results else frame
            )

    def find(self, severity: str, finding: str, detail: str) -> None:
        self.findings.append((severity, finding, detail))


def years_before(day: date, years: int) -> date:
    return (pd.Timestamp(day) - pd.DateOffset(years=years)).date()
