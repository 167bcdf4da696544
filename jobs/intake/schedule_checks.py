"""Schedules that do not fit their loans, whichever of the two is new."""

from collections.abc import Iterator
from datetime import date

import pandas as pd

from ...ids import is_among
from ...models.book.schedules import sums_to_balance
from ...sources import Fault, Reading
from .prospect import Prospect


def schedule_faults(prospect: Prospect) -> Iterator[Fault]:
    """Each is named in the new schedule; or else in the new book, beside a stored schedule."""
    has_stored_schedules = prospect.stored is not None and prospect.stored.latest_date("repayments") is not None
    if "repayments" not in prospect.new and not has_stored_schedules:
        return
    for day in prospect.days("exposures", "repayments"):
        schedules = prospect.schedules(day)
        if len(schedules):
            yield from _faults_of_day(prospect, day, schedules)


def _faults_of_day(prospect: Prospect, day: date, schedules: pd.DataFrame) -> Iterator[Fault]:
    book = prospect.book(day)[["exposure_id", "amount", "balloon", "maturity"]]
    book = book[is_among(book["exposure_id"], schedules["exposure_id"])]
    book = book.drop_duplicates("exposure_id").set_index("exposure_id")
    refused = [each for reading in prospect.readings for each in reading.bad_rows.get("exposure_id", [])]
    loans = schedules.groupby("exposure_id").agg(
        scheduled=("principal", "sum"), count=("due", "size"), last=("due", "max")
    )
    loans = loans.join(book, how="inner").drop(refused, errors="ignore")
    is_whole = sums_to_balance(loans["scheduled"], loans["count"], loans["amount"], loans["balloon"].fillna(0.0))
    misfits = {
        exposure_id: f"has repayments of {loan['scheduled']:,.2f}, but a balance of {loan['amount']:,.2f}"
        for exposure_id, loan in loans[~is_whole].iterrows()
    }

    newly_scheduled = set()
    for reading, rows in prospect.rows_by_reading("repayments", day):
        newly_scheduled |= set(rows["exposure_id"].unique().tolist())
        first_rows = rows.drop_duplicates("exposure_id")
        is_unknown = ~(is_among(first_rows["exposure_id"], book.index) | first_rows["exposure_id"].isin(refused))
        reason = f"is not in the book of {day}. Import that first, or with its schedules"
        yield from reading.faults_at(first_rows[is_unknown], "exposure_id", reason)
        maturity = book["maturity"].reindex(rows["exposure_id"]).to_numpy()
        yield from reading.faults_at(rows[rows["due"] > maturity], "due", "is after the exposure's maturity")
        yield from _named(reading, first_rows, misfits)

    misfits |= dict.fromkeys(loans.index[loans["last"] > loans["maturity"]], "has a repayment after its maturity")
    stored = {
        each: f"{misfits[each]}. Import its new schedule with the book" for each in misfits.keys() - newly_scheduled
    }
    for reading, rows in prospect.rows_by_reading("exposures", day):
        yield from _named(reading, rows, stored)


def _named(reading: Reading, rows: pd.DataFrame, reasons: dict[str, str]) -> Iterator[Fault]:
    for row, exposure_id in rows.loc[rows["exposure_id"].isin(reasons), "exposure_id"].items():
        yield Fault(reading.file, row, reading.heading("exposure_id"), exposure_id, reasons[exposure_id])
