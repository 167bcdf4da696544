"""What only the other inputs can show of a book: its guarantors, its schedules, and the portfolios beside it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import pandas as pd

from ...models.book.schedules import sums_to_balance
from ...ratings import Scale
from ...sources import Fault, Flag, Reading
from ...sources.tables.words import says_none
from ...wording import counted
from .doubts import Doubt
from .prospect import Prospect

_MOST_NAMED = 5


def with_guarantors_found(book: Reading, prospect: Prospect) -> Reading:
    """The reading with each guarantor as an obligor's id. It may be given as that, or as a name that only one has."""
    written = book.rows["guarantor_id"]
    if written.isna().all():
        return book
    ids, names = _known_obligors(prospect)
    found, ambiguous = {}, []
    for text in written.dropna().unique():
        matches = [text] if text in ids else names.get(_folded(text), [])
        if len(matches) == 1:
            found[text] = matches[0]
        elif matches:
            ambiguous.append(text)
    guarantor = written.map(found).astype("str")
    is_owed = (book.rows["amount"] > 0) | (book.rows["undrawn"] > 0)
    is_unknown = written.notna() & guarantor.isna() & is_owed & ~written.map(says_none, na_action="ignore").eq(True)
    is_ambiguous = is_unknown & written.isin(ambiguous)
    faults = [
        *book.faults_at(book.rows[is_ambiguous], "guarantor_id", "is the name of several obligors. Give its id"),
        *book.faults_at(
            book.rows[is_unknown & ~is_ambiguous],
            "guarantor_id",
            "is no known obligor's id or name. Import it with a rating, or leave it out with --missing",
        ),
    ]
    if faults and "guarantor_id" in book.loosely_held:
        first = faults[0]
        warning = (
            f"column {first.file_column} is not used, since in row {first.file_row}, {first.value!r} {first.reason}"
        )
        no_guarantor = written.where(written.isna())
        return replace(book, rows=book.rows.assign(guarantor_id=no_guarantor), warnings=[*book.warnings, warning])
    unknown = written[is_unknown & ~is_ambiguous].unique()
    remedies = [Flag("missing", f"guarantor_id={text}") for text in unknown if len(unknown) <= _MOST_NAMED]
    rows = book.rows.assign(guarantor_id=guarantor)
    return replace(book, rows=rows, faults=book.faults + faults, remedies=book.remedies + remedies)


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _known_obligors(prospect: Prospect) -> tuple[set[str], dict[str, list[str]]]:
    """Every id that any input has, and the ids that have each name. Refused rows count, to spare a second fault."""
    obligors = prospect.rows("obligors")
    tables = [obligors, prospect.stored_rows("ratings"), prospect.stored_rows("obligor_pds")]
    for reading in prospect.readings:
        tables += [rows for rows in (reading.rows, reading.bad_rows) if "obligor_id" in rows and not reading.kind.bulky]
    ids = {each for table in tables for each in table["obligor_id"].dropna().unique()}
    refused = [reading.bad_rows for reading in prospect.readings if {"obligor_id", "name"} <= set(reading.bad_rows)]
    named = pd.concat([obligors, *refused])[["obligor_id", "name"]].dropna().drop_duplicates()
    names: dict[str, list[str]] = {}
    for obligor_id, name in named.itertuples(index=False):
        names.setdefault(_folded(name), []).append(obligor_id)
    return ids, names


def book_faults(prospect: Prospect) -> list[Fault]:
    """Of schedules that do not fit their loans, and of ids that another portfolio has."""
    faults: list[Fault] = []
    has_schedules = "repayments" in prospect.new or (prospect.stored and prospect.stored.latest_date("repayments"))
    for day in prospect.days("exposures", "repayments"):
        faults += _taken_ids(prospect, day)
        if has_schedules:
            faults += _schedule_faults(prospect, day)
    return faults


def _new_rows(prospect: Prospect, kind: str, day: date) -> Iterator[tuple[Reading, pd.DataFrame]]:
    for reading in prospect.readings:
        if reading.kind.name == kind:
            yield reading, reading.rows[reading.rows["date"] == pd.Timestamp(day)]


def _taken_ids(prospect: Prospect, day: date) -> Iterator[Fault]:
    if "exposures" not in prospect.new:
        return
    taken = prospect.other_portfolios(day)["exposure_id"]
    reason = "is stored in another portfolio of that date, or in none. Import the whole book without --portfolio"
    for reading, rows in _new_rows(prospect, "exposures", day):
        yield from reading.faults_at(rows[rows["exposure_id"].isin(taken)], "exposure_id", reason)


def _schedule_faults(prospect: Prospect, day: date) -> Iterator[Fault]:
    schedules = prospect.schedules(day)
    if schedules.empty:
        return
    book = prospect.book(day).drop_duplicates("exposure_id").set_index("exposure_id")
    refused = [each for reading in prospect.readings for each in reading.bad_rows.get("exposure_id", [])]
    loans = schedules.groupby("exposure_id").agg(
        scheduled=("principal", "sum"), count=("due", "size"), last=("due", "max")
    )
    loans = loans.join(book[["amount", "balloon", "maturity"]], how="inner").drop(refused, errors="ignore")
    is_whole = sums_to_balance(loans["scheduled"], loans["count"], loans["amount"], loans["balloon"].fillna(0.0))
    misfits = {
        exposure_id: f"has repayments of {loan['scheduled']:,.2f}, but a balance of {loan['amount']:,.2f}"
        for exposure_id, loan in loans[~is_whole].iterrows()
    }

    told = set()
    for reading, rows in _new_rows(prospect, "repayments", day):
        told |= set(rows["exposure_id"])
        first_rows = rows.drop_duplicates("exposure_id")
        is_unknown = ~first_rows["exposure_id"].isin([*book.index, *refused])
        reason = f"is not in the book of {day}. Import that first, or with its schedules"
        yield from reading.faults_at(first_rows[is_unknown], "exposure_id", reason)
        maturity = book["maturity"].reindex(rows["exposure_id"]).to_numpy()
        yield from reading.faults_at(rows[rows["due"] > maturity], "due", "is after the exposure's maturity")
        yield from _named_misfits(reading, first_rows, misfits)

    # A stored schedule, beside a corrected book.
    misfits |= dict.fromkeys(loans.index[loans["last"] > loans["maturity"]], "has a repayment after its maturity")
    stored = {each: f"{misfits[each]}. Import its new schedule with the book" for each in misfits.keys() - told}
    for reading, rows in _new_rows(prospect, "exposures", day):
        yield from _named_misfits(reading, rows, stored)


def _named_misfits(reading: Reading, rows: pd.DataFrame, reasons: dict[str, str]) -> Iterator[Fault]:
    for row, exposure_id in rows.loc[rows["exposure_id"].isin(reasons), "exposure_id"].items():
        yield Fault(reading.file, row, reading.heading("exposure_id"), exposure_id, reasons[exposure_id])


def scale_faults(prospect: Prospect, scale: Scale) -> list[Fault]:
    """A scale that a tape makes must not leave the stored ratings off it, or no run could read them."""
    tapes = [each for each in prospect.readings if each.kind.name == "scale" and each.gives("exposure_id")]
    unknown = (
        [each for each in prospect.stored_rows("ratings")["rating"].unique() if scale.find(each) is None]
        if tapes
        else []
    )
    if not unknown:
        return []
    reason = (
        f"its grades would make a master scale, but the stored ratings use {', '.join(unknown[:_MOST_NAMED])}. "
        "Import a scale whose column symbols has those too, or use another database"
    )
    return [Fault(tapes[0].file, None, None, None, reason)]


def book_doubts(prospect: Prospect) -> list[Doubt]:
    """Of portfolios that a book no longer has, and of a scale whose PDs the obligors' own will override."""
    stored = prospect.stored
    if stored is None:
        return []
    doubts = []
    for day in prospect.days("exposures")[-1:]:
        before = stored.latest("exposures", day)
        lost = sorted(set(before["portfolio"].dropna()) - set(prospect.book(day)["portfolio"].dropna()))
        if lost:
            detail = (
                f"the book of {day} has nothing in {', '.join(lost[:_MOST_NAMED])}, which the stored book of "
                f"{before['date'].iloc[0]:%Y-%m-%d} has. If that is not meant, import each with --portfolio"
            )
            doubts.append(Doubt(None, "exposures", detail))
    if "scale" in prospect.new and prospect.new["scale"]["pd"].notna().any() and "obligor_pds" not in prospect.new:
        own = stored.latest_of_each("obligor_pds", ["obligor_id"], date.max)
        if len(own):
            who = counted(len(own), "obligor has a PD of its own", "obligors have PDs of their own")
            doubts.append(
                Doubt(None, "scale", f"{who}, which the scale's PDs do not replace. Import obligor_pds for that")
            )
    return doubts
