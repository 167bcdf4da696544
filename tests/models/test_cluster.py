import os
import signal
import threading

import numpy as np
import pytest
from distributed import LocalCluster
from support import QUICKLY, assert_same_results, cli, flat_book, load, results_of, wait_for

import xtreme


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1, "silence_logs": 50}
    with LocalCluster(n_workers=2, processes=True, **options) as local:
        yield local


def test_the_same_bits_though_a_worker_is_killed(cluster):
    book = flat_book(np.arange(1, 6000), 0.02, 0.4)
    killed = []
    options = {"scenarios": 400_000, "law": "t:5", "contributions": True}
    here = xtreme.simulate(book, **options)

    def kill_one():
        wait_for(lambda: sum(task.state == "memory" for task in list(cluster.scheduler.tasks.values())) > 1)
        killed.append(next(iter(cluster.workers.values())).pid)
        os.kill(killed[0], signal.SIGKILL)

    threading.Thread(target=kill_one, daemon=True).start()
    there = xtreme.simulate(book, cluster=cluster.scheduler_address, **options)
    assert killed
    assert np.array_equal(there.sample.losses, here.sample.losses)
    assert np.array_equal(there.cvar_contributions, here.cvar_contributions)


def test_a_backfill_spreads_dates_over_workers(cluster, new_database):
    db = new_database("postgres")
    span = ["--from", "2008-10-01", "--to", "2008-12-31", "--format", "csv", *QUICKLY]
    load(db)
    there = cli("backfill", "--db", db, *span, "--cluster", cluster.scheduler_address).rows
    here = cli("backfill", "--db", db, *span, "--label", "local").rows
    assert list(there["outcome"]) == ["computed"] * 3
    assert_same_results(results_of(db, int(there["run_id"][2])), results_of(db, int(here["run_id"][2])))
