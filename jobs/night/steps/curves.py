"""The curve on which each grade's cash flows are discounted."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ....models.valuation import Curve
from ....models.valuation.curve import forward_rates
from ....ratings import LETTER_SCALE, Scale
from ..given import Spreads
from ..outcome import Outcome, Skipped

_STORED_TENORS = np.array([1.0, 2, 3, 4, 5, 7, 10, 20, 30])


@dataclass(frozen=True, eq=False)
class Curves(Outcome):
    """Zero curves by grade."""

    scale: Scale
    by_rank: list[Curve]
    """One for each grade above default. A grade with no spread holds the risk-free curve, and must not be reached."""
    quoted: np.ndarray
    """Whether each grade has a spread, and so a value. Default needs none."""
    oldest_spread: date
    v_forward_curves: pd.DataFrame


def forward_curves(risk_free: Curve | None, spreads: Spreads, scale: Scale, as_of: date) -> Curves | Skipped:
    """Each grade's zero rate r(t) + s(t), from the risk-free curve and that grade's latest spreads (CreditMetrics)."""
    if risk_free is None:
        lacking = "curves and spreads" if spreads.rows.empty else "curves"
        return Skipped(lacks=f"{lacking} dated on or before {as_of}")
    if spreads.rows.empty:
        return Skipped(lacks=f"spreads dated on or before {as_of}")

    quotes = _latest_quotes(spreads.rows, scale)
    ranks = range(scale.default)
    if not any(rank in quotes for rank in ranks):
        return Skipped(lacks=f"spreads of a grade above default, dated on or before {as_of}")
    curves = {rank: risk_free + _spread_curve(quotes[rank], spreads) for rank in ranks if rank in quotes}
    return Curves(
        scale=scale,
        by_rank=[curves.get(rank, risk_free) for rank in ranks],
        quoted=np.append([rank in curves for rank in ranks], True),
        oldest_spread=min(rows["date"].iloc[0] for rows in quotes.values()).date(),
        v_forward_curves=pd.concat([_rates(scale.grades[rank], curve) for rank, curve in curves.items()]),
    )


def _latest_quotes(spreads: pd.DataFrame, scale: Scale) -> dict[int, pd.DataFrame]:
    """By rank, the rows of its latest date. A notch with no spread of its own takes its letter grade's."""
    spreads = spreads.assign(rank=scale.ranks(spreads["rating"]))
    latest = spreads[spreads["date"] == spreads.groupby("rank")["date"].transform("max")]
    quotes = {int(rank): rows for rank, rows in latest.groupby("rank")}
    for rank, grade in enumerate(scale.grades[:-1]):
        letter = LETTER_SCALE.find(grade)
        if rank in quotes or letter is None:
            continue
        rank_of_letter = scale.find(LETTER_SCALE.grades[letter])
        if rank_of_letter is not None and rank_of_letter in quotes:
            quotes[rank] = quotes[rank_of_letter]
    return quotes


def _spread_curve(quotes: pd.DataFrame, spreads: Spreads) -> Curve:
    """The mean at each tenor over the symbols that fall in one grade. Quotes by tenor beat one for all tenors."""
    if quotes["tenor"].notna().any():
        quotes = quotes.dropna(subset="tenor")
    mean = quotes.groupby(quotes["tenor"].fillna(1.0))["spread"].mean()
    return Curve(mean.index, mean * spreads.multiple + spreads.added)


def _rates(grade: str, curve: Curve) -> pd.DataFrame:
    tenors = _STORED_TENORS
    return pd.DataFrame(
        {"grade": grade, "tenor": tenors, "zero_rate": curve.rate(tenors), "forward_rate": forward_rates(curve, tenors)}
    )
