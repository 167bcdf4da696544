"""Writing a run's results by exposure into the tables that ``schema/packed.py`` describes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import sqlalchemy as sa

from ..by_exposure import Case
from ..errors import XtremeError
from ..memory import release_arrow_memory
from .bulk import ARROW_TYPES, checked_array, key_order, write, write_compactly
from .schema.columns import GLOSSARY
from .schema.packed import BOOK_ROWS, FOLDED, LOOKUP_OF, LOOKUPS, SHARED_COLUMNS, SHARERS, Folded, Sharer
from .schema.tables import PACKED_TABLES


class _Part(NamedTuple):
    """One sharer's rows."""

    sharer: Sharer
    rows: pd.DataFrame
    row_of: pa.Array
    """Which of them belongs to each of the run's exposures; null where none does."""


class _Place(NamedTuple):
    sheet: int
    slot: int


def write_packed(connection: sa.Connection, results: Mapping[str, Any], run_id: int) -> None:
    """``results`` has a frame for each sharer that the run has rows of, and a ``ByExposure`` for each folded result."""
    frames = {name: results[name] for name in SHARERS if name in results}
    ids = {name: _ids(rows, name) for name, rows in frames.items()}
    exposure_ids = _every_exposure(list(ids.values()))
    if frames:
        parts = [_part(SHARERS[name], rows, ids[name], exposure_ids) for name, rows in frames.items()]
        _write_book_rows(connection, parts, exposure_ids, run_id)
    for name, folded in FOLDED.items():
        if name in results:
            own_ids = _ids(pd.DataFrame({"exposure_id": results[name].exposure_ids}), name)
            if "exposures" not in ids or _places(own_ids, among=ids["exposures"]).null_count:
                raise XtremeError(f"v_{name} came out with an exposure that is not in v_exposures; nothing was stored")
            _write_folded(connection, folded, results[name].cases, _places(own_ids, among=exposure_ids), run_id)
    release_arrow_memory()


def _ids(rows: pd.DataFrame, name: str) -> pa.Array:
    return checked_array(rows, GLOSSARY["exposure_id"], f"v_{name}")


def _every_exposure(ids: Sequence[pa.Array]) -> pa.Array:
    """Each id once, and in order. An exposure's position is its place here."""
    unlike = [*ids[:1], *(each for each in ids[1:] if not each.equals(ids[0]))]
    distinct = pa.chunked_array(unlike, ARROW_TYPES["text"]).unique()
    order = key_order(pa.table({"id": distinct}))
    return distinct if order is None else distinct.take(order)


def _places(ids: pa.Array, among: pa.Array) -> pa.Array:
    """Where each id is first found; null if it is not."""
    return pa.array(np.arange(len(ids))) if ids.equals(among) else pc.index_in(ids, among)


def _part(sharer: Sharer, rows: pd.DataFrame, ids: pa.Array, exposure_ids: pa.Array) -> _Part:
    row_of = _places(exposure_ids, among=ids)
    if pc.count(row_of).as_py() < len(rows):
        raise XtremeError(f"v_{sharer.result.name} came out with an exposure twice, so nothing was stored")
    return _Part(sharer, rows, row_of)


def _write_book_rows(connection: sa.Connection, parts: Sequence[_Part], exposure_ids: pa.Array, run_id: int) -> None:
    rows = {"exposure_id": exposure_ids, "position": pa.array(np.arange(len(exposure_ids)))}
    for lookup in LOOKUPS:
        repeated = pa.table({name: _shared_column(name, parts) for name in lookup.names})
        codes = _codes(repeated)
        distinct, first_rows = np.unique(codes, return_index=True)
        combinations = repeated.take(first_rows).append_column(lookup.code.name, pa.array(distinct))
        write_compactly(connection, PACKED_TABLES[lookup.table], _frame(combinations), run_id=run_id)
        rows[lookup.code.name] = pa.array(codes)
    rows |= {name: _shared_column(name, parts) for name in SHARED_COLUMNS if name not in LOOKUP_OF}
    write_compactly(connection, PACKED_TABLES[BOOK_ROWS], _frame(pa.table(rows)), run_id=run_id)


def _frame(rows: pa.Table) -> pd.DataFrame:
    """With no copy."""
    return rows.to_pandas(types_mapper=pd.ArrowDtype)


def _shared_column(name: str, parts: Sequence[_Part]) -> pa.Array:
    """One stored column for all the run's exposures, from whichever results have it."""
    stored = pa.nulls(len(parts[0].row_of), ARROW_TYPES[SHARED_COLUMNS[name].type])
    is_given = pa.repeat(False, len(stored))
    for part, values in _givers(name, parts):
        has_row = part.row_of.is_valid()
        is_in_both = pc.and_(is_given, has_row)
        if not _bits(stored).filter(is_in_both).equals(_bits(values).filter(is_in_both)):
            view = f"v_{part.sharer.result.name}"
            raise XtremeError(f"{view} came out with another {name} than the book's, so nothing was stored")
        stored = pc.if_else(has_row, values, stored) if has_row.false_count else values
        is_given = pc.or_(is_given, has_row)
    return stored


def _givers(name: str, parts: Sequence[_Part]) -> Iterator[tuple[_Part, pa.Array]]:
    """The parts that have this stored column, each with its values for all the run's exposures."""
    for part in parts:
        result = part.sharer.result
        for column in result.values:
            if part.sharer.stored_name(column.name) == name:
                yield part, checked_array(part.rows, column, f"v_{result.name}").take(part.row_of)


def _bits(values: pa.Array) -> pa.Array:
    """Numbers as their bits, by which 0 and -0 differ."""
    return values.view(pa.int64()) if pa.types.is_floating(values.type) else values


def _codes(rows: pa.Table) -> np.ndarray:
    """A number for each row, from 0, that is the same where the rows are."""
    codes = np.zeros(len(rows), dtype=np.int64)
    for column in rows.columns:
        coded = _bits(column.combine_chunks()).dictionary_encode(null_encoding="encode")
        codes, _ = pd.factorize(codes * len(coded.dictionary) + coded.indices.to_numpy())
    return codes


def _write_folded(
    connection: sa.Connection, folded: Folded, cases: Sequence[Case], positions: pa.Array, run_id: int
) -> None:
    """``positions`` are those of the exposures that the cases' arrays are about."""
    sheets, places = _laid_out(folded, cases)
    keys = pd.DataFrame([{**case.key, **place._asdict()} for case, place in zip(cases, places, strict=True)])
    write(connection, PACKED_TABLES[folded.keys_table], keys, run_id=run_id)
    for sheet, in_slots in enumerate(sheets, start=1):
        rows = {"position": positions}
        for slot, case in enumerate(in_slots, start=1):
            given = pd.DataFrame(case.figures, copy=False)
            for column in folded.result.values:
                rows[folded.stored_name(column.name, slot)] = checked_array(given, column, f"v_{folded.result.name}")
        table = PACKED_TABLES[folded.sheets_table]
        write_compactly(connection, table, _frame(pa.table(rows)), run_id=run_id, sheet=sheet)


def _laid_out(folded: Folded, cases: Sequence[Case]) -> tuple[list[list[Case]], list[_Place]]:
    """The cases that fill each sheet's slots, and the place of every case. One that repeats another takes its place."""
    names = [column.name for column in folded.result.values]
    sheets: list[list[Case]] = []
    places: list[_Place] = []
    for number, case in enumerate(cases):
        twin = next((earlier for earlier in range(number) if _agree(cases[earlier], case, names)), None)
        if twin is not None:
            places.append(places[twin])
            continue
        fits_last_sheet = sheets and len(sheets[-1]) < folded.slots and _agree(sheets[-1][0], case, folded.once)
        if not fits_last_sheet:
            sheets.append([])
        sheets[-1].append(case)
        places.append(_Place(sheet=len(sheets), slot=len(sheets[-1])))
    return sheets, places


def _agree(first: Case, second: Case, names: Sequence[str]) -> bool:
    """Whether these figures are the same in both, bit for bit."""

    def bits(case: Case, name: str) -> np.ndarray:
        return np.asarray(case.figures.get(name, np.nan), dtype=np.float64).view(np.int64)

    return all(np.array_equal(bits(first, name), bits(second, name)) for name in names)
