"""Files, frames and feeds into the store. One import is one transaction."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from ..errors import InputError
from ..kinds import KINDS
from ..ratings import Scale
from ..settings import Settings
from ..sources import Fault, Reading, ReadOptions, Source, kind_in_name, merged, read_source, spreads_from_yields
from ..store import Database, Inputs, loads, open_database
from ..store.revisions import revision_of
from ..store.runs import mark_dead_runs, replace_matrices
from .matrices import catalogue, imported_matrices, model_scale

Request = tuple[Source, str | None, ReadOptions]
_MOST_FAULTS = 20
_DATA_FILES = (".csv", ".tsv", ".txt", ".gz", ".parquet", ".pq", ".xlsx", ".xlsm", ".xls", ".json")


@dataclass(frozen=True)
class Imported:
    load_id: int | None
    """None if nothing changed."""
    changes: pd.DataFrame
    """By kind: rows read, added, superseded and set aside."""
    notes: list[str]
    rows: dict[str, pd.DataFrame]
    """The rows as they were read, by kind."""


def files_in(paths: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """The files themselves, and the data files in each folder; and a note for each other entry."""
    files, notes = [], []
    for path in paths:
        entries = [entry for entry in sorted(path.iterdir()) if entry.name[0] not in ".~"] if path.is_dir() else None
        found = [path] if entries is None else [e for e in entries if e.is_file() and e.suffix.lower() in _DATA_FILES]
        if not found:
            raise InputError(f"{path} holds no data files ({' '.join(_DATA_FILES)})")
        files += found
        notes += [f"{entry}: not a data file, so it was left alone" for entry in entries or [] if entry not in found]
    return files, notes


def _name(source: Source) -> str:
    return "" if isinstance(source, pd.DataFrame) else source[0] if isinstance(source, tuple) else str(source)


def _read_all(requests: Sequence[Request], scale: Scale) -> list[Reading]:
    """A master scale is read first, since the other files may use its symbols."""
    readings, errors = [], []
    for source, kind, options in sorted(
        requests, key=lambda each: (each[1] or kind_in_name(_name(each[0]))) != "scale"
    ):
        if kind is not None and kind not in KINDS:
            raise InputError(f"there is no kind {kind!r}; the kinds are {', '.join(KINDS)}")
        try:
            readings.append(reading := read_source(source, KINDS.get(kind or ""), options, scale))
        except InputError as error:
            errors.append(str(error))
            continue
        if reading.kind.name == "scale" and not reading.faults:
            scale = Scale.from_frame(reading.rows)
    if errors:
        refuse([*errors, *(fault for reading in readings for fault in reading.faults)])
    return readings


def refuse(faults: Sequence[Fault | str], advice: str = "") -> None:
    more = [f"... and {len(faults) - _MOST_FAULTS:,} more"] if len(faults) > _MOST_FAULTS else []
    raise InputError("\n".join([*map(str, faults[:_MOST_FAULTS]), *more, f"Nothing was imported.{advice}"]))


def import_sources(settings: Settings, requests: Sequence[Request], dry_run: bool = False) -> Imported:
    with Database(settings.db) as db:
        exists = revision_of(db) is not None
        if exists:
            open_database(settings.db).engine.dispose()
        readings = _read_all(requests, model_scale(Inputs(db) if exists else None, "auto"))
        rows, rejected, notes = _checked(readings, any(options.skip_bad for _, _, options in requests))
        table = pd.DataFrame({"kind": list(rows), "rows": [len(each) for each in rows.values()]})
        table["set_aside"] = [(rejected["kind"] == kind).sum() for kind in rows]
        if dry_run:
            return Imported(None, table, notes, rows)
        if not exists:
            open_database(settings.db, create=True).engine.dispose()
        mark_dead_runs(db)
        with loads.loading(db) as load:
            for kind, frame in rows.items():
                if kind == "spreads" and (yields := frame.pop("is_yield")).any():
                    frame.loc[yields] = spreads_from_yields(frame[yields], load.inputs(db).read("curves"))
                    notes.append("spreads: yields turned into spreads over the stored risk-free curve")
                if kind == "exposures":
                    notes += _book_changes(frame, load.inputs(db))
                load.add(KINDS[kind], frame)
            load.describe([_described(reading) for reading in readings], rejected)
            _refresh_matrices(db, load, settings)
    table["added"], table["superseded"] = zip(
        *((change.added, change.superseded) for change in load.changes), strict=True
    )
    return Imported(load.load_id, table, notes, rows)


def _checked(readings: list[Reading], skip_bad: bool) -> tuple[dict[str, pd.DataFrame], pd.DataFrame, list[str]]:
    """The rows of each kind, the rows set aside, and notes; or a refusal."""
    money = {
        c
        for reading in readings
        if reading.kind.name in ("exposures", "prices", "balance_sheets")
        for c in reading.currencies
    }
    if len(money) > 1:
        refuse([f"the files mix currencies ({', '.join(sorted(money))}); convert them to one"])
    notes = [f"{r.file}: {'; '.join([f'{len(r.rows):,} rows of {r.kind.name}', *r.notes])}" for r in readings]
    rows, fatal, rejected = {}, [], []
    for name in KINDS:
        if own := [reading for reading in readings if reading.kind.name == name]:
            rows[name], clashes, repeats = merged(own)
            faults = [fault for reading in own for fault in reading.faults] + clashes
            whole = name in ("exposures", "scale") or (name == "matrices" and clashes)
            fatal += faults if whole or not skip_bad or rows[name].empty else []
            contents = {reading.file: reading.contents for reading in own}
            aside = [] if fatal else faults + [fault for reading in own for fault in reading.set_aside]
            rejected += [(name, *fault, contents[fault.file].get(fault.file_row or 0)) for fault in aside]
            notes += [f"{name}: {repeats:,} rows repeat others exactly, and are stored once"] * (repeats > 0)
            if name == "curves" and any(reading.rates == "par" for reading in own):
                notes.append(
                    "curves: par yields bootstrapped to zero rates from this import's tenors; import all "
                    "tenors together"
                )
    if fatal:
        refuse(fatal, " A book, or a file with no good row, is never loaded in part." if skip_bad else "")
    return rows, pd.DataFrame(rejected, columns=["kind", *Fault._fields, "content"]), notes


def _described(reading: Reading) -> dict[str, object]:
    facts: dict[str, object] = {
        "sha256": reading.sha256,
        "rows_read": len(reading.rows),
        "inferred": "; ".join(reading.notes) or None,
    }
    return facts | {"file": reading.file, "kind": reading.kind.name}


def _book_changes(rows: pd.DataFrame, inputs: Inputs) -> list[str]:
    def size(book: pd.DataFrame) -> str:
        return f"{len(book):,} exposures of {book['amount'].sum():,.0f}"

    notes = []
    for day, book in rows.groupby("date"):
        old = inputs.latest("exposures", day.date())
        if len(old):
            was = "it replaces" if old["date"].iloc[0] == day else f"on {old['date'].iloc[0]:%Y-%m-%d} it was"
            notes.append(f"the book of {day:%Y-%m-%d} has {size(book)}; {was} {size(old)}")
    return notes


def _refresh_matrices(db: Database, load: loads.Load, settings: Settings) -> None:
    """Show the imported matrices at once. Those made from other inputs come back with the next run."""
    if any(c.added + c.superseded and c.kind in ("scale", "matrices", "default_rates") for c in load.changes):
        inputs = load.inputs(db)
        found = imported_matrices(inputs, model_scale(inputs, settings.scale), date.max, known_only=True)
        replace_matrices(load.connection, catalogue(found.values()), everything=True)


def revert_load(db: Database, settings: Settings, load_id: int) -> loads.Load:
    return loads.revert(db, load_id, lambda load: _refresh_matrices(db, load, settings))


def fetch_feed(settings: Settings, feed: str, since: date | None = None) -> Imported | None:
    """Download everything first, so that a failure changes nothing. None if the service had nothing."""
    from ..sources.feeds import download

    with Database(settings.db) as db:
        inputs = Inputs(db) if revision_of(db) else None

        def last(kind: str, name: str | None) -> date | None:
            if inputs is None or name is None:
                return inputs.latest_date(kind) if inputs else None
            rows = inputs.read(kind)
            dates = rows["date"][rows["indicator" if kind == "indicators" else "rating"] == name]
            return dates.max().date() if len(dates) else None

        found = download(feed, settings.feeds, last, since)
    return import_sources(settings, [((d.name, d.data), d.kind, d.options) for d in found]) if found else None
