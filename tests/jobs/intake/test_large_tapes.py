"""The short cuts that a large tape needs, on small ones."""

import pandas as pd
from bank_book import tape
from support import load

import xtreme
from xtreme.ids import has_key_among, is_among
from xtreme.jobs.intake import reconciling
from xtreme.jobs.intake.importing import import_sources
from xtreme.jobs.intake.requests import Request
from xtreme.settings import Settings
from xtreme.sources import ReadOptions


def imported(rows, db="xtreme.db", dry_run=False):
    return import_sources(Settings(db=db), [Request(rows, "tape", ReadOptions())], dry_run)


def test_a_book_that_is_reconciled_in_parts_keeps_each_obligors_arrears_together(monkeypatch):
    monkeypatch.setattr(reconciling, "_OBLIGORS_AT_A_TIME", 1)
    rows = tape(
        {"exposure_id": "L4", "obligor_id": "LATE", "amount": 1, "rating": "BB"},
        {"exposure_id": "L2", "obligor_id": "SOUND", "amount": 20, "rating": "BB", "guarantor_id": "LATE"},
        {"exposure_id": "L1", "obligor_id": "LATE", "amount": 300, "rating": "BB", "days_past_due": 120},
        {"exposure_id": "L3", "obligor_id": "UNRATED", "amount": 4000},
    )
    book = imported(rows, dry_run=True).book
    assert book.lines.set_index("line")["ead"].to_dict() == {"defaulted": 301, "excluded": 4000, "performing": 20}
    assert book.reasons.to_dict() == {"unrated": 1}


def test_the_next_days_tape_is_held_against_the_stored_totals_and_guarantors(db):
    load(db, {"ratings": pd.DataFrame({"obligor_id": ["RATED"], "date": "2010-01-04", "rating": "AA"})})
    first = [{"amount": 10.4, "currency": "USD", "portfolio": name} for name in ("ships", "planes")]
    imported(tape(*first, {"amount": 5, "currency": "EUR", "name": "Acme  Ltd"}, {"amount": 7}, rating="BB"), db)
    following = [{"guarantor_id": "RATED", "portfolio": "ships"}, {"guarantor_id": "ACME LTD"}]
    done = imported(tape(*following, amount=100, rating="BB", day="2016-01-01"), db)

    assert "has 2 exposures of 200; on 2015-12-31 it was 4 exposures of EUR 5, USD 21, 7" in done.notes[-1]
    assert any("has nothing in planes," in warning.detail for warning in done.warnings)
    stored = xtreme.query("select date, guarantor_id from v_input_exposures order by date, exposure_id", db=db)
    assert list(stored["guarantor_id"].fillna("")) == ["", "", "", "", "RATED", "C2"]


def test_an_obligors_facts_come_from_its_largest_latest_exposure_that_gives_them():
    rows = tape(
        {"amount": 1, "name": "Small", "country": "FR", "turnover": 5},
        {"amount": 900, "name": "Earlier", "sector": "Energy", "date": "2015-06-30"},
        {"amount": 30, "name": "Large"},
        {"amount": 20, "name": "Middling", "country": "DE"},
        obligor_id="C",
        rating="BB",
    )
    obligors = imported(rows, dry_run=True).rows["obligors"].dropna(axis="columns")
    assert obligors.to_dict("records") == [{"obligor_id": "C", "name": "Large", "country": "DE", "turnover": 5}]


def test_ids_are_found_as_pandas_finds_them():
    rows = pd.DataFrame({"id": ["a", "b", None, "a"], "agency": ["x", None, None, None]}, dtype="str")
    others = pd.DataFrame({"id": ["a", "c"], "agency": [None, "x"]}, dtype="str")
    for some in (others, others[:0]):
        assert list(is_among(rows["id"], some["id"])) == list(rows["id"].isin(some["id"]))
        expected = pd.MultiIndex.from_frame(rows).isin(pd.MultiIndex.from_frame(some))
        assert list(has_key_among(rows, some, ["id", "agency"])) == list(expected)
