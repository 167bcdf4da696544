"""Files and web feeds in, checked tables out."""

from .options import ReadOptions
from .reading import Reading, merged, read_source

__all__ = ["ReadOptions", "Reading", "merged", "read_source"]
