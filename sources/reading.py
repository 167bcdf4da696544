"""One source from its bytes to checked rows, and several sources of one kind into one table."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..errors import InputError
from ..kinds import KINDS, Kind
from ..ratings import LETTER_SCALE, Scale
from .formats.files import file_bytes, frame_sheet, parquet_sheet, unpacked, workbook_sheets
from .formats.sheet import Sheet
from .formats.text import as_utf8, text_sheet
from .options import ReadOptions
from .tables.cells import converted
from .tables.company_facts import company_facts
from .tables.draft import Draft, Fault
from .tables.drafting import drafted
from .tables.headers import kind_in_name
from .tables.layouts import IsRating, Layout, find_layout, kind_in_content
from .tables.rates import zero_from_par
from .tables.rules import RULES

Source: TypeAlias = Path | pd.DataFrame | tuple[str, bytes]
"""A file, a DataFrame, or a name and the bytes of a file."""
_EMPTY = {"date": "datetime64[s]", "number": "float64", "integer": "float64"}


@dataclass(frozen=True)
class Reading:
    file: str
    kind: Kind
    rows: pd.DataFrame
    """The good rows, indexed by their numbers in the file."""
    notes: list[str]
    faults: list[Fault]
    set_aside: list[Fault]
    contents: dict[int, str]
    """The cells of each row that has a fault or was set aside."""
    sha256: str | None
    rates: str | None
    currencies: set[str]


def read_source(source: Source, kind: Kind | None, options: ReadOptions, scale: Scale = LETTER_SCALE) -> Reading:
    """Faults in single rows are returned. A fault in the whole source is an error that names it."""
    file = "DataFrame" if isinstance(source, pd.DataFrame) else source[0] if isinstance(source, tuple) else str(source)

    def is_rating(symbol: str) -> bool:
        return scale.find(symbol) is not None

    try:
        draft, kind, separator, sha256 = _draft(source, file, kind, options, is_rating)
        for name in {*options.columns, *options.values, *options.units} - {"", *kind.columns}:
            raise InputError(f"{kind.name} have no column {name!r}; theirs are {', '.join(kind.columns)}")
        if draft.cells.empty and not draft.faults:
            raise InputError("it has a header but no rows")
        draft.rates = options.rates or draft.rates
        written = draft.cells
        rows = converted(draft, kind, options, separator, is_rating)
        rows = RULES[kind.name](rows, draft, options) if kind.name in RULES and len(rows) else rows
        if len(draft.currencies) > 1:
            raise InputError(f"it mixes currencies ({', '.join(sorted(draft.currencies))}); convert it to one")
        square = kind.name == "matrices" and draft.layout == "wide"
        if square and scale.default not in map(scale.find, written["to_rating"].unique()):
            raise InputError("the matrix has no column for default")
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    for field in (field for field in kind.fields if field.name not in rows):
        rows[field.name] = pd.Series(None, rows.index, _EMPTY.get(field.type, "str"))
    rows = rows[kind.columns][~draft.bad] if draft.bad.any() else rows[kind.columns]
    faults = sorted(dict.fromkeys(draft.faults), key=lambda fault: fault.file_row or 0)
    numbers = {fault.file_row for fault in faults + draft.set_aside} if options.skip_bad or not faults else set()
    kept = written[written.index.isin(numbers)].drop(columns="_header", errors="ignore")
    contents = {row[0]: " | ".join(map(str, row[1:])) for row in kept.itertuples()}
    notes = list(dict.fromkeys(draft.notes))
    return Reading(file, kind, rows, notes, faults, draft.set_aside, contents, sha256, draft.rates, draft.currencies)


def _draft(
    source: Source, file: str, kind: Kind | None, options: ReadOptions, is_rating: IsRating
) -> tuple[Draft, Kind, str, str | None]:
    sha256 = None
    if isinstance(source, pd.DataFrame):
        sheets = [frame_sheet(source)]
    else:
        data = source[1] if isinstance(source, tuple) else file_bytes(source)
        sha256, data = hashlib.sha256(data).hexdigest(), unpacked(data)
        if data.startswith(b"PAR1"):
            sheets = [parquet_sheet(data)]
        elif data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            sheets = workbook_sheets(data)
        else:
            data, notes = as_utf8(data, options.encoding)
            if re.match(rb'\s*\{\s*"', data):
                return company_facts(data, file, options.values.get("obligor_id")), KINDS["balance_sheets"], "", sha256
            sheets = [text_sheet(data, notes)]
    sheet, layout = _choose(sheets, file, kind, options, is_rating)
    draft = drafted(sheet, layout, file, options)
    draft.notes[:0] = [f"sheet {sheet.name!r}"] * (len(sheets) > 1)
    return draft, layout.kind, sheet.separator, sha256


def _choose(
    sheets: list[Sheet], file: str, kind: Kind | None, options: ReadOptions, is_rating: IsRating
) -> tuple[Sheet, Layout]:
    """The sheet and the kind. The file's name gives the kind, and failing that its headings do."""
    names = ", ".join(sheet.name for sheet in sheets)
    if options.sheet is not None:
        wanted = [sheet for sheet in sheets if sheet.name.casefold() == options.sheet.casefold()]
        sheets = wanted or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == options.sheet]
        if not sheets:
            raise InputError(f"it has no sheet {options.sheet!r}; its sheets are: {names}")
    sheets = [sheet for sheet in sheets if any(map(any, sheet.head))]
    if not sheets:
        raise InputError("it is empty")
    kind = kind or KINDS.get(kind_in_name(file) or "")
    tried = [
        (sheet, find_layout(each, sheet, file, options, is_rating))
        for sheet in sheets
        for each in ([kind] if kind else kind_in_content(list(KINDS.values()), sheet, file, options, is_rating))
    ]
    fitting = [(sheet, layout) for sheet, layout in tried if not layout.missing]
    if len({sheet.name for sheet, _ in fitting}) > 1:
        raise InputError(f"more than one of its sheets could be read ({names}); choose one with --sheet")
    if kind is None and len(fitting) != 1:
        raise InputError(f"neither its name nor its headings tell its kind. Give --kind, one of {', '.join(KINDS)}")
    _, layout = (fitting or [max(tried, key=lambda pair: len(pair[1].columns))])[0]
    unmapped = [
        heading
        for name, heading in options.columns.items()
        if name in layout.kind.columns and name not in layout.columns
    ]
    if layout.missing or unmapped:
        raise InputError(
            f"as {layout.kind.name} it lacks the column {', '.join(unmapped or layout.missing)}; its header is "
            f"{', '.join(layout.header[:20])[:400]}. Name a column with --map "
            f"{(layout.missing or ['OURS'])[0]}=THEIRS, "
            "or give one value for all rows with --value"
        )
    return fitting[0]


def merged(readings: Sequence[Reading]) -> tuple[pd.DataFrame, list[Fault], int]:
    """Readings of one kind in key order, the faults of rows that contradict each other, and how many only repeated."""
    kind = readings[0].kind
    rows = pd.concat([reading.rows for reading in readings]) if len(readings) > 1 else readings[0].rows
    origin = np.repeat(np.arange(len(readings), dtype=np.int32), [len(reading.rows) for reading in readings])
    key = np.zeros(len(rows), dtype=np.int64)
    for name in kind.key:
        codes, distinct = pd.factorize(rows[name], sort=True)
        key = key if key.max(initial=0) < 2**31 else np.unique(key, return_inverse=True)[1]
        key = key * (len(distinct) + 1) + codes + 1
    faults, repeats = [], 0
    if not (np.diff(key) > 0).all():
        order = np.argsort(key, kind="stable")
        rows, key, origin = rows.iloc[order], key[order], origin[order]
        again = np.flatnonzero(np.diff(key) == 0) + 1
        first = np.searchsorted(key, key[again])
        later, earlier = (rows.iloc[at].reset_index(drop=True) for at in (again, first))
        # Two like rows of a book may be two loans, and a matrix's would be counted twice in its row's sum.
        same = ((later == earlier) | (later.isna() & earlier.isna())).all(axis=1).to_numpy() & (
            kind.replaced_by is None
        )
        for one, other in zip(again[~same], first[~same], strict=True):
            value = ", ".join(str(v).removesuffix(" 00:00:00") for v in rows.iloc[one][kind.key].dropna())
            where = f" of {readings[origin[other]].file}" if origin[other] != origin[one] else ""
            reason = f"is a duplicate of row {rows.index[other]}{where}" + ", with other values" * (
                kind.replaced_by is None
            )
            faults.append(Fault(readings[origin[one]].file, rows.index[one], ", ".join(kind.key), value, reason))
        for other in np.unique(first[~same]):  # neither can be trusted, so the first is set aside too
            reason = "is repeated by a later row"
            faults.append(Fault(readings[origin[other]].file, rows.index[other], ", ".join(kind.key), None, reason))
        keep = ~np.isin(key, key[again[~same]])
        keep[again] = False
        rows, origin, repeats = rows[keep], origin[keep], int(same.sum())
    rows = rows.reset_index(drop=True)
    rates = np.array([reading.rates or "" for reading in readings])
    if kind.name == "curves" and (par := (rates == "par")[origin]).any():
        rows = pd.concat([rows[~par], zero_from_par(rows[par])]).sort_values(kind.key, ignore_index=True)
    elif kind.name == "spreads":
        rows["is_yield"] = (rates == "yield")[origin]
    return rows, faults, repeats
