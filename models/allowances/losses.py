"""Each loan's expected credit loss over 12 months and over its life, under each of several outlooks."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..cluster import mapper
from ..outlook.paths import Classes, Outlook, classes_of
from ..valuation.days import DAYS_A_YEAR
from ..valuation.terms import Calendar, Terms
from .kernels import Stakes, expected_losses
from .loans import HeldLoans
from .survival import blocks_of, survival_of


class CreditLosses(NamedTuple):
    """Both have the shape (loans, outlooks)."""

    twelve_months: Floats
    lifetime: Floats


class PartBlock(NamedTuple):
    """Some rows of ``parts_of``, with all that is needed to measure them on another machine."""

    parts: pd.DataFrame
    terms: Terms
    """Of each part's loan."""
    calendar: Calendar
    default_rank: int

    @classmethod
    def of(cls, parts: pd.DataFrame, loans: HeldLoans) -> "PartBlock":
        """``parts`` are of these loans."""
        schedules = loans.schedules
        return cls(parts, schedules.terms.of(parts["loan"].to_numpy()), schedules.calendar, loans.scale.default)

    def classes(self) -> Classes:
        """The distinct pairs of a grade and an own PD among the parts."""
        return classes_of(self.parts["rank"].to_numpy(), self.parts["own_pd"].to_numpy(), self.default_rank)


def parts_of(loans: HeldLoans) -> pd.DataFrame:
    """The performing loans' rows by who bears their risk, with the loan's position as ``loan``.

    What follows a guarantor is a further row, with the guarantor's rank and own_pd, and ``is_guaranteed`` set.
    """
    rows = loans.rows.assign(loan=loans.rows.index, is_guaranteed=False)
    performs = rows["rank"] != loans.scale.default
    rows = rows if performs.all() else rows[performs]
    if not rows["guaranteed_share"].any():
        return rows
    guaranteed = rows.assign(rank=rows["guarantor_rank"], own_pd=rows["guarantor_pd"], is_guaranteed=True)
    parts = [_share_of(rows, 1 - rows["guaranteed_share"]), _share_of(guaranteed, rows["guaranteed_share"])]
    return pd.concat(parts, ignore_index=True)


def _share_of(rows: pd.DataFrame, share: pd.Series) -> pd.DataFrame:
    return rows.assign(amount=rows["amount"] * share, called=rows["called"] * share)[share > 0]


def credit_losses(
    loans: HeldLoans, outlooks: Sequence[Outlook], threads: int | None = None, cluster: str | None = None
) -> CreditLosses:
    """ECL = the sum over months of the chance of default in the month x lgd x EAD during it x (1 + rate)^-t.

    t is the month's end, and the last month ends at maturity. A loan in default has 0 here.
    """
    parts = parts_of(loans)
    blocks = blocks_of(parts["own_pd"].notna().to_numpy())
    needed = parts[["loan", "amount", "called", "coupon", "rate", "lgd", "rank", "own_pd", "days_left"]]
    of_parts = np.empty((2, len(parts), len(outlooks)))
    pieces = (PartBlock.of(needed.iloc[positions], loans) for positions in blocks)
    with mapper(threads, cluster) as run:
        for positions, losses in zip(blocks, run(_block_credit_losses, outlooks, pieces), strict=True):
            of_parts[0, positions], of_parts[1, positions] = losses
    if len(parts) == len(loans.rows) and not parts["is_guaranteed"].any():
        return CreditLosses(*of_parts)
    of_loans = np.zeros((2, len(loans.rows), len(outlooks)))
    for is_guaranteed in (False, True):  # within each, a loan comes once
        chosen = (parts["is_guaranteed"] == is_guaranteed).to_numpy()
        of_loans[:, parts["loan"].to_numpy()[chosen]] += of_parts[:, chosen]
    return CreditLosses(*of_loans)


def _block_credit_losses(outlooks: Sequence[Outlook], block: PartBlock) -> CreditLosses:
    classes = block.classes()
    survival = [survival_of(outlook, classes, longest_life(block.parts)) for outlook in outlooks]
    return losses_on(survival, block, classes)


def longest_life(parts: pd.DataFrame) -> int:
    """In whole years, rounded up."""
    return ceil(parts["days_left"].max() / DAYS_A_YEAR)


def losses_on(survival: Sequence[Floats], block: PartBlock, classes: Classes, years_ahead: int = 0) -> CreditLosses:
    """Under each curve of ``survival`` (classes, years + 1), which begins ``years_ahead``, and as seen then."""

    def column(name: str) -> np.ndarray:
        return block.parts[name].to_numpy(copy=True)  # Numba would compile anew for a read-only view

    stakes = Stakes(
        drawn_loss=column("lgd") * column("amount"),
        undrawn_loss=column("lgd") * column("called"),
        days_left=column("days_left"),
        coupon=column("coupon"),
        rate=column("rate"),
        class_index=classes.of_obligor,
    )
    return CreditLosses(*expected_losses(stakes, np.stack(survival, axis=1), years_ahead, block.terms, block.calendar))
