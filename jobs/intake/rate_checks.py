"""Exchange rates that are the wrong way round, too old for their book, or not there."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...models.arrays import Floats
from ...models.book.currencies import MOST_RATE_AGE, currencies_in
from ...ratings.history import year_time
from ...seeds.euro_rates import LAST_YEAR_END_RATES, YEAR_END_RATES
from ...sources import Fault, Reading
from ..books import FX_PAIR, rates_for
from .doubts import Doubt
from .prospect import Prospect

# How far a rate's logarithm may lie from a known one: this much, and more by the root of the years between them.
_NEAR = 0.08
_DRIFT_A_YEAR = 0.2
_FAR_OFF = np.log(5)
_YEARS_THAT_TELL_A_UNIT = 3


class _Known(NamedTuple):
    """What each row's rate is held against."""

    log_rate: Floats
    """NaN where nothing is known."""
    years_away: Floats


def rate_faults(prospect: Prospect, currency: str | None) -> list[Fault]:
    """``currency`` is the setting of that name."""
    readings = prospect.readings_of("fx_rates")
    faults = [fault for reading in readings for fault in _inverted(reading, prospect)]
    if readings and not any(reading.faults for reading in readings):
        for day in prospect.days("exposures"):
            faults += _of_book(prospect, currency, day)
    return faults


def rate_doubts(prospect: Prospect, currency: str | None) -> list[Doubt]:
    """Of a book that comes without the rates that it needs, which may yet follow; and of rates in another unit."""
    doubts = [doubt for reading in prospect.readings_of("fx_rates") for doubt in _far_off(reading)]
    day = prospect.book_day
    if day is None or "fx_rates" in prospect.new:
        return doubts
    lacking = _lacking(prospect, currency, day)
    if lacking:
        detail = (
            f"the book of {day} has no exchange rate of that month for {', '.join(lacking)}, so it cannot be run yet. "
            "Import the rates; xtreme template fx_rates shows how"
        )
        doubts.append(Doubt(None, "fx_rates", detail))
    return doubts


def _far_off(reading: Reading) -> Iterator[Doubt]:
    rows = reading.rows
    known = _published(rows)
    is_far_off = (abs(np.log(rows["rate"]) - known.log_rate) > _FAR_OFF) & (known.years_away < _YEARS_THAT_TELL_A_UNIT)
    if is_far_off.any() and reading.rates != "as-given":
        first = rows[is_far_off].iloc[0]
        detail = (
            f"in row {first.name}, one {first['base']} buys {first['rate']:g} {first['currency']}, but about "
            f"{np.exp(known.log_rate[is_far_off][0]):.3g} is usual. Check that it is not quoted for 100"
        )
        yield Doubt(reading.file, "fx_rates", detail)


def _inverted(reading: Reading, prospect: Prospect) -> Iterator[Fault]:
    """A rate is inverted if it is far from a published one, or else from the pair's last, and its inverse is near."""
    rows = reading.rows
    if reading.rates == "as-given" or rows.empty:
        return
    published, last = _published(rows), _last_of_pair(rows, prospect)
    is_published = ~np.isnan(published.log_rate)
    usual = np.where(is_published, published.log_rate, last.log_rate)
    near = _NEAR + _DRIFT_A_YEAR * np.sqrt(np.where(is_published, published.years_away, last.years_away))
    log_rate = np.log(rows["rate"].to_numpy())
    is_inverted = (abs(log_rate - usual) > near) & (abs(-log_rate - usual) < near / 2)
    for position in np.flatnonzero(is_inverted):
        row = rows.iloc[position]
        reason = (
            f"is inverted: one {row['base']} buys about {np.exp(usual[position]):.3g} {row['currency']}, not "
            f"{row['rate']:.3g}. Turn it round; or if it is right, give --rates as-given"
        )
        yield from reading.faults_at(rows.iloc[[position]], "rate", reason)


def _published(rows: pd.DataFrame) -> _Known:
    """By the ECB's year ends."""
    time = year_time(rows["date"].to_numpy())
    logs = {side: np.full(len(rows), np.nan) for side in FX_PAIR}
    years_apart = np.zeros(len(rows))
    for side in FX_PAIR:
        for code, positions in rows.groupby(side).indices.items():
            by_year = YEAR_END_RATES.get(code) or LAST_YEAR_END_RATES.get(code)
            if by_year:
                year_ends = np.array(list(by_year)) + 1.0
                logs[side][positions] = np.interp(time[positions], year_ends, np.log(list(by_year.values())))
                nearest = abs(time[positions, None] - year_ends).min(axis=1)
                years_apart[positions] = np.maximum(years_apart[positions], nearest)
    # Two currencies that are each known for one year only may have stood the other way round in another.
    has_history = rows["base"].isin(YEAR_END_RATES) | rows["currency"].isin(YEAR_END_RATES)
    return _Known(np.where(has_history, logs["currency"] - logs["base"], np.nan), years_apart)


def _last_of_pair(rows: pd.DataFrame, prospect: Prospect) -> _Known:
    """By each pair's rate before it, in the file or stored."""
    eve = (rows["date"].min() - pd.Timedelta(days=1)).date()
    both = pd.concat([rows, prospect.quotes(eve)], ignore_index=True)
    before = both.sort_values("date", kind="stable").groupby(list(FX_PAIR))[["date", "rate"]].shift().sort_index()
    years_apart = (both["date"] - before["date"]).dt.days / 365
    return _Known(np.log(before["rate"].to_numpy()[: len(rows)]), years_apart.to_numpy()[: len(rows)])


def _of_book(prospect: Prospect, currency: str | None, day: date) -> Iterator[Fault]:
    """A book that comes with exchange rates must have all that it needs, from its own month."""
    quotes = prospect.quotes(day)
    for code in _lacking(prospect, currency, day):
        old = quotes[(quotes["currency"] == code) | (quotes["base"] == code)]
        faults = []
        for reading in prospect.readings_of("fx_rates"):
            reason = f"is too old a rate of {code} for the book of {day}"
            faults += reading.faults_at(_same_quotes(reading.rows, old), "date", reason)
        if not faults:
            for reading, rows in prospect.rows_by_reading("exposures", day):
                reason = f"has no exchange rate dated on {day}, or in the {MOST_RATE_AGE.days} days before"
                faults += reading.faults_at(rows[rows["currency"] == code], "currency", reason)
        yield from faults


def _same_quotes(rows: pd.DataFrame, quotes: pd.DataFrame) -> pd.DataFrame:
    key = ["date", *FX_PAIR]
    return rows[pd.MultiIndex.from_frame(rows[key]).isin(pd.MultiIndex.from_frame(quotes[key]))]


def _lacking(prospect: Prospect, currency: str | None, day: date) -> list[str]:
    """The book's currencies that have no rate, or only a stale one. With no reporting currency, all are lacking."""
    book, quotes = prospect.book(day), prospect.quotes(day)
    rates = rates_for(book, quotes, currency)
    if rates.base is None and len(quotes):  # the setting currency will say which; any one shows whether they are linked
        rates = rates_for(book, quotes, quotes["base"].mode().iloc[0])
    days = rates.rates["date"].reindex([code for code in currencies_in(book) if code != rates.base])
    return list(days.index[~(pd.Timestamp(day) - days <= MOST_RATE_AGE)])
