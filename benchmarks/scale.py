"""Whole nights of synthetic banks, with every step on, each command in a process of its own.

python benchmarks/scale.py release PYTHON     100,000 obligors, against the release that PYTHON has installed
python benchmarks/scale.py million [SQLite] [PostgreSQL] [--obligors N] [--books FOLDER]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

from databases import BACKENDS, scratch, stored_bytes
from synthetic_bank import DAY, TAPE, tier1_capital, write_bank, write_plain_bank
from timing import in_fresh_process, verdict

import xtreme

NEXT_DAY = DAY + timedelta(days=2)
LISTED_SHARE = 0.02
_WITH_THE_TAPE = (TAPE, "obligors.parquet", "fx_rates.parquet", "repayments.parquet")


class Cost(NamedTuple):
    """That of one command."""

    seconds: float
    gigabytes: float
    """Its peak memory, without that of a PostgreSQL server."""
    stored_megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:,.1f} s, {self.gigabytes:.2f} GB, {self.stored_megabytes:,.0f} MB stored"


def cost_of(address: str, *arguments: object, python: str = sys.executable) -> Cost:
    """Run a command on this database. Needs Linux."""
    before = stored_bytes(address)
    started = time.perf_counter()
    command = [python, "-I", "-m", "xtreme", *map(str, arguments), "--db", address]
    with tempfile.TemporaryFile() as output:
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=output, stderr=output).pid, 0)
        seconds = time.perf_counter() - started
        output.seek(0)
        if status:
            raise SystemExit(output.read().decode())
    return Cost(seconds, usage.ru_maxrss * 1024 / 1e9, (stored_bytes(address) - before) / 1e6)


def bank_of(obligors: int, books: Path) -> Path:
    """Its folder, which is written if it is not there."""
    folder = books / f"bank-{obligors}"
    if not folder.exists():
        in_fresh_process(write_bank, folder, obligors, int(LISTED_SHARE * obligors))
    return folder


def _night(address: str, day: date, obligors: int, python: str = sys.executable) -> Cost:
    """Release 0.1.0 knows no Tier 1 capital."""
    tier1 = ["--set", f"tier1_capital={tier1_capital(obligors)}"] if python == sys.executable else []
    return cost_of(address, "run", "--as-of", day, *tier1, python=python)


def warm_up(python: str, folder: Path) -> None:
    """A small night, so that no later one waits for its kernels to compile."""
    with scratch("SQLite") as address:
        cost_of(address, "import", *_files(folder, python), python=python)
        cost_of(address, "run", "--as-of", DAY, python=python)


def _files(folder: Path, python: str = sys.executable) -> list[Path]:
    """Release 0.1.0 knows no scenarios."""
    return [path for path in sorted(folder.iterdir()) if python == sys.executable or path.stem != "scenarios"]


def against_release(other: str, books: Path) -> None:
    """Two nights by each build on SQLite. The second also measures the allowance's movement since the first."""
    in_fresh_process(write_plain_bank, books / "small", 5000)
    in_fresh_process(write_plain_bank, books / "plain", 100_000)
    nights = {}
    for python in (other, sys.executable):
        warm_up(python, books / "small")
        with scratch("SQLite") as address:
            cost_of(address, "import", *_files(books / "plain", python), python=python)
            nights[python] = [_night(address, day, 100_000, python) for day in (DAY, NEXT_DAY)]
            print(python, *nights[python], _precision(address, python), sep="\n    ")
    for name, theirs, ours in zip(("First night", "Next night"), nights[other], nights[sys.executable], strict=True):
        verdict(f"{name}: time, the other release / this", theirs.seconds / ours.seconds, at_least=4)
        verdict(f"{name}: GB", ours.gigabytes, at_most=0.9)
        verdict(f"{name}: MB stored", ours.stored_megabytes, at_most=150)


def _precision(address: str, python: str = sys.executable) -> str:
    query = "select max(100 * cvar_se / cvar) as percent from v_portfolio_risk"
    command = [python, "-I", "-m", "xtreme", "sql", query, "--format", "csv", "--db", address]
    percent = float(subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()[-1])
    return f"the largest error of any CVaR in v_portfolio_risk: {percent:.3f}%"


def at_two_sizes(backend: str, obligors: int, books: Path) -> None:
    """A bank's tape and its nights, at this size and at a tenth of it."""
    tapes, nights, next_nights = [], [], []
    for count in (obligors // 10, obligors):
        folder = bank_of(count, books)
        with scratch(backend) as address:
            others = cost_of(address, "import", *(path for path in _files(folder) if path.name not in _WITH_THE_TAPE))
            tapes.append(cost_of(address, "import", *(folder / name for name in _WITH_THE_TAPE)))
            print(
                f"{backend}, {count:,} obligors\n    prices and the rest: {others}\n    tape: {tapes[-1]}", flush=True
            )
            nights.append(_night(address, DAY, count))
            print(f"    first night: {nights[-1]}; {_precision(address)}", flush=True)
            steps = xtreme.query("select step, seconds from v_run_steps order by seconds desc limit 7", db=address)
            print("       ", ", ".join(f"{row.step} {row.seconds:.0f} s" for row in steps.itertuples()))
            next_nights.append(_night(address, NEXT_DAY, count))
            print(f"    next night: {next_nights[-1]}", flush=True)
            undone = xtreme.query("select step, detail from v_run_steps where status <> 'done'", db=address)
            if len(undone):
                raise SystemExit(f"The nights must take every step, but skipped:\n{undone}")
    verdict(f"{backend}: the tape's import, GB", tapes[1].gigabytes, at_most=4)
    verdict(f"{backend}: its time / that of a tenth", tapes[1].seconds / tapes[0].seconds, at_most=12)
    for name, (tenth, whole) in {"first night": nights, "next night": next_nights}.items():
        verdict(f"{backend}: the {name}, GB", whole.gigabytes, at_most=8)
        verdict(f"{backend}: its time / that of a tenth", whole.seconds / tenth.seconds, at_most=12)


def main() -> None:
    """Run the part that the arguments name."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=["release", "million"])
    parser.add_argument("names", nargs="*", help="the other release's Python, or the databases")
    parser.add_argument("--obligors", type=int, default=1_000_000)
    parser.add_argument("--books", type=Path, help="a folder that keeps the banks' files from one run to the next")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        books = options.books or Path(temporary)
        if options.part == "release":
            against_release(options.names[0], books)
            return
        in_fresh_process(write_bank, books / "small-bank", 5000, 100)
        warm_up(sys.executable, books / "small-bank")
        for backend in options.names or BACKENDS:
            at_two_sizes(backend, options.obligors, books)


if __name__ == "__main__":
    main()
