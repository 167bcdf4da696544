"""Each exposure's value in each end grade."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....models.arrays import Floats, Integers
from ....models.portfolio.groups import summed_by, sums_at
from ....models.valuation.days import years_to
from ....models.valuation.loans import runoff_of, values_of, without_default_gains
from ....models.valuation.runoff import Runoff
from ....models.valuation.terms import checked_loans
from ....ratings import Scale
from ....settings import MethodSettings
from ...accounts import check_lgd_sd
from ...findings import Finding, about_exposures
from ..given import RiskFree
from ..outcome import Outcome, Skipped
from .account import Account
from .curves import Curves
from .matrices import RunMatrices
from .parts import obligors_at_risk, split_into_parts
from .terms import FilledTerms, filled_terms, floating_curve


class Discounting(NamedTuple):
    """The rates at which a book is valued."""

    risk_free: RiskFree
    curves: Curves | None
    """None in default mode, where a loan is worth its balance in every grade."""


@dataclass(frozen=True, eq=False)
class Loans(Outcome):
    """The exposures that can be valued, in the parts that the loss models take."""

    migrates: bool
    """False in default mode."""
    obligors: pd.DataFrame
    """See ``obligors_at_risk``."""
    parts: pd.DataFrame
    """See ``Parts.rows``."""
    obligor_index: Integers
    """(parts,): each one's position in ``obligors``."""
    values: Floats
    """(parts, end grades): at the one-year horizon."""
    runoff: Runoff
    """Of the parts."""
    v_exposures: pd.DataFrame
    """The performing rows of the account, with the terms that are assumed."""
    v_revaluations: pd.DataFrame
    v_exclusions: pd.DataFrame

    @property
    def unchanged_values(self) -> Floats:
        """Each part's value if its obligor keeps its grade, from which its losses are measured."""
        return self.values[np.arange(len(self.values)), self.obligors["rank"].to_numpy()[self.obligor_index]]

    def by_exposure(self, of_parts: Floats) -> Floats:
        """The sums over each exposure's parts, in the order of ``v_exposures``."""
        return sums_at(self.parts["exposure"].to_numpy(), of_parts, len(self.v_exposures))


def revaluation(
    account: Account | Skipped,
    risk_free: RiskFree,
    curves: Curves | Skipped,
    matrices: RunMatrices | Skipped,
    settings: MethodSettings,
) -> Loans | Skipped:
    """CreditMetrics' revaluation: the cash paid within the year, plus later cash on the end grade's forward curve.

    In default an exposure is worth (1 - lgd) x amount, or its value with the grade unchanged if that is less. Without
    curves, or with PDs and no matrix, the run is in default mode, and only a default loses anything.
    """
    if isinstance(account, Skipped):
        return Skipped(lacks=account.lacks)
    if (account.rows["reason"] == "unrated").any() and (account.standing["rank"] < 0).all():
        return Skipped(lacks="ratings")
    if isinstance(curves, Skipped) and isinstance(matrices, Skipped):
        return Skipped(lacks="forward curves, or else PDs or a matrix")

    discounting = discounting_of(risk_free, curves, matrices)
    loans = value_book(account, discounting, settings)
    if loans.v_exposures["ead"].sum() == 0:
        return Skipped(lacks="an exposure that can be valued; see v_exclusions", v_exclusions=loans.v_exclusions)
    if discounting.curves is not None:
        unquoted = np.array(account.scale.grades)[_reachable(loans, matrices) & ~discounting.curves.quoted]
        if len(unquoted):
            lacks = f"spreads for {', '.join(unquoted)} dated on or before {risk_free.as_of}"
            return Skipped(lacks=lacks, v_exclusions=loans.v_exclusions)
    return loans


def discounting_of(risk_free: RiskFree, curves: Curves | Skipped, matrices: RunMatrices | Skipped) -> Discounting:
    """Curves serve only if a grade can change."""
    has_pds_alone = isinstance(matrices, RunMatrices) and not matrices.has_moves
    return Discounting(risk_free, None if isinstance(curves, Skipped) or has_pds_alone else curves)


def value_book(account: Account, discounting: Discounting, settings: MethodSettings) -> Loans:
    """Value the account's performing rows."""
    book, scale, curves = account.book, account.scale, discounting.curves
    performs = account.rows["status"] == "performing"
    check_lgd_sd(account.rows[performs])
    terms = filled_terms(account.rows[performs], book, discounting.risk_free, settings)
    exposures = terms.loans.reset_index(drop=True)
    drawn_values, drawn_runoff = _drawn_values(terms._replace(loans=exposures), account, discounting, settings)
    parts = split_into_parts(exposures, drawn_values, drawn_runoff, years_to(exposures["maturity"], book.date))
    obligors = obligors_at_risk(exposures, account.standing, book)
    obligor_index = obligors.index.get_indexer(parts.rows["obligor_id"])

    uncapped = np.column_stack([parts.values, parts.rows["amount"] * (1 - parts.rows["lgd"])])
    values = without_default_gains(uncapped, obligors["rank"].to_numpy()[obligor_index])
    capped = exposures.iloc[np.unique(parts.rows["exposure"][values[:, -1] < uncapped[:, -1]])]
    is_drawn = parts.rows["is_drawn"].to_numpy()
    balance_values = summed_by(parts.rows["exposure"].to_numpy()[is_drawn], values[is_drawn], len(exposures))
    quoted = np.ones(len(scale.grades), dtype=bool) if curves is None else curves.quoted
    left_out = account.rows[~performs].groupby(["obligor_id", "reason"], as_index=False)
    return Loans(
        migrates=curves is not None,
        obligors=obligors,
        parts=parts.rows,
        obligor_index=obligor_index,
        values=values,
        runoff=parts.runoff,
        findings=(
            *terms.findings,
            *about_exposures(
                "warning", "recovery_capped", capped, "worth less than the recovery in default, which is capped at that"
            ),
            *_borrowed_curves(exposures, curves),
        ),
        v_exposures=exposures.assign(exposure=exposures["ead"]),
        v_revaluations=_value_rows(exposures["exposure_id"], balance_values, scale, quoted),
        v_exclusions=left_out.agg(exposure=("ead", "sum")).assign(step="revaluation"),
    )


def _drawn_values(
    terms: FilledTerms, account: Account, discounting: Discounting, settings: MethodSettings
) -> tuple[Floats, Runoff]:
    """The balances' values (exposures, grades above default) and their repayments, each on its currency's curves."""
    values = np.repeat(terms.loans[["amount"]].to_numpy(), account.scale.default, axis=1)
    runoffs = [Runoff.of_bullets(np.zeros(0))]
    for currency in terms.loans["currency"].fillna("").unique():
        loans, repayments = terms.in_currency(currency)
        risk_free = floating_curve(discounting.risk_free, currency, settings)
        checked = checked_loans(loans, account.book.date, risk_free, repayments)
        runoffs.append(runoff_of(checked).renumbered(loans.index.to_numpy()))
        if discounting.curves is not None:
            values[loans.index] = values_of(checked, discounting.curves.of(currency).by_rank)
    return values, Runoff.joined(runoffs)


def _borrowed_curves(exposures: pd.DataFrame, curves: Curves | None) -> list[Finding]:
    if curves is None:
        return []
    currencies = sorted(exposures.loc[exposures["amount"] > 0, "currency"].dropna().unique())
    clauses = []
    for what in ("curve", "spreads"):
        lacking = [currency for currency in currencies if what in curves.of(currency).borrowed]
        if lacking:
            clauses.append(f"the {what} of another currency for {', '.join(lacking)}")
    if not clauses:
        return []
    detail = f"Loans are valued on {', and on '.join(clauses)}. Import their own, with a column currency"
    return [Finding("warning", "borrowed_curves", detail)]


def _reachable(loans: Loans, matrices: RunMatrices | Skipped) -> np.ndarray:
    """Whether each grade is held now, or may be in a year."""
    held = np.isin(np.arange(loans.values.shape[1]), loans.obligors["rank"])
    reachable = held.copy()
    if isinstance(matrices, RunMatrices):
        own_pds_rest_on = [matrices.long_run] if loans.obligors["own_pd"].notna().any() else []
        for matrix in (*matrices.by_basis.values(), *own_pds_rest_on):
            reachable |= matrix.probabilities[held].any(axis=0)
    return reachable


def _value_rows(exposure_ids: pd.Series, values: Floats, scale: Scale, quoted: np.ndarray) -> pd.DataFrame:
    """One row for each exposure and each end grade that has a spread. Categories keep millions of rows small."""
    exposure, end_grade = np.divmod(np.arange(values.size), len(scale.grades))
    rows = {
        "exposure_id": pd.Categorical(exposure_ids).take(exposure),
        "end_grade": pd.Categorical(scale.grades).take(end_grade),
        "value": values.ravel(),
    }
    return pd.DataFrame(rows)[quoted[end_grade]]
