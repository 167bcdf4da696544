"""Figures that cannot be believed as a whole are stored with a warning, and sound ones without."""

import pytest
from support import cli, write

from xtreme.sources.templates import TEMPLATES

BOOK = "date,exposure_id,obligor_id,amount,{},maturity,{}\n2024-12-31,L1,a,{},{},{},{}\n"
SHEET = "id,period_end,shares,total_liabilities,total_assets\na,2024-06-30,5,{},100\n"


@pytest.mark.parametrize(
    ("name", "text", "warning"),
    [
        ("exposures", BOOK.format("coupon", "LGD (%)", 1, 0.05, "2029-12-31", 0.45), "every lgd is under 1.00%"),
        ("exposures", BOOK.format("Coupon (%)", "lgd", 1, 0.05, "2029-12-31", 0.45), "every coupon is under"),
        ("exposures", BOOK.format("coupon", "lgd", 1, 0.3, "2029-12-31", 0.45), "typical coupon is 30%"),
        ("exposures", BOOK.format("coupon", "lgd", 0, 0.05, "2029-12-31", 0.45), "every amount is 0"),
        ("exposures", BOOK.format("coupon", "lgd", 1, 0.05, "2014-01-01", 0.45), "most loans mature before"),
        ("portfolio", "id,exposure,PD (%),lgd\na,1,0.02,0.4\n", "every pd is under"),
        ("portfolio", "id,exposure,pd,lgd\n" + "".join(f"{name},1,0.5,0.4\n" for name in "abcde"), "typical pd is 50%"),
        ("curves", "date,tenor,Rate (%)\n2024-12-31,5,0.04\n", "every rate is under"),
        ("curves", "date,tenor,rate\n2024-12-31,5,0.3\n", "typical rate is 30%"),
        ("curves", "Rates (%)\ndate,tenor,rate\n2024-12-31,5,0.1\n", "the title says percent"),
        ("curves", "date,tenor,rate\n2024-12-31,12,0.04\n2024-12-31,60,0.04\n", "as if they were months"),
        ("spreads", "date,rating,Spread (bp)\n2024-12-31,BB,2.5\n", "every spread is under"),
        ("spreads", "date,A,BB,B\n2024-12-31,0.02,0.01,0.005\n", "best grade has a wider spread"),
        ("spreads", "date,A,BB\n2024-12-31,-0.03,-0.01\n", "most spreads are below 0"),
        ("default_rates", "year,A,BBB\n2020,0.06,0.2\n", "default at 6.0% a year"),
        ("matrix", "from,A,B,D\nA,90,10,0\nB,10,90,0\n", "every PD is 0"),
        ("matrix", "from,A,BB,B,D\nA,80,0,0,20\nBB,0,95,0,5\nB,0,0,99,1\n", "best grade has a higher PD"),
        ("balance_sheets", SHEET.format(70_000), "700 times the assets"),
        ("ratings", "id,date,rating\na,2124-03-04,A\n", "still to come"),
        ("prices", "Price,Close,Open\nTicker,SYN1,SYN1\n2024-03-04,1,1\n", "adjusted for dividends"),
    ],
    ids=lambda value: value[:24],
)
def test_what_cannot_be_believed(weigh, name, text, warning):
    assert warning in weigh(name, text).warning


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *TEMPLATES.items(),
        ("exposures", BOOK.format("coupon", "lgd", 1, 0, "2029-12-31", 0.45)),
        ("portfolio", "id,exposure,pd,lgd\na,1,1e-6,1\n"),
        ("curves", "date,tenor,rate\n2020-12-31,1,0.0005\n"),
        ("curves", "observation_date,DGS1MO\n2021-05-04,0.01\n"),
        ("prices_SYN", "Date,Close,Dividends,Stock Splits\n2024-03-13,95,0,0\n"),
    ],
    ids=lambda value: value[:16],
)
def test_what_can(weigh, name, text):
    assert weigh(name, text).warning == ""


def test_the_users_word_settles_a_unit(weigh):
    text = BOOK.format("coupon", "lgd", 1, 0.05, "2029-12-31", 0.005)
    assert not weigh("exposures", text, units={"lgd": "fraction"}).warning


def test_simulate_shows_the_warning():
    done = cli("simulate", write("book.csv", "id,exposure,pd,LGD (%)\na,1,0.02,0.45\n"), "--loading", 2, code=2)
    assert "Warning: book.csv: every lgd is under" in done.err
