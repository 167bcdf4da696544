"""Handing freed memory back to the system."""

import ctypes
import sys

import pyarrow as pa


def hand_back_freed_memory() -> None:
    """Allocators keep small freed blocks for reuse, where the large arrays of later steps cannot use them."""
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux":
        c_library = ctypes.CDLL(None)
        if hasattr(c_library, "malloc_trim"):  # only glibc has it
            c_library.malloc_trim(0)
