"""Which column is ours, where several could be. The values decide if they can; else the doubt is a warning."""

import re

import numpy as np

from ...errors import InputError
from ...file_names import date_in_name
from ...kinds import BOOK_KINDS
from ...models.arrays import Floats
from ..options import Flag, Unsettled
from .headers import is_sure, money_of, names_a_party, plain, spellings, unit_of
from .money import money_unit
from .page import Page
from .titles import date_in_title

# Besides the synonyms of amount, a heading may hold what is owed if it has one of these anywhere in it,
_OWED = re.compile(
    r"^(?!.*(undrawn|withdrawn|orig|initial|past|accrued|interest|avg|average)).*(drawn|outstanding|balance)"
)
# or is made of nothing but these,
_QUALIFIER = r"(?:current|curr?|remaining|unpaid|total|gross|loan|amount|amt|value|val|held|os)"
_FACE = re.compile(
    rf"{_QUALIFIER}*(?:face|par|nominal|notional|principal|upb|bal|utili[sz](?:ed|ation)|used|disbursed|funded){_QUALIFIER}*"
)
# unless one of its words shows that it is no amount, or that of another day or another thing.
_NO_AMOUNT_OWED = re.compile(
    r"dates?|dt|days?|months?|years?|term|count|number|no|id|code|type|flag|status|sheet|currency|ccy|rate|ratio|pct"
    r"|percent|change|chg|movement|prior|prev|previous|last|opening|beginning|start|min|minimum|max|maximum|peak"
    r"|fees?|arrears|overdue|due|escrow|deposit|collateral|provisions?|allowance|ecl|shares|payments?|installments?"
)
_HEADING_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_QUANTITY = re.compile(r"^(quantity|qty|units|holding|position|sharespar)$")
_UTILISATION = re.compile(r"^(utili[sz](ed|ation)|drawn|usage)(rate|ratio)?$")
_ACCRUED = re.compile(r"accrued")
_UNDRAWN = re.compile(r"undrawn|unused|unutili[sz]ed|undisbursed|unfunded|available|headroom")
_PRICE = re.compile(r"^(clean|dirty|market|bid|mid)?(price|px)$")
_NOT_OWED = ("market_value", "mv", "fair_value", "limit", "credit_limit", "commitment")
_PARTS_OF_DATES = ("day", "quarter", "month", "timeperiod")
_DATES_OF_A_LOAN = ("effectivedate", "tradedate", "ratingdate", "ratingactiondate", "actiondate")
_PRICE_TOLERANCE = 0.05  # a market value may include accrued interest
_SUM_TOLERANCE = 0.001
_HIGHEST_PRICE_AS_FRACTION = 2
_LEAST_RIVAL = 0.001  # of the typical amount. A column that never reaches it counts something else.
_FEWEST_AGREEING = 0.9  # the share of rows in which a relation between columns must hold


def choose_places(page: Page) -> None:
    """Fill ``page.places``. A column that --map names is never in doubt."""
    page.places = {}
    for name in page.layout.columns:
        try:
            page.places[name] = _first_place(page, name)
        except InputError as error:
            if name not in page.dispensable:
                raise
            page.warnings.append(f"{name} is not used, since {error}")
    if page.body.empty:
        return
    for field in page.layout.kind.fields:
        if field.name not in page.places or field.name in page.options.columns:
            continue
        if field.name == "obligor_id":
            _choose_obligor(page)
        elif field.name in ("amount", "exposure"):
            _keep_undrawn_apart(page)
            _choose_amount(page, field.name)
        elif field.name == "date" and page.kind in BOOK_KINDS:
            _choose_book_date(page)
        elif field.type != "text" and not page.layout.across:
            _warn_of_rivals(page, field.name, _synonymous_places(page, field.name))


def _first_place(page: Page, name: str) -> int:
    best, *others = page.layout.columns[name]
    heading = page.layout.header[best]
    for place in others:
        other = page.layout.header[place]
        is_converted_copy = money_of(other) and not money_of(heading)
        if plain(other) == plain(heading) and not is_converted_copy and not page.body[best].equals(page.body[place]):
            if money_of(heading) != money_of(other):
                raise InputError(
                    f"{name} is given in two currencies or units, as {heading} and as {other}. "
                    f'Choose one with --map "{name}={heading}" or --map "{name}={other}"'
                )
            raise InputError(f"two columns are headed {heading!r}; rename one")
    return best


def _synonymous_places(page: Page, name: str) -> list[int]:
    synonyms = set(spellings(name)) - set(_PARTS_OF_DATES)
    return [place for place, heading in page.unused.items() if plain(heading) in synonyms]


def _warn_of_rivals(page: Page, name: str, rivals: list[int]) -> None:
    chosen = page.places[name]
    if is_sure(page.heading(chosen), name, page.kind):
        return
    differing = [
        page.heading(place)
        for place in rivals
        if ((page.text(place) != "") & (page.text(place) != page.text(chosen))).any()
    ]
    if differing:
        _name_rivals(page, name, differing)


def _name_rivals(page: Page, name: str, headings: list[str]) -> None:
    chosen = page.heading(page.places[name])
    page.warnings.append(
        f"{name} is taken from column {chosen}, but {' or '.join(headings)} could be it too, and "
        f'differs. Say which with --map "{name}={chosen}" or --map "{name}={headings[0]}"'
    )


def _choose_obligor(page: Page) -> None:
    """The first id that every row fills. A country is the obligor only where no column names a customer."""
    candidates = page.layout.columns["obligor_id"]
    others = [place for place in candidates if plain(page.heading(place)) != "country"]
    if any(plain(page.heading(place)) != "id" for place in others):
        numbers = [place for place in others if names_a_party(page.heading(place))]
        if plain(page.heading(others[0])) == "id" and len(others) < len(candidates):
            others = numbers  # beside a country, a bare id may be the row's own
        candidates = others
    full = (place for place in candidates if (page.text(place) != "").all())
    chosen = candidates[0] if len(candidates) == 1 else next(full, candidates[0])
    page.places["obligor_id"] = chosen
    if plain(page.heading(chosen)) != "country":
        return
    for place, heading in page.unused.items():
        may_be_party = re.search(r"customer|client|borrower|counterpart|obligor|debtor|kunde|^name$", plain(heading))
        if may_be_party and page.text(place).groupby(page.text(chosen)).nunique().max() > 1:
            page.warnings.append(
                f"each {page.heading(chosen)} is taken for one obligor, though column {heading} tells several apart. "
                f'Say which is the obligor with --map "obligor_id={heading}" or --map obligor_id={page.heading(chosen)}'
            )
            return


def _choose_amount(page: Page, name: str) -> None:
    """A column that is another times the price is a market value, and one that includes the undrawn is a limit."""
    chosen = page.places[name]
    owed = [place for place, heading in page.unused.items() if _may_be_owed(heading)]
    rivals = sorted({*_synonymous_places(page, "amount"), *owed})
    quantities = [place for place, heading in page.unused.items() if _QUANTITY.search(plain(heading))]
    lookalikes = [
        place for place in (*map(page.unused_place, _NOT_OWED), page.places.get("limit")) if place is not None
    ]
    if not (rivals or quantities or lookalikes):
        return
    amounts = _amounts(page, chosen)
    others = {place: _amounts(page, place) for place in (*rivals, *quantities)}
    rivals = [place for place in rivals if _is_of_like_size(others[place], amounts)]
    differing = [place for place in rivals if not np.allclose(amounts, others[place], _SUM_TOLERANCE, equal_nan=True)]
    if name == "exposure":  # it is the amount at default, which may well include some of the undrawn
        _warn_of_rivals(page, name, differing)
        return
    prices = _prices(page)
    undrawn = _numbers_under(page, _UNDRAWN)
    accrued = _numbers_under(page, _ACCRUED)
    doubted = []
    for place in (*differing, *quantities):
        other = others[place]
        ours, theirs = page.heading(chosen), page.heading(place)
        if _is_market_value(amounts, other, prices):
            page.places[name] = place
            page.notes.append(f"{ours} is {theirs} times the price, so it is a market value")
            return
        if place in quantities:
            if _agree(amounts, other * prices, _SUM_TOLERANCE) and np.nanstd(prices) > 0:
                _warn_that_not_owed(page, f"{theirs} times the price")
                return
            continue
        if _agree(amounts, other + np.nan_to_num(undrawn), _SUM_TOLERANCE) and np.nansum(undrawn) > 0:
            page.places[name] = place
            page.warnings.append(
                f"{ours} is {theirs} plus what is undrawn, so it is a limit, and amount is taken from {theirs}. "
                f'Say which is meant with --map "amount={theirs}" or --map "amount={ours}"'
            )
            return
        is_sum = any(_agree(other, amounts + more, _SUM_TOLERANCE) for more in (undrawn, accrued))
        if not is_sum and not _is_market_value(other, amounts, prices) and not _outranks(ours, theirs):
            doubted.append(theirs)
    if doubted:
        _name_rivals(page, name, doubted)
    elif not rivals and _may_differ_from_face(page, prices, undrawn):
        same = [place for place in lookalikes if _agree(amounts, _amounts(page, place), _SUM_TOLERANCE)]
        if same:
            _warn_that_not_owed(page, f"the same as {page.heading(same[0])}")


def _keep_undrawn_apart(page: Page) -> None:
    """An exposure or an EAD may hold the undrawn already, which must not count twice."""
    gives_undrawn = [name for name in ("undrawn", "limit") if name in page.places]
    if not gives_undrawn or plain(page.heading(page.places["amount"])) not in ("ead", "exposure"):
        return
    ours = page.heading(page.places["amount"])
    balances = [place for place in _synonymous_places(page, "amount") if _OWED.search(plain(page.heading(place)))]
    if balances:
        page.places["amount"] = balances[0]
        page.notes.append(f"{ours} may include the undrawn, so it is not the amount")
        return
    for name in gives_undrawn:
        if name not in page.options.columns:
            heading = page.heading(page.places.pop(name))
            page.warnings.append(
                f"{ours} may include the undrawn, so column {heading} is not used. If {ours} is the drawn balance "
                f'alone, give --map "amount={ours}"'
            )


def _may_be_owed(heading: str) -> bool:
    words = [word.lower() for word in _HEADING_WORD.findall(re.sub(r"\(.*\)", "", heading))]
    if unit_of(heading) or any(map(_NO_AMOUNT_OWED.fullmatch, words)):
        return False
    without_currency = "".join(word for word in words if not money_unit(word))
    return bool(_OWED.search(plain(heading)) or _FACE.fullmatch(without_currency))


def _outranks(ours: str, theirs: str) -> bool:
    """Whether the headings alone show that ours is the face amount that is owed, whatever the other column holds."""
    our_unit, their_unit = money_of(ours), money_of(theirs)
    if our_unit and their_unit and len({our_unit.currency, their_unit.currency} - {None}) > 1:
        return is_sure(ours, "amount", "exposures")  # it differs by the rate of exchange, if by nothing else
    if plain(ours) == "amount":  # our own name, but also anyone's word for a limit or a market value
        return plain(theirs) in ("exposure", "ead")
    is_paid_down = bool(re.search("^cur|remaining|outstanding.*(face|par)|(face|par).*outstanding", plain(theirs)))
    return is_sure(ours, "amount", "exposures") and not is_paid_down


def _amounts(page: Page, place: int) -> Floats:
    """In whole units, so that columns in different multiples can be compared."""
    unit = money_of(page.heading(place))
    is_held_whole = any(shown.scale > 1 for shown in page.markup.formats.get(place, {}))
    return page.numbers(place) * (unit.multiple if unit and not is_held_whole else 1)


def _is_of_like_size(other: Floats, amounts: Floats) -> bool:
    """A column of days or percentages is not, and nor is one of text."""
    if np.isnan(other).all() or np.isnan(amounts).all():
        return False
    largest = np.nanmax(abs(other))
    return bool(largest == 0 or largest >= _LEAST_RIVAL * np.nanmedian(amounts))


def _prices(page: Page) -> Floats:
    """Per 100 of face. One that is written as 87%, or as 0.87, comes to us as a fraction."""
    prices = _numbers_under(page, _PRICE)
    return prices * 100 if np.nanmax(prices, initial=0) < _HIGHEST_PRICE_AS_FRACTION else prices


def _may_differ_from_face(page: Page, prices: Floats, undrawn: Floats) -> bool:
    """Whether some bond is priced off par, or some limit is not fully drawn."""
    share_drawn = _numbers_under(page, _UTILISATION)
    is_partly_drawn = bool((~np.isnan(share_drawn) & ~np.isin(share_drawn, (1, 100))).any())
    return bool(np.nansum(abs(prices - 100)) > 0 or np.nansum(undrawn) > 0 or is_partly_drawn)


def _numbers_under(page: Page, pattern: re.Pattern[str]) -> Floats:
    """Those of the first unused column, or the undrawn, whose plain heading fits; all NaN if there is none."""
    undrawn = [page.places["undrawn"]] if "undrawn" in page.places else []
    for place in (*undrawn, *page.unused):
        if pattern.search(plain(page.heading(place))):
            return _amounts(page, place)
    return np.full(len(page.body), np.nan)


def _agree(first: Floats, second: Floats, tolerance: float) -> bool:
    return bool(np.isclose(first, second, rtol=tolerance).mean() >= _FEWEST_AGREEING)


def _is_market_value(values: Floats, faces: Floats, prices: Floats) -> bool:
    """Near par either column fits within the tolerance, so the relation must also fit better than its reverse."""
    priced = faces * prices / 100
    fits_better = np.nansum(abs(values - priced)) < np.nansum(abs(faces - values * prices / 100))
    return _agree(values, priced, _PRICE_TOLERANCE) and bool(fits_better)


def _warn_that_not_owed(page: Page, what_it_is: str) -> None:
    page.warnings.append(
        f"amount must be the face amount that is owed, but column {page.heading(page.places['amount'])} is "
        f"{what_it_is}. Name the right column with --map amount=THEIRS"
    )


def _choose_book_date(page: Page) -> None:
    """A book's date is shared by its loans. One that each loan has of its own would make a book of each."""
    rivals = _synonymous_places(page, "date")
    first = page.places["date"]
    for place in (first, *rivals):
        if is_sure(page.heading(place), "date", page.kind) and not _are_loans_own_dates(page, place):
            page.places["date"] = place
            return
    heading = page.heading(first)
    is_scattered = _are_loans_own_dates(page, first)
    is_loans = plain(heading) in _DATES_OF_A_LOAN
    in_title = date_in_title(page.title)
    if in_title and (is_scattered or (is_loans and len(page.body) == 1)):
        del page.places["date"]
        page.layout.values = {"date": in_title, **page.layout.values}
        page.notes.append(f"the title gives the book's date, and column {heading} the loans' own")
    elif is_scattered:
        doubt = (
            f"column {heading} makes {page.text(first).nunique():,} books of different loans, and a run uses only one. "
            f'If it dates the loans, give the book\'s with --value date=DATE; if the books, --map "date={heading}"'
        )
        if is_loans:
            remedy = Flag("value", f"date={date_in_name(page.clues.file) or 'DATE'}")
            raise Unsettled(doubt, [remedy], stand_ins=[Flag("value", "date=2000-01-01")])
        page.warnings.append(doubt.replace("give the book's with", "rename it and give the book's with"))
    else:
        _warn_of_rivals(page, "date", rivals)


def _are_loans_own_dates(page: Page, place: int) -> bool:
    """Whether the column has several dates, and they part the rows into books that have little in common."""
    dates = page.text(place)
    if (
        dates.nunique() < 2
        or "exposure_id" not in page.places
        or page.text(page.places["exposure_id"]).duplicated().any()
    ):
        return False
    if "obligor_id" not in page.places:
        return True
    # Each book may number its loans afresh, but then it has the same obligors.
    dates_of_obligor = dates.groupby(page.text(page.places["obligor_id"])).nunique()
    has_tiny_books = len(dates) < 2 * dates.nunique() and plain(page.heading(place)) in _DATES_OF_A_LOAN
    return bool(dates_of_obligor.median() <= dates.nunique() / 2 or has_tiny_books)
