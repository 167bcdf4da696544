import json

from support import QUICK, QUICKLY, cli, load, loopback

import xtreme

DB, DAY = "xtreme.db", "2008-12-31"


def test_checks_findings_and_the_webhook():
    load(DB)
    xtreme.run("2007-12-31", **QUICK)
    limits = ["--set=checks.cvar_limit=1", "--set=checks.sector_limit=0.1", "--set=checks.obligor_limit=0.02", *QUICKLY]
    with loopback(lambda *_: (200, b"")) as (address, seen):
        logs = cli(
            "run", "--as-of", "2011-06-30", *limits, f"--set=webhook={address}/token", "--set=log_format=json"
        ).err
        cli(
            "run",
            "--as-of",
            DAY,
            *limits,
            f"--set=webhook={address}/token",
            "--set=checks.block=cvar_limit",
            "--set=checks.cvar_jump=0.01",
            code=1,
        )
    assert {json.loads(line)["run_id"] for line in logs.splitlines()} == {2} and "token" not in logs
    assert [(json.loads(post.body)["event"], json.loads(post.body)["run_id"]) for post in seen] == [
        ("breach", 2),
        ("failure", 3),
    ]
    assert set(xtreme.query("select finding from v_findings where run_id = 2")["finding"]) >= {
        "stale_prices",
        "stale_curves",
        "stale_book",
        "stale_matrix",
        "excluded_share",
        "cvar_limit",
        "sector_limit",
        "obligor_limit",
    }
    assert "cvar_jump" in set(xtreme.query("select finding from v_findings where run_id = 3")["finding"])
    assert xtreme.query("select * from v_portfolio_risk where as_of = :day", day=DAY).empty
    assert "breach" not in cli("sql", "select status from v_runs").out and "limit is 1" in cli("status", code=1).out
