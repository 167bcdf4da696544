"""The command line: parse, call a job, print. Commands import their jobs when they run, so that --help is quick."""

import logging
import os
import sys
from collections.abc import Sequence

from ..errors import InputError, XtremeError
from . import (  # noqa: F401
    audit,
    data,
    database,
    decisions,
    matrix,
    nightly,
    operations,
    outlook,
    queries,
    reviews,
    simulation,
    study,
)
from .app import run_command  # each of the modules above has added its commands to the application


def main(arguments: Sequence[str] | None = None) -> None:
    """Exits with 0 on success, 1 when a job failed, and 2 for bad input or usage."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    if sys.platform == "linux":  # Arrow reads this as it is imported, and can then share freed memory with NumPy
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    try:
        run_command(sys.argv[1:] if arguments is None else arguments)
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (XtremeError, OSError, MemoryError) as error:
        _print_error(str(error) or "out of memory")
        sys.exit(2 if isinstance(error, InputError) else 1)


def _print_error(text: str) -> None:
    log = logging.getLogger("xtreme")
    if log.handlers:
        log.error("Error: %s", text)
    else:  # the settings, which say how to log, could not be read
        print(f"Error: {text}", file=sys.stderr)
