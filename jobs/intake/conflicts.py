"""What an import would spoil among the stored inputs, or what they would override in it."""

from collections.abc import Iterator
from datetime import date

from ...ids import is_among
from ...ratings import Scale
from ...sources import Fault
from ...store.summaries import latest_book
from ...wording import counted
from .doubts import Doubt
from .prospect import Prospect
from .requests import PUBLISHED_MATRIX

_MOST_NAMED = 5


def conflicts(prospect: Prospect, scale: Scale) -> list[Fault]:
    """Those that refuse it. ``scale`` is the one that it would leave."""
    return [*_taken_ids(prospect), *_ratings_left_off(prospect, scale), *_matrix_in_the_way(prospect)]


def lesser_conflicts(prospect: Prospect) -> list[Doubt]:
    """Those that are warnings."""
    return [
        *_lost_portfolios(prospect),
        *_respelt_portfolios(prospect),
        *_overridden_scale(prospect),
        *_overridden_curves(prospect),
    ]


def _taken_ids(prospect: Prospect) -> Iterator[Fault]:
    reason = "is stored in another portfolio of that date, or in none. Import the whole book without --portfolio"
    for day in prospect.days("exposures"):
        taken = prospect.other_portfolios(day)["exposure_id"]
        if taken.empty:
            continue
        for reading, rows in prospect.rows_by_reading("exposures", day):
            yield from reading.faults_at(rows[is_among(rows["exposure_id"], taken)], "exposure_id", reason)


def _ratings_left_off(prospect: Prospect, scale: Scale) -> Iterator[Fault]:
    """A scale that a tape makes must have the stored ratings, or no run could read them."""
    tapes = [reading for reading in prospect.readings_of("scale") if reading.from_tape]
    if not tapes:
        return
    unknown = [symbol for symbol in prospect.stored_rows("ratings")["rating"].unique() if scale.find(symbol) is None]
    if unknown:
        reason = (
            f"its grades would make a master scale, but the stored ratings use {', '.join(unknown[:_MOST_NAMED])}. "
            "Import a scale that has them all, as grades or in its column symbols"
        )
        yield Fault(tapes[0].file, None, None, None, reason)


def _matrix_in_the_way(prospect: Prospect) -> Iterator[Fault]:
    """The published matrix is for a user who has none, and must not take the place of their own."""
    for reading in prospect.readings_of("matrices"):
        if reading.file == PUBLISHED_MATRIX:
            own = prospect.stored_rows("matrices").query("basis == 'ttc'")
            same_cells = own.merge(reading.rows, on=["from_rating", "to_rating", "probability"])
            if len(same_cells) < len(own):
                yield Fault("--published-matrix", None, None, None, "a TTC matrix is stored already")


def _lost_portfolios(prospect: Prospect) -> Iterator[Doubt]:
    day = prospect.book_day
    if day is None or prospect.stored is None:
        return
    before = latest_book(prospect.stored, day)
    if before is None or not before.portfolios:
        return
    lost = sorted(before.portfolios - set(prospect.book(day)["portfolio"].dropna().unique()))
    if lost:
        detail = (
            f"the book of {day} has nothing in {', '.join(lost[:_MOST_NAMED])}, which the stored book of "
            f"{before.date} has. If that is not meant, import each with --portfolio"
        )
        yield Doubt(None, "exposures", detail)


def _respelt_portfolios(prospect: Prospect) -> Iterator[Doubt]:
    for reading in prospect.readings_of("exposures"):
        name = reading.options.portfolio
        if name and prospect.book_day:
            for other in prospect.other_portfolios(prospect.book_day)["portfolio"].dropna().unique():
                if other.casefold() == name.casefold():
                    detail = f"{name} is added beside the portfolio {other}. If they are one, revert this load"
                    yield Doubt(reading.file, "exposures", detail)


def _overridden_scale(prospect: Prospect) -> Iterator[Doubt]:
    if "scale" not in prospect.new or prospect.new["scale"]["pd"].isna().all() or "obligor_pds" in prospect.new:
        return
    own = prospect.latest_of_each("obligor_pds", ["obligor_id"], date.max).dropna(subset="pd")
    if len(own):
        who = counted(len(own), "obligor has a PD of its own", "obligors have PDs of their own")
        yield Doubt(None, "scale", f"{who}, which the scale's PDs do not replace. Import obligor_pds for that")


def _overridden_curves(prospect: Prospect) -> Iterator[Doubt]:
    """Rows with no currency would seem to correct those that name the reporting one, and do not."""
    for kind in ("curves", "spreads"):
        if kind not in prospect.new or prospect.new[kind]["currency"].notna().all():
            continue
        day = prospect.days(kind)[-1]
        named = sorted(prospect.stored_rows(kind, day)["currency"].dropna().unique())
        if named:
            detail = (
                f"these name no currency, but the stored ones of {day} are of {', '.join(named)}. Those of the "
                "reporting currency still serve. To correct them, give --value currency=CODE"
            )
            yield Doubt(None, kind, detail)
