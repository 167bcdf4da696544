import operator
import os
import shutil
import signal
import threading
from collections import Counter

import numpy as np
import pytest
from distributed import LocalCluster, SchedulerPlugin
from support import QUICK_WITH_FORECAST, QUICKLY, assert_same_results, cli, flat_book, load, results_of, wait_for

import xtreme
from xtreme.errors import InputError, TransientError
from xtreme.models import cluster as spreading
from xtreme.models.cluster import mapper
from xtreme.models.structural import tail_betas
from xtreme.seeds.demo import demo_book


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


class Saboteur(SchedulerPlugin):
    """Counts the finished tasks by name, and kills the worker that is given the third batch of firms."""

    def __init__(self, cluster):
        self.cluster, self.begun, self.finished, self.killed = cluster, 0, Counter(), None

    def transition(self, key, start, finish, *_, **__):
        name = key.rpartition("-")[0]
        if (start, finish) == ("processing", "memory"):
            self.finished[name] += 1
        if finish == "processing" and name == "fit_merton_batch":
            self.begun += 1
            if self.begun == 3:
                self.killed = self.cluster.scheduler.tasks[key].processing_on.address
                nanny = next(each for each in self.cluster.workers.values() if each.worker_address == self.killed)
                os.kill(nanny.pid, signal.SIGKILL)


def test_a_whole_night_has_the_same_bits_though_a_worker_is_killed(cluster, monkeypatch):
    monkeypatch.setattr("xtreme.store.inputs.FIRMS_PER_BATCH", 25)
    monkeypatch.setattr("xtreme.models.valuation.loans._LOANS_PER_BLOCK", 50)
    monkeypatch.setattr("xtreme.models.allowances.survival._GRADED_BLOCK", 50)
    load("here.db", demo_book(1, 40, 2007, 2008, bank_terms=True))
    shutil.copy("here.db", "there.db")  # in one database, the second night would reuse the first's past signals
    settings = QUICK_WITH_FORECAST | {"tier1_capital": 1e8}
    here = results_of("here.db", xtreme.run("2008-12-31", db="here.db", **settings | {"threads": 2}))
    assert set(xtreme.query("select status from v_run_steps", db="here.db")["status"]) == {"done"}

    saboteur = Saboteur(cluster)
    cluster.scheduler.add_plugin(saboteur, name="saboteur")
    try:
        run_id = xtreme.run("2008-12-31", db="there.db", cluster=cluster.scheduler_address, **settings)
    finally:
        cluster.scheduler.remove_plugin("saboteur")
    assert_same_results(here, results_of("there.db", run_id))
    assert saboteur.killed and saboteur.killed not in cluster.scheduler.workers
    assert saboteur.finished["fit_merton_batch"] >= 2 * 4  # the year, the long run, the year before and a past signal
    assert min(saboteur.finished[name] for name in ("value_block", "block_credit_losses", "project_block")) >= 2
    assert {"measure_draws", "block_betas", "block_runoff"} <= set(saboteur.finished)


@pytest.mark.parametrize("where", ["one thread", "two threads", "cluster"])
def test_pieces_are_drawn_a_few_at_a_time_and_come_back_in_order(cluster, where):
    drawn = []
    pieces = (drawn.append(number) or number for number in range(20))
    address = cluster.scheduler_address if where == "cluster" else None
    with mapper(1 if where == "one thread" else 2, address) as run:
        for number, result in enumerate(run(operator.add, 100, pieces)):
            assert result == 100 + number and len(drawn) <= number + 6
    assert number == 19


def test_an_error_on_a_worker_reaches_the_caller(cluster):
    returns = np.array([[0.01, 0.02, 0.03], [0.01, np.nan, np.nan]])
    with pytest.raises(InputError, match="firm at position 1: a slope needs two days"):
        tail_betas(returns, [0.0, 0.01, 0.03], cluster=cluster.scheduler_address)


@pytest.mark.parametrize(("lost", "error"), [("workers", "has no workers"), ("scheduler", "was lost")])
def test_a_cluster_that_is_lost_is_not_awaited_for_ever(monkeypatch, lost, error):
    monkeypatch.setattr(spreading, "_SECONDS_BETWEEN_CHECKS", 0.05)
    monkeypatch.setattr(spreading, "_SECONDS_FOR_A_WORKER", 0.05)
    monkeypatch.setattr(spreading, "_SECONDS_TO_CONNECT", 3)  # for which Dask seeks a lost scheduler
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with (
        LocalCluster(n_workers=1, processes=False, **options) as lone,
        pytest.raises(TransientError, match=error),
        mapper(None, lone.scheduler_address) as run,
    ):
        lone.scale(0)
        wait_for(lambda: not lone.scheduler.workers)
        if lost == "scheduler":
            lone.close()
        list(run(operator.add, 1, [2]))


def test_a_backfill_spreads_dates_over_workers(cluster, new_database):
    db = new_database("postgres")
    span = ["--from", "2008-10-01", "--to", "2008-12-31", "--format", "csv", *QUICKLY]
    load(db)
    there = cli("backfill", "--db", db, *span, "--cluster", cluster.scheduler_address).rows
    here = cli("backfill", "--db", db, *span, "--label", "local").rows
    assert list(there["outcome"]) == ["computed"] * 3
    assert_same_results(results_of(db, int(there["run_id"][2])), results_of(db, int(here["run_id"][2])))
