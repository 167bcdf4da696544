"""Records the installed release: its public surface, and a database that it writes on SQLite and on PostgreSQL.

    python tests/releases/record.py postgresql://user@host/an_empty_database

It writes the folder of that version beside this file. The book is synthetic, and just large enough to put rows in
every view.
"""

import os
import re
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import chdir, closing
from datetime import date, timedelta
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
    "obligors": "obligor_id,name,sector\n"
    + "".join(f"SYN{n},Synthetic firm {n},{'Energy' if n < 3 else 'Retail'}\n" for n in range(1, 7)),
    "ratings": "obligor_id,date,rating\n"
    + "".join(f"SYN{n},2019-01-15,{'A' if n % 2 else 'B'}\n" for n in range(1, 7))
    + "SYN1,2020-03-02,B\nSYN6,2020-09-01,D\n",
    "exposures": "date,exposure_id,obligor_id,amount,coupon,maturity,lgd,portfolio\n"
    + "".join(f"2019-12-31,L{n},SYN{n},{n}00000,0.05,2024-06-30,0.45,synthetic\n" for n in range(1, 7)),
    "matrices": "from,A,B,D\nA,0.92,0.075,0.005\nB,0.06,0.90,0.04\n",
    "default_rates": "year,rating,default_rate,obligors\n2020,A,0.01,400\n2020,B,0.07,300\n",
    "curves": "date,tenor,rate\n2019-12-31,1,0.02\n2019-12-31,5,0.025\n",
    "spreads": "date,rating,spread\n2019-12-31,A,0.008\n2019-12-31,B,0.035\n",
    "balance_sheets": "obligor_id,period_end,shares_outstanding,current_liabilities,total_liabilities,total_assets\n"
    + "".join(f"SYN{n},2019-06-30,1000,{n}0000,{n}5000,150000\n" for n in range(1, 5)),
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
        script = "\n".join(connection.iterdump())
    # One statement for each table's rows.
    return re.sub(
        r'(?m)(INSERT INTO "\w+" VALUES).*;(\n\1.*;)+$',
        lambda rows: rows[1] + "\n" + rows[0].replace(f";\n{rows[1]}", ",\n").removeprefix(rows[1]),
        script,
    )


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
