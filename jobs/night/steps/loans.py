"""Each exposure's value in each end grade."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....by_exposure import ByExposure, Case
from ....errors import InputError
from ....ids import looked_up, positions_among, sorted_union
from ....models.arrays import Floats, Integers
from ....models.book.amounts import varies_too_much
from ....models.book.groups import leaders_of
from ....models.book.rates import floats
from ....models.cluster import Mapper, mapper, on_this_thread
from ....models.portfolio.groups import summed_by, sums_at
from ....models.transition.years import DefaultYear, default_year, year_spans
from ....models.valuation.days import years_to
from ....models.valuation.loans import runoff_of, values_of, without_default_gains
from ....models.valuation.parts import Parts, split_into_parts
from ....models.valuation.runoff import Runoff
from ....models.valuation.terms import checked_loans
from ....ratings import Scale
from ....ratings.scale import NOT_RATED
from ....settings import MethodSettings, Settings
from ...accounts import Account
from ...findings import Finding, about_exposures
from ..given import RiskFree
from ..outcome import Outcome, Skipped
from .curves import Curves
from .matrices import RunMatrices
from .reconciliation import Reconciliation
from .terms import TERMS, FilledTerms, filled_terms, floating_curve

_LABELS = ["sector", "portfolio", "product", "group_id", "grade", "rank"]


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
    """The borrowers and the guarantors, in the order of their ids: rank, own_pd, sector, group_id, and leader, which is
    the position of the obligor whose risk index it shares."""
    parts: pd.DataFrame
    """See ``Parts.rows``."""
    obligor_index: Integers
    """(parts,): each one's position in ``obligors``."""
    values: Floats
    """(parts, end grades): at the horizon."""
    runoff: Runoff
    """Of the parts, until the horizon."""
    default_years: tuple[DefaultYear, ...]
    """Each year's, if the horizon is over a year away."""
    v_exposures: pd.DataFrame
    """The account's performing rows: their labels, currency, ead, lgd, assumed maturity, and whether each floats."""

    @property
    def unchanged_values(self) -> Floats:
        """Each part's value if its obligor keeps its grade, from which its losses are measured."""
        return self.values[np.arange(len(self.values)), self.obligors["rank"].to_numpy()[self.obligor_index]]

    def by_exposure(self, of_parts: Floats) -> Floats:
        """The sums over each exposure's parts, in the order of ``v_exposures``."""
        return sums_at(self.parts["exposure"].to_numpy(), of_parts, len(self.v_exposures))


@dataclass(frozen=True, eq=False)
class Revalued(Loans):
    """The same with the views that only a stored run needs."""

    v_revaluations: ByExposure
    v_exclusions: pd.DataFrame


def revaluation(
    reconciliation: Reconciliation | Skipped,
    risk_free: RiskFree,
    curves: Curves | Skipped,
    matrices: RunMatrices | Skipped,
    settings: Settings,
) -> Revalued | Skipped:
    """CreditMetrics' revaluation: the cash paid until the horizon, plus later cash on the end grade's forward curve.

    In default an exposure is worth (1 - lgd) x amount, or its value with the grade unchanged if that is less. Without
    curves, or with PDs and no matrix, the run is in default mode, and only a default loses anything.
    """
    if isinstance(reconciliation, Skipped):
        return Skipped(lacks=reconciliation.lacks)
    account = reconciliation.account
    if (account.standing["rank"] == NOT_RATED).all():
        return Skipped(lacks="ratings")
    if isinstance(curves, Skipped) and isinstance(matrices, Skipped):
        return Skipped(lacks="forward curves, or else PDs or a matrix")

    discounting = discounting_of(risk_free, curves, matrices)
    with mapper(settings.threads, settings.cluster) as run:
        loans = value_book(account, discounting, settings, run)
    left_out = account.rows[account.rows["status"] != "performing"].groupby(["obligor_id", "reason"], as_index=False)
    exclusions = left_out.agg(exposure=("ead", "sum")).assign(step="revaluation")
    if loans.v_exposures["ead"].sum() == 0:
        return Skipped(lacks="an exposure that can be valued; see v_exclusions", v_exclusions=exclusions)
    grades = np.array(account.scale.grades)
    quoted = np.ones(len(grades), dtype=bool) if discounting.curves is None else discounting.curves.quoted
    unquoted = grades[_reachable(loans, matrices, settings.horizon_years) & ~quoted]
    if len(unquoted):
        lacks = f"spreads for {', '.join(unquoted)} dated on or before {risk_free.as_of}"
        return Skipped(lacks=lacks, v_exclusions=exclusions)
    return Revalued(**vars(loans), v_revaluations=_value_rows(loans, account.scale, quoted), v_exclusions=exclusions)


def discounting_of(risk_free: RiskFree, curves: Curves | Skipped, matrices: RunMatrices | Skipped) -> Discounting:
    """Curves serve only if a grade can change."""
    has_pds_alone = isinstance(matrices, RunMatrices) and not matrices.has_moves
    return Discounting(risk_free, None if isinstance(curves, Skipped) or has_pds_alone else curves)


def value_book(
    account: Account, discounting: Discounting, settings: MethodSettings, run: Mapper = on_this_thread
) -> Loans:
    """Value the account's performing rows."""
    book = account.book
    performs = account.rows["status"] == "performing"
    terms = filled_terms(account.rows[[*TERMS, "lgd_sd"]][performs], book, discounting.risk_free, settings)
    exposures = terms.loans.reset_index(drop=True)
    _check_lgd_sd(exposures)
    horizon = settings.horizon_years
    balances = _Balances(terms._replace(loans=exposures), account, discounting, settings, run)
    years_left = years_to(exposures["maturity"], book.date)
    parts = split_into_parts(exposures, balances.values(horizon), balances.runoff(horizon), years_left, horizon)
    obligors = _obligors_at_risk(exposures, account)
    obligor_index = positions_among(parts.rows["obligor_id"], obligors.index)

    in_default = parts.rows["amount"] * (1 - parts.rows["lgd"])
    rank = obligors["rank"].to_numpy()[obligor_index]
    values = without_default_gains(np.column_stack([parts.values, in_default]), rank)
    capped_parts = parts.rows[values[:, -1] < in_default]
    capped = exposures.iloc[capped_parts["exposure"].unique()]
    shown = exposures[["exposure_id", "obligor_id", "currency", "ead", "lgd", "maturity"]].assign(
        exposure=exposures["ead"], floats=floats(exposures), **account.rows[_LABELS][performs].reset_index(drop=True)
    )
    what_is_capped = "worth less than the recovery in default, which is capped at that"
    return Loans(
        migrates=discounting.curves is not None,
        obligors=obligors,
        parts=parts.rows,
        obligor_index=obligor_index,
        values=values,
        runoff=parts.runoff,
        default_years=_default_years(parts, rank, balances, horizon),
        v_exposures=shown,
        findings=(
            *terms.findings,
            *about_exposures("warning", "recovery_capped", capped, what_is_capped),
            *_borrowed_curves(exposures, discounting.curves),
        ),
    )


def _check_lgd_sd(rows: pd.DataFrame) -> None:
    impossible = rows[varies_too_much(rows)]
    if len(impossible):
        first = impossible.iloc[0]
        raise InputError(f"lgd_sd of exposure {first['exposure_id']} is too large for a mean lgd of {first['lgd']:.4g}")


def _obligors_at_risk(exposures: pd.DataFrame, account: Account) -> pd.DataFrame:
    ids = sorted_union(exposures["obligor_id"], exposures["guarantor_id"])
    standing = looked_up(ids, account.standing[["rank", "own_pd"]])
    facts = looked_up(ids, account.book.obligors[["sector", "group_id"]])
    obligors = standing.assign(sector=facts["sector"], group_id=facts["group_id"])
    borrowed = looked_up(ids, exposures.groupby("obligor_id")["ead"].sum()).fillna(0.0)
    return obligors.assign(leader=leaders_of(obligors["group_id"], borrowed.to_numpy()))


class _Balances:
    """The exposures' drawn amounts, each on its currency's curves."""

    def __init__(
        self, terms: FilledTerms, account: Account, discounting: Discounting, settings: MethodSettings, run: Mapper
    ) -> None:
        self._run = run
        self.amounts = terms.loans["amount"].to_numpy()
        self.curves = discounting.curves
        self._grades = account.scale.default
        self._by_currency = {}
        for currency in terms.loans["currency"].fillna("").unique():
            loans, repayments = terms.in_currency(currency)
            risk_free = floating_curve(discounting.risk_free, currency, settings)
            checked = checked_loans(loans, account.book.date, risk_free, repayments)
            self._by_currency[currency] = (loans.index.to_numpy(), checked)

    def values(self, horizon: float, after: int = 0) -> Floats:
        """(exposures, grades above default); see ``values_of``. In default mode each is worth today's amount."""
        values = np.repeat(self.amounts[:, None], self._grades, axis=1)
        if self.curves is not None:
            for currency, (positions, loans) in self._by_currency.items():
                values[positions] = values_of(loans, self.curves.of(currency).by_rank, horizon, after, self._run)
        return values

    def runoff(self, horizon: float) -> Runoff:
        """Their repayments before the horizon."""
        runoffs = [
            runoff_of(loans, horizon, self._run).renumbered(positions)
            for positions, loans in self._by_currency.values()
        ]
        return Runoff.joined([Runoff.of_bullets(np.zeros(0)), *runoffs])


def _default_years(parts: Parts, rank: Integers, balances: _Balances, horizon: float) -> tuple[DefaultYear, ...]:
    """``rank`` is that of each part's obligor."""
    if horizon <= 1:
        return ()
    exposure = parts.rows["exposure"].to_numpy()
    amount = balances.amounts[exposure]
    years = []
    for start, end in year_spans(horizon):
        unit_values = None
        if balances.curves is not None:
            values = balances.values(end, after=start)[exposure, rank]
            unit_values = np.divide(values, amount, out=np.zeros(len(amount)), where=amount > 0)
        years.append(default_year(parts, start, end, unit_values))
    return tuple(years)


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


def _reachable(loans: Loans, matrices: RunMatrices | Skipped, horizon: float) -> np.ndarray:
    """Whether each grade is held now, or may be by the horizon."""
    reachable = np.isin(np.arange(loans.values.shape[1]), loans.obligors["rank"].to_numpy())
    if isinstance(matrices, RunMatrices):
        rests_on_long_run = horizon > 1 or loans.obligors["own_pd"].notna().any()
        used = [*matrices.by_basis.values(), *([matrices.long_run] if rests_on_long_run else [])]
        can_move = np.any([matrix.probabilities > 0 for matrix in used], axis=0)
        for _ in year_spans(horizon):
            reachable |= can_move[reachable].any(axis=0)
    return reachable


def _value_rows(loans: Loans, scale: Scale, quoted: np.ndarray) -> ByExposure:
    """The balances' values in each end grade that has a spread."""
    exposure_ids = loans.v_exposures["exposure_id"]
    drawn = loans.parts[loans.parts["is_drawn"]]
    values = summed_by(drawn["exposure"].to_numpy(), loans.values[drawn.index], len(exposure_ids))
    cases = [Case({"end_grade": scale.grades[rank]}, {"value": values[:, rank]}) for rank in np.flatnonzero(quoted)]
    return ByExposure(exposure_ids, tuple(cases)).set_aside()
