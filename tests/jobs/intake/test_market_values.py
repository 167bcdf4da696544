"""Prices, share counts and balance sheets on different bases, whether they come together or one after the other."""

import numpy as np
import pandas as pd
import pytest
from support import load

import xtreme
from xtreme.jobs.intake.checking import check_sources
from xtreme.jobs.intake.market_values import basis_doubts
from xtreme.jobs.intake.requests import Request
from xtreme.jobs.night.steps.screening import flag_rows
from xtreme.settings import Settings
from xtreme.sources import ReadOptions

DAYS = pd.bdate_range("2024-06-03", "2024-12-31")
FROM_SEPTEMBER = DAYS >= "2024-09-02"


def prices(close):
    return pd.DataFrame({"obligor_id": "SYN1", "date": DAYS, "close": close})


def sheets(*shares, assets=100e6):
    ends = ["2024-06-30", "2024-12-31"][: len(shares)]
    return pd.DataFrame(
        {"obligor_id": "SYN1", "period_end": ends, "shares_outstanding": shares, "total_assets": assets}
    )


def doubts(**frames):
    requests = [Request(frame, kind, ReadOptions()) for kind, frame in frames.items()]
    return "\n".join(doubt.detail for doubt in basis_doubts(check_sources(requests, None, Settings()).rows, None))


@pytest.mark.parametrize(
    ("close", "balance_sheets", "warning"),
    [
        (500.0, sheets(10e6), "typically 50 times book assets, which is out of scale. Prices may be in pence"),
        (5.0, sheets(10e3), "typically 0.0005 times"),
        (np.where(FROM_SEPTEMBER, 5.0, 470.0), sheets(10e6), "jumps from 470 to 5 on 2024-09-02"),
        (5.0, sheets(10e6, 40e6), "share count of SYN1 jumps from 10,000,000 to 40,000,000"),
        (5.0, sheets(10e6, 19.9e6), "share count"),
        (5.0, sheets(10e6, 1e6), "share count"),
        (5.0, sheets(10e6, 38e6), "share count"),
        (np.where(FROM_SEPTEMBER, 7.5, 5.0), sheets(10e6, 42e6), ""),  # a bank's rescue
        (5.0, sheets(10e6, 10e6).assign(long_term_debt=[30e6, 31e3]), "goes from 30,000,000 to 31,000 at 2024-12-31"),
        (5.0, sheets(10e6, 10e6, assets=[100e6, 72e6]).assign(long_term_debt=[30e6, 31e3]), ""),  # it was repaid
        (5.0, sheets(10e6, 10.2e6), ""),
        (np.where(FROM_SEPTEMBER, 5.0, 20.0), sheets(10e6, 40e6), ""),  # as it traded, on each side of the split
        (5.0, sheets(10e6, 20e6, assets=[100e6, 190e6]), ""),  # a merger
        (np.where(FROM_SEPTEMBER, 0.5, 5.0), sheets(10e6), ""),  # a crash
        (np.where(FROM_SEPTEMBER, 0.4, 0.045), sheets(10e6), ""),  # a reprieve
    ],
)
def test_in_one_import(close, balance_sheets, warning):
    found = doubts(prices=prices(close), balance_sheets=balance_sheets)
    assert warning in found and bool(warning) == bool(found)


def test_one_firm_in_pence_among_others():
    names = ["SYN1", "SYN2", "SYN3"]
    closes = pd.concat(prices(500.0 if name == "SYN2" else 5.0).assign(obligor_id=name) for name in names)
    assert "(SYN2)" in doubts(prices=closes, balance_sheets=pd.concat(sheets(10e6).assign(obligor_id=n) for n in names))


@pytest.mark.parametrize(("currency", "count"), [("SEK", 1), ("USD", 0), ("$", 0)])
def test_the_currency_of_an_earlier_import(db, currency, count):
    load(db, {"prices": prices(5.0).assign(currency=currency)})
    load(db, {"balance_sheets": sheets(10e6).assign(currency="USD")})
    found = xtreme.query("select detail from v_load_warnings", db=db)["detail"]
    assert len(found) == count
    assert all(detail.startswith("it is in USD, but the prices of load 1 are in SEK") for detail in found)


def test_against_what_is_stored(db):
    load(db, {"prices": prices(5.0)[:-1]})
    load(db, {"balance_sheets": sheets(10e6, 40e6)})
    load(db, {"prices": prices(500.0)[-1:]})
    load(db, {"prices": prices(5.0)[-1:].assign(date=pd.Timestamp("2025-02-03"))})
    found = xtreme.query("select load_id, detail from v_load_warnings order by load_id, position", db=db)
    assert [(load_id, detail[:15]) for load_id, detail in found.to_numpy()] == [
        (2, "the share count"),
        (3, "the price of SY"),
        (3, "market value is"),
        (3, "the share count"),
    ]


@pytest.mark.parametrize(
    ("changes", "later_shares", "flags"),
    [
        ({}, 10.5e6, []),
        ({"equity_value": 5e9}, 10e6, ["out_of_scale"]),
        ({"jump": np.log(582.47 / 6.23)}, 10e6, ["price_jump"]),
        ({"jump": np.log(0.5)}, 10e6, ["possible_split"]),
        ({}, 40e6, ["share_count_jump"]),
    ],
)
def test_a_runs_flags(changes, later_shares, flags):
    both = sheets(10e6, later_shares).astype({"period_end": "datetime64[s]"})
    facts = {"equity_value": 50e6, "default_point": 50e6, "jump": 0.05, "jump_day": DAYS[9], "partly_adjusted": False}
    firms = both[:1].set_index("obligor_id").assign(**(facts | changes))
    assert list(flag_rows(firms, both)["flag"]) == flags


@pytest.mark.parametrize(("in_use", "flags"), [(1, []), (2, ["odd_balance_sheet"]), (3, [])])
def test_a_run_flags_the_one_quarter_that_is_in_millions(in_use, flags):
    ends = pd.date_range("2024-03-31", periods=4, freq="QE")
    quarters = sheets(10e6).loc[[0] * 4].assign(period_end=ends, current_liabilities=[25e6, 26e6, 25, 27e6])
    facts = {"equity_value": 50e6, "default_point": 50e6, "jump": 0.05, "jump_day": DAYS[9], "partly_adjusted": False}
    firms = quarters.iloc[[in_use]].set_index("obligor_id").assign(**facts)
    assert list(flag_rows(firms, quarters.reset_index(drop=True))["flag"]) == flags
