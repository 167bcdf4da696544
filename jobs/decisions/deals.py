"""Proposed loans: read as a tape is, and put into a run's book without being stored."""

from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple, NoReturn

import numpy as np
import pandas as pd

from ...errors import InputError
from ...ids import is_among, sorted_union
from ...kinds import TAPE
from ...models.book.currencies import currencies_in, rates_against
from ...ratings import Scale
from ...ratings.scale import NOT_RATED
from ...settings import Settings
from ...sources import Fault, Flag, Reading, Unsettled, fault_lines, merged, parts_of_tape, read_source
from ...store import Inputs
from ...store.inputs import typed_input
from ..books import Book
from ..intake.guarantors import with_guarantors_found
from ..intake.prospect import Prospect
from ..intake.rate_checks import rate_faults
from ..intake.requests import Request
from ..intake.schedule_checks import schedule_faults
from ..night.given import NightInputs
from ..night.margins import with_assumed_margins

_MARK = "\N{NO-BREAK SPACE}deal "
"""Goes before a deal's id, so that it is no loan's of the book: a reader strips such a space from every id."""


@dataclass(frozen=True, eq=False)
class Deals:
    """A file of proposed loans."""

    file: Reading
    """Its exposures, under their rows' numbers, and with ids for their guarantors."""
    rows: dict[str, pd.DataFrame]
    """By kind, as an import would store them."""

    @property
    def parties(self) -> pd.Index:
        """Their borrowers and guarantors."""
        return sorted_union(self.file.rows["obligor_id"], self.file.rows["guarantor_id"])

    def of_kind(self, kind: str) -> pd.DataFrame:
        """With no rows if the file has none."""
        return typed_input(self.rows.get(kind, pd.DataFrame()), kind)

    def refuse(self, chosen: np.ndarray | pd.Series, column: str, reason: str) -> None:
        """Raise an error that names each chosen deal's cell in this column, if any is chosen."""
        if chosen.any():
            _refuse(self.file.faults_at(self.file.rows[np.asarray(chosen)], column, reason))


class DealRows(NamedTuple):
    """Where the deals are in their book."""

    labels: pd.Index

    @property
    def cases(self) -> list[pd.Index]:
        """What is priced: each deal alone, and then all together if there are several."""
        alone = [self.labels[[place]] for place in range(len(self.labels))]
        return [*alone, self.labels] if len(alone) > 1 else alone


def read_deals(request: Request, inputs: Inputs, scale: Scale, day: date) -> Deals:
    """They are taken as made on the ``day``, whatever date the file has."""
    options = request.options.with_flags([Flag("map", "date="), Flag("value", f"date={day}")])
    tape = read_source(request.source, TAPE, options, scale)
    unknown = [symbol for symbol in tape.rows["rating"].dropna().unique() if scale.find(symbol) is None]
    if unknown:
        reason = f"is no grade of this book, whose grades are {', '.join(scale.grades)}"
        _refuse(
            tape.faults + tape.faults_at(tape.rows[tape.rows["rating"].isin(unknown)], "rating", reason), tape.remedies
        )

    book, *others = (*parts_of_tape(tape, scale), *tape.beside)
    tables = {each.kind.name: merged([each]) for each in others}
    book = with_guarantors_found(
        book, Prospect(inputs, {kind: each.rows for kind, each in tables.items()}, [book, *others])
    )
    tables["exposures"] = merged([book])
    rows = {kind: each.rows for kind, each in tables.items()}
    faults = [fault for each in (book, *others) for fault in each.faults]
    faults += [clash for _, clashes, _ in tables.values() for clash in clashes]
    faults += book.faults_at(book.rows[book.rows["exposure_id"].duplicated()], "exposure_id", "is there twice")
    faults += schedule_faults(Prospect(None, rows, [book, *others]))
    faults += rate_faults(Prospect(inputs, {"fx_rates": rows["fx_rates"]} if "fx_rates" in rows else {}, others), None)
    if faults:
        _refuse(faults, book.remedies)
    return Deals(book, rows)


def _refuse(faults: list[Fault], remedies: list[Flag] | None = None) -> NoReturn:
    raise Unsettled("\n".join([*fault_lines(faults), "Nothing was priced."]), list(dict.fromkeys(remedies or [])))


def obligors_in(book: Book) -> pd.Index:
    """Its borrowers and guarantors."""
    return sorted_union(book.booked["obligor_id"], book.booked["guarantor_id"])


def with_deals(given: NightInputs, deals: Deals, settings: Settings) -> NightInputs:
    """The deals are the book's last rows, in their file's order.

    An obligor that is in the book keeps its grade, its PD and its facts, since they decide the run's own figures.
    """
    book = given.book
    known = obligors_in(book)

    def of_newcomers(kind: str) -> pd.DataFrame:
        rows = deals.of_kind(kind)
        return rows[~is_among(rows["obligor_id"], known)]

    def in_the_book(rows: pd.DataFrame, day: pd.Timestamp) -> pd.DataFrame:
        return rows.assign(date=day, exposure_id=_MARK + rows["exposure_id"]).astype({"date": "datetime64[s]"})

    booked_on = book.booked["date"].max()
    loans = in_the_book(typed_input(deals.file.rows, "exposures"), booked_on)
    deals.refuse(loans["maturity"] <= pd.Timestamp(book.date), "maturity", f"is not after the run's date, {book.date}")
    rates = book.rates.completed_by(rates_against(book.rates.base, deals.of_kind("fx_rates")))
    if rates.base is None and len(currencies_in(loans)) == 1 and loans["currency"].notna().all():
        raise InputError(f"the deals are in {currencies_in(loans)[0]}, but the book names no currency. Run it with one")
    lacks_rate = np.isnan(rates.of(loans["currency"]))
    deals.refuse(
        lacks_rate, "currency", f"has no exchange rate in the run. Import one from {rates.base}, and run again"
    )

    newcomers = of_newcomers("obligors").set_index("obligor_id")
    book = replace(
        book,
        booked=pd.concat([book.booked, loans], ignore_index=True),
        obligors=pd.concat([book.obligors, newcomers]).groupby(level=0).last(),
        rates=rates,
        repayments=pd.concat([book.repayments, in_the_book(deals.of_kind("repayments"), booked_on)], ignore_index=True),
    )
    ratings = replace(
        given.ratings,
        actions=_with_new(given.ratings.actions, of_newcomers("ratings"), ["obligor_id", "date", "agency"]),
        own_pds=_with_new(given.ratings.own_pds, of_newcomers("obligor_pds"), ["obligor_id"]),
    )
    origination = given.origination.reindex(book.booked.index).fillna({"rank": NOT_RATED}).astype({"rank": np.int64})
    return with_assumed_margins(replace(given, book=book, ratings=ratings, origination=origination), settings)


def _with_new(stored: pd.DataFrame, new: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    return pd.concat([stored, new], ignore_index=True).drop_duplicates(key, keep="last")
