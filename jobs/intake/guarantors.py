"""Which obligor each guarantor of a book is. It may be given by its id, or by a name that only one has."""

from collections import defaultdict
from dataclasses import replace

import pandas as pd

from ...sources import Flag, Reading
from ...sources.tables.words import says_none
from .prospect import Prospect

_MOST_SUGGESTED = 5


def with_guarantors_found(book: Reading, prospect: Prospect) -> Reading:
    """The reading with ids for its guarantors. An unknown one is a fault, unless its row has nothing to guarantee."""
    every_row = book.all_rows
    written = every_row["guarantor_id"]
    if written.isna().all():
        return book
    ids, ids_of_name = _known_obligors(prospect)
    matches = {text: [text] if text in ids else ids_of_name[_folded(text)] for text in written.dropna().unique()}
    found = {text: own[0] for text, own in matches.items() if len(own) == 1}
    ambiguous = [text for text, own in matches.items() if len(own) > 1]
    unknown = [text for text, own in matches.items() if not own and not says_none(text)]

    owed = every_row[(every_row["amount"] > 0) | (every_row["undrawn"] > 0)]
    with_ambiguous, with_unknown = owed[owed["guarantor_id"].isin(ambiguous)], owed[owed["guarantor_id"].isin(unknown)]
    faults = book.faults_at(with_ambiguous, "guarantor_id", "is the name of several obligors. Give its id")
    reason = "is no known obligor's id or name. Import it with a rating, or leave it out with --missing"
    faults += book.faults_at(with_unknown, "guarantor_id", reason)
    if faults and "guarantor_id" in book.loosely_held:
        _, row, heading, value, reason = faults[0]
        warning = f"column {heading} is not used, since in row {row}, {value!r} {reason}"
        nobody = pd.Series(None, book.rows.index, dtype="str")
        return replace(book, rows=book.rows.assign(guarantor_id=nobody), warnings=[*book.warnings, warning])

    remedies = [Flag("missing", f"guarantor_id={text}") for text in with_unknown["guarantor_id"].unique()]
    if len(remedies) > _MOST_SUGGESTED:
        remedies = [Flag("map", "guarantor_id=")]
    rows = book.rows.assign(guarantor_id=book.rows["guarantor_id"].map(found).astype("str"))
    return replace(book, rows=rows, faults=book.faults + faults, remedies=book.remedies + remedies)


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _known_obligors(prospect: Prospect) -> tuple[set[str], defaultdict[str, list[str]]]:
    """Every id that any input has, and the ids that have each name. Refused rows count, to spare a second fault."""
    obligors = prospect.rows("obligors")
    tables = [obligors, prospect.stored_rows("ratings"), prospect.stored_rows("obligor_pds")]
    for reading in prospect.readings:
        if "obligor_id" in reading.rows and not reading.kind.bulky:
            tables += [reading.rows, reading.bad_rows]
    ids = {each for table in tables for each in table["obligor_id"].dropna().unique()}
    refused = [reading.bad_rows for reading in prospect.readings if {"obligor_id", "name"} <= set(reading.bad_rows)]
    named = pd.concat([obligors, *refused])[["obligor_id", "name"]].dropna().drop_duplicates()
    ids_of_name = defaultdict(list)
    for obligor_id, name in named.itertuples(index=False):
        ids_of_name[_folded(name)].append(obligor_id)
    return ids, ids_of_name
