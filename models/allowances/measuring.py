"""The allowance of each loan."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ratings import TransitionMatrix
from ..arrays import Floats, Integers
from ..outlook import Outlook
from ..valuation import Curve
from .loans import HeldLoans, held_loans
from .losses import CreditLosses, credit_losses
from .staging import Staging, stages, sums_by_stage
from .weights import WeightedOutlooks, weighted_outlooks

Accounting = Literal["ifrs9", "cecl"]


class Method(NamedTuple):
    """How loans are measured."""

    weighted: WeightedOutlooks
    accounting: Accounting
    staging: Staging
    threads: int | None = None
    cluster: str | None = None


@dataclass(frozen=True, eq=False)
class Allowances:
    """A book's allowances on one date."""

    by_exposure: pd.DataFrame
    """In the loans' order: exposure_id if they have one, stage, reason, exposure, ecl_12m, ecl_lifetime, allowance."""
    by_outlook: pd.DataFrame
    """The columns outlook, weight, stage and allowance: what each outlook would call for at a weight of 100%."""
    loans: HeldLoans = field(repr=False)
    method: Method = field(repr=False)
    unmeasured: Collection[str] = field(default=(), repr=False)
    """The ids of the book's other loans, which have no PD."""

    @property
    def total(self) -> float:
        """The allowance of the whole book."""
        return float(self.by_exposure["allowance"].sum())


def allowances(
    loans: pd.DataFrame,
    *,
    as_of: date,
    outlook: TransitionMatrix | Outlook | Mapping[str, Outlook],
    weights: Mapping[str, float] | None = None,
    accounting: Accounting = "ifrs9",
    staging: Staging | None = None,
    risk_free: Curve | None = None,
    repayments: pd.DataFrame | None = None,
    threads: int | None = None,
    cluster: str | None = None,
) -> Allowances:
    """Each loan's stage, its 12-month and lifetime expected credit losses, and its allowance.

    ``loans`` has the columns that ``cash_flows`` takes, with lgd, and a rating or a pd. It may add undrawn, ccf,
    product, effective_rate, days_past_due, stage, origination_rating, origination_pd, guarantor_rating, guarantor_pd
    and guaranteed_share. Amounts are in one currency; fx_rate, the units of a loan's own currency for one of that,
    serves ``allowance_movement`` alone.

    ``outlook`` is a TTC matrix, an ``Outlook``, or several by name with ``weights`` that sum to 1. The losses are
    weighted, not the matrices.

    The bits are the same on any number of ``threads``, and on the Dask scheduler whose address is ``cluster``.
    """
    if accounting not in ("ifrs9", "cecl"):
        raise InputError(f"accounting is {accounting!r}; it must be ifrs9 or cecl")
    if not isinstance(as_of, date) or not isinstance(staging, Staging | None):
        raise InputError("as_of must be a date, such as date(2025, 12, 31), and staging a Staging")
    weighted = weighted_outlooks(outlook, weights)
    held = held_loans(loans, as_of, weighted.through_the_cycle.matrix, risk_free, repayments)
    found = measured(held, Method(weighted, accounting, staging or Staging(), threads, cluster))
    return replace(found, by_exposure=found.by_exposure.set_axis(loans.index))


def measured(loans: HeldLoans, method: Method) -> Allowances:
    """``allowances`` of loans that are checked already."""
    weighted = method.weighted
    stage, reason = stages(loans, weighted.through_the_cycle, method.staging)
    losses = losses_in_stage(loans, stage, method)
    by_outlook = allowance_in_stage(losses, stage, method.accounting)
    columns = {
        "stage": stage,
        "reason": reason,
        "exposure": loans.ead,
        "ecl_12m": weighted.mean(losses.twelve_months),
        "ecl_lifetime": weighted.mean(losses.lifetime),
        "allowance": weighted.mean(by_outlook),
    }
    if loans.exposure_ids is not None:
        columns = {"exposure_id": loans.exposure_ids, **columns}
    sums = []
    for name, weight, amounts in zip(weighted.outlooks, weighted.weights, by_outlook.T, strict=True):
        totals = sums_by_stage(stage, amounts)
        sums.append(pd.DataFrame({"outlook": name, "weight": weight, "stage": [1, 2, 3], "allowance": totals}))
    return Allowances(
        by_exposure=pd.DataFrame(columns, copy=False),
        by_outlook=pd.concat(sums, ignore_index=True),
        loans=loans,
        method=method,
    )


def without_cancellable(rows: pd.DataFrame, accounting: Accounting) -> pd.DataFrame:
    """Under CECL, what the lender may cancel carries no allowance."""
    if accounting == "ifrs9":
        return rows
    return rows.assign(called=rows["called"].mask(rows["cancellable"], 0.0))


def losses_in_stage(loans: HeldLoans, stage: Integers, method: Method) -> CreditLosses:
    """In stage 3, or in default whatever the stage, both losses are lgd x EAD."""
    loans = replace(loans, rows=without_cancellable(loans.rows, method.accounting))
    losses = credit_losses(loans, list(method.weighted.outlooks.values()), method.threads, method.cluster)
    impaired = (stage == 3) | (loans.rows["rank"].to_numpy() == loans.scale.default)
    whole_loss = (loans.rows["lgd"].to_numpy() * loans.ead)[impaired, None]
    losses.twelve_months[impaired] = whole_loss
    losses.lifetime[impaired] = whole_loss
    return losses


def allowance_in_stage(losses: CreditLosses, stage: Integers, accounting: Accounting) -> Floats:
    """(loans, outlooks): the lifetime loss, but for IFRS 9's stage 1."""
    if accounting == "cecl":
        return losses.lifetime
    return np.where((stage == 1)[:, None], losses.twelve_months, losses.lifetime)
