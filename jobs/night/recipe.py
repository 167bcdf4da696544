"""Everything but the stored inputs that decides a run's results."""

import hashlib
import json
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Self

from ...settings import MethodSettings, Settings
from ...store import Database
from ...store.runs import Run, stored_settings
from .stress import Stress

_AS_IN_RELEASE_0_1 = {"correlation_years": 1, "min_row_obligors": 0}
"""What a stored run that lacks these settings takes for them: the values nearest to the method that made it."""
_OF_CHECKS = "checks."


@dataclass(frozen=True)
class Recipe:
    """What to run. With the inputs of one load and one build of the code, it gives the same bits each time."""

    settings: Settings
    as_of: date
    book_as_of: date | None = None
    """The date at which the book is frozen, if it is."""
    stress: Stress = field(default_factory=Stress)
    sample: tuple[str, ...] | None = None
    """The only firms to fit, for a study's constant sample."""

    @classmethod
    def of_run(cls, db: Database, run: Run, today: Settings) -> Self:
        """A stored run's recipe. Of today's settings it takes only those that change no result, such as threads."""
        stored = stored_settings(db, run.run_id)
        stored = {name: value for name, value in stored.items() if not name.startswith(_OF_CHECKS)}
        stress = Stress(**stored.pop("stress", {}))
        sample = stored.pop("sample", None)
        method = MethodSettings().model_dump() | _AS_IN_RELEASE_0_1 | stored
        return cls(today.changed(**method), run.as_of, run.book_as_of, stress, tuple(sample) if sample else None)

    @property
    def book_date(self) -> date:
        """On which the book's terms and ratings are taken."""
        return self.book_as_of or self.as_of

    def as_settings(self) -> dict[str, Any]:
        """The rows of v_run_settings. Those of the checks change no result, and are there for the record."""
        checks = self.settings.checks.model_dump(mode="json")
        return self._deciding() | {_OF_CHECKS + name: value for name, value in checks.items()}

    def _deciding(self) -> dict[str, Any]:
        stored = self.settings.method()
        if self.stress.given():
            stored["stress"] = self.stress.given()
        if self.sample:
            stored["sample"] = self.sample
        return stored

    def fingerprint(self) -> str:
        """A checksum of the settings, the stress and the sample."""
        return hashlib.sha256(json.dumps(self._deciding(), sort_keys=True).encode()).hexdigest()[:16]
