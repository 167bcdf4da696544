"""The curve on which each grade's cash flows are discounted."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....models.arrays import Floats
from ....models.valuation import Curve
from ....models.valuation.curve import forward_rates
from ....ratings import LETTER_SCALE, Scale
from ....ratings.master import linear_weights
from ...matrices import in_agency_symbols
from ..given import RiskFree, Spreads
from ..outcome import Outcome, Skipped

_STORED_TENORS = np.array([1.0, 2, 3, 4, 5, 7, 10, 20, 30])


class GradeCurves(NamedTuple):
    """One currency's curves."""

    risk_free: Curve
    spreads: Mapping[int, Curve]
    """By rank, for the grades that have one."""
    by_rank: list[Curve]
    """One for each grade above default. A grade with no spread holds the risk-free curve, and must not be reached."""
    borrowed: tuple[str, ...]
    """Which of curve and spreads are, in whole or in part, another currency's."""


@dataclass(frozen=True, eq=False)
class Curves(Outcome):
    """Zero curves by currency and grade."""

    home: GradeCurves
    """The reporting currency's."""
    by_currency: Mapping[str, GradeCurves]
    """Of each currency that has a curve or spreads of its own."""
    quoted: np.ndarray
    """Whether each grade has a spread, and so a value. Default needs none."""
    v_forward_curves: pd.DataFrame
    v_currency_curves: pd.DataFrame

    def of(self, currency: str) -> GradeCurves:
        """A currency with nothing of its own takes the reporting currency's. So does "", which stands for that."""
        if not currency:
            return self.home._replace(borrowed=())
        return self.by_currency.get(currency) or self.home._replace(borrowed=("curve", "spreads"))


def forward_curves(risk_free: RiskFree, spreads: Spreads, scale: Scale, as_of: date) -> Curves | Skipped:
    """Each grade's zero rate r(t) + s(t), from the risk-free curve and that grade's latest spreads (CreditMetrics)."""
    home_risk_free = risk_free.home
    if home_risk_free is None or spreads.home_currency is None:
        inputs: dict[str, RiskFree | Spreads] = {"curves": risk_free, "spreads": spreads}
        lacking = [name for name, given in inputs.items() if given.home_currency is None]
        only_foreign = any(len(inputs[name].rows) for name in lacking)
        of_currency = " of the reporting currency," if only_foreign else ""
        return Skipped(lacks=f"{' and '.join(lacking)}{of_currency} dated on or before {as_of}")

    quotes = {currency: _spread_curves(rows, spreads, scale) for currency, rows in spreads.rows.groupby("currency")}
    home_spreads = quotes[spreads.home_currency]
    if not home_spreads:
        return Skipped(lacks=f"spreads of a grade above default, dated on or before {as_of}")

    def curves_of(own_risk_free: Curve | None, own_spreads: Mapping[int, Curve]) -> GradeCurves:
        is_borrowed = {"curve": own_risk_free is None, "spreads": not set(home_spreads) <= set(own_spreads)}
        base = own_risk_free or home_risk_free
        added = {**home_spreads, **own_spreads}
        by_rank = [base + added[rank] if rank in added else base for rank in range(scale.default)]
        return GradeCurves(base, added, by_rank, tuple(name for name in is_borrowed if is_borrowed[name]))

    home = curves_of(home_risk_free, home_spreads)
    currencies = sorted({*risk_free.by_currency, *quotes} - {""})
    by_currency = {each: curves_of(risk_free.by_currency.get(each), quotes.get(each, {})) for each in currencies}
    others = [each for each in currencies if each not in (risk_free.home_currency, spreads.home_currency)]
    other_rows = [_rates(by_currency[each], scale).assign(currency=each) for each in others]
    return Curves(
        home=home,
        by_currency=by_currency,
        quoted=np.append([rank in home_spreads for rank in range(scale.default)], True),
        v_forward_curves=_rates(home, scale),
        v_currency_curves=pd.concat(other_rows) if others else pd.DataFrame(),
    )


def _spread_curves(rows: pd.DataFrame, spreads: Spreads, scale: Scale) -> dict[int, Curve]:
    """By rank, from one currency's rows. A master grade with no spread of its own takes the agencies'."""
    is_agencys = rows["rating"].isin(_agency_symbols(rows["rating"], scale))
    own = {rank: _spread_curve(quotes, spreads) for rank, quotes in _latest_quotes(rows[~is_agencys], scale).items()}
    if not is_agencys.any() or spreads.positions is None:
        return own
    letters = _latest_quotes(rows[is_agencys], LETTER_SCALE)
    by_letter = {rank: _spread_curve(quotes, spreads) for rank, quotes in sorted(letters.items())}
    return _interpolated(by_letter, spreads.positions) | own


def _agency_symbols(ratings: pd.Series, scale: Scale) -> list[str]:
    """Those that are an agency's grades beside a master scale with PDs. A and B may be on both."""
    symbols = pd.Series([symbol for symbol in ratings.unique() if LETTER_SCALE.find(symbol) is not None], dtype="str")
    return list(symbols) if in_agency_symbols(symbols, scale) else []


def _interpolated(by_letter: Mapping[int, Curve], positions: Floats) -> dict[int, Curve]:
    """Each master grade's spread, linear by its position between the letter grades'."""
    if not by_letter:
        return {}
    tenors = np.unique(np.concatenate([curve.tenors for curve in by_letter.values()]))
    letter_spreads = np.array([curve.rate(tenors) for curve in by_letter.values()])
    master_spreads = linear_weights(positions, np.array(list(by_letter))) @ letter_spreads
    return {rank: Curve(tenors, spread) for rank, spread in enumerate(master_spreads)}


def _latest_quotes(spreads: pd.DataFrame, scale: Scale) -> dict[int, pd.DataFrame]:
    """By rank above default, the rows of its latest date. A notch with no spread of its own takes its letter's."""
    spreads = spreads.assign(rank=scale.ranks(spreads["rating"]))
    latest = spreads[spreads["date"] == spreads.groupby("rank")["date"].transform("max")]
    quotes = {int(rank): rows for rank, rows in latest.groupby("rank") if 0 <= rank < scale.default}
    for rank, grade in enumerate(scale.grades[:-1]):
        letter = LETTER_SCALE.find(grade)
        if rank in quotes or letter is None:
            continue
        rank_of_letter = scale.find(LETTER_SCALE.grades[letter])
        if rank_of_letter is not None and rank_of_letter in quotes:
            quotes[rank] = quotes[rank_of_letter]
    return quotes


def oldest_spread(rows: pd.DataFrame, scale: Scale) -> date | None:
    """The date of the oldest of the spreads that serve, in any of these rows' currencies."""
    days = []
    for _, own in rows.groupby("currency"):
        is_agencys = own["rating"].isin(_agency_symbols(own["rating"], scale))
        quotes = _latest_quotes(own[is_agencys], LETTER_SCALE) or _latest_quotes(own[~is_agencys], scale)
        days += [of_grade["date"].iloc[0].date() for of_grade in quotes.values()]
    return min(days, default=None)


def _spread_curve(quotes: pd.DataFrame, spreads: Spreads) -> Curve:
    """The mean at each tenor over the symbols that fall in one grade. Quotes by tenor beat one for all tenors."""
    if quotes["tenor"].notna().any():
        quotes = quotes.dropna(subset="tenor")
    mean = quotes.groupby(quotes["tenor"].fillna(1.0))["spread"].mean()
    return Curve(mean.index, mean * spreads.multiple + spreads.added)


def _rates(curves: GradeCurves, scale: Scale) -> pd.DataFrame:
    tables = []
    for rank in sorted(curves.spreads):
        curve = curves.by_rank[rank]
        rates = {"zero_rate": curve.rate(_STORED_TENORS), "forward_rate": forward_rates(curve, _STORED_TENORS)}
        tables.append(pd.DataFrame({"grade": scale.grades[rank], "tenor": _STORED_TENORS, **rates}))
    return pd.concat(tables)
