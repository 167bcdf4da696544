"""Monitors and scripts call status and sql often, so these must start without the numerical libraries."""

import json
import subprocess
import sys
from pathlib import Path

from support import QUICKLY, cli, load, small_book, write

HEAVY = ["numba", "numpy", "pandas", "pyarrow", "scipy"]
PROGRAM = f"""
import json, sys
from contextlib import suppress
from xtreme.cli import main

for arguments in json.loads(sys.argv[1]):
    with suppress(SystemExit):
        main(arguments)
print([name for name in {HEAVY} if name in sys.modules])
"""
BOOK = "exposure_id,obligor_id,date,amount,coupon,maturity\nL1,C1,2008-12-31,100,0.05,9999-12-31\n"


def test_status_and_sql_import_no_numerical_library(db):
    load(db, {kind: small_book()[kind] for kind in ("matrices", "curves", "spreads")})
    ratings = write("ratings.csv", "obligor_id,date,rating\nC1,2008-12-31,BBB\n")
    cli("import", ratings, write("exposures.csv", BOOK), "--db", db)
    cli("run", "--as-of", "2008-12-31", *QUICKLY, "--db", db)
    rejected = write("inbox/rejected/21000101T000000000000-prices.csv", "")
    write(f"{rejected}.reason.txt", "it is empty")
    commands = [
        ["status", "--set=schedule.night=0 0 * * *", "--set=schedule.inbox=inbox"],
        ["sql", "SELECT as_of AS day_of_run FROM v_runs", "--format", "json"],
        ["sql", "headline"],
        ["sql", "headline", "--out", "headline.csv"],
    ]
    arguments = json.dumps([[*command, "--db", db] for command in commands])
    done = subprocess.run([sys.executable, "-c", PROGRAM, arguments], capture_output=True, text=True, check=True)

    for text in ("next night", "it is empty", "stands for no date", '"day_of_run": "2008-12-31"', "economic_capital"):
        assert text in done.stdout
    assert "xtreme_t" in Path("headline.csv").read_text()
    assert done.stdout.splitlines()[-1] == "[]"
