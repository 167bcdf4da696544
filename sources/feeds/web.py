"""Polite, patient and bounded requests to one service."""

import logging
import time
from collections.abc import Callable, Mapping
from typing import Any

import httpx

from ...errors import InputError, TransientError

_MOST_BYTES = 512 * 2**20
_LONGEST_WAIT = 120.0
# At its usual level httpx logs every address in full, with the key that FRED wants in it.
logging.getLogger("httpx").setLevel(logging.WARNING)


class Service:
    """Messages name the path and never the query, which may hold a key."""

    def __init__(self, name: str, client: httpx.Client, base: str, gap: float, retries: int, backoff: float) -> None:
        self.name, self.client, self.base = name, client, base.rstrip("/")
        self.gap, self.retries, self.backoff, self.ready = gap, retries, backoff, 0.0

    def get(self, path: str, query: Mapping[str, Any], parse: Callable[[bytes], Any] = bytes) -> Any:
        """A reply that ``parse`` refuses with a ValueError counts as cut short, and is asked for again."""
        for attempt in range(self.retries + 1):
            time.sleep(max(self.ready - time.monotonic(), 0))
            wait = self.backoff * 2**attempt
            try:
                with self.client.stream("GET", self.base + path, params=query) as reply:
                    self.ready, fault = time.monotonic() + self.gap, f"HTTP {reply.status_code}"
                    if reply.status_code == 200:
                        return parse(self._body(reply))
                    if reply.status_code < 500 and reply.status_code not in (408, 429):
                        raise InputError(
                            f"{self.name} refused {path} with {fault}; check the name asked for, and your key "
                            "or User-Agent"
                        )
                    asked = reply.headers.get("Retry-After", "")
                    wait = max(wait, float(asked)) if asked.isdecimal() else wait
            except (httpx.UnsupportedProtocol, httpx.InvalidURL):
                raise InputError(f"the base address of {self.name} must be an http or https URL") from None
            except InputError:
                raise
            except (httpx.HTTPError, ValueError) as error:
                fault = "a reply that was empty or cut short" if isinstance(error, ValueError) else type(error).__name__
            self.ready = time.monotonic() + max(min(wait, _LONGEST_WAIT), self.gap)
        raise TransientError(
            f"{self.name} failed {self.retries + 1} times on {path}, last with {fault}; nothing was stored"
        )

    def _body(self, reply: httpx.Response) -> bytes:
        body = bytearray()
        for piece in reply.iter_bytes():
            body += piece
            if len(body) > _MOST_BYTES:
                raise InputError(f"{self.name} sent more than {_MOST_BYTES:,} bytes")
        return bytes(body)
