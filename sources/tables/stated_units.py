"""Units that are stated around a table, and not in its headings. What they apply to is in doubt, so none is applied."""

import re
import shlex
from collections.abc import Iterator

from ...kinds import BOOK_KINDS
from .cell_formats import bare_cells, rate_columns, scales_shown
from .draft import RISK_FREE, Draft
from .headers import plain, unit_of
from .money import WIDELY_USED, Money, distinct_currencies, money_unit
from .page import Page
from .titles import unit_in_title

_WORD = re.compile(r"[()\[\]:]|[^\s()\[\]:;,]+(?:,\d+)*")
_MOST_WORDS_IN_A_UNIT = 3  # thousands of euros
_NUMBER = re.compile(r"\D{0,3}[\d.,']*\d")
_BEFORE_A_UNIT = ("in", "en", "(", "[", ":")
_ALL_AMOUNTS_IN = re.compile(
    r"(?i)\b(?:amounts|figures|values|balances|exposures)(?: are)?(?: \w+ed| shown| given)? (?:in|to|into) (.{1,24})"
)
_UNIT_HEADINGS = ("unit", "units", "scale", "multiplier", "magnitude")
_NAME_OF_MULTIPLE = {1e3: "thousands", 1e6: "millions", 1e9: "billions"}
_MOST_CHARACTERS_SEARCHED = 2000


def _units_in(text: str) -> Iterator[Money]:
    """Each unit of money that the text names. A sum, such as EUR 5 million, names no multiple."""
    words = _WORD.findall(text[:_MOST_CHARACTERS_SEARCHED])
    start = 0
    while start < len(words):
        before = words[start - 1].lower() if start else ""
        length = 1
        for count in range(min(_MOST_WORDS_IN_A_UNIT, len(words) - start), 0, -1):
            phrase = words[start : start + count]
            unit = None if phrase[0].lower() == "in" else money_unit(" ".join(phrase))
            if unit:
                if _is_meant_as_unit(unit, phrase, before):
                    yield unit
                length = count
                break
        start += length


def _is_meant_as_unit(unit: Money, phrase: list[str], before: str) -> bool:
    if before in _BEFORE_A_UNIT:
        return True
    first = money_unit(phrase[0])
    begins_with_multiple = first is None or first.currency is None or first.multiple > 1
    is_year = bool(re.search(r"(?<![\d,])(19|20)\d\d$", before))
    if begins_with_multiple and _NUMBER.fullmatch(before) and not is_year:
        return False
    if unit.currency is None:
        return "000" in phrase[0] or phrase[0].lower() in _NAME_OF_MULTIPLE.values()
    return phrase != ["p"] and (len(phrase) > 1 or unit.currency in WIDELY_USED)


def _text_around(page: Page) -> str:
    return " : ".join([page.title, *page.remarks])


def currency_of_all_amounts(page: Page) -> str | None:
    """The one currency that the title or a footnote gives in words such as "All amounts in EUR"."""
    firsts = [next(_units_in(rest), None) for rest in _ALL_AMOUNTS_IN.findall(_text_around(page))]
    codes = distinct_currencies({unit.currency for unit in firsts if unit and unit.currency})
    return codes.pop() if len(codes) == 1 else None


def title_names_a_currency(page: Page) -> bool:
    """Whether a table of amounts has one currency, and no other, in its title."""
    codes = distinct_currencies({unit.currency for unit in _units_in(page.title) if unit.currency})
    return page.has_money and len(codes) == 1


def _stated_units(page: Page) -> Iterator[tuple[str, Money]]:
    """Each unit of money outside the headings, with where it stands."""
    for cell in page.above:
        yield from (("the text above the header", unit) for unit in _units_in(cell))
    yield from (("the text above the header", unit) for unit in _units_in(page.title))
    for footnote in page.remarks:
        yield from (("a note under the table", unit) for unit in _units_in(footnote))
    yield from (("the sheet's name", unit) for unit in _units_in(page.sheet_name))
    place = page.unused_place(*_UNIT_HEADINGS)
    if place is not None:
        units = map(money_unit, page.text(place).unique())
        yield from ((f"column {page.heading(place)}", unit) for unit in units if unit)


def warn_of_stated_multiple(page: Page, draft: Draft, money_columns: list[str]) -> None:
    """For amounts that are read as they are written, though the file speaks of thousands, millions or pence."""
    as_written = [name for name in money_columns if name not in draft.multiples]
    if not as_written:
        return
    for where, unit in _stated_units(page):
        code = unit.currency or min(draft.currencies, default="")
        if page.kind == "prices":
            if unit.multiple >= 1 or draft.currencies or draft.multiples:
                continue
            said, option = "pence or cents", {"GBP": "GBp", "ZAR": "ZAc", "ILS": "ILA"}[code]
        else:
            if unit.multiple <= 1 or all(_is_shown_scaled(page, draft, name) for name in as_written):
                continue
            said = _NAME_OF_MULTIPLE[unit.multiple]
            option = f"{code} {said}".strip()
        advice = _advice(page.kind, option, code or "CODE")
        draft.warnings.append(f"{where} says {said}, but the amounts are stored as they are written. {advice}")
        return


def _advice(kind: str, unit: str, code: str) -> str:
    if kind == "portfolio":  # simulate has no --value
        return f"Every result is in that unit too. To convert them, head their column exposure ({unit})"
    to_convert, to_keep = shlex.quote(f"currency={unit}"), shlex.quote(f"currency={code}")
    return f"To convert them, give --value {to_convert}; to keep them so, --value {to_keep}"


def _is_shown_scaled(page: Page, draft: Draft, name: str) -> bool:
    """Whether it is the cells' format that makes thousands of them, so that they hold whole units."""
    return bool((scales_shown(page, draft, name) > 1)[bare_cells(draft, name)].all())


def warn_of_units_above(page: Page, draft: Draft) -> None:
    """For a row above the header that has a percent sign over a rate, or several currencies over the tickers."""
    above = {place: text.strip("()[]") for place, text in enumerate(page.above) if text}
    if page.layout.label_column == "obligor_id" and "currency" not in page.options.values:
        units = [money_unit(above.get(place, "")) for place in page.layout.across]
        codes = distinct_currencies({unit.currency for unit in units if unit and unit.currency})
        if len(codes) > 1:
            draft.warnings.append(
                f"the row above the header mixes currencies ({', '.join(sorted(codes))}), and nothing is converted. "
                "Convert the file to one, or if that is done, say so with --value currency=CODE"
            )
    for name in rate_columns(draft):
        places = [page.places[name]] if name in page.places else page.layout.across
        texts = [above[place] for place in places if place in above and not plain(above[place])]
        unit = next(filter(None, map(unit_of, texts)), None)
        if not unit or name in (RISK_FREE, "probability") or name in draft.units or page.options.unit_for(name):
            continue
        title_is_weighed = unit_in_title(page.title) and page.kind not in (*BOOK_KINDS, "portfolio")
        if not title_is_weighed and bare_cells(draft, name).any():
            draft.warnings.append(
                f"{name} is read as fractions, but the cell above its heading says {unit}. "
                f"Settle it with --unit {name}={unit} or --unit {name}=fraction"
            )
