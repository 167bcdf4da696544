"""FRED, the US Treasury and the SEC, as the files that a user would have downloaded."""

from .fred import FRED_NOTICE
from .services import download

__all__ = ["FRED_NOTICE", "download"]
