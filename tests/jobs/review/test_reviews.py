"""Studies, backtests and the matrix commands."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import QUICK, QUICKLY, cli, load, small_book

import xtreme

DB, SPAN = "xtreme.db", ["--from", 2003, "--to", 2008, *QUICKLY]


def test_a_study_reuses_runs_until_what_they_saw_changes():
    book = small_book(2003, 2009)
    load(DB, book)
    assert "6 runs computed and 0 reused" in cli("study", *SPAN).err
    load(
        DB,
        {
            "curves": book["curves"].query("date.dt.year == 2007").assign(rate=0.07),
            "indicators": book["indicators"].tail(1).assign(value=0.1),
        },
    )
    assert "2 runs computed and 4 reused" in cli("study", *SPAN).err
    assert "1 runs computed" in cli("study", "--from", 2003, "--to", 2003, *QUICKLY, "--set", "seed=1").err
    assert set(xtreme.query("select reason from v_correlations")["reason"]) == {"fewer than 5 pairs"}

    xtreme.run("2009-12-31", **QUICK)
    lead = "model = 'xtreme_t' and basis = 'pit' and method = 'copula'"
    found = xtreme.query(
        f"select lag, r, n from v_correlations where {lead} and measure = 'cvar' and indicator = "
        "'cds_spread' order by lag"
    )
    shares = xtreme.query(
        f"select cvar / exposure from v_portfolio_risk where {lead} and confidence = 0.95 order by as_of"
    ).iloc[:, 0]
    weights = xtreme.query("select as_of, grade, sum(exposure) as w from v_exposures group by 1, 2").pivot(
        index="as_of", columns="grade", values="w"
    )
    cds = (
        book["indicators"]
        .dropna()
        .assign(year=lambda rows: rows["date"].dt.year)
        .pivot_table("value", "year", "rating")
        .loc[2003:]
    )
    weighted = (cds[weights.columns] * weights.fillna(0).to_numpy()).sum(axis=1) / weights.sum(axis=1).to_numpy()
    assert list(found["n"]) == [7, 6]  # the refresh cannot see 2010
    assert found["r"][0] == pytest.approx(stats.pearsonr(shares, weighted)[0])
    buffers = xtreme.query(
        "select * from v_countercyclical_buffers where model = 'xtreme_s' and method = 'historical' order by as_of"
    )
    assert list(buffers["buffer_to_build"]) == pytest.approx(list(0.05 * (buffers["multiple"].cummax() - 1)))


def test_periods_steps_and_the_constant_sample():
    book = small_book()
    late = book["prices"]["obligor_id"].iloc[0]
    load(DB, book | {"prices": book["prices"].query("obligor_id != @late or date > '2007'")})
    periods = [
        "--period",
        "first=2006",
        "--period",
        "both=2007:2008",
        "--period",
        "all=2006:2008",
        "--set",
        "min_sector_firms=3",
    ]
    done = cli("study", "--from", 2006, "--to", 2008, "--every", "quarter", "--constant-sample", *periods, *QUICKLY)
    assert "Spearman tests" in done.out and "Correlations within both" in done.out
    assert late not in set(
        xtreme.query("select obligor_id from v_obligor_distance where label = 'official-constant'")["obligor_id"]
    )
    assert xtreme.query("select max(n) from v_period_correlations where period = 'both'").iat[0, 0] == 8
    measures = xtreme.query(
        "select * from v_study_measures where model = 'xtreme_s' and method = 'historical'"
    ).set_index("span")
    assert measures.loc["first", "dd"] == pytest.approx(measures.loc["2006", "dd"])
    assert measures.loc["2006", "plain"] < measures.loc["all", "plain"] < measures.loc["2008", "plain"]
    assert xtreme.query("select min(obligors) from v_study_sectors").iat[0, 0] >= 3
    assert "2 dates have neither ratings" in cli("study", "--from", 2003, "--to", 2006, *QUICKLY).err
    assert "must lie within" in cli("study", *SPAN, "--period", "x=1990:1991", code=2).err


def test_a_backtest_uses_only_what_was_known():
    """Of 100 B obligors, four default in 2001: one is restored, one withdrawn, and one defaults on the last day."""
    actions = [(n, "2000-06-30", "B" if n < 100 else "A") for n in range(120)]
    actions += [
        (0, "2001-03-01", "D"),
        (0, "2001-09-01", "B"),
        (1, "2001-03-01", "D"),
        (1, "2001-04-01", "NR"),
        (2, "2001-12-31", "D"),
    ]
    actions += [(3, "2001-01-01", "D"), (4, "2002-01-01", "D"), (5, "2001-05-01", "CCC"), (5, "2001-06-01", "NR")]
    cells = [
        ("pit", year, start, end, p)
        for year, pd_ in ((2000, 0.01), (2001, 0.5))
        for start, end, p in (("B", "B", 1 - pd_), ("B", "D", pd_), ("A", "A", 1))
    ]
    book = small_book()
    loans = pd.DataFrame(
        {
            "exposure_id": range(120),
            "obligor_id": range(120),
            "date": "2000-12-31",
            "amount": 100,
            "coupon": 0,
            "maturity": "2001-12-31",
            "lgd": 0.4,
        }
    )
    frames = {
        "ratings": pd.DataFrame(actions, columns=["obligor_id", "date", "rating"]),
        "matrices": pd.DataFrame(cells, columns=["basis", "year", "from_rating", "to_rating", "probability"]),
        "exposures": loans,
    }
    load(
        DB,
        frames
        | {kind: book[kind].head(6 + (kind == "spreads")).assign(date="2000-12-31") for kind in ("curves", "spreads")},
    )
    assert (
        f"{date.today().year}: PDs not scored, because it has not ended"
        in cli("backtest", "--from", 2001, "--to", date.today().year, *QUICKLY).err
    )
    rows = xtreme.query("select * from v_pd_backtest where year = 2001 and basis = 'pit'").set_index("grade")
    assert (
        list(rows.loc["B", ["obligors", "defaults", "pd", "light"]]) == [100, 4, 0.01, "amber"]
        and rows.loc["A", "light"] == "green"
    )
    assert list(rows.loc["B", ["jeffreys_p", "binomial_p"]]) == pytest.approx(
        [stats.beta.cdf(0.01, 4.5, 96.5), stats.binom.sf(3, 100, 0.01)]
    )
    assert xtreme.query("select max(year) from v_pd_backtest").iat[0, 0] == 2002
    losses = xtreme.query("select * from v_var_backtest where as_of = '2000-12-31'")
    assert (
        list(losses["realised_loss"].unique()) == pytest.approx([160])
        and (losses["breach"] == (losses["var"] < 159)).all()
    )
    assert xtreme.query("select auc from v_discrimination where year = 2001").iat[0, 0] == pytest.approx(
        (20 + 96 / 2) / 116
    )
    assert "too few periods" in xtreme.query("select note from v_backtest_tests where test = 'kupiec'").iat[0, 0]


def test_a_backtest_from_default_rates_with_counts(db):
    rates = pd.DataFrame({"year": [2001, 2002], "rating": "B", "default_rate": [0.11, 0.05], "obligors": 500})
    load(db, {"matrices": small_book()["matrices"], "default_rates": rates})
    done = cli("backtest", "--from", 2001, "--to", 2002, "--format", "csv", "--db", db)
    rows = done.rows.query("grade == 'B'")
    assert rows[["year", "basis", "defaults", "light"]].to_numpy().tolist() == [
        [2001, "ttc", 55, "red"],
        [2002, "pit", 25, "green"],
        [2002, "ttc", 25, "green"],
    ]
    assert list(rows["pd"]) == pytest.approx([0.052, 0.11, 0.052], abs=1e-5) and "may look ahead" in done.err


def test_matrix_commands():
    load(DB)

    def table(*arguments):
        return cli("matrix", *arguments, "--format", "csv").rows

    square = table("show").set_index("from_rating").to_numpy()
    assert table("show", "--horizon", 2).set_index("from_rating").to_numpy() == pytest.approx(square @ square)
    assert table("pd").query("grade == 'B' and years == 3")["cumulative_pd"].item() == pytest.approx(
        np.linalg.matrix_power(square, 3)[5, 7]
    )
    assert table("thresholds").set_index("from_rating").loc["BB", "D"] == pytest.approx(-2.3044, abs=1e-4)
    assert table("generator").set_index("from_rating").sum(axis=1).abs().max() < 1e-12
    assert table("cycle").set_index("year")["cycle_index"].idxmin() == 2001
    assert table("bounds")["pd_bound"].is_monotonic_increasing
    parts, whole = (
        table("estimate", "--yearly", "--by-sector", "--to", 2008),
        table("estimate", "--bootstrap", 50, "--to", 2008),
    )
    assert parts["count"].sum() == whole["count"].sum() and (whole["lower"] <= whole["upper"]).all()
    assert "probability" in cli("matrix", "estimate", "--estimator", "aalen_johansen").out
