"""What is checked before a run's results are published. The limits are the settings under ``checks``."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...dates import last_ended_year
from ...errors import XtremeError
from ...headline import headline_row, horizon_of
from ...ids import looked_up
from ...models.analytic.basel import PD_FLOOR
from ...models.book.groups import names_for_limits
from ...settings import CheckSettings, Settings
from ...store import Database, Inputs
from ...store.runs import find_runs, read_result, reporting_currency_of
from ...wording import counted
from ..books import Book
from ..findings import Finding
from .flow import Night
from .given import NightInputs
from .steps.copula import end_grade_rows
from .steps.curves import Curves, oldest_spread
from .steps.loans import Loans
from .steps.matrices import RunMatrices
from .steps.reconciliation import Reconciliation
from .steps.transition import Risk

_ROUNDING = 1e-12


class _Age(NamedTuple):
    kind: str
    finding: str
    dated: date | None
    today: date
    most_days: int


def check_night(inputs: Inputs, given: NightInputs, night: Night, settings: Settings, label: str) -> list[Finding]:
    """Stale inputs, too much left out, broken limits, and a jump in CVaR since the label's previous run."""
    rules = settings.checks
    findings = _stale_inputs(inputs, given, night, rules)
    findings += _excluded_share(night, rules)
    findings += _concentration_limits(given.book, rules)
    if isinstance(night.risk, Risk):
        cvar = night.risk.headline_cvar
        findings += _default_mode(night)
        findings += _zero_pd(night, rules)
        findings += _cvar_limit(cvar, rules)
        findings += _cvar_jump(inputs.db, cvar, given, label, settings)
    return findings


def refuse_if_blocked(findings: list[Finding], rules: CheckSettings) -> None:
    """Raise if the setting checks.block names any of the findings."""
    blocking = [finding.detail for finding in findings if finding.name in rules.block]
    if blocking:
        raise XtremeError(f"not published, because checks.block forbids it: {'; '.join(blocking)}")


def _stale_inputs(inputs: Inputs, given: NightInputs, night: Night, rules: CheckSettings) -> list[Finding]:
    as_of, book_date = given.as_of, given.book.date
    currencies = [given.risk_free.home_currency, given.spreads.home_currency, *given.book.currencies]
    curves = given.risk_free.rows[given.risk_free.rows["currency"].isin(currencies)]
    spreads = given.spreads.rows[given.spreads.rows["currency"].isin(currencies)]
    spread_day = oldest_spread(spreads, given.scale) if isinstance(night.curves, Curves) else None
    rate_days = given.book.rates.rates["date"].reindex(given.book.currencies)
    ages = (
        _Age("prices", "stale_prices", inputs.latest_price_date(as_of), as_of, rules.price_days),
        _Age("curves", "stale_curves", _oldest(curves["date"]), as_of, rules.curve_days),
        _Age("spreads", "stale_curves", spread_day, as_of, rules.curve_days),
        _Age("exchange rates", "stale_rates", _oldest(rate_days), book_date, rules.rate_days),
        _Age("exposures", "stale_book", inputs.latest_date("exposures", book_date), book_date, rules.book_days),
    )
    findings = []
    for age in ages:
        if age.dated is None:
            continue
        days = (age.today - age.dated).days
        if days > age.most_days:
            detail = f"The {age.kind} date from {age.dated}, {counted(days, 'day')} before {age.today}"
            findings.append(Finding("warning", age.finding, detail))

    unfinished = given.usable_matrices.unfinished_year
    if unfinished:
        detail = f"The rating actions stop part of the way through {unfinished}, so that year gives no PIT matrix"
        findings.append(Finding("warning", "stale_matrix", detail))
    pit = given.usable_matrices.latest_pit
    if pit and pit.year and last_ended_year(as_of) - pit.year > rules.matrix_years:
        findings.append(Finding("warning", "stale_matrix", f"The latest PIT matrix is that of {pit.year}"))
    return findings


def _oldest(days: pd.Series) -> date | None:
    return days.min().date() if days.notna().any() else None


def _default_mode(night: Night) -> list[Finding]:
    """That only defaults are counted, and what would add changes of grade."""
    assert isinstance(night.loans, Loans) and isinstance(night.matrices, RunMatrices)
    if night.loans.migrates:
        return []
    wanted = []
    if not night.matrices.has_moves:
        wanted.append("a transition matrix (xtreme import --published-matrix brings CreditMetrics')")
    if night.curves.lacks:
        wanted.append(night.curves.lacks)
    detail = f"Default mode: only defaults are counted. To count downgrades too, import {', and '.join(wanted)}"
    return [Finding("note", "default_mode", detail)]


def _excluded_share(night: Night, rules: CheckSettings) -> list[Finding]:
    """What is in default already is not left out, but reported apart."""
    if not isinstance(night.reconciliation, Reconciliation):
        return []
    rows = night.reconciliation.account.rows
    whole = rows.loc[rows["status"] != "defaulted", "ead"].sum()
    if whole == 0:
        return []
    modelled = night.risk.exposure if isinstance(night.risk, Risk) else 0.0
    share = 1 - modelled / whole
    if share <= rules.excluded_share + _ROUNDING:
        return []
    detail = f"The transition models leave out {share:.1%} of the exposure that is not in default"
    return [Finding("warning", "excluded_share", detail)]


def _zero_pd(night: Night, rules: CheckSettings) -> list[Finding]:
    """A grade in which no default has been seen yet is not free of risk."""
    assert isinstance(night.loans, Loans) and isinstance(night.matrices, RunMatrices)
    obligors = night.loans.obligors
    borne = np.bincount(night.loans.obligor_index, night.loans.parts["amount"], len(obligors))
    shares_by_basis = []
    for basis, matrix in night.matrices.by_basis.items():
        if basis == "forecast":  # its zeros are the TTC matrix's
            continue
        rows = end_grade_rows(obligors, night.matrices, basis, industry_factor=np.ones(len(obligors)))
        is_riskless = (rows.probabilities[rows.class_index, -1] == 0) & (borne > 0)
        share = borne[is_riskless].sum() / borne.sum()
        if share > rules.zero_pd_share + _ROUNDING:
            grades = ", ".join(matrix.scale.grades[rank] for rank in np.unique(obligors["rank"][is_riskless]))
            shares_by_basis.append(f"{share:.0%} of the exposure on the {basis.upper()} basis ({grades})")
    if not shares_by_basis:
        return []
    detail = (
        f"A PD of zero keeps {' and '.join(shares_by_basis)} from ever defaulting. "
        f"To give every grade Basel's floor: --set pd_floor={PD_FLOOR}"
    )
    return [Finding("warning", "zero_pd", detail)]


def concentrations(exposure: pd.Series, obligors: pd.DataFrame) -> dict[str, pd.Series]:
    """For each limit on a share of the book: the amounts, by obligor, summed by the names that it holds for."""
    borrowers = looked_up(exposure.index, obligors[["sector", "group_id"]])
    names = names_for_limits(borrowers.index.to_series(), borrowers["group_id"])
    return {"sector_limit": exposure.groupby(borrowers["sector"]).sum(), "obligor_limit": exposure.groupby(names).sum()}


def _concentration_limits(book: Book, rules: CheckSettings) -> list[Finding]:
    return [
        finding
        for name, amounts in concentrations(book.exposure, book.obligors).items()
        for finding in _over_limit(name, amounts, book.exposure.sum(), getattr(rules, name))
    ]


def _over_limit(name: str, amounts: pd.Series, total: float, limit: float | None) -> list[Finding]:
    if limit is None:
        return []
    return [
        Finding("breach", name, f"{part} has {amount / total:.1%} of exposure; the limit is {limit:.1%}")
        for part, amount in amounts[amounts > limit * total].items()
    ]


def _cvar_limit(cvar: float, rules: CheckSettings) -> list[Finding]:
    if rules.cvar_limit is None or cvar <= rules.cvar_limit:
        return []
    return [Finding("breach", "cvar_limit", f"CVaR is {cvar:,.0f}; the limit is {rules.cvar_limit:,.0f}")]


def _cvar_jump(db: Database, cvar: float, given: NightInputs, label: str, settings: Settings) -> list[Finding]:
    earlier = find_runs(db, label=label, before=given.as_of, limit=1)
    if not earlier:
        return []
    previous = earlier[0]
    currency, earlier_currency = given.book.rates.base, reporting_currency_of(db, previous.run_id)
    if currency and earlier_currency and currency != earlier_currency:
        detail = (
            f"This run is in {currency}, but that of {previous.as_of} is in {earlier_currency}. Set currency to one"
        )
        return [Finding("warning", "currency_changed", detail)]
    then = headline_row(read_result(db, "portfolio_risk", previous.run_id), settings.headline_level)
    if then is None or then["cvar"] <= 0 or horizon_of(then) != settings.horizon_years:
        return []
    change = cvar / then["cvar"] - 1
    if abs(change) <= settings.checks.cvar_jump:
        return []
    detail = f"CVaR moved by {change:+.0%} since {previous.as_of} (run {previous.run_id})"
    return [Finding("warning", "cvar_jump", detail)]
