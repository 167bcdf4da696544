"""The same book under other laws and formulas."""

from dataclasses import dataclass

import pandas as pd

from .... import headline
from ....models.portfolio import parse_law
from ....models.transition.challengers import default_mode, formula_tails
from ....settings import Settings
from ..outcome import Outcome, Skipped
from .copula import portfolio_of, simulated
from .loans import Loans
from .matrices import RunMatrices
from .sectors import Dependence
from .transition import Risk

_MEASURES = ["confidence", "expected_loss", "var", "cvar", "cvar_se"]
_DAYS_A_YEAR = 365.25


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

    The formulas know only defaults, and lose lgd x face amount in one. The copula is set beside them on those terms.
    """
    if isinstance(loans, Skipped) or isinstance(matrices, Skipped) or isinstance(risk, Skipped):
        return Skipped(lacks="the transition models' risk")
    industry = dependence.industry_for(headline.MODEL)
    portfolio = portfolio_of(loans, matrices, dependence, settings, basis=headline.BASIS, industry=industry)

    with_migration = {parse_law(settings.distribution).name: headline.headline_rows(risk.v_portfolio_risk)[_MEASURES]}
    for text in ("normal", *settings.model_risk_laws):
        law = parse_law(text).name
        if law not in with_migration:
            with_migration[law] = simulated(portfolio, settings, law).to_frame()[_MEASURES]

    lgd = loans.v_exposures["lgd"].to_numpy()
    days_left = (loans.v_exposures["maturity"] - pd.Timestamp(loans.book_date)).dt.days.to_numpy()
    defaults_only = {
        "normal": simulated(default_mode(portfolio, lgd), settings, "normal").to_frame()[_MEASURES],
        **formula_tails(portfolio, lgd, days_left / _DAYS_A_YEAR, settings.confidence),
    }

    tables = [table.assign(approach=name, losses="migration") for name, table in with_migration.items()]
    tables += [table.assign(approach=name, losses="default") for name, table in defaults_only.items()]
    rows = pd.concat(tables, ignore_index=True)
    return ModelRisk(rows.assign(basis=headline.BASIS, capital=rows["var"] - rows["expected_loss"]))
