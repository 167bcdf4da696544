"""The same book under other laws and formulas."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from .... import headline
from ....models.analytic import granularity_adjustment, irb_capital, limit_tail
from ....models.arrays import Floats
from ....models.portfolio import Portfolio, parse_law
from ....settings import Settings
from ..outcome import Outcome, Skipped
from .copula import portfolio_of, simulated
from .loans import Loans
from .matrices import RunMatrices
from .sectors import Dependence
from .transition import Risk

_MEASURES = ["confidence", "expected_loss", "var", "cvar", "cvar_se"]
_BASEL_CONFIDENCE = 0.999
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
    portfolio = portfolio_of(loans, matrices, dependence, settings, model=headline.MODEL, basis=headline.BASIS)

    with_migration = {parse_law(settings.distribution).name: headline.headline_rows(risk.v_portfolio_risk)[_MEASURES]}
    for text in ("normal", *settings.model_risk_laws):
        law = parse_law(text).name
        if law not in with_migration:
            with_migration[law] = simulated(portfolio, settings, law).to_frame()[_MEASURES]

    default_loss = portfolio.amount * loans.v_exposures["lgd"].to_numpy()
    defaults_only = {
        "normal": simulated(_default_mode(portfolio, default_loss), settings, "normal").to_frame()[_MEASURES],
        **_formulas(portfolio, default_loss, loans, settings.confidence),
    }

    tables = [table.assign(approach=name, losses="migration") for name, table in with_migration.items()]
    tables += [table.assign(approach=name, losses="default") for name, table in defaults_only.items()]
    rows = pd.concat(tables, ignore_index=True)
    return ModelRisk(rows.assign(basis=headline.BASIS, capital=rows["var"] - rows["expected_loss"]))


def _default_mode(portfolio: Portfolio, default_loss: Floats) -> Portfolio:
    """The same obligors with two end states, survival and default, and fixed recoveries."""
    class_pd = portfolio.probabilities[:, -1]
    return replace(
        portfolio,
        probabilities=np.column_stack([1 - class_pd, class_pd]),
        losses=np.column_stack([np.zeros(len(default_loss)), default_loss]),
        lgd_sd=None,
    )


def _formulas(
    portfolio: Portfolio, default_loss: Floats, loans: Loans, levels: tuple[float, ...]
) -> dict[str, pd.DataFrame]:
    """Vasicek's limit, the same with the granularity adjustment, and Basel's IRB formula."""
    obligor_pd = portfolio.probabilities[portfolio.class_index, -1]
    obligor_loss = np.bincount(portfolio.obligor_index, default_loss)
    correlation = portfolio.loading**2
    expected_loss = float((obligor_pd * obligor_loss).sum())

    tails = [limit_tail(obligor_pd, obligor_loss, correlation, level) for level in levels]
    limit = pd.DataFrame(tails, columns=["var", "cvar"]).assign(confidence=levels, expected_loss=expected_loss)
    tables = {"vasicek_limit": limit}

    moves_with_the_factor = (correlation * obligor_loss * obligor_pd * (1 - obligor_pd)).any()
    if correlation.max() < 1 and moves_with_the_factor:
        adjustments = [granularity_adjustment(obligor_pd, obligor_loss, correlation, level) for level in levels]
        adjusted = limit.assign(var=limit["var"] + adjustments, cvar=np.nan)
        # A second-order term can overshoot when the book has very few names, and then means nothing.
        tables["vasicek_granular"] = adjusted[adjusted["var"].between(0, obligor_loss.sum())]

    exposures = loans.v_exposures
    years = (exposures["maturity"] - pd.Timestamp(loans.book_date)).dt.days / _DAYS_A_YEAR
    capital = (irb_capital(obligor_pd[portfolio.obligor_index], exposures["lgd"], years) * portfolio.amount).sum()
    basel = {"confidence": _BASEL_CONFIDENCE, "expected_loss": expected_loss, "var": capital + expected_loss}
    tables["basel_irb"] = pd.DataFrame([basel])
    return tables
