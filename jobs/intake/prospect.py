"""The inputs as they would stand after an import."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import pandas as pd

from ...ids import has_key_among, is_among
from ...kinds import KINDS
from ...sources import Reading
from ...store import Inputs
from ...store.inputs import typed_input
from ...store.summaries import distinct_values
from ..books import FX_PAIR


@dataclass(frozen=True, eq=False)
class Prospect:
    """The new rows over the stored ones."""

    stored: Inputs | None
    """None if there is no database yet."""
    new: Mapping[str, pd.DataFrame]
    """By kind."""
    readings: Sequence[Reading]
    """Which they came from."""

    @property
    def book_day(self) -> date | None:
        """The date of the latest new book, if there is one."""
        return max(self.days("exposures"), default=None)

    def readings_of(self, kind: str) -> list[Reading]:
        """In the import's order."""
        return [reading for reading in self.readings if reading.kind.name == kind]

    def rows_by_reading(self, kind: str, day: date) -> Iterator[tuple[Reading, pd.DataFrame]]:
        """Each reading of the kind with its rows of one date, which still have their numbers in the file."""
        for reading in self.readings_of(kind):
            yield reading, reading.rows[reading.rows["date"] == pd.Timestamp(day)]

    def rows(self, kind: str) -> pd.DataFrame:
        """All of a kind whose rows are corrected one at a time."""
        return _over(self.stored_rows(kind), self._new(kind), KINDS[kind].key)

    def stored_rows(self, kind: str, day: date | None = None) -> pd.DataFrame:
        """Those that are stored now, of one date or of all."""
        return self.stored.read(kind, until=day, since=day) if self.stored else _none(kind)

    def stored_ids(self, kind: str) -> pd.Series:
        """The obligors that the stored rows are of."""
        return distinct_values(self.stored, kind, "obligor_id") if self.stored else _none(kind)["obligor_id"]

    def latest_of_each(self, kind: str, by: Sequence[str], until: date) -> pd.DataFrame:
        """For each value of ``by``, its one row of the latest date so far."""
        stored = self.stored.latest_of_each(kind, by, until) if self.stored else _none(kind)
        new = self._new(kind)
        rows = pd.concat([stored, new[new["date"] <= pd.Timestamp(until)]]).sort_values("date", kind="stable")
        return rows.drop_duplicates(list(by), keep="last")

    def quotes(self, until: date) -> pd.DataFrame:
        """Each pair's latest exchange rate."""
        return self.latest_of_each("fx_rates", FX_PAIR, until)

    def book(self, day: date) -> pd.DataFrame:
        """That date's whole book: the new rows with the portfolios that they leave, or else the stored ones."""
        new = self._of_day("exposures", day)
        if new.empty:
            return self.stored_rows("exposures", day)
        others = self.other_portfolios(day)
        return pd.concat([new, others], ignore_index=True) if len(others) else new.reset_index(drop=True)

    def other_portfolios(self, day: date) -> pd.DataFrame:
        """The stored rows that an import with --portfolio leaves in that date's book."""
        replaced = {reading.options.portfolio for reading in self.readings_of("exposures")}
        if None in replaced:
            return _none("exposures")
        stored = self.stored_rows("exposures", day)
        return stored[~stored["portfolio"].isin(replaced)]

    def schedules(self, day: date) -> pd.DataFrame:
        """That date's repayments."""
        return _over(self.stored_rows("repayments", day), self._of_day("repayments", day), ["exposure_id"])

    def days(self, *kinds: str) -> list[date]:
        """The dates of the new rows of these kinds, in order."""
        return sorted({day.date() for kind in kinds for day in self._new(kind)["date"].unique()})

    def to_store(self, kind: str) -> pd.DataFrame:
        """The new rows with what they keep of the stored ones, in the order of their key."""
        rows = self.new[kind]
        if kind == "obligors":
            return self._with_stored_facts(rows)
        if kind != "exposures":
            return rows
        kept = [others for day in self.days(kind) if len(others := self.other_portfolios(day))]
        return pd.concat([rows, *kept]).sort_values(KINDS[kind].key, ignore_index=True) if kept else rows

    def is_outdated(self, obligors: Reading) -> bool:
        """Whether they come with an older book than is stored. Facts have no date, so the stored ones then stay."""
        latest = self.stored.latest_date("exposures") if self.stored else None
        return bool(obligors.from_tape and latest and self.book_day and self.book_day < latest)

    def _with_stored_facts(self, obligors: pd.DataFrame) -> pd.DataFrame:
        """A column that the file lacks keeps its stored value. An obligors file clears name and sector."""
        stored = self.stored_rows("obligors").set_index("obligor_id")
        if stored.empty:
            return obligors
        obligors = obligors.copy()
        for reading in self.readings_of("obligors"):
            is_its = pd.Series(is_among(obligors["obligor_id"], reading.rows["obligor_id"]), obligors.index)
            if self.is_outdated(reading):
                obligors = obligors[~(is_its & is_among(obligors["obligor_id"], stored.index))]
                is_its = is_its[obligors.index]
            for field in KINDS["obligors"].fields:
                if not field.key and not reading.gives(field.name) and (field.added or reading.from_tape):
                    kept = stored[field.name].reindex(obligors["obligor_id"]).set_axis(obligors.index)
                    obligors[field.name] = obligors[field.name].mask(is_its & obligors[field.name].isna(), kept)
        return obligors

    def _new(self, kind: str) -> pd.DataFrame:
        return self.new[kind] if kind in self.new else _none(kind)

    def _of_day(self, kind: str, day: date) -> pd.DataFrame:
        rows = self._new(kind)
        return rows[rows["date"] == pd.Timestamp(day)]


def _none(kind: str) -> pd.DataFrame:
    return typed_input(pd.DataFrame(), kind)


def _over(stored: pd.DataFrame, new: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    if stored.empty:
        return new
    return pd.concat([stored[~has_key_among(stored, new, key)], new], ignore_index=True)
