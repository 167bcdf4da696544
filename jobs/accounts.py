"""An account of every row of a book: its status, its loss given default, and who bears its risk."""

import numpy as np
import pandas as pd

from ..errors import InputError
from ..models.arrays import Floats
from ..models.book.amounts import secured_lgd
from ..models.book.arrears import days_past_due, defaulted_by_arrears
from ..models.book.reconciliation import IN_ARREARS, IN_DEFAULT, REASONS_OF_DEFAULT
from ..ratings import Scale
from ..ratings.scale import NOT_RATED
from ..seeds.published import RECOVERY
from ..settings import MethodSettings
from .books import Book


def standing_of(book: Book, graded: pd.DataFrame, scale: Scale, settings: MethodSettings) -> pd.DataFrame:
    """By obligor, for all that are graded or in the book: rank, own_pd, and in_arrears.

    An obligor that is in default by its arrears has default's rank, whatever its grade.
    """
    standing = graded.reindex(graded.index.union(book.rows["obligor_id"].unique()))
    rank = standing["rank"].fillna(NOT_RATED).astype(np.int64)
    late = defaulted_by_arrears(book.rows, settings.default_days, settings.default_share)
    in_arrears = standing.index.isin(late) & (rank != scale.default)
    return standing.assign(rank=rank.mask(in_arrears, scale.default), in_arrears=in_arrears)


def accounted(
    book: Book, standing: pd.DataFrame, scale: Scale, grade_pds: Floats | None, settings: MethodSettings
) -> pd.DataFrame:
    """The book's rows with status, reason, rank and pd, and with lgd, lgd_sd and days_past_due filled in.

    guarantor_id is kept only where a share of the row follows the guarantor, and guaranteed_share is 0 elsewhere.
    ``grade_pds`` is NaN for a grade that no matrix has a row for, and None if there is no matrix to judge by.
    """
    rank = standing["rank"].to_numpy()
    pd_of_rank = np.append(np.full(scale.default, np.nan) if grade_pds is None else grade_pds, 1.0)
    one_year_pd = standing["own_pd"].fillna(pd.Series(pd_of_rank[rank], standing.index))
    one_year_pd = one_year_pd.clip(lower=settings.pd_floor).mask(rank == scale.default, 1.0).mask(rank == NOT_RATED)
    obligors = standing.assign(pd=one_year_pd, lacks_pd=one_year_pd.isna() & (grade_pds is not None))

    rows = book.rows
    borrower = obligors.reindex(rows["obligor_id"]).set_axis(rows.index)
    reasons = {
        "nothing drawn or undrawn": (rows["amount"] == 0) & (rows["undrawn"] == 0),
        "matured": book.repaid,
        "unrated": borrower["rank"] == NOT_RATED,
        IN_ARREARS: borrower["in_arrears"],
        IN_DEFAULT: borrower["rank"] == scale.default,
        "no matrix has a row for its grade": borrower["lacks_pd"],
    }
    reason = pd.Series(np.select(list(reasons.values()), list(reasons), default=""), rows.index, dtype="str")
    status = np.select([reason == "", reason.isin(REASONS_OF_DEFAULT)], ["performing", "defaulted"], "excluded")
    follows = (status == "performing") & _is_better(obligors.reindex(rows["guarantor_id"]), borrower)
    guaranteed_share = rows["guaranteed_share"].fillna(1.0).where(follows, 0.0)
    return _with_recoveries(rows, settings).assign(
        status=status,
        reason=reason.mask(reason == ""),
        rank=borrower["rank"],
        pd=borrower["pd"],
        days_past_due=days_past_due(rows),
        guarantor_id=rows["guarantor_id"].where(guaranteed_share > 0),
        guaranteed_share=guaranteed_share,
    )


def _is_better(guarantor: pd.DataFrame, borrower: pd.DataFrame) -> pd.Series:
    """Row by row: whether the guarantor has the better grade, or the same grade and the lower PD."""
    guarantor = guarantor.set_axis(borrower.index)
    can_be_modelled = (guarantor["rank"] > NOT_RATED) & guarantor["lacks_pd"].eq(False)
    has_lower_pd = (guarantor["rank"] == borrower["rank"]) & (guarantor["pd"] < borrower["pd"])
    return can_be_modelled & ((guarantor["rank"] < borrower["rank"]) | has_lower_pd)


def _with_recoveries(rows: pd.DataFrame, settings: MethodSettings) -> pd.DataFrame:
    """Fill an empty lgd from CreditMetrics' recovery by seniority, and the collateral.

    If recoveries are to be random, lgd_sd is filled too. Collateral keeps the sum of the beta distribution's
    parameters, so the variance goes as lgd x (1 - lgd).
    """
    seniority = rows["seniority"].fillna(settings.seniority)
    usual_lgd = 1 - seniority.map({name: recovery.mean for name, recovery in RECOVERY.items()}).astype(float)
    usual_sd = seniority.map({name: recovery.stdev for name, recovery in RECOVERY.items()}).astype(float)
    lgd = rows["lgd"].fillna(secured_lgd(rows, usual_lgd))
    narrowed_sd = usual_sd * np.sqrt(lgd * (1 - lgd) / (usual_lgd * (1 - usual_lgd)))
    takes_usual_sd = rows["lgd"].isna() & settings.random_recovery
    return rows.assign(lgd=lgd, lgd_sd=rows["lgd_sd"].fillna(narrowed_sd.where(takes_usual_sd, 0.0)))


def check_lgd_sd(rows: pd.DataFrame) -> None:
    """No distribution from 0 to 1 has a variance above mean x (1 - mean)."""
    impossible = rows[(rows["lgd_sd"] > 0) & (rows["lgd_sd"] ** 2 >= rows["lgd"] * (1 - rows["lgd"]))]
    if len(impossible):
        first = impossible.iloc[0]
        raise InputError(f"lgd_sd of exposure {first['exposure_id']} is too large for a mean lgd of {first['lgd']:.4g}")
