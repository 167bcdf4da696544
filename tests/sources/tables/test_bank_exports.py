"""Books as banks export them: units under the header, totals, their own words, and currencies."""

import pytest

from xtreme.errors import InputError

HEADER = "date,exposure_id,obligor_id,amount,coupon,maturity"
LOANS = "2024-12-31,L1,OB1,1000,0.05,2029-12-31\n2024-12-31,L2,OB2,2000,0.05,2029-12-31\n"


def with_column(heading, *cells, header=HEADER):
    rows = [f"2024-12-31,L{number},OB1,100,0.05,2029-12-31,{cell}\n" for number, cell in enumerate(cells)]
    return f"{header},{heading}\n{''.join(rows)}"


@pytest.mark.parametrize(
    ("units", "amount", "coupon"),
    [
        (",,,USD,%,", 2, 0.05),
        ("dd/mm/yyyy,text,text,EUR m,% p.a.,dd/mm/yyyy", 2e6, 0.05),
        (",,,(£'000),[bp],", 2000, 0.0005),
        (",,,TEUR,in %,", 2000, 0.05),
        ("-,-,-,\uff2a\uff30\uff39,\uff05,-", 2, 0.05),
    ],
)
def test_a_row_of_units(weigh, units, amount, coupon):
    found = weigh("exposures.csv", f"{HEADER}\n{units}\n2024-12-31,L1,OB1,2,5,2029-12-31\n")
    assert (found.column("amount"), found.column("coupon")) == ([amount], [coupon])


@pytest.mark.parametrize(
    "total",
    [
        ",Total (2 loans),,3000,,",
        ",,,3000,,",
        "2024-12-31,,,3000,0.05,",
        "Gesamtsumme,,,3000,,",
        ",Yhteensä,,3000,,",
        ",Portfolio total,2,3000,0.05,",
        ",Subtotal,,3000,,\nGrand Total,,,3000,,\nSource: the ledger",
    ],
)
def test_totals(weigh, total):
    found = weigh("exposures.csv", f"{HEADER}\n{LOANS}{total}\n")
    assert (found.column("amount"), found.warning) == ([1000, 2000], "")


def test_subtotals_between_the_loans(weigh):
    text = f"{HEADER}\n{LOANS},,,3000,,\n{LOANS.replace('L', 'M')},Total retail,,3000,,\n,,,6000,,\n"
    found = weigh("exposures.csv", text)
    assert (sum(found.column("amount")), found.warning) == (6000, "")


def test_a_total_is_a_control(weigh):
    found = weigh("exposures.csv", f"{HEADER}\n{LOANS}Total,,,3500,,\n")
    assert "total of 3,500.00, but the rows add up to 3,000.00" in found.warning
    with pytest.raises(InputError, match="row 4"):
        weigh("exposures.csv", f"{HEADER}\n{LOANS},,,3500,,\n")


def test_a_firm_called_total_is_kept(weigh):
    assert len(weigh("exposures.csv", f"{HEADER}\n{LOANS}2024-12-31,L3,Total SA,3000,0.05,2029-12-31\n").rows) == 3
    assert len(weigh("exposures.csv", f"{HEADER}\n{LOANS}2024-12-31,L3,Total SA,3000,0.05,\n").rows) == 3
    portfolio = "obligor_id,exposure,pd,lgd\na,1,0.01,0.4\nb,2,0.01,0.4\n{},3,0.01,0.4\n"
    assert [len(weigh("portfolio.csv", portfolio.format(name)).rows) for name in ("Total SA", "Total")] == [3, 2]


def test_seniorities(weigh):
    words = {
        "senior unsecured": ["Sr Unsecured", "Snr. Unsec.", "SNRFOR", "Senior Unsecured Notes"],
        "senior secured": ["1st lien", "First Lien Term Loan", "Sr Sec", "Secured"],
        "senior subordinated": ["Sr Sub"],
        "subordinated": ["Sub", "Subordinated Debt", "Tier 2"],
        "junior subordinated": ["Jr. Sub"],
    }
    for name, spellings in words.items():
        assert set(weigh("exposures.csv", with_column("seniority", *spellings)).column("seniority")) == {name}
    with pytest.raises(InputError, match="'2nd lien' is not one of"):
        weigh("exposures.csv", with_column("seniority", "2nd lien"))


@pytest.mark.parametrize(
    "maturity",
    [
        "9999-12-31",
        "31/12/9999",
        "29991231",
        "Overdraft",
        "On demand",
        "Perpetual",
        "",
        "0001-01-01",
        "00000000",
        "00:00:00",
    ],
)
def test_open_ended_maturities(weigh, maturity):
    text = f"{HEADER}\n{LOANS}2024-12-31,L3,OB3,1,0.05,{maturity}\n"
    found = weigh("exposures.csv", text)
    assert found.column("maturity")[2] is None and ("--value maturity=DATE" in found.warning) == bool(maturity)
    found = weigh("exposures.csv", text, values={"maturity": "2025-12-31"})
    assert found.column("maturity") == ["2029-12-31", "2029-12-31", "2025-12-31"]


@pytest.mark.parametrize("maturity", ["1900-01-01", "30.12.1899", "19000101", "1970-01-01"])
def test_a_maturity_that_stands_for_none(weigh, maturity):
    text = f"{HEADER}\n{LOANS}2024-12-31,L3,OB3,1,0.05,{maturity}\n"
    assert "stands for no date, in 1 row, first in row 4" in weigh("exposures.csv", text).warning
    found = weigh("exposures.csv", text, values={"maturity": "2025-12-31"})
    assert (found.column("maturity")[2], found.warning) == ("2025-12-31", "")


@pytest.mark.parametrize("error", ["#N/D", "#N/B", "#¡REF!", "#NOM?", "#¡DIV/0!", "#WAARDE!", "Err:502"])
def test_errors_in_other_languages_are_no_ids(weigh, error):
    with pytest.raises(InputError, match="row 2, column obligor_id.*is an error value"):
        weigh("exposures.csv", f"{HEADER}\n{LOANS.replace('OB1', error)}")


def test_ids_that_a_spreadsheet_rounded(weigh):
    assert "such as 1.23457E+11" in weigh("exposures.csv", f"{HEADER}\n{LOANS.replace('OB1', '1.23457E+11')}").warning
    assert not weigh("exposures.csv", f"{HEADER}\n{LOANS.replace('OB1', '1E5').replace('OB2', '#A1')}").warning


@pytest.mark.parametrize(
    ("heading", "cells", "codes"),
    [
        ("Facility Currency", ["EUR", "USD"], ["EUR", "USD"]),
        ("Währung", ["EUR", "CHF"], ["EUR", "CHF"]),
        ("WAERS", ["EUR", "JPY"], ["EUR", "JPY"]),
        ("Denomination", ["€", "$"], ["EUR", "USD"]),
        ("Loan currency", ["Euro", "US Dollar"], ["EUR", "USD"]),
        ("", ["sek", "nok"], ["SEK", "NOK"]),
    ],
)
def test_each_rows_currency_under_any_heading(weigh, heading, cells, codes):
    text = with_column(heading, *cells)
    assert weigh("exposures.csv", text).column("currency") == codes
    converted = weigh("exposures.csv", text, values={"currency": "EUR"})
    assert "Nothing is converted" in converted.warning and converted.column("currency") == ["EUR", "EUR"]


def test_currencies_that_are_empty_or_in_a_banks_own_codes(weigh):
    text = with_column("Deal Ccy", "978", "", "840")
    with pytest.raises(InputError, match="row 2, column Deal Ccy: '978' is not the code"):
        weigh("exposures.csv", text)
    words = {"currency": {"978": "EUR", "840": "USD"}}
    assert "empty in some rows" in weigh("exposures.csv", text, words=words).warning
    filled = weigh("exposures.csv", text, words=words, values={"currency": "GBP"})
    assert filled.column("currency") == ["EUR", "GBP", "USD"]


def test_mixed_currencies_in_a_portfolio(weigh):
    with pytest.raises(InputError, match="column Deal CCY mixes"):
        weigh("portfolio.csv", "obligor_id,exposure,pd,lgd,Deal CCY\na,1,0.01,0.4,EUR\nb,2,0.01,0.4,JPY\n")


@pytest.mark.parametrize(
    ("amount", "heading", "cells"),
    [
        ("amount (£)", "currency", ["GBP", "GBP"]),
        ("amount ($)", "currency", ["CAD", "cad"]),
        ("amount", "ccy", ["EUR", "€"]),
        ("amount (EUR)", "Original Currency", ["USD", "JPY"]),
        ("amount", "Collateral Currency", ["USD", "JPY"]),
        ("amount", "Multicurrency", ["Y", "N"]),
        ("amount", "Country", ["USA", "DEU"]),
        ("amount", "Ticker2", ["PEN", "IBM", "GE"]),
    ],
)
def test_one_currency_is_not_refused(weigh, amount, heading, cells):
    found = weigh("exposures.csv", with_column(heading, *cells, header=HEADER.replace("amount", amount)))
    assert (set(found.column("amount")), found.warning) == ({100}, "")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id,date,close,currency\na,2024-03-04,512.5,GBp\nb,2024-03-04,5.125,GBP\n", {}),
        ("id,date,close,Quote Unit\na,2024-03-04,512.5,GBX\n", {}),
        ("id,date,Close (p)\na,2024-03-04,512.5\n", {}),
        ("id,date,Price (ZAc)\na,2024-03-04,512.5\n", {}),
        ("date,SYN1,SYN2\n2024-03-04,512.5,512.5\n", {"values": {"currency": "GBp"}}),
    ],
)
def test_pence_become_pounds(weigh, text, options):
    assert set(weigh("prices.csv", text, **options).column("close")) == {5.125}


def test_only_prices_are_in_pence(weigh):
    sheet = "id,date,shares,assets,currency\na,2024-06-30,5,100,GBp\n"
    assert "share price alone" in weigh("balance_sheets.csv", sheet).warning
    for options in ({}, {"values": {"currency": "GBp"}}):
        assert weigh("balance_sheets.csv", sheet, **options).column("total_assets") == [100]


def test_a_rule_under_the_header_and_full_width_digits(weigh):
    text = f"{HEADER}\n----,---,---,---,---,----\n2024-12-31,L1,OB1,\uff12\uff10,\uff15\uff05,2029-12-31\n"
    found = weigh("exposures.csv", text)
    assert (found.column("amount"), found.column("coupon")) == ([20], [0.05])
