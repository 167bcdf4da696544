"""Import options that are saved under a name."""

from collections.abc import Sequence

import pandas as pd

from .bulk import write
from .database import Database
from .loads import LOAD_TURN
from .schema.tables import MAPPINGS


def save_mapping(db: Database, name: str, options: Sequence[tuple[str, str]]) -> None:
    """In place of any that has the name. Each load keeps the options that it was read with."""
    rows = pd.DataFrame(options, columns=["option_name", "value"]).reset_index(names="position")
    with db.writing(LOAD_TURN) as connection:
        connection.execute(MAPPINGS.delete().filter_by(mapping=name))
        write(connection, MAPPINGS, rows, mapping=name)


def saved_mappings(db: Database) -> dict[str, list[tuple[str, str]]]:
    """Each one's options and their values, in order."""
    rows = db.frame("SELECT mapping, option_name, value FROM mappings ORDER BY mapping, position")
    return {name: list(zip(own["option_name"], own["value"], strict=True)) for name, own in rows.groupby("mapping")}
