"""Exchange rates that are quoted for 100 or 1,000 of a currency."""

from .draft import Fault
from .page import Page

_HEADINGS = ("per", "unit", "units", "per unit", "per units", "nominal", "multiplier", "factor", "quantity", "amount")


def refuse_rates_for_many(page: Page) -> None:
    """Which side of the rate the number is of cannot be told, so it is not applied."""
    place = page.unused_place(*_HEADINGS)
    if place is not None:
        reason = "makes the rate one for that many units. Give the rate for one, and write 1 here"
        for row, text in page.text(place)[page.numbers(place) > 1].items():
            page.faults.append(Fault(page.clues.file, row, page.heading(place), text, reason))
