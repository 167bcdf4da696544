"""The same book under other laws and formulas."""

from dataclasses import dataclass

import pandas as pd

from .... import headline
from ....models.cluster import mapper
from ....models.portfolio import parse_law
from ....models.transition.challengers import basel_tail, creditriskplus_tail, default_mode, vasicek_tails
from ....settings import Settings
from ..outcome import Outcome, Skipped
from .copula import portfolio_of, simulated_tail, timed_portfolio, untimed_portfolio
from .loans import Loans
from .matrices import RunMatrices
from .sectors import Dependence
from .transition import Risk

_MEASURES = ["confidence", "expected_loss", "var", "cvar", "cvar_se"]


@dataclass(frozen=True, eq=False)
class ModelRisk(Outcome):
    """How far the headline depends on the choice of model."""

    v_model_risk: pd.DataFrame


def model_risk(
    loans: Loans | Skipped,
    matrices: RunMatrices | Skipped,
    dependence: Dependence,
    risk: Risk | Skipped,
    settings: Settings,
) -> ModelRisk | Skipped:
    """The headline's book under each of Wehrspohn's (2003) laws, and under the usual formulas.

    The formulas know only defaults, and lose lgd x EAD in one. The copula is set beside them on those terms.
    Basel's formula comes twice: without its maturity adjustment, and with it as its allowance for migration.
    They are one-year formulas, so another horizon has the laws alone.
    """
    if isinstance(loans, Skipped) or isinstance(matrices, Skipped) or isinstance(risk, Skipped):
        return Skipped(lacks="the transition models' risk")
    industry = dependence.industry_for(headline.MODEL)
    with_migration, defaults_only = {}, {}
    if settings.horizon_years == 1:
        at_year_end = untimed_portfolio(loans, matrices, dependence, settings, basis=headline.BASIS, industry=industry)
        parts = loans.parts
        default_book = default_mode(at_year_end, parts["amount"].to_numpy(), parts["lgd"].to_numpy())
        with_migration = {"basel_irb_maturity": basel_tail(default_book, parts["years_left"].to_numpy())}
        with mapper(settings.threads, settings.cluster) as run:
            creditriskplus = creditriskplus_tail(default_book, loans.runoff, settings.confidence, run)
        defaults_only = {
            "normal": simulated_tail(timed_portfolio(default_book, loans.runoff), settings, "normal")[_MEASURES],
            **vasicek_tails(default_book, loans.runoff, settings.confidence),
            "creditriskplus": creditriskplus,
            "basel_irb": basel_tail(default_book, maturity_years=1.0),
        }
        portfolio = timed_portfolio(at_year_end, loans.runoff)
    else:
        portfolio = portfolio_of(loans, matrices, dependence, settings, basis=headline.BASIS, industry=industry)

    by_law = {parse_law(settings.distribution).name: headline.headline_rows(risk.v_portfolio_risk)[_MEASURES]}
    for text in ("normal", *settings.model_risk_laws):
        law = parse_law(text).name
        if law not in by_law:
            by_law[law] = simulated_tail(portfolio, settings, law)[_MEASURES]
    if loans.migrates:
        with_migration |= by_law
    else:  # the laws then count defaults alone, too
        defaults_only |= by_law
    tables = [table.assign(approach=name, losses="migration") for name, table in with_migration.items()]
    tables += [table.assign(approach=name, losses="default") for name, table in defaults_only.items()]
    rows = pd.concat(tables, ignore_index=True)
    return ModelRisk(rows.assign(basis=headline.BASIS, capital=rows["var"] - rows["expected_loss"]))
