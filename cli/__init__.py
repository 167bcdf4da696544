"""The command line: parse, call a job, print. Commands import their jobs when they run, so that --help is quick."""

import logging
import os
import sys
from collections.abc import Sequence

from ..errors import InputError, XtremeError
from . import analysis, data, matrix, nightly, operations, queries, simulation  # noqa: F401  each adds its commands
from .app import app


def main(arguments: Sequence[str] | None = None) -> None:
    """Exits with 0 on success, 1 when a job failed, and 2 for bad input or usage."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="xtreme")
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (XtremeError, OSError, MemoryError) as error:
        log, text = logging.getLogger("xtreme"), str(error) or "out of memory"
        if log.handlers:
            log.error("Error: %s", text)
        else:
            print(f"Error: {text}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
