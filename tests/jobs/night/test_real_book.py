"""The reference figures of the real US book."""

import pandas as pd
import pytest
from support import QUICK, QUICKLY, QUICKLY_WITH_FORECAST, cli, load

import xtreme

FROZEN = ["--book-as-of", "2015-12-31"]


@pytest.fixture(scope="module", params=["sqlite", "postgres"])
def book(request, new_database, data):
    db = new_database(request.param)
    cli("import", data / "us-book", "--db", db)
    cli("run", "--as-of", "2008-12-31", *FROZEN, "--db", db, *QUICKLY)
    return db


def distances(db, as_of):
    query = "select * from v_obligor_distance where as_of = :day and model = 'xtreme_s' and method = 'historical'"
    return xtreme.query(query, db=db, day=as_of).set_index("obligor_id")


def test_2008(book):
    firms = distances(book, "2008-12-31")
    assert len(firms) == 601
    for name, figures in {
        "XOM": [7.13225e10, 0.429079, 1.101486, 3.938739, 1.534318],
        "JNJ": [2.69275e10, 0.253232, 0.625021, 7.413782, 3.003756],
        "C": [1.443052e12, 0.082636, 0.199818, -1.597628, -0.660708],
    }.items():
        assert list(
            firms.loc[name, ["default_point", "asset_volatility", "conditional_volatility", "dd", "cdd"]]
        ) == pytest.approx(figures, rel=1e-5)
    assert firms.loc["C", "cdd_above_dd"] == 1
    chosen = (
        "as_of = '2008-12-31' and model = 'xtreme_t' and basis = 'pit' and method = 'historical' and confidence = 0.95"
    )
    risk = xtreme.query(
        (
            "select exposure, expected_loss, var / diversification, cvar / diversification from v_portfolio_risk "
            f"where {chosen}"
        ),
        db=book,
    )
    assert list(risk.iloc[0]) == pytest.approx([2_122_233_000, 11_511_442, 118_998_420, 191_623_530], rel=2e-6)
    derived = xtreme.query(
        "select * from v_transition_matrices where year = 2008 and from_rating = 'B' and to_rating = 'D'", db=book
    ).iloc[0]
    assert (derived["source"], derived["probability"]) == ("derived", pytest.approx(0.0546, abs=5e-5))
    factors = xtreme.query("select factor from v_sector_factors where as_of = '2008-12-31'", db=book)["factor"]
    assert (factors.min(), factors.max()) == pytest.approx((0.4, 2.3), abs=0.05)


@pytest.mark.parametrize(("as_of", "place", "firms"), [("2007-06-29", 5, 579), ("2008-09-12", 2, 599)])
def test_lehman_is_on_the_watchlist(book, as_of, place, firms):
    xtreme.run(as_of, db=book, **QUICK)
    assert len(distances(book, as_of)) == firms
    assert (
        xtreme.query(
            "select dd_rank from v_watchlist where as_of = :day and obligor_id = 'LEH'", db=book, day=as_of
        ).iat[0, 0]
        == place
    )


def test_a_lost_cushion_is_on_the_watchlist(book):
    xtreme.run("2015-12-31", db=book, label="cushion", **QUICK)
    host = xtreme.query("select * from v_watchlist where label = 'cushion' and obligor_id = 'HST'", db=book).iloc[0]
    assert [host["dd_year_before"], host["dd"], host["dd_fall"]] == pytest.approx([15.00, 5.30, 0.65], abs=0.006)


@pytest.mark.parametrize("book", ["sqlite"], indirect=True)  # test_sql.py holds the databases' studies to each other
def test_the_study(book, data):
    assert (
        "12 runs computed and 1 reused"
        in cli("study", "--from", 2000, "--to", 2012, *FROZEN, "--db", book, *QUICKLY).err
    )
    found = xtreme.query(
        (
            "select * from v_correlations where model = 'xtreme_s' and method = 'historical' and measure = 'cdd' "
            "and indicator = 'charge_off' and lag = 1"
        ),
        db=book,
    )
    cdd = xtreme.query(
        (
            "select cdd from v_portfolio_distance where label like 'frozen%' and model = 'xtreme_s' and method = "
            "'historical' and weighting = 'default_point' order by as_of"
        ),
        db=book,
    )
    rates = pd.read_csv(data / "us-book/indicators.csv", parse_dates=["date"]).query("indicator == 'charge_off'")
    following = rates.groupby(rates["date"].dt.year)["value"].mean().loc[2001:2013].reset_index(drop=True)
    assert (found["r"].item(), found["n"].item()) == (pytest.approx(cdd["cdd"].corr(following)), 13)
    # Worked out with pandas from each firm's CDD: the market without Fannie Mae and Freddie Mac, and the book's firms.
    charge_offs = "indicator = 'charge_off' and lag = 0"
    left = xtreme.query(f"select * from v_study_influence where {charge_offs} order by left_out", db=book)
    assert list(left["obligor_id"][1:3]) == ["FNMA", "FMCC"]
    assert list(left["r"][[0, 2]]) == pytest.approx([-0.6931, -0.4573], abs=1e-4)
    tests = xtreme.query(f"select * from v_study_differences where {charge_offs}", db=book).set_index("comparison")
    assert tests.loc["s_against_t", "r"] == pytest.approx(0.2766, abs=1e-4)
    assert tests.loc["s_against_t", "verdict"] == "undecided"


def test_a_replay_after_corrections(book, data):
    prices = pd.DataFrame({"obligor_id": "XOM", "date": ["2008-12-31"], "close": 40.0, "adj_close": 30.0})
    load(book, {"prices": prices, "ratings": pd.read_csv(data / "us-book/ratings.csv").assign(rating="BB")})
    xtreme.run("2008-12-31", book_as_of="2015-12-31", db=book, **QUICK)
    assert distances(book, "2008-12-31").loc["XOM", "dd"] < 3
    assert cli("replay", 1, "--db", book).out == "identical\n"


def test_the_forecast_on_the_eve_of_2008(book):
    cli("run", "--as-of", "2007-12-31", *FROZEN, "--db", book, *QUICKLY_WITH_FORECAST)
    forecast = xtreme.query("select * from v_cycle_forecast where as_of = '2007-12-31'", db=book).iloc[0]
    assert (forecast["signal"], forecast["years"]) == ("dd", 7)
    figures = forecast[["signal_value", "intercept", "slope", "shift", "shift_se"]]
    assert list(figures) == pytest.approx([-1.9862, 1.2122, 0.5252, 0.1692, 0.3037], abs=6e-5)
    query = "select basis, probability from v_run_matrices where as_of = :day and from_rating = 'B' and to_rating = 'D'"
    pds = dict(xtreme.query(query, db=book, day="2007-12-31").to_numpy())
    assert pds == pytest.approx({"forecast": 0.069, "pit": 0.0091, "ttc": 0.0428}, abs=5e-5)


def test_the_forecasts_record_and_the_federal_reserves_scenarios(data):
    book = "xtreme.db"  # of its own, since another test corrects the ratings
    cli("import", data / "us-book")
    assert (
        "its record flatters it"
        in cli("backtest", "--from", 2006, "--to", 2018, "--db", book, *QUICKLY_WITH_FORECAST).err
    )
    tests = xtreme.query("select * from v_backtest_tests", db=book).set_index(["test", "subject"]).sort_index()
    errors = tests.loc["shift_rmse", "statistic"].to_dict()
    assert errors == pytest.approx({"ttc": 0.387, "pit": 0.368, "forecast": 0.254}, abs=5e-4)
    assert tests.loc["log_likelihood", "statistic"].idxmax() == "forecast"
    auc = xtreme.query("select * from v_downgrade_backtest where year is null", db=book).set_index("score")["auc"]
    assert auc.to_dict() == pytest.approx({"dd_in_grade": 0.62, "dd": 0.55, "grade": 0.43}, abs=0.04)

    cli("import", data / "scenarios", "--db", book)
    printed = cli("project", "--as-of", "2024-12-31", *FROZEN, "--db", book, *QUICKLY_WITH_FORECAST).out
    assert "shift = -0.1764 + 18.83 x change(unemployment_rate) + 4.753 x bbb_spread" in printed
    path = xtreme.query("select * from v_projections order by scenario, year", db=book)
    assert list(path["shift"]) == pytest.approx([-0.073, -0.097, -0.110, 1.003, 0.087, -0.360], abs=5e-4)
    assert list(path["extrapolated"]) == [0, 0, 0, 1, 0, 0]
