"""A doubtful table is refused with the option that settles it, and a fault is named."""

import pandas as pd
import pytest

from xtreme.errors import InputError

BOOK = "date,exposure_id,obligor_id,amount,coupon,maturity\n2020-12-31,1,a,{},{},2025-01-01\n"


@pytest.mark.parametrize(
    ("name", "text", "message", "options", "column", "value"),
    [
        (
            "prices.csv",
            "obligor_id,date,close\na,03/04/2010,1\n",
            "--date-format",
            {"date_format": "%d/%m/%Y"},
            "date",
            pd.Timestamp("2010-04-03"),
        ),
        ("exposures.csv", BOOK.format(1, 6), "--unit coupon=percent", {"units": {"coupon": "percent"}}, "coupon", 0.06),
        (
            "spreads.csv",
            "date,rating,spread\n2020-01-01,A,1.5\n",
            "--unit",
            {"units": {"": "percent"}},
            "spread",
            0.015,
        ),
        (
            "spreads.csv",
            "date,rating,spread\n2020-01-01,A,0.9\n",
            "may be a percentage",
            {"units": {"": "percent"}},
            "spread",
            0.009,
        ),
        ("prices.csv", "obligor_id;date;close\na;2010-01-01;1.234\n", "--decimal", {"decimal": ","}, "close", 1234),
        (
            "matrices.csv",
            "from,A,D\nA,0.9,0.05\n",
            "TTC row A sums to 0.95",
            {"rescale": True},
            "probability",
            0.9 / 0.95,
        ),
        (
            "ratings.csv",
            "who,date,rating\na,2010-01-01,A\n",
            "--map obligor_id=",
            {"columns": {"obligor_id": "who"}},
            "obligor_id",
            "a",
        ),
        (
            "prices.csv",
            "id,date,close,ccy\na,2010-01-01,1,USD\nb,2010-01-01,2,EUR\n",
            "mixes currencies",
            {"where": {"ccy": "eur"}},
            "close",
            2,
        ),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(read, name, text, message, options, column, value):
    with pytest.raises(InputError, match=message):
        read(name, text)
    found = read(name, text, **options)[column][0]
    assert found == (pytest.approx(value) if isinstance(value, float) else value)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("exposures.csv", BOOK.format("abc", 0.05), "row 2, column amount: 'abc' is not a number"),
        ("exposures.csv", BOOK.format("inf", 0.05), "'inf' is not a finite number"),
        ("exposures.csv", BOOK.format("", 0.05), "column amount: '' is no value"),
        ("exposures.csv", BOOK.format("1,000", 0.05), "row 2: does not have the header's 6 cells"),
        ("exposures.csv", BOOK.format("$1", 0.05) + "2020-12-31,2,a,€1,0.05,2025-01-01", "mixes currencies"),
        ("exposures.csv", BOOK.format(1, 0.05) + "2020-12-31,1,a,1,0.05,2025-01-01", "row 3.*duplicate of row 2"),
        (
            "ratings.csv",
            "obligor_id,date,rating\n\n\na,2010-02-30,A\n",
            "row 4, column date: '2010-02-30' is not a date",
        ),
        ("ratings.csv", "obligor_id,date,rating\na,2010-02-03,ZZ\n", "'ZZ' is not a known rating"),
        ("prices.csv", "obligor_id,date,close,adj_close\na,2010-01-01,12.5,12.5\na,2010-01-02,1", "row 3.*cut short"),
        (
            "prices.csv",
            "obligor_id,date,close\na,2010-01-01,1\na,2010-01-01,2\n",
            "duplicate of row 2, with other values",
        ),
        ("matrices.csv", "from,A,B\nA,0.9,0.1\n", "no column for default"),
        ("prices.csv", "", "empty"),
        ("prices.csv", "obligor_id,date,close\n", "no rows"),
        ("notes.csv", "x,y\n1,2\n", "--kind"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_faults_are_named(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)
