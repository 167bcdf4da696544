"""How large a stored run's book was."""

import math

from ...store import Database
from ...store.reach import latest_date, visible
from ...store.run_register import Run


def whole_book(db: Database, run: Run, with_defaulted: bool = True) -> float:
    """The EAD of the run's book, with what was left out. A run of release 0.1.0 knows only face amounts."""
    lines = db.rows("SELECT line, ead FROM run_reconciliation WHERE run_id = :run", run=run.run_id)
    if not lines:
        return _face_amounts(db, run)
    return math.fsum(ead for line, ead in lines if with_defaulted or line != "defaulted")


def _face_amounts(db: Database, run: Run) -> float:
    with db.reading() as connection:
        day = latest_date(connection, "exposures", run.last_load_id, run.book_as_of or run.as_of)
    if day is None:
        return 0.0
    amounts = db.rows(f"SELECT amount FROM input_exposures WHERE date = :day AND {visible(run.last_load_id)}", day=day)
    return math.fsum(amount for (amount,) in amounts)
