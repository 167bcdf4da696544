"""What many test modules need."""

import io
import os
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pytest

import xtreme
from xtreme.cli import main
from xtreme.jobs.intake.importing import import_sources
from xtreme.jobs.intake.requests import Request
from xtreme.models.portfolio import Portfolio
from xtreme.seeds.demo import demo_book
from xtreme.settings import Settings
from xtreme.sources import ReadOptions
from xtreme.store import open_database
from xtreme.store.runs import read_result
from xtreme.store.schema.run_results import RUN_RESULTS

ROOT = Path(__file__).resolve().parent.parent
POSTGRES = os.environ.get("XTREME_TEST_POSTGRES")


def unavailable(reason):
    """Skip a test that lacks a server, a browser or data. In CI nothing may be lacking."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def flat_book(losses, pd_, loading):
    """A default-mode book on one factor."""
    frame = pd.DataFrame({"obligor_id": range(len(losses)), "exposure": losses, "pd": pd_, "lgd": 1.0})
    return Portfolio.from_frame(frame, loading=loading)


def mixed_book(states, recovery_correlation=None):
    """Three sectors, loadings of all kinds, several exposures an obligor, and losses in no order."""
    random = np.random.default_rng(states)
    rows = random.dirichlet(np.ones(states), 4) * np.append(np.ones(states - 1), 0.1)
    amount, lgd = random.lognormal(0, 0.7, 45), random.uniform(0.3, 0.7, 45)
    losses = np.column_stack([random.normal(0, 0.03, (45, states - 1)), lgd]) * amount[:, None]
    return Portfolio(
        probabilities=rows / rows.sum(axis=1, keepdims=True),
        class_index=random.integers(0, 4, 30),
        loading=random.choice([-0.2, 0, 0.3, 0.6, 0.6, 0.8, 1], 30),
        factor_index=random.integers(0, 3, 30),
        factor_correlation=np.array([[1, 0.6, 0.2], [0.6, 1, -0.1], [0.2, -0.1, 1]]),
        obligor_index=np.append(np.arange(30), random.integers(0, 30, 15)),
        losses=losses,
        amount=amount,
        lgd=lgd,
        lgd_sd=None if recovery_correlation is None else random.choice([0.1, 0.25], 45),
        recovery_correlation=recovery_correlation or 0.0,
    )


@dataclass
class Done:
    code: int
    out: str
    err: str

    @property
    def rows(self):
        return pd.read_csv(io.StringIO(self.out))


def cli(*arguments, code=0):
    """Run a command in this process, and require its exit code unless that is None."""
    out, err, status = io.StringIO(), io.StringIO(), 0
    with redirect_stdout(out), redirect_stderr(err):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code or 0
    assert code in (None, status), out.getvalue() + err.getvalue()
    return Done(status, out.getvalue(), err.getvalue())


def spawn(*arguments, **options):
    """Run a command as a process of its own."""
    command = [sys.executable, "-m", "xtreme", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def wait_for(condition, seconds=180, every=0.02):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(every)
    return found


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def as_options(settings):
    return [part for name, value in settings.items() for part in ("--set", f"{name}={value}")]


QUICK_WITH_FORECAST = {"scenarios": 2048, "draws": 500, "model_risk_laws": "t:5", "threads": 1}
"""One thread, since the other core has tests of its own to run."""
QUICK = QUICK_WITH_FORECAST | {"min_forecast_years": 1000, "min_signal_firms": 1000}
"""Two bases are simulated, and not three."""
QUICKLY = as_options(QUICK)
QUICKLY_WITH_FORECAST = as_options(QUICK_WITH_FORECAST)


@cache
def small_book(first_year=2006, last_year=2008, firms=60):
    return demo_book(1, firms, first_year, last_year)


def load(db, frames=None):
    """Import frames by kind, or else the small book, as one load. To save time a new SQLite file starts as a copy."""
    if "://" not in str(db) and not Path(db).exists():
        write(db, _sqlite_file(with_small_book=not frames))
        if not frames:
            return 1  # the copy's only load
    return _imported(db, frames or small_book())


def load_and_run(as_of):
    """Make xtreme.db, with the small book and one quick run of it."""
    write("xtreme.db", _sqlite_file(with_small_book=True, run_as_of=as_of))


def _imported(db, frames):
    requests = [Request(frame, kind, ReadOptions()) for kind, frame in frames.items()]
    return import_sources(Settings(db=db), requests).load_id


@cache
def _sqlite_file(with_small_book, run_as_of=None):
    """Later tests get the first one's file, so call this before changing any setting."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "xtreme.db")
        with open_database(str(path), create=True):
            if with_small_book:
                _imported(str(path), small_book())
        if run_as_of:
            xtreme.run(run_as_of, db=str(path), **QUICK)
        return path.read_bytes()


def results_of(db, run_id):
    with open_database(db) as database:
        return {result.name: read_result(database, result.name, run_id) for result in RUN_RESULTS}


def assert_same_results(first, second):
    assert any(len(rows) for rows in first.values())
    for name, rows in first.items():
        pd.testing.assert_frame_equal(rows, second[name], check_exact=True, obj=name)


@contextmanager
def loopback(reply):
    """A web server on this machine. ``reply(path, query, count)`` gives (status, body[, headers])."""
    seen = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            url = urlsplit(self.path)
            self.time, self.body = time.monotonic(), self.rfile.read(int(self.headers.get("Content-Length", 0)))
            self.query = dict(parse_qsl(url.query))
            seen.append(self)
            status, body, *headers = reply(url.path, self.query, len(seen))
            self.send_response(status)
            for name, value in ({"Content-Length": len(body)} | dict(*headers)).items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", seen
        finally:
            server.shutdown()
