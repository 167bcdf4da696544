from datetime import date

import pandas as pd
import pytest
from scipy import stats
from support import QUICKLY, cli, load, small_book

import xtreme

DB = "xtreme.db"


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
