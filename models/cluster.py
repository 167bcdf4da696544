"""Runs pieces of work on this machine's threads or on a Dask cluster. Either way the results come back in order."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any

from ..errors import InputError, TransientError
from .compiled import thread_count

Work = Callable[[Any, Any], Any]
"""Takes the value that all pieces share, and one piece."""
Mapper = Callable[[Work, Any, Sequence[Any]], Iterator[Any]]
"""Takes ``work, shared, pieces``, and gives ``work(shared, piece)`` for each piece in turn."""

_SECONDS_TO_CONNECT = 20
_SECONDS_FOR_A_WORKER = 60


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """A Dask client of the scheduler at this address."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('a cluster needs Dask: install the cluster extra, pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise TransientError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
        except TimeoutError as error:
            raise TransientError(f"the Dask scheduler at {address} has no workers") from error
        yield client


@contextmanager
def mapper(threads: int | None, cluster: str | None) -> Iterator[Mapper]:
    """A mapper on the Dask scheduler whose address is ``cluster``, or else on this machine's threads."""
    if cluster is None:
        with ThreadPoolExecutor(thread_count(threads)) as pool:
            yield partial(_on_threads, pool)
    else:
        with connected(cluster) as client:
            yield partial(_on_cluster, client)


def _on_threads(pool: ThreadPoolExecutor, work: Work, shared: Any, pieces: Sequence[Any]) -> Iterator[Any]:
    return pool.map(partial(work, shared), pieces)


def _on_cluster(client: Any, work: Work, shared: Any, pieces: Sequence[Any]) -> Iterator[Any]:
    # Sent as a task and not scattered, so that the scheduler can make it again when a worker dies.
    held = client.submit(_itself, shared, pure=False)
    futures = deque(client.submit(work, held, piece, pure=False) for piece in pieces)
    while futures:
        yield futures.popleft().result()  # dropping a future lets the cluster free its result


def _itself(value: Any) -> Any:
    return value
