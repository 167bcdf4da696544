"""What the pack is made from."""

from dataclasses import dataclass

import pandas as pd

from ..content import Report


@dataclass(frozen=True)
class Pack:
    """A span of years of one label's runs."""

    first_year: int
    last_year: int
    last_run: Report
    tables: dict[str, pd.DataFrame]
    backtest_notes: list[str]
    """If there is no backtest, they say why."""
    has_roles: bool
    """Whether the database checks who a user is."""

    def table(self, name: str) -> pd.DataFrame:
        """One that the pack lacks is empty."""
        return self.tables.get(name, pd.DataFrame())
