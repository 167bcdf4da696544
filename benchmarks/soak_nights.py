"""The soak test's night: the real one, in a fork of this process, which says what phase it is in."""

import os
import select
import signal
import time
import traceback
from collections.abc import Callable, Mapping
from datetime import date
from functools import wraps
from itertools import pairwise
from typing import Any, NamedTuple, NoReturn
from unittest.mock import patch

import sqlalchemy as sa

from xtreme.errors import XtremeError
from xtreme.jobs.intake.importing import import_sources
from xtreme.jobs.intake.requests import Request
from xtreme.jobs.night import running
from xtreme.jobs.night.journal import Journal
from xtreme.jobs.night.outcome import Outcome
from xtreme.jobs.night.recipe import Recipe
from xtreme.jobs.progress import Progress, quiet
from xtreme.seeds.demo import demo_book
from xtreme.settings import Settings
from xtreme.sources import ReadOptions
from xtreme.store import open_database, runs

TRANSACTION, COMMIT = "storing: transaction", "storing: commit"
_DAY = date(2008, 12, 31)
_SETTINGS = {
    "scenarios": 1024,
    "confidence": 0.99,
    "model_risk_laws": "t:5",
    "draws": 100,
    "projection_years": 1,
    "min_signal_firms": 3,
    "min_sector_firms": 2,
    "threads": 1,
    "tier1_capital": 5e7,
}
_EXPLAINED, _UNEXPLAINED = 1, 2
"""Exit codes: of an error that the product puts in the user's terms, and of one that would show a traceback."""
_ERROR = "error: "
_SECONDS_TO_HANG = 120


def first_night(address: str) -> dict[str, Outcome]:
    """Import a tiny bank, and run it in this process, whose forks then have every module and kernel loaded.

    Returns what each step gave, by its phase.
    """
    book = demo_book(1, 12, _DAY.year, _DAY.year, bank_terms=True)
    import_sources(Settings(db=address), [Request(rows, kind, ReadOptions()) for kind, rows in book.items()])
    outcomes = {}
    take = Journal.take

    def take_and_keep(journal: Journal, step: Callable[..., Outcome], /, *values: Any, **named: Any) -> Outcome:
        outcomes[_phase_of(step)] = take(journal, step, *values, **named)
        return outcomes[_phase_of(step)]

    with patch.object(Journal, "take", take_and_keep):
        _run(address, quiet)
    with open_database(address) as db:
        undone = db.frame("SELECT step, detail FROM v_run_steps WHERE status <> 'done'")
    if len(undone):
        raise SystemExit(f"The night must take every step, but skipped:\n{undone}")
    return outcomes


def _phase_of(step: Callable[..., Outcome]) -> str:
    return step.__name__.replace("_", " ")


def _run(address: str, progress: Progress) -> None:
    with open_database(address) as db:
        running.run_and_refresh(db, Recipe(Settings(db=address, **_SETTINGS), _DAY), None, progress)


class Ending(NamedTuple):
    """How a night's process ended."""

    code: int
    text: str

    @property
    def succeeded(self) -> bool:
        return self.code == 0

    @property
    def explained(self) -> bool:
        return self.code == _EXPLAINED

    @property
    def killed(self) -> bool:
        return self.code == -signal.SIGKILL


class Night:
    """It begins at once. No SQLite connection may be open, since one cannot be carried across a fork.

    The steps that are ``recalled`` give those outcomes, and compute nothing.
    """

    def __init__(self, address: str, recalled: Mapping[str, Outcome] | None = None) -> None:
        self._pipe, writing_end = os.pipe()
        self.pid = os.fork()
        if not self.pid:
            _live_and_exit(address, recalled or {}, writing_end)
        os.close(writing_end)
        self._heard = b""
        self._has_hung = False

    def phases(self) -> dict[str, float]:
        """When each began, of those that have been heard of."""
        lines = self._heard.decode().partition(_ERROR)[0].splitlines()
        return {phase: float(began) for began, _, phase in (line.partition(" ") for line in lines)}

    def stop_in(self, phase: str, delay: float) -> str | None:
        """Freeze the process so long after the phase begins. Returns the phase that it is then in; None if it ended."""
        while phase not in self.phases():
            if not self._listen():
                return None
        time.sleep(max(self.phases()[phase] + delay - time.monotonic(), 0))
        self.send(signal.SIGSTOP)
        if os.waitid(os.P_PID, self.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT).si_code != os.CLD_STOPPED:
            return None
        while select.select([self._pipe], [], [], 0)[0] and self._listen():
            pass
        return None if _ERROR.encode() in self._heard else list(self.phases())[-1]

    def send(self, number: signal.Signals) -> None:
        os.kill(self.pid, number)

    def finish(self) -> Ending:
        """Let it go on, and wait for its end."""
        self.send(signal.SIGCONT)
        while self._listen():
            pass
        os.close(self._pipe)
        code = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        if self._has_hung:
            return Ending(_UNEXPLAINED, f"it was silent for {_SECONDS_TO_HANG} seconds")
        return Ending(code, self._heard.decode().partition(_ERROR)[2] or f"exit code {code}")

    def _listen(self) -> bool:
        """Wait for more of what it says. False once it has ended."""
        if not select.select([self._pipe], [], [], _SECONDS_TO_HANG)[0]:
            self._has_hung = True
            self.send(signal.SIGKILL)
        more = os.read(self._pipe, 65_536)
        self._heard += more
        return bool(more)


def seconds_by_phase(address: str) -> dict[str, float]:
    """In their order: each one's least over a few undisturbed nights, so that a moment in it is seldom too late."""
    seconds: dict[str, float] = {}
    for _ in range(3):
        night = Night(address)
        ending = night.finish()
        if not ending.succeeded:
            raise SystemExit(f"An undisturbed night failed: {ending.text}")
        for (phase, began), (_, ended) in pairwise(night.phases().items()):
            seconds[phase] = min(ended - began, seconds.get(phase, float("inf")))
    return seconds


def _live_and_exit(address: str, recalled: Mapping[str, Outcome], pipe: int) -> NoReturn:
    def say(phase: str) -> None:
        os.write(pipe, f"{time.monotonic()} {phase}\n".encode())

    code = _UNEXPLAINED
    try:
        os.setsid()  # a stopped process can bring a hang-up on its whole process group
        _announce_phases(say)
        _recall(recalled)
        say("starting")
        _run(address, lambda step: say(step.removeprefix(f"{_DAY} ")))
        say("ended")
        code = 0
    except XtremeError as error:
        code = _EXPLAINED
        os.write(pipe, f"{_ERROR}{error}".encode())
    except BaseException:
        os.write(pipe, f"{_ERROR}{traceback.format_exc()}".encode())
    finally:
        os._exit(code)


def _recall(outcomes: Mapping[str, Outcome]) -> None:
    take = Journal.take

    def take_or_recall(journal: Journal, step: Callable[..., Outcome], /, *values: Any, **named: Any) -> Outcome:
        if _phase_of(step) in outcomes:
            return take(journal, wraps(step)(lambda: outcomes[_phase_of(step)]))
        return take(journal, step, *values, **named)

    Journal.take = take_or_recall


def _announce_phases(say: Progress) -> None:
    """A night's progress names its steps, and the start of its storing. This adds the phases between those."""

    def announced(phase: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def say_and_call(*arguments: Any, **options: Any) -> Any:
            say(phase)
            return function(*arguments, **options)

        return say_and_call

    end_run = runs.end_run

    def announced_end_run(*arguments: Any, **options: Any) -> None:
        sa.event.listen(sa.Engine, "commit", lambda _: say(COMMIT), once=True)
        say(TRANSACTION)
        end_run(*arguments, **options)
        say("closing")

    running.read_night = announced("reading", running.read_night)
    running.check_night = announced("checking", running.check_night)
    runs.end_run = announced_end_run
