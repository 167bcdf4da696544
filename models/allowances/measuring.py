"""The allowance of each loan."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from ...arguments import as_number
from ...errors import InputError
from ...headline import WEIGHT_ROUNDING
from ...ratings import TransitionMatrix
from ..arrays import Floats, Integers
from ..outlook import Outlook
from ..valuation import Curve
from .loans import HeldLoans, held_loans
from .losses import CreditLosses, credit_losses
from .staging import Staging, stages

Accounting = Literal["ifrs9", "cecl"]


class Weighted(NamedTuple):
    """Outlooks on one TTC matrix, and their weights. One with the weight 0 is only shown beside the others."""

    outlooks: Mapping[str, Outlook]
    weights: Floats

    @property
    def through_the_cycle(self) -> Outlook:
        """The outlook with no shift, on which loans are staged."""
        return next(iter(self.outlooks.values())).through_the_cycle()

    def that_count(self) -> "Weighted":
        """Without those that have no weight."""
        counted = {
            name: each for (name, each), weight in zip(self.outlooks.items(), self.weights, strict=True) if weight
        }
        return Weighted(counted, self.weights[self.weights > 0])

    def mean(self, by_outlook: Floats) -> Floats:
        """Over the last axis."""
        return np.einsum("...o,o->...", by_outlook, self.weights)


class Method(NamedTuple):
    """How loans are measured."""

    weighted: Weighted
    accounting: Accounting
    staging: Staging
    threads: int | None = None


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
) -> Allowances:
    """Each loan's stage, its 12-month and lifetime expected credit losses, and its allowance.

    ``loans`` has the columns that ``cash_flows`` takes, with lgd, and a rating or a pd. It may add undrawn, ccf,
    product, effective_rate, days_past_due, stage, origination_rating, origination_pd, guarantor_rating, guarantor_pd
    and guaranteed_share. Amounts are in one currency; fx_rate, the units of a loan's own currency for one of that,
    serves ``allowance_movement`` alone.

    ``outlook`` is a TTC matrix, an ``Outlook``, or several by name with ``weights`` that sum to 1. The losses are
    weighted, not the matrices.
    """
    if accounting not in ("ifrs9", "cecl"):
        raise InputError(f"accounting is {accounting!r}; it must be ifrs9 or cecl")
    if not isinstance(as_of, date) or not isinstance(staging, Staging | None):
        raise InputError("as_of must be a date, such as date(2025, 12, 31), and staging a Staging")
    weighted = weighted_outlooks(outlook, weights)
    held = held_loans(loans, as_of, weighted.through_the_cycle.matrix, risk_free, repayments)
    found = measured(held, Method(weighted, accounting, staging or Staging(), threads))
    return replace(found, by_exposure=found.by_exposure.set_axis(loans.index))


def weighted_outlooks(
    outlook: TransitionMatrix | Outlook | Mapping[str, Outlook], weights: Mapping[str, float] | None
) -> Weighted:
    """Checked."""
    if isinstance(outlook, TransitionMatrix):
        outlook = Outlook(outlook)
    outlooks = {"outlook": outlook} if isinstance(outlook, Outlook) else outlook
    if not isinstance(outlooks, Mapping) or not outlooks or not all(isinstance(o, Outlook) for o in outlooks.values()):
        raise InputError("outlook must be a TransitionMatrix, an Outlook, or a dictionary of Outlooks by name")
    first, *others = (each.matrix for each in outlooks.values())
    if any(other.scale != first.scale or (other.probabilities != first.probabilities).any() for other in others):
        raise InputError("the outlooks must share one TTC matrix, on which the loans are staged")
    if weights is None:
        if others:
            raise InputError(f"give the weights of {', '.join(outlooks)}")
        return Weighted(outlooks, np.ones(1))
    unknown = sorted(set(weights) - set(outlooks))
    if unknown:
        raise InputError(f"there is a weight for {unknown[0]!r}, but the outlooks are {', '.join(outlooks)}")
    shares = np.array([as_number(f"the weight of {name}", weights.get(name, 0.0)) for name in outlooks])
    if (shares < 0).any() or abs(shares.sum() - 1) > WEIGHT_ROUNDING:
        raise InputError(f"the weights must be at least 0 and sum to 1; they sum to {shares.sum():.6g}")
    return Weighted(outlooks, shares / shares.sum())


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
    sums = [
        (name, weight, each_stage, total)
        for name, weight, amounts in zip(weighted.outlooks, weighted.weights, by_outlook.T, strict=True)
        for each_stage, total in enumerate(np.bincount(stage, amounts, minlength=4)[1:], start=1)
    ]
    return Allowances(
        by_exposure=pd.DataFrame(columns, copy=False),
        by_outlook=pd.DataFrame(sums, columns=["outlook", "weight", "stage", "allowance"]),
        loans=loans,
        method=method,
    )


def provided_for(rows: pd.DataFrame, accounting: Accounting) -> pd.DataFrame:
    """Under CECL, what the lender may cancel carries no allowance."""
    if accounting == "ifrs9":
        return rows
    return rows.assign(called=rows["called"].mask(rows["cancellable"], 0.0))


def losses_in_stage(loans: HeldLoans, stage: Integers, method: Method) -> CreditLosses:
    """In stage 3, or in default whatever the stage, both losses are lgd x EAD."""
    loans = replace(loans, rows=provided_for(loans.rows, method.accounting))
    losses = credit_losses(loans, list(method.weighted.outlooks.values()), method.threads)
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
