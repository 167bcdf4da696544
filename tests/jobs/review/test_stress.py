import pytest
from support import assert_same_results, cli, load_and_run, results_of

import xtreme

DB = "xtreme.db"


@pytest.mark.parametrize(
    "stress",
    [
        "--matrix-year=2001",
        "--cycle-shift=0.4",
        "--spread-multiple=2",
        "--downgrade=Industrials=4",
        "--correlation-add=0.2",
    ],
)
def test_each_stress_raises_risk_under_its_own_label(stress):
    load_and_run("2006-12-31")
    base = results_of(DB, 1)
    assert (cli("stress", stress, "--label", "bad", "--format", "csv").rows["cvar_change_pct"] > 0.01).all()
    assert xtreme.query("select label from v_latest_runs order by run_id")["label"].tolist() == ["official", "bad"]
    assert_same_results(base, results_of(DB, 1))
    assert cli("replay", 2).out == "identical\n"
    assert "choose another" in cli("stress", stress, "--label", "official", code=2).err
