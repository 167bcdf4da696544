"""How a job says what it is doing."""

from collections.abc import Callable

Progress = Callable[[str], None]
"""Told what is about to be done. It may raise to stop the job."""


def quiet(_: str) -> None:
    """No progress is shown."""
