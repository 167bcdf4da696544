"""The currency of a table's amounts, and whether they are in pence, thousands or millions."""

import re
import shlex
from enum import Enum, auto

import numpy as np
import pandas as pd

from ...errors import InputError
from ...kinds import BOOK_KINDS
from ...models.arrays import Floats
from ..formats.sheet import cell_text
from ..options import Flag, Unsettled
from .book_units import check_same_units, warn_of_turnovers_currency, warn_of_unconverted_columns
from .cell_formats import currencies_shown, scales_shown
from .draft import HEADING, Draft
from .headers import money_of, plain
from .money import WIDELY_USED, Money, distinct_currencies, money_unit
from .numbers import is_missing
from .page import Page
from .stated_units import currency_of_all_amounts, title_names_a_currency, warn_of_stated_multiple
from .wide import ticker_and_money

_BARE_HEADINGS = ("currency", "ccy", "currencycode")
_CURRENCY_HEADING = re.compile(r"currency|ccy|crncy|^curr?(cd|code)?$|w(ä|ae)hrung|devise|divisa|moneda|moeda|valuta$")
_OF_SOMETHING_ELSE = re.compile(
    r"collateral|guarant|fee|index|benchmark|hedge|income|revenue|country|domicil|parent|sovereign"
)
_PERHAPS_CONVERTED_FROM = re.compile(
    r"orig|home|native|source|domestic|functional|obligor|borrower|customer|client|counterpart|issuer|risk"
)
_CONVERTED_TO = re.compile(r"report|base|group|presentation|consolidat|ledger|fund|portfolio")
_CELLS_SAMPLED = 20


class _Bearing(Enum):
    """How surely a column of currencies gives that of the amounts."""

    OWN = auto()
    """Currency, or Balance CCY beside Balance."""
    LIKELY = auto()
    """Facility Currency: it does, unless the file shows that they were converted."""
    DOUBTFUL = auto()
    """Original Currency, or codes that may be no currencies."""


def settle_currency(page: Page, draft: Draft) -> None:
    """Give the draft its currency and its multiples.

    A kind that stores a currency in each row gets that column. A table of any other in several currencies is refused.
    """
    if page.kind == "fx_rates":
        return
    money_columns = [field.name for field in draft.kind.fields if field.unit == "money" and field.name in draft.cells]
    _take_from_headings(page, draft, money_columns)
    money_columns = [name for name in money_columns if name != "turnover"]  # which is in the reporting currency
    if page.layout.label_column == "obligor_id":
        _take_from_tickers(page, draft, money_columns)
    if "currency" in page.options.columns and _stores_currency(page):
        place = page.layout.place_of(page.options.columns["currency"])
        if place is not None:
            _take_by_row(page, draft, money_columns, place)
    else:
        _weigh_columns(page, draft, money_columns)
    if page.kind in BOOK_KINDS:
        check_same_units(draft, money_columns)
    warn_of_turnovers_currency(draft)


def _stores_currency(page: Page) -> bool:
    return "currency" in page.layout.kind.columns


def _weigh_columns(page: Page, draft: Draft, money_columns: list[str]) -> None:
    in_headings = set(draft.currencies)
    columns = {place: _units_in_column(page, place) for place in _currency_places(page)}
    bearings = {place: _bearing(page, place, units, money_columns) for place, units in columns.items()}
    mixed = [place for place, units in columns.items() if len(_codes(units)) > 1]
    surest = sorted(columns, key=lambda place: bearings[place].value)
    with_gaps = [place for place in surest if bearings[place] is not _Bearing.DOUBTFUL and _has_gaps(page, place)]
    if "currency" in page.options.values and (money_columns or _stores_currency(page)):
        if _stores_currency(page) and not in_headings and (with_gaps or (mixed and not money_columns)):
            _take_by_row(page, draft, money_columns, (with_gaps or mixed)[0])
        else:
            _take_from_user(page, draft, money_columns, mixed)
        return
    if not in_headings:  # an amount's own heading settles it
        for place in surest:
            if place in mixed and _is_each_rows_own(page, draft, place, columns, bearings):
                _take_by_row(page, draft, money_columns, place)
                warn_of_stated_multiple(page, draft, money_columns)
                return
    elif mixed and page.kind in BOOK_KINDS:
        warn_of_unconverted_columns(draft, money_columns, page.heading(mixed[0]))
    single = [place for place in columns if place not in mixed]
    own = [place for place in single if bearings[place] is _Bearing.OWN]
    likely = [place for place in single if bearings[place] is _Bearing.LIKELY]
    # Of several columns, or beside a heading that says it, one with a longer name may be of another amount.
    for place in own or ([] if in_headings else likely[:1]):
        codes = _codes(columns[place])
        if in_headings and len(distinct_currencies(in_headings | codes)) > len(distinct_currencies(in_headings)):
            draft.warnings.append(
                f"amounts are taken to be in {min(in_headings)}, as their heading says, but column "
                f"{page.heading(place)} says {min(codes)}. If they are not converted, mend the heading"
            )
        elif _stores_currency(page) and codes and not in_headings:
            _take_by_row(page, draft, money_columns, place)
        elif page.kind not in ("ratings", "obligors"):
            _take_from_column(page, draft, money_columns, place, columns[place])
    if money_columns:
        _weigh_formats(page, draft, money_columns)
        warn_of_stated_multiple(page, draft, money_columns)


def _has_gaps(page: Page, place: int) -> bool:
    """Whether some rows name a currency, and some none."""
    is_empty = is_missing(page.text(place))
    return bool(is_empty.any() and not is_empty.all())


def _take_by_row(page: Page, draft: Draft, money_columns: list[str], place: int) -> None:
    """The column is each row's own currency. What --value gives fills its gaps."""
    units = _units_in_column(page, place)
    _take_from_column(page, draft, money_columns, place, units)
    heading = page.heading(place)
    draft.cells["currency"] = page.text(place).loc[draft.cells.index].array
    draft.headers["currency"] = heading
    if plain(heading) != "currency":
        draft.notes.append(f"currency is column {heading!r}")
    if len(_codes(units)) > 1:  # then it cannot be left unused
        draft.dispensable.discard("currency")
    if "currency" in page.options.values:
        draft.fills["currency"] = page.options.values["currency"]
    elif _has_gaps(page, place):
        draft.warnings.append(
            f"column {heading} is empty in some rows, which are taken to be in the reporting currency. "
            "To name theirs, give --value currency=CODE"
        )
    page.places["currency"] = place


def _bearing(page: Page, place: int, units: dict[str, Money], money_columns: list[str]) -> _Bearing:
    name = plain(page.heading(place))
    of_what = _CURRENCY_HEADING.sub("", name).removesuffix("code")
    amounts = [plain(page.heading(page.places[column])) for column in money_columns if column in page.places]
    if name in _BARE_HEADINGS or of_what in amounts:
        return _Bearing.OWN
    may_be_other_codes = not _CURRENCY_HEADING.search(name) and WIDELY_USED.isdisjoint(_codes(units))
    return _Bearing.DOUBTFUL if may_be_other_codes or _PERHAPS_CONVERTED_FROM.search(name) else _Bearing.LIKELY


def _is_each_rows_own(
    page: Page, draft: Draft, place: int, columns: dict[int, dict[str, Money]], bearings: dict[int, _Bearing]
) -> bool:
    """For a column that mixes currencies. False if something shows that the amounts may be in one all the same."""
    heading = page.heading(place)
    doubt = _mix_of(page, f"column {heading} mixes", _codes(columns[place]), place)
    stated = currency_of_all_amounts(page)
    if bearings[place] is _Bearing.OWN:
        if not _stores_currency(page):
            _refuse_mix(page, place, doubt)
        elif stated and page.kind in BOOK_KINDS:
            raise Unsettled(
                f"the text around the amounts says that they are in {stated}, but column {heading} mixes currencies. "
                f'If they are not converted, give --map "currency={heading}"',
                [Flag("value", f"currency={stated}")],
            )
        return _stores_currency(page)
    if stated:
        draft.notes.append(f"amounts are in {stated} throughout, as the text around them says")
        if _stores_currency(page):
            draft.currencies.add(stated)
        return False
    naming_one = [
        other
        for other, units in columns.items()
        if len(_codes(units)) == 1
        and (bearings[other] is _Bearing.OWN or _CONVERTED_TO.search(plain(page.heading(other))))
    ]
    if not naming_one and bearings[place] is _Bearing.LIKELY and not title_names_a_currency(page):
        if not _stores_currency(page):
            raise InputError(doubt)
        return True
    if page.kind == "tape":
        raise Unsettled(f"the amounts may be converted already, or not: {doubt}", [Flag("map", f"currency={heading}")])
    in_what = f"that of column {page.heading(naming_one[0])}" if naming_one else "one currency"
    draft.warnings.append(f"amounts are taken to be in {in_what}, but {doubt}")
    return False


def _weigh_formats(page: Page, draft: Draft, money_columns: list[str]) -> None:
    """One sign in a workbook's formats may be only the spreadsheet's default, but several were chosen."""
    codes = _codes({text: _unit(text) for text in currencies_shown(page, money_columns)})
    if len(codes) < 2:
        return
    doubt = _mix_of(page, "the amounts' cell formats mix", codes)
    stated = min(draft.currencies, default=currency_of_all_amounts(page))
    if not stated:
        raise InputError(doubt)
    draft.warnings.append(f"amounts are taken to be in {stated}, as the file says, but {doubt}")


def _take_from_column(page: Page, draft: Draft, money_columns: list[str], place: int, units: dict[str, Money]) -> None:
    """The column's currencies, and the multiples that it names."""
    draft.currencies |= _codes(units)
    multiples = {text: unit.multiple for text, unit in units.items()}
    if page.kind != "prices" and min(multiples.values(), default=1) < 1:
        draft.warnings.append(
            f"column {page.heading(place)} says pence or cents, which is usual of the share price alone, "
            "so the amounts are stored as they are written. If they are in pence, divide them by 100"
        )
    elif any(multiple != 1 for multiple in multiples.values()):
        by_row = page.text(place).map(multiples).fillna(1.0)
        _multiply(page, draft, money_columns, by_row.loc[draft.cells.index].to_numpy(float))


def _take_from_user(page: Page, draft: Draft, money_columns: list[str], mixed: list[int]) -> None:
    """In an import of prices and balance sheets, only the prices can be in pence, and only the others in thousands."""
    stated = page.options.values["currency"]
    unit = _unit(stated)
    mixes = [f"column {page.heading(place)} mixes" for place in mixed]
    if len(distinct_currencies(draft.currencies)) > 1:
        mixes.append("the headings mix")
    if unit.currency:
        draft.currencies = {unit.currency}
        if _stores_currency(page):
            draft.cells["currency"] = unit.currency
    if (unit.multiple < 1) == (page.kind == "prices"):
        _multiply(page, draft, money_columns, unit.multiple)
    for mix in mixes:
        draft.warnings.append(
            f"every amount is taken to be in {stated}, as --value says, though {mix} "
            "currencies. Nothing is converted. If the amounts were, take those currencies out of the file"
        )


def _unit(text: str) -> Money:
    """Any text in a column of currencies is one, known or not."""
    return money_unit(text) or Money(text.upper())


def _codes(units: dict[str, Money]) -> set[str]:
    return distinct_currencies({unit.currency for unit in units.values() if unit.currency})


def _take_from_headings(page: Page, draft: Draft, money_columns: list[str]) -> None:
    for name, heading in draft.headers.items():
        unit = money_of(heading) if name in money_columns or name == "shares_outstanding" else None
        if unit is None:
            continue
        is_aside = name == "turnover" or (page.kind in BOOK_KINDS and name != "amount")  # see ``check_same_units``
        if unit.currency and not is_aside:
            draft.currencies.add(unit.currency)
        is_held_whole = (scales_shown(page, draft, name) == unit.multiple).all()
        if unit.multiple > 1 and name in page.options.columns and not is_held_whole:
            draft.warnings.append(
                f"column {heading} is stored as it is written, since --map names it, so every result is in that unit "
                "too. For whole units, give it our heading with the unit after it in brackets"
            )
        else:
            _multiply(page, draft, [name], unit.multiple)


def _take_from_tickers(page: Page, draft: Draft, money_columns: list[str]) -> None:
    """In a wide table of prices each column has a currency of its own."""
    headings = [page.layout.header[place] for place in page.layout.across]
    units = {heading: unit for heading in headings if (unit := ticker_and_money(heading)[1])}
    draft.currencies |= {unit.currency for unit in units.values() if unit.currency}
    multiples = {heading: unit.multiple for heading, unit in units.items() if unit.multiple != 1}
    if not multiples:
        return
    _multiply(page, draft, money_columns, draft.cells[HEADING].map(multiples).fillna(1.0).to_numpy(float))
    unmarked = [heading for heading in headings if heading not in units]
    if unmarked:
        draft.warnings.append(
            f"column {unmarked[0]} names no currency, and is stored as it is written, but {min(multiples)} is not in "
            "whole units. Give each column its currency"
        )


def _multiply(page: Page, draft: Draft, columns: list[str], multiple: Floats | float) -> None:
    """``multiple`` is one for all of the draft's rows, or one for each. A column that has one already keeps that."""
    if np.all(multiple == 1):
        return
    for name in columns:
        if name in draft.multiples:
            continue
        multiples = _less_scales_shown(page, draft, name, np.full(len(draft.cells), multiple))
        draft.multiples[name] = multiples
        if np.min(multiple) < 1:
            draft.notes.append(f"{name} is in pence or cents, and is divided by 100")
        elif (multiples != 1).any():
            draft.notes.append(f"{name} is in multiples, and is scaled up")
        else:
            draft.notes.append(f"{name} is only shown in multiples, and its cells hold whole units")


def _less_scales_shown(page: Page, draft: Draft, name: str, multiples: Floats) -> Floats:
    """A heading speaks of what is seen. Under EUR '000, a cell that shows 1,500,000 as 1,500 holds euros already."""
    scales = scales_shown(page, draft, name)
    is_scaled = (scales > 1) & (multiples > 1)
    if not is_scaled.any():
        return multiples
    differs = (scales != multiples) & ~is_missing(draft.cells[name]) & (draft.cells[name] != "0").to_numpy()
    if differs.any():
        draft.warnings.append(
            f"column {draft.heading(name)} has cells whose format does not scale them as its unit says, first in row "
            f"{draft.cells.index[differs][0]}. Each is read as it is shown, in that unit. Check them, and give the "
            "column one format"
        )
    return np.where(is_scaled, multiples / scales, multiples)


def _currency_places(page: Page) -> list[int]:
    """The unused columns that a heading or their cells show to hold currencies."""
    has_amounts = page.kind in ("curves", "spreads") or (page.has_money and page.kind != "obligors")
    places = []
    for place, heading in page.unused.items():
        name = plain(heading)
        may_be_ours = has_amounts and not _OF_SOMETHING_ELSE.search(name)
        if name in _BARE_HEADINGS or (may_be_ours and _holds_currencies(page, place)):
            places.append(place)
    return places


def _holds_currencies(page: Page, place: int) -> bool:
    cells = page.body[place]
    if cells.dtype.kind == "f":
        return False
    is_headed_so = bool(_CURRENCY_HEADING.search(plain(page.heading(place))))
    sample = [text for text in map(cell_text, cells.iloc[:_CELLS_SAMPLED]) if text]
    if not is_headed_so and sample and not any(map(_is_currency, sample)):  # most columns end here, at little cost
        return False
    texts = list(_units_in_column(page, place))
    known = sum(map(_is_currency, texts))
    if is_headed_so:  # names that we do not know will do, but not amounts, nor the Y and N of a flag
        return known > 0 or (bool(texts) and all(re.fullmatch(r"[^\d]{3,}|\d{3}", text) for text in texts))
    if WIDELY_USED.isdisjoint(_codes({text: _unit(text) for text in texts})):  # MAD, PEN and LON are branches
        return bool(texts) and known == len(texts)
    return known > len(texts) / 2


def _is_currency(text: str) -> bool:
    unit = money_unit(text)
    return unit is not None and unit.currency is not None and text != "p"


def _units_in_column(page: Page, place: int) -> dict[str, Money]:
    texts = pd.Series(page.text(place).unique(), dtype="str")
    return {text: _unit(text) for text in texts[~is_missing(texts)]}


def _mix_of(page: Page, what_mixes: str, codes: set[str], place: int | None = None) -> str:
    advice = "Convert the file to one"
    if place is not None and _stores_currency(page):
        advice = f"If each row is in its own, give --map {shlex.quote(f'currency={page.heading(place)}')}"
    if place is not None and page.kind != "portfolio":  # simulate has no --where and no --value
        advice += f", or keep one with --where {shlex.quote(f'{page.heading(place)}={min(codes)}')}"
    if page.kind == "portfolio":
        advice += ". If the amounts are converted already, say so in their heading, as in exposure (EUR)"
    elif page.has_money:
        advice += ". If the amounts are converted already, say so with --value currency=CODE"
    return f"{what_mixes} currencies ({', '.join(sorted(codes))}). {advice}"


def _refuse_mix(page: Page, place: int, doubt: str) -> None:
    """Different obligors may be rated in different currencies, but one obligor's two series must not mix."""
    if page.kind in ("ratings", "obligors") and "obligor_id" in page.places:
        currencies_by_obligor = page.text(place).str.upper().groupby(page.body[page.places["obligor_id"]]).nunique()
        if currencies_by_obligor.max() == 1:
            return
    raise InputError(doubt)
