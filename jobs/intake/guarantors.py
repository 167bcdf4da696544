"""Which obligor each guarantor of a book is. It may be given by its id, or by a name that only one has."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ...ids import is_among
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
    matches = _matches(written.dropna().drop_duplicates(), prospect)
    found = {text: own[0] for text, own in matches.items() if len(own) == 1}
    ambiguous = [text for text, own in matches.items() if len(own) > 1]
    unknown = [text for text, own in matches.items() if not own and not says_none(text)]

    owed = every_row[["guarantor_id"]][(every_row["amount"] > 0) | (every_row["undrawn"] > 0)]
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


def _matches(texts: pd.Series, prospect: Prospect) -> dict[str, list[str]]:
    """For each text, the obligors that it may mean: the one that has it as its id, or else those that have the name."""
    no_ids = texts
    for ids in _known_ids(prospect):
        no_ids = no_ids[~is_among(no_ids, ids)]
        if no_ids.empty:
            break
    names = no_ids.tolist()
    ids_of_name = _ids_of_names({_folded(name) for name in names}, prospect) if names else {}
    return {text: [text] for text in texts.tolist()} | {name: ids_of_name[_folded(name)] for name in names}


def _known_ids(prospect: Prospect) -> Iterator[pd.Series]:
    """Those of every input, the import's own first. Refused rows count, to spare a second fault."""
    for reading in prospect.readings:
        if "obligor_id" in reading.rows and not reading.kind.bulky:
            yield reading.rows["obligor_id"]
            yield reading.bad_rows["obligor_id"]
    for kind in ("obligors", "ratings", "obligor_pds"):
        yield prospect.stored_ids(kind)


def _ids_of_names(folded_names: set[str], prospect: Prospect) -> dict[str, list[str]]:
    refused = [reading.bad_rows for reading in prospect.readings if {"obligor_id", "name"} <= set(reading.bad_rows)]
    named = pd.concat([table[["obligor_id", "name"]] for table in (prospect.rows("obligors"), *refused)]).dropna()
    is_wanted = [_folded(name) in folded_names for name in named["name"].tolist()]
    ids_of_name: dict[str, list[str]] = {name: [] for name in folded_names}
    for obligor_id, name in named.loc[is_wanted].drop_duplicates().itertuples(index=False):
        ids_of_name[_folded(name)].append(obligor_id)
    return ids_of_name
