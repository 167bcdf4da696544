"""Rules that span the cells of a book's row."""

import numpy as np
import pandas as pd

from ...models.book.amounts import varies_too_much
from ...wording import counted
from .clues import Clues
from .dates import DateStyle, parse_dates
from .draft import Draft
from .titles import date_in_title

_CENT = 0.005
_FEWEST_SHARING_A_LIMIT = 3


def checked_book(rows: pd.DataFrame, draft: Draft, clues: Clues) -> pd.DataFrame:
    """For a book, a tape, or a portfolio to simulate."""
    if "lgd_sd" in rows and "lgd" in rows:
        too_wide = varies_too_much(rows)
        draft.refuse(too_wide & ~draft.bad, "lgd_sd", "is more than a loss between 0 and 1 with this mean can vary")
    if "date" in draft.headers and "date" not in clues.options.columns:
        _compare_with_title(rows["date"].dropna(), draft)
    if draft.kind.name == "portfolio":
        return rows

    if "balloon" in rows:
        is_above = rows["balloon"] > rows["amount"].clip(lower=0) + _CENT
        _refuse_term(rows, draft, is_above, "balloon", "is above the balance")
    if "first_repayment" in rows and "maturity" in rows:
        _refuse_term(rows, draft, rows["first_repayment"] > rows["maturity"], "first_repayment", "is after maturity")
    if "frequency" in draft.headers and "frequency" in rows and "frequency" not in clues.options.words:
        _weigh_frequency(rows, draft)
    if "limit" in rows:
        _take_undrawn_from_limit(rows, draft)
    if clues.options.portfolio:
        _name_portfolio(rows, draft, clues.options.portfolio)
    return rows


def _refuse_term(rows: pd.DataFrame, draft: Draft, wrong: pd.Series, name: str, reason: str) -> None:
    if not wrong.any():
        return
    if draft.must_be_right(name):
        draft.refuse(wrong, name, reason)
    else:
        first = draft.cells[name][wrong.to_numpy()]
        draft.leave_unused(name, f"in row {first.index[0]}, {str(first.iloc[0])!r} {reason}")
        del rows[name]


def _weigh_frequency(rows: pd.DataFrame, draft: Draft) -> None:
    """A number is of payments a year, unless the heading says months. A word such as quarterly is never in doubt."""
    heading = draft.heading("frequency")
    is_number = rows.index.isin(draft.frequencies_in_figures)
    figures = set(rows["frequency"][is_number].dropna())
    if "month" in heading.lower() and figures:
        rows["frequency"] = rows["frequency"].mask(is_number, 12 / rows["frequency"])
        draft.notes.append(f"{heading} is in months between payments")
    elif figures & {3, 6} and not figures & {2, 4} and heading != "frequency":
        draft.warnings.append(
            f"column {heading} is read as payments a year, but its 3 or 6 looks like months between them. If it is, "
            "put (months) after its heading"
        )


def _take_undrawn_from_limit(rows: pd.DataFrame, draft: Draft) -> None:
    """Where a row does not give it. A limit below the balance is an overdrawn facility, with nothing undrawn."""
    given = rows["undrawn"] if "undrawn" in rows else pd.Series(np.nan, rows.index)
    left = (rows["limit"] - rows["amount"].clip(lower=0)).round(6)  # which drops the noise of the subtraction
    rows["undrawn"] = given.fillna(left.clip(lower=0))
    from_limit = given.isna() & left.notna()
    if not from_limit.any():
        return
    heading = draft.heading("limit")
    draft.notes.append(f"undrawn is {heading} less the balance")
    overdrawn = from_limit & (left < -_CENT)
    if overdrawn.any():
        draft.notes.append(f"{counted(overdrawn.sum(), 'facility', 'facilities')} overdrawn, with nothing undrawn")

    advice = "If it cannot be drawn, leave the column out with --map limit=, or give a column undrawn"
    is_open = from_limit & (left > _CENT)
    if "repayment" in rows:
        is_repaying = rows["repayment"].isin(["linear", "annuity"])
        if "first_repayment" in rows:
            is_repaying &= ~(rows["first_repayment"] > rows["date"])
        if (is_open & is_repaying).sum() > is_repaying.sum() / 2:
            draft.warnings.append(
                f"most amortising loans are under their {heading}, as if that were the amount first lent. The "
                f"difference counts as undrawn. {advice}"
            )
    by_obligor = rows[["date", "obligor_id", "limit"]][from_limit].groupby(["date", "obligor_id"])
    limits = by_obligor["limit"].agg(["size", "nunique"]).query("size > 1")
    if len(limits) >= _FEWEST_SHARING_A_LIMIT and (limits["nunique"] == 1).all() and is_open.any():
        draft.warnings.append(
            f"each obligor's rows have the same {heading}, as if it were the obligor's and not each facility's. It "
            f"counts once for each row. {advice}"
        )


def _name_portfolio(rows: pd.DataFrame, draft: Draft, name: str) -> None:
    if "portfolio" in rows:
        heading = draft.heading("portfolio")
        advice = f'Keep its own rows with --where "{heading}={name}", or leave the column out with --map portfolio='
        is_another = rows["portfolio"].notna() & (rows["portfolio"] != name)
        draft.refuse(is_another, "portfolio", f"is not the portfolio that --portfolio names. {advice}")
    rows["portfolio"] = pd.Series(name, rows.index, dtype="str")


def _compare_with_title(days: pd.Series, draft: Draft) -> None:
    written = date_in_title(draft.title)
    if not written or days.empty:
        return
    readings = [parse_dates([written], DateStyle(None, days_first), False)[0] for days_first in (True, False)]
    if not np.isnat(readings).all() and not days.isin(readings).any():
        draft.warnings.append(
            f"the title says that the book is as of {written}, but column {draft.heading('date')} dates it "
            f'{days.max():%Y-%m-%d}. Correct one of them, or give --map "date={draft.heading("date")}"'
        )
