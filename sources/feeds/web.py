"""Polite, patient and bounded requests to one service."""

import logging
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import httpx

from ...errors import InputError, TransientError

_MOST_BYTES = 512 * 2**20
_LONGEST_WAIT_SECONDS = 120.0
_WORTH_RETRYING = (httpx.codes.REQUEST_TIMEOUT, httpx.codes.TOO_MANY_REQUESTS)  # as is any server error
_Parsed = TypeVar("_Parsed")

# At its usual level httpx logs every address in full, with the key that FRED wants in it.
logging.getLogger("httpx").setLevel(logging.WARNING)


class _PassingFault(Exception):
    """A request failed in a way that a later one may not."""

    def __init__(self, cause: str, asked_wait_seconds: float = 0.0) -> None:
        super().__init__(cause)
        self.asked_wait_seconds = asked_wait_seconds


@dataclass(kw_only=True)
class Service:
    """One web service. Messages name the path and never the query, which may hold a key."""

    name: str
    client: httpx.Client
    base_url: str
    gap_seconds: float
    """The least time between a reply and the next request."""
    retries: int
    backoff_seconds: float
    """The wait after the first failure. It doubles with each further one."""
    _ready_at: float = field(default=0.0, init=False)

    def get(self, path: str, query: Mapping[str, Any], parse: Callable[[bytes], _Parsed]) -> _Parsed:
        """The parsed reply. One that ``parse`` refuses with a ValueError is taken as cut short, and is retried."""
        for attempt in range(self.retries + 1):
            time.sleep(max(self._ready_at - time.monotonic(), 0))
            try:
                return self._get_once(path, query, parse)
            except _PassingFault as fault:
                last_cause = str(fault)
                wait = max(self.backoff_seconds * 2**attempt, fault.asked_wait_seconds)
                wait = min(wait, _LONGEST_WAIT_SECONDS)
                self._ready_at = time.monotonic() + max(wait, self.gap_seconds)
        raise TransientError(
            f"{self.name} failed {self.retries + 1} times on {path}, last with {last_cause}; nothing was stored"
        )

    def _get_once(self, path: str, query: Mapping[str, Any], parse: Callable[[bytes], _Parsed]) -> _Parsed:
        try:
            with self.client.stream("GET", self.base_url.rstrip("/") + path, params=query) as reply:
                self._ready_at = time.monotonic() + self.gap_seconds
                self._check_status(reply, path)
                return parse(self._body(reply))
        except (httpx.UnsupportedProtocol, httpx.InvalidURL):
            raise InputError(f"the base address of {self.name} must be an http or https URL") from None
        except InputError:  # a ValueError too, but one that no retry mends
            raise
        except ValueError:
            raise _PassingFault("a reply that was empty or cut short") from None
        except httpx.HTTPError as error:
            raise _PassingFault(type(error).__name__) from None

    def _check_status(self, reply: httpx.Response, path: str) -> None:
        status = reply.status_code
        if status == httpx.codes.OK:
            return
        if status < httpx.codes.INTERNAL_SERVER_ERROR and status not in _WORTH_RETRYING:
            raise InputError(
                f"{self.name} refused {path} with HTTP {status}; check the name asked for, and your key or User-Agent"
            )
        asked_wait = reply.headers.get("Retry-After", "")
        raise _PassingFault(f"HTTP {status}", float(asked_wait) if asked_wait.isdecimal() else 0.0)

    def _body(self, reply: httpx.Response) -> bytes:
        body = bytearray()
        for piece in reply.iter_bytes():
            body += piece
            if len(body) > _MOST_BYTES:
                raise InputError(f"{self.name} sent more than {_MOST_BYTES:,} bytes")
        return bytes(body)
