"""The same book under other laws and formulas."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...models.analytic import granularity_adjustment, irb_capital, limit_tail
from ...models.portfolio import parse_law
from ..night import Lacks, Night
from .transition import portfolio_of, simulated

_MEASURES = ["confidence", "expected_loss", "var", "cvar", "cvar_se"]


def model_risk(night: Night) -> None:
    if "portfolio_risk" not in night.results or night.loans is None or night.dependence is None:
        raise Lacks("the transition models' risk")
    settings, exposures = night.settings, night.loans.exposures
    book = portfolio_of(night.loans, night.matrices, night.dependence, settings, "xtreme_t", "ttc")
    base = night.results["portfolio_risk"].query("model == 'xtreme_t' and basis == 'ttc' and method == 'copula'")
    tables = {(parse_law(settings.distribution).name, "migration"): base[_MEASURES]}
    for law in (parse_law(text).name for text in ("normal", *settings.model_risk_laws)):
        if (law, "migration") not in tables:
            tables[law, "migration"] = simulated(book, settings, law).to_frame()[_MEASURES]

    # The formulas know only defaults, and lose lgd x face amount in one. The copula is set beside them on those terms.
    chance, loss = book.probabilities[:, -1], book.amount * exposures["lgd"].to_numpy()
    defaults = replace(
        book, probabilities=np.column_stack([1 - chance, chance]), losses=np.column_stack([0 * loss, loss]), lgd_sd=None
    )
    tables["normal", "default"] = simulated(defaults, settings, "normal").to_frame()[_MEASURES]
    pd_, each, correlation = chance[book.class_index], np.bincount(book.obligor_index, loss), book.loading**2
    expected, levels = float((pd_ * each).sum()), settings.confidence
    limit = pd.DataFrame([limit_tail(pd_, each, correlation, level) for level in levels], columns=["var", "cvar"])
    tables["vasicek_limit", "default"] = limit = limit.assign(confidence=levels, expected_loss=expected)
    if correlation.max() < 1 and (correlation * each * pd_ * (1 - pd_)).any():
        adjusted = limit["var"] + [granularity_adjustment(pd_, each, correlation, level) for level in levels]
        # A second-order term can overshoot when the book has very few names, and then means nothing.
        tables["vasicek_granular", "default"] = limit.assign(var=adjusted, cvar=np.nan)[adjusted.between(0, each.sum())]
    years = (exposures["maturity"] - pd.Timestamp(night.book_date)).dt.days / 365.25
    capital = (irb_capital(pd_[book.obligor_index], exposures["lgd"], years) * book.amount).sum()
    tables["basel_irb", "default"] = pd.DataFrame(
        [{"confidence": 0.999, "expected_loss": expected, "var": capital + expected}]
    )
    for (approach, losses), table in tables.items():
        rows = table.assign(
            basis="ttc", approach=approach, losses=losses, capital=table["var"] - table["expected_loss"]
        )
        night.add("model_risk", rows)
