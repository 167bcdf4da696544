"""Whether prices and balance sheets are in one currency. A load's record of its files says which that was."""

from ...sources import Reading, distinct_currencies
from ...store import Database
from ...store.load_warnings import latest_file_currencies
from .checking import KINDS_IN_ONE_CURRENCY
from .doubts import Doubt


def currency_of(reading: Reading) -> str | None:
    """What the load's record keeps of a file's currency, for later imports to be held against."""
    if reading.kind.name not in KINDS_IN_ONE_CURRENCY or not reading.currencies:
        return None
    return max(reading.currencies, key=len)  # a code says more than the sign beside it


def currency_doubts(readings: list[Reading], db: Database) -> list[Doubt]:
    """Against the last load of each kind that this import does not bring anew."""
    named = [reading for reading in readings if currency_of(reading)]
    if not named:
        return []
    new = {currency for reading in named for currency in reading.currencies}
    new_kinds = {reading.kind.name for reading in readings}
    for load_id, kind, currency in latest_file_currencies(db):
        if kind not in new_kinds and len(distinct_currencies(new | {currency})) > 1:
            detail = (
                f"it is in {max(new, key=len)}, but the {kind} of load {load_id} are in {currency}, and nothing is "
                "converted. Convert one of them, and import it again"
            )
            return [Doubt(named[0].file, named[0].kind.name, detail)]
    return []
