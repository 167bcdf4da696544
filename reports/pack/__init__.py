"""The validator's pack: its findings in plain words, and then the evidence."""

from .content import Pack
from .sections import pack_document

__all__ = ["Pack", "pack_document"]
