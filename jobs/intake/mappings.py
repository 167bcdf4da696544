"""Saved mappings: the kind and the options with which one system's exports are read, under a name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatch

from ...errors import InputError
from ...settings import Settings
from ...sources import Flag, Reading, ReadOptions, Source, date_in_name, first_rows, source_name
from ...sources.options import FROM_NAME
from ...sources.tables.headers import plain
from ...store import Database
from ...store.mappings import save_mapping, saved_mappings
from ...store.revisions import is_ready
from .requests import Request

_LEAST_LIKENESS = 0.75
"""The share of their headings that a file and a mapping must have in common, for the inbox to pair them."""


@dataclass(frozen=True)
class SavedMapping:
    """How to read a file."""

    name: str
    kind: str | None
    options: ReadOptions
    headings: frozenset[str]
    """Those of the file that it was saved from."""

    def fits(self, headings: set[str]) -> bool:
        """Whether a file with these plain headings is of the same export."""
        own = set(map(plain, self.headings))
        return len(headings & own) >= _LEAST_LIKENESS * len(headings | own)

    def request(self, source: Source, kind: str | None = None, options: ReadOptions | None = None) -> Request:
        """A kind or an option that is given as well takes the place of the saved one."""
        given = options or ReadOptions()
        units = {name: unit for name, unit in self.options.units.items() if name not in given.units}
        both = self.options.with_flags(given.flags())
        return Request(source, kind or self.kind, both, self.name, units, self.headings)


def mappings_in(db: Database) -> dict[str, SavedMapping]:
    """By name."""
    if not is_ready(db):
        return {}
    found = {}
    for name, rows in saved_mappings(db).items():
        flags = [Flag(*row) for row in rows]
        kind = next((flag.value for flag in flags if flag.name == "kind"), None)
        headings = frozenset(flag.value for flag in flags if flag.name == "heading")
        options = ReadOptions.from_flags(flag for flag in flags if flag.name not in ("kind", "heading"))
        found[name] = SavedMapping(name, kind, options, headings)
    return found


def mapping_named(mappings: Mapping[str, SavedMapping], name: str) -> SavedMapping:
    """An unknown name is an error."""
    if name not in mappings:
        saved = f"there are: {', '.join(mappings)}" if mappings else "save one with xtreme import --save-mapping"
        raise InputError(f"there is no mapping {name!r}; {saved}")
    return mappings[name]


def requests_with(
    settings: Settings, sources: Sequence[Source], kind: str | None, options: ReadOptions, mapping: str | None
) -> list[Request]:
    """For sources that the user names, with a saved mapping if they name one."""
    if mapping is None:
        return [Request(source, kind, options) for source in sources]
    with Database(settings.db) as db:
        saved = mapping_named(mappings_in(db), mapping)
    return [saved.request(source, kind, options) for source in sources]


def check_can_be_saved(name: str, requests: Sequence[Request]) -> None:
    """Before anything is read."""
    if not re.fullmatch(r"\w[\w.-]{0,99}", name):
        raise InputError("a mapping's name must have from 1 to 100 letters, digits, dots or dashes")
    if len(requests) != 1:
        raise InputError("a mapping is saved from one file, so import that by itself")


def save(db: Database, name: str, request: Request, reading: Reading) -> str:
    """Returns what to tell the user. A date is one file's alone, so it is not saved, unless its name gives it."""
    values = dict(request.options.values)
    note = f"The mapping {name} is saved. Give --mapping {name}, or put a file with these headings in the inbox."
    if values.get("date", FROM_NAME) != FROM_NAME:
        if values.pop("date") == date_in_name(reading.file):
            values["date"] = FROM_NAME
            note += " Each file's date is taken from its name."
        else:
            note += " Its date is not saved: each file needs its own."
    options = replace(request.options, values=values)
    headings = [Flag("heading", heading) for heading in reading.header if heading]
    save_mapping(db, name, [Flag("kind", reading.kind.name), *options.flags(), *headings])
    return note


def request_for(source: Source, mappings: Mapping[str, SavedMapping], patterns: Mapping[str, str]) -> Request:
    """For a file that arrives with no options: under the mapping whose pattern fits its name, or whose headings it has.

    Of several with its headings, the one that its name begins with serves.
    """
    file = source_name(source).casefold()
    for name, pattern in patterns.items():
        if fnmatch(file, pattern.casefold()):
            return mapping_named(mappings, name).request(source)
    others = [mapping for name, mapping in mappings.items() if name not in patterns]
    rows = {encoding: _possible_headers(source, encoding) for encoding in {each.options.encoding for each in others}}
    fitting = [each.name for each in others if any(map(each.fits, rows[each.options.encoding]))]
    named = [name for name in fitting if file.startswith(name.casefold())]
    if named:
        return mappings[max(named, key=len)].request(source)
    if len(fitting) > 1:
        raise InputError(
            f"{source_name(source)}: its headings fit the mappings {' and '.join(fitting)}. "
            "Begin its name with one of them, or say which in the setting schedule.mappings"
        )
    return mappings[fitting[0]].request(source) if fitting else Request(source, None, ReadOptions())


def _possible_headers(source: Source, encoding: str | None) -> list[set[str]]:
    try:
        rows = first_rows(source, ReadOptions(encoding=encoding))
    except InputError:  # which the import will tell of
        return []
    return [{plain(cell) for cell in row if cell} for row in rows if any(row)]
