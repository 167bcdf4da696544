"""Nights that are killed, meet a full disk or lose their connections, each at a random moment. It needs Linux.

    python benchmarks/soak.py sqlite|postgres [--faults 1000] [--seed 0] [--whole-every 10] [--quick]

It makes a database of its own, and for PostgreSQL a server of its own on loopback. As root it puts them on a tmpfs,
and the disk really fills. Otherwise a limit on the size of files stands in for that.

Every night is a real one, with every step, on a tiny bank. After each, ``soak_checks`` holds that:

- every view shows the latest run that succeeded, with the bits of the undisturbed first run;
- no result table has a row of a run that did not succeed;
- the first run's rows are as they were, in every table;
- no run but the last is still marked as running.

The night after a fault must run without error until its own fault strikes, and may then end only in one of the
product's own errors. After every ``--whole-every`` faults, and after the last, it is left alone, and must succeed
with the first run's bits. A fault that a night survives is checked in the same way, but is not counted.

With ``--quick`` a night that is to be struck computes only the step that is aimed at, and the others give what they
gave on the first night. A step cannot reach the store, so the locks, reading, checks and storing are all still real.
The undisturbed nights compute everything.
"""

import argparse
import gc
import random
import signal
import sys
import time
from collections import Counter
from pathlib import Path

import pandas as pd
from soak_checks import Auditor
from soak_nights import COMMIT, TRANSACTION, Night, first_night, seconds_by_phase
from soak_places import Place, place_for

from xtreme.jobs.night.outcome import Outcome

KILL, FULL_DISK, CUT = "kill", "full disk", "cut"
_SHARE_OF_MOMENTS = {TRANSACTION: 0.30, COMMIT: 0.05}
"""The other phases share the rest evenly, however short they are."""
_MOST_BYTES_LEFT = 65_536
"""On a disk that has filled. A night writes more."""
_MOST_MISSES_IN_A_ROW = 50


class Soak:
    """The trials on one database, and what they found."""

    def __init__(self, place: Place, auditor: Auditor, seed: int, recalled: dict[str, Outcome]) -> None:
        self.place, self.auditor, self.recalled = place, auditor, recalled
        self.random = random.Random(seed)
        self.seconds = seconds_by_phase(place.night_address)
        self.landed: Counter[tuple[str, str]] = Counter()
        """By the phase that was hit, and the fault."""
        self.missed: Counter[str] = Counter()
        self.whole_nights = 0
        self.violations: list[str] = []

    def disturbed_night(self, fault: str) -> bool:
        """Returns whether the fault landed."""
        aimed_at, delay = self._moment()
        bytes_left = self.random.randrange(_MOST_BYTES_LEFT)
        recalled = {step: outcome for step, outcome in self.recalled.items() if step != aimed_at}
        night = Night(self.place.night_address, recalled)
        try:
            hit = night.stop_in(aimed_at, delay)
            if hit is not None:
                self._strike(fault, night, bytes_left)
        except BaseException:
            night.send(signal.SIGKILL)  # or it would stay frozen for ever
            raise
        ending = night.finish()
        self.place.recover()

        broken = self.auditor.violations(must_have_published=ending.succeeded)
        if hit is None and not ending.succeeded:
            broken.append(f"the night failed before any fault: {ending.text}")
        elif not (ending.succeeded or (ending.killed if fault == KILL else ending.explained)):
            broken.append(f"the night ended badly: {ending.text}")
        self._note(f"{fault} in {hit}", broken)
        if hit is None or ending.succeeded:
            self.missed[fault] += 1
            return False
        self.landed[hit, fault] += 1
        return True

    def whole_night(self) -> None:
        """One that is left alone."""
        ending = Night(self.place.night_address).finish()
        broken = self.auditor.violations(must_have_published=True)
        if not ending.succeeded:
            broken.append(f"it failed: {ending.text}")
        self._note("an undisturbed night", broken)
        self.whole_nights += 1

    def _moment(self) -> tuple[str, float]:
        """A phase, and the seconds into it."""
        even_share = (1 - sum(_SHARE_OF_MOMENTS.values())) / (len(self.seconds) - len(_SHARE_OF_MOMENTS))
        shares = [_SHARE_OF_MOMENTS.get(phase, even_share) for phase in self.seconds]
        (phase,) = self.random.choices(list(self.seconds), shares)
        return phase, self.random.uniform(0, self.seconds[phase])

    def _strike(self, fault: str, night: Night, bytes_left: int) -> None:
        if fault == KILL:
            night.send(signal.SIGKILL)
        elif fault == FULL_DISK:
            self.place.fill_disk(night.pid, bytes_left)
        else:
            self.place.cut_connections()

    def _note(self, when: str, broken: list[str]) -> None:
        for violation in broken:
            self.violations.append(f"After {self.landed.total()} faults, {when}: {violation}")
            print(f"VIOLATION. {self.violations[-1]}", flush=True)

    def report(self) -> None:
        """Print the counts."""
        counts = pd.Series(self.landed).unstack(fill_value=0).reindex(list(self.seconds), fill_value=0)
        counts["all"] = counts.sum(axis=1)
        counts.loc["all"] = counts.sum()
        print(counts.to_string())
        print(f"Faults that did not land, and are not counted: {dict(self.missed) or 0}")
        print(f"Undisturbed nights: {self.whole_nights}")
        print(f"Violations: {len(self.violations)}")


def run_soak(place: Place, count: int, seed: int, whole_every: int, quick: bool) -> Soak:
    """The faults take turns, each until it lands."""
    outcomes = first_night(place.night_address)
    auditor = Auditor(place.db)
    gc.freeze()  # or each fork's collector would copy every page
    soak = Soak(place, auditor, seed, recalled=outcomes if quick else {})
    faults = (KILL, FULL_DISK) if place.db.path else (KILL, FULL_DISK, CUT)
    for number in range(1, count + 1):
        fault = faults[number % len(faults)]
        if not any(soak.disturbed_night(fault) for _ in range(_MOST_MISSES_IN_A_ROW)):
            raise SystemExit(f"The fault {fault!r} missed {_MOST_MISSES_IN_A_ROW} times in a row")
        if number % whole_every == 0 or number == count:
            soak.whole_night()
        if number % 100 == 0:
            print(f"{number} faults, {len(soak.violations)} violations", file=sys.stderr, flush=True)
    return soak


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("database", choices=["sqlite", "postgres"])
    parser.add_argument("--faults", type=_positive, default=1000, help="how many must land")
    parser.add_argument("--seed", type=int, default=0, help="of the moments that are aimed at")
    parser.add_argument("--whole-every", type=_positive, default=10, help="1 runs a whole night after every fault")
    parser.add_argument("--quick", action="store_true", help="a struck night computes only the step that is aimed at")
    parser.add_argument("--postgres-bin", type=Path, help="the folder of initdb and pg_ctl, if it is not found")
    options = parser.parse_args()

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the server and the mount are cleared away
    started = time.monotonic()
    with place_for(options.database, options.postgres_bin) as place:
        print(f"{options.database}, seed {options.seed}. A full disk is {place.full_disk_is}.", flush=True)
        soak = run_soak(place, options.faults, options.seed, options.whole_every, options.quick)
    soak.report()
    print(f"A night takes {sum(soak.seconds.values()):.2f} s, and all this took {time.monotonic() - started:,.0f} s")
    return 1 if soak.violations else 0


if __name__ == "__main__":
    sys.exit(main())
