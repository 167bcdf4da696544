"""Keeping the memory of a large import near the size of its rows."""

import pyarrow as pa


def return_freed_memory() -> None:
    """Arrow keeps what its columns of text have freed, where NumPy and Python cannot use it. This gives it back."""
    pa.default_memory_pool().release_unused()
