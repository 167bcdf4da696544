"""Monitors and scripts call status and sql often, so these must start without the numerical libraries."""

import json
import subprocess
import sys
from datetime import date
from pathlib import Path

import pandas as pd
from support import cli, write

from xtreme.store import open_database
from xtreme.store.runs import begin_run, end_run
from xtreme.store.schema.tables import RESULTS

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


def store_run(db):
    """One with a single row of risk, since a computed one would take seconds."""
    risk = {column.name: 1.0 for column in RESULTS["portfolio_risk"].values}
    risk |= {"model": "xtreme_t", "basis": "ttc", "method": "copula", "confidence": 0.99, "exposure": 25.0}
    facts = {"as_of": date(2008, 12, 31), "label": "official", "seed": 0, "last_load_id": 1, "fingerprint": ""}
    with open_database(db) as database:
        end_run(database, begin_run(database, {}, **facts), {"portfolio_risk": pd.DataFrame([risk])})


def test_status_and_sql_import_no_numerical_library(db):
    cli("import", write("exposures.csv", BOOK), "--db", db)
    store_run(db)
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

    of_status = ["covers only 25% of the book", "next night", "it is empty", "stands for no date", "up to 2008-12-31"]
    for text in [*of_status, '"day_of_run": "2008-12-31"', "economic_capital"]:
        assert text in done.stdout
    assert "xtreme_t" in Path("headline.csv").read_text()
    assert done.stdout.splitlines()[-1] == "[]"
