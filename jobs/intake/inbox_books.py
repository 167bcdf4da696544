"""How the books in an inbox bear on each other and on the stored ones.

The rows of one date are the whole book, so a later file replaces an earlier. But a second file of that date may as
well be another portfolio, and nobody is there to ask. So it is merged, or replaces, only where its rows show which.
"""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from itertools import combinations, pairwise
from pathlib import Path

import pandas as pd

from ...errors import InputError
from ...ids import is_among
from ...store import Inputs
from ...store.summaries import BookSummary, latest_book
from ...wording import counted

Books = Mapping[Path, pd.DataFrame]
"""Each file's exposures, with the oldest file first."""
COMPARED = ["date", "exposure_id", "obligor_id", "portfolio", "currency", "amount"]
"""The only columns by which books are compared."""
_IDENTITY = ["exposure_id", "obligor_id"]


def sharing_dates(books: Books) -> list[Books]:
    """The files in groups, such that no two groups have a date in common."""
    groups: list[set[Path]] = []
    for path, rows in books.items():
        linked = [group for group in groups if any(_dates(rows) & _dates(books[other]) for other in group)]
        groups = [group for group in groups if group not in linked]
        groups.append({path}.union(*linked))
    return [{path: rows for path, rows in books.items() if path in group} for group in groups]


def as_loads(group: Books) -> list[list[Path]]:
    """The files of each load: one load if they are the parts of a book, and one each if each corrects the last."""
    if all(_are_parts(*books) for pair in combinations(group.values(), 2) for books in _of_shared_dates(*pair)):
        return [list(group)]
    if all(_corrects(*books) for pair in pairwise(group.values()) for books in _of_shared_dates(*pair)):
        return [[path] for path in group]
    raise InputError(
        f"{' and '.join(path.name for path in group)} give the book of the same date, and their rows do not show "
        "whether they are its parts or its versions.\n"
        "Send only the last version of each part, with exposure ids of its own and its name in a column portfolio."
    )


def check_against_stored(books: Iterable[pd.DataFrame], inputs: Inputs) -> list[str]:
    """Refuse what would replace a stored book without being a version of it. Else says what each new book lacks."""
    remarks = []
    for timestamp, book in pd.concat(books).groupby("date"):
        day = timestamp.date()
        latest = latest_book(inputs, day)
        if latest is None:
            continue
        lost_portfolios = latest.portfolios - _portfolios(book)
        left_out = _left_out(inputs.latest("exposures", day)[COMPARED], book, day) if latest.date == day else None
        if left_out:
            remarks.append(f"the new book of {day} leaves out {left_out} that the stored one had")
        elif lost_portfolios:
            remarks.append(f"the book of {day} has nothing{_in(lost_portfolios)}, which that of {latest.date} had")
    return remarks


def _left_out(stored: pd.DataFrame, book: pd.DataFrame, day: date) -> str | None:
    """The size of what a new version of a stored book lacks, if anything. What is no version of it is refused."""
    if not _corrects(stored, book):
        raise InputError(
            f"it would replace the stored book of {day}, but is not a version of it: that has {size_of(stored)}"
            f"{_in(_portfolios(stored))}, and this {size_of(book)}{_in(_portfolios(book))}.\n"
            "Send all of a date's parts together. To replace the book all the same, use xtreme import."
        )
    lacking = stored[~is_among(stored["exposure_id"], book["exposure_id"])]
    return size_of(lacking) if len(lacking) else None


def check_against_portfolio(rows: pd.DataFrame, inputs: Inputs) -> None:
    """Refuse a file that a mapping puts in a portfolio, if it has no obligor of that portfolio's last book."""
    name, day = rows["portfolio"].iloc[0], rows["date"].max().date()
    recent = pd.concat([inputs.latest("exposures", until)[COMPARED] for until in (day - timedelta(days=1), day)])
    stored = recent[recent["portfolio"] == name]
    if len(stored) and not is_among(rows["obligor_id"], stored["obligor_id"]).any():
        raise InputError(
            f"its mapping makes it the portfolio {name}, but it has none of that portfolio's obligors.\n"
            "Save a mapping for its own portfolio. To store it all the same, use xtreme import."
        )


def _are_parts(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    """No exposure is in both, and nor can one be the other under new ids."""
    if is_among(one["exposure_id"], other["exposure_id"]).any():
        return False
    are_labelled = one["portfolio"].notna().all() and other["portfolio"].notna().all()
    if are_labelled and _portfolios(one).isdisjoint(_portfolios(other)):
        return True
    return not is_among(one["obligor_id"], other["obligor_id"]).any()


def _corrects(earlier: pd.DataFrame, later: pd.DataFrame) -> bool:
    """The later one has each of the earlier one's portfolios, and most of its exposures under the same obligors."""
    kept = earlier[_IDENTITY].merge(later[_IDENTITY])
    return _portfolios(earlier) <= _portfolios(later) and len(kept) > len(earlier) / 2


def _of_shared_dates(one: pd.DataFrame, other: pd.DataFrame) -> list[tuple[pd.DataFrame, pd.DataFrame]]:
    return [(one[one["date"] == day], other[other["date"] == day]) for day in _dates(one) & _dates(other)]


def _dates(rows: pd.DataFrame) -> set[pd.Timestamp]:
    return set(rows["date"].unique())


def _portfolios(rows: pd.DataFrame) -> set[str]:
    return set(rows["portfolio"].dropna().unique())


def _in(portfolios: set[str]) -> str:
    return f" in {', '.join(sorted(portfolios))}" if portfolios else ""


def size_of(book: pd.DataFrame | BookSummary) -> str:
    """A book's count and its balances, which are summed by currency if it has several."""
    if isinstance(book, BookSummary):
        count, totals = book.exposures, book.balances
    else:
        count, totals = len(book), book.groupby("currency", dropna=False)["amount"].sum()
    amounts = [
        f"{total:,.0f}" if len(totals) == 1 or pd.isna(code) else f"{code} {total:,.0f}"
        for code, total in totals.items()
    ]
    return f"{counted(count, 'exposure')} of {', '.join(amounts)}"
