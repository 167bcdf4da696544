"""Each real file imports with the command that the docs show, to the values that it holds."""

import json
import re
import shlex
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from support import ROOT, cli

import xtreme


@pytest.fixture
def imported(data):
    """Run the docs' command for a file, and give the stored rows."""
    section = (ROOT / "docs/files.md").read_text().split("## Files as they are downloaded")[1].split("\n## ")[0]
    commands = []
    for examples, options in re.findall(r"(?m)^\|[^|]*\| (`.*?) \|(.*?)\|", section):
        for files in re.findall("`(.*?)`", examples):
            paths = " ".join(f"downloads/{name}" for name in files.split())
            commands.append(f"import {paths} {options.replace('`', '')}")

    def run(name, kind):
        command = next(command for command in commands if name in command)
        cli(*shlex.split(command.replace("downloads/", f"{data}/files/")))
        return xtreme.query(f"select * from v_input_{kind}")

    assert all(any(path.name in command for command in commands) for path in (data / "files").iterdir())
    return run


@pytest.mark.parametrize(
    ("name", "indicator"), [("DRALACBS", "delinquency"), ("DRALACBN", "delinquency"), ("CORALACBN", "charge_off")]
)
def test_fred_quarters(imported, data, name, indicator):
    rows = imported(name, "indicators")
    file = pd.read_csv(data / f"files/{name}.csv")
    assert set(rows["indicator"]) == {indicator}
    assert list(rows["date"][:2]) == ["1985-03-31", "1985-06-30"]
    assert list(rows["value"]) == pytest.approx(list(file[name] / 100))


def test_fred_par_yields(imported, data):
    curve = imported("DGS1.txt", "curves").query("date == '2008-12-31'")
    par = []
    for years in (1, 5, 10):
        text = (data / f"files/DGS{years}.txt").read_text()
        par.append(float(re.search(r"2008-12-31 +(\S+)", text)[1]) / 100)
    discounts = []
    for coupon in np.interp(np.arange(1, 21) / 2, [1, 5, 10], par) / 2:
        discounts.append((1 - coupon * sum(discounts)) / (1 + coupon))
    assert list((1 + curve["rate"]) ** -curve["tenor"]) == pytest.approx([discounts[1], discounts[9], discounts[19]])


def test_the_feds_zero_curve(imported):
    rows = imported("FED_SVENY", "curves")
    assert len(rows) == 5060 * 30
    assert rows.query("date == '2000-01-03' and tenor == 2")["rate"].item() == pytest.approx(np.expm1(0.063057))


@pytest.mark.parametrize("name", ["sp_corporate_1y.csv", "moodys_corporate_1y.csv"])
def test_agency_exhibits(imported, data, name):
    rows = imported(name, "matrices")
    file = pd.read_csv(data / "files" / name, index_col=0)
    cells = file.iloc[:, 1:].div(file.iloc[:, 1:].sum(axis=1), axis=0)
    stored = rows.pivot(index="from_rating", columns="to_rating", values="probability")
    assert stored.loc[cells.index, cells.columns].to_numpy() == pytest.approx(cells.to_numpy())
    counts = cells.mul(file["n_outstanding"], axis=0).filter(regex=r"^B[-+123]?$", axis=0).sum()
    found = xtreme.query("select probability from v_transition_matrices where from_rating = 'B' and to_rating = 'D'")
    assert found.iat[0, 0] == pytest.approx(counts["Default"] / counts.iloc[:-2].sum())


def test_yearly_matrices_with_real_errors(imported, data):
    refusal = cli("import", data / "files/moodys_yearly_1998-2016.csv", code=2).err
    assert "2012 row Ba sums to 1.0152" in refusal and "2006 row Caa.C sums to 0.9354" in refusal
    rows = imported("moodys_yearly", "matrices")
    assert rows["year"].nunique() == 19
    cell = rows.query("year == 1998 and from_rating == 'B' and to_rating == 'Default'")
    assert cell["count"].item() == pytest.approx(41.228)


def test_counts(imported):
    cell = imported("sp_2000_counts", "matrices").query("from_rating == 'B' and to_rating == 'D'").iloc[0]
    assert (cell["year"], cell["count"], cell["probability"]) == (2000, 53, pytest.approx(53 / 955))


def test_default_rates_with_decimal_commas(imported):
    rows = imported("SFEMoodydefault", "default_rates")
    assert len(rows) == 95 * 6
    assert rows.query("year == 1920 and rating == 'B'")["default_rate"].item() == 0.04382


def test_corporate_ratings(imported, data):
    assert "'CC+' is not a known rating" in cli("import", data / "files/corporate_ratings_2010-2016.csv", code=2).err
    rows = imported("corporate_ratings", "ratings")
    assert list(rows.query("obligor_id == 'AWR' and date == '2010-07-30'")["rating"]) == ["A-"]
    assert len(rows) + len(xtreme.query("select * from v_rejected_rows")) == 7805


def test_the_sovereign_history_against_a_plain_count(imported, data):
    imported("sovereign", "ratings")
    file = pd.read_excel(data / "files/sovereign_Rating_Data.xlsx", sheet_name=1, engine="calamine")
    file = file.query("Currency == 'Foreign' and Agency == 'Fitch'").dropna(subset="Rating").sort_values("Date")
    letters = file["Rating"].str.rstrip("+-").replace({"RD": "D", "DDD": "D", "CC": "CCC", "C": "CCC"})
    counts = Counter()
    for _, actions in letters.groupby(file["Country"]):
        years = file["Date"][actions.index].dt.year
        for year in range(1996, 2013):
            before = list(actions[years < year])
            during = list(actions[years == year])
            if before and before[-1] != "D":
                end_grade = "D" if "D" in during else (before + during)[-1]
                counts[before[-1], end_grade] += 1
    estimate = cli("matrix", "estimate", "--agency", "Fitch", "--from", 1996, "--to", 2012, "--format", "csv").rows
    found = estimate.query("count > 0").set_index(["from_rating", "to_rating"])["count"]
    assert found.to_dict() == counts
    cli("backtest", "--from", 2000, "--to", 2012)
    assert xtreme.query("select sum(defaults) from v_pd_backtest where basis = 'ttc' and grade = 'all'").iat[0, 0] >= 3


@pytest.mark.parametrize(
    ("name", "count", "row"),
    [
        ("yahoo", 4442, ["AAPL", "2000-01-03", 3.997768, 3.5966160000000005]),
        ("stooq", 10_531, ["AAPL", "1984-09-07", 0.0991725]),
        ("yfinance", 2014 * 3, ["AAPL", "2015-01-02", 27.332500457763672, 24.347171783447266]),
    ],
)
def test_prices(imported, name, count, row):
    rows = imported(name, "prices")
    assert (len(rows), list(rows.iloc[0])[: len(row)]) == (count, row)


@pytest.mark.parametrize("ticker", ["TSLA", "SNOW"])
def test_company_facts(imported, data, ticker):
    rows = imported(ticker, "balance_sheets").query("obligor_id == @ticker").sort_values("filed_on")
    facts = json.loads((data / f"files/sec_companyfacts_{ticker}.json").read_text())["facts"]
    for fact in facts["us-gaap"]["Liabilities"]["units"]["USD"][6:]:
        known = rows[(rows["period_end"] == fact["end"]) & (rows["filed_on"] <= fact["filed"])]
        assert known["total_liabilities"].iloc[-1] == fact["val"]
    cover_pages = facts["dei"]["EntityCommonStockSharesOutstanding"]["units"]["shares"]
    assert rows["shares_outstanding"].iloc[-1] == cover_pages[-1]["val"]
