import numpy as np
import pandas as pd
import pytest
from support import QUICK, QUICKLY, assert_same_results, cli, load, results_of, small_book, write

import xtreme
from xtreme.seeds import published

DB, DAY = "xtreme.db", "2008-12-31"


def run(day=DAY, **settings):
    return results_of(DB, xtreme.run(day, **QUICK | settings))


def only(*kinds):
    return {kind: small_book()[kind] for kind in kinds}


def cvar(results, basis="ttc"):
    return (
        results["portfolio_risk"]
        .query("model == 'xtreme_t' and basis == @basis and method == 'copula' and confidence == 0.99")["cvar"]
        .item()
    )


def test_later_data_changes_nothing(db):
    book, early = small_book(), {}
    for kind, frame in book.items():
        dated = frame.get("filed_on", frame.get("date"))
        early[kind] = (
            frame[frame["year"] < 2008] if "year" in frame else frame if dated is None else frame[dated <= "2008-06-30"]
        )
    load(db, early)
    before = results_of(db, xtreme.run("2008-06-30", db=db, **QUICK))
    load(db, book | {"sector_factors": pd.DataFrame({"date": ["2008-07-01"], "sector": "Energy", "factor": 3.0})})
    assert_same_results(before, results_of(db, xtreme.run("2008-06-30", db=db, **QUICK | {"threads": 2})))
    assert len(xtreme.query("select distinct run_id from v_portfolio_risk", db=db)) == 1


def test_the_parts_add_up():
    load(DB)
    found = run(random_recovery=True)
    key, shares = (
        ["model", "basis", "confidence"],
        ["exposure", "expected_loss", "stdev_contribution", "cvar_contribution"],
    )
    totals = (
        found["portfolio_risk"]
        .query("method == 'copula'")
        .set_index(key)[["exposure", "expected_loss", "stdev", "cvar"]]
    )
    for rows in (
        xtreme.query("select * from v_risk_contributions"),
        found["group_contributions"].query("dimension == 'sector'"),
    ):
        assert rows.groupby(key)[shares].sum().to_numpy() == pytest.approx(totals.to_numpy(), rel=1e-9)
    buffers = found["capital_buffers"].set_index(["model", "method"])
    assert buffers.loc[("xtreme_t", "copula"), "required_ratio"] == pytest.approx(
        0.05 * cvar(found, "pit") / cvar(found)
    )
    assert len(buffers) == 6
    risk = found["model_risk"].query("confidence == 0.999").set_index(["approach", "losses"])["var"]
    assert (
        risk["t:5", "migration"] > risk["normal", "migration"]
        and risk["vasicek_granular", "default"] > risk["vasicek_limit", "default"]
    )


def test_two_bonds_through_the_store():
    """CreditMetrics' two-bond example. Its forward curves become spreads over a flat 3%."""
    spreads = [
        (grade, years, (1.03 * (1 + rate) ** (years - 1)) ** (1 / years) - 1.03)
        for grade, rates in published.FORWARD_RATES.items()
        for years, rate in enumerate((0, *rates), 1)
    ]
    frames = {
        "spreads": pd.DataFrame(spreads, columns=["rating", "tenor", "spread"]),
        "curves": pd.DataFrame({"tenor": [1], "rate": 0.03}),
        "ratings": pd.DataFrame({"obligor_id": ["x", "y"], "rating": ["BBB", "A"]}),
        "exposures": pd.DataFrame(
            {
                "exposure_id": [1, 2],
                "obligor_id": ["x", "y"],
                "amount": 100,
                "coupon": [0.06, 0.05],
                "maturity": ["2013-12-31", "2011-12-31"],
            }
        ),
    }
    load(DB, {kind: frame.assign(date=DAY) for kind, frame in frames.items()} | only("matrices"))
    risk = (
        run(asset_correlation=0.3, scenarios=50_000)["portfolio_risk"]
        .query("method == 'copula' and confidence == 0.99")
        .iloc[0]
    )
    assert list(213.8353 - risk[["expected_loss", "var"]]) == pytest.approx([213.2708, 204.3903], abs=2e-4)
    assert 213.8353 - risk["cvar"] == pytest.approx(190.756, abs=3 * risk["cvar_se"])
    assert risk["stdev"] == pytest.approx(3.3729, abs=1e-4)


@pytest.mark.parametrize(
    ("kinds", "present", "absent", "lacking"),
    [
        (("prices", "balance_sheets"), "obligor_distance", "portfolio_risk", "Revaluation, for lack of exposures"),
        (
            ("ratings", "exposures", "curves", "spreads"),
            "portfolio_risk",
            "obligor_distance",
            "Asset values, for lack of prices",
        ),
        (
            ("ratings", "exposures", "curves", "matrices"),
            "portfolio_risk",
            "forward_curves",
            "Forward curves, for lack of spreads",
        ),
    ],
)
def test_a_run_says_what_it_lacked(kinds, present, absent, lacking):
    load(DB, only(*kinds))
    assert lacking in cli("run", "--as-of", DAY, *QUICKLY).out
    assert len(results_of(DB, 1)[present]) and results_of(DB, 1)[absent].empty
    assert "nothing can be computed" in cli("run", "--as-of", "1980-01-01", code=2).err


def test_each_awkward_obligor_gets_a_value_or_a_reason():
    book = {kind: frame.copy() for kind, frame in small_book().items()}
    prices, sheets, loans = book["prices"], book["balance_sheets"], book["exposures"]
    names = list(loans[loans["date"] == DAY]["obligor_id"].unique())
    debts = ["current_liabilities", "long_term_debt", "total_liabilities", "total_assets"]

    def days(firm, since="1990", until="2030"):
        return (prices["obligor_id"] == names[firm]) & prices["date"].between(since, until)

    sheets.loc[sheets["obligor_id"] == names[0], debts] = 0
    prices.loc[days(1), "close"] = 7
    prices.loc[days(2, "2008-11-01"), "close"] = 7
    prices.loc[days(5, "2008-05-01"), "close"] /= 2
    sheets.loc[sheets["obligor_id"] == names[6], debts] /= 1e6
    prices.loc[days(7), "close"] *= 1e-7
    sheets.loc[sheets["obligor_id"] == names[8], "current_liabilities"] = np.nan
    book["prices"] = prices[
        ~(days(3, until="2008-06-30") | days(4, "2008-12-01") | days(9, "2008-03-01", "2008-03-20"))
    ]
    book["ratings"] = pd.concat(
        [
            book["ratings"],
            pd.DataFrame(
                {"obligor_id": names[10:12], "date": pd.Timestamp(DAY), "agency": "synthetic", "rating": ["D", "WR"]}
            ),
        ]
    )
    loans.loc[loans["obligor_id"] == names[12], "maturity"] = pd.Timestamp(DAY)
    book["curves"]["rate"] = -0.005
    load(DB, book)
    assert "of exposure is left out of the transition models" in cli("run", "--as-of", DAY, *QUICKLY).out
    found = results_of(DB, 1)
    reasons = found["exclusions"].set_index("obligor_id")["reason"]
    expected = {
        0: "no debt",
        1: "flat",
        2: "halted",
        3: "fewer than 200",
        4: "last price",
        10: "in default",
        11: "unrated",
        12: "matured",
    }
    assert all(words in reasons[names[firm]] for firm, words in expected.items())
    assert {(names[5], "possible_split"), (names[6], "out_of_scale"), (names[7], "out_of_scale")} <= set(
        map(tuple, found["flags"].iloc[:, :2].to_numpy())
    )
    assert set(names[5:10]) <= set(found["obligor_distance"].dropna()["obligor_id"])
    assert found["obligor_market"].set_index("obligor_id")["default_point_rule"][names[8]] == "total_liabilities"
    left_out = found["exclusions"].query("step == 'revaluation'")["exposure"].sum()
    assert left_out + found["exposures"]["exposure"].sum() == loans[loans["date"] == DAY]["amount"].sum()


def test_only_grades_that_can_be_reached_need_a_spread():
    cli(
        "import",
        write("matrix.csv", "from,A,BB,D\nA,0.9,0.09,0.01\n"),
        write("curves.csv", f"date,tenor,rate\n{DAY},1,0.03\n"),
    )
    cli(
        "import",
        write("exposures.csv", f"date,exposure_id,obligor_id,amount,coupon,maturity\n{DAY},1,a,100,0,2010-12-31\n"),
    )
    cli(
        "import",
        write("ratings.csv", f"obligor_id,date,rating\na,{DAY},A\n"),
        write("spreads.csv", f"date,rating,spread\n{DAY},A,0.01\n"),
    )
    assert "Revaluation, for lack of spreads for BB dated" in cli("run", "--as-of", DAY, *QUICKLY).out
    cli("import", write("spreads.csv", f"date,rating,spread\n{DAY},BB,0.05\n"))
    values = run()["revaluations"].set_index("end_grade")["value"].to_dict()
    assert values == pytest.approx({"A": 100 / 1.04, "BB": 100 / 1.08, "D": 51.13})


def test_a_frozen_book_keeps_its_terms_and_grades():
    load(DB)
    then, frozen = run(), run("2006-12-31", book_as_of=DAY)
    pd.testing.assert_frame_equal(frozen["ratings"], then["ratings"])
    assert frozen["exposures"]["exposure"].sum() == then["exposures"]["exposure"].sum()
    assert frozen["run_matrices"]["year"].max() == 2006
    assert list(xtreme.query("select label from v_runs order by run_id")["label"]) == ["official", f"frozen-{DAY}"]
    assert "no book to freeze" in cli("run", "--as-of", DAY, "--book-as-of", "2001-01-01", code=2).err


def test_a_master_scale_goes_all_the_way():
    book = only("ratings", "exposures", "curves", "spreads")
    own = {"AAA": "1", "AA": "1", "A": "1", "BBB": "2", "BB": "2", "B": "3", "CCC": "3", "D": "X"}
    cli("import", write("scale.csv", "grade,symbols\n1,AAA|AA|A\n2,BBB|BB\n3,B|CCC\nX,\n"))
    load(DB, book | {"ratings": book["ratings"].replace({"rating": own})})
    found = run()
    assert "thin_matrix" in set(xtreme.query("select finding from v_findings")["finding"])
    assert set(found["revaluations"]["end_grade"]) == {"1", "2", "3", "X"} and cvar(found) > 0
    assert xtreme.query("select distinct source from v_transition_matrices order by 1")["source"].tolist() == [
        "estimated",
        "mean",
    ]


def test_the_users_own_factors_and_correlations_override():
    load(
        DB, small_book() | {"sector_factors": pd.DataFrame({"date": ["2008-01-01"], "sector": "Energy", "factor": 3.0})}
    )
    found = run(sector_correlation={"Energy": 0.6}, factor_correlation=0.4)
    assert list(
        found["sector_factors"].query("sector == 'Energy'").iloc[0][["factor", "factor_source", "asset_correlation"]]
    ) == [3, "imported", 0.6]
    assert list(found["exposures"].query("sector == 'Energy'")["asset_correlation"].unique()) == pytest.approx([0.6])
    assert cvar(run(asset_correlation=1)) > cvar(found) > cvar(run(asset_correlation=0))
