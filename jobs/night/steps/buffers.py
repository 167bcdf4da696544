"""The capital that today's stress calls for, by each of the four models."""

from dataclasses import dataclass

import pandas as pd

from ....models.structural import capital_buffer
from ....settings import MethodSettings
from ..outcome import Outcome, Skipped
from .distances import Distances, Variant
from .transition import Risk


@dataclass(frozen=True, eq=False)
class Buffers(Outcome):
    """Capital ratios."""

    v_capital_buffers: pd.DataFrame


def capital_buffers(
    distances: Distances | Skipped, risk: Risk | Skipped, settings: MethodSettings
) -> Buffers | Skipped:
    """Required ratio = capital_ratio x multiple, after equation 8 of Allen, Powell and Singh (2016).

    A structural model's multiple is stressed over benchmark volatility. A transition model's is this product's own:
    the copula's CVaR on the PIT basis over that on TTC, at the level nearest 99%.
    """
    multiples: dict[Variant, float] = {}
    if isinstance(distances, Distances):
        multiples.update(distances.multiples)
    if isinstance(risk, Risk):
        multiples.update(_transition_multiples(risk.v_portfolio_risk, settings.headline_level))
    if not multiples:
        return Skipped(lacks="distances to default, or risk on both bases")

    rows = []
    for variant, multiple in multiples.items():
        required_ratio, buffer = capital_buffer(multiple, settings.capital_ratio)
        rows.append({**variant._asdict(), "multiple": multiple, "required_ratio": required_ratio, "buffer": buffer})
    return Buffers(pd.DataFrame(rows))


def _transition_multiples(portfolio_risk: pd.DataFrame, level: float) -> dict[Variant, float]:
    copula = portfolio_risk[(portfolio_risk["method"] == "copula") & (portfolio_risk["confidence"] == level)]
    multiples = {}
    for model, rows in copula.groupby("model"):
        cvar = dict(zip(rows["basis"], rows["cvar"], strict=True))
        if "pit" in cvar and cvar["ttc"] > 0:
            multiples[Variant(model, "copula")] = cvar["pit"] / cvar["ttc"]
    return multiples
