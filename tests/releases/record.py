"""Records the installed release: its public surface, and a database that it writes on SQLite and on PostgreSQL.

    python tests/releases/record.py postgresql://user@host/an_empty_database

It writes the folder of that version beside this file. The book is synthetic, and just large enough to put rows in
every view.
"""

import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import chdir, closing
from datetime import date, timedelta
from itertools import groupby
from pathlib import Path

import numpy as np
import pandas as pd
from surface import surface

import xtreme

HEADING = f"Written by Xtreme Credit {xtreme.__version__}, through record.py. Never edit it."
SETTINGS = """
confidence = 0.99
quantile_levels = 0.95
scenarios = 2048
draws = 200
model_risk_laws = "t:5"
min_returns = 20
min_sector_firms = 2
"""
FILES = {
    "scale": "grade,symbols\nA,AAA|AA\nB,BBB|BB|CCC\nD,\n",
    "obligors": """obligor_id,name,sector
SYN1,Synthetic firm 1,Energy
SYN2,Synthetic firm 2,Energy
SYN3,Synthetic firm 3,Retail
SYN4,Synthetic firm 4,Retail
SYN5,Synthetic firm 5,Retail
SYN6,Synthetic firm 6,Retail
""",
    "ratings": """obligor_id,date,rating
SYN1,2019-01-15,A
SYN2,2019-01-15,B
SYN3,2019-01-15,A
SYN4,2019-01-15,B
SYN5,2019-01-15,A
SYN6,2019-01-15,B
SYN1,2020-03-02,B
SYN6,2020-09-01,D
""",
    "exposures": """date,exposure_id,obligor_id,amount,coupon,maturity,lgd,portfolio
2019-12-31,L1,SYN1,100000,0.05,2024-06-30,0.45,synthetic
2019-12-31,L2,SYN2,200000,0.05,2024-06-30,0.45,synthetic
2019-12-31,L3,SYN3,300000,0.05,2024-06-30,0.45,synthetic
2019-12-31,L4,SYN4,400000,0.05,2024-06-30,0.45,synthetic
2019-12-31,L5,SYN5,500000,0.05,2024-06-30,0.45,synthetic
2019-12-31,L6,SYN6,600000,0.05,2024-06-30,0.45,synthetic
""",
    "matrices": "from,A,B,D\nA,0.92,0.075,0.005\nB,0.06,0.90,0.04\n",
    "default_rates": "year,rating,default_rate,obligors\n2020,A,0.01,400\n2020,B,0.07,300\n",
    "curves": "date,tenor,rate\n2019-12-31,1,0.02\n2019-12-31,5,0.025\n",
    "spreads": "date,rating,spread\n2019-12-31,A,0.008\n2019-12-31,B,0.035\n",
    "balance_sheets": """obligor_id,period_end,shares_outstanding,current_liabilities,total_liabilities,total_assets
SYN1,2019-06-30,1000,10000,15000,150000
SYN2,2019-06-30,1000,20000,25000,150000
SYN3,2019-06-30,1000,30000,35000,150000
SYN4,2019-06-30,1000,40000,45000,150000
""",
    "indicators": "indicator,date,value\ncharge_off,2019-12-31,0.005\ncharge_off,2020-12-31,0.009\n",
    "sector_factors": "date,sector,factor\n2020-12-31,Energy,1.5\n",
}


def synthetic_prices():
    """Four firms' Decembers. The last day halves one price, as a split would."""
    days = pd.bdate_range("2019-12-02", "2019-12-31").union(pd.bdate_range("2020-12-01", "2020-12-31"))
    random = np.random.default_rng(0)
    returns = random.normal(0, 0.015, (len(days), 1)) + random.normal(0, 0.02, (len(days), 4))
    returns[-1, 3] = np.log(0.5)
    closes = pd.DataFrame(50 * np.exp(returns.cumsum(axis=0)), days, [f"SYN{n}" for n in range(1, 5)]).round(2)
    return closes.stack().rename_axis(["date", "obligor_id"]).rename("close").reset_index()


def write_database(address):
    def command(line, code=0):
        done = subprocess.run([sys.executable, "-m", "xtreme", *line.split(), "--db", address], capture_output=True)
        assert done.returncode == code, done.stderr.decode()

    Path("xtreme.toml").write_text(SETTINGS)
    Path("synthetic").mkdir(exist_ok=True)
    for kind, text in FILES.items():
        Path("synthetic", f"{kind}.csv").write_text(text)
    synthetic_prices().to_csv("synthetic/prices.csv", index=False)
    Path("synthetic_curves.csv").write_text("date,tenor,rate\n2019-12-31,1,0.03\n2019-12-31,2,oops\n")

    command("import synthetic")
    command("study --from 2019 --to 2020 --period first=2019 --period second=2020")
    command("backtest --from 2020 --to 2020")
    command("stress --as-of 2019-12-31 --spread-multiple 2 --downgrade Energy=1 --label wider")
    command("run --as-of 2021-06-30 --set checks.block=stale_prices", code=1)
    command("db prune --before 2020-01-01")
    command("import synthetic_curves.csv --skip-bad")
    command("revert 2")
    command(f"schedule --once --set schedule.night=@daily --set schedule.start={date.today() + timedelta(days=2)}")


def sqlite_script():
    write_database("release.db")
    with closing(sqlite3.connect("release.db")) as connection:
        statements = list(connection.iterdump())
    script = []
    for start, alike in groupby(statements, key=lambda statement: statement.partition(" VALUES")[0]):
        if start.startswith("INSERT"):  # one statement for all of a table's rows
            rows = [statement.removeprefix(f"{start} VALUES").removesuffix(";") for statement in alike]
            script.append(f"{start} VALUES\n" + ",\n".join(rows) + ";")
        else:
            script += alike
    return "\n".join(script)


def postgresql_script(url):
    write_database(url)
    options = ["--no-owner", "--no-privileges", "--no-comments", "--rows-per-insert=100000"]
    dump = subprocess.run(["pg_dump", *options, url], capture_output=True, text=True, check=True).stdout
    for_psql_alone = ("--", "\\", "SET ", "SELECT pg_catalog.set_config")
    return "\n".join(line.strip() for line in dump.splitlines() if line and not line.startswith(for_psql_alone))


if __name__ == "__main__":
    assert not any(name.startswith("XTREME_") and "TEST" not in name for name in os.environ)
    folder = Path(__file__).resolve().parent / xtreme.__version__
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        lines = surface()
        scripts = {"sqlite": sqlite_script(), "postgres": postgresql_script(sys.argv[1])}
    folder.mkdir()
    (folder / "surface.txt").write_text("\n".join([f"# {HEADING}", *lines, ""]), encoding="utf-8")
    for name, script in scripts.items():
        (folder / f"{name}.sql").write_text(f"-- {HEADING} The data is synthetic.\n{script}\n", encoding="utf-8")
