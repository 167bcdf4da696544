"""Logs and alerts. Neither ever holds a password or a key."""

import json
import logging
import re
import sys
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from ..settings import Settings

log = logging.getLogger("xtreme")
RUN_ID: ContextVar[int | None] = ContextVar("run_id", default=None)
_SECRET = re.compile(r"(://[^/:@\s]*:)\S+(?=@)|((?:password|api_key)=)[^&\s]+", re.IGNORECASE)


def redacted(text: str) -> str:
    return _SECRET.sub(r"\1\2***", text)


class _Handler(logging.Handler):
    def __init__(self, style: str, timed: bool) -> None:
        super().__init__()
        self.style, self.timed = style, timed

    def emit(self, record: logging.LogRecord) -> None:
        time, run_id = datetime.now(UTC).isoformat(timespec="seconds"), RUN_ID.get()
        message = redacted(self.format(record))
        if self.style == "json":
            message = json.dumps(
                {"time": time, "level": record.levelname.lower(), "run_id": run_id, "message": message}
            )
        elif self.timed:
            message = f"{time} {record.levelname} {f'run {run_id}: ' if run_id else ''}{message}"
        print(message, file=sys.stderr, flush=True)  # looked up each time, since a progress bar replaces it


def configure_logs(style: str, service: bool = False) -> None:
    """A service, or anyone who asks for JSON, is told of every step."""
    log.handlers, log.propagate = [_Handler(style, service)], False
    log.setLevel(logging.DEBUG if service or style == "json" else logging.INFO)


def alert(settings: Settings, event: str, text: str, **facts: Any) -> None:
    """Post to the webhook, if there is one. Its failure is logged, and never fails the job."""
    if settings.webhook is None:
        return
    import httpx

    logging.getLogger("httpx").setLevel(logging.WARNING)
    body = {"event": event, "text": redacted(text), "run_id": RUN_ID.get()} | {k: str(v) for k, v in facts.items()}
    for _ in range(2):
        try:
            httpx.post(settings.webhook.get_secret_value(), json=body, timeout=10).raise_for_status()
            return
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            fault = type(error).__name__  # its text holds the address, which is the secret
    log.warning("The webhook could not be told of a %s (%s)", event, fault)
