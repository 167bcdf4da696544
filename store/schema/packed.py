"""How the six results by exposure are stored. They are nearly all of a night's bytes, so nothing is held twice.

Their views undo all this. Each table's key begins with run_id:

    run_book_rows            exposure_id        One row for v_book, v_exposures, v_allowances and v_risk_weights
    run_book_borrowers       borrower           What an obligor's rows have in common
    run_book_terms           terms              Each combination of status, product and the like
    run_book_weights         weights            Each combination of Basel's class, PD, LGD and the like
    run_revaluation_keys     end_grade          The sheet and the slot that hold its values
    run_revaluation_sheets   sheet, position    One exposure's values, in value_1 to value_8
    run_contribution_keys    model, basis, confidence
    run_contribution_sheets  sheet, position    One exposure's shares, at up to three levels
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from .columns import Column, Result, integer
from .run_results import RUN_RESULTS

_RESULTS = {result.name: result for result in RUN_RESULTS}

BOOK_ROWS = "run_book_rows"
POSITION = integer("position", "The exposure's place among the run's, from 0")
SHEET = integer("sheet", "Which of the run's sheets, from 1")
SLOT = integer("slot", "The number at the end of its columns' names there")


@dataclass(frozen=True)
class Sharer:
    """A result with one row for an exposure, which it shares with the other sharers.

    Columns of one name are stored once, so the sharers must agree on them.
    """

    result: Result
    mark: str
    """A required column that is this result's alone: where it is empty, the result has no row."""
    renamed: Mapping[str, str] = field(default_factory=dict)

    def stored_name(self, name: str) -> str:
        """The column that holds one of the result's."""
        return self.renamed.get(name, name)


@dataclass(frozen=True)
class Lookup:
    """Columns of the shared row that repeat. Each combination is stored once for a run, and the row has its number."""

    table: str
    code: Column
    names: tuple[str, ...]


@dataclass(frozen=True)
class Folded:
    """A result with several rows for an exposure. They lie side by side, in the slots of one row of a sheet.

    More keys than slots take further sheets. Keys whose figures are the same may point at one slot.
    """

    result: Result
    keys_table: str
    sheets_table: str
    slots: int
    once: tuple[str, ...] = ()
    """The columns that are the same in all of a sheet's slots."""

    @property
    def key(self) -> tuple[Column, ...]:
        """The result's key without the exposure."""
        return tuple(column for column in self.result.key if column.name != "exposure_id")

    def stored_name(self, name: str, slot: int) -> str:
        """The sheet's column that holds one of the result's."""
        return name if name in self.once else f"{name}_{slot}"

    @property
    def sheet_columns(self) -> tuple[Column, ...]:
        """Every sheet fills its first slot, and may leave the others empty."""
        stored: dict[str, Column] = {}
        for slot in range(1, self.slots + 1):
            for column in self.result.values:
                name = self.stored_name(column.name, slot)
                stored.setdefault(name, replace(column, name=name, optional=column.optional or slot > 1))
        return tuple(stored.values())


SHARERS = {
    "book": Sharer(_RESULTS["book"], mark="drawn"),
    "exposures": Sharer(_RESULTS["exposures"], mark="maturity", renamed={"exposure": "ead"}),
    "allowances": Sharer(
        _RESULTS["allowances"], mark="allowance", renamed={"reason": "stage_reason", "exposure": "allowance_exposure"}
    ),
    "risk_weights": Sharer(_RESULTS["risk_weights"], mark="advanced_weight", renamed={"pd": "basel_pd"}),
}
LOOKUPS = (
    Lookup(
        "run_book_borrowers",
        integer("borrower", "Its row of run_book_borrowers"),
        ("obligor_id", "group_id", "sector", "grade", "pd", "asset_correlation", "long_run_asset_correlation"),
    ),
    Lookup(
        "run_book_terms",
        integer("terms", "Its row of run_book_terms"),
        ("currency", "status", "reason", "portfolio", "product", "ccf", "days_past_due", "stage", "stage_reason"),
    ),
    Lookup(
        "run_book_weights",
        integer("weights?", "Its row of run_book_weights; empty in a run from before there were any"),
        (
            *("asset_class", "standardised_ccf", "provided_share", "standardised_weight", "basel_pd"),
            *("foundation_lgd", "foundation_maturity", "foundation_weight", "advanced_ccf", "advanced_lgd"),
        ),
    ),
)
FOLDED = {
    "revaluations": Folded(_RESULTS["revaluations"], "run_revaluation_keys", "run_revaluation_sheets", slots=8),
    "risk_contributions": Folded(
        _RESULTS["risk_contributions"],
        "run_contribution_keys",
        "run_contribution_sheets",
        slots=3,
        once=("expected_loss", "stdev_contribution"),
    ),
}
PACKED = (*SHARERS, *FOLDED)
"""The results that have no table of their own."""


def _shared_columns() -> dict[str, Column]:
    shared: dict[str, Column] = {}
    for sharer in SHARERS.values():
        for column in sharer.result.values:
            name = sharer.stored_name(column.name)
            shared.setdefault(name, replace(column, name=name, optional=True))
    return shared


SHARED_COLUMNS = _shared_columns()
"""All the sharers' columns, by their stored names. Any may be empty, since a run need not have every result."""
LOOKUP_OF = {name: lookup for lookup in LOOKUPS for name in lookup.names}
"""A shared column that is not here is in run_book_rows itself."""
