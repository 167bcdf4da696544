"""All the sources of one import, read and held against each other before anything is stored."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NoReturn

import pandas as pd

from ...errors import InputError
from ...kinds import KINDS
from ...ratings import Scale
from ...settings import Settings
from ...sources import Fault, Flag, Reading, Unsettled, check_options, distinct_currencies, fault_lines, merged
from ...sources.merging import Merged
from ...sources.tables.headers import unit_of
from ...store import Inputs
from ...wording import counted
from ..matrices import model_scale
from .conflicts import conflicts, lesser_conflicts
from .doubts import Doubt
from .guarantors import with_guarantors_found
from .prospect import Prospect
from .rate_checks import rate_doubts, rate_faults
from .reading import Readings, read_all
from .requests import Request
from .schedule_checks import schedule_faults
from .standings import standing_doubts, withdrawals

KINDS_IN_ONE_CURRENCY = ("prices", "balance_sheets")
"""They are held against each other, and never converted."""
_WHOLE_OR_NOT_AT_ALL = ("exposures", "repayments", "scale")
_OF_OBLIGORS = ("obligors", "ratings", "obligor_pds")
"""They are merged first, since they settle a book's guarantors. So a large book is merged only once."""


@dataclass(frozen=True)
class Checked:
    """What is fit to store."""

    files: list[Reading]
    """One for each source."""
    readings: list[Reading]
    """The same with each tape in its parts."""
    scale: Scale
    rows: dict[str, pd.DataFrame]
    """By kind, in the order of KINDS."""
    rejected: pd.DataFrame
    """The rows of v_rejected_rows, with their kinds."""
    notes: list[str]
    warnings: list[Doubt]


def check_sources(requests: Sequence[Request], stored: Inputs | None, settings: Settings) -> Checked:
    """Read every source, and merge those of each kind. A fault refuses them all, unless --skip-bad can set it aside."""
    read = read_all(requests, model_scale(stored, "auto"))
    if read.errors:
        _refuse([*map(str, read.errors), *(fault for each in read.of_kinds for fault in each.faults)], read)
    _check_options(requests, read)
    _refuse_outdated_units(requests, read)
    _refuse_mixed_currencies(read)

    readings = read.of_kinds
    tapes = _of_kind(read.of_files, "tape")
    tables = _merged_by_kind(readings, _OF_OBLIGORS)
    if ended := withdrawals(tapes, _prospect(stored, tables, readings)):
        readings = [*readings, *ended]
        tables |= _merged_by_kind(readings, {each.kind.name for each in ended})
    if any(book.gives("guarantor_id") for book in _of_kind(readings, "exposures")):
        prospect = _prospect(stored, tables, readings)
        readings = [
            with_guarantors_found(each, prospect) if each.kind.name == "exposures" else each for each in readings
        ]
        read = replace(read, of_kinds=readings)
    tables |= _merged_by_kind(readings, [kind for kind in KINDS if kind not in _OF_OBLIGORS])
    tables = {kind: tables[kind] for kind in KINDS if kind in tables}
    prospect = _prospect(stored, tables, readings)

    skip_bad = any(request.options.skip_bad for request in requests)
    notes = [_reading_note(reading) for reading in readings if reading.notes or not reading.from_tape]
    fatal: list[Fault] = []
    rejected = []
    for kind, (good_rows, clashes, repeats) in tables.items():
        own = _of_kind(readings, kind)
        faults = [fault for reading in own for fault in reading.faults] + clashes
        if not (skip_bad and _may_load_in_part(kind, good_rows, clashes)):
            fatal += faults
        if not fatal:
            rejected += _rejected_rows(own, faults)
        if repeats:
            notes.append(f"{kind}: {counted(repeats, 'exact repeat')} of another row, stored once")
        if kind == "curves" and any(reading.rates == "par" for reading in own):
            notes.append(
                "curves: par yields bootstrapped to zero rates from this import's tenors; import all tenors together"
            )
    fatal += [*conflicts(prospect, read.scale), *schedule_faults(prospect), *rate_faults(prospect, settings.currency)]
    if fatal:
        _refuse(fatal, read, " A book, or a file with no good row, is never loaded in part." if skip_bad else "")
    return Checked(
        files=read.of_files,
        readings=readings,
        scale=read.scale,
        rows=dict(prospect.new),
        rejected=pd.DataFrame(rejected, columns=["kind", *Fault._fields, "content"]),
        notes=notes,
        warnings=[
            *_warnings_of(readings),
            *standing_doubts(tapes, prospect),
            *lesser_conflicts(prospect),
            *rate_doubts(prospect, settings.currency),
        ],
    )


def _of_kind(readings: list[Reading], kind: str) -> list[Reading]:
    return [reading for reading in readings if reading.kind.name == kind]


def _merged_by_kind(readings: list[Reading], kinds: Iterable[str]) -> dict[str, Merged]:
    return {kind: merged(own) for kind in kinds if (own := _of_kind(readings, kind))}


def _prospect(stored: Inputs | None, tables: dict[str, Merged], readings: list[Reading]) -> Prospect:
    return Prospect(stored, {kind: table.rows for kind, table in tables.items()}, readings)


def _warnings_of(readings: list[Reading]) -> list[Doubt]:
    return [Doubt(reading.file, reading.kind.name, detail) for reading in readings for detail in reading.warnings]


def _may_load_in_part(kind: str, good_rows: pd.DataFrame, clashes: list[Fault]) -> bool:
    """Part of a book, of a schedule, of a scale or of one matrix would pass for the whole."""
    if kind in _WHOLE_OR_NOT_AT_ALL or good_rows.empty:
        return False
    return not (kind == "matrices" and clashes)


def _check_options(requests: Sequence[Request], read: Readings) -> None:
    """An option is given for all the files, and need only bear on one."""
    kinds = {each.kind.name: each.kind for reading in read.of_files for each in (reading, *reading.beside)}
    for request in requests:
        try:
            check_options(request.options, kinds.values())
        except InputError as error:
            _refuse([str(error)], read)


def _refuse_outdated_units(requests: Sequence[Request], read: Readings) -> None:
    """A saved unit was said of one heading, and does not override a new one that names another."""
    lines, remedies = [], []
    for request, reading in zip(requests, read.of_files, strict=True):
        for name, saved in request.saved_units.items():
            heading = reading.heading(name)
            own = unit_of(heading)
            if own not in (None, saved) and heading not in request.saved_headings:
                lines.append(f"{reading.file}: column {heading} is in {own}, but the mapping reads it in {saved}")
                remedies.append(Flag("unit", f"{name}={own}"))
    if lines:
        raise Unsettled("\n".join([*lines, "Nothing was imported."]), remedies)


def _refuse_mixed_currencies(read: Readings) -> None:
    of_firms = [reading for reading in read.of_kinds if reading.kind.name in KINDS_IN_ONE_CURRENCY]
    currencies = distinct_currencies({currency for reading in of_firms for currency in reading.currencies})
    if len(currencies) > 1:
        _refuse([f"the files mix currencies ({', '.join(sorted(currencies))}); convert them to one"], read)


def _reading_note(reading: Reading) -> str:
    rows = counted(len(reading.rows), "row")
    return "; ".join([f"{reading.file}: {rows} of {reading.kind.name}", *reading.notes])


def _rejected_rows(readings: list[Reading], faults: list[Fault]) -> list[dict[str, object]]:
    """The faults of one kind's readings, and the rows that they set aside, each with the whole row as written."""
    kind = readings[0].kind.name
    contents = {reading.file: reading.contents for reading in readings}
    set_aside = [fault for reading in readings for fault in reading.set_aside]
    return [
        {"kind": kind, **fault._asdict(), "content": contents[fault.file].get(fault.file_row or 0)}
        for fault in faults + set_aside
    ]


def _refuse(faults: Sequence[Fault | str], read: Readings, advice: str = "") -> NoReturn:
    """With a book's warnings too, so that all its doubts can be settled in one go."""
    warnings = [f"Warning: {doubt}" for doubt in _warnings_of(_of_kind(read.of_kinds, "exposures"))]
    remedies = [flag for error in read.errors if isinstance(error, Unsettled) for flag in error.remedies]
    remedies += [flag for reading in read.of_kinds if reading.faults for flag in reading.remedies]
    lines = [*fault_lines(faults), *warnings, f"Nothing was imported.{advice}"]
    raise Unsettled("\n".join(lines), list(dict.fromkeys(remedies)))
