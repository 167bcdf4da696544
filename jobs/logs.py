"""Logs and alerts. Neither ever holds a password or a key."""

import json
import logging
import re
import sys
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from ..errors import XtremeError
from ..settings import Settings

log = logging.getLogger("xtreme")
run_log = logging.getLogger("xtreme.runs")
"""When each run begins and ends. A log wants that, and a person at a terminal has a progress bar for it."""
RUN_ID: ContextVar[int | None] = ContextVar("run_id", default=None)

_SECRET = re.compile(r"(://[^/:@\s]*:)\S+(?=@)|((?:password|api_key)=)[^&\s]+", re.IGNORECASE)
_WEBHOOK_TRIES = 2
_WEBHOOK_SECONDS = 10


def redacted(text: str) -> str:
    """The text with stars for any password in a URL, and for the value of password= and api_key=."""
    return _SECRET.sub(r"\1\2***", text)


def error_text(error: BaseException) -> str:
    """An error as it may be stored or posted. One that the product did not raise on purpose shows its type too."""
    return redacted(str(error) if isinstance(error, XtremeError | OSError) else repr(error))


class _Handler(logging.Handler):
    def __init__(self, as_json: bool, timed: bool) -> None:
        super().__init__()
        self.as_json = as_json
        self.timed = timed

    def emit(self, record: logging.LogRecord) -> None:
        time = datetime.now(UTC).isoformat(timespec="seconds")
        run_id = RUN_ID.get()
        line = redacted(self.format(record))
        if self.as_json:
            line = json.dumps({"time": time, "level": record.levelname.lower(), "run_id": run_id, "message": line})
        elif self.timed:
            run = f"run {run_id}: " if run_id else ""
            line = f"{time} {record.levelname} {run}{line}"
        print(line, file=sys.stderr, flush=True)  # looked up each time, since a progress bar replaces it


def configure_logs(settings: Settings, service: bool = False) -> None:
    """Send the logs to stderr. A service's lines carry their time."""
    as_json = settings.log_format == "json"
    debugging = settings.log_level == "debug"
    log.handlers = [_Handler(as_json, timed=service)]
    log.propagate = False
    log.setLevel(logging.DEBUG if debugging else logging.INFO)
    run_log.setLevel(log.level if service or as_json or debugging else logging.WARNING)


def alert(settings: Settings, event: str, text: str, **facts: Any) -> None:
    """Post to the webhook, if there is one. Its failure is logged, and never fails the job."""
    if settings.webhook is None:
        return
    import httpx

    logging.getLogger("httpx").setLevel(logging.WARNING)
    body = {"event": event, "text": redacted(text), "run_id": RUN_ID.get()}
    body.update({name: str(value) for name, value in facts.items()})
    for _ in range(_WEBHOOK_TRIES):
        try:
            httpx.post(settings.webhook.get_secret_value(), json=body, timeout=_WEBHOOK_SECONDS).raise_for_status()
            return
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            fault = type(error).__name__  # its text holds the address, which is the secret
    log.warning("The webhook could not be told of a %s (%s)", event, fault)
