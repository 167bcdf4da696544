"""How kernels are compiled.

Kernels release the interpreter lock and run on the plain threads of ``cluster.mapper``. Numba's own thread pool is not
used, because its default layer aborts when two threads call into it, as the scheduler's and Dask's do.
"""

import os
from collections.abc import Callable
from functools import cache
from hashlib import blake2b
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from ..errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent.parent
_KERNEL_SOURCES = (
    "models/**/*.py",
    "ratings/**/*.py",
    "arguments.py",
    "dates.py",
    "errors.py",
    "headline.py",
    "ids.py",
    "version.py",
)
"""Every file that a kernel can take code or a constant from: the models, and the layers that they may import."""


def kernel(**options: Any) -> Callable[[Function], Function]:
    """Compile with Numba, and cache the machine code if there is any folder to keep it in.

    Numba renews its cache only when the kernel's own file changes. But the machine code also holds the kernels that
    it calls, the constants that it imports and the options set here. So a checksum of all such files goes into the
    kernel's qualified name, after which Numba names its cache files.
    """
    options = {"nogil": True, "error_model": "numpy", **options}

    def compile_(function: Function) -> Function:
        function.__qualname__ += f"_{_source_checksum()}"
        try:
            return cast(Function, numba.njit(cache=True, **options)(function))
        except RuntimeError:  # neither the install nor the user's cache folder is writable
            return cast(Function, numba.njit(**options)(function))

    return compile_


@cache
def _source_checksum() -> str:
    checksum = blake2b(digest_size=6)
    for pattern in _KERNEL_SOURCES:
        for path in sorted(_PACKAGE.glob(pattern)):
            if path.is_file():  # an editor's lock may be a link to nothing
                checksum.update(path.read_bytes())
    return checksum.hexdigest()


def thread_count(threads: int | None) -> int:
    """The threads asked for, or every core that this process may use."""
    if threads is None:
        if hasattr(os, "sched_getaffinity"):  # not on macOS or Windows
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if threads < 1:
        raise InputError(f"threads is {threads}; it must be at least 1")
    return threads
