"""The one way to spread work: a pure function is mapped over pieces, on this machine's threads or on a Dask cluster.

    with mapper(threads, cluster) as run:
        results = list(run(work, shared, pieces))

The results come back in order. No piece may depend on the number of threads or workers, and then no result does.
Pieces are drawn from their iterable a few at a time, so a generator of large ones keeps the memory small.
"""

import pickle
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar
from uuid import uuid4

from ..errors import InputError, TransientError
from .compiled import thread_count

Work = Callable[[Any, Any], Any]
"""Takes the value that all pieces share, and one piece. It changes neither, and a worker must be able to import it."""
Mapper = Callable[[Work, Any, Iterable[Any]], Iterator[Any]]
"""Takes ``work, shared, pieces``, and gives ``work(shared, piece)`` for each piece in turn."""
Result = TypeVar("Result")

_SECONDS_TO_CONNECT = 20
_SECONDS_FOR_A_WORKER = 60
_SECONDS_BETWEEN_CHECKS = 5
_PIECES_A_THREAD = 3
"""Begun and not yet handed back: enough that no thread idles while an earlier piece is awaited."""


def blocks(count: int, size: int) -> list[slice]:
    """``range(count)`` in runs of this size."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


@contextmanager
def mapper(threads: int | None, cluster: str | None) -> Iterator[Mapper]:
    """A mapper on the Dask scheduler whose address is ``cluster``, or else on this machine's threads."""
    if cluster is not None:
        with connected(cluster) as client:
            yield partial(_on_cluster, client)
    elif thread_count(threads) == 1:
        yield on_this_thread
    else:
        with ThreadPoolExecutor(thread_count(threads)) as pool:
            yield partial(_on_threads, pool, thread_count(threads))


@contextmanager
def meanwhile(job: Callable[[], Result], threads: int | None, cluster: str | None) -> Iterator[Callable[[], Result]]:
    """Gives a function that returns the job's result.

    On several threads the job begins at once, so that its pieces keep them busy while the caller has none to hand out.
    Leaving the block waits for it, even after an error. On one thread or a cluster it runs when its result is wanted.
    """
    if cluster is not None or thread_count(threads) == 1:
        yield job
    else:
        with ThreadPoolExecutor(1) as beside:
            yield beside.submit(job).result


def on_this_thread(work: Work, shared: Any, pieces: Iterable[Any]) -> Iterator[Any]:
    """The mapper that spreads nothing."""
    return (work(shared, piece) for piece in pieces)


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """A Dask client of the scheduler at this address."""
    try:
        from distributed import Client
        from distributed.comm import CommClosedError
    except ImportError:
        raise InputError('a cluster needs Dask: install the cluster extra, pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise TransientError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            _await_a_worker(client)
            yield client
        except Exception as error:
            if client.status != "running" or isinstance(error, CommClosedError):  # Dask tells of it in many ways
                raise TransientError(f"the Dask scheduler at {address} was lost") from error
            raise


def _on_threads(
    pool: ThreadPoolExecutor, threads: int, work: Work, shared: Any, pieces: Iterable[Any]
) -> Iterator[Any]:
    futures = (pool.submit(work, shared, piece) for piece in pieces)
    return (future.result() for future in _begun_ahead(futures, _PIECES_A_THREAD * threads))


def _begun_ahead(futures: Iterator[Any], most: int) -> Iterator[Any]:
    """The same futures, of which ``most`` have been begun by the time that the first of them is given."""
    begun: deque[Any] = deque()
    for future in futures:
        begun.append(future)
        if len(begun) >= most:
            yield begun.popleft()
    while begun:
        yield begun.popleft()  # dropping a future frees its result


def _on_cluster(client: Any, work: Work, shared: Any, pieces: Iterable[Any]) -> Iterator[Any]:
    """The scheduler keeps each task until its result is taken, so it can run again whatever a dead worker had."""
    from distributed import KilledWorker
    from distributed.protocol.pickle import dumps

    def submit(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
        with warnings.catch_warnings():  # Dask would have large values scattered, but those die with their worker
            warnings.filterwarnings("ignore", "Sending large graph")
            return client.submit(function, *arguments, key=f"{name}-{uuid4().hex}")

    # Values go as bytes, which Dask neither searches for tasks nor rebuilds, and which the scheduler does not open.
    name = getattr(work, "__name__", "work").lstrip("_")
    try:
        held = submit("shared", pickle.loads, dumps((work, shared)))
        futures = (submit(name, _work_on, held, dumps(piece)) for piece in pieces)
        threads = max(sum(client.nthreads().values()), 1)
        for future in _begun_ahead(futures, _PIECES_A_THREAD * threads):
            yield _result(client, future)
    except KilledWorker as error:
        raise TransientError(f"worker after worker died on a piece of {name}; they may lack memory") from error
    except CancelledError as error:
        raise TransientError(f"the Dask scheduler dropped a piece of {name}: {error}") from error


def _work_on(held: tuple[Work, Any], piece: bytes) -> Any:
    work, shared = held
    return work(shared, pickle.loads(piece))


def _result(client: Any, future: Any) -> Any:
    """Dask alone would wait for ever once the last worker has died."""
    while True:
        try:
            future.exception(timeout=_SECONDS_BETWEEN_CHECKS)
        except TimeoutError:
            _await_a_worker(client)
        else:
            return future.result()


def _await_a_worker(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
    except TimeoutError as error:
        raise TransientError(f"the Dask scheduler at {client.scheduler.address} has no workers") from error
