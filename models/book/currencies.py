"""Exchange rates against the reporting currency."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ids import mapped
from ..arrays import Floats

MOST_RATE_AGE = pd.Timedelta(days=35)
"""A rate that is older than its book by more than this is not of that book's month, and converts nothing."""
_MOST_LEGS = 3


@dataclass(frozen=True, eq=False)
class ExchangeRates:
    """What one unit of the reporting currency buys of each other."""

    base: str | None
    """The reporting currency. None if nothing names it."""
    rates: pd.DataFrame
    """By currency, the base among them: rate and date."""

    def of(self, currency: pd.Series) -> Floats:
        """Each row's rate: 1 for an empty currency, and NaN for one that has no rate."""
        return np.where(currency.isna(), 1.0, mapped(currency, self.rates["rate"]))

    def completed_by(self, other: "ExchangeRates") -> "ExchangeRates":
        """With the other's rates for the currencies that this lacks."""
        return ExchangeRates(self.base or other.base, self.rates.combine_first(other.rates))


def currencies_in(rows: pd.DataFrame) -> list[str]:
    """Those that any amount is booked in, and so that need a rate."""
    has_amount = (rows[["amount", "undrawn"]].fillna(0) != 0).any(axis=1)
    return sorted(rows.loc[has_amount, "currency"].dropna().unique())


def reporting_currency(currency: pd.Series, quotes: pd.DataFrame) -> str | None:
    """The book's only currency, or else the one that all the ``quotes`` have as their base, or as their currency.

    Rows that name no currency are in the reporting one, so beside them a single named currency may be foreign.
    """
    named = currency.dropna().unique()
    if len(named) == 0:
        return None
    if len(named) == 1 and (currency.notna().all() or quotes.empty):
        return str(named[0])
    for side in ("base", "currency"):
        if quotes[side].nunique() == 1:
            return str(quotes[side].iloc[0])
    return None


def rates_against(base: str | None, quotes: pd.DataFrame) -> ExchangeRates:
    """From each pair's latest quote, in the columns base, currency, rate and date.

    A pair may be quoted either way round, or crossed through others. Of several ways, that whose oldest leg is the
    newest serves, and then the shortest.
    """
    if base is None:
        return ExchangeRates(None, pd.DataFrame({"rate": [], "date": pd.to_datetime([])}))
    turned = quotes.assign(base=quotes["currency"], currency=quotes["base"], rate=1 / quotes["rate"])
    legs = list(pd.concat([quotes, turned]).itertuples())
    found = {base: (1.0, pd.Timestamp.max)}
    for _ in range(_MOST_LEGS):
        reached = dict(found)
        for leg in legs:
            if leg.base in reached:
                rate, day = reached[leg.base]
                day = min(day, leg.date)
                if leg.currency not in found or day > found[leg.currency][1]:
                    found[leg.currency] = (rate * leg.rate, day)
    found[base] = (1.0, pd.NaT)
    rates = pd.DataFrame(found.values(), pd.Index(found, dtype="str"), ["rate", "date"])
    return ExchangeRates(base, rates.astype({"date": "datetime64[s]"}))


def check_convertible(currencies: Collection[str], rates: ExchangeRates, book_day: pd.Timestamp) -> None:
    """Refuse, by name, a currency that has no rate, or only one from long before the book."""
    if not len(currencies):
        return
    if rates.base is None:
        raise InputError(
            f"the book is in {', '.join(sorted(currencies))}, and nothing says which currency to report in. Import "
            "exchange rates (xtreme template fx_rates), and if they have several bases give --set currency=CODE"
        )
    missing = sorted(set(currencies) - set(rates.rates.index))
    if missing:
        raise InputError(
            f"there is no exchange rate from {rates.base} to {', '.join(missing)}. Import one that is dated on or "
            "before the run's date; xtreme template fx_rates shows how"
        )
    days = rates.rates.loc[sorted(currencies), "date"]
    stale = days[book_day - days > MOST_RATE_AGE]
    if len(stale):
        named = ", ".join(f"{currency} ({day:%Y-%m-%d})" for currency, day in stale.items())
        raise InputError(f"the latest exchange rates of {named} are too old for the book of {book_day:%Y-%m-%d}")
