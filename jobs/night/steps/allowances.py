"""Each exposure's stage and allowance."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ....headline import NO_NAME
from ....ids import looked_up
from ....memory import release_all_freed_memory
from ....models.allowances import Allowances, Staging
from ....models.allowances.loans import HeldLoans, held_loans
from ....models.allowances.measuring import Method, measured
from ....models.allowances.staging import OVERRIDE
from ....models.book.reconciliation import UNMEASURABLE
from ....models.valuation.payments import running_rates
from ....models.valuation.terms import checked_loans
from ....ratings.scale import NOT_RATED
from ....settings import Settings
from ...accounts import Account
from ...findings import Finding, about_exposures
from ..given import RiskFree
from ..outcome import Outcome, Skipped
from .matrices import RunMatrices
from .outlooks import run_outlooks
from .reconciliation import Reconciliation
from .scenarios import Scenarios
from .terms import TERMS, FilledTerms, filled_terms, floating_curve


@dataclass(frozen=True, eq=False)
class RunAllowances(Outcome):
    """The allowances of the exposures that are performing or in default."""

    allowances: Allowances
    v_allowances: pd.DataFrame
    v_allowance_groups: pd.DataFrame
    v_allowance_outlooks: pd.DataFrame


def credit_allowances(
    reconciliation: Reconciliation | Skipped,
    origination: pd.DataFrame,
    risk_free: RiskFree,
    matrices: RunMatrices | Skipped,
    scenarios: Scenarios | Skipped,
    settings: Settings,
) -> RunAllowances | Skipped:
    """Expected credit losses under IFRS 9 or CECL, over each exposure's own term: rollover does not lengthen it."""
    if isinstance(reconciliation, Skipped):
        return Skipped(lacks="a book")
    if isinstance(matrices, Skipped):
        return Skipped(lacks="a matrix")
    outlooks = run_outlooks(matrices, scenarios, settings)
    if isinstance(outlooks, Skipped):
        return outlooks
    account = reconciliation.account
    rows = account.rows
    performs = rows["status"] == "performing"
    lacks_pd = rows["reason"].isin(UNMEASURABLE)
    is_impaired = (rows["status"] == "defaulted") | (lacks_pd & (rows["stage"] == 3))
    if not (is_impaired | performs).any():
        return Skipped(lacks="an exposure with a grade or a PD")

    loans = _held(account, performs, is_impaired, origination, risk_free, matrices, settings)
    release_all_freed_memory()  # the copies of the book that _held made
    method = Method(outlooks.weighted, settings.accounting, _staging(settings), settings.threads, settings.cluster)
    found = measured(loans, method)

    unmeasured = rows[lacks_pd & ~is_impaired]
    table = rows[["exposure_id", "ead", "obligor_id", "sector", "grade", "portfolio"]][performs | is_impaired]
    by_exposure = found.by_exposure.set_axis(table.index).join(table.drop(columns=["exposure_id", "ead"]))
    has_no_origination = (loans.rows["origination_rank"] == NOT_RATED).to_numpy() & (by_exposure["reason"] != OVERRIDE)
    findings = [
        *outlooks.findings,
        *about_exposures("warning", "unprovided", unmeasured, "given no allowance, for want of a PD"),
        *_origination_findings(table[has_no_origination & (by_exposure["stage"] < 3)], settings),
        *_unobserved_grades(matrices),
    ]
    found = replace(found, unmeasured=unmeasured["exposure_id"].tolist())
    return RunAllowances(found, by_exposure, _group_rows(by_exposure), found.by_outlook, findings=tuple(findings))


def _held(
    account: Account,
    performs: pd.Series,
    is_impaired: pd.Series,
    origination: pd.DataFrame,
    risk_free: RiskFree,
    matrices: RunMatrices,
    settings: Settings,
) -> HeldLoans:
    """The rows of either mask, in the book's order. Those that perform have their terms filled in."""
    rows = account.rows[[*TERMS, "product", "effective_rate", "days_past_due", "stage", "status", "rank"]]
    terms = filled_terms(rows[performs], account.book, risk_free, settings.changed(rollover=False))
    repayments = terms.repayments
    table = terms.loans.assign(coupon=_todays_rates(terms, account, risk_free, settings), rate_type="fixed")
    del terms  # each of the next two lines copies the book, and only one copy need be in memory beside it
    table = pd.concat([table, rows[is_impaired]])
    table = table.sort_index().join(origination.add_prefix("then_"))
    release_all_freed_memory()  # the copies before this one
    return held_loans(_as_loans(table, account), account.book.date, matrices.long_run, repayments=repayments)


def _staging(settings: Settings) -> Staging:
    """Default by arrears is the whole obligor's, and the account has settled it."""
    return Staging(
        days_past_due=settings.stage_days,
        pd_ratio=settings.stage_pd_ratio,
        high_pd=settings.stage_high_pd,
        low_pd=settings.stage_low_pd,
        default_days=None,
    )


def _todays_rates(terms: FilledTerms, account: Account, risk_free: RiskFree, settings: Settings) -> pd.Series:
    """Each loan's coupon, or else its margin over its currency's curve. Later rates move no balance."""
    rates = terms.loans["coupon"].mask(terms.loans["rate_type"] == "fee", 0.0)
    lacking = terms.loans[rates.isna()]
    for currency, loans in lacking.groupby(lacking["currency"].fillna("")):
        curve = floating_curve(risk_free, currency, settings)
        checked = checked_loans(loans.assign(repayment="bullet"), account.book.date, curve, repayments=None)
        rates[loans.index] = running_rates(checked.terms, checked.calendar)
    return rates


def _as_loans(table: pd.DataFrame, account: Account) -> pd.DataFrame:
    """With the further columns that ``allowances`` reads."""
    scale, standing = account.scale, account.standing

    def grades(rank: pd.Series) -> pd.Categorical:
        return pd.Categorical.from_codes(rank.fillna(NOT_RATED).astype(np.int64), scale.grades)

    guarantor = looked_up(table["guarantor_id"], standing[["rank", "own_pd"]])
    return table.assign(
        rating=grades(table["rank"].where(table["status"] == "performing", scale.default)),
        pd=looked_up(table["obligor_id"], standing["own_pd"]),
        guarantor_rating=grades(guarantor["rank"]),
        guarantor_pd=guarantor["own_pd"],
        origination_rating=grades(table["then_rank"]),
        origination_pd=table["then_own_pd"],
        fx_rate=np.nan_to_num(account.book.rates.of(account.book.booked.loc[table.index, "currency"]), nan=1.0),
    )


def _origination_findings(without_origination: pd.DataFrame, settings: Settings) -> list[Finding]:
    if settings.accounting == "cecl":
        return []
    what = "staged by days past due alone: no PD is known for the grade at origination, or on the start date"
    return about_exposures("note", "no_origination", without_origination, what)


def _unobserved_grades(matrices: RunMatrices) -> list[Finding]:
    matrix = matrices.long_run
    reached = np.array(matrix.scale.grades)[matrix.probabilities[matrix.observed].any(axis=0) & ~matrix.observed]
    if len(reached) == 0:
        return []
    detail = (
        f"The TTC matrix has no row for {', '.join(reached)}. Beyond a year, a name that moves there is taken to stay, "
        "with the PD of the grades beside it"
    )
    return [Finding("warning", "missing_rows", detail)]


def _group_rows(by_exposure: pd.DataFrame) -> pd.DataFrame:
    tables = []
    for dimension in ("sector", "grade", "portfolio"):
        groups = by_exposure.groupby([by_exposure[dimension].fillna(NO_NAME).rename("name"), "stage"])
        sums = groups[["exposure", "allowance"]].sum().assign(exposures=groups.size(), dimension=dimension)
        tables.append(sums.reset_index())
    rows = pd.concat(tables, ignore_index=True)
    return rows.assign(coverage=rows["allowance"] / rows["exposure"].where(rows["exposure"] > 0))
