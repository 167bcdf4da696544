"""From a sheet and its layout to a draft, whose columns have our names."""

import numpy as np
import pandas as pd

from ..formats.sheet import UNEVEN, Markup, Sheet, cell_text
from .candidates import choose_places
from .cell_formats import take_units_of_formats
from .clues import Clues
from .currencies import settle_currency
from .curve_columns import take_tenor_unit, weigh_compounding, write_tenors_in_years
from .data_rows import keep_data_rows, keep_wanted_rows
from .draft import Draft, Fault
from .exchange_multiples import refuse_rates_for_many
from .fred_series import known_series
from .headers import plain, spellings, unit_of
from .horizons import check_horizon
from .layouts import Layout
from .page import Page
from .rating_actions import issuer_ratings, keep_long_term_ratings
from .scenarios import leave_out_remarks
from .spreadsheet_cells import fill_merged_cells, shown_as_percent, warn_of_gaps_in_series, write_errors
from .stated_units import warn_of_units_above
from .titles import rates_in_title
from .unread_terms import warn_of_unread_terms
from .wide import describe_wide, unfolded
from .yields import weigh_yields

_RATES_OF_HEADING = {"paryield": "par", "yield": "yield"}
_MOST_HEADINGS_SHOWN = 8
_MOST_FOOTNOTES = 20


def drafted(sheet: Sheet, layout: Layout, clues: Clues) -> Draft:
    """The sheet's data under our columns' names, with what the rest of the sheet says of how to read it."""
    page = _page(sheet, layout, clues)
    write_errors(page)
    tenor_unit = take_tenor_unit(page)
    last_rows = page.body.tail(_MOST_FOOTNOTES).copy()
    keep_data_rows(page)
    page.footnotes = _text_under(page, last_rows)
    fill_merged_cells(page)
    keep_wanted_rows(page)
    if page.kind == "ratings":
        keep_long_term_ratings(page)
    _drop_uneven_rows(page)

    choose_places(page)
    write_tenors_in_years(page, tenor_unit)
    match page.kind:
        case "spreads":
            weigh_yields(page)
        case "curves":
            page.rates = rates_in_title(page.title)
            weigh_compounding(page)
        case "matrices" | "default_rates":
            check_horizon(page)
        case "prices":
            _warn_of_adjusted_closes(page)
        case "fx_rates":
            refuse_rates_for_many(page)
        case "scenarios":
            leave_out_remarks(page)
    draft = _draft(page)
    settle_currency(page, draft)
    _note_unused_columns(page)
    if draft.is_wide:
        describe_wide(draft, layout, len(page.body))
    elif page.kind == "curves":
        _take_published_tenors(draft)
    if page.kind == "exposures":
        _point_to_tape(page)
    elif page.kind == "tape":
        warn_of_unread_terms(page)
    if page.kind in ("tape", "obligors") and page.options.sectors and "sector" not in page.places:
        page.warnings.append(
            "--sectors is not used, since no column gives the sector. Name it with --map sector=THEIRS"
        )
    take_units_of_formats(page, draft)
    warn_of_units_above(page, draft)
    draft.rates = clues.options.rates_for(page.kind) or draft.rates or page.rates
    return draft


def _page(sheet: Sheet, layout: Layout, clues: Clues) -> Page:
    notes = list(sheet.notes)
    title = sheet.title(layout.start)
    if title and layout.header == sheet.head[layout.start - 1]:
        notes.append(f"the header is on row {layout.start}")
    markup = sheet.markup() if sheet.markup else Markup()
    page = Page(clues, layout, sheet.body(layout.start), title, sheet.name, sheet.separator, markup, notes=notes)
    page.above = next((row for row in reversed(sheet.head[: layout.start - 1]) if any(row)), [])
    return page


def _text_under(page: Page, last_rows: pd.DataFrame) -> str:
    """The text in those of the sheet's last rows that come after the data."""
    under = last_rows[last_rows.index > page.body.index.max()]
    return " ".join(cell_text(cell) for cell in under.to_numpy().ravel() if isinstance(cell, str) and cell)


def _drop_uneven_rows(page: Page) -> None:
    """A row that does not have the header's width is a fault."""
    width = len(page.layout.header)
    is_uneven = (page.body[width - 1] == UNEVEN).to_numpy()
    reason = f"does not have the header's {width} cells; is a separator unquoted, or the file cut short?"
    page.faults += [Fault(page.clues.file, row, None, None, reason) for row in page.body.index[is_uneven]]
    page.keep(~is_uneven)


def _draft(page: Page) -> Draft:
    layout = page.layout
    headers = {name: page.heading(place) for name, place in page.places.items()}
    throughout = {name: value for name, value in layout.values.items() if name not in page.places}
    page.notes += _column_notes(headers, throughout)
    cells = pd.DataFrame({name: page.body[place] for name, place in page.places.items()}, page.body.index)
    cells = cells.assign(**throughout)
    if page.kind == "ratings":
        cells = issuer_ratings(page, cells)
    if layout.across:
        warn_of_gaps_in_series(page)
        cells = unfolded(cells, page.body, layout)
    units = {name: unit_of(heading) for name, heading in headers.items()}
    rate_heading = headers.get("rate") or headers.get("spread") or ""
    draft = Draft(
        page.clues.file,
        layout.kind,
        cells,
        headers=headers,
        title=page.title,
        series=[layout.header[place] for place in layout.across],
        unused=list(page.unused.values()),
        fills={name: value for name, value in layout.values.items() if name in page.places},
        shown_as_percent=shown_as_percent(page, cells),
        units={name: unit for name, unit in units.items() if unit},
        rates=_RATES_OF_HEADING.get(plain(rate_heading)),
        separator=page.separator,
        is_workbook=bool(page.sheet_name),
        is_wide=bool(layout.across),
        dispensable=page.dispensable,
        header=layout.header,
        notes=page.notes,
        warnings=page.warnings,
        faults=page.faults,
    )
    if page.faults:
        draft.bad |= cells.index.isin([fault.file_row for fault in page.faults])
    return draft


def _column_notes(headers: dict[str, str], throughout: dict[str, str]) -> list[str]:
    """Which columns go by another name, and which have one value throughout."""
    notes = [
        f"{name.strip('_')} is column {heading!r}" for name, heading in headers.items() if plain(heading) != plain(name)
    ]
    return notes + [f"{name} is {value} throughout" for name, value in throughout.items()]


def _note_unused_columns(page: Page) -> None:
    unused = [heading for heading in page.unused.values() if heading]
    if unused:
        shown = ", ".join(unused[:_MOST_HEADINGS_SHOWN])
        if len(unused) > _MOST_HEADINGS_SHOWN:
            shown += f" and {len(unused) - _MOST_HEADINGS_SHOWN} more"
        page.notes.append(f"columns not used: {shown}")


def _point_to_tape(page: Page) -> None:
    place = page.unused_place(*spellings("rating"), *spellings("pd"))
    if place is not None:
        page.notes.append(f"to import column {page.heading(place)} and the obligors too, give --kind tape")


def _take_published_tenors(draft: Draft) -> None:
    """A long table may name a published series in place of each tenor, as the ECB's does."""
    tenors = draft.cells["tenor"]
    if tenors.dtype.kind == "f":
        return
    found = {text: known_series(text) for text in tenors.unique()}
    series = {text: known for text, known in found.items() if known and known.kind == "curves"}
    rates = {known.rates for known in series.values()}
    if len(rates) == 1:
        draft.cells["tenor"] = tenors.replace({text: known.name for text, known in series.items()})
        draft.units.setdefault("rate", "percent")
        draft.rates = rates.pop()


def _warn_of_adjusted_closes(page: Page) -> None:
    """Unless it is told not to, yfinance adjusts Close for later dividends, and then gives no Adj Close."""
    if "adj_close" in page.places or any(column.holds == "adj_close" for column in page.layout.across.values()):
        return
    dividends = page.unused_place("Dividends")
    if dividends is not None and page.unused_place("Stock Splits") is not None:
        is_adjusted = bool(np.nansum(page.numbers(dividends)) > 0)
    else:
        is_adjusted = page.layout.is_stacked
    if is_adjusted and "close" not in page.options.columns:
        page.warnings.append(
            "Close is adjusted for dividends, as yfinance gives it when there is no Adj Close, so market values "
            "before a dividend are too low. Download it with auto_adjust=False"
        )
