"""Which currency and which multiple the amounts are in, where the file says so in more places than one."""

import pytest

from xtreme.errors import InputError


def book(headings, *rows, title="", footnote=""):
    lines = [f"2024-12-31,L{number},OB1,0.05,2029-12-31,{row}" for number, row in enumerate(rows)]
    return "\n".join([title, f"date,exposure_id,obligor_id,coupon,maturity,{headings}", *lines, footnote])


@pytest.mark.parametrize(
    "text",
    [
        "Date,SYN1.L,SYN2.L\nCURRENCY,GBp,GBP\n2024-01-02,68,4.7\n",
        "Date,SYN1.L (GBp),SYN2.L [GBX]\n2024-01-02,68,470\n",
        "Date,SYN1.L (GBp),SYN2.L (GBP)\nCURRENCY,GBp,GBP\n2024-01-02,68,4.7\n",
    ],
)
def test_each_ticker_has_its_currency(weigh, text):
    found = weigh("prices.csv", text)
    assert (found.column("obligor_id"), found.column("close"), found.warning) == (["SYN1.L", "SYN2.L"], [0.68, 4.7], "")


def test_tickers_in_several_currencies(weigh):
    text = "Date,SYN1,SYN2\nCURRENCY,GBP,JPY\n2024-01-02,1,2600\n"
    with pytest.raises(InputError, match=r"mixes currencies \(GBP, JPY\)"):
        weigh("prices.csv", text)
    assert "Nothing is converted" in weigh("prices.csv", text, values={"currency": "GBP"}).warning
    assert (
        "row above the header mixes"
        in weigh("prices.csv", "Currency,GBP,JPY\nDate,SYN1,SYN2\n2024-01-02,1,2\n").warning
    )
    assert weigh("prices.csv", "Date,SYN (A),SYN USD\n2024-01-02,1,2\n").column("obligor_id") == ["SYN (A)", "SYN USD"]


@pytest.mark.parametrize(
    ("headings", "cells", "title", "warning"),
    [
        ("amount,Original Currency", ["EUR", "SEK"], "All amounts in EUR", ""),
        ("amount,Facility Currency", ["EUR", "SEK"], "Figures are converted to EUR", ""),
        ("Amount (EUR),Currency", ["USD", "EUR"], "", ""),
        ("amount,Branch", ["MAD", "PEN", "LON"], "", ""),
        ("amount,Country Currency", ["EUR", "SEK"], "", ""),
        ("amount,Branch", ["MAD", "PEN"], "", "taken to be in one currency"),
        ("amount,Home Currency", ["EUR", "SEK"], "", "--value currency=CODE"),
        ("amount,Reporting Currency,Facility Currency", ["EUR,EUR", "EUR,SEK"], "", "that of column Reporting"),
        ("Amount (EUR),Currency", ["USD", "USD"], "", "but column Currency says USD"),
    ],
)
def test_a_book_in_one_currency_loads(weigh, headings, cells, title, warning):
    found = weigh("exposures.csv", book(headings, *(f"100,{cell}" for cell in cells), title=title))
    assert set(found.column("amount")) == {100}
    assert warning in found.warning and bool(warning) == bool(found.warning)


@pytest.mark.parametrize("headings", ["Balance,Balance CCY,Base Currency", "amount,Currency,Reporting Currency"])
def test_the_amounts_own_column_outweighs_any_other(weigh, headings):
    assert weigh("exposures.csv", book(headings, "1,JPY,EUR", "2,EUR,EUR")).column("currency") == ["JPY", "EUR"]


def test_an_amount_in_two_currencies(weigh):
    text = book("Amount (USD),Amount (EUR)", "10,9")
    with pytest.raises(InputError, match="two currencies.*--map"):
        weigh("exposures.csv", text)
    assert weigh("exposures.csv", text, columns={"amount": "Amount (EUR)"}).column("amount") == [9]


@pytest.mark.parametrize(
    ("around", "option", "amount"),
    [
        ({"title": "Corporate loan book (EUR '000)"}, "EUR thousands", 15e3),
        ({"title": "Loan book 2024 TEUR"}, "EUR thousands", 15e3),
        ({"title": "Loans ($000s)"}, "$ thousands", 15e3),
        ({"title": ",,,,,EUR m"}, "EUR millions", 15e6),
        ({"title": "Angaben in Mio. EUR"}, "EUR millions", 15e6),
        ({"footnote": "Note: amounts in thousands"}, "thousands", 15e3),
    ],
)
def test_a_multiple_outside_the_heading(weigh, around, option, amount):
    text = book("amount", "15", **around)
    found = weigh("exposures.csv", text)
    assert found.column("amount") == [15]
    assert f"currency={option}" in found.warning
    for stated, expected in ((option, amount), ("EUR", 15)):
        settled = weigh("exposures.csv", text, values={"currency": stated})
        assert (settled.column("amount"), settled.warning) == ([expected], "")


@pytest.mark.parametrize(
    "title",
    ["Loans over EUR 5m", "Above 5 million EUR", "Total EUR 1 500 000", "USD T-bills, 3M", "Tron plc", "Book (EUR)"],
)
def test_a_title_that_gives_no_multiple(weigh, title):
    assert not weigh("exposures.csv", book("amount", "15", title=title)).warning


def test_pence_and_percent_above_the_header(weigh):
    prices = "{}\nticker,date,close\nT,2024-01-02,512\n"
    found = weigh("prices.csv", prices.format("Closing prices in pence"))
    assert found.column("close") == [512] and "--value currency=GBp" in found.warning
    found = weigh("prices.csv", prices.format("Volume in thousands"), values={"currency": "USD thousands"})
    assert (found.column("close"), found.warning) == ([512], "")
    assert "--unit pd=percent" in weigh("portfolio.csv", ",,%,\nid,exposure,pd,lgd\na,1,0.03,0.4\n").warning


def test_a_row_of_units_keeps_the_headings_multiple(weigh):
    text = "id,exposure (EUR m),pd,lgd\n,EUR,%,\na,2,1,0.4\n"
    assert weigh("portfolio.csv", text).column("exposure") == [2e6]
