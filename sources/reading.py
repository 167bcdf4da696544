"""One source, from its bytes to checked rows."""

import hashlib
import logging
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

from ..errors import InputError
from ..file_names import date_in_name
from ..kinds import FILE_KINDS, Kind
from ..ratings import LETTER_SCALE, Scale
from .compacting import compact
from .formats.encoding import as_utf8
from .formats.files import file_bytes, unpacked
from .formats.frames import frame_sheet, is_parquet, parquet_sheet
from .formats.sheet import Sheet, cell_text
from .formats.text import text_sheet
from .formats.workbooks import is_workbook, workbook_sheets
from .options import FROM_NAME, Flag, ReadOptions, Unsettled
from .tables.cells import converted
from .tables.choosing import Table, check_complete, choose_table, layout_beside_a_tape
from .tables.clues import Clues
from .tables.company_facts import company_facts, is_json_object
from .tables.draft import HEADING, Draft, Fault, fault_lines
from .tables.drafting import drafted
from .tables.money import currency_code, distinct_currencies
from .tables.plausibility import doubts_of_whole
from .tables.rules import apply_rules


class NamedBytes(NamedTuple):
    """A file that is in memory."""

    name: str
    data: bytes


Source: TypeAlias = Path | pd.DataFrame | NamedBytes
_EMPTY_COLUMN_TYPES = {"date": "datetime64[s]", "number": "float64", "integer": "float64"}
_MOST_DOUBTS = 12
# What --map or --value may name besides a kind's stored columns.
_OTHER_NAMES = {
    "matrices": ("horizon",),
    "default_rates": ("horizon",),
    "spreads": ("risk_free",),
    "exposures": ("limit",),
    "tape": ("limit",),
    "prices": ("currency",),
    "balance_sheets": ("currency",),
}


@dataclass(frozen=True, eq=False)
class Reading:
    """What one source holds, and what was inferred or found wrong in reading it."""

    file: str
    kind: Kind
    rows: pd.DataFrame
    """The good rows, with all the kind's columns, indexed by their numbers in the file."""
    bad_rows: pd.DataFrame
    """The others, as far as they could be read."""
    notes: list[str]
    """What was inferred from evidence that agrees."""
    warnings: list[str]
    """What was read one way, though the file may mean another."""
    faults: list[Fault]
    """In the order of the file's rows."""
    remedies: list[Flag]
    """Options that would mend some of the faults."""
    set_aside: list[Fault]
    """Rows that are not stored, though nothing is wrong with them."""
    contents: dict[int, str]
    """The cells of each row that has a fault or was set aside."""
    sha256: str | None
    """Of the bytes as they were given. None for a DataFrame."""
    rates: str | None
    """What kind of rate a curve or a spread is given as, if the file or the user says."""
    currencies: set[str]
    """The currencies that the file shows, if any."""
    options: ReadOptions
    header: list[str]
    """All of the file's headings."""
    headings: Mapping[str, str]
    """The file's heading for each of our columns that it has."""
    loosely_held: frozenset[str]
    """The columns in which an impossible value only shows that the column is something else."""
    from_tape: bool
    """Whether it is a tape, or a part of one."""
    beside: tuple["Reading", ...] = ()
    """Of a tape: its workbook's exchange rates and schedules."""

    @property
    def all_rows(self) -> pd.DataFrame:
        """The good and the bad, for a check that must not hide behind a row's other fault."""
        return pd.concat([self.rows, self.bad_rows]).sort_index() if len(self.bad_rows) else self.rows

    def heading(self, column: str) -> str:
        """What a message calls one of our columns."""
        return self.headings.get(column, column)

    def gives(self, column: str) -> bool:
        """Whether the file has the column, or an option gives its value."""
        return column in self.headings or column in self.options.values

    def faults_at(self, rows: pd.DataFrame, column: str, reason: str) -> list[Fault]:
        """A fault for each of these rows, which quotes its value in one of our columns."""
        return [
            Fault(self.file, row, self.heading(column), cell_text(value), reason) for row, value in rows[column].items()
        ]


def read_source(source: Source, kind: Kind | None, options: ReadOptions, scale: Scale = LETTER_SCALE) -> Reading:
    """Read a source as ``kind``, or as the kind that its name or headings give. Its ratings must be on ``scale``.

    Faults in single rows are returned. A fault in the whole source is an error that names it.
    """
    reading = read_among_others(source, kind, options, scale)
    try:
        check_options(options, [each.kind for each in (reading, *reading.beside)])
    except InputError as error:
        raise InputError(f"{reading.file}: {error}") from None
    if reading.kind.name not in FILE_KINDS:  # it is never imported, so no import will log its warnings
        for warning in reading.warnings:
            logging.getLogger("xtreme").warning("Warning: %s: %s", reading.file, warning)
    return reading


def read_among_others(source: Source, kind: Kind | None, options: ReadOptions, scale: Scale) -> Reading:
    """The same for one of an import's sources. An option may be meant for another of them.

    A doubt that an option would settle does not end the reading. It goes on as if that were given, so that the refusal
    tells of all the file's doubts at once.
    """
    file = source_name(source)
    doubts: list[Unsettled] = []
    found: list[Fault | str] = []
    remedies: list[Flag] = []
    while True:
        try:
            reading = _read(source, kind, Clues(file, _with_date_from_name(options, file), scale))
        except Unsettled as doubt:
            doubts.append(doubt)
            assumed = options.with_flags(doubt.stand_ins)
            if assumed != options and len(doubts) < _MOST_DOUBTS:
                options = assumed
                continue
        except InputError as error:
            found.append(f"{file}: {error}")
        else:
            if not doubts:
                return reading
            found += reading.faults
            remedies = reading.remedies
        lines = [*(f"{file}: {doubt}" for doubt in doubts), *fault_lines(found)]
        raise Unsettled("\n".join(lines), [flag for doubt in doubts for flag in doubt.remedies] + remedies) from None


def _with_date_from_name(options: ReadOptions, file: str) -> ReadOptions:
    if options.values.get("date") != FROM_NAME:
        return options
    day = date_in_name(file)
    if day is None:
        raise InputError(f"the date is to come from its name ({FROM_NAME}), but that has none such as 2025-12-31")
    return replace(options, values={**options.values, "date": day})


def _read(source: Source, kind: Kind | None, clues: Clues) -> Reading:
    opened, sha256 = _opened(source, clues)
    if isinstance(opened, Draft):
        return _reading_of(opened, clues, sha256)
    sheet, layout = choose_table(opened, kind, clues)
    other_sheets = [each for each in opened if each is not sheet and any(map(any, each.head))]
    draft = drafted(sheet, layout, clues)
    if len(opened) > 1:
        draft.notes.insert(0, f"sheet {sheet.name!r}")
    del opened, sheet  # so that a large file's bytes are not held beside its rows
    reading = _reading_of(draft, clues, sha256)
    del draft  # nor its cells
    compact(reading.rows)
    return _with_other_sheets(reading, other_sheets, clues) if reading.kind.name == "tape" else reading


def _reading_of(draft: Draft, clues: Clues, sha256: str | None) -> Reading:
    if draft.cells.empty and not draft.faults:
        raise InputError("it has a header but no rows")
    all_cells = draft.cells  # a rule may drop rows from the draft
    rows = converted(draft, clues)
    currencies = distinct_currencies(draft.currencies)
    if len(currencies) > 1 and "currency" not in rows:
        raise InputError(f"it mixes currencies ({', '.join(sorted(currencies))}); {_how_to_unmix(draft.kind)}")
    if currencies and "currency" in draft.kind.columns and "currency" not in rows:
        rows["currency"] = pd.Series(currency_code(min(currencies)), rows.index, dtype="str")
    rows = apply_rules(rows, draft, clues)

    kind = FILE_KINDS.get(draft.kind.name, draft.kind)
    rows = _with_all_columns(rows, kind)
    good_rows = rows[~draft.bad] if draft.bad.any() else rows
    faults = _one_for_each_cell(draft.faults)
    # Without --skip-bad one fault refuses the whole import, and then no row is kept as rejected.
    rejected = faults + draft.set_aside if clues.options.skip_bad or not faults else []
    return Reading(
        file=clues.file,
        kind=kind,
        rows=good_rows,
        bad_rows=rows[draft.bad],
        notes=list(dict.fromkeys(draft.notes)),
        warnings=list(dict.fromkeys(draft.warnings + doubts_of_whole(good_rows, draft, clues))),
        faults=faults,
        remedies=draft.remedies,
        set_aside=draft.set_aside,
        contents=_contents(all_cells, rejected),
        sha256=sha256,
        rates=draft.rates,
        currencies=draft.currencies,
        options=clues.options,
        from_tape=kind.name == "tape",
        header=draft.header,
        headings=draft.headers,
        loosely_held=frozenset(name for name in draft.dispensable if not draft.must_be_right(name)),
    )


def _how_to_unmix(kind: Kind) -> str:
    return "give each row's in a column currency" if "currency" in kind.columns else "convert it to one"


def _with_other_sheets(tape: Reading, sheets: list[Sheet], clues: Clues) -> Reading:
    """The tape with the exchange rates and the schedules beside it. One with no date of its own has the book's."""
    kept_flags = [flag for flag in clues.options.flags() if _is_for_any_sheet(flag)]
    options = ReadOptions.from_flags(kept_flags)
    days = tape.all_rows["date"].dropna().unique()
    beside = []
    faults, remedies, warnings = list(tape.faults), list(tape.remedies), list(tape.warnings)
    for sheet in sheets:
        own_clues = Clues(f"{clues.file}, sheet {sheet.name}", options, clues.scale)
        layout = layout_beside_a_tape(sheet, own_clues, book_date=f"{days[0]:%Y-%m-%d}" if len(days) == 1 else None)
        if layout is None:
            warnings.append(f"sheet {sheet.name!r} is not read, since it holds neither exchange rates nor repayments")
            continue
        try:
            check_complete(Table(sheet, layout), own_clues)
            beside.append(_reading_of(drafted(sheet, layout, own_clues), own_clues, tape.sha256))
        except InputError as error:
            faults.append(Fault(own_clues.file, None, None, None, str(error)))
            remedies += [flag for flag in getattr(error, "remedies", []) if _is_for_any_sheet(flag)]
    return replace(tape, beside=tuple(beside), faults=faults, remedies=remedies, warnings=warnings)


def _is_for_any_sheet(flag: Flag) -> bool:
    is_about_rates = flag.value.startswith(("base=", "rate=", "due=", "principal=", "currency:"))
    return flag.name in ("date-format", "decimal", "rates") or (
        flag.name in ("map", "value", "word") and is_about_rates
    )


def first_rows(source: Source, options: ReadOptions) -> list[list[str]]:
    """The rows of each sheet among which a header is sought."""
    opened, _ = _opened(source, Clues(source_name(source), options, LETTER_SCALE))
    return [] if isinstance(opened, Draft) else [row for sheet in opened for row in sheet.head]


def source_name(source: Source) -> str:
    """As faults and v_load_files give it."""
    if isinstance(source, pd.DataFrame):
        return "DataFrame"
    if isinstance(source, NamedBytes):
        return source.name
    return str(source)


def _opened(source: Source, clues: Clues) -> tuple[list[Sheet] | Draft, str | None]:
    """Its sheets, or the draft of a file that has no grid, and its checksum. It is opened by what it holds."""
    if isinstance(source, pd.DataFrame):
        return [frame_sheet(source)], None
    # Each form of the data replaces the last under one name, so that a large file is held only once.
    data = source.data if isinstance(source, NamedBytes) else file_bytes(source)
    sha256 = hashlib.sha256(data).hexdigest()
    data = unpacked(data)
    if is_parquet(data):
        return [parquet_sheet(data)], sha256
    if is_workbook(data):
        return workbook_sheets(data), sha256
    data, notes = as_utf8(data, clues.options.encoding)
    if is_json_object(data):
        return company_facts(data, clues.file, clues.options.values.get("obligor_id")), sha256
    return [text_sheet(data, notes)], sha256


def check_options(options: ReadOptions, kinds: Collection[Kind]) -> None:
    """Refuse an option that is for none of the kinds that were read."""
    names = " and ".join(kind.name for kind in kinds)
    columns = list(dict.fromkeys(column for kind in kinds for column in kind.columns))
    other_names = [name for kind in kinds for name in _OTHER_NAMES.get(kind.name, ())]
    unknown = {*options.columns, *options.values, *options.units, *options.words, *options.missing} - {
        "",
        *columns,
        *other_names,
    }
    if unknown:
        raise InputError(f"{names} have no column {min(unknown)!r}; theirs are {', '.join(columns)}")
    if options.portfolio and "portfolio" not in columns:
        raise InputError("--portfolio is for a book")
    if (options.sectors or options.sector_table) and "sector" not in columns:
        raise InputError("--sectors is for a tape, or for obligors")
    if options.units.get("") == "counts" and "probability" not in columns:
        raise InputError("--unit counts is for matrices")
    if options.rates == "yield" and "rate" in columns and "spread" not in columns:
        raise InputError("a yield may be a zero rate or a par yield. Give --rates zero, par or continuous")


def _one_for_each_cell(faults: list[Fault]) -> list[Fault]:
    """In the order of the rows. A cell's first fault is the cause of any others."""
    first: dict[object, Fault] = {}
    for fault in faults:
        first.setdefault((fault.file_row, fault.file_column) if fault.file_column else fault, fault)
    return sorted(first.values(), key=lambda fault: fault.file_row or 0)


def _with_all_columns(rows: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    """The kind's columns in their order. Those that the file lacks are empty."""
    for field in kind.fields:
        if field.name not in rows:
            rows[field.name] = pd.Series(None, index=rows.index, dtype=_EMPTY_COLUMN_TYPES.get(field.type, "str"))
    return rows[kind.columns]


def _contents(cells: pd.DataFrame, rejected: list[Fault]) -> dict[int, str]:
    row_numbers = {fault.file_row for fault in rejected}
    rows = cells[cells.index.isin(row_numbers)].drop(columns=HEADING, errors="ignore")
    return {number: " | ".join(map(str, values)) for number, *values in rows.itertuples()}
