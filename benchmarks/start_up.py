"""How long xtreme status and a small xtreme sql take as whole processes, over the time to import pandas.

python benchmarks/start_up.py [DATABASE]

With no database it makes a small bank's, with a run, on each backend.
"""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from databases import BACKENDS, scratch
from synthetic_bank import DAY, write_bank
from timing import best_seconds, verdict

import xtreme

_MOST_RATIO = 1.5
_TURNS = 15
_IMPORT_PANDAS = "import pandas"
_COMMANDS = (["status"], ["sql", "SELECT count(*) FROM v_runs"], ["sql", "headline"])


def run_python(arguments: list[str], bytecode: str) -> None:
    """Bytecode is kept in that folder, so that it is there even if the installation has none and may not gain any."""
    environment = os.environ | {"PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
    done = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, text=True)
    if done.returncode and not done.stdout:  # status prints its table, and exits with 1, if it finds a problem
        sys.exit(done.stderr)


def compare(name: str, address: str, bytecode: str) -> None:
    """The processes take turns, so that a busy spell slows them all. Each one's shortest time counts."""
    processes = {_IMPORT_PANDAS: ["-c", _IMPORT_PANDAS]}
    processes |= {" ".join(command): ["-m", "xtreme", *command, "--db", address] for command in _COMMANDS}
    timings: dict[str, list[float]] = {text: [] for text in processes}
    for _ in range(_TURNS):
        for text, arguments in processes.items():
            timings[text].append(best_seconds(partial(run_python, arguments, bytecode), repeats=1))
    pandas_seconds = min(timings.pop(_IMPORT_PANDAS))
    print(f"{name}: importing pandas takes {pandas_seconds:.2f} s")
    for text, seconds in timings.items():
        verdict(f"xtreme {text}, over that", min(seconds) / pandas_seconds, at_most=_MOST_RATIO)


def main(given: list[str]) -> None:
    with tempfile.TemporaryDirectory() as bytecode, tempfile.TemporaryDirectory() as bank:
        if given:
            compare("Your database", given[0], bytecode)
            return
        write_bank(Path(bank), 1000, listed=50)
        for backend in BACKENDS:
            with scratch(backend) as address:
                xtreme.import_data(bank, db=address)
                xtreme.run(DAY, db=address, scenarios=2048)
                compare(backend, address, bytecode)


if __name__ == "__main__":
    main(sys.argv[1:])
