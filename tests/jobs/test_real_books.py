"""Real lenders' books as they are downloaded, against their control figures."""

from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import QUICK, QUICKLY, cli, unavailable

import xtreme

IBRD = {  # the rows with an obligation, their total, and all that is undisbursed
    "2019-10-31": (1944, 195_968_658_692.39, 69_098_901_845.97),
    "2020-11-30": (2016, 212_979_082_674.73, 68_552_026_735.70),
    "2025-05-31": (2210, 277_699_381_582.39, 93_089_940_674.88),
}
IBRD_OPTIONS = [
    *("--kind", "tape", "--map", "obligor_id=Country Code", "--map", "name=Country", "--map", "guarantor_id="),
    *("--map", "amount=Borrower's Obligation", "--unit", "coupon=percent", "--missing", "coupon=0"),
    *("--value", "currency=USD", "--value", "repayment=linear", "--value", "frequency=2"),
]
# By Lütkebohmert, Sester and Shen's simulation: 99.9% VaR less the Vasicek limit, in percent of exposure.
GRANULARITY = {"CAF": 7.29, "ADB": 4.49, "AFDB": 5.34, "IDB": 5.97, "CDB": 8.96, "CABEI": 11.82, "EADB": 25.19}
GRANULARITY |= {"IBRD": 2.81, "TDB": 6.22, "BOAD": 9.94, "EBRD": 5.61}
EXACT_TDB = 6.056  # by convolution and quadrature, on steps of 0.002%. The authors' figure lies 0.16 from it.


def test_the_ibrds_statements_import_with_one_mapping_and_the_last_one_runs(data):
    books = data / "books"
    for number, (day, (count, drawn, undrawn)) in enumerate(IBRD.items()):
        options = ["--mapping", "ibrd"] if number else [*IBRD_OPTIONS, "--save-mapping", "ibrd"]
        shown = cli("import", books / f"ibrd_{day}.csv.gz", *options).out
        book = xtreme.query("select * from v_input_exposures where date = :day", day=day)
        owed = book["amount"][book["amount"] > 0]
        assert (len(owed), owed.sum(), book["undrawn"].sum()) == pytest.approx((count, drawn, undrawn), abs=0.005)
        assert f"{undrawn:,.2f}" in shown and "NA" in set(book["obligor_id"])

    cli("import", books / "ibrd_ratings.csv", books / "sovereign_matrix.csv")
    cli("run", "--as-of", "2025-05-31", *QUICKLY)
    book = xtreme.query("select * from v_book")
    assert book["drawn"].sum() == pytest.approx(drawn, abs=0.005)
    defaulted = book[book["status"] == "defaulted"].groupby("obligor_id")["drawn"].sum()
    assert set(defaulted.index[defaulted > 100]) == {"ZW", "BY", "LB"}
    negative = xtreme.query("select drawn, undrawn from v_reconciliation where line = 'negative'")
    assert negative.to_numpy() == pytest.approx(np.array([[-1.79, -0.18]]))


def test_our_schedules_foretell_the_ibrds_run_off(data):
    first, *later = (pd.read_csv(data / f"books/ibrd_{day}.csv.gz", index_col="Loan Number") for day in IBRD)
    is_running = pd.to_datetime(first["Last Repayment Date"]) > "2019-10-31"
    cohort = first[is_running & (first["Due to IBRD"] > 0) & (first["Undisbursed Amount"] == 0)]
    assert len(cohort) == 1222
    terms = {"Due to IBRD": "amount", "First Repayment Date": "first_repayment", "Last Repayment Date": "maturity"}
    loans = cohort.rename(columns=terms).assign(coupon=0.0, frequency=2, repayment="linear")
    payments = xtreme.cash_flows(loans, as_of=date(2019, 10, 31))
    for day, book, tolerance in zip(list(IBRD)[1:], later, (0.01, 0.05), strict=True):
        really = book.filter(like="Due to IBRD").reindex(cohort.index).sum().item()
        assert payments.loc[payments["date"] > day, "principal"].sum() == pytest.approx(really, rel=tolerance)


def test_a_bond_funds_holdings_are_one_book(data):
    options = ["--value", "date=2025-12-31", "--where", "Asset Class=Fixed Income"]
    cli("import", data / "books/LQD_holdings.csv", *options)
    book = xtreme.query("select * from v_input_exposures")
    assert (len(book), book["obligor_id"].nunique(), book["amount"].sum()) == (3002, 562, 32_631_573_000)
    assert book["date"].nunique() == 1 and 0.04 < book["coupon"].median() < 0.06


def test_the_ecbs_exchange_rates_import_as_downloaded(data):
    assert "Warning" not in cli("import", data / "books/eurofxref-hist.csv.gz").err
    rates = xtreme.query("select * from v_input_fx_rates where date = '2025-12-31'").set_index("currency")
    assert set(rates["base"]) == {"EUR"} and list(rates.loc[["USD", "GBP"], "rate"]) == [1.175, 0.8726]


def test_the_development_banks_granularity_adjustments(data):
    for bank, rows in pd.read_csv(data / "books/development_banks.csv").groupby("bank"):
        loans = rows.assign(exposure_id=rows["country"], date="2022-12-31", lgd=0.45, maturity="2032-12-31", coupon=0.0)
        xtreme.import_data(loans, db=f"{bank}.db")
        xtreme.run("2022-12-31", db=f"{bank}.db", **QUICK | {"scenarios": 50_000, "confidence": 0.999})
        var = xtreme.query("select approach, var from v_model_risk", db=f"{bank}.db").set_index("approach")["var"]
        adjustment = 100 * (var["normal"] - var["vasicek_limit"]) / rows["exposure"].sum()
        assert adjustment == pytest.approx(EXACT_TDB if bank == "TDB" else GRANULARITY[bank], abs=0.15), bank


def test_a_banks_export_takes_three_commands(data):
    tape = data.parent / "cases/runs/loan-tape/loan_tape.xlsx"
    if not tape.exists():
        unavailable("the invented loan tape is not beside the test data")
    imported = cli("import", tape)
    assert "Warning" not in imported.err
    ran = cli("run", "--as-of", "2025-12-31", *QUICKLY)
    page = Path(cli("report").out.splitlines()[0]).read_text(encoding="utf-8")
    for shown in (imported.out, ran.out, page):
        for total in ("109,911,833.49", "40,765,122.56", "10,203,936.61", "123,602,587.17", "2,067,617,384"):
            assert total in shown
    counts = xtreme.query("select count(*), count(distinct obligor_id) o, count(distinct group_id) g from v_book")
    assert counts.to_numpy().tolist() == [[60, 36, 6]]
