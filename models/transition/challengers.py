"""A book that migrates, as the usual formulas see it: they know only defaults, and lose lgd x EAD in one."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..analytic import granularity_adjustment, irb_capital, limit_tail
from ..analytic.creditriskplus import Sector, distribution_of
from ..arrays import Floats, distinct_pairs
from ..cluster import Mapper
from ..portfolio import NORMAL, Portfolio, family_loss_moments
from ..portfolio.moments import exact_moments
from ..valuation.runoff import Runoff
from .timing import default_by, with_default_times

_BASEL_CONFIDENCE = 0.999


def default_mode(portfolio: Portfolio, amount: Floats, lgd: Floats) -> Portfolio:
    """The same obligors with two end states, survival and default, and each exposure's lgd fixed."""
    class_pd = portfolio.probabilities[:, -1]
    return replace(
        portfolio,
        probabilities=np.column_stack([1 - class_pd, class_pd]),
        losses=np.column_stack([np.zeros(len(amount)), amount * lgd]),
        amount=amount,
        lgd=lgd,
        lgd_sd=None,
    )


def vasicek_tails(book: Portfolio, runoff: Runoff, levels: tuple[float, ...]) -> dict[str, pd.DataFrame]:
    """Vasicek's limit of a default-mode book, and the same with the granularity adjustment.

    What is repaid within the year bears the PD of its own life. A table has confidence, expected_loss, var and, for the
    limit alone, cvar.
    """
    lives = runoff.to_the_horizon(book.exposures)
    loss = book.losses[lives.loan, -1] * lives.share
    life_pd = default_by(_one_year_pd(book)[lives.loan], lives.years)
    correlation = book.loading**2
    life_correlation = correlation[book.obligor_index[lives.loan]]
    first_life, pair_of_life = distinct_pairs(life_pd, life_correlation)  # lives that share both count as one
    pair_loss = np.bincount(pair_of_life, loss)
    tails = [limit_tail(life_pd[first_life], pair_loss, life_correlation[first_life], level) for level in levels]
    expected_loss = (life_pd * loss).sum()
    limit = pd.DataFrame(tails, columns=["var", "cvar"]).assign(confidence=levels, expected_loss=expected_loss)
    tables = {"vasicek_limit": limit}

    obligor_pd, obligor_loss = _as_single_loans(with_default_times(book, runoff))
    moves_with_the_factor = (correlation * obligor_loss * obligor_pd * (1 - obligor_pd)).any()
    if correlation.max() < 1 and moves_with_the_factor:
        adjustments = [granularity_adjustment(obligor_pd, obligor_loss, correlation, level) for level in levels]
        adjusted = limit.assign(var=limit["var"] + adjustments, cvar=np.nan)
        # A second-order term can overshoot when the book has very few names, and then means nothing.
        tables["vasicek_granular"] = adjusted[adjusted["var"].between(0, loss.sum())]
    return tables


def creditriskplus_tail(book: Portfolio, runoff: Runoff, levels: tuple[float, ...], run: Mapper) -> pd.DataFrame:
    """CreditRisk+ of a default-mode book, with the columns confidence, expected_loss, var and cvar.

    Its sectors are independent, and the copula's are far from it. So it takes one sector, whose variance gives the
    loss the copula's own stdev. The two then differ only in the shape of the tail.
    """
    rate, loss = _as_single_loans(with_default_times(book, runoff))
    single_loans = Portfolio(
        probabilities=np.column_stack([1 - rate, rate]),
        class_index=np.arange(book.obligors),
        loading=book.loading,
        factor_index=book.factor_index,
        factor_correlation=book.factor_correlation,
        obligor_index=np.arange(book.obligors),
        losses=np.column_stack([np.zeros(book.obligors), loss]),
        amount=loss,
    )
    copula = exact_moments(run, single_loans, NORMAL)
    beyond_poisson = max(copula.stdev**2 - (rate * loss**2).sum(), 0.0)
    found = distribution_of([Sector(loss, rate, variance=beyond_poisson / (copula.expected_loss or 1) ** 2)])
    rows = [(level, found.expected_loss, found.quantile(level), found.cvar(level)) for level in levels]
    return pd.DataFrame(rows, columns=["confidence", "expected_loss", "var", "cvar"])


def basel_tail(book: Portfolio, maturity_years: Floats | float) -> pd.DataFrame:
    """Basel's IRB capital of a default-mode book plus its expected loss, as a VaR at 99.9%.

    The maturity adjustment stands for migration, so a maturity of 1 counts defaults alone. The accord charges even a
    shorter loan a whole year's PD.
    """
    assert book.lgd is not None
    one_year_pd = _one_year_pd(book)
    expected_loss = (one_year_pd * book.losses[:, -1]).sum()
    capital = (irb_capital(one_year_pd, book.lgd, maturity_years) * book.amount).sum()
    row = {"confidence": _BASEL_CONFIDENCE, "expected_loss": expected_loss, "var": capital + expected_loss}
    return pd.DataFrame([row])


def _one_year_pd(book: Portfolio) -> Floats:
    """(exposures,): each one's obligor's."""
    return book.probabilities[book.class_index[book.obligor_index], -1]


def _as_single_loans(book: Portfolio) -> tuple[Floats, Floats]:
    """Each obligor's PD and loss as one loan with the mean and variance of all of its own.

    A group is one such loan, which its leader holds.
    """
    mean, mean_square = family_loss_moments(book)
    loss = np.divide(mean_square, mean, out=np.zeros(book.obligors), where=mean > 0)
    chance = np.divide(mean, loss, out=np.zeros(book.obligors), where=mean > 0)
    return np.minimum(chance, 1.0), loss
