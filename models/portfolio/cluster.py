"""Runs pieces of work on this machine's threads or on a Dask cluster. Either way the results come back in order."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from ...errors import InputError, TransientError
from ..compiled import thread_count

Mapper = Callable[[Callable[[Any, Any], Any], Any, Sequence[Any]], Iterator[Any]]
"""Calls ``work(shared, piece)`` for each piece."""


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """A Dask client of the scheduler at this address."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('a cluster needs Dask: install the cluster extra, pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=20, set_as_default=False)
    except (OSError, ValueError) as error:
        raise TransientError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except TimeoutError as error:
            raise TransientError(f"the Dask scheduler at {address} has no workers") from error
        yield client


def _itself(value: Any) -> Any:
    return value


@contextmanager
def mapper(threads: int | None, cluster: str | None) -> Iterator[Mapper]:
    if cluster is None:
        with ThreadPoolExecutor(thread_count(threads)) as pool:
            yield lambda work, shared, pieces: pool.map(lambda piece: work(shared, piece), pieces)
        return
    with connected(cluster) as client:

        def on_cluster(work: Callable[[Any, Any], Any], shared: Any, pieces: Sequence[Any]) -> Iterator[Any]:
            # Sent as a task and not scattered, so that the scheduler can make it again when a worker dies.
            held = client.submit(_itself, shared, pure=False)
            futures = [client.submit(work, held, piece, pure=False) for piece in pieces][::-1]
            while futures:
                yield futures.pop().result()

        yield on_cluster
