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
