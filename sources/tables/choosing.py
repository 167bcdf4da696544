"""Which sheet of a file is the table, and which kind it is."""

from typing import NamedTuple

from ...errors import InputError
from ...file_names import date_in_name, kind_in_name
from ...kinds import BOOK_KINDS, FILE_KINDS, KINDS, TAPE, Kind
from ...ratings.symbols import DEFAULT, standard_symbol
from ..formats.sheet import Sheet
from ..options import Flag, Unsettled
from .causes import cause_of_misfit
from .clues import Clues
from .finding import find_layout
from .fred_series import known_series
from .headers import plain
from .layouts import Layout
from .titles import date_in_title

_ONE_COLUMN_KINDS = ("obligors", "scale")  # an id or a grade is all that they need, and other kinds have those too
_SERIES_HEADER_ROWS = 30
_MOST_HEADINGS_SHOWN = 20
_MOST_CHARACTERS_SHOWN = 400
_DATED_BY_TITLE = (*BOOK_KINDS, "ratings", "curves", "spreads", "fx_rates")
BESIDE_A_TAPE = ("fx_rates", "repayments")
"""The kinds that a tape's workbook may have on other sheets."""
_YIELDING_KINDS = ("obligor_pds", "scenarios", *BESIDE_A_TAPE)  # a table that also fits another kind is of that
_FEWEST_COLUMNS_OF_A_BOOK = 4
_STAND_INS = {"date": "2000-01-01", "exposure_id": "1", "obligor_id": "1", "amount": "1"}


class Table(NamedTuple):
    """A sheet, and the way to read it."""

    sheet: Sheet
    layout: Layout


def choose_table(sheets: list[Sheet], kind: Kind | None, clues: Clues) -> Table:
    """The one sheet that can be read. If no kind is given, the file's name gives it; failing that, its headings do."""
    names = ", ".join(sheet.name for sheet in sheets)
    if clues.options.sheet is not None:
        sheets = _sheets_called(clues.options.sheet, sheets)
        if not sheets:
            raise InputError(f"it has no sheet {clues.options.sheet!r}; its sheets are: {names}")
    sheets = [sheet for sheet in sheets if any(any(row) for row in sheet.head)]
    if not sheets:
        raise InputError("it is empty")

    kind = kind or _kind_by_name(sheets, clues)
    tried = []
    for sheet in sheets:
        possible_kinds = [kind] if kind else _kinds_in_content(sheet, clues)
        tried += [Table(sheet, find_layout(possible, sheet, clues)) for possible in possible_kinds]
    if any(table.layout.kind.name == "tape" for table in tried):
        tried = [table for table in tried if table.layout.kind.name not in BESIDE_A_TAPE]
    fitting = [table for table in tried if not table.layout.missing]
    if not fitting:
        fitting = [table for table in map(_dated_by_title, tried) if not table.layout.missing]
    if len({table.sheet.name for table in fitting}) > 1:
        raise InputError(f"more than one of its sheets could be read ({names}); choose one with --sheet")
    is_part_of_a_book = not fitting and any(table.layout.kind.name in BOOK_KINDS for table in tried)
    if kind is None and len(fitting) != 1 and not is_part_of_a_book:
        cause = None if fitting else cause_of_misfit(sheets[0], None, clues)
        raise InputError(
            cause or f"neither its name nor its headings tell its kind. Give --kind, one of {', '.join(FILE_KINDS)}"
        )
    best = fitting[0] if fitting else max(tried, key=lambda table: len(table.layout.columns))
    check_complete(best, clues)
    return best


def _kind_by_name(sheets: list[Sheet], clues: Clues) -> Kind | None:
    """A word that release 0.1.0 did not know in a name yields to headings that are plainly another kind's."""
    named = FILE_KINDS.get(kind_in_name(clues.file) or "")
    if named is None or named.name not in ("tape", *_YIELDING_KINDS) or len(sheets) > 1:
        return named
    layout = find_layout(named, sheets[0], clues)
    fits = not layout.missing and layout.label_column != "variable"  # any table with a date could be of variables
    if fits or (named is TAPE and {"exposure_id", "amount"} & set(layout.columns)):
        return named
    found = [KINDS["exposures"] if kind is TAPE else kind for kind in _kinds_in_content(sheets[0], clues)]
    is_plain = len(found) == 1 and not find_layout(found[0], sheets[0], clues).missing
    return found[0] if is_plain else named


def layout_beside_a_tape(sheet: Sheet, clues: Clues, book_date: str | None) -> Layout | None:
    """That of exchange rates or of repayments, if another sheet of a tape's workbook comes near to either.

    It may still lack a column, such as the base. One that lacks a date takes its title's, or else the book's.
    """
    for name in BESIDE_A_TAPE:
        layout = find_layout(KINDS[name], sheet, clues)
        if name == "fx_rates":
            _dated_by_title(Table(sheet, layout))
        if "date" in layout.missing and book_date:
            layout.values = {**layout.values, "date": book_date}
        if set(layout.missing) <= {"date", "base"}:
            return layout
    return None


def _dated_by_title(table: Table) -> Table:
    """A table with no column of dates may have its one date in its title."""
    sheet, layout = table
    day = date_in_title(sheet.title(layout.start))
    if day and "date" in layout.missing and layout.kind.name in _DATED_BY_TITLE:
        layout.values = {**layout.values, "date": day}
    return table


def _sheets_called(wanted: str, sheets: list[Sheet]) -> list[Sheet]:
    """By name, in any case; or else by number, from 1."""
    by_name = [sheet for sheet in sheets if sheet.name.casefold() == wanted.casefold()]
    return by_name or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted]


def check_complete(table: Table, clues: Clues) -> None:
    """Refuse a table that lacks a required column, or a heading that --map names."""
    sheet, layout = table
    missing = layout.missing
    if missing and (cause := cause_of_misfit(sheet, layout, clues)):
        raise InputError(cause)
    unmapped = [
        heading
        for name, heading in clues.options.columns.items()
        if heading and _is_for(layout, name) and layout.place_of(heading) is None
    ]
    if missing or unmapped:
        header = ", ".join(layout.header[:_MOST_HEADINGS_SHOWN])[:_MOST_CHARACTERS_SHOWN]
        example = missing[0] if missing else "OURS"
        message = (
            f"as {layout.kind.name} it lacks the column {', '.join(unmapped or missing)}; its header is {header}. "
            f"Name a column with --map {example}=THEIRS, or give one value for all rows with --value"
        )
        if unmapped:
            raise InputError(message)
        is_book = layout.kind.name in BOOK_KINDS
        stand_ins = [Flag("value", f"{name}={_STAND_INS[name]}") for name in missing] if is_book else []
        raise Unsettled(message, [_remedy(name, clues) for name in missing], stand_ins)


def _is_for(layout: Layout, column: str) -> bool:
    return column in layout.kind.columns or (column == "risk_free" and layout.kind.name == "spreads")


def _remedy(column: str, clues: Clues) -> Flag:
    """A date, a base or a scenario is one for all rows, and anything else is a column under another heading."""
    if column == "date":
        return Flag("value", f"date={date_in_name(clues.file) or 'DATE'}")
    if column == "scenario":
        return Flag("value", "scenario=NAME")
    return Flag("value", "base=CODE") if column == "base" else Flag("map", f"{column}=THEIRS")


def _kinds_in_content(sheet: Sheet, clues: Clues) -> list[Kind]:
    """The kinds that the sheet can be taken for without being told."""
    series_kind = _kind_of_series(sheet)
    if series_kind:
        return [series_kind]
    tape = find_layout(TAPE, sheet, clues)
    is_graded = "rating" in tape.columns or "pd" in tape.columns
    book = TAPE if is_graded else KINDS["exposures"]
    if set(tape.missing) <= {"date"} and (is_graded or "maturity" in tape.columns):
        return [book]
    found = []
    for kind in KINDS.values():
        layout = find_layout(kind, sheet, clues)
        if layout.missing or _is_vague(layout):
            continue
        if layout.label_column == "to_rating":  # grades across the top, with default among them, are a matrix
            return [kind]
        found.append(kind)
    richer = [kind for kind in found if kind.name not in _ONE_COLUMN_KINDS]
    if richer:
        return [kind for kind in richer if kind.name not in _YIELDING_KINDS] or richer
    has_loan_terms = {"amount", "maturity", "limit", "undrawn"} & set(tape.columns)
    if "exposure_id" in tape.columns and has_loan_terms and len(tape.columns) >= _FEWEST_COLUMNS_OF_A_BOOK:
        return [book]  # which will say what it lacks
    return found


def _kind_of_series(sheet: Sheet) -> Kind | None:
    """The kind of a table of dates and published series, if they are all of one kind."""
    for row in sheet.head[:_SERIES_HEADER_ROWS]:
        if not row or plain(row[0]) not in ("date", "observationdate"):
            continue
        series = [known_series(heading) for heading in row[1:] if heading]
        kind_names = {known.kind if known else None for known in series}
        if len(kind_names) != 1:
            continue
        kind_name = kind_names.pop()
        if kind_name:
            return KINDS[kind_name]
        if plain(row[0]) == "observationdate":  # FRED's own heading, over series that we do not know
            return KINDS["indicators"]
    return None


def _is_vague(layout: Layout) -> bool:
    """Whether the layout would fit so many tables that it says nothing of this one's kind."""
    if layout.label_column == "to_rating":  # any table with a column for each grade, unless one is default
        return all(standard_symbol(column.label) != DEFAULT for column in layout.across.values())
    if layout.label_column in ("indicator", "obligor_id"):  # any table with a date, unless its header is yfinance's
        return not layout.is_stacked
    return layout.kind.name in _ONE_COLUMN_KINDS and _count_of_first_columns(layout) <= 1


def _count_of_first_columns(layout: Layout) -> int:
    """Of those that the kind was released with."""
    return sum(field.name in layout.columns for field in layout.kind.fields if not field.added)
