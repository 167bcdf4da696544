"""The inputs as if the book held only some obligors' loans, for a job that must not read the rest."""

import json
from collections.abc import Collection
from datetime import date
from typing import Any

import pandas as pd

from .inputs import Inputs
from .reach import visible


class SomeLoans(Inputs):
    """The facts, exposures, repayments and own PDs of these obligors alone, and every other input whole."""

    def __init__(self, whole: Inputs, obligors: Collection[str]) -> None:
        super().__init__(whole.db, whole.load_id)
        self._obligors = json.dumps(list(obligors))  # one parameter, since there may be more ids than a query may have

    def _rows(self, kind: str, condition: str, **parameters: Any) -> pd.DataFrame:
        if self.db.path:
            is_theirs = "obligor_id IN (SELECT value FROM json_each(:obligors))"
        else:
            is_theirs = "obligor_id IN (SELECT json_array_elements_text(CAST(:obligors AS json)))"
        if kind in ("obligors", "exposures", "obligor_pds"):
            condition += f" AND {is_theirs}"
        elif kind == "repayments":
            of_a_book = f"date >= :since AND date <= :until AND {visible(self.load_id)}"
            condition += (
                f" AND exposure_id IN (SELECT exposure_id FROM input_exposures WHERE {of_a_book} AND {is_theirs})"
            )
        return super()._rows(kind, condition, **parameters, obligors=self._obligors)


def group_members(inputs: Inputs) -> pd.DataFrame:
    """The obligor_id and group_id of every obligor that is in a group."""
    query = f"SELECT obligor_id, group_id FROM input_obligors WHERE group_id IS NOT NULL AND {visible(inputs.load_id)}"
    return inputs.db.frame(query).astype("str")


def sectors_in(inputs: Inputs) -> pd.Series:
    """Those that any obligor has."""
    query = f"SELECT DISTINCT sector FROM input_obligors WHERE sector IS NOT NULL AND {visible(inputs.load_id)}"
    return inputs.db.frame(query)["sector"].astype("str")


def guarantees_in_book(inputs: Inputs, until: date) -> pd.DataFrame:
    """Each pair of an obligor_id and a guarantor_id in the latest book on or before the day."""
    query = (
        "SELECT DISTINCT obligor_id, guarantor_id FROM input_exposures "
        f"WHERE date = :day AND guarantor_id IS NOT NULL AND {visible(inputs.load_id)}"
    )
    return inputs.db.frame(query, day=inputs.latest_date("exposures", until) or until).astype("str")
