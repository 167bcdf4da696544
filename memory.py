"""Giving freed memory back to the system, so that a large job needs no more than it holds at once."""

import ctypes
import sys

import pyarrow as pa


def release_arrow_memory() -> None:
    """Arrow's own allocator keeps what its columns of text have freed, where NumPy and Python cannot use it."""
    pa.default_memory_pool().release_unused()


def release_all_freed_memory() -> None:
    """The C library keeps small freed blocks too, where large arrays cannot use them. This takes a little longer."""
    release_arrow_memory()
    if sys.platform == "linux":
        c_library = ctypes.CDLL(None)
        if hasattr(c_library, "malloc_trim"):  # only glibc has it
            c_library.malloc_trim(0)
