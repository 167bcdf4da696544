"""The loan book of one date, with all that is needed to state it in the reporting currency."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import pandas as pd

from ..ids import looked_up
from ..models.book.amounts import at_stake
from ..models.book.currencies import ExchangeRates, currencies_in, rates_against, reporting_currency
from ..store import Inputs

FX_PAIR = ("base", "currency")


@dataclass(frozen=True, eq=False)
class Book:
    """From the inputs exposures, obligors, repayments and fx_rates."""

    date: date
    """On which its terms and ratings are taken: the run's date, unless the book is frozen at another."""
    booked: pd.DataFrame
    """The latest exposures on or before that date, as they were imported. Empty if there are none."""
    obligors: pd.DataFrame
    """By id: every known obligor, in the book or not."""
    rates: ExchangeRates
    repayments: pd.DataFrame
    """The latest schedules on or before that date, which may be an earlier book's."""
    assumed_margins: pd.Series | None = None
    """By row, for the loans that give no rate: their grades' spreads."""

    @cached_property
    def rows(self) -> pd.DataFrame:
        """The exposures in the reporting currency, with ccf, ead, sector and group_id. No amount is negative."""
        facts = looked_up(self.booked["obligor_id"], self.obligors[["sector", "group_id"]])
        rows = at_stake(self.booked, self.rates.of(self.booked["currency"])).join(facts)
        return rows.fillna({"currency": self.rates.base}) if self.rates.base else rows

    @cached_property
    def repaid(self) -> pd.Series:
        """Whether each row has matured, or its schedule has ended. A balance that outlasts maturity is past due."""
        rows, today = self.booked, pd.Timestamp(self.date)
        is_past_due = (rows["maturity"] < rows["date"]) & (rows["amount"] > 0)
        has_matured = (rows["maturity"] <= today) & ~is_past_due
        last_due = self.own_repayments.groupby("exposure_id")["due"].max()
        schedule_has_ended = looked_up(rows["exposure_id"], last_due) <= today
        return has_matured | (schedule_has_ended & ~(rows["balloon"] > 0) & ~(rows["undrawn"] > 0))

    @property
    def own_repayments(self) -> pd.DataFrame:
        """The schedules that have this book's date."""
        return self.repayments[self.repayments["date"] == self.booked["date"].max()]

    @cached_property
    def exposure(self) -> pd.Series:
        """EAD by obligor, without what has been repaid."""
        return self.rows[~self.repaid].groupby("obligor_id")["ead"].sum()

    @property
    def sectors(self) -> pd.Series:
        """Of every known obligor."""
        return self.obligors["sector"]

    @cached_property
    def currencies(self) -> list[str]:
        """Those that any amount is booked in."""
        return currencies_in(self.booked)


def read_book(inputs: Inputs, day: date, currency: str | None) -> Book:
    """The latest book on or before the day, at that day's exchange rates. ``currency`` is the setting of that name."""
    booked = inputs.latest("exposures", day)
    return Book(
        date=day,
        booked=booked,
        obligors=inputs.read("obligors").set_index("obligor_id"),
        rates=rates_for(booked, inputs.latest_of_each("fx_rates", FX_PAIR, day), currency),
        repayments=inputs.latest("repayments", day),
    )


def rates_for(booked: pd.DataFrame, quotes: pd.DataFrame, currency: str | None) -> ExchangeRates:
    """Each pair's latest quote, as rates against the reporting currency."""
    return rates_against(currency or reporting_currency(booked["currency"], quotes), quotes)
