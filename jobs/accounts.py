"""An account of every row of a book: its status, its loss given default, and who bears its risk."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..ids import is_among, looked_up, mapped, sorted_union
from ..models.book.amounts import narrowed_lgd_sd, secured_lgd
from ..models.book.arrears import days_past_due, defaulted_by_arrears
from ..models.book.guarantees import is_better
from ..models.book.reconciliation import IN_ARREARS, IN_DEFAULT, MATURED, NO_ROW, REASONS_OF_DEFAULT, UNRATED
from ..ratings import Scale
from ..ratings.scale import NOT_RATED
from ..seeds.published import RECOVERY
from ..settings import MethodSettings
from .books import Book


@dataclass(frozen=True, eq=False)
class Account:
    """Every row of a book, as performing, defaulted or excluded."""

    book: Book
    scale: Scale
    standing: pd.DataFrame
    """By obligor: see ``standing_of``."""
    pds: pd.Series
    """By obligor: its one-year PD, or NaN."""
    rows: pd.DataFrame
    """The book's, with status, reason, rank, grade and pd, and with lgd, lgd_sd and days_past_due filled in.

    guarantor_id is kept only where a share of the row follows the guarantor, and guaranteed_share is 0 elsewhere.
    """


def standing_of(book: Book, graded: pd.DataFrame, scale: Scale, settings: MethodSettings) -> pd.DataFrame:
    """By obligor, for all that are graded or in the book: rank, own_pd and rated_rank.

    An obligor that is in default by its arrears has default's rank, whatever its grade. rated_rank is its grade's.
    """
    standing = looked_up(sorted_union(graded.index, book.rows["obligor_id"]), graded)
    rank = standing["rank"].fillna(NOT_RATED).to_numpy(np.int64)
    late = defaulted_by_arrears(book.rows, settings.default_days, settings.default_share)
    return standing.assign(rank=np.where(is_among(standing.index, late), scale.default, rank), rated_rank=rank)


def account_of(
    book: Book, standing: pd.DataFrame, scale: Scale, settings: MethodSettings, pds: pd.Series | None = None
) -> Account:
    """``pds`` has each obligor's one-year PD, or NaN if no matrix gives it one. Without it, none is left out."""
    if pds is None:
        obligors = standing.assign(pd=standing["own_pd"].mask(standing["rank"] == scale.default, 1.0), lacks_pd=False)
    else:
        obligors = standing.assign(pd=pds, lacks_pd=pds.isna())

    rows = book.rows
    borrower = looked_up(rows["obligor_id"], obligors)
    guarantor = looked_up(rows["guarantor_id"], obligors)
    reasons = {
        "nothing drawn or undrawn": (rows["amount"] == 0) & (rows["undrawn"] == 0),
        MATURED: book.repaid & ~((borrower["rank"] == scale.default) & (rows["amount"] > 0)),
        UNRATED: borrower["rank"] == NOT_RATED,
        IN_ARREARS: borrower["rank"] != borrower["rated_rank"],
        IN_DEFAULT: borrower["rank"] == scale.default,
        NO_ROW: borrower["lacks_pd"],
    }
    reason = _first_that_holds(reasons)
    is_in_default = reason.isin(REASONS_OF_DEFAULT)
    status = _first_that_holds({"performing": reason.isna(), "defaulted": is_in_default, "excluded": reason.notna()})
    can_be_modelled = (guarantor["rank"] > NOT_RATED) & guarantor["lacks_pd"].eq(False)
    follows_guarantor = (status == "performing") & can_be_modelled & is_better(guarantor, borrower)
    guaranteed_share = rows["guaranteed_share"].fillna(1.0).where(follows_guarantor, 0.0)
    rows = _with_recoveries(rows, settings).assign(
        status=status,
        reason=reason,
        rank=borrower["rank"],
        grade=borrower["rated_rank"].map(dict(enumerate(scale.grades))).astype("str"),
        pd=borrower["pd"],
        days_past_due=days_past_due(rows),
        guarantor_id=rows["guarantor_id"].where(guaranteed_share > 0),
        guaranteed_share=guaranteed_share,
    )
    return Account(book, scale, standing, obligors["pd"], rows)


def _first_that_holds(conditions: Mapping[str, pd.Series]) -> pd.Series:
    """For each row, the name of the first condition that holds; empty if none does."""
    holds = list(conditions.values())
    number = np.select(holds, list(range(len(holds))), default=-1)
    return pd.Series(pd.array(list(conditions), dtype="str").take(number, allow_fill=True), holds[0].index)


def _with_recoveries(rows: pd.DataFrame, settings: MethodSettings) -> pd.DataFrame:
    """Fill an empty lgd from CreditMetrics' recovery by seniority and the collateral; and lgd_sd, if it is random."""
    seniority = rows["seniority"].fillna(settings.seniority)
    usual_lgd = pd.Series(1 - mapped(seniority, {name: each.mean for name, each in RECOVERY.items()}), rows.index)
    usual_sd = pd.Series(mapped(seniority, {name: each.stdev for name, each in RECOVERY.items()}), rows.index)
    lgd = rows["lgd"].fillna(secured_lgd(rows, usual_lgd))
    takes_usual_sd = rows["lgd"].isna() & settings.random_recovery
    lgd_sd = rows["lgd_sd"].fillna(narrowed_lgd_sd(usual_lgd, usual_sd, lgd).where(takes_usual_sd, 0.0))
    return rows.assign(lgd=lgd, lgd_sd=lgd_sd)
